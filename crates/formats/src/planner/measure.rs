//! A project in minutes of its axis, and the unit that fits it.

use gantline_model::{Calendar, Clock, DateTime, Hours, Interval, Point, break_edges};

use super::axis::{Axis, gcd};
use super::calendars::{self, Calendars};
use super::capacity::{self, Pool};
use super::jobs::{Frame, Job, Length, Phase};
use super::notes::Notes;
use super::outline::{Outline, Tie};
use super::progress::{self, Done};
use super::{Limit, Link, Moment, Project, Refusal, Span, Task, lags};
use crate::text::quote;

pub(super) struct Measured<'a> {
    pub project: &'a Project,
    pub outline: Outline<'a>,
    pub axis: Axis,
    pub calendars: Vec<Calendar>,
    pub jobs: Vec<Job>,
    pub phases: Vec<Phase>,
    pub ties: Vec<Lags>,
    pub pools: Vec<Pool>,
    /// The calendar of each resource's breaks.
    pub carried: Vec<Option<usize>>,
}

/// A link with its least and its greatest lag.
pub(super) struct Lags {
    pub link: Link,
    pub min: Length,
    pub max: Option<Length>,
    /// Whether the successor also waits until work by the lag's calendar could begin.
    pub awaits_work: bool,
}

pub(super) fn measure<'a>(project: &'a Project, notes: &mut Notes) -> Result<Measured<'a>, Refusal> {
    let outline = Outline::of(project, notes)?;
    let leaves: Vec<_> = (0..project.tasks.len()).filter(|&task| !outline.is_summary(task)).collect();
    let refuse =
        |task: usize, why: &str| Refusal { task: Some(task), cause: format!("{} {why}", quote(&outline.names[task])) };
    if let Some(task) = project.tasks.iter().position(has_date).filter(|_| project.start.is_none()) {
        return Err(refuse(task, "has a date, which needs a start date: give one with --start"));
    }
    if let Some(&leaf) = leaves.iter().find(|&&leaf| !has_sound_length(&project.tasks[leaf])) {
        return Err(refuse(leaf, "has a duration below 0 or above 1,000 years"));
    }
    let start = first_moment(project);
    let ties = outline.ties(notes)?;
    let history = progress::history(project, &outline, &ties, start, notes);
    let mut limits = outline.limits(|task| &task.limits, notes);
    let soft_limits = outline.limits(|task| &task.soft_limits, notes);
    let ties = progress::bind(project, &outline, &history, ties, &mut limits, notes);

    let mut calendars = Calendars::default();
    let mut elapsed = Vec::new();
    let mut calendar_for = |span: Span, is_needed: bool, parts: Vec<usize>, task: usize| {
        elapsed.extend((span.is_elapsed && span.minutes != 0).then_some(span.minutes));
        let calendar = (is_needed && !span.is_elapsed).then(|| calendars.find(project, parts));
        match calendar {
            Some(found) if calendars.distinct[found].week_minutes() == 0 => {
                Err(refuse(task, "can never work: its calendar and those of its resources share no working time"))
            }
            _ => Ok((span, calendar)),
        }
    };
    let mut durations = Vec::new();
    for &leaf in &leaves {
        let task = &project.tasks[leaf];
        let left = Span { minutes: if task.members.is_empty() { task.minutes_left() } else { 0 }, ..task.duration };
        durations.push(calendar_for(left, left.minutes > 0, project.calendars_of(task), leaf)?);
    }
    let mut lags = Vec::new();
    for tie in ties {
        let Tie { link, min, max } = tie;
        let awaits_work = awaits_work(project, &tie);
        let parts =
            || Vec::from_iter(if awaits_work { project.tasks[link.to].calendar } else { project.lag_calendar(&link) });
        let min = Span { is_elapsed: min.is_elapsed && !awaits_work, ..min };
        let min = calendar_for(min, awaits_work || lags::needs_calendar(link.kind, min.minutes), parts(), link.to)?;
        let max = max.map(|max| calendar_for(max, true, parts(), link.to)).transpose()?;
        lags.push((link, min, max, awaits_work));
    }

    let axis = Axis::choose(project, origin(project, start, &history), &calendars.distinct, &elapsed);
    let carried_parts = calendars::carried(project, &leaves);
    let carried: Vec<_> =
        carried_parts.iter().map(|part| part.map(|part| calendars.find(project, vec![part]))).collect();
    let calendars = calendars.distinct;
    let covers_axis = |calendar: &Calendar| calendar.combine(&axis.calendar, Hours::intersection) == axis.calendar;
    let pauses: Vec<_> = calendars.iter().map(|calendar| !covers_axis(calendar)).collect();
    let if_pausing = |calendar: Option<usize>| calendar.filter(|&calendar| pauses[calendar]);
    let length = |(span, calendar)| Length { minutes: axis.length(span), calendar: if_pausing(calendar) };

    let frame = Frame { project, axis: &axis, start };
    let mut pools = capacity::pools(project, &outline, &axis, notes)?;
    let mut jobs = Vec::new();
    for (&leaf, duration) in leaves.iter().zip(durations) {
        let task = &project.tasks[leaf];
        let duration = length(duration);
        let parts = project.calendars_of(task);
        let held = task.uses.iter().filter(|&&(resource, units)| pools[resource].amount(units) > 0);
        let is_carried = |part: &usize| held.clone().any(|&(resource, _)| carried_parts[resource] == Some(*part));
        let has_own_breaks = parts.is_empty() || !parts.iter().all(is_carried);
        let done = history[leaf];
        let mut job = Job { task: leaf, duration, has_own_breaks, done, release: 0, deadline: None, due: None };
        if !job.is_finished() && task.members.is_empty() {
            let calendar = duration.calendar.map_or(&axis.calendar, |calendar| &calendars[calendar]);
            let soft = soft_limits[leaf].iter().copied().chain(outline.dues(leaf).map(Limit::FinishNoLater));
            job.set_dates(&frame, calendar, &limits[leaf], soft).map_err(|why| refuse(leaf, why))?;
        }
        if let Some(done) = done.filter(|_| !project.ignores_resources) {
            let during = Interval::new(axis.position(done.start.max(frame.now())), axis.position(done.until));
            for (resource, units) in capacity::demands(task) {
                let amount = pools[resource].amount(units);
                pools[resource].add_past(during, amount);
            }
        }
        if job.due.is_some() {
            let text =
                "due dates are soft: they are met where that costs nothing, or under an objective such as tardiness";
            notes.add(text, &outline.names[leaf]);
        }
        jobs.push(job);
    }
    let spans = (0..project.tasks.len()).filter(|&task| outline.is_span[task]);
    let phases = spans.map(|task| Phase::new(task, &frame, &limits[task]).map_err(|why| refuse(task, why)));
    let phases = phases.collect::<Result<_, _>>()?;
    let measured = |(link, min, max, awaits_work): (_, _, Option<_>, _)| Lags {
        link,
        min: length(min),
        max: max.map(length),
        awaits_work,
    };
    let ties = lags.into_iter().map(measured).collect();
    let carried = carried.into_iter().map(if_pausing).collect();
    Ok(Measured { project, outline, axis, calendars, jobs, phases, ties, pools, carried })
}

