//! Task sheets. `delimited` and `workbook` turn a file into tables, `layout` and `columns` find the tasks in those,
//! `read` turns them into a planner's project, `write` goes the other way, and `write_back` patches the file.

mod capacities;
mod columns;
mod copies;
mod delimited;
mod header;
mod layout;
mod lists;
mod mapping;
mod numbers;
mod p6;
mod rates;
mod read;
mod table;
mod vocabulary;
mod words;
mod workbook;
mod write;
mod write_back;

pub use capacities::Capacities;
pub(crate) use header::Likeness;
pub use mapping::ColumnRoles;
pub(crate) use workbook::is_workbook;
pub use write::{Sheet, csv_text};
pub(crate) use write_back::write_back;

use crate::ReadOptions;
use crate::error::Fault;
use crate::source::Lowered;
use crate::text::quote;
use columns::Columns;
use header::Kind;
use table::Table;
use words::{list, note_names};
use workbook::Worksheet;

const NO_HEADER: &str = "no row names the columns: a task sheet needs a header with at least Name and Duration; \
    --column \"HEADING=Name\" gives a heading its meaning";

/// How much the top of a text looks like a task sheet's.
pub(crate) fn likeness(text: &str, roles: &ColumnRoles) -> Likeness {
    delimited::best_separator(text, |table| header::likeness(table, roles)).1
}

pub(crate) fn read_text(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Lowered, Fault> {
    let mut table = delimited::read(text, |table| header::likeness(table, &options.columns))?;
    simplify(&mut table);
    read_tables(table, Vec::new(), false, options, notes)
}

pub(crate) fn read_workbook(bytes: &[u8], options: &ReadOptions, notes: &mut Vec<String>) -> Result<Lowered, Fault> {
    let (mut sheets, hidden) = workbook::read(bytes)?;
    sheets.iter_mut().for_each(|sheet| simplify(&mut sheet.table));
    let (chosen, has_more_tasks) = task_sheet(&sheets, &hidden, options)?;
    note_names(notes, "hidden sheets are not read", &hidden);
    let mut tasks = sheets.remove(chosen);
    notes.append(&mut tasks.notes);
    read_tables(tasks.table, sheets, has_more_tasks, options, notes)
}

/// Leaves one header, and the user's own columns.
fn simplify(table: &mut Table) {
    copies::remove(table);
    p6::join_header(table);
}

/// The position of the sheet to read, and whether there are others like it.
fn task_sheet(sheets: &[Worksheet], hidden: &[String], options: &ReadOptions) -> Result<(usize, bool), Fault> {
    let roles = &options.columns;
    let rate = |table: &Table| (header::likeness(table, roles), !header::is_resource_sheet(table, roles));
    let ratings: Vec<_> = sheets.iter().map(|sheet| rate(&sheet.table)).collect();
    let best = ratings.iter().max().ok_or_else(|| workbook::with_hidden("the workbook is empty", hidden))?;
    if best.0 == Likeness::None {
        return Err(workbook::with_hidden(NO_HEADER, hidden));
    }
    let candidates: Vec<_> = (0..sheets.len()).filter(|&index| ratings[index] == *best).collect();
    let wanted = options.instance.unwrap_or(1);
    let chosen = *candidates.get(wanted.wrapping_sub(1)).ok_or_else(|| {
        let cause = format!("there is no instance {wanted}: the workbook's task sheets number {}", candidates.len());
        workbook::with_hidden(&cause, hidden)
    })?;
    Ok((chosen, candidates.len() > 1))
}

/// Capacities and links may stand below the tasks, or on the `others` among a workbook's sheets.
fn read_tables(
    mut tasks: Table,
    mut others: Vec<Worksheet>,
    has_more_tasks: bool,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Lowered, Fault> {
    let roles = &options.columns;
    let sheet_count = others.len();
    let below = layout::untangle(&mut tasks, roles, notes)?;
    others.extend(below.into_iter().map(|table| Worksheet { table, notes: Vec::new() }));
    let columns = Columns::of_tasks(&tasks, roles)?.ok_or_else(|| Fault::in_file(NO_HEADER))?;
    let resources = capacities::sheet_among(others.iter().map(|other| &other.table).enumerate(), roles)?;

    let mut capacities = None;
    let mut link_tables = Vec::new();
    let mut unread_sheets = Vec::new();
    let mut unread_below = Vec::new();
    for (index, Worksheet { table, notes: remarks }) in others.iter().enumerate() {
        if resources == Some(index) {
            capacities = Some(Capacities::from_table(table, roles)?);
            notes.extend_from_slice(remarks);
        } else if header::is_link_sheet(table, roles) {
            link_tables.extend(Columns::of(table, Kind::Links, roles)?);
            notes.extend_from_slice(remarks);
        } else if index < sheet_count {
            unread_sheets.push(table.title());
        } else {
            let top = &table.rows[0];
            unread_below.push(format!("{} (row {})", top.cells[0].text, top.number));
        }
    }
    if !unread_sheets.is_empty() {
        let hint = if has_more_tasks { "; --instance picks another task sheet" } else { "" };
        let title = quote(tasks.title());
        notes.push(format!("the tasks are those of sheet {title}; not read: {}{hint}", list(&unread_sheets)));
    }
    note_names(notes, "other tables below the header are not read", &unread_below);
    read::model(&columns, &link_tables, capacities, options, notes)
}
