//! A schedule as a project. Project recomputes dates on opening, so each start is held by a constraint.

use std::cell::RefCell;
use std::fmt::{Display, Write};

use gantline_model::{
    Clock, DAY_MINUTES, DateTime, Interval, Link, Model, Outcome, Placement, Renewable, ResourceId, Schedule, Task,
    TaskId, Time, WorkingTimes,
};

use super::limits::{self, FIRST_DAY, LAST_DAY};
use super::write_calendars::Calendars;
use super::{LINK_TYPES, dated_clock};
use crate::planner::notes::Notes;
use crate::summaries::{self, Row};

const START_NO_EARLIER: u8 = 4;
const ELAPSED_MINUTES: u8 = 4;

/// The schedule of `outcome` as Microsoft Project XML. It fails, with the cause, if there is no schedule, the
/// model has no start date, or a name or date is beyond the format.
pub fn result_to_mspdi(model: &Model, outcome: &Outcome) -> Result<String, String> {
    result_to_mspdi_with_notes(model, outcome).map(|(text, _)| text)
}

/// As [`result_to_mspdi`], with notes on what the file does not hold.
pub fn result_to_mspdi_with_notes(model: &Model, outcome: &Outcome) -> Result<(String, Vec<String>), String> {
    let clock = dated_clock(model)?;
    let mut notes = limits::check_mspdi(model)?;
    let schedule = outcome.schedule.as_ref().ok_or("there is no schedule to write as Microsoft Project XML")?;
    let makespan = schedule.makespan();
    let finish = clock.end_at(makespan);
    for (task, placement) in model.tasks.iter().zip(&schedule.tasks) {
        if let Some(placement) = placement.as_ref().filter(|placement| placement.end == makespan) {
            limits::check_finish(&task.name, clock.task_moments(task, placement).1)?;
        }
    }
    let a_year_on = finish.date().plus(366).min(LAST_DAY.plus(1));
    let until = model
        .horizon
        .map_or(a_year_on, |horizon| clock.start_at(horizon).date().clamp(finish.date().plus(1), a_year_on));
    let mut incoming = vec![Vec::new(); model.tasks.len()];
    model
        .links
        .iter()
        .filter(|link| schedule.get(link.from).is_some())
        .for_each(|link| incoming[link.to.index()].push(*link));
    for &(first, second) in schedule.order.iter().flatten() {
        incoming[second.index()].push(Link::new(first, second));
    }
    drop_cycles(&mut incoming, schedule);
    let calendars = Calendars::new(clock, until);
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
    xml.element("Calendars", |xml| writer.calendars.write(xml, &mut writer.notes));
    writer.notes.write(&mut notes);
    Ok((xml.text + &tasks + &resources + &assignments + "</Project>\n", notes))
}

/// Project allows neither cycles nor two links between the same tasks. The constraints hold the dates without them.
fn drop_cycles(incoming: &mut [Vec<Link>], schedule: &Schedule) {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        New,
        Open,
        Closed,
    }
    let mut visits = vec![Visit::New; incoming.len()];
    let mut roots: Vec<_> = (0..incoming.len()).collect();
    roots.sort_by_key(|&task| std::cmp::Reverse(schedule.get(TaskId::new(task)).map(|placement| placement.start)));
    for links in incoming.iter_mut() {
        links.sort_by_key(|link| link.from);
        links.dedup_by_key(|link| link.from);
    }
    for root in roots {
        let mut path = if visits[root] == Visit::New { vec![(root, 0)] } else { Vec::new() };
        while let Some((task, next)) = path.pop() {
            visits[task] = Visit::Open;
            let Some(from) = incoming[task].get(next).map(|link| link.from.index()) else {
                visits[task] = Visit::Closed;
                continue;
            };
            if visits[from] == Visit::Open {
                incoming[task].remove(next);
                path.push((task, next));
            } else {
                path.push((task, next + 1));
                path.extend((visits[from] == Visit::New).then_some((from, 0)));
            }
        }
    }
}

struct Writer<'a> {
    model: &'a Model,
    schedule: &'a Schedule,
    clock: &'a Clock,
    calendars: Calendars<'a>,
    times: RefCell<WorkingTimes<'a>>,
    /// For each resource, the UID of its calendar.
    resource_calendars: Vec<usize>,
    incoming: Vec<Vec<Link>>,
    notes: Notes,
}

