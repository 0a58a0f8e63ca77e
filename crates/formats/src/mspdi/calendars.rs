//! Calendars, each laid over its base calendar. Only those that are used are read.

use std::collections::HashMap;

use gantline_model::{Calendar, DAY_MINUTES, Date, Hours, Interval};

use super::Reader;
use super::recurrence::{self, Recurrence};
use super::xml::Element;
use crate::error::Fault;
use crate::planner::notes::Notes;

/// Days that exceptions and work weeks may set, over all calendars.
const MOST_DAYS: usize = 5_000_000;
const MOST_BASES: usize = 16;

pub(super) struct CalendarTable<'a> {
    elements: HashMap<i64, Element<'a>>,
    /// Those whose UID another has too, which is a fault once it is used.
    repeats: HashMap<i64, Element<'a>>,
    /// Positions among the project's calendars.
    known: HashMap<i64, usize>,
    days_set: usize,
}

impl<'a> CalendarTable<'a> {
    pub fn of(root: Element<'a>, notes: &mut Notes) -> Self {
        let (mut elements, mut repeats) = (HashMap::new(), HashMap::new());
        let is_alone = root.list("Calendars", "Calendar").count() == 1;
        for calendar in root.list("Calendars", "Calendar") {
            let uid = match calendar.integer("UID") {
                Ok(Some(uid)) => uid,
                _ if is_alone => {
                    notes.add("the only calendar has no UID, and is taken as the project's", &label(calendar));
                    root.integer("CalendarUID").ok().flatten().unwrap_or(1)
                }
                _ => {
                    notes.add("calendars without a UID are passed over", &label(calendar));
                    continue;
                }
            };
            if elements.insert(uid, calendar).is_some() {
                notes.add("calendars that nothing uses repeat the UID of another", &label(calendar));
                repeats.insert(uid, calendar);
            }
        }
        Self { elements, repeats, known: HashMap::new(), days_set: 0 }
    }

    pub fn of_project(&mut self, root: Element, notes: &mut Notes) -> Result<Option<Calendar>, Fault> {
        if self.elements.is_empty() {
            return Ok(None);
        }
        let element = match self.find(root, "CalendarUID")? {
            Some((_, element)) => Some(element),
            None if self.elements.len() == 1 => self.get(self.elements.keys().copied().next().unwrap_or(1))?,
            None => self.get(1)?,
        };
        let unnamed = || root.fault("the project needs <CalendarUID> to say which of its calendars it works by");
        self.build(element.ok_or_else(unnamed)?, notes).map(Some)
    }

