//! Dates as spreadsheets show them: `2027-03-01`, `Mon 3/1/27`, `01.03.2027 08:00`, `March 1, 2027 5:00 PM`.

use gantline_model::{DAY_MINUTES, Date, DateTime};

use crate::sheet::words::{is_among, plain};
use crate::text::quote;

/// In English, German, French and Spanish. A word names a month if it begins no other month's name.
const MONTHS: [&str; 12] = [
    "january|januar|janvier|enero",
    "february|februar|fevrier|febrero",
    "march|marz|mrz|mars|marzo",
    "april|avril|abril",
    "may|mai|mayo",
    "june|juni|juin|junio",
    "july|juli|juillet|julio",
    "august|aout|agosto",
    "september|septembre|septiembre",
    "october|oktober|octobre|octubre",
    "november|novembre|noviembre",
    "december|dezember|decembre|diciembre",
];

const WEEKDAYS: [&str; 7] = [
    "mon|monday|mo|montag|lun|lundi|lunes",
    "tue|tues|tuesday|di|die|dienstag|mar|mardi|martes",
    "wed|wednesday|mi|mit|mittwoch|mer|mercredi|mie|miercoles",
    "thu|thur|thurs|thursday|do|don|donnerstag|jeu|jeudi|jue|jueves",
    "fri|friday|fr|fre|freitag|ven|vendredi|vie|viernes",
    "sat|saturday|sa|sam|samstag|samedi|sab|sabado",
    "sun|sunday|so|son|sonntag|dim|dimanche|dom|domingo",
];

/// What a cell says if the day comes before the month, and if it comes after. At least one is a date.
#[derive(Clone, Copy)]
struct Readings {
    day_first: Option<Date>,
    month_first: Option<Date>,
    minute: Option<i64>,
}

/// The orders of day and month that fit every date of a sheet.
#[derive(Clone, Copy)]
pub(in crate::sheet) struct DateStyle {
    day_first: bool,
    month_first: bool,
}

impl DateStyle {
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        texts.filter_map(readings).fold(Self { day_first: true, month_first: true }, |style, found| Self {
            day_first: style.day_first && found.day_first.is_some(),
            month_first: style.month_first && found.month_first.is_some(),
        })
    }

    /// Of two orders that both fit the dates, the only one that passes `test`, if there is such a one.
    pub fn narrowed(self, test: impl Fn(Self) -> bool) -> Self {
        if !(self.day_first && self.month_first) {
            return self;
        }
        let [day_first, month_first] = [true, false].map(|day_first| test(Self { day_first, month_first: !day_first }));
        if day_first == month_first { self } else { Self { day_first, month_first } }
    }

    /// `None` if the text is no date. One without a time is the midnight that begins it, or for a finish ends it.
    pub fn read(self, text: &str, is_finish: bool) -> Option<Result<DateTime, String>> {
        let found = readings(text)?;
        let date = match (found.day_first, found.month_first) {
            (Some(one), Some(other)) if one != other && self.day_first == self.month_first => {
                return Some(Err(format!("{} may be {one} or {other}; write it as one of those", quote(text))));
            }
            (Some(date), Some(_)) if self.day_first => date,
            (day_first, month_first) => month_first.or(day_first)?,
        };
        // Exports add 00:00 to a date that has no time.
        let minute = found.minute.filter(|&minute| minute > 0).unwrap_or(if is_finish { DAY_MINUTES } else { 0 });
        Some(Ok(date.at(minute)))
    }
}

/// P6 writes `A` after an actual date, and `*` after one that a constraint sets.
pub(in crate::sheet) fn without_marks(text: &str) -> &str {
    let text = text.trim_end_matches(['*', ' ']);
    let is_apart =
        |date: &&str| date.ends_with(|last: char| last.is_whitespace() || last.is_ascii_digit() || last == '*');
    text.strip_suffix(['A', 'a']).filter(is_apart).unwrap_or(text).trim_end().trim_end_matches('*')
}

pub(super) fn is_actual(text: &str) -> bool {
    text[without_marks(text).len()..].contains(['A', 'a'])
}

fn readings(text: &str) -> Option<Readings> {
    let text = plain(without_marks(text));
    let (day, minute) = match text.find(':') {
        Some(colon) => {
            let day = text[..colon].trim_end_matches(|digit: char| digit.is_ascii_digit());
            (day.strip_suffix('t').unwrap_or(day), Some(time_of_day(&text[day.len()..])?))
        }
        None => (text.as_str(), None),
    };
    let words = day.split(|next: char| !next.is_alphanumeric()).filter(|word| !matches!(*word, "" | "de"));
    let words: Vec<_> = words.collect();
    let (weekday, [first, second, third]) = match words[..] {
        [name, a, b, c] => (Some(WEEKDAYS.iter().position(|names| is_among(names, name))?), [a, b, c]),
        [a, b, c] => (None, [a, b, c]),
        _ => return None,
    };
    let date = |year: &str, month: &str, day: &str| {
        let date = Date::new(full_year(year)?, month.parse().ok().or_else(|| month_named(month))?, day.parse().ok()?)?;
        weekday.is_none_or(|weekday| weekday == date.weekday()).then_some(date)
    };
    let certain = |date| (date, date);
    let (day_first, month_first) = if first.len() == 4 && first.parse::<u16>().is_ok() {
        certain(date(first, second, third))
    } else if month_named(first).is_some() {
        certain(date(third, first, second))
    } else if month_named(second).is_some() || day.contains(&format!("{first}.{second}.")) {
        certain(date(third, second, first))
    } else {
        (date(third, second, first), date(third, first, second))
    };
    day_first.or(month_first).map(|_| Readings { day_first, month_first, minute })
}

/// Two digits are 1930 to 2029 to Excel, but a plan looks ahead.
fn full_year(digits: &str) -> Option<i64> {
    match (digits.len(), digits.parse().ok()?) {
        (2, year @ 70..) => Some(1900 + year),
        (2, year) => Some(2000 + year),
        (4, year) => Some(year),
        _ => None,
    }
}

fn month_named(word: &str) -> Option<i64> {
    let is_begun = |names: &str| word.len() >= 3 && names.split('|').any(|name| name.starts_with(word));
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| is_begun(names));
    months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
}

fn time_of_day(text: &str) -> Option<i64> {
    let on_the_dial = |time| DateTime::parse_time_of_day(time).ok().filter(|minute| (60..13 * 60).contains(minute));
    match (text.strip_suffix("am"), text.strip_suffix("pm")) {
        (Some(time), _) => Some(on_the_dial(time)? % (12 * 60)),
        (_, Some(time)) => Some(on_the_dial(time)? % (12 * 60) + 12 * 60),
        _ => DateTime::parse_time_of_day(text).ok(),
    }
}
