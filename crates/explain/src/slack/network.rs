//! The arcs that a delay travels along, and the backward pass over them.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use gantline_model::{Demand, Model, Placement, Point, ResourceId, Schedule, TaskId, Time};

use super::mover::{Mover, Shift};
use crate::graph::Graph;

/// Breaks can make a cycle of lags creep. A task that is moved this often is left where the schedule has it.
const MOST_MOVES: u8 = 16;

/// A moment in the schedule that moves with one end of a node: a task, or a marker between tasks.
#[derive(Clone, Copy)]
pub struct Spot {
    pub node: usize,
    pub side: Point,
    pub time: Time,
}

impl Spot {
    pub fn start(node: usize, time: Time) -> Self {
        Self { node, side: Point::Start, time }
    }

    pub fn finish(node: usize, time: Time) -> Self {
        Self { node, side: Point::Finish, time }
    }

    fn of(task: TaskId, at: &Placement, side: Point) -> Self {
        Self { node: task.index(), side, time: if side == Point::Start { at.start } else { at.end } }
    }
}

/// `from` may move `gap` further than `to`.
pub struct Arc {
    pub from: Spot,
    pub to: Spot,
    pub gap: Time,
}

/// Why there is an arc.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Span,
    /// A link with this least lag.
    Lag(Time),
    MaxLag,
    SameOrder,
    Plan,
    Resource(ResourceId),
}

/// What stands in for a span. It starts between `before` and `opener`, and ends between `closer` and `after`.
pub struct Hull {
    pub opener: Spot,
    pub closer: Spot,
    /// Markers before and after all its members.
    pub before: Spot,
    pub after: Spot,
}

pub struct Network {
    /// By the span's position. No arc meets a span's own node.
    pub hulls: HashMap<usize, Hull>,
    pub arcs: Vec<Arc>,
    /// The most that each node may move, whatever the others do. The tasks come first.
    pub limits: Vec<Shift>,
    /// Each with the position of the first arc that it holds for.
    reasons: Vec<(usize, Reason)>,
}

impl Network {
    pub fn new(limits: Vec<Shift>) -> Self {
        Self { hulls: HashMap::new(), arcs: Vec::new(), limits, reasons: vec![(0, Reason::Span)] }
    }

    /// Says why the arcs that follow are there.
    pub fn because(&mut self, reason: Reason) {
        if self.reasons.last().is_none_or(|last| last.1 != reason) {
            self.reasons.push((self.arcs.len(), reason));
        }
    }

    pub fn reason(&self, arc: usize) -> Reason {
        self.reasons[self.reasons.partition_point(|&(first, _)| first <= arc) - 1].1
    }

    pub fn add_marker(&mut self, time: Time) -> Spot {
        self.limits.push(Shift::ANY);
        Spot::start(self.limits.len() - 1, time)
    }

    /// A spot outside the spans that stays at or after `spot`.
    pub fn upper(&self, spot: Spot) -> Spot {
        self.hulls.get(&spot.node).map_or(spot, |hull| if spot.side == Point::Start { hull.opener } else { hull.after })
    }

    /// One that stays at or before it.
    pub fn lower(&self, spot: Spot) -> Spot {
        self.hulls
            .get(&spot.node)
            .map_or(spot, |hull| if spot.side == Point::Start { hull.before } else { hull.closer })
    }

    /// Two spots at one time stay together.
    pub fn tie(&mut self, first: Spot, second: Spot) {
        self.order(first, second, 0);
        self.order(second, first, 0);
    }

    /// `to` stays at least `lag` after `from`.
    pub fn order(&mut self, from: Spot, to: Spot, lag: Time) {
        let (from, to) = (self.upper(from), self.lower(to));
        self.arcs.push(Arc { from, to, gap: (to.time - from.time - lag).max(0) });
    }

    /// `spot` stays at or before `time`.
    pub fn hold(&mut self, spot: Spot, time: Time) {
        let spot = self.upper(spot);
        self.limits[spot.node].lower(spot.side, (time - spot.time).max(0));
    }

    /// The model's links, its lists that keep one order, and the plan's order.
    pub fn add_links(&mut self, model: &Model, schedule: &Schedule) {
        let spot = |task, side| Some(Spot::of(task, schedule.get(task)?, side));
        let in_force =
            model.conditional_links.iter().filter(|it| it.when.iter().all(|fact| fact.holds(model, schedule)));
        for link in model.links.iter().chain(in_force.map(|it| &it.link)) {
            let (first, second) = link.kind.points();
            let Some((from, to)) = spot(link.from, first).zip(spot(link.to, second)) else { continue };
            self.because(Reason::Lag(link.min));
            self.order(from, to, link.min);
            if let Some(max) = link.max {
                self.because(Reason::MaxLag);
                self.order(to, from, -max);
            }
        }
        self.because(Reason::SameOrder);
        for rule in &model.rules {
            let Demand::SameOrder(lists) = &rule.demand else { continue };
            for list in lists {
                let mut starts: Vec<_> = list.iter().filter_map(|&task| spot(task, Point::Start)).collect();
                starts.sort_by_key(|start| start.time);
                for pair in starts.windows(2) {
                    match pair[0].time == pair[1].time {
                        true => self.tie(pair[0], pair[1]),
                        false => self.order(pair[0], pair[1], 0),
                    }
                }
            }
        }
        self.because(Reason::Plan);
        for &(first, second) in schedule.order.iter().flatten() {
            if let Some((from, to)) = spot(first, Point::Finish).zip(spot(second, Point::Start)) {
                self.order(from, to, 0);
            }
        }
    }

    /// An arc from each node to those that can push it.
    pub fn backwards(&self) -> Graph {
        Graph::new(self.limits.len(), self.arcs.iter().map(|arc| (arc.to.node, arc.from.node)))
    }

    /// The greatest shifts that keep all arcs and limits. Components go from last to first, and within one this is
    /// Dijkstra's method, since no gap is negative; so without breaks each node is moved once.
    pub fn latest_shifts(&self, movers: &[Mover]) -> Vec<Shift> {
        let backwards = self.backwards();
        let components = backwards.components();
        let mut shifts = self.limits.clone();
        let entry = |node: usize, shift: Shift| (components[node], Reverse(shift.least()), node);
        let mut queue: BinaryHeap<_> = shifts.iter().enumerate().map(|(node, &shift)| entry(node, shift)).collect();
        let (mut is_due, mut moves) = (vec![true; shifts.len()], vec![0u8; shifts.len()]);
        while let Some((_, _, node)) = queue.pop() {
            if !std::mem::take(&mut is_due[node]) {
                continue;
            }
            moves[node] += 1;
            let limit = if moves[node] < MOST_MOVES { shifts[node] } else { Shift::both(0) };
            let shift = movers.get(node).unwrap_or(&Mover::Rigid).latest(limit);
            shifts[node] = shift;
            for &(earlier, position) in backwards.leaving(node) {
                let arc = &self.arcs[position];
                if shifts[earlier].lower(arc.from.side, arc.gap.saturating_add(shift.of(arc.to.side))) {
                    is_due[earlier] = true;
                    queue.push(entry(earlier, shifts[earlier]));
                }
            }
        }
        shifts
    }
}
