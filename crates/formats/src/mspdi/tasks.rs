//! Tasks, their constraints and their links.

use std::collections::HashMap;

use gantline_model::{DateTime, Float, Point};

use super::xml::Element;
use super::{LINK_TYPES, Reader, progress};
use crate::error::Fault;
use crate::planner::notes::Notes;
use crate::planner::{Lag, Limit, Link, Moment, Project, Span, Task};
use crate::text::quote;

const USUAL_PRIORITY: i64 = 500;

/// What is known of a task beside the project's own record of it.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub element: Element<'a>,
    pub is_summary: bool,
    pub is_manual: bool,
    /// Whether it stands for a task of another project.
    pub is_external: bool,
    /// Whether the planner has set its date, which may then lie before the project's start.
    pub is_placed: bool,
}

pub(super) struct TaskTable<'a> {
    /// One for each of the project's tasks.
    pub rows: Vec<Row<'a>>,
    /// By UID: a position, or none for a task that is left out.
    pub positions: HashMap<i64, Option<usize>>,
}

/// Whether a `DurationFormat` or `LagFormat` counts elapsed time. Adding 32 marks an estimate.
pub(super) fn is_elapsed(format: i64) -> bool {
    matches!(format % 32, 4 | 6 | 8 | 10 | 12 | 20)
}

