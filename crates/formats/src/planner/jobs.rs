//! The dates of tasks and spans, in minutes of the axis.

use gantline_model::{self as model, Calendar, DateTime, Tracking};

use super::axis::Axis;
use super::progress::Done;
use super::{Limit, Moment, Project, Span, Task};

/// A length on the axis, and the calendar by which it passes; with none, it never pauses.
#[derive(Clone, Copy)]
pub(super) struct Length {
    pub minutes: i64,
    pub calendar: Option<usize>,
}

/// A task that is no summary.
pub(super) struct Job {
    pub task: usize,
    /// Of the work that is left.
    pub duration: Length,
    /// Whether the breaks of its resources do not already make up its calendar.
    pub has_own_breaks: bool,
    pub done: Option<Done>,
    pub release: i64,
    pub deadline: Option<i64>,
    pub due: Option<i64>,
}

/// A summary that becomes a span.
pub(super) struct Phase {
    pub task: usize,
    pub latest_start: Option<i64>,
    pub earliest_end: Option<i64>,
}

/// What gives a project's moments their places.
pub(super) struct Frame<'a> {
    pub project: &'a Project,
    pub axis: &'a Axis,
    /// The project's start. Work that has been done may lie before it.
    pub start: DateTime,
}

impl Frame<'_> {
    fn start_of(&self, moment: Moment) -> DateTime {
        resolve(moment, |minutes| self.project.calendar.start_after(self.start, minutes))
    }

    fn finish_of(&self, moment: Moment) -> DateTime {
        resolve(moment, |minutes| self.project.calendar.end_after(self.start, minutes))
    }

    /// Before this, only a task with fixed dates has work left.
    pub fn now(&self) -> DateTime {
        self.project.status_date.unwrap_or(self.axis.origin).max(self.axis.origin)
    }

    /// The first moment at which a task's work may start or go on, whatever its limits.
    fn opening(&self, task: &Task, done: Option<Done>) -> DateTime {
        match done {
            _ if task.is_fixed => self.axis.origin,
            Some(done) => {
                let resume = task.progress.and_then(|progress| progress.resume);
                self.now().max(done.until).max(resume.unwrap_or(done.until))
            }
            None => self.now().max(self.start),
        }
    }
}

fn resolve(moment: Moment, after: impl Fn(i64) -> DateTime) -> DateTime {
    match moment {
        Moment::At(moment) => moment,
        Moment::After(minutes) => after(minutes.clamp(-Span::LONGEST, Span::LONGEST)),
    }
}

impl Phase {
    pub fn new(task: usize, frame: &Frame, limits: &[Limit]) -> Result<Self, &'static str> {
        let mut phase = Self { task, latest_start: None, earliest_end: None };
        for &limit in limits {
            match limit {
                Limit::StartNoLater(moment) => {
                    let time = frame.axis.position(frame.start_of(moment));
                    if time < 0 {
                        return Err("must start before the project does");
                    }
                    phase.latest_start = phase.latest_start.into_iter().chain([time]).min();
                }
                Limit::FinishNoEarlier(moment) => {
                    let time = frame.axis.position(frame.finish_of(moment));
                    phase.earliest_end = phase.earliest_end.max(Some(time.max(0)));
                }
                // These bind each task under it.
                Limit::StartNoEarlier(_) | Limit::FinishNoLater(_) => {}
            }
        }
        Ok(phase)
    }
}

impl Job {
    pub fn is_finished(&self) -> bool {
        self.done.is_some_and(|done| done.remaining.is_none())
    }

