use gantline_model::{DAY_MINUTES, DateTime};
use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use super::{Sheet, Value};

/// A spreadsheet's number for 1970-01-01.
const SERIAL_OF_1970: f64 = 25_569.0;

/// Before March 1900 spreadsheets miscount the days.
const FIRST_TRUE_SERIAL: f64 = 61.0;

/// In characters.
const WIDEST_COLUMN: usize = 50;

pub(super) fn write(sheet: &Sheet) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    fill(workbook.add_worksheet().set_name("Tasks")?, &sheet.columns)?;
    if !sheet.resources.is_empty() {
        fill(workbook.add_worksheet().set_name("Resources")?, &sheet.resources)?;
    }
    workbook.save_to_buffer()
}

fn fill(worksheet: &mut Worksheet, columns: &[(&str, Vec<Value>)]) -> Result<(), XlsxError> {
    let bold = Format::new().set_bold();
    // The text format keeps a cell from becoming a formula when someone edits it.
    let [text_format, day, minute] =
        ["@", "yyyy-mm-dd", "yyyy-mm-dd hh:mm"].map(|code| Format::new().set_num_format(code));
    for (column, (heading, values)) in (0..).zip(columns) {
        worksheet.write_string_with_format(0, column, *heading, &bold)?;
        let mut width = heading.len();
        for (row, value) in (1..).zip(values) {
            let shown = match value {
                Value::Empty => 0,
                Value::Number(number) => {
                    worksheet.write_number(row, column, *number as f64)?;
                    number.to_string().len()
                }
                Value::Text(text) => {
                    worksheet.write_string_with_format(row, column, text, &text_format)?;
                    text.chars().count()
                }
                Value::Date(moment) => {
                    let format = if moment.minute_of_day() == 0 { &day } else { &minute };
                    match serial(*moment) {
                        Some(serial) => worksheet.write_number_with_format(row, column, serial, format)?,
                        None => worksheet.write_string(row, column, moment.to_string())?,
                    };
                    if moment.minute_of_day() == 0 { 10 } else { 16 }
                }
            };
            width = width.max(shown);
        }
        worksheet.set_column_width(column, width.min(WIDEST_COLUMN) as f64 + 2.0)?;
    }
    worksheet.set_freeze_panes(1, 0)?;
    Ok(())
}

fn serial(moment: DateTime) -> Option<f64> {
    Some(moment.minutes() as f64 / DAY_MINUTES as f64 + SERIAL_OF_1970).filter(|&serial| serial >= FIRST_TRUE_SERIAL)
}
