//! The model's calendar, those of its resources and tasks, and dates in place of times.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use gantline_model::{Calendar, Clock, Date, DateTime, Hours, Interval, Time};

use super::{AMOUNTS, SIGNED};
use crate::error::Fault;
use crate::json::node::{Fields, Node, Shape};
use crate::planner::Dates;
use crate::planner::dates::{WEEKDAYS, parse_days, parse_weekdays};
use crate::suggest;
use crate::text::quote;

pub(super) static CALENDAR: Shape<8> = Shape::closed(
    "the calendar",
    ["start", "assumed_start", "unit", "day_minutes", "week", "hours", "holidays", "exceptions"],
);
pub(super) static OWN_CALENDAR: Shape<4> =
    Shape::closed("the calendar of a resource or a task", ["week", "hours", "holidays", "exceptions"]);

const MOST_DAYS: usize = 1_000_000;

pub(super) fn read_clock(node: Node, dates: &Dates) -> Result<Clock, Fault> {
    let fields = CALENDAR.read(node)?;
    let own_start = fields.get("start").map(|start| parsed(start, "\"start\"", DateTime::parse_start)).transpose()?;
    let start = dates.start.or(own_start);
    let calendar = read_calendar(&fields, Calendar::standard().week())?;
    dates.check_start(start).map_err(Fault::in_file)?;
    if start.is_none() && !calendar.exceptions().is_empty() {
        return Err(node.fault("a calendar with holidays or exceptions needs \"start\""));
    }
    let longest_day = calendar.week().iter().map(Hours::minutes).max().unwrap_or(0);
    let day_minutes = fields.number("day_minutes", 1..=24 * 60)?.unwrap_or(longest_day);
    let unit_minutes = match fields.get("unit") {
        Some(unit) if unit.as_text().is_some() => {
            unit.choice("unit", &[("day", day_minutes), ("hour", 60), ("minute", 1)], |(name, _)| name)?.1
        }
        Some(unit) => unit.number("\"unit\", in minutes,", AMOUNTS)?,
        None => day_minutes,
    };
    let clock =
        Clock::new(dates.adjust(&calendar), start, unit_minutes, day_minutes).map_err(|cause| node.fault(cause))?;
    match fields.get("assumed_start") {
        Some(moment) => Ok(clock.assuming_start(parsed(moment, "\"assumed_start\"", DateTime::parse_start)?)),
        None => Ok(clock),
    }
}

/// The calendars of resources and tasks. Equal ones are one object.
#[derive(Default)]
pub(super) struct OwnCalendars<'a> {
    named: HashMap<&'a str, Arc<Calendar>>,
    distinct: HashSet<Arc<Calendar>>,
}

impl<'a> OwnCalendars<'a> {
    /// Reads the model's `calendars`.
    pub fn declare(&mut self, node: Node<'a>, clock: Option<&Clock>) -> Result<(), Fault> {
        for (key, value) in node.entries("\"calendars\"")? {
            let name = key.text("a calendar's name")?;
            let calendar = self.shared(read_own_calendar(value, clock)?);
            if self.named.insert(name, calendar).is_some() {
                return Err(key.fault(format!("the key {} appears twice in \"calendars\"", quote(name))));
            }
        }
        Ok(())
    }

    /// Reads a `calendar`: the name of one of the model's, or one in full.
    pub fn read(&mut self, node: Node, clock: Option<&Clock>) -> Result<Arc<Calendar>, Fault> {
        let Some(name) = node.as_text() else {
            let own = read_own_calendar(node, clock)?;
            return Ok(self.shared(own));
        };
        self.named.get(name).cloned().ok_or_else(|| {
            let mut known: Vec<&str> = self.named.keys().copied().collect();
            known.sort_unstable();
            node.fault(suggest::unknown_name("calendar", name, known.into_iter()))
        })
    }

    fn shared(&mut self, calendar: Calendar) -> Arc<Calendar> {
        let calendar = self.distinct.get(&calendar).cloned().unwrap_or_else(|| Arc::new(calendar));
        self.distinct.insert(calendar.clone());
        calendar
    }
}

/// When a resource or a task works: within the model's calendar, whose week is the default.
fn read_own_calendar(node: Node, clock: Option<&Clock>) -> Result<Calendar, Fault> {
    let needs_start = || {
        node.fault(
            "the calendar of a resource or a task needs a start date: give \"start\" in the model's \"calendar\"",
        )
    };
    let base =
        clock.filter(|clock| clock.has_dates() || clock.assumed_start().is_some()).ok_or_else(needs_start)?.calendar();
    let own = read_calendar(&OWN_CALENDAR.read(node)?, base.week())?;
    let exceeds = |hours: &Hours, bound: &Hours| hours.union(bound) != *bound;
    let weekday = (0..7).find(|&day| exceeds(&own.week()[day], &base.week()[day])).map(|day| WEEKDAYS[day].to_owned());
    let exception = own.exceptions().iter().find(|(date, hours)| exceeds(hours, base.hours_on(*date)));
    if let Some(day) = weekday.or(exception.map(|(date, _)| date.to_string())) {
        let cause = format!("on {day} it works outside the model's calendar, which must hold all working time");
        return Err(node.fault(cause));
    }
    Ok(own.combine(base, Hours::intersection))
}

