//! From a project to a model. Everything is first measured in minutes of the axis, and then divided by the unit.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use gantline_model::{self as model, Calendar, Clock, Hours, Interval, Model, ResourceId, Split, TaskId};

use super::axis::Axis;
use super::jobs::{self, Length};
use super::lags::{End, Linker, Wait};
use super::leave::{self, Users};
use super::measure::{Lags, Measured, measure};
use super::notes::{Notes, UniqueNames};
use super::{Project, Refusal, calendars, capacity, rates};
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::source::{Lowered, Record};

/// The model's tasks are those that are no summaries, in order, then the spans, and then the helpers of lags.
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

impl Measured<'_> {
    /// `positions` are those of the project's tasks in the model, and get those of the spans.
    fn add_spans(&self, unit: i64, positions: &mut [usize], model: &mut Model) {
        for phase in &self.phases {
            let mut span = model::Task::span(&self.outline.names[phase.task], []).weight(0);
            span.outline = self.outline.path(phase.task);
            span.tracking = jobs::tracking(self.project, &self.project.tasks[phase.task], None);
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

    fn free_during_leave(&self, unit: i64, model: &mut Model, named: &mut Notes) {
        let project = self.project;
        // A task that is assigned a resource would not use its helper.
        let has_needs = project.tasks.iter().any(|task| !task.needs.is_empty());
        let mut users = vec![Users::new(); project.resources.len()];
        for (position, task) in model.tasks.iter().enumerate() {
            let job = self.jobs.get(position).filter(|job| !project.tasks[job.task].ignores_resource_calendars);
            let calendar = job.and_then(|job| job.duration.calendar);
            for (resource, _) in task.modes[0].uses.iter().filter(|(_, amount)| *amount > 0) {
                users[resource.index()].entry(calendar).or_default().push(TaskId::new(position));
            }
        }
        let mut names = UniqueNames::default();
        for resource in &model.resources {
            names.take(resource.name.clone());
        }
        for (index, users) in users.iter().enumerate() {
            let is_constant = model.resources[index].as_renewable().is_none_or(|rule| rule.changes.is_empty());
            if users.len() <= 1 && is_constant {
                continue;
            }
            let own = project.resources[index].calendar.map_or(&project.calendar, |own| &project.calendars[own]);
            let in_units = |off: Interval| Interval::new((off.start + unit - 1) / unit, off.end / unit);
            let mut waits = BTreeMap::new();
            for &calendar in users.keys().flatten() {
                let breaks = leave::waits(&self.calendars[calendar], own, &self.axis);
                waits.extend((!breaks.is_empty()).then(|| (calendar, breaks.into_iter().map(in_units).collect())));
            }
            if !has_needs {
                leave::free(model, ResourceId::new(index), users, &waits, &mut names);
            } else if !waits.is_empty() {
                let text =
                    "since Gantline picks some resources, these stay held while a task waits for another's leave";
                named.add(text, &model.resources[index].name);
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
            let mut task = job.to_task(&self.outline.names[job.task], self.project, &self.axis, unit);
            task.outline = self.outline.path(job.task);
            if !job.is_finished() && job.deadline.is_some_and(|deadline| deadline < 0) {
                named.add(
                    "a hard date lies before the project's start, so a miss of it is counted from that start",
                    &task.name,
                );
            }
            if job.duration.calendar.is_some() {
                task.split = Split::OverBreaks;
                task.calendar = calendar_of(job.duration.calendar.filter(|_| job.has_own_breaks)).cloned();
            }
            for (resource, units) in capacity::demands(source) {
                let pool = &mut self.pools[resource];
                let amount = if job.is_finished() || !source.members.is_empty() { 0 } else { pool.amount(units) };
                task = task.uses(ResourceId::new(resource), amount);
                if let Some(end) = job.deadline.filter(|&end| source.is_fixed && end > job.release) {
                    pool.add_fixed(Interval::new(job.release, end), amount);
                }
            }
            let needs = source.needs.iter().filter(|_| !job.is_finished());
            task.modes[0].needs = needs.map(|need| capacity::need(self.project, need, &self.pools)).collect();
            positions[job.task] = model.add_task(task).index();
        }
        for job in self.jobs.iter().filter(|job| !job.is_finished()) {
            let members = self.project.tasks[job.task].members.iter().map(|&member| TaskId::new(positions[member]));
            model.tasks[positions[job.task]].spans = members.collect();
        }
        self.add_spans(unit, &mut positions, &mut model);
        // The calendar that a task works by, or that all those of a span share.
        let works_by = |task: usize| {
            let mut all = self.outline.leaves(task).map(|leaf| self.jobs[positions[leaf]].duration.calendar);
            all.next()?.filter(|&first| all.all(|other| other == Some(first)))
        };
        let works_by: Vec<_> = (0..positions.len()).map(works_by).collect();
        for (pool, &calendar) in std::mem::take(&mut self.pools).into_iter().zip(&self.carried) {
            model.add_resource(pool.into_resource(unit, calendar_of(calendar).cloned(), named));
        }

        rates::set(self.project, unit, &mut model, notes);
        if !self.project.ignores_resources {
            self.free_during_leave(unit, &mut model, named);
        }
        model.prefer_on_time = model.tasks.iter().any(|task| task.due.is_some());
        model.status_date = self.project.status_date;

        let mut linker = Linker::new(&mut model);
        let mut inclusions = HashMap::new();
        for Lags { link, min, max, awaits_work } in &self.ties {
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
            let (from, to) = link.kind.points();
            let (from, to) = (end(link.from, from), end(link.to, to));
            if *awaits_work && wait(*min).calendar.is_some() {
                linker.link_to_work(from, to, wait(*min));
            } else {
                linker.link(from, to, wait(*min), max.map(wait));
            }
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
