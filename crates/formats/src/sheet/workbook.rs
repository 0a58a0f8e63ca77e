//! The worksheets of an xlsx file, as tables of the text that a person would type for each cell.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, Style, Xlsx, XlsxError};
use gantline_model::{DAY_MINUTES, Date, printable};
use zip::ZipArchive;

use super::table::{Cell, Row, Table};
use crate::error::Fault;
use crate::limits::{MAX_CELLS, MAX_FILE_BYTES};

/// Stands for a formula that the file holds no value of.
pub(super) const UNCALCULATED: &str = "#UNCALCULATED!";

/// The day after 9999-12-31, as spreadsheets number days.
const LAST_SERIAL: f64 = 2_958_466.0;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Whether this is a zip archive with a workbook's parts. Their names are stored unpacked, so one that is cut short
/// is recognised too.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") && bytes.windows(7).any(|name| name == b"xl/work")
}

/// The worksheets that are not empty.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Table>, Fault> {
    check_parts(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
    let mut room = Room { cells: MAX_CELLS, bytes: MAX_FILE_BYTES };
    let mut tables = Vec::new();
    for name in names {
        let mut rows: Vec<Row> = Vec::new();
        for ((row, _), cell) in cells(&mut workbook, &name, &mut room)? {
            let number = row as usize + 1;
            match rows.last_mut().filter(|last| last.number == number) {
                Some(last) => last.cells.push(cell),
                None => rows.push(Row { number, cells: vec![cell] }),
            }
        }
        if !rows.is_empty() {
            tables.push(Table { name: Some(name), rows });
        }
    }
    Ok(tables)
}

/// What the workbook may still hold. Cells share their texts in the file, so its size does not bound them.
struct Room {
    cells: usize,
    bytes: usize,
}

fn damaged(cause: impl Display) -> Fault {
    let cause: String = cause.to_string().chars().take(200).collect();
    Fault::in_file(format!("this is not a whole xlsx workbook: {}", printable(&cause)))
}

fn too_large() -> Fault {
    let mebibytes = MAX_FILE_BYTES >> 20;
    Fault::in_file(format!("unpacked, the workbook is beyond the limit of {mebibytes} MiB or {MAX_CELLS} cells"))
}

/// Unpacks every part once, since the sizes that an archive declares need not be true.
fn check_parts(bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut left = MAX_FILE_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let mut content = Vec::new();
        part.take(left + 1).read_to_end(&mut content).map_err(damaged)?;
        left = left.checked_sub(content.len() as u64).ok_or_else(too_large)?;
        if content.split(|&byte| byte == b'<').any(has_overlong_address) {
            return Err(damaged("a cell's address lies far outside any sheet"));
        }
    }
    Ok(())
}

/// The parser's arithmetic would overflow on such an address, and move the cell elsewhere.
fn has_overlong_address(tag: &[u8]) -> bool {
    let openings: [&[u8]; 3] = [b"c r=\"", b"row r=\"", b"dimension ref=\""];
    let Some(rest) = openings.iter().find_map(|opening| tag.strip_prefix(*opening)) else { return false };
    let range = rest.split(|&byte| byte == b'"').next().unwrap_or_default();
    range.split(|&byte| byte == b':').any(|address| {
        let digits = address.iter().filter(|byte| byte.is_ascii_digit()).count();
        digits > 7 || address.len() - digits > 5
    })
}

fn cells(workbook: &mut Workbook, sheet: &str, room: &mut Room) -> Result<BTreeMap<(u32, u32), Cell>, Fault> {
    let mut cells = BTreeMap::new();
    let mut valueless = Vec::new();
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let (position, style) = (found.get_position(), reader.styles().get(style));
        if *found.get_value() == DataRef::Empty {
            valueless.push(position);
        }
        let Some(mut cell) = Cell::new(position.1 as usize, &text(found.get_value(), style), 0) else { continue };
        cell.indent += 2 * usize::from(style.and_then(|style| style.alignment.as_ref()?.indent).unwrap_or(0));
        room.cells = room.cells.checked_sub(1).ok_or_else(too_large)?;
        room.bytes = room.bytes.checked_sub(cell.text.len()).ok_or_else(too_large)?;
        cells.insert(position, cell);
    }
    drop(reader);
    for position in with_formulas(workbook, sheet, valueless).map_err(damaged)? {
        cells.extend(Cell::new(position.1 as usize, UNCALCULATED, 0).map(|cell| (position, cell)));
    }
    Ok(cells)
}

fn with_formulas(
    workbook: &mut Workbook,
    sheet: &str,
    mut among: Vec<(u32, u32)>,
) -> Result<Vec<(u32, u32)>, XlsxError> {
    let mut found = Vec::new();
    if !among.is_empty() {
        among.sort_unstable();
        let mut reader = workbook.worksheet_cells_reader(sheet)?;
        while let Some(formula) = reader.next_formula()? {
            if !formula.get_value().is_empty() && among.binary_search(&formula.get_position()).is_ok() {
                found.push(formula.get_position());
            }
        }
    }
    Ok(found)
}

fn text(value: &DataRef, style: Option<&Style>) -> String {
    let format = style.and_then(|style| style.number_format.as_ref()).map_or("", |format| &format.format_code);
    match value {
        DataRef::Int(number) => number_text(*number as f64, format),
        DataRef::Float(number) => number_text(*number, format),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(moment) => moment_text(moment),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// A format such as `0%` or `0.0 "hrs"` shows a unit that the number alone lacks.
fn number_text(number: f64, format: &str) -> String {
    let rounded = |number: f64| (number * 1e9).round() / 1e9;
    let positive = format.split(';').next().unwrap_or_default();
    if positive.split('"').step_by(2).any(|code| code.contains('%')) {
        return format!("{}%", rounded(number * 100.0));
    }
    let suffix = positive.trim_end().strip_suffix('"').and_then(|code| code.rsplit('"').next());
    let unit =
        suffix.map(str::trim).filter(|unit| unit.starts_with(|first: char| first.is_alphabetic() || first == '%'));
    let number = if number.fract() == 0.0 { number } else { rounded(number) };
    unit.map_or_else(|| number.to_string(), |unit| format!("{number} {unit}"))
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
