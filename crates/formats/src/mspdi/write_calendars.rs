//! Calendars, less any breaks, as XML.

use std::collections::HashMap;

use gantline_model::{Calendar, Clock, Date, DateTime, Hours, Interval, Placement, Renewable};

use super::limits::{self, MOST_SHIFTS};
use super::write::Xml;
use crate::fresh::{Dater, Pauses, PausesKey};
use crate::planner::notes::Notes;

struct Entry {
    /// As it truly is, perhaps with more working times in a day than the file holds.
    calendar: Calendar,
    name: String,
    /// Whether it is a resource's own.
    is_derived: bool,
    is_used: bool,
    has_too_many_shifts: bool,
}

impl Entry {
    fn new(calendar: Calendar, name: String, is_derived: bool) -> Self {
        let has_too_many_shifts = calendar.all_hours().any(|hours| hours.shifts().len() > MOST_SHIFTS);
        Self { calendar, name, is_derived, is_used: is_derived, has_too_many_shifts }
    }
}

/// The calendars of a file. The first is the project's, and each one's UID is its position from 1.
pub(super) struct Calendars<'a> {
    clock: &'a Clock,
    pub dater: Dater<'a>,
    all: Vec<Entry>,
    /// The UIDs of the calendars for tasks.
    of_tasks: HashMap<PausesKey, usize>,
}

impl<'a> Calendars<'a> {
    /// The UID of the project's own.
    pub const PROJECT: usize = 1;

    pub fn new(dater: Dater<'a>) -> Self {
        let clock = dater.clock;
        let all = vec![Entry { is_used: true, ..Entry::new(clock.calendar().clone(), "Project".to_owned(), false) }];
        Self { clock, dater, all, of_tasks: HashMap::new() }
    }

    /// Returns the UID.
    pub fn add_for_resource(&mut self, name: &str, rule: &Renewable) -> usize {
        let calendar = self.dater.within(&rule.breaks, rule.calendar.as_deref());
        self.all.push(Entry::new(calendar, name.to_owned(), true));
        self.all.len()
    }

    /// Returns the UID. Tasks with the same breaks and calendars share one.
    pub fn add_for_task(&mut self, pauses: &Pauses) -> usize {
        let count = self.of_tasks.len();
        *self.of_tasks.entry(pauses.key()).or_insert_with(|| {
            let calendar = self.dater.within(&pauses.breaks, pauses.calendars.iter().copied());
            self.all.push(Entry::new(calendar, format!("Tasks {}", count + 1), false));
            self.all.len()
        })
    }

    /// A task's calendar is written only after this.
    pub fn mark_used(&mut self, uid: usize) {
        self.all[uid - 1].is_used = true;
    }

    /// Whether the file cannot hold a calendar on some day from `start` to `finish`.
    pub fn has_too_many_shifts(&self, uid: usize, (start, finish): (DateTime, DateTime)) -> bool {
        let entry = &self.all[uid - 1];
        let mut days = (start.date().days()..=finish.date().days()).map(Date::from_days);
        entry.has_too_many_shifts && days.any(|date| entry.calendar.hours_on(date).shifts().len() > MOST_SHIFTS)
    }

    /// Returns the UID of a calendar for one task, in which it starts, ends and works each day as long as it does.
    pub fn add_packed(&mut self, placement: &Placement) -> usize {
        let (clock, base) = (self.clock, self.clock.calendar());
        let whole = [Interval::new(placement.start, placement.end)];
        let pieces = if placement.pieces.is_empty() { &whole[..] } else { &placement.pieces };
        let (first, last) = (clock.start_at(placement.start).date(), clock.end_at(placement.end).date());
        let mut worked = vec![Vec::new(); (last.days() - first.days() + 1) as usize];
        for piece in pieces {
            let (start, end) = (clock.start_at(piece.start), clock.end_at(piece.end));
            for date in (start.date().days()..=end.date().days()).map(Date::from_days) {
                let minute = |moment: DateTime| moment.minutes() - date.at(0).minutes();
                worked[(date.days() - first.days()) as usize].push(Interval::new(minute(start), minute(end)));
            }
        }
        let own = (0..).map(|later| first.plus(later)).zip(worked);
        let own = own.map(|(date, spans)| (date, packed(&Hours::new(spans).intersection(base.hours_on(date)))));
        let usual = writable(base);
        let calendar = Calendar::new(usual.week().clone(), usual.exceptions().iter().cloned().chain(own));
        self.all.push(Entry::new(calendar, format!("Task {}", self.all.len() + 1), false));
        self.all.len()
    }

    pub fn write(&self, xml: &mut Xml, notes: &mut Notes) {
        let project = writable(self.clock.calendar());
        for (index, entry) in self.all.iter().enumerate().filter(|(_, entry)| entry.is_used) {
            if entry.has_too_many_shifts {
                let text = "the XML holds five working times a day, so the shortest gaps are closed in these calendars";
                notes.add(text, &entry.name);
            }
            xml.element("Calendar", |xml| {
                xml.field("UID", index + 1);
                xml.text("Name", &entry.name);
                xml.field("IsBaseCalendar", u8::from(!entry.is_derived));
                xml.field("BaseCalendarUID", if entry.is_derived { 1 } else { -1 });
                write_days(xml, &writable(&entry.calendar), entry.is_derived.then_some(&project));
            });
        }
    }
}

/// With no more working times and no other dates than the file holds. It has all the working time of those dates.
fn writable(calendar: &Calendar) -> Calendar {
    let exceptions = calendar.exceptions().iter().filter(|(date, _)| limits::holds(*date));
    Calendar::new(calendar.week().each_ref().map(bridged), exceptions.map(|(date, hours)| (*date, bridged(hours))))
}

/// With the shortest gaps closed, until the file holds the rest.
fn bridged(hours: &Hours) -> Hours {
    let shifts = hours.shifts();
    if shifts.len() <= MOST_SHIFTS {
        return hours.clone();
    }
    let mut gaps: Vec<_> = shifts.windows(2).map(|pair| Interval::new(pair[0].end, pair[1].start)).collect();
    gaps.sort_by_key(|gap| gap.end - gap.start);
    gaps.truncate(shifts.len() - MOST_SHIFTS);
    Hours::new(shifts.iter().copied().chain(gaps))
}

/// The same beginning, end and length, with the shifts before the last moved together until the file holds them.
fn packed(hours: &Hours) -> Hours {
    let shifts = hours.shifts();
    if shifts.len() <= MOST_SHIFTS {
        return hours.clone();
    }
    let (kept, rest) = shifts.split_at(MOST_SHIFTS - 2);
    let (moved, last) = rest.split_at(rest.len() - 1);
    let length: i64 = moved.iter().map(|shift| shift.end - shift.start).sum();
    Hours::new(kept.iter().chain(last).copied().chain([Interval::new(moved[0].start, moved[0].start + length)]))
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