impl<'a> Writer<'a> {
    /// Each task that is present, with its position.
    fn placed(&self) -> impl Iterator<Item = (usize, &'a Task, &'a Placement)> + use<'a> {
        let rows = self.model.tasks.iter().zip(&self.schedule.tasks).enumerate();
        rows.filter_map(|(index, (task, placement))| Some((index, task, placement.as_ref()?)))
    }

    /// The renewable resources that a task holds, with their amounts.
    fn held(
        &self,
        task: &'a Task,
        placement: &Placement,
    ) -> impl Iterator<Item = (ResourceId, &'a Renewable, i64)> + use<'a> {
        let model = self.model;
        let uses: Vec<_> = placement.uses(task).collect();
        uses.into_iter().filter_map(move |(id, amount)| Some((id, model[id].as_renewable()?, amount)))
    }

    /// The time in which a task holds on after its work counts too, so that it keeps its finish.
    fn worked_minutes(&self, task: &'a Task, placement: &Placement) -> i64 {
        let length = if task.blocking {
            let time = self.times.borrow_mut().of_placement(task, placement);
            time.count(placement.end) - time.count(placement.start)
        } else {
            placement.work(task).map(|piece| piece.end - piece.start).sum()
        };
        length * self.clock.unit_minutes()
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
            let Some((start, finish)) = moments.reduce(|all, one| (all.0.min(one.0), all.1.max(one.1))) else {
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
        let minutes = self.worked_minutes(task, placement);
        self.write_dates(xml, moments, minutes);
        xml.field("Milestone", u8::from(minutes == 0));
        xml.field("Summary", 0);
        xml.duration("ActualDuration", 0);
        xml.duration("RemainingDuration", minutes * 60);
        xml.field("ConstraintType", START_NO_EARLIER);
        let mut calendar = self.own_calendar(task, placement);
        let of_resource = self.held(task, placement).next().map(|(id, ..)| self.resource_calendars[id.index()]);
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
        xml.moment("ConstraintDate", moments.0);
        self.write_deadline(xml, task);
        if is_packed {
            xml.field("IgnoreResourceCalendar", 1);
        }
        self.write_links(xml, index, is_packed, calendar.is_some());
    }

    fn write_deadline(&self, xml: &mut Xml, task: &Task) {
        let last_date = task.due.into_iter().chain(task.deadline).min().map(|time| self.clock.end_at(time));
        if let Some(deadline) = last_date.filter(|moment| limits::holds(moment.date())) {
            xml.moment("Deadline", deadline);
        }
    }

    fn write_links(&self, xml: &mut Xml, index: usize, is_packed: bool, has_own_calendar: bool) {
        for link in &self.incoming[index] {
            xml.element("PredecessorLink", |xml| {
                xml.field("PredecessorUID", link.from.index() + 1);
                xml.field("Type", LINK_TYPES.iter().position(|&kind| kind == link.kind).unwrap_or(1));
                // By the packed calendar a working lag could take longer, and so move the task.
                let (minutes, format) = if is_packed && link.min > 0 {
                    (link.min * self.clock.unit_minutes(), ELAPSED_MINUTES)
                } else {
                    self.lag(link.min, has_own_calendar)
                };
                xml.field("LinkLag", minutes * 10);
                xml.field("LagFormat", format);
            });
        }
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

    /// The UID of a calendar of the task's own, unless the calendar of one resource explains all its pauses.
    fn own_calendar(&mut self, task: &'a Task, placement: &Placement) -> Option<usize> {
        let mut breaks = task.breaks.clone();
        if task.split.limits().is_some() {
            breaks.extend(placement.pieces.windows(2).map(|pair| Interval::new(pair[0].end, pair[1].start)));
        }
        let mut of_resources: Vec<_> =
            self.held(task, placement).map(|(_, it, _)| (&it.breaks, &it.calendar)).collect();
        of_resources.dedup();
        if breaks.is_empty() && task.calendar.is_none() && of_resources.len() <= 1 {
            return None;
        }
        breaks.extend(of_resources.iter().flat_map(|(breaks, _)| *breaks));
        let calendars = of_resources.iter().map(|(_, calendar)| *calendar).chain([&task.calendar]);
        Some(self.calendars.add_for_task(breaks, &calendars.filter_map(Option::as_deref).collect::<Vec<_>>()))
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
        let mut changes: Vec<_> =
            rule.changes.iter().filter(|change| change.during.start < change.during.end).collect();
        changes.sort_by_key(|change| change.during);
        let mut steps = std::collections::BTreeMap::from([(0, rule.capacity)]);
        for change in changes {
            steps.extend([(change.during.start, change.capacity), (change.during.end, rule.capacity)]);
        }
        // A change between two days begins at midnight, as planners enter it.
        let begins = |(time, capacity)| (self.clock.start_at(time).date().at(0).max(self.clock.end_at(time)), capacity);
        let steps: Vec<_> = steps.into_iter().map(begins).filter(|(from, _)| from.date() <= LAST_DAY).collect();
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
            for (resource, rule, amount) in self.held(task, placement) {
                let work = (self.worked_minutes(task, placement) as f64 * 60.0 * units(rule, amount)).round() as i64;
                uid += 1;
                xml.element("Assignment", |xml| {
                    xml.field("UID", uid);
                    xml.field("TaskUID", index + 1);
                    xml.field("ResourceUID", resource.index() + 1);
                    xml.duration("ActualWork", 0);
                    xml.moment("Finish", finish);
                    xml.duration("RemainingWork", work);
                    xml.moment("Start", start);
                    xml.field("Units", units(rule, amount));
                    xml.duration("Work", work);
                });
            }
        }
    }
}

fn units(rule: &Renewable, amount: i64) -> f64 {
    amount as f64 / rule.whole.max(1) as f64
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
