//! From a project to a model. Everything is first measured in minutes of the axis, and then divided by the unit.

use std::collections::HashMap;
use std::sync::Arc;

use gantline_model::{
    self as model, Calendar, Clock, DateTime, Hours, Interval, Model, ResourceId, Split, TaskId, break_edges,
};

use super::axis::{Axis, gcd};

use super::calendars::{self, Calendars};
use super::capacity::{self, Pool};
use super::lags::{self, End, Linker, Wait};
use super::notes::Notes;
use super::outline::{Outline, Tie};
use super::{Limit, Moment, Project, Refusal, Span, rates};
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::source::{Lowered, Record};
use crate::text::quote;

/// A length on the axis, and the calendar by which it passes; with none, it never pauses.
#[derive(Clone, Copy)]
struct Length {
    minutes: i64,
    calendar: Option<usize>,
}

/// A task that is no summary.
struct Job {
    task: usize,
    duration: Length,
    /// Whether the breaks of its resources do not already make up its calendar.
    has_own_breaks: bool,
    release: i64,
    deadline: Option<i64>,
    due: Option<i64>,
}

/// A summary that becomes a span.
struct Phase {
    task: usize,
    latest_start: Option<i64>,
    earliest_end: Option<i64>,
}

/// A project in minutes of its axis.
struct Measured<'a> {
    project: &'a Project,
    outline: Outline<'a>,
    axis: Axis,
    calendars: Vec<Calendar>,
    jobs: Vec<Job>,
    phases: Vec<Phase>,
    /// With their least and greatest lags.
    ties: Vec<(Tie, Length, Option<Length>)>,
    pools: Vec<Pool>,
    /// The calendar of each resource's breaks.
    carried: Vec<Option<usize>>,
}

/// The model's tasks are those that are no summaries, in order, then the spans, and then any lags that need a task.
pub(crate) fn lower(project: Project, notes: &mut Vec<String>) -> Result<Lowered, Refusal> {
    let refuse = |cause: String| Refusal { task: None, cause };
    if project.tasks.len() > MAX_TASKS || project.resources.len() > MAX_RESOURCES {
        return Err(refuse(format!("there are more than {MAX_TASKS} tasks or {MAX_RESOURCES} resources")));
    }
    if project.calendar.week_minutes() == 0 {
        return Err(refuse("the project's calendar has no working time in its week".to_owned()));
    }
    let mut named = Notes::default();
    let measured = measure(&project, &mut named)?;

    let (mut model, records) = measured.into_model(&mut named, notes).map_err(refuse)?;
    named.write(notes);
    model.validate().map_err(|error| refuse(error.to_string()))?;
    (0..model.resources.len()).for_each(|index| calendars::spell_out_leave(&mut model, ResourceId::new(index)));
    Ok(Lowered { model, project, records })
}

