//! The days on which an exception to a calendar falls.

use gantline_model::Date;

use super::xml::Element;
use crate::error::Fault;
use crate::planner::notes::Notes;

const LONGEST_PERIOD: i64 = 200 * 366;

/// Where exceptions fall on one day, the later kind in this list counts. The order is that of MPXJ.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Recurrence {
    Weekly,
    Monthly,
    Yearly,
    Daily,
    /// One day or one run of days, however it was entered.
    Once,
}

/// The dates of an element's `TimePeriod`.
fn ends(owner: Element) -> Result<(Option<Date>, Option<Date>), Fault> {
    let Some(period) = owner.child("TimePeriod") else { return Ok((None, None)) };
    Ok((period.date("FromDate")?, period.date("ToDate")?))
}

/// The days of an element's `TimePeriod`, both ends included. Notes name the `calendar`.
pub(super) fn period(owner: Element, calendar: &str, notes: &mut Notes) -> Result<Vec<Date>, Fault> {
    let (first, last) = match ends(owner)? {
        (Some(first), Some(last)) => (first, last),
        (Some(only), None) | (None, Some(only)) => {
            notes.add("exceptions and work weeks with one date cover only that day, in the calendars", calendar);
            (only, only)
        }
        (None, None) => {
            notes.add("exceptions and work weeks without dates are passed over, in the calendars", calendar);
            return Ok(Vec::new());
        }
    };
    if last < first {
        notes.add("exceptions and work weeks that end before they begin are passed over, in the calendars", calendar);
    }
    if last.days() - first.days() >= LONGEST_PERIOD {
        return Err(owner.fault(format!("the period from {first} to {last} runs for over 200 years")));
    }
    Ok((first.days()..=last.days()).map(Date::from_days).collect())
}

/// The days of an `Exception`, and how it recurs. Notes name the `calendar`.
pub(super) fn days(exception: Element, calendar: &str, notes: &mut Notes) -> Result<(Vec<Date>, Recurrence), Fault> {
    let kind = exception.integer_in("Type", 0..=9)?.unwrap_or(1);
    let is_yearly = matches!(kind, 2 | 3);
    let may_recur = !matches!(kind, 0 | 9);
    let count = |it: Element, field| it.integer_in(field, 0..=LONGEST_PERIOD);
    let every = exception.strict_if(may_recur && !is_yearly, "Period", count, calendar, notes)?.unwrap_or(1).max(1);
    if !may_recur || (matches!(kind, 1 | 7) && every == 1 && ends(exception)?.1.is_some()) {
        return Ok((period(exception, calendar, notes)?, Recurrence::Once));
    }
    let (mut days, most) = match ends(exception)? {
        (Some(first), None) => {
            let most = count(exception, "Occurrences")?.unwrap_or(1).max(1);
            let longest_gap = every * if matches!(kind, 1 | 7) { 1 } else { 31 } + if is_yearly { 366 } else { 0 };
            let reach = ((most + 1) * longest_gap).min(LONGEST_PERIOD);
            ((0..reach).map(|later| first.plus(later)).collect(), Some(most))
        }
        _ if exception.is_set("EnteredByOccurrences")? => {
            (period(exception, calendar, notes)?, count(exception, "Occurrences")?)
        }
        _ => (period(exception, calendar, notes)?, None),
    };
    let Some(recurrence) = keep_matching(exception, kind, every, &mut days)? else {
        notes.add("recurring exceptions that do not say on which days are passed over, in the calendars", calendar);
        return Ok((Vec::new(), Recurrence::Once));
    };
    days.truncate(most.map_or(usize::MAX, |most| most as usize));
    let recurrence =
        if days.len() == 1 || (matches!(kind, 1 | 7) && every == 1) { Recurrence::Once } else { recurrence };
    Ok((days, recurrence))
}

/// Keeps the days on which an exception of this `Type` falls. Gives none if it lacks the field that names them.
fn keep_matching(exception: Element, kind: i64, every: i64, days: &mut Vec<Date>) -> Result<Option<Recurrence>, Fault> {
    match kind {
        2..=5 => {
            // Fields that count from 0 are 0 where they are missing.
            let month = if kind <= 3 { Some(exception.integer_in("Month", 0..=11)?.unwrap_or(0) + 1) } else { None };
            let in_month = if kind % 2 == 0 {
                exception.integer_in("MonthDay", 0..=31)?.filter(|&day| day > 0).map(InMonth::Day)
            } else {
                let position = exception.integer_in("MonthPosition", 0..=4)?.unwrap_or(0);
                exception.integer_in("MonthItem", 0..=9)?.map(|item| InMonth::Position { item, position })
            };
            let Some(in_month) = in_month else { return Ok(None) };
            days.retain(|&date| in_month.holds(date));
            // Months count from the first one in which the day still lies ahead.
            let first_month = days.first().map_or(0, |&date| month_number(date));
            days.retain(|&date| match month {
                Some(month) => date.parts().1 == month,
                None => (month_number(date) - first_month) % every == 0,
            });
            Ok(Some(if month.is_some() { Recurrence::Yearly } else { Recurrence::Monthly }))
        }
        6 => {
            let Some(mask @ 1..) = exception.integer_in("DaysOfWeek", 0..=127)? else { return Ok(None) };
            let sunday = days.first().map_or(0, |&first| first.days() - from_sunday(first));
            days.retain(|&date| mask >> from_sunday(date) & 1 == 1 && (date.days() - sunday) / 7 % every == 0);
            Ok(Some(Recurrence::Weekly))
        }
        _ => {
            let counted = days.iter().copied().filter(|date| kind != 8 || date.weekday() < 5);
            *days = counted.step_by(every as usize).collect();
            Ok(Some(Recurrence::Daily))
        }
    }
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
