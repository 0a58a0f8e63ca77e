//! The worksheets of an xlsx file, as tables of the text that a person would type for each cell.

mod number_format;
pub(super) mod package;

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Style, Xlsx};
use gantline_model::{DAY_MINUTES, Date};

use super::table::{Cell, Row, Table, UNCALCULATED, column_letters};
use super::words::{list, note_names};
use crate::error::Fault;
use crate::limits::{MAX_CELLS, MAX_FILE_BYTES};
use crate::text::quote;
use package::{Marks, Package, Position, damaged, too_large};

/// The steps that all merged ranges may take to spread over the rows that they cover.
const MOST_MERGE_STEPS: usize = 4_000_000;

/// The day after 9999-12-31, as spreadsheets number days.
const LAST_SERIAL: f64 = 2_958_466.0;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Whether this is a zip archive with a workbook's parts. Their names are stored unpacked, so one that is cut short
/// is recognised too.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") && bytes.windows(7).any(|name| name == b"xl/work")
}

/// A visible worksheet that is not empty.
pub(super) struct Worksheet {
    pub table: Table,
    /// What to say if it is read.
    pub notes: Vec<String>,
}

/// The worksheets, and the names of the hidden ones, which are not read.
pub(super) fn read(bytes: &[u8]) -> Result<(Vec<Worksheet>, Vec<String>), Fault> {
    let mut package = Package::scan(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let listed = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let (visible, hidden): (Vec<_>, Vec<_>) = listed.cloned().partition(|it| it.visible == SheetVisible::Visible);
    let mut room = Room { cells: MAX_CELLS, bytes: MAX_FILE_BYTES, merge_steps: MOST_MERGE_STEPS };
    let mut sheets = Vec::new();
    for name in visible.into_iter().map(|sheet| sheet.name) {
        let no_part = || damaged(format!("sheet {} has no part of its own", quote(&name)));
        let mut marks = package.take_marks(&name).ok_or_else(no_part)?;
        if !package.asks_for_calculation {
            marks.zeros.clear();
        } else if !package.has_results {
            marks.valueless.append(&mut marks.zeros);
        }
        let mut cells = cells(&mut workbook, &name, &mut room)?;
        for &position in &marks.valueless {
            cells.extend(Cell::new(position.1, UNCALCULATED, 0).map(|cell| (position, cell)));
        }
        let mut rows: Vec<Row> = Vec::new();
        for ((row, _), cell) in cells {
            match rows.last_mut().filter(|last| last.number == row + 1) {
                Some(last) => last.cells.push(cell),
                None => rows.push(Row { number: row + 1, cells: vec![cell] }),
            }
        }
        spread_merged(&mut rows, &marks, &mut room)?;
        if !rows.is_empty() {
            let notes = remarks(&name, &rows, &marks);
            sheets.push(Worksheet { table: Table { name: Some(name), rows }, notes });
        }
    }
    Ok((sheets, hidden.into_iter().map(|sheet| sheet.name).collect()))
}

/// Whether some formula has been calculated.
pub(super) fn has_results(bytes: &[u8]) -> Result<bool, Fault> {
    Ok(Package::scan(bytes)?.has_results)
}

/// For a refusal, since what is missing may be on a hidden sheet.
pub(super) fn with_hidden(cause: &str, hidden: &[String]) -> Fault {
    match hidden {
        [] => Fault::in_file(cause),
        _ => Fault::in_file(format!("{cause}; hidden sheets are not read: {}", list(hidden))),
    }
}

/// What the workbook may still hold. Cells share their texts in the file, so its size does not bound them.
struct Room {
    cells: usize,
    bytes: usize,
    merge_steps: usize,
}

impl Room {
    fn take(&mut self, cell: &Cell) -> Result<(), Fault> {
        self.cells = self.cells.checked_sub(1).ok_or_else(too_large)?;
        self.bytes = self.bytes.checked_sub(cell.text.len()).ok_or_else(too_large)?;
        Ok(())
    }
}

fn cells(workbook: &mut Workbook, sheet: &str, room: &mut Room) -> Result<BTreeMap<Position, Cell>, Fault> {
    let mut cells = BTreeMap::new();
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let (row, column) = found.get_position();
        let style = reader.styles().get(style);
        let Some(mut cell) = Cell::new(column as usize, &text(found.get_value(), style), 0) else { continue };
        cell.indent += 2 * usize::from(style.and_then(|style| style.alignment.as_ref()?.indent).unwrap_or(0));
        room.take(&cell)?;
        cells.insert((row as usize, column as usize), cell);
    }
    Ok(cells)
}

