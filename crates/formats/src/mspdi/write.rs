//! A schedule as a project. Project recomputes dates on opening, so each start is held by a constraint.

use std::cell::RefCell;
use std::fmt::{Display, Write};

use gantline_model::{
    Clock, DAY_MINUTES, DateTime, Link, Model, Outcome, Placement, Renewable, Schedule, Task, Time, WorkingTimes,
};

use super::limits::{self, FIRST_DAY, LAST_DAY};
use super::write_calendars::Calendars;
use super::{LINK_TYPES, dated_clock};
use crate::fresh::{self, Dater, Pauses, Progress, Visible, units};
use crate::planner::notes::Notes;
use crate::summaries::{self, Row};
use crate::write_back::{remaining_moments, spanning};

const START_NO_EARLIER: u8 = 4;
const ELAPSED_MINUTES: u8 = 4;

/// The schedule of `outcome` as Microsoft Project XML. It fails, with the cause, if there is no schedule, the
/// model has no start date, or a name or date is beyond the format.
pub fn result_to_mspdi(model: &Model, outcome: &Outcome) -> Result<String, String> {
    result_to_mspdi_with_notes(model, outcome).map(|(text, _)| text)
}

/// As [`result_to_mspdi`], with notes on what the file does not hold.
pub fn result_to_mspdi_with_notes(model: &Model, outcome: &Outcome) -> Result<(String, Vec<String>), String> {
    let mut notes = limits::check_mspdi(model)?;
    let visible = Visible::new(model, outcome.schedule.as_ref());
    let model = &*visible.model;
    let clock = dated_clock(model)?;
    let schedule = visible.schedule.as_deref().ok_or("there is no schedule to write as Microsoft Project XML")?;
    let makespan = schedule.makespan();
    let finish = clock.end_at(makespan);
    for (task, placement) in model.tasks.iter().zip(&schedule.tasks) {
        if let Some(placement) = placement.as_ref().filter(|placement| placement.end == makespan) {
            limits::check_finish(&task.name, clock.task_moments(task, placement).1)?;
        }
    }
    // Project allows no two links between the same tasks.
    let incoming = fresh::acyclic_links(&visible, schedule, |one, other| one.from == other.from);
    let calendars = Calendars::new(Dater::new(model, clock, schedule, LAST_DAY));
    let resource_calendars = vec![Calendars::PROJECT; model.resources.len()];
    let mut writer = Writer {
        model,
        schedule,
        clock,
        calendars,
        times: RefCell::new(WorkingTimes::new(model)),
        resource_calendars,
        incoming,
        notes: Notes::default(),
    };

    // The calendars of tasks depend on those of resources.
    let resources = Xml::list("Resources", |xml| writer.write_resources(xml));
    let tasks = Xml::list("Tasks", |xml| writer.write_tasks(xml));
    let assignments = Xml::list("Assignments", |xml| writer.write_assignments(xml));

    let mut xml = Xml { text: String::new(), depth: 1 };
    xml.text += "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
    xml.text += "<Project xmlns=\"http://schemas.microsoft.com/project\">\n";
    xml.field("SaveVersion", 14);
    xml.field("ScheduleFromStart", 1);
    xml.moment("StartDate", clock.start_at(0));
    xml.moment("FinishDate", finish);
    // The schema asks for one, though no costs are written.
    xml.field("CurrencyCode", "USD");
    xml.field("CalendarUID", Calendars::PROJECT);
    xml.field("MinutesPerDay", clock.day_minutes());
    xml.field("MinutesPerWeek", clock.calendar().week_minutes());
    xml.field("DaysPerMonth", 20);
    model.status_date.into_iter().for_each(|now| xml.moment("StatusDate", now));
    xml.element("Calendars", |xml| writer.calendars.write(xml, &mut writer.notes));
    writer.notes.write(&mut notes);
    Ok((xml.text + &tasks + &resources + &assignments + "</Project>\n", notes))
}

struct Writer<'a> {
    model: &'a Model,
    schedule: &'a Schedule,
    clock: &'a Clock,
    calendars: Calendars<'a>,
    times: RefCell<WorkingTimes<'a>>,
    /// For each resource, the UID of its calendar.
    resource_calendars: Vec<usize>,
    incoming: Vec<Vec<(Link, bool)>>,
    notes: Notes,
}