    fn get(&self, uid: i64) -> Result<Option<Element<'a>>, Fault> {
        match self.repeats.get(&uid) {
            Some(repeat) => Err(repeat.fault(format!("another calendar has the UID {uid}"))),
            None => Ok(self.elements.get(&uid).copied()),
        }
    }

    /// The calendar that a field of `owner` names. Both -1 and an unused 0 mean none.
    fn find(&self, owner: Element, field: &'static str) -> Result<Option<(i64, Element<'a>)>, Fault> {
        let Some(uid) = owner.integer(field)?.filter(|&uid| uid >= 0) else { return Ok(None) };
        match self.get(uid)? {
            Some(element) => Ok(Some((uid, element))),
            None if uid == 0 => Ok(None),
            None => Err(owner.child(field).unwrap_or(owner).fault(format!("no calendar has the UID {uid}"))),
        }
    }

    /// Exceptions beat work weeks, which beat the usual week; in each, a calendar beats its base.
    fn build(&mut self, element: Element<'a>, notes: &mut Notes) -> Result<Calendar, Fault> {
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
            let name = label(layer);
            for (usual, own) in week.iter_mut().zip(read_week(layer, &name, notes)?) {
                *usual = own.unwrap_or_else(|| usual.clone());
            }
            for work_week in layer.list("WorkWeeks", "WorkWeek") {
                let days = recurrence::period(work_week, &name, notes)?;
                if days.is_empty() {
                    continue;
                }
                let own = read_week(work_week, &name, notes)?;
                self.count(work_week, &days)?;
                of_work_weeks.extend(days.into_iter().filter_map(|date| Some((date, own[date.weekday()].clone()?))));
            }
            of_exceptions.extend(self.read_exceptions(layer, &name, notes)?);
        }
        Ok(Calendar::new(week, of_work_weeks.into_iter().chain(of_exceptions)))
    }

    /// Of those on one day, the one that counts comes last.
    fn read_exceptions(
        &mut self,
        calendar: Element,
        name: &str,
        notes: &mut Notes,
    ) -> Result<Vec<(Date, Hours)>, Fault> {
        let mut exceptions = Vec::new();
        for exception in calendar.list("Exceptions", "Exception") {
            let (days, recurrence) = recurrence::days(exception, name, notes)?;
            self.count(exception, &days)?;
            if !days.is_empty() {
                exceptions.push((recurrence, days, read_hours(exception, name, notes)?));
            }
        }
        // A file that has both kinds repeats the new ones in the old style.
        let has_new_style = !exceptions.is_empty();
        for day in calendar.list("WeekDays", "WeekDay").filter(|_| !has_new_style) {
            if day.integer("DayType")? == Some(0) {
                let days = recurrence::period(day, name, notes)?;
                self.count(day, &days)?;
                exceptions.push((Recurrence::Once, days, read_hours(day, name, notes)?));
            }
        }
        exceptions.sort_by_key(|&(recurrence, ..)| recurrence);
        let by_day =
            |(_, days, hours): (Recurrence, Vec<Date>, Hours)| days.into_iter().map(move |date| (date, hours.clone()));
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
        let calendar = self.calendars.build(element, &mut self.notes)?;
        let all = &mut self.project.calendars;
        let position = all.iter().position(|known| *known == calendar).unwrap_or_else(|| {
            all.push(calendar);
            all.len() - 1
        });
        self.calendars.known.insert(uid, position);
        Ok(Some(position))
    }
}

/// What notes call a calendar.
fn label(calendar: Element) -> String {
    calendar.text("Name").or_else(|| calendar.text("UID").map(|uid| format!("calendar {uid}"))).unwrap_or_default()
}

/// The hours of the weekdays that `owner` sets, from Monday.
fn read_week(owner: Element, calendar: &str, notes: &mut Notes) -> Result<[Option<Hours>; 7], Fault> {
    let mut week = <[Option<Hours>; 7]>::default();
    for day in owner.list("WeekDays", "WeekDay").chain(owner.children("WeekDay")) {
        match day.integer_in("DayType", 0..=7)? {
            None => notes.add("weekdays without <DayType> are passed over, in the calendars", calendar),
            Some(0) => {}
            Some(from_sunday) => week[(from_sunday as usize + 5) % 7] = Some(read_hours(day, calendar, notes)?),
        }
    }
    Ok(week)
}

fn read_hours(day: Element, calendar: &str, notes: &mut Notes) -> Result<Hours, Fault> {
    let is_working = day.flag("DayWorking")?;
    if is_working == Some(false) {
        day.lenient("WorkingTimes", |day, _| read_shifts(day).map(Some), calendar, notes);
        return Ok(Hours::default());
    }
    let shifts = read_shifts(day)?;
    if shifts.contains(&None) {
        notes.add("working times with only one end are passed over, in the calendars", calendar);
    }
    let shifts: Vec<_> = shifts.into_iter().flatten().collect();
    Ok(if is_working == Some(true) && shifts.is_empty() { Hours::office() } else { Hours::new(shifts) })
}

/// None stands for a working time that lacks one of its ends.
fn read_shifts(day: Element) -> Result<Vec<Option<Interval>>, Fault> {
    let mut shifts = Vec::new();
    for shift in day.list("WorkingTimes", "WorkingTime") {
        match (shift.time_of_day("FromTime")?, shift.time_of_day("ToTime")?) {
            (None, None) => {}
            (None, Some(_)) | (Some(_), None) => shifts.push(None),
            (Some(from), Some(0)) => shifts.push(Some(Interval::new(from, DAY_MINUTES))),
            (Some(from), Some(to)) if from <= to => shifts.push(Some(Interval::new(from, to))),
            _ => return Err(shift.fault("a working time needs <FromTime> and a later <ToTime> on the same day")),
        }
    }
    Ok(shifts)
}
