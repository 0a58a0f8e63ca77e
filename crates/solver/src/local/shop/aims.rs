//! Turns lateness, deadlines and due dates into delivery times, so that all come down to one longest path.
//!
//! An operation that is to end by some limit gets the time from there to a target as its delivery time. The longest
//! path is then within the target just if the leading term is, and every limit is kept.

use gantline_model::{Term, Time};

use super::graph::Graph;
use crate::local::guide::Guide;
use crate::problem::lead::wishes;
use crate::worker::Context;

struct Limit {
    operation: u32,
    /// What the model asks for, and what the search aims at now.
    asked: Time,
    end: Time,
    is_deadline: bool,
}

pub struct Aims {
    /// The delivery times that make the longest path the greatest lateness, but for a constant; none for the makespan.
    deliveries: Vec<(u32, Time)>,
    limits: Vec<Limit>,
}

impl Aims {
    pub fn new(context: &Context, guide: &Guide, graph: &mut Graph) -> Self {
        let model = &*guide.skeleton;
        let mut deliveries = Vec::new();
        if guide.lead.is_some_and(|lead| lead.term == Term::MaxLateness) {
            let dues = model.tasks.iter().zip(0..).filter_map(|(task, at)| Some((at, task.due?)));
            // So far out that an operation without a due date ends no longest path.
            let origin = dues.clone().map(|due| due.1).fold(0, Time::max) + context.problem.horizon.clamp(1, 1 << 38);
            deliveries = dues.map(|(at, due)| (at, origin - due)).collect();
        }
        let limit =
            |task: usize, end: Time, is_deadline| Limit { operation: task as u32, asked: end, end, is_deadline };
        let deadlines = model.tasks.iter().enumerate().filter_map(|(at, task)| Some(limit(at, task.deadline?, true)));
        let soonest = |task: usize| context.problem.project.end_of(task, &context.windows.earliest);
        let wishes = wishes(&context.problem.goal, guide.lead, model)
            .into_iter()
            .map(|(task, end)| limit(task, end.max(soonest(task)), false));
        let limits: Vec<Limit> = deadlines.chain(wishes).collect();
        graph.is_rich |= !deliveries.is_empty() || !limits.is_empty();
        Self { deliveries, limits }
    }

    pub fn has_limits(&self) -> bool {
        !self.limits.is_empty()
    }

    /// Aims at every due date again.
    pub fn tighten(&mut self) {
        self.limits.iter_mut().for_each(|limit| limit.end = limit.asked);
    }

    /// Settles for the present ends where they miss a due date. Says whether any did.
    pub fn loosen(&mut self, graph: &Graph) -> bool {
        let mut has_loosened = false;
        for limit in self.limits.iter_mut().filter(|limit| !limit.is_deadline) {
            has_loosened |= graph.reach(0, limit.operation) > limit.end;
            limit.end = limit.end.max(graph.reach(0, limit.operation));
        }
        has_loosened
    }

    /// The longest path, leaving the limits aside, for these ends and their latest.
    pub fn length(&self, end_of: impl Fn(u32) -> Time, makespan: Time) -> Time {
        self.deliveries.iter().map(|&(at, delivery)| end_of(at) + delivery).fold(makespan, Time::max)
    }

    /// Sets the target `gain` below the present schedule or, while that misses a limit, well above it.
    pub fn retarget(&self, graph: &mut Graph, gain: Time) {
        if self.deliveries.is_empty() && self.limits.is_empty() && !graph.manners.has_breaks() {
            return;
        }
        let makespan = graph.latest_end();
        let length = self.length(|at| graph.reach(0, at), makespan);
        let is_missed = self.limits.iter().any(|limit| graph.reach(0, limit.operation) > limit.end);
        let target = if is_missed { length + makespan / 16 } else { length - gain };
        let of_limits = self.limits.iter().map(|limit| (limit.operation, target - limit.end));
        graph.aim(target, self.deliveries.iter().copied().chain(of_limits));
    }
}
