//! From a table to a planner's project, and on to a model.

mod dates;
mod lengths;
mod limits;
mod links;
mod numbers;
mod outline;
mod resources;

use gantline_model::Model;

pub(super) use numbers::units;

use super::columns::{Columns, Role, heading, is_among};
use super::table::Row;
use super::{Capacities, list};
use crate::ReadOptions;
use crate::error::Fault;
use crate::planner::{self, Project, Span, Task};
use crate::text::quote;
use lengths::Lengths;
use outline::Outline;

/// `second_sheet` holds the capacities that the same workbook gives.
pub(super) fn model(
    columns: &Columns,
    second_sheet: Option<Capacities>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Model, Fault> {
    columns.note_unread(notes);
    let outline = Outline::read(columns, notes)?;
    let mut lengths = Lengths::new(columns);
    let mut project = Project::default();
    for entry in &outline.active {
        let duration = if entry.is_summary { Span::default() } else { duration(columns, entry.row, &mut lengths)? };
        let name = columns.text(entry.row, Role::Name).to_owned();
        project.tasks.push(Task { name, id: entry.id.clone(), level: entry.level, duration, ..Task::default() });
    }
    project.links = links::read(columns, &outline, &mut lengths, notes)?;
    let second_sheet = second_sheet.unwrap_or_default();
    resources::read(columns, &outline, [&second_sheet, &options.capacities], &mut project, notes)?;
    project.start = options.dates.start;
    limits::read(columns, &outline, &mut lengths, &mut project, notes)?;
    lengths.note_assumptions(notes);

    options.dates.apply_to_project(&mut project).map_err(Fault::in_file)?;
    planner::lower(&project, notes).map_err(|refusal| match refusal.task {
        Some(task) => columns.table.fault(outline.active[task].row, None, refusal.cause),
        None => Fault::in_file(refusal.cause),
    })
}

fn duration(columns: &Columns, row: &Row, lengths: &mut Lengths) -> Result<Span, Fault> {
    let parsed = match columns.text(row, Role::Duration) {
        "" if truth(columns, row, Role::Milestone)? == Some(true) => Ok(Span::default()),
        "" => Err(format!(
            "{} has no duration; write 0 for a milestone, or give the rows of a summary a deeper Outline Level",
            quote(columns.text(row, Role::Name))
        )),
        text => lengths.duration(text),
    };
    parsed.map_err(|cause| columns.fault(row, Role::Duration, cause))
}

/// What a column of Yes and No says, if anything.
fn truth(columns: &Columns, row: &Row, role: Role) -> Result<Option<bool>, Fault> {
    let Some(text) = columns.value(row, role) else { return Ok(None) };
    let cause = || columns.fault(row, role, format!("{} is neither Yes nor No", quote(text)));
    yes_or_no(text).map(Some).ok_or_else(cause)
}

fn yes_or_no(text: &str) -> Option<bool> {
    match heading(text).as_str() {
        word if is_among("yes|y|true|1|x|ja|wahr|oui|vrai|si|verdadero", word) => Some(true),
        word if is_among("no|n|false|0|nein|falsch|non|faux|falso", word) => Some(false),
        _ => None,
    }
}

/// Whether a cell is empty, or holds what people and programs write for "none".
pub(super) fn is_nothing(text: &str) -> bool {
    ["", "-", "--", "–", "—", "na", "n/a", "nv", "none"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub(super) fn is_total(text: &str) -> bool {
    is_among("total|totals|grandtotal|sum|summe|gesamt", &heading(text))
}

/// Adds a note that ends in a list of names, unless there are none.
fn note_names(notes: &mut Vec<String>, opening: &str, names: &[impl AsRef<str>]) {
    if !names.is_empty() {
        notes.push(format!("{opening}: {}", list(names)));
    }
}
