//! A model and its schedule as a fresh file shows them: without helpers, and with the work that is done.

use std::borrow::Cow;

use gantline_model::{Calendar, Clock, DateTime, Link, Model, Placement, Schedule, Shown, Task, TaskId, Time};

pub(crate) struct Visible<'a> {
    pub model: Cow<'a, Model>,
    pub schedule: Option<Cow<'a, Schedule>>,
    /// For each task, its position in the whole model.
    pub originals: Vec<TaskId>,
    /// From this position on, the links had helpers: their lags count the working time of calendars of their own.
    first_working_lag: usize,
}

impl<'a> Visible<'a> {
    pub fn new(whole: &'a Model, schedule: Option<&'a Schedule>) -> Self {
        let Some(shown) = Shown::of(whole) else {
            let originals = (0..whole.tasks.len()).map(TaskId::new).collect();
            let schedule = schedule.map(Cow::Borrowed);
            return Self { model: Cow::Borrowed(whole), schedule, originals, first_working_lag: whole.links.len() };
        };
        let schedule = schedule.map(|schedule| Cow::Owned(shown.schedule(schedule)));
        let is_plain = |link: &&Link| !whole[link.from].helper && !whole[link.to].helper;
        let first_working_lag = whole.links.iter().filter(is_plain).count();
        Self { model: Cow::Owned(shown.model), schedule, originals: shown.tasks, first_working_lag }
    }

    /// For each task the links into it, each with whether its lag counts working time of its own.
    pub fn incoming(&self) -> Vec<Vec<(Link, bool)>> {
        let mut incoming = vec![Vec::new(); self.model.tasks.len()];
        for (position, link) in self.model.links.iter().enumerate().filter(|(_, link)| link.from != link.to) {
            incoming[link.to.index()].push((*link, position >= self.first_working_lag));
        }
        incoming
    }
}

/// A task's last date, unless it is finished: then its deadline only holds it in its place.
pub(crate) fn last_date(task: &Task) -> Option<Time> {
    task.due.into_iter().chain(task.deadline).min().filter(|_| !task.is_finished())
}

/// The model keeps no calendar for work that is done. If its clock counts days off, that of other work stands in.
fn calendar_of_past<'a>(model: &'a Model, clock: &'a Clock, task: &'a Task) -> &'a Calendar {
    const MOST_TRIED: usize = 1000;
    let of_task = |task: &'a Task| {
        let mut used = task.modes[0].uses.iter().filter_map(|&(resource, _)| model[resource].as_renewable());
        task.calendar.as_deref().or_else(|| used.find_map(|rule| rule.calendar.as_deref()))
    };
    let counts_days_off = clock.calendar().week().iter().all(|hours| hours.minutes() > 0);
    let others = model.tasks.iter().take(if counts_days_off { MOST_TRIED } else { 0 });
    [task].into_iter().chain(others).find_map(of_task).unwrap_or(clock.calendar())
}

/// The work of a task that has started, in minutes of its own working time.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    pub done: i64,
    pub left: i64,
    /// When the work that is done ended.
    pub stop: DateTime,
}

impl Progress {
    /// `None` if the task has not started. The model has `length` minutes for it, and its work began at `start`.
    pub fn of(model: &Model, clock: &Clock, task: &Task, at: Option<&Placement>, length: i64) -> Option<Self> {
        let tracked = task.tracked();
        let resume = clock.start_at(at.map_or(task.release, |at| at.start));
        let start = task.has_started().then(|| tracked.actual_start.unwrap_or(resume))?;
        let calendar = calendar_of_past(model, clock, task);
        if task.is_finished() {
            let done = tracked.actual_finish.map_or(length, |finish| calendar.work_between(start, finish).max(0));
            let stop = tracked.actual_finish.unwrap_or_else(|| calendar.end_after(start, done).max(start));
            return Some(Self { done, left: 0, stop });
        }
        let until = model.status_date.map_or(resume, |now| now.min(resume)).max(start);
        let passed = calendar.work_between(start, until);
        // The model keeps only the remaining work, so the percentage tells the rest.
        let percent = i64::from(tracked.percent_complete);
        let by_percent = (length as f64 * percent as f64 / (100 - percent) as f64 / 60.0).round() as i64 * 60;
        let done = if percent > 0 && by_percent > 0 { by_percent } else { passed };
        let stop = if done > 0 { calendar.end_after(start, done).clamp(start, until) } else { start };
        Some(Self { done, left: length, stop })
    }
}