/// A merged cell counts for each row that it covers and that holds something else. What lies under it is not seen.
fn spread_merged(rows: &mut Vec<Row>, marks: &Marks, room: &mut Room) -> Result<(), Fault> {
    for &((top, left), (bottom, right)) in &marks.merges {
        let covered =
            rows.partition_point(|row| row.number <= top)..rows.partition_point(|row| row.number <= bottom + 1);
        let rows = &mut rows[covered];
        let shown = rows.first().filter(|row| row.number == top + 1).and_then(|row| row.cell(left)).cloned();
        for row in rows {
            let too_many = || Fault::in_file("the workbook's merged ranges cover more cells than the limit");
            room.merge_steps = room.merge_steps.checked_sub(1 + row.cells.len() / 64).ok_or_else(too_many)?;
            let first = row.cells.partition_point(|cell| cell.column < left);
            let end = row.cells.partition_point(|cell| cell.column <= right);
            let is_copy = row.number > top + 1;
            let is_alone = is_copy && end - first == row.cells.len();
            let cell =
                shown.clone().filter(|_| !is_alone).map(|cell| Cell { width: right - left + 1, is_copy, ..cell });
            cell.iter().try_for_each(|cell| room.take(cell))?;
            row.cells.splice(first..end, cell);
        }
    }
    rows.retain(|row| !row.cells.is_empty());
    Ok(())
}

fn remarks(sheet: &str, rows: &[Row], marks: &Marks) -> Vec<String> {
    let is_filled = |row: &&usize| rows.binary_search_by_key(&(**row + 1), |it| it.number).is_ok();
    let hidden_rows: Vec<_> = marks.hidden_rows.iter().filter(is_filled).map(|row| (row + 1).to_string()).collect();
    let mut filled = std::collections::BTreeSet::new();
    if !marks.hidden_columns.is_empty() {
        filled.extend(rows.iter().flat_map(|row| &row.cells).map(|cell| cell.column));
    }
    let mut hidden_columns = Vec::new();
    for range in marks.hidden_columns.iter().filter(|range| !range.is_empty()) {
        while let Some(&column) = filled.range(range.clone()).next() {
            filled.remove(&column);
            hidden_columns.push(column_letters(column));
        }
    }
    let zeros: Vec<_> =
        marks.zeros.iter().map(|(row, column)| format!("{}{}", column_letters(*column), row + 1)).collect();
    let sheet = quote(sheet);
    let mut notes = Vec::new();
    note_names(&mut notes, &format!("hidden rows of sheet {sheet} count like the others"), &hidden_rows);
    note_names(&mut notes, &format!("hidden columns of sheet {sheet} count like the others"), &hidden_columns);
    let opening = format!("these formulas of sheet {sheet} are read as 0, but may never have been calculated");
    note_names(&mut notes, &opening, &zeros);
    notes
}

fn text(value: &DataRef, style: Option<&Style>) -> String {
    let format = style.and_then(|style| style.number_format.as_ref()).map_or("", |format| &format.format_code);
    // Only a format with @ applies to text.
    let typed = |text: &str| match text.trim().parse() {
        Ok(number) if format.contains('@') && format.len() > 1 && !format.contains(';') => {
            number_format::show(number, format)
        }
        _ => text.to_owned(),
    };
    match value {
        DataRef::Int(number) => number_format::show(*number as f64, format),
        DataRef::Float(number) => number_format::show(*number, format),
        DataRef::String(text) => typed(text),
        DataRef::SharedString(text) => typed(text),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(moment) => moment_text(moment),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn moment_text(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    let minutes = |days: f64| (days * DAY_MINUTES as f64).round() as i64;
    if moment.is_duration() || (0.0..1.0).contains(&days) {
        return format!("{} mins", minutes(days));
    }
    let parts = (1.0..LAST_SERIAL).contains(&days).then(|| moment.to_ymd_hms_milli());
    match parts.and_then(|(year, month, day, ..)| Date::new(year.into(), month.into(), day.into())) {
        Some(date) if days.fract() == 0.0 => date.to_string(),
        Some(date) => date.at(minutes(days.fract())).to_string(),
        None => "#NUM!".to_owned(),
    }
}
