//! What goes in each cell.

use gantline_model::{
    Calendar, Clock, DAY_MINUTES, DateTime, Hours, Link, LinkType, Mode, Model, Placement, Schedule, Split, Task,
    TaskId, Time,
};

use super::resources::Roster;
use super::{Sheet, Value, elapsed};
use crate::summaries;

const HEADINGS: [&str; 20] = [
    "ID",
    "Name",
    "Duration",
    "Start",
    "Finish",
    "Predecessors",
    "Resource Names",
    "Skills",
    "Alternatives",
    "Chosen Resources",
    "Outline Level",
    "Max Lag",
    "Release",
    "Deadline",
    "Due",
    "Constraint Type",
    "Constraint Date",
    "Active",
    "Mode",
    "Pieces",
];

/// So many of the headings stand in a sheet even if it has no tasks.
const ALWAYS_WRITTEN: usize = 3;

pub(super) fn lay_out(model: &Model, schedule: Option<&Schedule>) -> Sheet {
    let times = Times { clock: model.clock.as_ref(), counts_days_off: elapsed::counts_days_off(model) };
    let mut incoming = vec![Vec::new(); model.tasks.len()];
    model.links.iter().filter(|link| link.from != link.to).for_each(|link| incoming[link.to.index()].push(link));
    let has_absent = schedule.is_some_and(|schedule| schedule.tasks.contains(&None));
    let mut columns: Vec<_> = HEADINGS.iter().map(|&heading| (heading, Vec::new())).collect();
    let mut capacities = Vec::new();
    let mut roster = Roster::new(model);

    // With a calendar, a stored model's horizon may only mark how far its breaks go, and be nobody's deadline.
    let horizon = model.horizon.filter(|_| model.clock.is_none());
    let rows = summaries::rows(model);
    let mut ids = vec![0; model.tasks.len()];
    for (position, row) in rows.iter().enumerate() {
        row.task.into_iter().for_each(|task| ids[task.index()] = position + 1);
    }
    let reference = |link: &Link| format!("{}{}", ids[link.from.index()], code(link.kind));
    let predecessor = |link: &Link| match link.min {
        0 if link.kind == LinkType::FinishToStart => ids[link.from.index()].to_string(),
        0 => reference(link),
        lag => format!("{}{}{}", reference(link), if lag > 0 { "+" } else { "" }, times.unpaused(lag)),
    };

    for row in &rows {
        let Some(index) = row.task.map(TaskId::index) else {
            capacities.push(Value::Empty);
            for (heading, column) in &mut columns {
                column.push(match *heading {
                    "ID" => Value::Number(column.len() as i64 + 1),
                    "Name" => Value::Text(row.name.to_owned()),
                    "Outline Level" => Value::Number(row.level as i64),
                    _ => Value::Empty,
                });
            }
            continue;
        };
        let task = &model.tasks[index];
        let placement = schedule.and_then(|schedule| schedule.tasks.get(index)?.as_ref());
        let position = placement.map_or(0, |at| at.mode);
        let mode = task.modes.get(position).unwrap_or(&task.modes[0]);
        let cells = roster.cells(mode, placement);
        capacities.push(cells.capacities);
        let (constraint, constraint_date) = match (task.latest_start, task.earliest_end) {
            (Some(time), _) => (Value::Text("Start No Later Than".into()), times.limit(time, Times::start)),
            (None, Some(time)) => (Value::Text("Finish No Earlier Than".into()), times.limit(time, Times::end)),
            (None, None) => (Value::Empty, Value::Empty),
        };
        let links = &incoming[index];
        let deadline = task.deadline.into_iter().chain(horizon).min();
        let mode_name = || Value::Text(mode.name.clone().unwrap_or_else(|| position.to_string()));
        let values: [Value; HEADINGS.len()] = [
            Value::Number(ids[index] as i64),
            Value::Text(task.name.clone()),
            match worked(task, mode, placement) {
                _ if row.is_summary() => Value::Empty,
                length @ 1.. if times.counts_days_off && task.split != Split::OverBreaks => {
                    Value::Text(times.unpaused(length))
                }
                length => times.length(length),
            },
            placement
                .map_or(Value::Empty, |at| if at.start == at.end { times.end(at.end) } else { times.start(at.start) }),
            placement.map_or(Value::Empty, |at| times.end(at.end)),
            joined(links.iter().map(|link| predecessor(link))),
            cells.uses,
            cells.skills,
            cells.alternatives,
            cells.chosen,
            Value::Number(task.outline.len() as i64 + 1),
            joined(links.iter().filter_map(|link| Some(format!("{}: {}", reference(link), times.unpaused(link.max?))))),
            if task.release > 0 { times.limit(task.release, Times::start) } else { Value::Empty },
            deadline.map_or(Value::Empty, |time| times.limit(time, Times::end)),
            task.due.map_or(Value::Empty, |time| times.limit(time, Times::end)),
            constraint,
            constraint_date,
            if has_absent { Value::Text(if placement.is_some() { "Yes" } else { "No" }.into()) } else { Value::Empty },
            if task.modes.len() > 1 && placement.is_some() { mode_name() } else { Value::Empty },
            joined(placement.iter().flat_map(|at| &at.pieces).map(|piece| times.stretch(piece.start, piece.end))),
        ];
        columns.iter_mut().zip(values).for_each(|((_, column), value)| column.push(value));
    }
    let is_filled = |values: &[Value]| values.iter().any(|value| *value != Value::Empty);
    columns.retain(|(heading, values)| HEADINGS[..ALWAYS_WRITTEN].contains(heading) || is_filled(values));
    if times.dates().is_some() && !model.tasks.is_empty() {
        let mut start = vec![Value::Empty; capacities.len()];
        start[0] = times.start(0);
        columns.push(("Project Start", start));
    }
    Sheet { columns, resources: roster.table(), capacities, notes: Vec::new() }
}

