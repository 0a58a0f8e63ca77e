//! At each instant, the demands on a renewable resource add up to at most its capacity.
//!
//! One sweep over time serves all resources, so the times are sorted once. An overload is reported
//! at each instant at which a task takes the resource and leaves it above its capacity.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Violation, placed_tasks};
use crate::text::quoted;
use crate::{Model, ResourceId, ResourceKind, Schedule, TaskId, Time};

/// The most tasks that one violation names.
const NAMED_HOLDERS: usize = 5;

/// A task that occupies time and uses something.
struct Span {
    task: TaskId,
    start: Time,
    end: Time,
    /// Its part of one flat list, which the sweep reaches with fewer cache misses than the model.
    demands: Range<usize>,
}

/// A resource at the sweep's instant.
struct Load {
    capacity: i64,
    used: i64,
    holders: usize,
    /// Every span that holds it, among some that have ended: those go when it falls idle or names are wanted.
    takers: Vec<usize>,
}

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    let (mut spans, mut demands) = (Vec::with_capacity(model.tasks.len()), Vec::new());
    for placed in placed_tasks(model, schedule).filter(|placed| placed.at.start < placed.at.end) {
        let first = demands.len();
        demands.extend(placed.mode.uses.iter().copied().filter(|&(_, amount)| amount > 0));
        if demands.len() > first {
            let (start, end) = (placed.at.start, placed.at.end);
            spans.push(Span { task: placed.id, start, end, demands: first..demands.len() });
        }
    }
    spans.sort_unstable_by_key(|span| span.start);

    let mut loads: Vec<Load> = model.resources.iter().map(|resource| Load::idle(&resource.kind)).collect();
    let mut running: BinaryHeap<Reverse<(Time, usize)>> = BinaryHeap::new();
    let mut overloaded: Vec<ResourceId> = Vec::new();
    let mut started = 0;
    for starting in spans.chunk_by(|a, b| a.start == b.start) {
        let now = starting[0].start;
        while let Some(&Reverse((_, span))) = running.peek().filter(|Reverse((end, _))| *end <= now) {
            running.pop();
            for &(resource, amount) in &demands[spans[span].demands.clone()] {
                loads[resource.index()].give_back(amount);
            }
        }
        for span in started..started + starting.len() {
            running.push(Reverse((spans[span].end, span)));
            for &(resource, amount) in &demands[spans[span].demands.clone()] {
                let load = &mut loads[resource.index()];
                load.take(span, amount);
                if load.used > load.capacity {
                    overloaded.push(resource);
                }
            }
        }
        started += starting.len();
        overloaded.sort_unstable();
        overloaded.dedup();
        for resource in overloaded.drain(..) {
            let load = &mut loads[resource.index()];
            let holders = load.name_holders(model, &spans, now);
            found.push(Violation(format!(
                "{} is overloaded at {now}: {} in use by {holders}, but its capacity is {}",
                quoted(&model[resource].name),
                load.used,
                load.capacity,
            )));
        }
    }
}

impl Load {
    fn idle(kind: &ResourceKind) -> Self {
        let ResourceKind::Renewable(renewable) = kind;
        Self { capacity: renewable.capacity, used: 0, holders: 0, takers: Vec::new() }
    }

    fn take(&mut self, span: usize, amount: i64) {
        self.used += amount;
        self.holders += 1;
        self.takers.push(span);
    }

    fn give_back(&mut self, amount: i64) {
        self.used -= amount;
        self.holders -= 1;
        if self.holders == 0 {
            self.takers.clear();
        }
    }

    /// Names the latest holders. An ended span is passed over only once, so all calls together are linear.
    fn name_holders(&mut self, model: &Model, spans: &[Span], now: Time) -> String {
        let popped = std::iter::from_fn(|| self.takers.pop());
        let mut latest: Vec<usize> = popped.filter(|&span| spans[span].end > now).take(NAMED_HOLDERS).collect();
        self.takers.extend(latest.iter().rev());
        latest.sort_unstable_by_key(|&span| spans[span].task);
        let names = latest.iter().map(|&span| quoted(&model[spans[span].task].name)).collect::<Vec<_>>().join(", ");
        match self.holders - latest.len() {
            0 => names,
            others => format!("{names} and {others} more"),
        }
    }
}
