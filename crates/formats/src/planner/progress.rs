//! Work that has been done. It is a fact and binds by its dates, so that only the remaining work is left to place.

use gantline_model::{Calendar, DateTime, LinkType, Point};

use super::notes::Notes;
use super::outline::{Outline, Tie};
use super::{Limit, Link, Moment, Progress, Project, Span, Task};

/// A task's progress, with the dates that its file left open worked out.
#[derive(Clone, Copy)]
pub(super) struct Done {
    pub start: DateTime,
    /// The task's finish, or else the end of the work so far.
    pub until: DateTime,
    /// The minutes of work that are left, unless it is finished.
    pub remaining: Option<i64>,
}

impl Done {
    /// The moment of one of the task's ends, if that is past.
    fn moment(&self, point: Point) -> Option<DateTime> {
        match point {
            Point::Start => Some(self.start),
            Point::Finish => self.remaining.is_none().then_some(self.until),
        }
    }
}

impl Progress {
    pub fn is_finished(&self) -> bool {
        self.finish.is_some() || self.percent >= 100.0
    }
}

impl Task {
    /// The length of its remaining work. A percentage is rough, so it gives whole hours.
    pub fn minutes_left(&self) -> i64 {
        let minutes = self.duration.minutes;
        let Some(progress) = self.progress else { return minutes };
        if progress.is_finished() {
            return 0;
        }
        let step = if minutes % 60 == 0 { 60 } else { 1 };
        let steps = (minutes / step) as f64 * (100.0 - progress.percent) / 100.0;
        progress.remaining.unwrap_or((steps - 1e-6).ceil() as i64 * step).max(0)
    }
}

/// The moment so long after another, or before it.
fn after(calendar: &Calendar, moment: DateTime, span: Span) -> DateTime {
    match span.minutes {
        minutes if minutes == 0 || span.is_elapsed || calendar.week_minutes() == 0 => moment.plus(minutes),
        minutes @ 1.. => calendar.end_after(moment, minutes),
        minutes => calendar.start_after(moment, minutes),
    }
}

impl Project {
    /// The position among the calendars of the one by which a link's lag passes, unless that is the project's.
    pub(super) fn lag_calendar(&self, link: &Link) -> Option<usize> {
        link.calendar.or(self.tasks[link.to].calendar)
    }

    fn calendar_of_lag(&self, link: &Link) -> &Calendar {
        self.lag_calendar(link).map_or(&self.calendar, |own| &self.calendars[own])
    }

    /// `earliest` is when it began, if nothing else tells.
    fn done(&self, task: &Task, progress: &Progress, earliest: DateTime) -> Done {
        let calendar = self.shared_calendar(&self.calendars_of(task));
        let length = |minutes: i64| Span { minutes, ..task.duration };
        let past = |moment: DateTime| self.status_date.map_or(moment, |status| moment.min(status));
        let from_finish = progress.finish.map(|finish| after(&calendar, finish, length(-task.duration.minutes)));
        let waits = !task.duration.is_elapsed && task.duration.minutes > 0 && calendar.week_minutes() > 0;
        let first_work = || if waits { calendar.start_after(earliest, 0) } else { earliest };
        let stored_start =
            task.stored.map(|(start, _)| start).filter(|&it| progress.finish.is_none_or(|end| it <= end));
        let start = progress.start.unwrap_or_else(|| past(stored_start.or(from_finish).unwrap_or_else(first_work)));
        if progress.is_finished() {
            let stored = task.stored.filter(|stored| stored.0.date() == start.date()).map(|(_, finish)| finish);
            let planned = || past(stored.unwrap_or_else(|| after(&calendar, start, task.duration)));
            return Done { start, until: progress.finish.unwrap_or_else(planned).max(start), remaining: None };
        }
        let remaining = task.minutes_left();
        let worked = after(&calendar, start, length((task.duration.minutes - remaining).max(0)));
        let until = past(progress.resume.map_or(worked, |resume| resume.min(worked)));
        Done { start, until: until.max(start), remaining: Some(remaining) }
    }
}

