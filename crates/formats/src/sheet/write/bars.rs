//! A Gantt chart in narrow columns beside the tasks, so that it is filtered and folded with them.

use gantline_model::{DAY_MINUTES, DateTime};
use rust_xlsxwriter::{Color, ConditionalFormatFormula, Format, FormatAlign, Worksheet, XlsxError};

use super::xlsx::serial;
use super::{Sheet, Value};
use crate::sheet::table::column_letters;

const MOST_COLUMNS: i64 = 130;

const SUMMARY: Color = Color::RGB(0x40_40_40);
const FINISHED: Color = Color::RGB(0xb0_b0_b0);
const CRITICAL: Color = Color::RGB(0xd5_5e_00);
const USUAL: Color = Color::RGB(0x00_72_b2);

/// The periods that the columns stand for: days as a spreadsheet numbers them, or else units of time.
struct Scale {
    first: i64,
    step: i64,
    count: i64,
}

impl Scale {
    fn new(first: i64, last: i64, is_dated: bool) -> Self {
        let least = (last - first) / MOST_COLUMNS + 1;
        // Serial 2 is a Monday.
        let (first, step) =
            if is_dated && least > 1 { (first - (first - 2) % 7, (least + 6) / 7 * 7) } else { (first, least) };
        Self { first, step, count: (last - first) / step + 1 }
    }
}

/// Draws nothing without a schedule, or if a date is beyond a spreadsheet's.
pub(super) fn draw(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    let Some((starts, finishes)) = sheet.column("Start").zip(sheet.column("Finish")) else { return Ok(()) };
    let is_dated = starts.iter().any(|value| matches!(value, Value::Date(_)));
    let extents = sheet.rows.iter().filter_map(|row| row.extent);
    let Some((first, last)) = extents.reduce(|all, one| (all.0.min(one.0), all.1.max(one.1))) else { return Ok(()) };
    let epoch = gantline_model::Date::from_days(0).at(0);
    let period =
        |instant: i64| if is_dated { serial(epoch.plus(instant)).map(|day| day as i64) } else { Some(instant) };
    let Some(periods) = period(first).zip(period(first.max(last - 1))) else { return Ok(()) };
    let scale = Scale::new(periods.0, periods.1, is_dated);

    let left = sheet.columns.len() as u16;
    let right = left + scale.count as u16 - 1;
    let upright = Format::new().set_rotation(90).set_font_size(8).set_align(FormatAlign::Center);
    for (column, index) in (left..).zip(0..scale.count) {
        let from = scale.first + index * scale.step;
        let day = || DateTime::date(epoch.plus(first + (from - periods.0) * DAY_MINUTES)).to_string();
        worksheet.write_string_with_format(0, column, if is_dated { day() } else { from.to_string() }, &upright)?;
    }
    worksheet.set_column_range_width(left, right, 2.0)?;
    worksheet.set_row_height(0, 56)?;

    if starts.iter().chain(finishes).any(|value| matches!(value, Value::Text(_))) {
        return if is_dated { Ok(()) } else { paint(worksheet, sheet, &scale, left) };
    }
    // The bars go by the cells, and so follow when the workbook is edited or written back.
    let cell = |heading: &str, row: usize| {
        let column = sheet.columns.iter().position(|(known, _)| known.starts_with(heading));
        column.map_or("\"\"".to_owned(), |column| format!("${}{row}", column_letters(column)))
    };
    let [start, finish, slack, percent] = ["Start", "Finish", "Slack", "% Complete"].map(|heading| cell(heading, 2));
    let from = format!("{}+(COLUMN()-COLUMN(${}$1))*{}", scale.first, column_letters(left.into()), scale.step);
    let reaches = if is_dated { format!("{finish}>={from}") } else { format!("OR({finish}>{from},{start}>={from})") };
    let covers = format!("ISNUMBER({start}),{start}<{from}+{},{reaches}", scale.step);
    let kinds = [
        (format!("{}>{}", cell("Outline Level", 3), cell("Outline Level", 2)), SUMMARY),
        (format!("{percent}=\"100%\""), FINISHED),
        (format!("AND(ISNUMBER({slack}),{slack}=0)"), CRITICAL),
        ("TRUE".to_owned(), USUAL),
    ];
    for (condition, colour) in kinds {
        let rule = ConditionalFormatFormula::new().set_rule(&*format!("=AND({covers},{condition})"));
        let rule = rule.set_format(Format::new().set_background_color(colour)).set_stop_if_true(true);
        worksheet.add_conditional_format(1, left, sheet.rows.len() as u32, right, &rule)?;
    }
    Ok(())
}

/// For times such as `4 hrs`, with which a formula cannot count.
fn paint(worksheet: &mut Worksheet, sheet: &Sheet, scale: &Scale, left: u16) -> Result<(), XlsxError> {
    let [summary, critical, usual] =
        [SUMMARY, CRITICAL, USUAL].map(|colour| Format::new().set_background_color(colour));
    for (number, row) in (1..).zip(&sheet.rows) {
        let Some((start, end)) = row.extent else { continue };
        let format = match row.slack {
            _ if row.is_summary => &summary,
            Some(0) => &critical,
            _ => &usual,
        };
        let column = |time: i64| ((time - scale.first) / scale.step).min(scale.count - 1) as u16;
        for column in column(start)..=column(start.max(end - 1)) {
            worksheet.write_blank(number, left + column, format)?;
        }
    }
    Ok(())
}