fn has_date(task: &Task) -> bool {
    let moment = |limit: &Limit| match *limit {
        Limit::StartNoEarlier(moment)
        | Limit::StartNoLater(moment)
        | Limit::FinishNoEarlier(moment)
        | Limit::FinishNoLater(moment) => moment,
    };
    task.limits.iter().chain(&task.soft_limits).map(moment).chain(task.due).any(|it| matches!(it, Moment::At(_)))
}

fn has_sound_length(task: &Task) -> bool {
    let remaining = task.progress.and_then(|progress| progress.remaining);
    [task.duration.minutes].iter().chain(&remaining).all(|minutes| (0..=Span::LONGEST).contains(minutes))
}

/// The project's start, or the first work after a midnight if there is only one calendar.
fn first_moment(project: &Project) -> DateTime {
    let start = project.start.unwrap_or(Clock::NOTIONAL_START);
    if start.minute_of_day() == 0 && project.calendars.is_empty() {
        project.calendar.start_after(start, 0)
    } else {
        start
    }
}

/// Time 0: the start, or the beginning of the first day with work that is done or fixed before it.
fn origin(project: &Project, start: DateTime, history: &[Option<Done>]) -> DateTime {
    let fixed = project.tasks.iter().filter(|task| task.is_fixed).filter_map(|task| match task.limits.first() {
        Some(&Limit::StartNoEarlier(Moment::At(start))) => Some(start),
        _ => None,
    });
    let first = history.iter().flatten().map(|done| done.start).chain(fixed).min();
    first.filter(|&first| first < start).map_or(start, |first| first.date().at(0))
}

/// Whether a tie leads to a start milestone, and can also hold it until its calendar works.
fn awaits_work(project: &Project, Tie { link, min, max }: &Tie) -> bool {
    let (source, target) = (&project.tasks[link.from], &project.tasks[link.to]);
    let has_its_calendar = min.minutes > 0 && !min.is_elapsed && project.lag_calendar(link) == target.calendar;
    target.is_start_milestone
        && !source.is_finished()
        && link.kind.points().1 == Point::Start
        && max.is_none()
        && (min.minutes == 0 || has_its_calendar)
}

impl Measured<'_> {
    fn lags(&self) -> impl Iterator<Item = Length> {
        self.ties.iter().flat_map(|lags| [lags.min].into_iter().chain(lags.max))
    }

    fn lengths(&self) -> impl Iterator<Item = Length> {
        self.jobs.iter().map(|job| job.duration).chain(self.lags())
    }

    /// Releases, earliest ends, due dates and changes of capacity.
    fn dates(&self) -> impl Iterator<Item = i64> {
        let of_jobs = self.jobs.iter().flat_map(|job| [job.release].into_iter().chain(job.due));
        of_jobs
            .chain(self.phases.iter().filter_map(|phase| phase.earliest_end))
            .chain(self.pools.iter().flat_map(Pool::times))
    }

    /// For each calendar that a task, a lag or a resource refers to, the edges of its breaks.
    pub fn edges(&self) -> Vec<Vec<i64>> {
        let mut is_used = vec![false; self.calendars.len()];
        let own = self.jobs.iter().filter(|job| job.has_own_breaks).map(|job| job.duration);
        let used = own.chain(self.lags()).map(|length| length.calendar).chain(self.carried.iter().copied());
        used.flatten().for_each(|calendar| is_used[calendar] = true);
        let edges = |(calendar, is_used)| match is_used {
            true => break_edges(&self.axis.calendar, self.axis.origin, calendar),
            false => Vec::new(),
        };
        self.calendars.iter().zip(is_used).map(edges).collect()
    }

    /// The longest unit, up to a day, of which every length and date is a multiple. Deadlines need not be: every
    /// end lies on the grid, so they round down without loss.
    pub fn unit(&self, edges: &[Vec<i64>]) -> i64 {
        let edges = edges.iter().flatten().copied();
        self.lengths().map(|length| length.minutes).chain(self.dates()).chain(edges).fold(self.axis.day_minutes, gcd)
    }
}
