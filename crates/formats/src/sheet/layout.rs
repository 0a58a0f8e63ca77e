//! From a sheet as it is laid out for the eye to one header with a row for each task.

use super::header::{self, Heading, Kind, Likeness};
use super::mapping::ColumnRoles;
use super::table::{Cell, Row, Table};
use super::vocabulary::{Role, TASK_HEADINGS, role_of};
use super::words::{heading, heading_and_remark, is_among, note_names};
use crate::error::Fault;

/// Leaves the tasks in the table, and returns the other tables that stand below them.
pub(super) fn untangle(table: &mut Table, roles: &ColumnRoles, notes: &mut Vec<String>) -> Result<Vec<Table>, Fault> {
    let Some((index, _)) = header::find(table, Kind::Tasks, roles) else { return Ok(Vec::new()) };
    join_stacked_header(table, index, roles);
    let top = table.rows[index].clone();
    let headings = header::headings(&top, Kind::Tasks, roles);
    let below = table.rows.split_off(index + 1);
    let (mut rows, others) = split_tables(table, &top, below, roles)?;
    drop_group_rows(&top, &headings, &mut rows, notes);
    join_under_wide_headings(&top, &headings, &mut rows);
    join_rows_of_one_task(&headings, &mut rows);
    table.rows.append(&mut rows);
    Ok(others)
}

/// A header of two rows has its plain headings merged over both, and the others under a common title.
fn join_stacked_header(table: &mut Table, index: usize, roles: &ColumnRoles) {
    let headings = header::headings(&table.rows[index], Kind::Tasks, roles);
    // A banner beside the table may be merged over the header and the tasks alike.
    let main =
        [Role::Duration, Role::Name, Role::Id].iter().find_map(|&role| headings.iter().find(|it| it.role == role));
    let name = headings.iter().find(|known| known.role == Role::Name);
    let columns: Vec<_> = main.into_iter().chain(name).map(|known| known.column).collect();
    let is_lower_half = |row: &Row| columns.iter().any(|&column| row.cell(column).is_some_and(|cell| cell.is_copy));
    while table.rows.get(index + 1).is_some_and(is_lower_half) {
        let lower = table.rows.remove(index + 1);
        let upper = &mut table.rows[index];
        let is_known = |cell: &Cell| role_of(&cell.text, TASK_HEADINGS).is_some();
        let mut cells: Vec<_> = upper.cells.drain(..).collect();
        cells.retain(|cell| lower.cell(cell.column).is_none_or(|under| is_known(cell) && !is_known(under)));
        cells.extend(lower.cells);
        cells.sort_by_key(|cell| cell.column);
        cells.dedup_by_key(|cell| cell.column);
        *upper = Row { number: lower.number, cells };
    }
}

fn repeats(top: &Row, row: &Row) -> bool {
    let is_same = |cell: &Cell| top.cell(cell.column).is_some_and(|it| it.text.eq_ignore_ascii_case(&cell.text));
    row.cells.len() > 1 && 2 * row.cells.len() > top.cells.len() && row.cells.iter().all(is_same)
}

/// Whether the row heads another table. Tasks may be called Start or Finish, so two known words are not enough.
fn opens_table(row: &Row, follows_gap: bool, roles: &ColumnRoles) -> bool {
    if row.cells.len() < 2 || row.cells.iter().any(|cell| cell.text.starts_with(|first: char| first.is_ascii_digit())) {
        return false;
    }
    [Kind::Tasks, Kind::Resources, Kind::Links].into_iter().any(|kind| {
        let mut found = header::headings(row, kind, roles);
        found.retain(|known| row.cell(known.column).is_some_and(|cell| known.rank > 0 || cell.text.len() > 2));
        let by_words = header::headings(row, kind, &ColumnRoles::default()).len();
        let is_named = found.iter().any(|known| matches!(known.role, Role::Name | Role::Id | Role::Predecessors));
        let is_dates = found.iter().all(|known| matches!(known.role, Role::Start | Role::Finish));
        let is_mapped = kind == Kind::Resources && follows_gap && found.iter().any(|it| it.role == Role::MaxUnits);
        found.len() >= 2 && (by_words >= 2 || is_mapped) && (is_named || (follows_gap && !is_dates))
    })
}

