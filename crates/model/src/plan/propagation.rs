//! Dynamic controllability by backward propagation (Morris 2014), in at most cubic time.
//!
//! From each node that negative edges enter, Dijkstra's algorithm runs backwards over non-negative
//! edges, and sums up each path in a new edge once its length is no longer negative. A search that
//! meets another such node waits until that node has its new edges. If it meets one that is itself
//! waiting, the paths in between form a semi-reducible negative cycle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{NONE, Network, Reason};
use super::{Cause, Stop, Time};

/// A path of negative length: `later` comes at least `lag` after `earlier`.
pub(super) struct Delay {
    pub earlier: usize,
    pub later: usize,
    pub lag: Time,
    /// It holds only until the uncertain task that `earlier` starts has ended.
    pub is_wait: bool,
}

/// Adds the implied non-negative edges to `network`, and tells `on_delay` the implied negative ones.
/// The error lists the demands on a cycle; it is empty if `stop` said to give up.
pub(super) fn close(network: &mut Network, stop: Stop, mut on_delay: impl FnMut(Delay)) -> Result<(), Vec<Cause>> {
    let nodes = network.incoming.len();
    let mut propagation = Propagation {
        states: vec![State::Fresh; nodes],
        labels: vec![Label { depth: NONE, distance: 0 }; nodes],
        overwritten: Vec::with_capacity(nodes),
        steps: Vec::with_capacity(network.edges.len()),
        searches: Vec::new(),
        spare_queues: Vec::new(),
        network,
    };
    for node in 0..nodes {
        if propagation.states[node] == State::Fresh {
            propagation.open(node);
            propagation.finish_searches(stop, &mut on_delay)?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Fresh,
    Open,
    Closed,
}

/// A node's distance in the search at this depth of the stack.
#[derive(Clone, Copy)]
struct Label {
    depth: usize,
    distance: Time,
}

/// An edge, and the step with which its path goes on towards the search's target.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    edge: usize,
    rest: usize,
}

type Queue = BinaryHeap<Reverse<(Time, Step)>>;

struct Search {
    target: usize,
    /// Its paths end in the upper-case edge, and not in an ordinary negative one.
    is_upper_case: bool,
    queue: Queue,
    /// The length of `overwritten` when it began.
    mark: usize,
    /// The distance and the step of the node that it has reached and not yet gone beyond.
    reached: Option<(Time, usize)>,
}

struct Propagation<'a> {
    network: &'a mut Network,
    states: Vec<State>,
    /// All searches share these, and each puts back what it overwrote, so a deep stack takes no more memory.
    labels: Vec<Label>,
    overwritten: Vec<(usize, Label)>,
    steps: Vec<Step>,
    searches: Vec<Search>,
    spare_queues: Vec<Queue>,
}

impl Propagation<'_> {
    fn open(&mut self, node: usize) {
        self.states[node] = State::Open;
        if !self.begin(node, false) && !self.begin(node, true) {
            self.states[node] = State::Closed;
        }
    }

    /// Says whether there is an edge to begin with.
    fn begin(&mut self, target: usize, is_upper_case: bool) -> bool {
        let incoming = self.network.incoming[target];
        let first = if is_upper_case { incoming.upper_case } else { incoming.negative };
        if first != NONE {
            let queue = self.spare_queues.pop().unwrap_or_default();
            self.searches.push(Search { target, is_upper_case, queue, mark: self.overwritten.len(), reached: None });
            self.relax(first, 0, NONE);
        }
        first != NONE
    }

    fn finish_searches(&mut self, stop: Stop, on_delay: &mut impl FnMut(Delay)) -> Result<(), Vec<Cause>> {
        while let Some(search) = self.searches.last_mut() {
            if let Some((distance, step)) = search.reached.take() {
                let node = self.network.edges[self.steps[step].edge].source;
                self.relax(self.network.incoming[node].non_negative, distance, step);
                continue;
            }
            let Some(Reverse((distance, step))) = search.queue.pop() else {
                self.end_search();
                continue;
            };
            let node = self.network.edges[step.edge].source;
            let target = search.target;
            if distance > self.labels[node].distance || distance >= 0 && node == target {
                continue;
            }
            let position = self.steps.len();
            self.steps.push(step);
            if position % 1024 == 1023 && stop() {
                return Err(Vec::new());
            }
            if distance >= 0 {
                self.network.add(node, target, distance, Reason::Derived(position));
                continue;
            }
            search.reached = Some((distance, position));
            on_delay(Delay { earlier: target, later: node, lag: -distance, is_wait: search.is_upper_case });
            match self.states[node] {
                State::Fresh => self.open(node),
                State::Open => return Err(self.cycle_through(node)),
                State::Closed => {}
            }
        }
        Ok(())
    }

    /// Extends the innermost search's path `rest`, of length `distance`, by each edge of a list.
    fn relax(&mut self, first: usize, distance: Time, rest: usize) {
        let depth = self.searches.len() - 1;
        let search = &mut self.searches[depth];
        for (position, edge) in self.network.list(first) {
            // One task cannot take both its best and its worst duration.
            let is_lower_case = matches!(edge.reason, Reason::Given(Cause::Duration(_))) && edge.weight >= 0;
            if is_lower_case && search.is_upper_case && edge.source == search.target {
                continue;
            }
            let label = &mut self.labels[edge.source];
            let distance = distance + edge.weight;
            if label.depth != depth {
                self.overwritten.push((edge.source, *label));
            } else if label.distance <= distance {
                continue;
            }
            *label = Label { depth, distance };
            search.queue.push(Reverse((distance, Step { edge: position, rest })));
        }
    }

    fn end_search(&mut self) {
        let Some(search) = self.searches.pop() else { return };
        for (node, label) in self.overwritten.drain(search.mark..) {
            self.labels[node] = label;
        }
        self.spare_queues.push(search.queue);
        if search.is_upper_case || !self.begin(search.target, true) {
            self.states[search.target] = State::Closed;
        }
    }

    /// Unfolds the paths of the searches from that of `node` inwards into the demands that they rest on.
    fn cycle_through(&self, node: usize) -> Vec<Cause> {
        let on_cycle = self.searches.iter().skip_while(|search| search.target != node);
        let mut pending: Vec<usize> = on_cycle.filter_map(|search| Some(search.reached?.1)).collect();
        let mut is_unfolded = vec![false; self.steps.len()];
        let mut causes = Vec::new();
        while let Some(position) = pending.pop() {
            if position == NONE || std::mem::replace(&mut is_unfolded[position], true) {
                continue;
            }
            let step = self.steps[position];
            pending.push(step.rest);
            match self.network.edges[step.edge].reason {
                Reason::Given(cause) => causes.push(cause),
                Reason::Derived(path) => pending.push(path),
            }
        }
        causes
    }
}
