//! Days and minutes of the Gregorian calendar, without time zones.

use std::fmt;
use std::str::FromStr;

use crate::text::quoted;

/// The minutes from midnight to midnight.
pub const DAY_MINUTES: i64 = 24 * 60;

const DAYS_IN_400_YEARS: i64 = 146_097;
/// The days from 0001-01-01, a Monday, to 1970-01-01.
const EPOCH: i64 = 719_162;

/// A day. It displays as `2027-03-01`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(i64);

impl Date {
    /// The day with these numbers, if there is one in the years 1 to 9999.
    pub fn new(year: i64, month: i64, day: i64) -> Option<Self> {
        let exists = (1..=9999).contains(&year) && (1..=12).contains(&month);
        (exists && (1..=month_length(year, month)).contains(&day)).then(|| {
            let earlier_months: i64 = (1..month).map(|month| month_length(year, month)).sum();
            Self(new_year(year) + earlier_months + day - 1)
        })
    }

    /// The day so many days after 1970-01-01.
    pub const fn from_days(days: i64) -> Self {
        Self(days)
    }

    /// The days since 1970-01-01.
    pub const fn days(self) -> i64 {
        self.0
    }

    /// The day so many days later.
    #[must_use]
    pub const fn plus(self, days: i64) -> Self {
        Self(self.0 + days)
    }

    /// The year, the month from 1 and the day from 1.
    pub fn parts(self) -> (i64, i64, i64) {
        let mut year = ((self.0 + EPOCH) * 400).div_euclid(DAYS_IN_400_YEARS) + 2;
        while new_year(year) > self.0 {
            year -= 1;
        }
        let mut month = 1;
        let mut day = self.0 - new_year(year);
        while day >= month_length(year, month) {
            day -= month_length(year, month);
            month += 1;
        }
        (year, month, day + 1)
    }

    /// 0 for Monday, up to 6 for Sunday.
    pub const fn weekday(self) -> usize {
        (self.0 + EPOCH).rem_euclid(7) as usize
    }

    /// So many minutes after this day's beginning.
    pub const fn at(self, minute: i64) -> DateTime {
        DateTime(self.0 * DAY_MINUTES + minute)
    }
}

fn new_year(year: i64) -> i64 {
    let past = year - 1;
    past * 365 + past.div_euclid(4) - past.div_euclid(100) + past.div_euclid(400) - EPOCH
}

fn month_length(year: i64, month: i64) -> i64 {
    match month {
        2 => new_year(year + 1) - new_year(year) - 337,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = self.parts();
        write!(f, "{year:04}-{month:02}-{day:02}")
    }
}

impl FromStr for Date {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts: Vec<_> = text.trim().split('-').collect();
        match parts.iter().map(|part| digits(part)).collect::<Option<Vec<_>>>().as_deref() {
            Some(&[year, month, day]) if parts[0].len() == 4 => {
                Self::new(year, month, day).ok_or_else(|| format!("there is no day {}", quoted(text)))
            }
            _ => Err(format!("{} is not a date such as 2027-03-01 (year-month-day)", quoted(text))),
        }
    }
}

fn digits(text: &str) -> Option<i64> {
    text.parse().ok().filter(|_| text.len() <= 4 && text.bytes().all(|byte| byte.is_ascii_digit()))
}

/// A minute of a day. It displays as `2027-03-01T08:00`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DateTime(i64);

impl DateTime {
    /// Its day.
    pub const fn date(self) -> Date {
        Date(self.0.div_euclid(DAY_MINUTES))
    }

    /// The minutes since midnight.
    pub const fn minute_of_day(self) -> i64 {
        self.0.rem_euclid(DAY_MINUTES)
    }

    /// The minutes since 1970-01-01T00:00.
    pub const fn minutes(self) -> i64 {
        self.0
    }

    /// So many minutes later.
    #[must_use]
    pub const fn plus(self, minutes: i64) -> Self {
        Self(self.0 + minutes)
    }

    /// Reads `2027-03-01T08:00`, or the same with a space. A date alone is the midnight that begins the day.
    pub fn parse_start(text: &str) -> Result<Self, String> {
        Self::parse(text, 0)
    }

    /// As [`parse_start`](Self::parse_start), but a date alone is the midnight that ends the day.
    pub fn parse_end(text: &str) -> Result<Self, String> {
        Self::parse(text, DAY_MINUTES)
    }

    /// Reads a time of day from `00:00` to `24:00` as minutes since midnight. Seconds, if given, must be 0.
    pub fn parse_time_of_day(text: &str) -> Result<i64, String> {
        let text = text.trim();
        let whole = text.rsplit_once('.').filter(|(_, part)| digits(part) == Some(0)).map_or(text, |(whole, _)| whole);
        match whole.split(':').map(digits).collect::<Option<Vec<_>>>().as_deref() {
            Some(&[hour, minute] | &[hour, minute, 0]) if minute < 60 && hour * 60 + minute <= DAY_MINUTES => {
                Ok(hour * 60 + minute)
            }
            _ => Err(format!("{} is not a time of day such as 08:30 (whole minutes, no time zone)", quoted(text))),
        }
    }

    fn parse(text: &str, default_minute: i64) -> Result<Self, String> {
        match text.trim().split_once(['T', ' ']) {
            Some((date, time)) if date.contains('-') => Ok(date.parse::<Date>()?.at(Self::parse_time_of_day(time)?)),
            _ => Ok(text.parse::<Date>()?.at(default_minute)),
        }
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}T{:02}:{:02}", self.date(), self.minute_of_day() / 60, self.minute_of_day() % 60)
    }
}