fn measure<'a>(project: &'a Project, notes: &mut Notes) -> Result<Measured<'a>, Refusal> {
    let outline = Outline::of(project, notes)?;
    let leaves: Vec<_> = (0..project.tasks.len()).filter(|&task| !outline.is_summary(task)).collect();
    let refuse =
        |task: usize, why: &str| Refusal { task: Some(task), cause: format!("{} {why}", quote(&outline.names[task])) };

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
        if !(0..=Span::LONGEST).contains(&task.duration.minutes) {
            return Err(refuse(leaf, "has a duration below 0 or above 1,000 years"));
        }
        durations.push(calendar_for(task.duration, task.duration.minutes > 0, project.calendars_of(task), leaf)?);
    }
    let mut lags = Vec::new();
    for tie in outline.ties(notes)? {
        let to = tie.link.to;
        let own = || Vec::from_iter(project.tasks[tie.link.to].calendar);
        let min = calendar_for(tie.min, lags::needs_calendar(tie.link.kind, tie.min.minutes), own(), to)?;
        let max = tie.max.map(|max| calendar_for(max, true, own(), to)).transpose()?;
        lags.push((tie, min, max));
    }

    let start = project.start.unwrap_or(Clock::NOTIONAL_START);
    let origin = if start.minute_of_day() == 0 && project.calendars.is_empty() {
        project.calendar.start_after(start, 0)
    } else {
        start
    };
    let axis = Axis::choose(project, origin, &calendars.distinct, &elapsed);
    let carried_parts = calendars::carried(project, &leaves);
    let carried: Vec<_> =
        carried_parts.iter().map(|part| part.map(|part| calendars.find(project, vec![part]))).collect();
    let calendars = calendars.distinct;
    let covers_axis = |calendar: &Calendar| calendar.combine(&axis.calendar, Hours::intersection) == axis.calendar;
    let pauses: Vec<_> = calendars.iter().map(|calendar| !covers_axis(calendar)).collect();
    let if_pausing = |calendar: Option<usize>| calendar.filter(|&calendar| pauses[calendar]);
    let length = |(span, calendar)| Length { minutes: axis.length(span), calendar: if_pausing(calendar) };

    let pools = capacity::pools(project, &outline, &axis, notes)?;
    let limits = outline.limits(notes);
    let mut jobs = Vec::new();
    for (&leaf, duration) in leaves.iter().zip(durations) {
        let task = &project.tasks[leaf];
        let duration = length(duration);
        let parts = project.calendars_of(task);
        let held = task.uses.iter().filter(|&&(resource, units)| pools[resource].amount(units) > 0);
        let is_carried = |part: &usize| held.clone().any(|&(resource, _)| carried_parts[resource] == Some(*part));
        let has_own_breaks = parts.is_empty() || !parts.iter().all(is_carried);
        let mut job = Job { task: leaf, duration, has_own_breaks, release: 0, deadline: None, due: None };
        let calendar = duration.calendar.map_or(&axis.calendar, |calendar| &calendars[calendar]);
        job.set_dates(project, &axis, calendar, &limits[leaf], outline.dues(leaf)).map_err(|why| refuse(leaf, why))?;
        if job.due.is_some() {
            notes.add("due dates are soft, and count only under an objective such as tardiness", &outline.names[leaf]);
        }
        jobs.push(job);
    }
    let spans = (0..project.tasks.len()).filter(|&task| outline.is_span[task]);
    let phases = spans.map(|task| Phase::new(task, project, &axis, &limits[task]).map_err(|why| refuse(task, why)));
    let phases = phases.collect::<Result<_, _>>()?;
    let ties = lags.into_iter().map(|(tie, min, max)| (tie, length(min), max.map(length))).collect();
    let carried = carried.into_iter().map(if_pausing).collect();
    Ok(Measured { project, outline, axis, calendars, jobs, phases, ties, pools, carried })
}

fn start_of(project: &Project, axis: &Axis, moment: Moment) -> Result<DateTime, &'static str> {
    resolve(project, moment, |minutes| project.calendar.start_after(axis.origin, minutes))
}

fn finish_of(project: &Project, axis: &Axis, moment: Moment) -> Result<DateTime, &'static str> {
    resolve(project, moment, |minutes| project.calendar.end_after(axis.origin, minutes))
}

fn resolve(project: &Project, moment: Moment, after: impl Fn(i64) -> DateTime) -> Result<DateTime, &'static str> {
    match moment {
        Moment::At(_) if project.start.is_none() => Err("has a date, which needs a start date: give one with --start"),
        Moment::At(moment) => Ok(moment),
        Moment::After(minutes) => Ok(after(minutes.clamp(-Span::LONGEST, Span::LONGEST))),
    }
}

