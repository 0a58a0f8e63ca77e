use gantline_model::{DAY_MINUTES, DateTime};
use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet, XlsxError};

use super::{Column, RowFacts, Sheet, Value, bars};

/// A spreadsheet's number for 1970-01-01.
const SERIAL_OF_1970: f64 = 25_569.0;

/// Before March 1900 spreadsheets miscount the days.
const FIRST_TRUE_SERIAL: f64 = 61.0;

/// In characters.
const WIDEST_NAME: usize = 50;
const WIDEST_COLUMN: usize = 20;

/// A spreadsheet folds so many levels of rows.
const DEEPEST_GROUP: usize = 7;
/// Deeper names are indented no further.
const DEEPEST_INDENT: usize = 15;

pub(in crate::sheet) const DAY_FORMAT: &str = "yyyy-mm-dd";
pub(in crate::sheet) const MINUTE_FORMAT: &str = "yyyy-mm-dd hh:mm";

pub(super) fn write(sheet: &Sheet) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let tasks = workbook.add_worksheet().set_name("Tasks")?;
    fill(tasks, &sheet.columns, &sheet.rows)?;
    fold(tasks, &sheet.rows)?;
    bars::draw(tasks, sheet)?;
    tasks.autofilter(0, 0, sheet.rows.len() as u32, sheet.columns.len() as u16 - 1)?;
    tasks.set_freeze_panes(1, 2)?;
    if !sheet.resources.is_empty() {
        let resources = workbook.add_worksheet().set_name("Resources")?;
        fill(resources, &sheet.resources, &[])?;
        resources.set_freeze_panes(1, 0)?;
    }
    workbook.save_to_buffer()
}

fn fill(worksheet: &mut Worksheet, columns: &[Column], rows: &[RowFacts]) -> Result<(), XlsxError> {
    let bold = Format::new().set_bold().set_text_wrap().set_align(FormatAlign::Top);
    // The text format keeps a cell from becoming a formula when someone edits it.
    let usual = ["General", "@", DAY_FORMAT, MINUTE_FORMAT]
        .map(|code| Format::new().set_num_format(code).set_align(FormatAlign::Left));
    let of_summaries = usual.clone().map(Format::set_bold);
    let has_bars = rows.iter().any(|row| row.extent.is_some());
    for (column, (heading, values)) in (0..).zip(columns) {
        worksheet.write_string_with_format(0, column, *heading, &bold)?;
        // Above the tasks a heading has several lines, which brings the bars nearer.
        let longest_word = heading.split(' ').map(str::len).max().filter(|_| has_bars);
        let mut width = longest_word.unwrap_or(heading.len());
        for (index, value) in values.iter().enumerate() {
            let row = index as u32 + 1;
            let facts = rows.get(index);
            let [number_format, text_format, day, minute] =
                if facts.is_some_and(|facts| facts.is_summary) { &of_summaries } else { &usual };
            let shown = match value {
                Value::Empty => 0,
                Value::Number(number) => {
                    worksheet.write_number_with_format(row, column, *number as f64, number_format)?;
                    number.to_string().len()
                }
                Value::Decimal(number) => {
                    worksheet.write_number_with_format(row, column, *number, number_format)?;
                    number.to_string().len()
                }
                Value::Text(text) => {
                    let indent = facts.filter(|_| *heading == "Name").map_or(0, |it| DEEPEST_INDENT.min(it.level - 1));
                    let indented = (indent > 0).then(|| text_format.clone().set_indent(indent as u8));
                    worksheet.write_string_with_format(row, column, text, indented.as_ref().unwrap_or(text_format))?;
                    text.chars().count() + 2 * indent
                }
                Value::Date(moment) => {
                    let format = if moment.minute_of_day() == 0 { day } else { minute };
                    match serial(*moment) {
                        Some(serial) => worksheet.write_number_with_format(row, column, serial, format)?,
                        None => worksheet.write_string(row, column, moment.to_string())?,
                    };
                    if moment.minute_of_day() == 0 { 10 } else { 16 }
                }
            };
            width = width.max(shown);
        }
        let widest = if *heading == "Name" { WIDEST_NAME } else { WIDEST_COLUMN };
        worksheet.set_column_width(column, width.min(widest) as f64 + 2.0)?;
    }
    Ok(())
}

/// Groups the rows under each summary.
fn fold(worksheet: &mut Worksheet, rows: &[RowFacts]) -> Result<(), XlsxError> {
    worksheet.group_symbols_above(true);
    for (index, summary) in rows.iter().enumerate().filter(|(_, row)| row.is_summary && row.level <= DEEPEST_GROUP) {
        let under = rows[index + 1..].iter().take_while(|row| row.level > summary.level).count();
        worksheet.group_rows(index as u32 + 2, (index + under) as u32 + 1)?;
    }
    Ok(())
}

pub(in crate::sheet) fn serial(moment: DateTime) -> Option<f64> {
    Some(moment.minutes() as f64 / DAY_MINUTES as f64 + SERIAL_OF_1970).filter(|&serial| serial >= FIRST_TRUE_SERIAL)
}
