//! What goes in each cell.

use gantline_model::{DateTime, Link, LinkType, Mode, Placement, Split, Task, TaskId, Time};

use super::resources::Roster;
use super::times::Times;
use super::{Column, RowFacts, Sheet, Value};
use crate::fresh::{Progress, Visible, status_time};
use crate::summaries::Row;

pub(in crate::sheet) const HEADINGS: [&str; 20] = [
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

pub(in crate::sheet) const SLACK_IN_DAYS: &str = "Slack (days)";
pub(in crate::sheet) const STATUS_DATE: &str = "Status Date";

/// So many of the headings stand in a sheet even if it has no tasks.
const ALWAYS_WRITTEN: usize = 3;

/// The rows of a sheet, and what it shows of them beside the usual columns.
pub(in crate::sheet) struct Layout<'a> {
    pub rows: &'a [Row<'a>],
    /// One for each row.
    pub ids: Vec<String>,
    pub has_summary_dates: bool,
    /// For each task of the whole model. Empty if it is not shown.
    pub slack: &'a [Option<Time>],
}

pub(in crate::sheet) fn lay_out(visible: &Visible, layout: &Layout) -> Sheet {
    let (model, schedule) = (&*visible.model, visible.schedule.as_deref());
    let times = Times::new(model);
    let incoming = visible.incoming();
    let has_absent = schedule.is_some_and(|schedule| schedule.tasks.contains(&None));
    let mut columns: Vec<_> = HEADINGS.iter().map(|&heading| (heading, Vec::new())).collect();
    let mut capacities = Vec::new();
    let mut roster = Roster::new(model);

    // With a calendar, a stored model's horizon may only mark how far its breaks go, and be nobody's deadline.
    let horizon = model.horizon.filter(|_| model.clock.is_none());
    let rows = layout.rows;
    let mut ids = vec![""; model.tasks.len()];
    for (row, id) in rows.iter().zip(&layout.ids) {
        row.task.into_iter().for_each(|task| ids[task.index()] = id);
    }
    let reference = |link: &Link| format!("{}{}", ids[link.from.index()], code(link.kind));
    let predecessor = |(link, is_working): &(Link, bool)| match link.min {
        0 if link.kind == LinkType::FinishToStart => ids[link.from.index()].to_owned(),
        0 => reference(link),
        lag => {
            let length = if *is_working { times.working(lag) } else { times.unpaused(lag) };
            format!("{}{}{length}", reference(link), if lag > 0 { "+" } else { "" })
        }
    };
    let ends = ends(visible, layout);
    let now = status_time(model);

    for ((row, id), ends) in rows.iter().zip(&layout.ids).zip(&ends) {
        let is_number = |number: &i64| number.to_string() == *id;
        let id = id.parse().ok().filter(is_number).map_or_else(|| Value::Text(id.clone()), Value::Number);
        let [start, finish] = ends.clone().map_or([Value::Empty, Value::Empty], |ends| ends.map(|(_, value)| value));
        let Some(index) = row.task.map(TaskId::index) else {
            capacities.push(Value::Empty);
            for (heading, column) in &mut columns {
                column.push(match *heading {
                    "ID" => id.clone(),
                    "Start" => start.clone(),
                    "Finish" => finish.clone(),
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
        let cells = roster.cells(task, mode, placement);
        capacities.push(cells.capacities);
        let (constraint, constraint_date) = match (task.latest_start, task.earliest_end) {
            (Some(time), _) => (Value::Text("Start No Later Than".into()), times.limit(time, Times::start)),
            (None, Some(time)) => (Value::Text("Finish No Earlier Than".into()), times.limit(time, Times::end)),
            (None, None) => (Value::Empty, Value::Empty),
        };
        let links = &incoming[index];
        // The dates of finished work only hold it in its place.
        let is_open = !task.is_finished();
        let deadline = task.deadline.into_iter().chain(horizon).min().filter(|_| is_open);
        let mode_name = || Value::Text(mode.name.clone().unwrap_or_else(|| position.to_string()));
        let values: [Value; HEADINGS.len()] = [
            id,
            Value::Text(task.name.clone()),
            match worked(task, mode, placement) {
                _ if row.is_summary() => Value::Empty,
                _ if task.has_started() => progress(visible, TaskId::new(index))
                    .map_or(Value::Empty, |it| Value::Text(times.minutes((it.done + it.left).into()))),
                length @ 1.. if times.counts_days_off && task.split != Split::OverBreaks => {
                    Value::Text(times.unpaused(length))
                }
                length => times.length(length),
            },
            start,
            finish,
            joined(links.iter().map(predecessor)),
            cells.uses,
            cells.skills,
            cells.alternatives,
            cells.chosen,
            Value::Number(row.level as i64),
            joined(
                links
                    .iter()
                    .filter_map(|(link, _)| Some(format!("{}: {}", reference(link), times.unpaused(link.max?)))),
            ),
            if task.release > now && !task.has_started() {
                times.limit(task.release, Times::start)
            } else {
                Value::Empty
            },
            deadline.map_or(Value::Empty, |time| times.limit(time, Times::end)),
            task.due.filter(|_| is_open).map_or(Value::Empty, |time| times.limit(time, Times::end)),
            constraint,
            constraint_date,
            if has_absent { Value::Text(if placement.is_some() { "Yes" } else { "No" }.into()) } else { Value::Empty },
            if task.modes.len() > 1 && placement.is_some() { mode_name() } else { Value::Empty },
            joined(placement.iter().flat_map(|at| &at.pieces).map(|piece| times.stretch(piece.start, piece.end))),
        ];
        columns.iter_mut().zip(values).for_each(|((_, column), value)| column.push(value));
    }
    if times.dates().is_some() && !model.tasks.is_empty() {
        columns.push(("Project Start", in_first_row(times.start(0), rows.len())));
    }
    columns.extend(progress_columns(visible, rows));
    let slack = |row: &Row| {
        let task = row.task.filter(|&task| !row.is_summary() && !model[task].is_finished())?;
        *layout.slack.get(visible.originals[task.index()].index())?
    };
    let facts = rows.iter().zip(ends).map(|(row, ends)| RowFacts {
        level: row.level,
        is_summary: row.is_summary(),
        extent: ends.map(|[start, finish]| (start.0, finish.0)),
        slack: slack(row),
    });
    let facts: Vec<_> = facts.collect();
    let slacks = facts.iter().map(|row| row.slack.map_or(Value::Empty, |slack| times.slack(slack)));
    columns.push((if model.clock.is_some() { SLACK_IN_DAYS } else { "Slack" }, slacks.collect()));
    let is_filled = |values: &[Value]| values.iter().any(|value| *value != Value::Empty);
    columns.retain(|(heading, values)| HEADINGS[..ALWAYS_WRITTEN].contains(heading) || is_filled(values));
    Sheet { columns, rows: facts, resources: roster.table(), capacities, notes: Vec::new() }
}

/// The start and finish of each row, as in [`Times::ends`].
fn ends(visible: &Visible, layout: &Layout) -> Vec<Option<[(i64, Value); 2]>> {
    let times = Times::new(&visible.model);
    let own = |row: &Row| Some(times.ends(&visible.model[row.task?], visible.schedule.as_ref()?.get(row.task?)?));
    let mut ends: Vec<_> = layout.rows.iter().map(own).collect();
    for (index, row) in layout.rows.iter().enumerate().filter(|(_, row)| layout.has_summary_dates && row.is_summary()) {
        let under = || row.under.clone().filter(|&it| !layout.rows[it].is_summary()).filter_map(|it| ends[it].as_ref());
        let start = under().map(|[start, _]| start).min_by_key(|start| start.0).cloned();
        let finish = under().map(|[_, finish]| finish).max_by_key(|finish| finish.0).cloned();
        ends[index] = start.zip(finish).map(Into::into);
    }
    ends
}

fn in_first_row(value: Value, rows: usize) -> Vec<Value> {
    [value].into_iter().chain(std::iter::repeat(Value::Empty)).take(rows).collect()
}

fn progress(visible: &Visible, id: TaskId) -> Option<Progress> {
    let (task, clock) = (&visible.model[id], visible.model.clock.as_ref()?);
    let placement = visible.schedule.as_ref().and_then(|schedule| schedule.get(id));
    let minutes = worked(task, &task.modes[0], placement).saturating_mul(clock.unit_minutes());
    Progress::of(&visible.model, clock, task, placement, minutes)
}

fn progress_columns(visible: &Visible, rows: &[Row]) -> [Column; 5] {
    let model = &*visible.model;
    let times = Times::new(model);
    let column = |cell: &dyn Fn(TaskId, &Task) -> Option<Value>| {
        let started = |row: &Row| row.task.filter(|&id| !row.is_summary() && model[id].has_started());
        rows.iter().map(|row| started(row).and_then(|id| cell(id, &model[id])).unwrap_or(Value::Empty)).collect()
    };
    let percent = |task: &Task| if task.is_finished() { 100 } else { task.tracked().percent_complete };
    let left = |id| progress(visible, id).map(|progress| Value::Text(times.minutes(progress.left.into())));
    // A finish or status date that is a date alone means the end of that day.
    let finish = |it: DateTime| Value::Date(if it.minute_of_day() == 0 { it.date().plus(-1).at(0) } else { it });
    [
        ("% Complete", column(&|_, task| Some(Value::Text(format!("{}%", percent(task)))))),
        ("Actual Start", column(&|_, task| task.tracked().actual_start.map(Value::Date))),
        ("Actual Finish", column(&|_, task| task.tracked().actual_finish.map(finish))),
        ("Remaining Duration", column(&|id, _| left(id))),
        (STATUS_DATE, in_first_row(model.status_date.map_or(Value::Empty, finish), rows.len())),
    ]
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
