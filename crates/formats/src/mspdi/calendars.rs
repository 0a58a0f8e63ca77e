//! Calendars, each laid over its base calendar. Only those that are used are read.

use std::collections::HashMap;

use gantline_model::{Calendar, DAY_MINUTES, Date, Hours, Interval};

use super::Reader;
use super::recurrence;
use super::xml::Element;
use crate::error::Fault;

/// Days that exceptions and work weeks may set, over all calendars.
const MOST_DAYS: usize = 5_000_000;
const MOST_BASES: usize = 16;

pub(super) struct CalendarTable<'a> {
    elements: HashMap<i64, Element<'a>>,
    /// Positions among the project's calendars.
    known: HashMap<i64, usize>,
    days_set: usize,
}

impl<'a> CalendarTable<'a> {
    pub fn of(root: Element<'a>) -> Result<Self, Fault> {
        let mut elements = HashMap::new();
        for calendar in root.list("Calendars", "Calendar") {
            let uid = calendar.required("UID", Element::integer)?;
            if elements.insert(uid, calendar).is_some() {
                return Err(calendar.fault(format!("another calendar has the UID {uid}")));
            }
        }
        Ok(Self { elements, known: HashMap::new(), days_set: 0 })
    }

    pub fn of_project(&mut self, root: Element) -> Result<Option<Calendar>, Fault> {
        if self.elements.is_empty() {
            return Ok(None);
        }
        let element = match self.find(root, "CalendarUID")? {
            Some((_, element)) => Some(element),
            None if self.elements.len() == 1 => self.elements.values().next().copied(),
            None => self.elements.get(&1).copied(),
        };
        let unnamed = || root.fault("the project needs <CalendarUID> to say which of its calendars it works by");
        self.build(element.ok_or_else(unnamed)?).map(Some)
    }

    /// The calendar that a field of `owner` names. Both -1 and an unused 0 mean none.
    fn find(&self, owner: Element, field: &'static str) -> Result<Option<(i64, Element<'a>)>, Fault> {
        let Some(uid) = owner.integer(field)?.filter(|&uid| uid >= 0) else { return Ok(None) };
        match self.elements.get(&uid) {
            Some(&element) => Ok(Some((uid, element))),
            None if uid == 0 => Ok(None),
            None => Err(owner.child(field).unwrap_or(owner).fault(format!("no calendar has the UID {uid}"))),
        }
    }

    /// Exceptions beat work weeks, which beat the usual week; in each, a calendar beats its base.
    fn build(&mut self, element: Element<'a>) -> Result<Calendar, Fault> {
        let mut layers = vec![element];
        while !layers[0].is_set("IsBaseCalendar")?
            && let Some((_, base)) = self.find(layers[0], "BaseCalendarUID")?
        {
            if layers.len() > MOST_BASES {
                return Err(element.fault("the calendar is based on itself, directly or through others"));
            }
            layers.insert(0, base);
        }
        let mut week = Calendar::standard().week().clone();
        let (mut of_work_weeks, mut of_exceptions) = (Vec::new(), Vec::new());
        for layer in layers {
            for (usual, own) in week.iter_mut().zip(read_week(layer)?) {
                *usual = own.unwrap_or_else(|| usual.clone());
            }
            for work_week in layer.list("WorkWeeks", "WorkWeek") {
                let (own, days) = (read_week(work_week)?, recurrence::period(work_week)?);
                self.count(work_week, &days)?;
                of_work_weeks.extend(days.into_iter().filter_map(|date| Some((date, own[date.weekday()].clone()?))));
            }
            of_exceptions.extend(self.read_exceptions(layer)?);
        }
        Ok(Calendar::new(week, of_work_weeks.into_iter().chain(of_exceptions)))
    }

    /// Those that recur come first, so that a single one beats them.
    fn read_exceptions(&mut self, calendar: Element) -> Result<Vec<(Date, Hours)>, Fault> {
        let mut exceptions = Vec::new();
        for exception in calendar.list("Exceptions", "Exception") {
            let (days, recurs) = recurrence::days(exception)?;
            self.count(exception, &days)?;
            exceptions.push((recurs, days, read_hours(exception)?));
        }
        // A file that has both kinds repeats the new ones in the old style.
        let has_new_style = !exceptions.is_empty();
        for day in calendar.list("WeekDays", "WeekDay").filter(|_| !has_new_style) {
            if day.integer("DayType")? == Some(0) {
                let days = recurrence::period(day)?;
                self.count(day, &days)?;
                exceptions.push((false, days, read_hours(day)?));
            }
        }
        exceptions.sort_by_key(|(recurs, ..)| !recurs);
        let by_day =
            |(_, days, hours): (bool, Vec<Date>, Hours)| days.into_iter().map(move |date| (date, hours.clone()));
        Ok(exceptions.into_iter().flat_map(by_day).collect())
    }

    fn count(&mut self, element: Element, days: &[Date]) -> Result<(), Fault> {
        self.days_set += days.len();
        if self.days_set > MOST_DAYS {
            return Err(element.fault(format!("the calendars set more single days than the limit of {MOST_DAYS}")));
        }
        Ok(())
    }
}

impl Reader<'_> {
    /// The position among the project's calendars of the one that a task or resource names.
    pub(super) fn calendar_of(&mut self, owner: Element) -> Result<Option<usize>, Fault> {
        let Some((uid, element)) = self.calendars.find(owner, "CalendarUID")? else { return Ok(None) };
        if let Some(&position) = self.calendars.known.get(&uid) {
            return Ok(Some(position));
        }
        let calendar = self.calendars.build(element)?;
        let all = &mut self.project.calendars;
        let position = all.iter().position(|known| *known == calendar).unwrap_or_else(|| {
            all.push(calendar);
            all.len() - 1
        });
        self.calendars.known.insert(uid, position);
        Ok(Some(position))
    }
}

/// The hours of the weekdays that `owner` sets, from Monday.
fn read_week(owner: Element) -> Result<[Option<Hours>; 7], Fault> {
    let mut week = <[Option<Hours>; 7]>::default();
    for day in owner.list("WeekDays", "WeekDay").chain(owner.children("WeekDay")) {
        let from_sunday = day.required("DayType", |day, name| day.integer_in(name, 0..=7))?;
        if from_sunday > 0 {
            week[(from_sunday as usize + 5) % 7] = Some(read_hours(day)?);
        }
    }
    Ok(week)
}

fn read_hours(day: Element) -> Result<Hours, Fault> {
    let mut shifts = Vec::new();
    for shift in day.list("WorkingTimes", "WorkingTime") {
        match (shift.time_of_day("FromTime")?, shift.time_of_day("ToTime")?) {
            (None, None) => {}
            (Some(from), Some(0)) => shifts.push(Interval::new(from, DAY_MINUTES)),
            (Some(from), Some(to)) if from <= to => shifts.push(Interval::new(from, to)),
            _ => return Err(shift.fault("a working time needs <FromTime> and a later <ToTime> on the same day")),
        }
    }
    Ok(match day.flag("DayWorking")? {
        Some(false) => Hours::default(),
        Some(true) if shifts.is_empty() => Hours::office(),
        _ => Hours::new(shifts),
    })
}