/// The time worked, which a pause does not add to.
fn worked(task: &Task, mode: &Mode, placement: Option<&Placement>) -> Time {
    match placement {
        Some(at) => at.work(task).map(|piece| piece.end - piece.start).sum(),
        None => mode.duration.least(),
    }
}

/// The space keeps a spreadsheet from taking a list of two IDs for a decimal number.
pub(super) fn joined(items: impl IntoIterator<Item = String>) -> Value {
    let text = items.into_iter().collect::<Vec<_>>().join(", ");
    if text.is_empty() { Value::Empty } else { Value::Text(text) }
}

fn code(kind: LinkType) -> &'static str {
    match kind {
        LinkType::FinishToStart => "FS",
        LinkType::StartToStart => "SS",
        LinkType::FinishToFinish => "FF",
        LinkType::StartToFinish => "SF",
    }
}

/// Whether each working day has the hours that a sheet is read with.
pub(super) fn keeps_office_hours(clock: &Clock) -> bool {
    clock.calendar().all_hours().all(|hours| hours.minutes() == 0 || *hours == Hours::office())
}

#[derive(Clone, Copy)]
struct Times<'a> {
    clock: Option<&'a Clock>,
    counts_days_off: bool,
}

impl<'a> Times<'a> {
    fn dates(self) -> Option<&'a Clock> {
        self.clock.filter(|clock| clock.has_dates())
    }

    /// A day of other than 8 hours is not mixed with hours, since it would be read back as 8.
    fn working(self, length: Time) -> String {
        let Some(clock) = self.clock else { return length.to_string() };
        let minutes = i128::from(length) * i128::from(clock.unit_minutes());
        let office = Hours::office().minutes();
        let day = if self.counts_days_off && clock.day_minutes() == DAY_MINUTES { office } else { clock.day_minutes() };
        let has_days = day == office || clock.unit_minutes() % day == 0;
        let day = i128::from(day);
        let (count, unit) = match minutes {
            _ if has_days && minutes % day == 0 => (minutes / day, "day"),
            _ if minutes % 60 == 0 => (minutes / 60, "hr"),
            _ => (minutes, "min"),
        };
        format!("{count} {unit}{}", if count.abs() == 1 { "" } else { "s" })
    }

    /// A length that passes whenever the model's clock runs.
    fn unpaused(self, length: Time) -> String {
        let text = self.clock.filter(|_| self.counts_days_off).and_then(|clock| elapsed::text(clock, length));
        text.unwrap_or_else(|| self.working(length))
    }

    fn length(self, length: Time) -> Value {
        if self.clock.is_some() { Value::Text(self.working(length)) } else { Value::Number(length) }
    }

    fn start(self, time: Time) -> Value {
        self.moment(time, Clock::start_text)
    }

    fn end(self, time: Time) -> Value {
        self.moment(time, Clock::end_text)
    }

    fn moment(self, time: Time, text: fn(&Clock, Time) -> String) -> Value {
        match self.dates().map(|clock| text(clock, time)) {
            Some(text) => DateTime::parse_start(&text).map_or(Value::Text(text), Value::Date),
            None if self.clock.is_some_and(|clock| clock.unit_minutes() != clock.day_minutes()) => self.length(time),
            None => Value::Number(time),
        }
    }

    /// A date only if reading it back gives the same time.
    fn limit(self, time: Time, date: fn(Self, Time) -> Value) -> Value {
        if time > 0 && self.dates().is_some_and(|clock| self.counts_days_off || keeps_office_hours(clock)) {
            return date(self, time);
        }
        match self.clock.filter(|_| self.counts_days_off && time != 0) {
            // A limit without a date is read as working time.
            Some(clock) => {
                let minutes = Calendar::standard().work_between(clock.start_at(0), clock.start_at(time));
                Value::Text(format!("{minutes} mins"))
            }
            None => self.length(time),
        }
    }

    fn stretch(self, start: Time, end: Time) -> String {
        match self.dates() {
            Some(clock) => format!("{} to {}", clock.start_text(start), clock.end_text(end)),
            None => format!("{} to {}", self.working(start), self.working(end)),
        }
    }
}