/// The numbers of the rows that head tables with no known heading. Only IDs tell those from tasks with a fault: after
/// an empty row come words where every task had a number.
fn foreign_headers(top: &Row, below: &[Row], roles: &ColumnRoles) -> Vec<usize> {
    let headings = header::headings(top, Kind::Tasks, roles);
    let column = |role| headings.iter().find(|known| known.role == role).map(|known| known.column);
    let Some((id, duration)) = column(Role::Id).zip(column(Role::Duration)) else { return Vec::new() };
    let has_digit = |cell: &Cell| cell.text.contains(|digit: char| digit.is_ascii_digit());
    let mut blocks = below.chunk_by(|above, row| row.number == above.number + 1);
    if !blocks.next().is_some_and(|tasks| tasks.iter().filter_map(|row| row.cell(id)).all(has_digit)) {
        return Vec::new();
    }
    let header_of = |block: &[Row]| {
        let [first, rows @ ..] = &block[usize::from(block[0].cells.len() == 1)..] else { return None };
        let is_words = first.cells.len() > 1 && first.cell(id).is_some() && !first.cells.iter().any(has_digit);
        let has_lengths = rows.iter().filter_map(|row| row.cell(duration)).any(has_digit);
        let is_numbered = |row: &Row| row.cell(id).is_some_and(has_digit);
        let may_be_tasks = has_lengths && (first.cell(duration).is_none() || rows.iter().any(is_numbered));
        (is_words && !rows.is_empty() && !may_be_tasks).then_some(first.number)
    };
    blocks.filter_map(header_of).collect()
}

/// Monday lists an item's subitems below it, under a header of their own and moved one column to the right.
fn opens_subitems(row: &Row) -> bool {
    row.cells.len() > 1 && is_among("subitems|subitem", &heading(&row.cells[0].text))
}

fn split_tables(
    table: &Table,
    top: &Row,
    below: Vec<Row>,
    roles: &ColumnRoles,
) -> Result<(Vec<Row>, Vec<Table>), Fault> {
    let mut tasks: Vec<Row> = Vec::new();
    let mut others: Vec<Table> = Vec::new();
    let mut is_in_other = false;
    let mut subitems_column = None;
    let mut previous = top.number;
    let arrangement = |row: &Row| -> Vec<_> {
        let found = header::headings(row, Kind::Tasks, roles);
        found.iter().map(|known| (known.role, known.column, heading_and_remark(known.meaning))).collect()
    };
    let usual = arrangement(top);
    let foreign = foreign_headers(top, &below, roles);
    for mut row in below {
        let follows_gap = row.number > previous + 1;
        previous = row.number;
        if subitems_column.is_some_and(|column| follows_gap || row.cell(column).is_some()) {
            subitems_column = None;
            is_in_other = false;
        }
        let is_header =
            foreign.binary_search(&row.number).is_ok() || opens_subitems(&row) || opens_table(&row, follows_gap, roles);
        if repeats(top, &row) || (is_header && arrangement(&row) == usual) {
            is_in_other = false;
            let offset = row.cells[0].offset;
            row.cells = top.cells.iter().map(|cell| Cell { offset, is_copy: false, ..cell.clone() }).collect();
        } else if is_header {
            subitems_column = opens_subitems(&row).then(|| row.cells[0].column);
            let lists_tasks = header::rate(&row, Kind::Tasks, roles) >= Likeness::Dated
                && header::rate(&row, Kind::Resources, roles) < Likeness::Full;
            if lists_tasks && subitems_column.is_none() {
                let cause = "a second table of tasks begins here, with other headings; give both the same columns";
                return Err(table.fault(&row, None, cause));
            }
            let is_title = |title: &mut Row| title.cells.len() == 1 && title.number + 1 == row.number;
            let title = if is_in_other || subitems_column.is_some() { None } else { tasks.pop_if(is_title) };
            others.push(Table { name: table.name.clone(), rows: Vec::from_iter(title) });
            is_in_other = true;
        }
        match others.last_mut().filter(|_| is_in_other) {
            Some(other) => other.rows.push(row),
            None => tasks.push(row),
        }
    }
    Ok((tasks, others))
}