impl<'a> Writer<'a> {
    /// Each task that is present, with its position.
    fn placed(&self) -> impl Iterator<Item = (usize, &'a Task, &'a Placement)> + use<'a> {
        let rows = self.model.tasks.iter().zip(&self.schedule.tasks).enumerate();
        rows.filter_map(|(index, (task, placement))| Some((index, task, placement.as_ref()?)))
    }

    /// The minutes of a task's whole work, and its progress if it has started.
    fn work(&self, task: &'a Task, placement: &Placement) -> (i64, Option<Progress>) {
        let minutes = fresh::worked(&mut self.times.borrow_mut(), task, placement) * self.clock.unit_minutes();
        let progress = Progress::of(self.model, self.clock, task, Some(placement), minutes);
        (progress.map_or(minutes, |progress| progress.done + progress.left), progress)
    }

    /// The `DurationFormat` that shows a length best: days, hours or minutes.
    fn format(&self, minutes: i64) -> u8 {
        match minutes {
            _ if minutes % self.clock.day_minutes() == 0 => 7,
            _ if minutes % 60 == 0 => 5,
            _ => 3,
        }
    }

    /// A task's UID is its position from 1, and those of the summaries that are no spans follow.
    fn write_tasks(&mut self, xml: &mut Xml) {
        let (model, schedule, clock) = (self.model, self.schedule, self.clock);
        let rows = summaries::rows(model);
        let placed = |row: &Row| Some((row.task?, schedule.get(row.task?)?)).filter(|_| !row.is_summary());
        let (mut id, mut last_uid) = (0, model.tasks.len());
        for row in &rows {
            if let Some((task, placement)) = placed(row) {
                id += 1;
                xml.element("Task", |xml| {
                    write_heading(xml, task.index() + 1, id, row.name, row.level);
                    self.write_task(xml, task.index(), &model[task], placement);
                });
            }
            let moments = rows[row.under.clone()]
                .iter()
                .filter_map(placed)
                .map(|(task, at)| clock.task_moments(&model[task], at));
            let Some((start, finish)) = moments.reduce(spanning) else {
                continue;
            };
            id += 1;
            last_uid += usize::from(row.task.is_none());
            xml.element("Task", |xml| {
                write_heading(xml, row.task.map_or(last_uid, |span| span.index() + 1), id, row.name, row.level);
                self.write_dates(xml, (start, finish), clock.calendar().work_between(start, finish));
                xml.field("Summary", 1);
                if let Some(span) = row.task {
                    self.write_deadline(xml, &model[span]);
                    self.write_links(xml, span.index(), false, false);
                }
            });
        }
    }

    fn write_dates(&self, xml: &mut Xml, (start, finish): (DateTime, DateTime), minutes: i64) {
        xml.moment("Start", start);
        xml.moment("Finish", finish);
        xml.duration("Duration", minutes * 60);
        xml.field("DurationFormat", self.format(minutes));
    }

    fn write_task(&mut self, xml: &mut Xml, index: usize, task: &'a Task, placement: &Placement) {
        let moments = self.clock.task_moments(task, placement);
        let (minutes, progress) = self.work(task, placement);
        self.write_dates(xml, moments, minutes);
        if let Some(progress) = progress.filter(|_| !task.is_finished()) {
            xml.moment("Stop", progress.stop);
            xml.moment("Resume", remaining_moments(self.clock, task, placement).0);
        }
        xml.field("Milestone", u8::from(minutes == 0));
        xml.field("Summary", 0);
        if progress.is_some() {
            xml.field("PercentComplete", if task.is_finished() { 100 } else { task.tracked().percent_complete });
            xml.moment("ActualStart", moments.0);
        }
        if task.is_finished() {
            xml.moment("ActualFinish", moments.1);
        }
        let done = progress.map_or(0, |progress| progress.done);
        xml.duration("ActualDuration", done * 60);
        xml.duration("RemainingDuration", (minutes - done) * 60);
        xml.field("ConstraintType", if progress.is_some() { 0 } else { START_NO_EARLIER });
        let pauses = Pauses::of(self.model, task, placement);
        let mut calendar = (!pauses.are_one_resources).then(|| self.calendars.add_for_task(&pauses));
        let held = fresh::held(self.model, task, placement);
        let of_resource = held.first().map(|(id, ..)| self.resource_calendars[id.index()]);
        let works_by = calendar.or(of_resource).unwrap_or(Calendars::PROJECT);
        let is_packed = minutes > 0 && self.calendars.has_too_many_shifts(works_by, moments);
        if is_packed {
            calendar = Some(self.calendars.add_packed(placement));
            let text = "the XML holds five working times a day, so some pauses are moved within their day; \
                these tasks keep their start, finish and duration";
            self.notes.add(text, &task.name);
        }
        if let Some(uid) = calendar {
            self.calendars.mark_used(uid);
        }
        xml.field("CalendarUID", calendar.map_or(-1, |uid| uid as i64));
        if progress.is_none() {
            xml.moment("ConstraintDate", moments.0);
        }
        self.write_deadline(xml, task);
        if is_packed {
            xml.field("IgnoreResourceCalendar", 1);
        }
        self.write_links(xml, index, is_packed, calendar.is_some());
    }

    fn write_deadline(&self, xml: &mut Xml, task: &Task) {
        let last_date = fresh::last_date(task).map(|time| self.clock.end_at(time));
        if let Some(deadline) = last_date.filter(|moment| limits::holds(moment.date())) {
            xml.moment("Deadline", deadline);
        }
    }

    fn write_links(&self, xml: &mut Xml, index: usize, is_packed: bool, has_own_calendar: bool) {
        for &(link, is_working) in &self.incoming[index] {
            xml.element("PredecessorLink", |xml| {
                xml.field("PredecessorUID", link.from.index() + 1);
                xml.field("Type", LINK_TYPES.iter().position(|&kind| kind == link.kind).unwrap_or(1));
                // By the packed calendar a working lag could take longer, and so move the task.
                let (minutes, format) = if is_packed && link.min > 0 {
                    (link.min * self.clock.unit_minutes(), ELAPSED_MINUTES)
                } else if is_working {
                    self.working_lag(&link, has_own_calendar)
                } else {
                    self.lag(link.min, has_own_calendar)
                };
                xml.field("LinkLag", minutes * 10);
                xml.field("LagFormat", format);
            });
        }
    }

    /// A lag that had a calendar of its own passes by the successor's, and is cut so that it does not move it.
    fn working_lag(&self, link: &Link, has_own_calendar: bool) -> (i64, u8) {
        let (from_point, to_point) = link.kind.points();
        let room = self.schedule.get(link.from).zip(self.schedule.get(link.to)).map(|(from, to)| {
            let time = self.times.borrow_mut().of_placement(&self.model[link.to], to);
            let count = |instant| if has_own_calendar { time.count(instant) } else { instant };
            count(to.time(to_point)) - count(from.time(from_point))
        });
        let minutes = room.map_or(link.min, |room| room.min(link.min)) * self.clock.unit_minutes();
        (minutes, self.format(minutes))
    }

    /// A working lag passes by the successor's own calendar, which is not the axis. Elapsed time may be.
    fn lag(&self, length: Time, has_own_calendar: bool) -> (i64, u8) {
        let (minutes, calendar) = (length * self.clock.unit_minutes(), self.clock.calendar());
        let day = calendar.week()[0].minutes();
        let is_daily = calendar.all_hours().all(|hours| *hours == calendar.week()[0]);
        match minutes {
            0 => (0, 7),
            _ if has_own_calendar && is_daily && minutes % day == 0 => (minutes / day * DAY_MINUTES, 8),
            _ if has_own_calendar && is_daily && day == DAY_MINUTES => (minutes, ELAPSED_MINUTES),
            _ => (minutes, self.format(minutes)),
        }
    }

    fn write_resources(&mut self, xml: &mut Xml) {
        let resources = self.model.resources.iter().enumerate();
        let renewables = resources.filter_map(|(index, resource)| Some((index, resource, resource.as_renewable()?)));
        for (row, (index, resource, rule)) in renewables.enumerate() {
            xml.element("Resource", |xml| {
                xml.field("UID", index + 1);
                xml.field("ID", row + 1);
                xml.text("Name", &resource.name);
                xml.field("Type", 1);
                xml.field("MaxUnits", units(rule, rule.capacity));
                self.resource_calendars[index] = self.calendars.add_for_resource(&resource.name, rule);
                xml.field("CalendarUID", self.resource_calendars[index]);
                if !rule.changes.is_empty() {
                    xml.element("AvailabilityPeriods", |xml| self.write_availability(xml, rule));
                }
            });
        }
    }

    fn write_availability(&self, xml: &mut Xml, rule: &Renewable) {
        let mut steps = self.calendars.dater.capacities(rule);
        steps.retain(|(from, _)| from.date() <= LAST_DAY);
        for (index, &(from, capacity)) in steps.iter().enumerate() {
            xml.element("AvailabilityPeriod", |xml| {
                match index {
                    0 => xml.moment("AvailableFrom", FIRST_DAY.at(0)),
                    _ => xml.moment("AvailableFrom", from),
                }
                match steps.get(index + 1) {
                    Some(&(next, _)) => xml.moment("AvailableTo", next.plus(-i64::from(next.minute_of_day() == 0))),
                    None => xml.moment("AvailableTo", LAST_DAY.plus(1).at(-1)),
                }
                xml.field("AvailableUnits", units(rule, capacity));
            });
        }
    }

    fn write_assignments(&self, xml: &mut Xml) {
        let mut uid = 0;
        for (index, task, placement) in self.placed() {
            let (start, finish) = self.clock.task_moments(task, placement);
            let (minutes, progress) = self.work(task, placement);
            for (resource, rule, amount) in fresh::held(self.model, task, placement) {
                let seconds = |minutes: i64| (minutes as f64 * 60.0 * units(rule, amount)).round() as i64;
                let work = seconds(minutes);
                let done = progress.map_or(0, |progress| seconds(progress.done));
                uid += 1;
                xml.element("Assignment", |xml| {
                    xml.field("UID", uid);
                    xml.field("TaskUID", index + 1);
                    xml.field("ResourceUID", resource.index() + 1);
                    xml.duration("ActualWork", done);
                    xml.moment("Finish", finish);
                    xml.duration("RemainingWork", work - done);
                    xml.moment("Start", start);
                    xml.field("Units", units(rule, amount));
                    xml.duration("Work", work);
                });
            }
        }
    }
}

