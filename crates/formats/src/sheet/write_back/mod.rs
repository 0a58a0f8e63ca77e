//! The user's own sheet with new dates, and with those of the usual columns that it lacks.
//!
//! `changes` says which cells change, by the rules in `columns` and `dates`, and `csv` and `xlsx` change them.

mod changes;
mod columns;
mod csv;
mod date_pattern;
mod dates;
mod parts;
mod styles;
mod xlsx;

use gantline_model::{Model, Schedule, Time};

use super::table::{self, Table};
use super::write::{self, Layout, Sheet};
use super::{delimited, header, simplify, task_sheet, workbook};
use crate::error::Fault;
use crate::fresh::Visible;
use crate::summaries::Row;
use crate::{Format, Source};
use changes::Job;

pub(crate) fn write_back(
    source: &Source,
    model: &Model,
    schedule: Option<&Schedule>,
    slack: &dyn Fn() -> Vec<Option<Time>>,
    notes: &mut Vec<String>,
) -> Result<Vec<u8>, Fault> {
    if schedule.is_none() {
        notes.push("there is no schedule, so the sheet gets no new Start and Finish".to_owned());
    }
    let roles = &source.options.columns;
    if source.format == Format::Csv {
        return source.patched(|patch| {
            let rate = |table: &Table| header::likeness(table, roles);
            let separator = delimited::best_separator(patch.text, rate).0;
            let table = delimited::read(patch.text, rate)?;
            let fields = delimited::fields(patch.text, separator)?;
            let text = patch.text;
            let has_formula = |row: usize, column| csv::is_formula(text, fields[row - 1].get(column));
            let usual = usual_sheet(source, model, schedule, &[]);
            let changes =
                Job { source, model, usual: &usual, has_formula: &has_formula }.changes(&table, &[], notes)?;
            csv::apply(&changes, &fields, separator, patch);
            Ok(())
        });
    }
    let (mut sheets, hidden) = workbook::read(&source.bytes)?;
    let as_stored: Vec<_> = sheets.iter().map(|sheet| sheet.table.clone()).collect();
    sheets.iter_mut().for_each(|sheet| simplify(&mut sheet.table));
    let (chosen, _) = task_sheet(&sheets, &hidden, &source.options)?;
    sheets.remove(chosen);
    let table = &as_stored[chosen];
    let others: Vec<_> = sheets.into_iter().map(|sheet| sheet.table).collect();
    // In any other workbook, a column of slack is the user's own.
    let began_as_new = table.title() == "Tasks" && opens_as_usual(&table.rows[0]);
    let usual = usual_sheet(source, model, schedule, &if began_as_new { slack() } else { Vec::new() });
    usual.check_fits_xlsx().map_err(Fault::in_file)?;
    xlsx::apply(&source.bytes, table.title(), |has_formula| {
        Job { source, model, usual: &usual, has_formula }.changes(table, &others, notes)
    })
}

/// Whether a header begins as that of a new sheet with a schedule does.
fn opens_as_usual(header: &table::Row) -> bool {
    header.cells.iter().map(|cell| cell.text.as_str()).take(5).eq(write::HEADINGS.into_iter().take(5))
}

/// The columns of a new sheet, in the rows of the user's and with its IDs.
fn usual_sheet(source: &Source, model: &Model, schedule: Option<&Schedule>, slack: &[Option<Time>]) -> Sheet {
    let tasks = &source.project.tasks;
    let mut rows: Vec<Row> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    for (index, (task, record)) in tasks.iter().zip(source.records.iter()).enumerate() {
        while open.pop_if(|above| tasks[*above].level >= task.level).is_some() {}
        open.iter().for_each(|&above| rows[above].under.end = index + 1);
        open.push(index);
        rows.push(Row { name: &task.name, level: open.len(), task: record.task, under: index + 1..index + 1 });
    }
    let ids = tasks.iter().map(|task| task.key.as_ref().unwrap_or(&task.id).clone()).collect();
    write::lay_out(&Visible::new(model, schedule), &Layout { rows: &rows, ids, has_summary_dates: true, slack })
}
