//! From a table to a planner's project, and on to a model.

pub(super) mod dates;
mod durations;
mod lengths;
pub(super) mod limits;
mod links;
mod needs;
mod outline;
mod parents;
mod progress;
mod resources;
mod truth;
mod unread_links;

use super::capacities::Capacities;
use super::columns::Columns;
use super::vocabulary::Role;
use crate::ReadOptions;
use crate::error::Fault;
use crate::planner::{self, Project, Task};
use crate::source::Lowered;
use lengths::Lengths;
use outline::Outline;

/// `second_sheet` holds the capacities that the same file gives.
pub(super) fn model(
    columns: &Columns,
    link_tables: &[Columns],
    second_sheet: Option<Capacities>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Lowered, Fault> {
    columns.note_unread(notes);
    let outline = Outline::read(columns, notes)?;
    let mut lengths = Lengths::new(columns);
    let mut project = Project::default();
    let style = limits::date_style(columns);
    let calendar = options.dates.adjust(&project.calendar);
    let durations = durations::read(columns, &outline, style, &calendar, &mut lengths, notes)?;
    for (entry, duration) in outline.active.iter().zip(durations) {
        let name = columns.text(entry.row, Role::Name).to_owned();
        let spelt = outline.id_column.map_or(&entry.id[..], |role| columns.text(entry.row, role));
        project.tasks.push(Task {
            name,
            id: entry.id.clone(),
            key: (!spelt.is_empty()).then(|| spelt.to_owned()),
            place: Some(entry.row.number),
            level: entry.level,
            duration,
            ..Task::default()
        });
    }
    project.links = links::read(columns, link_tables, &outline, &mut lengths, notes)?;
    let second_sheet = second_sheet.unwrap_or_default();
    resources::read(columns, &outline, [&second_sheet, &options.capacities], &mut project, notes)?;
    project.start = options.dates.start;
    let first_actual = progress::read(columns, &outline, style, &mut lengths, &mut project, notes);
    let fallback = first_actual.or(options.status_date().map_err(Fault::in_file)?).or(project.status_date);
    if !options.ignore_resources {
        resources::stretch_for_part_timers(&mut project, notes);
    }
    limits::read(columns, &outline, style, fallback, &mut lengths, &mut project, notes)?;
    lengths.note_assumptions(notes);

    options.apply_to_project(&mut project).map_err(Fault::in_file)?;
    planner::lower(project, notes).map_err(|refusal| match refusal.task {
        Some(task) => columns.table.fault(outline.active[task].row, None, refusal.cause),
        None => Fault::in_file(refusal.cause),
    })
}
