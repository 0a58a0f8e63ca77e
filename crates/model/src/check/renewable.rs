//! At each instant, the demands on a renewable resource add up to at most its capacity then,
//! plus what the tasks at work provide. That holds at each criticality level, for the tasks that
//! have that level, each as long as it is there.
//!
//! One sweep over time serves all resources, so the times are sorted once. An overload is reported
//! at each instant at which a task takes the resource, or its capacity falls, and it is left overloaded.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{NAMED_TASKS, Placed, Violation, name_some, placed_tasks};
use crate::text::quoted;
use crate::{Interval, Model, Resource, ResourceId, Schedule, TaskId, Time};

/// A stretch of time in which a task holds something.
struct Span {
    task: TaskId,
    start: Time,
    end: Time,
    /// Its part of one flat list, which the sweep reaches with fewer cache misses than the model.
    demands: Range<usize>,
}

/// Spans, and the flat list of their demands.
type Spans = (Vec<Span>, Vec<(ResourceId, i64)>);

/// A rise or fall in a resource's capacity.
struct Step {
    time: Time,
    resource: ResourceId,
    by: i64,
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
    let steps = steps_by_time(model, schedule);
    let mut critical: Vec<_> =
        placed_tasks(model, schedule).filter(|placed| placed.mode.duration.levels().len() > 1).collect();
    let remark = |level: usize| format!(" (criticality level {})", level + 1);
    let lowest = if critical.is_empty() { String::new() } else { remark(0) };
    sweep(model, spans_by_start(model, placed_tasks(model, schedule), 0), &steps, &lowest, found);
    for level in 1.. {
        critical.retain(|placed| placed.mode.duration.levels().len() > level);
        if critical.is_empty() {
            break;
        }
        sweep(model, spans_by_start(model, critical.iter().copied(), level), &steps, &remark(level), found);
    }
}

fn sweep(model: &Model, (spans, demands): Spans, steps: &[Step], remark: &str, found: &mut Vec<Violation>) {
    let mut steps = steps.iter().peekable();
    let mut loads: Vec<Load> = model.resources.iter().map(Load::idle).collect();
    let mut running: BinaryHeap<Reverse<(Time, usize)>> = BinaryHeap::new();
    let mut strained: Vec<ResourceId> = Vec::new();
    let mut waiting = spans.iter().enumerate().peekable();
    loop {
        let next_times = [waiting.peek().map(|(_, span)| span.start), steps.peek().map(|step| step.time)];
        let Some(now) = next_times.into_iter().flatten().min() else { break };
        while let Some(&Reverse((_, span))) = running.peek().filter(|Reverse((end, _))| *end <= now) {
            running.pop();
            for &(resource, amount) in &demands[spans[span].demands.clone()] {
                loads[resource.index()].give_back(amount);
            }
        }
        while let Some(step) = steps.next_if(|step| step.time == now) {
            loads[step.resource.index()].capacity += step.by;
            strained.extend((step.by < 0).then_some(step.resource));
        }
        while let Some((index, span)) = waiting.next_if(|(_, span)| span.start == now) {
            running.push(Reverse((span.end, index)));
            for &(resource, amount) in &demands[span.demands.clone()] {
                loads[resource.index()].take(index, amount);
                strained.push(resource);
            }
        }
        strained.retain(|resource| loads[resource.index()].used > loads[resource.index()].capacity);
        strained.sort_unstable();
        strained.dedup();
        for resource in strained.drain(..) {
            let load = &mut loads[resource.index()];
            let holders = load.name_holders(model, &spans, now);
            found.push(Violation(format!(
                "{} is overloaded at {now}{remark}: {} in use by {holders}, but its capacity is {}",
                quoted(&model[resource].name),
                load.used,
                load.capacity,
            )));
        }
    }
}

/// `level` counts from 0.
fn spans_by_start<'a>(model: &Model, tasks: impl Iterator<Item = Placed<'a>>, level: usize) -> Spans {
    let mut spans = Vec::with_capacity(tasks.size_hint().1.unwrap_or(0));
    let mut demands = Vec::new();
    let counts = |&(resource, amount): &(ResourceId, i64)| amount > 0 && model[resource].as_renewable().is_some();
    for placed in tasks {
        let first = demands.len();
        demands.extend(placed.uses().filter(counts));
        if demands.len() > first {
            let length = placed.mode.duration.levels().get(level);
            for Interval { start, end } in placed.held() {
                let end = length.map_or(end, |&length| start.saturating_add(length));
                spans.extend((start < end).then_some(Span {
                    task: placed.id,
                    start,
                    end,
                    demands: first..demands.len(),
                }));
            }
        }
    }
    spans.sort_unstable_by_key(|span| span.start);
    (spans, demands)
}

fn steps_by_time(model: &Model, schedule: &Schedule) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut raise = |resource, during: Interval, by: i64| {
        if during.start < during.end {
            steps.extend([Step { time: during.start, resource, by }, Step { time: during.end, resource, by: -by }]);
        }
    };
    for (index, resource) in model.resources.iter().enumerate() {
        let Some(renewable) = resource.as_renewable() else { continue };
        for change in &renewable.changes {
            raise(ResourceId::new(index), change.during, change.capacity - renewable.capacity);
        }
    }
    for placed in placed_tasks(model, schedule) {
        for &(resource, amount) in &placed.mode.provides {
            placed.pieces().for_each(|piece| raise(resource, piece, amount));
        }
    }
    steps.sort_unstable_by_key(|step| step.time);
    steps
}

impl Load {
    fn idle(resource: &Resource) -> Self {
        let capacity = resource.as_renewable().map_or(0, |renewable| renewable.capacity);
        Self { capacity, used: 0, holders: 0, takers: Vec::new() }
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
        let mut latest: Vec<usize> = popped.filter(|&span| spans[span].end > now).take(NAMED_TASKS).collect();
        self.takers.extend(latest.iter().rev());
        latest.sort_unstable_by_key(|&span| spans[span].task);
        name_some(model, latest.iter().map(|&span| spans[span].task), self.holders)
    }
}
