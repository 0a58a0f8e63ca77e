//! Breaks as calendars again, and calendars as XML.

use std::collections::HashMap;

use gantline_model::{Calendar, Clock, Date, DateTime, Hours, Interval};

use super::write::Xml;

/// The calendars of a file. The first is the project's, and each one's UID is its position from 1.
pub(super) struct Calendars<'a> {
    clock: &'a Clock,
    /// The first day for which the breaks may be unknown.
    until: Date,
    /// Each with its name, and whether it is a resource's own.
    all: Vec<(Calendar, String, bool)>,
    of_tasks: HashMap<Vec<Interval>, usize>,
}

impl<'a> Calendars<'a> {
    pub fn new(clock: &'a Clock, until: Date) -> Self {
        let all = vec![(clock.calendar().clone(), "Project".to_owned(), false)];
        Self { clock, until, all, of_tasks: HashMap::new() }
    }

    /// Returns the UID.
    pub fn add_for_resource(&mut self, name: &str, breaks: &[Interval]) -> usize {
        self.all.push((self.without(breaks), name.to_owned(), true));
        self.all.len()
    }

    /// Returns the UID. Tasks with the same breaks share a calendar.
    pub fn add_for_task(&mut self, breaks: Vec<Interval>) -> usize {
        if let Some(&uid) = self.of_tasks.get(&breaks) {
            return uid;
        }
        self.all.push((self.without(&breaks), format!("Tasks {}", self.of_tasks.len() + 1), false));
        self.of_tasks.insert(breaks, self.all.len());
        self.all.len()
    }

    /// The project's calendar less the breaks. Its week has the commonest hours of each weekday.
    fn without(&self, breaks: &[Interval]) -> Calendar {
        let (clock, base) = (self.clock, self.clock.calendar());
        if breaks.is_empty() {
            return base.clone();
        }
        let mut days: HashMap<Date, Hours> = HashMap::new();
        for off in breaks.iter().filter(|off| off.start < off.end) {
            let (start, end) = (clock.start_at(off.start), clock.end_at(off.end));
            for date in (start.date().days()..=end.date().min(self.until).days()).map(Date::from_days) {
                let minute = |moment: DateTime| moment.minutes() - date.at(0).minutes();
                let rest = Hours::new([Interval::new(0, minute(start)), Interval::new(minute(end), i64::MAX)]);
                let hours = days.entry(date).or_insert_with(|| base.hours_on(date).clone());
                *hours = hours.intersection(&rest);
            }
        }
        let first = clock.start_at(0).date();
        let covered = || (first.days()..self.until.days()).map(Date::from_days);
        let hours_on = |date| days.get(&date).unwrap_or_else(|| base.hours_on(date));
        let week = std::array::from_fn(|weekday| {
            let mut counts = HashMap::new();
            covered()
                .filter(|date| date.weekday() == weekday)
                .for_each(|date| *counts.entry(hours_on(date)).or_insert(0) += 1);
            let commonest = counts.into_iter().max_by_key(|&(hours, count)| (count, hours.minutes(), hours.shifts()));
            commonest.map_or(&base.week()[weekday], |(hours, _)| hours).clone()
        });
        let later = base.exceptions().iter().filter(|(date, _)| *date >= self.until).cloned();
        Calendar::new(week, covered().map(|date| (date, hours_on(date).clone())).chain(later))
    }

    pub fn write(&self, xml: &mut Xml) {
        for (index, (calendar, name, is_derived)) in self.all.iter().enumerate() {
            xml.element("Calendar", |xml| {
                xml.field("UID", index + 1);
                xml.text("Name", name);
                xml.field("IsBaseCalendar", u8::from(!is_derived));
                xml.field("BaseCalendarUID", if *is_derived { 1 } else { -1 });
                let base = is_derived.then(|| self.clock.calendar());
                write_days(xml, calendar, base);
            });
        }
    }
}

/// With a base, only what differs from it.
fn write_days(xml: &mut Xml, calendar: &Calendar, base: Option<&Calendar>) {
    let own_week = base.is_none_or(|base| base.week() != calendar.week());
    if own_week {
        xml.element("WeekDays", |xml| {
            for from_sunday in 0..7 {
                xml.element("WeekDay", |xml| {
                    xml.field("DayType", from_sunday + 1);
                    write_hours(xml, &calendar.week()[(from_sunday + 6) % 7]);
                });
            }
        });
    }
    let inherited = base.map_or(&[][..], Calendar::exceptions);
    let mut dates: Vec<_> = calendar.exceptions().iter().chain(inherited).map(|(date, _)| *date).collect();
    dates.sort_unstable();
    dates.dedup();
    dates.retain(|&date| match inherited.binary_search_by_key(&date, |(date, _)| *date) {
        Ok(index) => inherited[index].1 != *calendar.hours_on(date),
        Err(_) => true,
    });
    if dates.is_empty() {
        return;
    }
    xml.element("Exceptions", |xml| {
        for run in dates.chunk_by(|&a, &b| a.plus(1) == b && calendar.hours_on(a) == calendar.hours_on(b)) {
            xml.element("Exception", |xml| {
                xml.field("EnteredByOccurrences", 0);
                xml.element("TimePeriod", |xml| {
                    xml.moment("FromDate", run[0].at(0));
                    xml.moment("ToDate", run[run.len() - 1].plus(1).at(-1));
                });
                xml.field("Occurrences", run.len());
                xml.field("Type", 1);
                write_hours(xml, calendar.hours_on(run[0]));
            });
        }
    });
}

fn write_hours(xml: &mut Xml, hours: &Hours) {
    xml.field("DayWorking", u8::from(hours.minutes() > 0));
    if hours.minutes() == 0 {
        return;
    }
    xml.element("WorkingTimes", |xml| {
        for shift in hours.shifts() {
            xml.element("WorkingTime", |xml| {
                for (name, minute) in [("FromTime", shift.start), ("ToTime", shift.end)] {
                    xml.field(name, format_args!("{:02}:{:02}:00", minute / 60 % 24, minute % 60));
                }
            });
        }
    });
}
