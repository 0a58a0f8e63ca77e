//! Typed access to the rows of a file. An empty cell counts as absent.

use gantline_model::{Date, DateTime};

use super::tables::{Row, Table, Tables};
use crate::error::Fault;
use crate::planner::Span;
use crate::text::quote;

pub(super) struct File<'a> {
    text: &'a str,
    tables: Tables<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    text: &'a str,
    pub table: &'a Table<'a>,
    pub row: &'a Row,
}

impl<'a> File<'a> {
    pub fn parse(text: &'a str) -> Self {
        Self { text, tables: Tables::parse(text.as_bytes()) }
    }

    pub fn records(&'a self, table: &'static str) -> impl Iterator<Item = Record<'a>> {
        self.tables.rows(table).map(|(table, row)| Record { text: self.text, table, row })
    }
}

impl<'a> Record<'a> {
    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault::at(self.row.line.start, cause)
    }

    pub fn has_field(self, field: &str) -> bool {
        self.table.column(field).is_some()
    }

    pub fn get(self, field: &str) -> Option<&'a str> {
        Some(self.text[self.table.cell(self.row, field)?].trim()).filter(|text| !text.is_empty())
    }

    /// An id or a code, which is empty if it is absent.
    pub fn key(self, field: &str) -> &'a str {
        self.get(field).unwrap_or_default()
    }

    /// Text for people, in which P6 doubles each quotation mark and writes a line end as two DEL characters.
    pub fn name(self, field: &str) -> Option<String> {
        Some(self.get(field)?.replace("\"\"", "\"").replace("\u{7f}\u{7f}", " "))
    }

    pub fn flag(self, field: &str) -> Option<bool> {
        self.get(field).map(|text| text.eq_ignore_ascii_case("Y"))
    }

    pub fn value<T>(self, field: &str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>, Fault> {
        let Some(text) = self.get(field) else { return Ok(None) };
        let offset = self.table.cell(self.row, field).map_or(self.row.line.start, |cell| cell.start);
        parse(text)
            .map(Some)
            .ok_or_else(|| Fault::at(offset, format!("{field} must be {expected}, not {}", quote(text))))
    }

    pub fn number(self, field: &str) -> Result<Option<f64>, Fault> {
        self.value(field, "a number", number)
    }

    /// A number of hours, to the nearest minute.
    pub fn minutes(self, field: &str) -> Result<Option<i64>, Fault> {
        self.value(field, "a number of hours, of at most 1,000 years", |text| {
            number(text)
                .map(|hours| (hours * 60.0).round())
                .filter(|it| it.abs() <= Span::LONGEST as f64)
                .map(|it| it as i64)
        })
    }

    /// To the minute.
    pub fn moment(self, field: &str) -> Result<Option<DateTime>, Fault> {
        self.value(field, "a date such as 2027-03-01 08:00", |text| {
            let (date, time) = text.split_once([' ', 'T']).unwrap_or((text, "00:00"));
            Some(date.parse::<Date>().ok()?.at(time_of_day(time)?))
        })
    }

    /// The first of these fields that holds a date. For dates that the schedule does not depend on.
    pub fn any_moment(self, fields: &[&str]) -> Option<DateTime> {
        fields.iter().find_map(|field| self.moment(field).ok().flatten())
    }
}

/// The decimal mark is that of the exporting user's currency.
fn number(text: &str) -> Option<f64> {
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// The minutes since midnight of `13:30`, `13:30:00.000` or `1:30 PM`.
pub(super) fn time_of_day(text: &str) -> Option<i64> {
    let text = text.trim().to_ascii_uppercase();
    let digits = text.trim_end_matches(['A', 'P', 'M', ' ']);
    let end = digits.match_indices(':').nth(1).map_or(digits.len(), |(colon, _)| colon);
    let minute = DateTime::parse_time_of_day(&digits[..end]).ok()?;
    match text[digits.len()..].trim() {
        "" => Some(minute),
        "AM" => Some(minute % (12 * 60)),
        "PM" => Some(minute % (12 * 60) + 12 * 60),
        _ => None,
    }
}
