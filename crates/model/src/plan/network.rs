//! A model and an order as a temporal network with uncertainty.
//!
//! An edge of weight w says that its target comes at most w after its source. A task of certain
//! duration has only its start as a node, and what concerns its end is shifted by its duration.

use super::{Cause, ORIGIN, end_of, event_count, latest_end, span, start_of};
use crate::{Model, Point, TaskId, Time};

/// Ends a list of edges, or a path.
pub(super) const NONE: usize = usize::MAX;

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Given(Cause),
    /// It sums up the path that begins with this step of the propagation.
    Derived(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub source: usize,
    pub weight: Time,
    pub reason: Reason,
    /// The next edge of the same list.
    pub next: usize,
}

/// The first edge of each list of those that enter a node.
#[derive(Clone, Copy)]
pub(super) struct Incoming {
    /// At an uncertain end, these include the lower-case edge: the task may take its best duration.
    pub non_negative: usize,
    pub negative: usize,
    /// At the start of an uncertain task, the one edge from its end: it may take its worst duration.
    pub upper_case: usize,
}

pub(super) struct Network {
    pub edges: Vec<Edge>,
    pub incoming: Vec<Incoming>,
}

/// A node and a time after it.
type Moment = (usize, Time);

impl Network {
    pub fn new(model: &Model, order: &[(TaskId, TaskId)], makespan: Option<Time>) -> Self {
        let mut network = Self {
            edges: Vec::with_capacity(8 * model.tasks.len() + 2 * model.links.len() + order.len()),
            incoming: vec![Incoming { non_negative: NONE, negative: NONE, upper_case: NONE }; event_count(model)],
        };
        let moment = |task: usize, point| match (point, span(model, task)) {
            (Point::Start, _) => (start_of(task), 0),
            (Point::Finish, (best, worst)) if best == worst => (start_of(task), worst),
            (Point::Finish, _) => (end_of(task), 0),
        };
        // Lists are read from their last edge, so among equal paths the model's own demands beat the pairs.
        for (position, (first, second)) in order.iter().enumerate() {
            let (end, start) = (moment(first.index(), Point::Finish), moment(second.index(), Point::Start));
            network.limit(start, end, 0, Cause::Pair(position));
        }
        for (position, link) in model.links.iter().enumerate() {
            let (from_point, to_point) = link.kind.points();
            let (from, to) = (moment(link.from.index(), from_point), moment(link.to.index(), to_point));
            network.limit(to, from, -link.min, Cause::MinLag(position));
            // A lag as long as the makespan cannot bind, yet its edge would be carried to every earlier task.
            if let Some(max) = link.max.filter(|&max| makespan.is_none_or(|makespan| max < makespan)) {
                network.limit(from, to, max, Cause::MaxLag(position, max));
            }
        }
        for task in 0..model.tasks.len() {
            network.limit((start_of(task), 0), (ORIGIN, 0), -model.tasks[task].release, Cause::Release(task));
            if let Some((latest, cause)) = latest_end(model, task, makespan) {
                network.limit((ORIGIN, 0), moment(task, Point::Finish), latest, cause);
            }
            let (best, worst) = span(model, task);
            if best < worst {
                let reason = Reason::Given(Cause::Duration(task));
                network.add(start_of(task), end_of(task), best, reason);
                network.incoming[start_of(task)].upper_case = network.edges.len();
                network.edges.push(Edge { source: end_of(task), weight: -worst, reason, next: NONE });
            }
        }
        network
    }

    /// `target` comes at most `most` after `source`.
    fn limit(&mut self, source: Moment, target: Moment, most: Time, cause: Cause) {
        self.add(source.0, target.0, most + source.1 - target.1, Reason::Given(cause));
    }

    pub fn add(&mut self, source: usize, target: usize, weight: Time, reason: Reason) {
        let incoming = &mut self.incoming[target];
        let first = if weight < 0 { &mut incoming.negative } else { &mut incoming.non_negative };
        let next = std::mem::replace(first, self.edges.len());
        self.edges.push(Edge { source, weight, reason, next });
    }

    /// The edges of the list that begins with `first`, each with its position.
    pub fn list(&self, first: usize) -> impl Iterator<Item = (usize, &Edge)> {
        let at = |position| self.edges.get(position).map(|edge| (position, edge));
        std::iter::successors(at(first), move |(_, edge)| at(edge.next))
    }
}