impl Phase {
    fn new(task: usize, project: &Project, axis: &Axis, limits: &[Limit]) -> Result<Self, &'static str> {
        let mut phase = Self { task, latest_start: None, earliest_end: None };
        for &limit in limits {
            match limit {
                Limit::StartNoLater(moment) => {
                    let time = axis.position(start_of(project, axis, moment)?);
                    if time < 0 {
                        return Err("must start before the project does");
                    }
                    phase.latest_start = phase.latest_start.into_iter().chain([time]).min();
                }
                Limit::FinishNoEarlier(moment) => {
                    let time = axis.position(finish_of(project, axis, moment)?);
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
    /// A task works by one calendar, so a limit on either of its ends is a limit on the other.
    fn set_dates(
        &mut self,
        project: &Project,
        axis: &Axis,
        calendar: &Calendar,
        limits: &[Limit],
        dues: impl Iterator<Item = Moment>,
    ) -> Result<(), &'static str> {
        let (start, finish) = (|it| start_of(project, axis, it), |it| finish_of(project, axis, it));
        let work = self.duration.minutes;
        for &limit in limits {
            let (release, deadline) = match limit {
                Limit::StartNoEarlier(moment) => (Some(start(moment)?), None),
                Limit::FinishNoEarlier(moment) => (Some(calendar.start_after(finish(moment)?, -work)), None),
                Limit::StartNoLater(moment) => (None, Some(calendar.end_after(start(moment)?, work))),
                Limit::FinishNoLater(moment) => (None, Some(finish(moment)?)),
            };
            self.release = self.release.max(release.map_or(0, |moment| axis.position(moment)));
            self.deadline = self.deadline.into_iter().chain(deadline.map(|moment| axis.position(moment))).min();
        }
        if work == 0 && self.deadline.is_some_and(|deadline| deadline < 0) {
            return Err("must be over before the project starts");
        }
        for due in dues {
            self.due = self.due.into_iter().chain([axis.position(finish(due)?)]).min();
        }
        Ok(())
    }
}

impl Measured<'_> {
    fn lags(&self) -> impl Iterator<Item = Length> {
        self.ties.iter().flat_map(|(_, min, max)| [*min].into_iter().chain(*max))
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
    fn edges(&self) -> Vec<Vec<i64>> {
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
    fn unit(&self, edges: &[Vec<i64>]) -> i64 {
        let edges = edges.iter().flatten().copied();
        self.lengths().map(|length| length.minutes).chain(self.dates()).chain(edges).fold(self.axis.day_minutes, gcd)
    }

    /// `positions` are those of the project's tasks in the model, and get those of the spans.
    fn add_spans(&self, unit: i64, positions: &mut [usize], model: &mut Model) {
        for phase in &self.phases {
            let mut span = model::Task::span(&self.outline.names[phase.task], []).weight(0);
            span.outline = self.outline.path(phase.task);
            span.latest_start = phase.latest_start.map(|time| time / unit);
            span.earliest_end = phase.earliest_end.map(|time| time / unit);
            for (&resource, &units) in &self.outline.uses[phase.task] {
                span = span.uses(ResourceId::new(resource), self.pools[resource].amount(units));
            }
            let needs = self.project.tasks[phase.task].needs.iter();
            span.modes[0].needs = needs.map(|need| capacity::need(self.project, need, &self.pools)).collect();
            positions[phase.task] = model.add_task(span).index();
        }
        for task in (0..positions.len()).filter(|&task| self.outline.is_span[task] || !self.outline.is_summary(task)) {
            if let Some(span) = self.outline.span_above(task) {
                model.tasks[positions[span]].spans.push(TaskId::new(positions[task]));
            }
        }
    }

    fn into_model(mut self, named: &mut Notes, notes: &mut Vec<String>) -> Result<(Model, Vec<Record>), String> {
        let edges = self.edges();
        let unit = self.unit(&edges);
        let share = |(calendar, edges): (&Calendar, &Vec<i64>)| {
            (!edges.is_empty()).then(|| Arc::new(calendar.combine(&self.axis.calendar, Hours::intersection)))
        };
        let shared: Vec<Option<Arc<Calendar>>> = self.calendars.iter().zip(&edges).map(share).collect();
        let calendar_of = |calendar: Option<usize>| shared[calendar?].as_ref();

        let mut model = Model::new();
        let mut positions = vec![0; self.project.tasks.len()];
        for job in &self.jobs {
            let source = &self.project.tasks[job.task];
            let mut task = model::Task::new(&self.outline.names[job.task], job.duration.minutes / unit);
            task.release = job.release / unit;
            task.deadline = job.deadline.map(|deadline| deadline.max(0) / unit);
            task.due = job.due.map(|due| due / unit);
            task.outline = self.outline.path(job.task);
            if job.duration.calendar.is_some() {
                task.split = Split::OverBreaks;
                task.calendar = calendar_of(job.duration.calendar.filter(|_| job.has_own_breaks)).cloned();
            }
            for (resource, units) in capacity::demands(source) {
                let pool = &mut self.pools[resource];
                let amount = pool.amount(units);
                task = task.uses(ResourceId::new(resource), amount);
                if let Some(end) = job.deadline.filter(|&end| source.has_started && end > job.release) {
                    pool.add_started(Interval::new(job.release, end), amount);
                }
            }
            task.modes[0].needs =
                source.needs.iter().map(|need| capacity::need(self.project, need, &self.pools)).collect();
            positions[job.task] = model.add_task(task).index();
        }
        self.add_spans(unit, &mut positions, &mut model);
        // The calendar that a task works by, or that all those of a span share.
        let works_by = |task: usize| {
            let mut all = self.outline.leaves(task).map(|leaf| self.jobs[positions[leaf]].duration.calendar);
            all.next()?.filter(|&first| all.all(|other| other == Some(first)))
        };
        let works_by: Vec<_> = (0..positions.len()).map(works_by).collect();
        for (pool, &calendar) in self.pools.into_iter().zip(&self.carried) {
            model.add_resource(pool.into_resource(unit, calendar_of(calendar).cloned(), named));
        }

        rates::set(self.project, unit, &mut model, notes);

        let mut linker = Linker::new(&mut model);
        let mut inclusions = HashMap::new();
        for (tie, min, max) in &self.ties {
            let lag_calendar = min.calendar.or(max.and_then(|max| max.calendar));
            let mut end = |task: usize, point| {
                let pair = works_by[task].zip(lag_calendar);
                let works_within_lag = pair.is_some_and(|pair| {
                    let (own, of_lag) = (&self.calendars[pair.0], &self.calendars[pair.1]);
                    *inclusions.entry(pair).or_insert_with(|| own.combine(of_lag, Hours::union) == *of_lag)
                });
                End { task: TaskId::new(positions[task]), point, works_within_lag }
            };
            let wait = |length: Length| Wait { length: length.minutes / unit, calendar: calendar_of(length.calendar) };
            let (from, to) = tie.link.kind.points();
            linker.link(end(tie.link.from, from), end(tie.link.to, to), wait(*min), max.map(wait));
        }

        let Axis { calendar, origin, day_minutes } = self.axis;
        if self.project.start.is_none() && calendar != self.project.calendar {
            let first_day = origin.date().weekday();
            let weekday = if first_day == 0 { "a Monday" } else { "its first working day from Monday" };
            notes.push(format!(
                "days off matter here, so the project is taken to start on {weekday}; --start sets the date"
            ));
        }
        let mut clock = Clock::new(calendar, self.project.start.map(|_| origin), unit, day_minutes)?;
        if shared.iter().any(Option::is_some) {
            clock = clock.assuming_start(origin);
        }
        if unit != day_minutes {
            notes.push(format!("times and objectives are counted in units of {}", clock.span_text(1)));
        }
        model.clock = Some(clock);
        let id = |task: usize| TaskId::new(positions[task]);
        let record = |task: usize| Record {
            task: (self.outline.is_span[task] || !self.outline.is_summary(task)).then(|| id(task)),
            leaves: self.outline.leaves(task).map(id).collect(),
        };
        Ok((model, (0..positions.len()).map(record).collect()))
    }
}
