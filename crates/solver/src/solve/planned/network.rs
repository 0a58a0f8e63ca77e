//! The critical path method, with each task on its own calendar.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use gantline_engine::MAX_VALUE;
use gantline_model::{
    Duration, Feature, Features, Lists, Model, Placement, Point, Schedule, Split, Task, TaskId, Time, WorkingTime,
    WorkingTimes,
};

use super::hammocks::extent;
use crate::problem::FOR_OBJECTIVES;

/// With these, a task's start decides its end, and every task is present.
const TIMED: Features = FOR_OBJECTIVES.and(&[
    Feature::Breaks,
    Feature::Calendars,
    Feature::CapacityChanges,
    Feature::Spans,
    Feature::OpenRanges,
    Feature::InnerLimits,
]);

pub struct Network<'a> {
    pub model: &'a Model,
    /// For each task, the positions of the links that lead to it, and of those that leave it.
    pub entries: Lists<usize>,
    pub exits: Lists<usize>,
    /// For each task, the spans that it is a member of.
    pub spans: Lists<usize>,
    /// Each task after its predecessors and its members. Those in or after a cycle are missing.
    pub order: Vec<usize>,
}

/// A task whose start decides its end.
pub struct Rigid {
    work: Time,
    pauses: bool,
    time: Arc<WorkingTime>,
}

impl Rigid {
    pub fn new(task: &Task, mode: usize, time: Arc<WorkingTime>) -> Option<Self> {
        let Duration::Fixed(work) = task.modes[mode].duration else { return None };
        let is_rigid = !task.blocking && task.split.limits().is_none();
        is_rigid.then_some(Self { work, pauses: task.split == Split::OverBreaks, time })
    }

    /// Its first start and end that are no earlier than these.
    pub fn earliest(&self, start: Time, end: Time) -> (Time, Time) {
        let Self { work, pauses, ref time } = *self;
        if work > 0 && pauses {
            let start = time.instant(time.count(start).max(time.count(end - 1) - (work - 1)));
            return (start, time.end_of(start, work));
        }
        let start = start.max(end - work);
        let start = if work > 0 { time.first_gap(start, work) } else { start };
        (start, start + work)
    }

    /// Its last start and end that are no later than these.
    pub fn latest(&self, start: Time, end: Time) -> (Time, Time) {
        let Self { work, pauses, ref time } = *self;
        if work > 0 && pauses {
            let start = time.instant((time.count(start + 1) - 1).min(time.count(end) - work));
            return (start, time.end_of(start, work));
        }
        let end = end.min(start + work);
        let end = if work > 0 { time.last_gap(end, work) } else { end };
        (end - work, end)
    }

    pub fn put(&self, at: &mut Placement, (start, end): (Time, Time)) {
        (at.start, at.end) = (start, end);
        at.pieces = self.time.pieces(start, end);
    }
}

impl<'a> Network<'a> {
    pub fn new(model: &'a Model) -> Self {
        let count = model.tasks.len();
        let links = model.links.iter().enumerate();
        let entries = Lists::new(count, links.clone().map(|(at, link)| (link.to.index(), at)));
        let exits = Lists::new(count, links.map(|(at, link)| (link.from.index(), at)));
        let members = |span: usize| model.tasks[span].spans.iter().map(move |member| (member.index(), span));
        let spans = Lists::new(count, (0..count).flat_map(members));
        let mut network = Self { model, entries, exits, spans, order: Vec::new() };
        network.order = network.order_by(|_| 0);
        network
    }

    /// As `order`, and of the tasks that are ready, the one of the least key first.
    pub fn order_by(&self, key: impl Fn(usize) -> Time) -> Vec<usize> {
        let Self { model, entries, exits, spans, .. } = self;
        let count = model.tasks.len();
        let mut waits: Vec<usize> =
            (0..count).map(|task| entries[task].len() + model.tasks[task].spans.len()).collect();
        let entry = |task: usize| Reverse((key(task), task));
        let mut ready: BinaryHeap<_> = (0..count).filter(|&task| waits[task] == 0).map(entry).collect();
        let mut order = Vec::new();
        while let Some(Reverse((_, task))) = ready.pop() {
            order.push(task);
            let followers = exits[task].iter().map(|&link| model.links[link].to.index());
            for next in followers.chain(spans[task].iter().copied()) {
                waits[next] -= 1;
                ready.extend((waits[next] == 0).then(|| entry(next)));
            }
        }
        order
    }

    /// No task starts or ends earlier in any schedule.
    pub fn earliest(&self) -> Option<Schedule> {
        self.forward(|_| Some((0, 0)))
    }

    /// Each task at the dates that its file stored, or later if its links ask for that.
    pub fn as_stored(&self) -> Option<Schedule> {
        let clock = self.model.clock.as_ref().filter(|clock| clock.has_dates())?;
        let time = |moment| clock.calendar().work_between(clock.start_at(0), moment).max(0) / clock.unit_minutes();
        self.forward(|task| {
            if task.helper || task.is_finished() {
                return Some((0, 0));
            }
            let (start, finish) = task.tracked().stored?;
            Some(if task.has_started() { (0, time(finish)) } else { (time(start), 0) })
        })
    }

    /// The least start and end that a task's own limits and the least lags into it allow.
    pub fn floor(&self, task: usize, schedule: &Schedule) -> (Time, Time) {
        let own = &self.model.tasks[task];
        let (mut start, mut end) = (own.release, own.earliest_end.unwrap_or(0));
        for link in self.entries[task].iter().map(|&link| &self.model.links[link]) {
            let Some(from) = schedule.get(link.from) else { continue };
            let (first, second) = link.kind.points();
            let bound = if second == Point::Start { &mut start } else { &mut end };
            *bound = (from.time(first) + link.min).max(*bound);
        }
        (start, end)
    }

    /// The forward pass, in which each task also keeps its `least` start and end.
    fn forward(&self, least: impl Fn(&Task) -> Option<(Time, Time)>) -> Option<Schedule> {
        let model = self.model;
        if self.order.len() < model.tasks.len() || !model.rule_features().are_among(TIMED) {
            return None;
        }
        let mut times = WorkingTimes::new(model);
        let mut schedule = Schedule::new(vec![None; model.tasks.len()]);
        for &index in &self.order {
            let task = &model[TaskId::new(index)];
            if task.is_span() {
                schedule.tasks[index] = extent(task, &schedule);
                continue;
            }
            let rigid = Rigid::new(task, 0, times.of_mode(task, &task.modes[0]))?;
            let (own, linked) = (least(task)?, self.floor(index, &schedule));
            let period =
                Some(rigid.earliest(own.0.max(linked.0), own.1.max(linked.1))).filter(|it| it.1 <= MAX_VALUE)?;
            rigid.put(schedule.tasks[index].insert(Placement::new(0, 0)), period);
        }
        Some(schedule)
    }
}