/// Monday repeats the header under each group's title, and closes the group with a row of sums that has no name.
fn drop_group_rows(top: &Row, headings: &[Heading], rows: &mut Vec<Row>, notes: &mut Vec<String>) {
    let is_timeline = |known: &Heading| heading(known.title).starts_with("timeline");
    if !headings.iter().any(is_timeline) && !rows.iter().any(|row| repeats(top, row)) {
        return;
    }
    let has = |row: &Row, wanted: &[Role]| {
        headings.iter().any(|known| wanted.contains(&known.role) && row.cell(known.column).is_some())
    };
    let mut dropped = Vec::new();
    let mut kept: Vec<Row> = Vec::new();
    let mut closes_group = true;
    for row in rows.drain(..).rev() {
        let is_title = row.cells.len() == 1 && kept.last().is_some_and(|next| repeats(top, next));
        let is_sums = closes_group && !has(&row, &[Role::Name, Role::Id, Role::Predecessors, Role::Successors]);
        closes_group = is_title || repeats(top, &row);
        if is_title || is_sums {
            dropped.push(row.cells[0].text.clone());
        } else {
            kept.push(row);
        }
    }
    dropped.reverse();
    rows.extend(kept.into_iter().rev());
    note_names(notes, "the titles and sums of groups were skipped", &dropped);
}

fn append(cell: &mut Cell, more: &str, role: Role) {
    cell.text += if role.is_list() { ", " } else { " " };
    cell.text += more;
}

/// The cells under one merged heading are one value, as in `8` and `hours`. A name further right is indented.
fn join_under_wide_headings(top: &Row, headings: &[Heading], rows: &mut [Row]) {
    for known in headings {
        let Some(width) = top.cell(known.column).map(|cell| cell.width).filter(|&width| width > 1) else { continue };
        let is_covered = |cell: &Cell| (known.column..known.column + width).contains(&cell.column);
        for row in rows.iter_mut() {
            row.cells.dedup_by(|next, first| {
                let is_joined = is_covered(first) && is_covered(next);
                if is_joined {
                    append(first, &next.text, known.role);
                    first.is_copy &= next.is_copy;
                }
                is_joined
            });
            if let Some(cell) = row.cells.iter_mut().find(|cell| is_covered(cell)) {
                cell.indent += 2 * (cell.column - known.column);
                cell.column = known.column;
            }
        }
    }
}

/// A task whose name is merged over several rows is one task, if those rows only add to its lists.
fn join_rows_of_one_task(headings: &[Heading], rows: &mut Vec<Row>) {
    rows.dedup_by(|row, above| {
        let cells = || headings.iter().filter_map(|known| Some((known.role, row.cell(known.column)?)));
        let continues = cells().any(|(role, cell)| cell.is_copy && matches!(role, Role::Name | Role::Id))
            && cells().all(|(role, cell)| cell.is_copy || role.is_list());
        if continues {
            for (role, cell) in cells().filter(|(_, cell)| !cell.is_copy) {
                match above.cells.binary_search_by_key(&cell.column, |it| it.column) {
                    Ok(index) => append(&mut above.cells[index], &cell.text, role),
                    Err(index) => above.cells.insert(index, cell.clone()),
                }
            }
        }
        continues
    });
}