/// What a time stands for, which decides how a date is rounded to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TimeRole {
    EarliestStart,
    LatestStart,
    EarliestEnd,
    LatestEnd,
    /// As `LatestEnd`, but it may be negative.
    Due,
    /// As `EarliestEnd`, but a number may be negative.
    DueFrom,
}

/// A number of units, or a date. A date without a time of day allows that whole day.
pub(super) fn read_time(
    node: Node,
    key: &str,
    role: TimeRole,
    clock: Option<&Clock>,
    early_dates: &mut Vec<String>,
) -> Result<Time, Fault> {
    let range = if matches!(role, TimeRole::Due | TimeRole::DueFrom) { SIGNED } else { AMOUNTS };
    let Some(text) = node.as_text().filter(|text| text.contains(['-', '/', '.'])) else {
        return node.number(format_args!("\"{key}\""), range);
    };
    let moment = DateTime::parse_start(text).map_err(|cause| node.fault(cause))?;
    let Some(clock) = clock.filter(|clock| clock.has_dates()) else {
        let cause = format!("a date in \"{key}\" needs a start date: give \"start\" in \"calendar\", or --start");
        return Err(node.fault(cause));
    };
    let time = match role {
        TimeRole::EarliestStart => clock.parse_time(text),
        TimeRole::LatestStart => clock.parse_latest_start(text),
        TimeRole::EarliestEnd | TimeRole::DueFrom => clock.parse_earliest_end(text),
        TimeRole::LatestEnd | TimeRole::Due => clock.parse_end_time(text),
    };
    let time = time.map_err(|cause| node.fault(cause))?;
    let is_early = time < 0 || role == TimeRole::LatestEnd && time == 0 && moment < clock.start_at(0);
    if is_early && role != TimeRole::Due {
        early_dates.push(text.to_owned());
    }
    Ok(time.max(*range.start()))
}

fn read_calendar<const N: usize>(fields: &Fields<N>, usual: &[Hours; 7]) -> Result<Calendar, Fault> {
    let hours = fields.get("hours").map(read_hours).transpose()?;
    let longest = usual.iter().rev().max_by_key(|hours| hours.minutes()).cloned().unwrap_or_default();
    let mut week = <[Hours; 7]>::default();
    match fields.get("week") {
        Some(by_day) if by_day.is_object() => {
            if let Some(hours) = fields.get("hours") {
                return Err(hours.fault("\"hours\" has no place beside a \"week\" that gives the hours of each day"));
            }
            let mut is_given = [false; 7];
            for (days, hours) in by_day.entries("\"week\"")? {
                let named = parsed(days, "a day", parse_weekdays)?;
                for day in (0..7).filter(|&day| named[day]) {
                    if std::mem::replace(&mut is_given[day], true) {
                        return Err(days.fault(format!("{} appears twice in \"week\"", WEEKDAYS[day])));
                    }
                    week[day] = read_hours(hours)?;
                }
            }
        }
        days => {
            let works = match days {
                Some(days) => read_weekdays(days)?,
                None => std::array::from_fn(|day| usual[day].minutes() > 0),
            };
            for day in (0..7).filter(|&day| works[day]) {
                let usual = if usual[day].minutes() > 0 { &usual[day] } else { &longest };
                week[day] = hours.as_ref().unwrap_or(usual).clone();
            }
        }
    }
    let mut exceptions: Vec<(Date, Hours)> = Vec::new();
    let mut add = |days: Node, hours: Hours| {
        exceptions.extend(parsed(days, "a day", parse_days)?.map(|date| (date, hours.clone())));
        if exceptions.len() > MOST_DAYS {
            return Err(days.fault(format!("the calendar sets more single days than the limit of {MOST_DAYS}")));
        }
        Ok(())
    };
    fields.list("holidays", MOST_DAYS)?.try_for_each(|days| add(days, Hours::default()))?;
    if let Some(by_day) = fields.get("exceptions") {
        by_day.entries("\"exceptions\"")?.try_for_each(|(days, hours)| add(days, read_hours(hours)?))?;
    }
    Ok(Calendar::new(week, exceptions))
}

/// `"mon-fri"` or `["mon", "tue"]`.
fn read_weekdays(node: Node) -> Result<[bool; 7], Fault> {
    if !node.is_list() {
        return parsed(node, "\"week\"", parse_weekdays);
    }
    node.list("\"week\"", 7)?.try_fold([false; 7], |all, days| {
        let named = parsed(days, "a day", parse_weekdays)?;
        Ok(std::array::from_fn(|day| all[day] || named[day]))
    })
}

fn read_hours(node: Node) -> Result<Hours, Fault> {
    let parse_shift = |text: &str| {
        let (start, end) =
            text.split_once(['-', '–']).ok_or_else(|| format!("{} is not a shift such as 08:00-12:00", quote(text)))?;
        let (start, end) = (DateTime::parse_time_of_day(start)?, DateTime::parse_time_of_day(end)?);
        if end <= start {
            return Err(format!(
                "the shift {} must end after it starts; cut one that spans midnight at 24:00",
                quote(text)
            ));
        }
        Ok(Interval::new(start, end))
    };
    let shifts = node.list("the hours of a day", 24 * 60)?.map(|shift| parsed(shift, "a shift", parse_shift));
    shifts.collect::<Result<Vec<_>, _>>().map(Hours::new)
}

fn parsed<T>(node: Node, what: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<T, Fault> {
    parse(node.text(what)?).map_err(|cause| node.fault(cause))
}