/// For each task that is no summary, what has been done of it. One without dates began when its predecessors let it.
pub(super) fn history(
    project: &Project,
    outline: &Outline,
    ties: &[Tie],
    start: DateTime,
    notes: &mut Notes,
) -> Vec<Option<Done>> {
    let tasks = &project.tasks;
    let progress = |task: usize| tasks[task].progress.as_ref().filter(|_| !outline.is_summary(task));
    let mut history = vec![None; tasks.len()];
    let mut exits = vec![Vec::new(); tasks.len()];
    let mut waits = vec![0; tasks.len()];
    let opens_started = |tie: &&Tie| {
        progress(tie.link.from).and(progress(tie.link.to)).is_some() && tie.link.kind.points().1 == Point::Start
    };
    for tie in ties.iter().filter(opens_started) {
        exits[tie.link.from].push(tie);
        waits[tie.link.to] += 1;
    }
    let mut earliest = vec![start; tasks.len()];
    // The tasks that wait stand below the others, so that those in a cycle get their turn too.
    let (ready, mut stack): (Vec<usize>, Vec<usize>) = (0..tasks.len()).rev().partition(|&task| waits[task] == 0);
    stack.extend(ready);
    while let Some(task) = stack.pop() {
        let Some(progress) = progress(task).filter(|_| history[task].is_none()) else { continue };
        if progress.start.or(progress.finish).is_none() {
            notes.add("work without actual dates is taken to have been done as planned", &outline.names[task]);
        }
        let done = project.done(&tasks[task], progress, earliest[task]);
        history[task] = Some(done);
        for Tie { link, min, .. } in &exits[task] {
            let moment = done.moment(link.kind.points().0).unwrap_or(done.until);
            earliest[link.to] = earliest[link.to].max(after(project.calendar_of_lag(link), moment, *min));
            waits[link.to] -= 1;
            stack.extend((waits[link.to] == 0).then_some(link.to));
        }
    }
    history
}

/// The ties that bind remaining work. One that leaves from a past moment becomes a limit, which is added to `limits`.
pub(super) fn bind(
    project: &Project,
    outline: &Outline,
    history: &[Option<Done>],
    ties: Vec<Tie>,
    limits: &mut [Vec<Limit>],
    notes: &mut Notes,
) -> Vec<Tie> {
    let mut kept = Vec::new();
    for mut tie in ties {
        let link = tie.link;
        let (first, second) = link.kind.points();
        let (source, target) = (history[link.from], history[link.to]);
        let is_begun = target.is_some() && second == Point::Start;
        if target.is_some_and(|done| done.remaining.is_none()) {
            continue;
        } else if project.tasks[link.to].is_fixed {
            notes.add("links to tasks whose dates are fixed are not honoured", &outline.names[link.to]);
            continue;
        } else if is_begun && project.overrides_links {
            if source.is_none_or(|done| done.moment(first).is_none()) {
                let text = "as the file asks, work that began out of order does not wait for its predecessors";
                notes.add(text, &outline.names[link.to]);
            }
            continue;
        }
        tie.max = tie.max.filter(|_| !is_begun);
        let Some((done, moment)) = source.and_then(|done| Some((done, done.moment(first)?))) else {
            kept.push(tie);
            continue;
        };
        let calendar = project.calendar_of_lag(&link);
        if done.remaining.is_some() && project.lags_follow_remaining_work {
            let now = project.status_date.unwrap_or(done.until).max(moment);
            let passed =
                if tie.min.is_elapsed { now.minutes() - moment.minutes() } else { calendar.work_between(moment, now) };
            tie.min.minutes = (tie.min.minutes - passed).max(0);
            kept.push(tie);
            continue;
        }
        let at = |lag: Span| Moment::At(after(calendar, moment, lag));
        match second {
            Point::Start => {
                outline.leaves(link.to).for_each(|leaf| limits[leaf].push(Limit::StartNoEarlier(at(tie.min))));
                limits[link.to].extend(tie.max.map(|max| Limit::StartNoLater(at(max))));
            }
            Point::Finish => {
                limits[link.to].push(Limit::FinishNoEarlier(at(tie.min)));
                for leaf in outline.leaves(link.to) {
                    limits[leaf].extend(tie.max.map(|max| Limit::FinishNoLater(at(max))));
                }
            }
        }
        // The limit implies such a link, which stays so that outputs can show it.
        if done.remaining.is_none() && tie.min.minutes == 0 && link.kind != LinkType::StartToFinish {
            kept.push(Tie { max: None, ..tie });
        }
    }
    kept
}