fn write_heading(xml: &mut Xml, uid: usize, id: usize, name: &str, level: usize) {
    xml.field("UID", uid);
    xml.field("ID", id);
    xml.text("Name", name);
    xml.field("Active", 1);
    xml.field("Manual", 0);
    xml.field("OutlineLevel", level);
    xml.field("Priority", 500);
}

/// Indented XML, one field on each line.
pub(super) struct Xml {
    text: String,
    depth: usize,
}

impl Xml {
    /// One of the project's lists, or nothing if it is empty.
    fn list(name: &str, fill: impl FnOnce(&mut Self)) -> String {
        let opening = format!("  <{name}>\n");
        let mut xml = Self { text: opening.clone(), depth: 2 };
        fill(&mut xml);
        if xml.text.len() == opening.len() { String::new() } else { xml.text + &format!("  </{name}>\n") }
    }

    pub fn element(&mut self, name: &str, fill: impl FnOnce(&mut Self)) {
        self.line(format_args!("<{name}>"));
        self.depth += 1;
        fill(self);
        self.depth -= 1;
        self.line(format_args!("</{name}>"));
    }

    /// For a value that needs no escapes.
    pub fn field(&mut self, name: &str, value: impl Display) {
        self.line(format_args!("<{name}>{value}</{name}>"));
    }

    /// XML has no way to write most control characters, so they become U+FFFD.
    pub fn text(&mut self, name: &str, text: &str) {
        let mut escaped = String::with_capacity(text.len());
        for character in text.chars() {
            match character {
                '&' => escaped += "&amp;",
                '<' => escaped += "&lt;",
                '>' => escaped += "&gt;",
                '\t' | '\n' | '\r' => escaped += &format!("&#{};", u32::from(character)),
                _ if limits::is_unwritable(character) => escaped.push(char::REPLACEMENT_CHARACTER),
                _ => escaped.push(character),
            }
        }
        self.field(name, escaped);
    }

    pub fn moment(&mut self, name: &str, moment: DateTime) {
        self.field(name, format_args!("{moment}:00"));
    }

    fn duration(&mut self, name: &str, seconds: i64) {
        self.field(name, format_args!("PT{}H{}M{}S", seconds / 3600, seconds / 60 % 60, seconds % 60));
    }

    fn line(&mut self, content: std::fmt::Arguments) {
        writeln!(self.text, "{:1$}{content}", "", 2 * self.depth).expect("writing to a string cannot fail");
    }
}
