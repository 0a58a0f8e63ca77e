//! The days on which an exception to a calendar falls.

use gantline_model::Date;

use super::xml::Element;
use crate::error::Fault;

const LONGEST_PERIOD: i64 = 200 * 366;

/// The days of an element's `TimePeriod`, both ends included.
pub(super) fn period(owner: Element) -> Result<Vec<Date>, Fault> {
    let period = owner.required("TimePeriod", |owner, name| Ok(owner.child(name)))?;
    let (first, last) = (period.required("FromDate", Element::date)?, period.required("ToDate", Element::date)?);
    if !(0..LONGEST_PERIOD).contains(&(last.days() - first.days())) {
        return Err(period.fault(format!("the period from {first} to {last} runs backwards or for over 200 years")));
    }
    Ok((first.days()..=last.days()).map(Date::from_days).collect())
}

/// The days of an `Exception`, and whether it recurs.
pub(super) fn days(exception: Element) -> Result<(Vec<Date>, bool), Fault> {
    let mut days = period(exception)?;
    let kind = exception.integer_in("Type", 0..=9)?.unwrap_or(1);
    if matches!(kind, 0 | 1 | 9) {
        return Ok((days, false));
    }
    let first = days[0];
    let every = exception.integer_in("Period", 0..=LONGEST_PERIOD)?.unwrap_or(1).max(1);
    let number = |name, range: std::ops::RangeInclusive<i64>| {
        exception.required(name, |it, name| it.integer_in(name, range.clone()))
    };
    match kind {
        2..=5 => {
            let month = if kind <= 3 { Some(number("Month", 0..=11)? + 1) } else { None };
            let in_month = match kind {
                2 | 4 => InMonth::Day(number("MonthDay", 1..=31)?),
                _ => InMonth::Position { item: number("MonthItem", 0..=9)?, position: number("MonthPosition", 0..=4)? },
            };
            days.retain(|&date| in_month.holds(date));
            // Months count from the first one in which the day still lies ahead.
            let first_month = days.first().map_or(0, |&date| month_number(date));
            days.retain(|&date| match month {
                Some(month) => date.parts().1 == month,
                None => (month_number(date) - first_month) % every == 0,
            });
        }
        6 => {
            let mask = number("DaysOfWeek", 1..=127)?;
            let sunday = first.days() - from_sunday(first);
            days.retain(|&date| mask >> from_sunday(date) & 1 == 1 && (date.days() - sunday) / 7 % every == 0);
        }
        _ => {
            let counted = days.into_iter().filter(|date| kind == 7 || date.weekday() < 5);
            days = counted.step_by(every as usize).collect();
        }
    }
    if exception.is_set("EnteredByOccurrences")? {
        days.truncate(number("Occurrences", 0..=LONGEST_PERIOD)? as usize);
    }
    Ok((days, true))
}

enum InMonth {
    /// The last day of a month that is too short.
    Day(i64),
    /// `item` is 0 for any day, 1 for a weekday, 2 for a weekend day, and 3 to 9 for Sunday to Saturday.
    /// `position` counts those from 0, and 4 is the last.
    Position { item: i64, position: i64 },
}

impl InMonth {
    fn holds(&self, date: Date) -> bool {
        let (year, month, day) = date.parts();
        let rest_of_month = || (day + 1..=31).filter_map(|later| Date::new(year, month, later));
        match *self {
            Self::Day(wanted) => day == wanted || (day < wanted && rest_of_month().next().is_none()),
            Self::Position { item, position } => {
                let counts = |date: &Date| match item {
                    0 => true,
                    1 => date.weekday() < 5,
                    2 => date.weekday() >= 5,
                    _ => from_sunday(*date) == item - 3,
                };
                let earlier = || (1..day).map(|back| date.plus(-back)).filter(counts).count() as i64;
                counts(&date)
                    && if position == 4 { !rest_of_month().any(|it| counts(&it)) } else { earlier() == position }
            }
        }
    }
}

fn month_number(date: Date) -> i64 {
    let (year, month, _) = date.parts();
    year * 12 + month
}

fn from_sunday(date: Date) -> i64 {
    (date.weekday() as i64 + 1) % 7
}
