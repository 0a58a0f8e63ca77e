//! A sheet that is written back gets the usual columns that it lacks. Those that only restate its own columns stand
//! behind a mark and are not read, so that an edit of its own columns always counts.

use super::table::{HEADER_ROWS, Row, Table};
use super::write::HEADINGS;

/// Heads an empty column.
pub(super) const MARK: &str = "Copies by Gantline (not read)";

/// The column of the mark, and then those of the copies.
pub(super) fn columns(header: &Row) -> Vec<usize> {
    let from_mark = header.cells.iter().skip_while(|cell| cell.text != MARK);
    from_mark.filter(|cell| cell.text == MARK || HEADINGS.contains(&&*cell.text)).map(|cell| cell.column).collect()
}

pub(super) fn remove(table: &mut Table) {
    let mut found = table.rows.iter().take(HEADER_ROWS).map(columns).enumerate();
    let Some((header, columns)) = found.find(|(_, columns)| !columns.is_empty()) else { return };
    table.rows[header..].iter_mut().for_each(|row| row.cells.retain(|cell| !columns.contains(&cell.column)));
    table.rows.retain(|row| !row.cells.is_empty());
}
