//! Task sheets. `delimited` and `workbook` turn a file into tables, `read` turns those into a planner's project,
//! and `write` goes the other way.

mod capacities;
mod columns;
mod delimited;
mod read;
mod table;
mod workbook;
mod write;

use gantline_model::Model;

pub use capacities::Capacities;
pub(crate) use columns::Likeness;
pub(crate) use workbook::is_workbook;
pub use write::{Sheet, csv_text};

use crate::ReadOptions;
use crate::error::Fault;
use crate::text::quote;
use columns::Columns;
use table::Table;

const NO_HEADER: &str = "no row names the columns: a task sheet needs a header with at least Name and Duration";

/// How much the top of a text looks like a task sheet's.
pub(crate) fn likeness(text: &str) -> Likeness {
    delimited::best_separator(text, columns::likeness).1
}

pub(crate) fn read_text(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Model, Fault> {
    let table = delimited::read(text, columns::likeness)?;
    let columns = Columns::of_tasks(&table)?.ok_or_else(|| Fault::in_file(NO_HEADER))?;
    read::model(&columns, None, options, notes)
}

pub(crate) fn read_workbook(bytes: &[u8], options: &ReadOptions, notes: &mut Vec<String>) -> Result<Model, Fault> {
    let tables = workbook::read(bytes)?;
    let rate = |table: &Table| (columns::likeness(table), !columns::is_resource_sheet(table));
    let best = tables.iter().map(rate).max();
    let candidates: Vec<_> = tables.iter().filter(|table| Some(rate(table)) == best).collect();
    let wanted = options.instance.unwrap_or(1);
    let tasks = *candidates.get(wanted.wrapping_sub(1)).ok_or_else(|| match candidates.len() {
        0 => Fault::in_file("the workbook is empty"),
        count => Fault::in_file(format!("there is no instance {wanted}: the workbook's task sheets number {count}")),
    })?;
    let columns = Columns::of_tasks(tasks)?.ok_or_else(|| Fault::in_file(NO_HEADER))?;
    let resources = capacities::sheet_among(tables.iter().filter(|table| !std::ptr::eq(*table, tasks)))?;

    let is_read = |table: &&Table| std::ptr::eq(*table, tasks) || resources.is_some_and(|r| std::ptr::eq(*table, r));
    let others: Vec<_> = tables.iter().filter(|table| !is_read(table)).map(Table::title).collect();
    if !others.is_empty() {
        let hint = if candidates.len() > 1 { "; --instance picks another task sheet" } else { "" };
        notes.push(format!("the tasks are those of sheet {}; not read: {}{hint}", quote(tasks.title()), list(&others)));
    }
    read::model(&columns, resources.map(Capacities::from_table).transpose()?, options, notes)
}

/// Names in quotes, cut short if there are many.
fn list(names: &[impl AsRef<str>]) -> String {
    const MOST_SHOWN: usize = 12;
    let shown: Vec<_> = names.iter().take(MOST_SHOWN).map(|name| quote(name.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