    /// A task works by one calendar, so a limit on either of its ends is a limit on the other.
    pub fn set_dates(
        &mut self,
        frame: &Frame,
        calendar: &Calendar,
        limits: &[Limit],
        soft_limits: impl Iterator<Item = Limit>,
    ) -> Result<(), &'static str> {
        let Frame { project, axis, .. } = frame;
        let task = &project.tasks[self.task];
        let work = self.duration.minutes;
        let first_start = |limit| match limit {
            Limit::StartNoEarlier(moment) => Some(frame.start_of(moment)),
            Limit::FinishNoEarlier(moment) => Some(calendar.start_after(frame.finish_of(moment), -work)),
            Limit::StartNoLater(_) | Limit::FinishNoLater(_) => None,
        };
        let last_end = |limit| match limit {
            Limit::StartNoLater(moment) => Some(axis.position(calendar.end_after(frame.start_of(moment), work))),
            Limit::FinishNoLater(moment) => Some(axis.position(frame.finish_of(moment))),
            Limit::StartNoEarlier(_) | Limit::FinishNoEarlier(_) => None,
        };
        let mut opening = frame.opening(task, self.done);
        // A milestone that is overdue waits for its calendar, as work does.
        let own = task.calendar.map(|own| &project.calendars[own]).filter(|own| own.week_minutes() > 0);
        if let Some(own) = own.filter(|_| work == 0 && !task.is_fixed && project.status_date.is_some()) {
            opening = opening.max(own.start_after(frame.now(), 0));
        }
        let mut release = limits.iter().copied().filter_map(first_start).fold(opening, DateTime::max);
        if let Some(own) = own.filter(|_| task.is_start_milestone && !task.is_fixed) {
            release = own.start_after(release, 0);
        }
        self.release = axis.position(release);
        self.deadline = limits.iter().copied().filter_map(last_end).min();
        self.due = soft_limits.filter_map(last_end).min();
        if work == 0 && self.deadline.is_some_and(|deadline| deadline < 0) {
            return Err("must be over before the project starts");
        }
        Ok(())
    }

    /// Its task, in units of so many minutes, but for what it uses and its calendar.
    pub fn to_task(&self, name: &str, project: &Project, axis: &Axis, unit: i64) -> model::Task {
        let source = &project.tasks[self.task];
        let mut task = model::Task::new(name, self.duration.minutes / unit);
        task.release = self.release / unit;
        task.deadline = self.deadline.map(|deadline| deadline.max(0) / unit);
        task.due = self.due.map(|due| due / unit);
        if let Some(done) = self.done.filter(|_| self.is_finished()) {
            // It binds nothing, so its times may be rounded.
            let [start, end] = [done.start, done.until].map(|moment| axis.position(moment) / unit);
            let end = if source.duration.minutes == 0 { start } else { end };
            task = model::Task::new(name, end - start).release(start).deadline(end);
        } else if source.is_helper || !source.members.is_empty() {
            task = if source.is_helper { task } else { model::Task::span(name, []) }.weight(0);
        } else {
            task.priority = source.priority;
            task.as_late_as_possible = source.as_late_as_possible.filter(|_| self.done.is_none());
            task.start_milestone = source.is_start_milestone;
        }
        task.helper = source.is_helper;
        task.tracking = tracking(project, source, self.done);
        task
    }
}

pub(super) fn tracking(project: &Project, task: &Task, done: Option<Done>) -> Option<Box<Tracking>> {
    let mut tracking = Tracking::default();
    tracking.id.clone_from(&task.key);
    (tracking.stored, tracking.baseline) = (task.stored, task.baseline);
    if let Some((done, progress)) = done.zip(task.progress) {
        let is_finished = done.remaining.is_none();
        let by_length = || 100.0 - 100.0 * done.remaining.unwrap_or(0) as f64 / task.duration.minutes.max(1) as f64;
        let percent = if progress.percent > 0.0 || task.duration.minutes == 0 { progress.percent } else { by_length() };
        tracking.percent_complete = if is_finished { 100 } else { percent.round().clamp(0.0, 99.0) as u8 };
        // Without a start date, the moments are notional.
        tracking.actual_start = project.start.and(Some(done.start));
        tracking.actual_finish = project.start.and(is_finished.then_some(done.until));
    }
    (tracking != Tracking::default()).then(|| Box::new(tracking))
}
