//! The least capacity that an order needs of a resource, as a minimum flow.
//!
//! Units of the resource flow from task to task along the order, and each task must carry its demand.
//! The least such flow equals the heaviest set of tasks of which none precedes another. A flow stays
//! valid when arcs are added, so each minimisation starts from the last.

use std::collections::VecDeque;

use crate::base::limits::Limits;

const SOURCE: usize = 0;
const SINK: usize = 1;
const UNLIMITED: i64 = i64::MAX / 4;

/// With fewer arcs, a search for a path is so short that reading the clock would slow it.
const MANY_ARCS: usize = 2000;

/// A limit was reached before the answer was known.
pub struct Interrupted;

fn entry(task: usize) -> usize {
    2 + 2 * task
}

fn exit(task: usize) -> usize {
    3 + 2 * task
}

/// The arcs that all resources share. Arc `2k + 1` is the reverse of arc `2k`.
pub struct Network {
    heads: Vec<usize>,
    leaving: Vec<Vec<usize>>,
    /// For each node, the arc by which the last search reached it, and the number of that search.
    reached: Vec<(usize, u64)>,
    searches: u64,
    pub ticks: u64,
}

/// One resource's flow: for each arc, how much more may go that way.
#[derive(Clone)]
pub struct Flow {
    room: Vec<i64>,
    /// The units that leave the source.
    pub total: i64,
}

impl Flow {
    /// A copy that takes one more arc without doubling its memory.
    pub fn copy_to_extend(&self) -> Self {
        let mut room = Vec::with_capacity(self.room.len() + 2);
        room.extend_from_slice(&self.room);
        Self { room, total: self.total }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.room[..])
    }
}

impl Network {
    /// Arc 0 returns from the sink to the source; each task has three more.
    pub fn new(tasks: usize) -> Self {
        let nodes = entry(tasks);
        let mut network = Self {
            heads: Vec::new(),
            leaving: vec![Vec::new(); nodes],
            reached: vec![(0, 0); nodes],
            searches: 0,
            ticks: 0,
        };
        network.connect(SINK, SOURCE);
        for task in 0..tasks {
            [(SOURCE, entry(task)), (entry(task), exit(task)), (exit(task), SINK)]
                .into_iter()
                .for_each(|(tail, head)| network.connect(tail, head));
        }
        network
    }

    fn connect(&mut self, tail: usize, head: usize) {
        for (tail, head) in [(tail, head), (head, tail)] {
            self.leaving[tail].push(self.heads.len());
            self.heads.push(head);
        }
    }

    /// The flow in which each task has units of its own. Only before any precedence is added.
    pub fn separate_flow(&self, demands: &[i64]) -> Flow {
        let of_tasks = demands.iter().flat_map(|&demand| [UNLIMITED, demand, UNLIMITED, 0, UNLIMITED, demand]);
        Flow { room: [0, 0].into_iter().chain(of_tasks).collect(), total: demands.iter().sum() }
    }

    /// Lets units pass from `before` to `after`, and returns the arc.
    pub fn add(&mut self, before: usize, after: usize, flows: &mut [Flow]) -> usize {
        self.connect(exit(before), entry(after));
        flows.iter_mut().for_each(|flow| flow.room.extend([UNLIMITED, 0]));
        self.heads.len() - 2
    }

    /// Takes back the last `add`. The flows that were extended by it are of no more use.
    pub fn undo(&mut self) {
        for _ in 0..2 {
            let head = self.heads.pop().expect("an arc was added");
            self.leaving[head].pop();
        }
    }

    /// Sends up to `most` along one shortest path with room, and returns how much.
    fn augment(&mut self, flow: &mut Flow, from: usize, to: usize, most: i64) -> i64 {
        self.searches += 1;
        self.reached[from].1 = self.searches;
        let mut frontier = VecDeque::from([from]);
        while self.reached[to].1 != self.searches {
            let Some(node) = frontier.pop_front() else { return 0 };
            self.ticks += 2 + self.leaving[node].len() as u64;
            for &arc in self.leaving[node].iter().filter(|&&arc| flow.room[arc] > 0) {
                if self.reached[self.heads[arc]].1 != self.searches {
                    self.reached[self.heads[arc]] = (arc, self.searches);
                    frontier.push_back(self.heads[arc]);
                }
            }
        }
        let earlier =
            |arc: &usize| Some(self.heads[arc ^ 1]).filter(|&tail| tail != from).map(|tail| self.reached[tail].0);
        let path = || std::iter::successors(Some(self.reached[to].0), earlier);
        let sent = path().map(|arc| flow.room[arc]).fold(most, i64::min);
        for arc in path() {
            flow.room[arc] -= sent;
            flow.room[arc ^ 1] += sent;
        }
        sent
    }

    /// Lowers the flow to `capacity`. If it cannot be, returns the heaviest set of unordered tasks.
    pub fn overload(
        &mut self,
        flow: &mut Flow,
        capacity: i64,
        limits: &Limits,
    ) -> Result<Option<Vec<usize>>, Interrupted> {
        while flow.total > capacity {
            if self.heads.len() > MANY_ARCS && limits.is_reached() {
                return Err(Interrupted);
            }
            let saved = self.augment(flow, SINK, SOURCE, UNLIMITED);
            flow.total -= saved;
            if saved == 0 {
                let is_reached = |node: usize| self.reached[node].1 == self.searches;
                return Ok(Some(
                    (0..self.leaving.len() / 2 - 1)
                        .filter(|&task| is_reached(exit(task)) && !is_reached(entry(task)))
                        .collect(),
                ));
            }
        }
        Ok(None)
    }

    /// Closes an arc if every flow, each within its capacity, can do without it. It stays open at a limit.
    pub fn try_remove(&mut self, arc: usize, flows: &mut [Flow], capacities: &[i64], limits: &Limits) -> bool {
        let is_spare = flows.iter_mut().zip(capacities).all(|(flow, &capacity)| {
            let mut carried = std::mem::take(&mut flow.room[arc ^ 1]);
            flow.room[arc] = 0;
            flow.room[0] = capacity - flow.total;
            flow.room[1] = flow.total;
            while carried > 0 && (self.heads.len() <= MANY_ARCS || !limits.is_reached()) {
                match self.augment(flow, self.heads[arc ^ 1], self.heads[arc], carried) {
                    0 => break,
                    rerouted => carried -= rerouted,
                }
            }
            flow.total = std::mem::take(&mut flow.room[1]);
            flow.room[arc ^ 1] = carried;
            flow.room[0] = 0;
            carried == 0
        });
        flows.iter_mut().for_each(|flow| flow.room[arc] = if is_spare { 0 } else { UNLIMITED });
        is_spare
    }
}