impl<'a> Reader<'a> {
    pub(super) fn read_tasks(&mut self, root: Element<'a>) -> Result<TaskTable<'a>, Fault> {
        let mut table = TaskTable { rows: Vec::new(), positions: HashMap::new() };
        let (mut listed, mut blank_rows) = (Vec::new(), Vec::new());
        for (place, element) in root.list("Tasks", "Task").enumerate() {
            let name = element.text("Name").unwrap_or_default();
            let is_null = element.is_set("IsNull")?;
            let uid = element.strict_if(!is_null, "UID", Element::integer, &name, &mut self.notes)?;
            if is_null {
                blank_rows.extend(uid);
                continue;
            }
            match uid {
                Some(uid) if table.positions.insert(uid, None).is_some() => {
                    return Err(element.fault(format!("another task has the UID {uid}")));
                }
                Some(_) => {}
                None => self.notes.add("tasks without a UID are read, but no link or assignment can name them", &name),
            }
            let numbered = element.text("OutlineNumber").map_or(1, |number| number.split('.').count());
            let level = element.integer_in("OutlineLevel", 0..=65_535)?.map_or(numbered, |level| level as usize);
            listed.push((element.lenient("ID", Element::integer, &name, &mut self.notes), uid, level, element, place));
        }
        table.positions.extend(blank_rows.into_iter().map(|uid| (uid, None)));
        if listed.iter().all(|(id, ..)| id.is_some()) {
            listed.sort_by_key(|(id, ..)| *id);
        }
        let mut inactive_level = None;
        for (index, &(id, uid, level, element, place)) in listed.iter().enumerate() {
            let is_summary = listed.get(index + 1).is_some_and(|&(_, _, next, ..)| next > level);
            let name = element.text("Name").unwrap_or_default();
            inactive_level = inactive_level.filter(|&above| above < level);
            if uid == Some(0) && ((level == 0 && is_summary) || element.is_set("Summary")?) {
                let deadline = element.lenient("Deadline", Element::optional_moment, &name, &mut self.notes);
                let constraint = element.lenient("ConstraintType", Element::nonzero, &name, &mut self.notes);
                if deadline.is_some() || constraint.is_some() {
                    self.notes.add("the deadline and constraint of the project's summary row are not honoured", &name);
                }
            } else if inactive_level.is_some() || element.flag("Active")? == Some(false) {
                inactive_level = inactive_level.or(Some(level));
                self.notes.add("inactive tasks are left out, with their links", &name);
            } else {
                table.positions.extend(uid.map(|uid| (uid, Some(table.rows.len()))));
                let id = id.or(uid).map_or_else(String::new, |id| id.to_string());
                let task = Task {
                    name,
                    id,
                    key: uid.map(|uid| uid.to_string()),
                    place: Some(place),
                    level,
                    ..Task::default()
                };
                table.rows.push(self.read_task(element, task, is_summary)?);
            }
        }
        // A summary whose tasks are all inactive is still no work.
        let tasks = &mut self.project.tasks;
        for index in (0..tasks.len()).filter(|&index| table.rows[index].is_summary) {
            if tasks.get(index + 1).is_none_or(|next| next.level <= tasks[index].level) {
                tasks[index].duration = Span::default();
                self.notes.add("summaries without an active task become milestones", &tasks[index].name);
            }
        }
        if table.rows.is_empty() {
            return Err(root.fault("the project has no active task in <Tasks>"));
        }
        Ok(table)
    }

    fn read_task(&mut self, element: Element<'a>, mut task: Task, is_summary: bool) -> Result<Row<'a>, Fault> {
        let name = &task.name;
        let notes = &mut self.notes;
        let is_manual = element.is_set("Manual")?;
        let is_external = element.strict_if(!is_summary, "ExternalTask", Element::flag, name, notes)? == Some(true);
        task.progress = if is_summary { None } else { progress::read(element, name, notes)? };
        task.baseline = progress::baseline(element);
        let goes_by_dates = is_external || task.progress.is_some() || element.text("Duration").is_none();
        let dates_matter = is_manual || self.project.start.is_none() || (goes_by_dates && !is_summary);
        let start = element.strict_if(dates_matter, "Start", Element::moment, name, notes)?;
        let finish = element.strict_if(dates_matter, "Finish", Element::moment, name, notes)?;
        task.stored = start.zip(finish);
        task.due = element.lenient("Deadline", Element::optional_moment, name, notes).map(Moment::At);
        if task.due.is_none() && matches!(element.moment("Deadline"), Ok(Some(_))) {
            notes.add("2000-01-01T00:00:00 is taken to mean \"no date\" in deadlines and the like", name);
        }
        task.calendar = if is_summary { None } else { self.calendar_of(element)? };
        task.ignores_resource_calendars = task.calendar.is_some() && element.is_set("IgnoreResourceCalendar")?;
        task.duration = self.read_duration(element, &task, is_summary)?;
        let mut is_placed = task.progress.is_none();
        if let Some(start) = start.filter(|_| is_external && !is_summary && !task.is_finished()) {
            task.is_fixed = true;
            task.progress = None;
            is_placed = true;
            task.limits = vec![Limit::StartNoEarlier(Moment::At(start)), Limit::StartNoLater(Moment::At(start))];
            self.notes.add("tasks of other projects keep their dates", &task.name);
        } else if let Some(start) = start.filter(|_| is_manual && is_placed) {
            task.limits = vec![Limit::StartNoEarlier(Moment::At(start))];
            self.notes.add("manually scheduled tasks start no earlier than they stand, but may be delayed", &task.name);
        } else if !task.is_finished() {
            is_placed &= self.read_constraint(element, &mut task, is_summary)?;
        }
        let name = &task.name;
        let notes = &mut self.notes;
        if element.lenient("LevelingDelay", Element::nonzero, name, notes).is_some() {
            notes.add("levelling delays are dropped, since the schedule is levelled afresh", name);
        }
        let priority = element.lenient("Priority", |it, field| it.integer_in(field, 0..=1000), name, notes);
        task.priority = priority.map_or(0, |priority| priority - USUAL_PRIORITY);
        if !is_summary && element.lenient("IsSubproject", Element::flag, name, notes) == Some(true) {
            notes.add("inserted projects are not opened, and count as one task each", name);
        }
        self.project.tasks.push(task);
        Ok(Row { element, is_summary, is_manual, is_external, is_placed })
    }

    fn read_duration(&mut self, element: Element, task: &Task, is_summary: bool) -> Result<Span, Fault> {
        let minutes = element.strict_if(!is_summary, "Duration", Element::duration, &task.name, &mut self.notes)?;
        match (minutes, task.stored) {
            (Some(minutes), _) => {
                let whole = (minutes - 1e-6).ceil();
                if whole - minutes > 1e-6 && !is_summary {
                    self.notes.add("durations are rounded up to whole minutes", &task.name);
                }
                let is_work = whole > 0.0 && !is_summary;
                let format =
                    element.strict_if(is_work, "DurationFormat", Element::integer, &task.name, &mut self.notes)?;
                Ok(Span { minutes: whole as i64, is_elapsed: format.is_some_and(is_elapsed) })
            }
            _ if is_summary || element.is_set("Milestone")? => Ok(Span::default()),
            (None, Some((start, finish))) => {
                self.notes
                    .add("tasks without a duration take the working time from their start to their finish", &task.name);
                let calendar = task.calendar.map_or(&self.project.calendar, |own| &self.project.calendars[own]);
                Ok(Span::working(calendar.work_between(start, finish)))
            }
            (None, None) => Err(element.fault(format!("the task {} needs <Duration>", quote(&task.name)))),
        }
    }

    /// Says whether the constraint names the very date. Its late side is soft if the links count first, and if work
    /// has started or the date has passed.
    fn read_constraint(&mut self, element: Element, task: &mut Task, is_summary: bool) -> Result<bool, Fault> {
        type Side = Option<fn(Moment) -> Limit>;
        let (early, late): (Side, Side) = match element.integer_in("ConstraintType", 0..=7)?.unwrap_or(0) {
            0 => return Ok(false),
            1 if is_summary => {
                self.notes.add("\"as late as possible\" is not honoured on summaries", &task.name);
                return Ok(false);
            }
            1 => {
                task.as_late_as_possible = Some(Float::Total);
                return Ok(false);
            }
            2 => (Some(Limit::StartNoEarlier), Some(Limit::StartNoLater)),
            3 => (Some(Limit::FinishNoEarlier), Some(Limit::FinishNoLater)),
            4 => (Some(Limit::StartNoEarlier), None),
            5 => (None, Some(Limit::StartNoLater)),
            6 => (Some(Limit::FinishNoEarlier), None),
            _ => (None, Some(Limit::FinishNoLater)),
        };
        let date = element.required("ConstraintDate", Element::moment)?;
        let is_past = self.project.status_date.is_some_and(|status| date < status);
        let is_hard = self.honours_constraints && task.progress.is_none() && !is_past;
        task.limits.extend(early.map(|limit| limit(Moment::At(date))));
        if is_hard { &mut task.limits } else { &mut task.soft_limits }
            .extend(late.map(|limit| limit(Moment::At(date))));
        Ok(early.and(late).is_some())
    }

    pub(super) fn read_links(&mut self, table: &TaskTable) -> Result<(), Fault> {
        for (to, row) in table.rows.iter().enumerate() {
            for element in row.element.children("PredecessorLink") {
                let name = &self.project.tasks[to].name;
                let Some(from) = predecessor(element, table, name, &mut self.notes)? else { continue };
                let kind = LINK_TYPES[element.integer_in("Type", 0..=3)?.unwrap_or(1) as usize];
                let amount = element.decimal("LinkLag")?.unwrap_or(0.0);
                let format = element.strict_if(amount != 0.0, "LagFormat", Element::integer, name, &mut self.notes)?;
                let format = format.unwrap_or(7);
                let lag = if matches!(format % 32, 19 | 20) {
                    Lag::Percent { percent: amount, is_elapsed: is_elapsed(format) }
                } else {
                    if amount % 10.0 != 0.0 {
                        self.notes.add("lags are rounded to whole minutes", name);
                    }
                    Lag::Span(Span { minutes: (amount / 10.0).round() as i64, is_elapsed: is_elapsed(format) })
                };
                let link = Link { from, to, kind, lag, max_lag: None, calendar: None };
                if row.is_manual && !self.project.tasks[to].has_started() && is_broken(&self.project, &link) {
                    self.notes.add("links that manually scheduled tasks already break are not honoured", name);
                } else {
                    self.project.links.push(link);
                }
            }
        }
        Ok(())
    }
}

/// The position of the task that a link to the task `name` comes from, or none and a note if the link is dropped.
fn predecessor(link: Element, table: &TaskTable, name: &str, notes: &mut Notes) -> Result<Option<usize>, Fault> {
    let is_cross_project = link.is_set("CrossProject")?;
    let uid = link.strict_if(!is_cross_project, "PredecessorUID", Element::integer, name, notes)?;
    let position = uid.and_then(|uid| table.positions.get(&uid)).copied();
    let why = match (uid, position) {
        // The UID is the other project's, unless this file has a row that stands for that task.
        (_, Some(Some(from))) if !is_cross_project || table.rows[from].is_external => return Ok(Some(from)),
        _ if is_cross_project => "links from other projects are not honoured",
        (_, Some(_)) => "links from rows that are left out are dropped",
        (None, None) => "links that name no predecessor are dropped",
        (Some(uid), None) => {
            return Err(link.fault(format!("{} follows the UID {uid}, which no task has", quote(name))));
        }
    };
    notes.add(why, name);
    Ok(None)
}

/// Whether the dates that the file stores go against a link.
fn is_broken(project: &Project, link: &Link) -> bool {
    let (from, to) = (&project.tasks[link.from], &project.tasks[link.to]);
    let at = |task: &Task, point| task.stored.map(|(start, finish)| if point == Point::Start { start } else { finish });
    let (from_point, to_point) = link.kind.points();
    let Some((earlier, later)) = at(from, from_point).zip(at(to, to_point)) else { return false };
    let (minutes, is_elapsed) = match link.lag {
        Lag::Span(span) => (span.minutes as f64, span.is_elapsed),
        Lag::Percent { percent, is_elapsed } => {
            (from.duration.minutes as f64 * percent / 100.0, is_elapsed || from.duration.is_elapsed)
        }
    };
    let calendar = to.calendar.map_or(&project.calendar, |own| &project.calendars[own]);
    let passed = if is_elapsed { later.minutes() - earlier.minutes() } else { calendar.work_between(earlier, later) };
    (passed as f64) < minutes.round()
}

/// Moves the project's start back to the first task that the planner has placed, and holds the others where it was.
pub(super) fn make_room_before_start(project: &mut Project, table: &TaskTable) {
    let Some(given) = project.start else { return };
    let start = if given.minute_of_day() == 0 { first_work(project, given) } else { given };
    let placed = project.tasks.iter().zip(&table.rows).filter(|(_, row)| row.is_placed && !row.is_summary);
    let starts = placed.filter_map(|(task, _)| match *task.limits.first()? {
        Limit::StartNoEarlier(Moment::At(start)) => Some(start),
        Limit::FinishNoEarlier(Moment::At(finish)) => {
            let calendar = project.shared_calendar(&project.calendars_of(task));
            let is_working = !task.duration.is_elapsed && calendar.week_minutes() > 0;
            let before = -task.duration.minutes;
            Some(if is_working { calendar.start_after(finish, before) } else { finish.plus(before) }.min(finish))
        }
        _ => None,
    });
    let earliest = starts.fold(start, DateTime::min);
    project.start = Some(earliest);
    if earliest < start {
        for (task, _) in project.tasks.iter_mut().zip(&table.rows).filter(|(_, row)| !row.is_placed && !row.is_summary)
        {
            task.limits.push(Limit::StartNoEarlier(Moment::At(start)));
        }
    }
}

/// The first moment from `moment` at which any calendar works.
fn first_work(project: &Project, moment: DateTime) -> DateTime {
    let working = project.calendars.iter().chain([&project.calendar]).filter(|calendar| calendar.week_minutes() > 0);
    working.map(|calendar| calendar.start_after(moment, 0)).min().unwrap_or(moment)
}
