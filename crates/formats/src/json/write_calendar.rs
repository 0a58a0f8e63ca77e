//! The model's calendar, and those of its resources and tasks.

use std::collections::HashMap;
use std::sync::Arc;

use gantline_model::{Calendar, Clock, Date, Hours, Model};

use super::writer::ObjectWriter;
use crate::planner::dates::WEEKDAYS;

/// The keys of a model's `calendar`, defaults left out.
pub(super) fn write_clock(object: &mut ObjectWriter, clock: &Clock) {
    let calendar = clock.calendar();
    let start = clock.start_at(0);
    if clock.has_dates() {
        let is_morning = calendar.start_after(start.date().at(0), 0) == start;
        object.value("start", if is_morning { start.date().to_string() } else { start.to_string() });
    }
    object.optional("assumed_start", clock.assumed_start().map(|moment| moment.to_string()));
    match clock.unit_minutes() {
        minutes if minutes == clock.day_minutes() => object.value("unit", "day"),
        60 => object.value("unit", "hour"),
        1 => object.value("unit", "minute"),
        minutes => object.value("unit", minutes),
    }
    object.unless("day_minutes", clock.day_minutes(), calendar.week().iter().map(Hours::minutes).max().unwrap_or(0));
    write_days(object, calendar.week(), Calendar::standard().week(), calendar.exceptions());
}

/// The distinct calendars of a model's resources and tasks, which refer to them by name.
pub(super) struct OwnCalendars<'a> {
    distinct: Vec<&'a Calendar>,
    /// By a calendar's address, its position in `distinct`.
    positions: HashMap<*const Calendar, usize>,
}

impl<'a> OwnCalendars<'a> {
    pub fn of(model: &'a Model) -> Self {
        let of_resources = model.resources.iter().filter_map(|resource| resource.as_renewable()?.calendar.as_ref());
        let mut all = Self { distinct: Vec::new(), positions: HashMap::new() };
        let mut by_value = HashMap::new();
        for calendar in of_resources.chain(model.tasks.iter().flat_map(|task| &task.calendar)) {
            all.positions.entry(Arc::as_ptr(calendar)).or_insert_with(|| {
                *by_value.entry(calendar).or_insert_with(|| {
                    all.distinct.push(calendar);
                    all.distinct.len() - 1
                })
            });
        }
        all
    }

    /// The model's `calendars`, if it has any.
    pub fn write(&self, root: &mut ObjectWriter, clock: &Clock) {
        if self.distinct.is_empty() {
            return;
        }
        let base = clock.calendar();
        root.object("calendars", |all| {
            for (position, calendar) in self.distinct.iter().enumerate() {
                let within = calendar.combine(base, Hours::intersection);
                // A reader takes the model's own days off away by itself.
                let is_implied = |(date, hours): &(Date, Hours)| {
                    *hours == within.week()[date.weekday()].intersection(base.hours_on(*date))
                };
                let exceptions: Vec<_> = within.exceptions().iter().filter(|it| !is_implied(it)).cloned().collect();
                all.named_object(&name(position), |object| write_days(object, within.week(), base.week(), &exceptions));
            }
        });
    }

    /// The key `calendar` of a resource or a task.
    pub fn refer(&self, row: &mut ObjectWriter, calendar: Option<&Arc<Calendar>>) {
        row.optional("calendar", calendar.map(|calendar| name(self.positions[&Arc::as_ptr(calendar)])));
    }
}

fn name(position: usize) -> String {
    format!("calendar {}", position + 1)
}

fn write_days(object: &mut ObjectWriter, own_week: &[Hours; 7], usual: &[Hours; 7], exceptions: &[(Date, Hours)]) {
    if own_week != usual {
        object.object("week", |week| {
            for (name, hours) in WEEKDAYS.iter().zip(own_week).filter(|(_, hours)| hours.minutes() > 0) {
                week.values(&name[..3], shifts(hours));
            }
        });
    }
    let runs = exceptions.chunk_by(|a, b| a.0.plus(1) == b.0 && a.1 == b.1);
    let (holidays, exceptions): (Vec<_>, Vec<_>) = runs.partition(|run| run[0].1.minutes() == 0);
    if !holidays.is_empty() {
        object.values("holidays", holidays.into_iter().map(days));
    }
    if !exceptions.is_empty() {
        object.object("exceptions", |by_day| {
            for run in exceptions {
                by_day.values(&days(run), shifts(&run[0].1));
            }
        });
    }
}

fn days(run: &[(Date, Hours)]) -> String {
    match run {
        [(first, _), .., (last, _)] => format!("{first}..{last}"),
        _ => run[0].0.to_string(),
    }
}

fn shifts(hours: &Hours) -> impl Iterator<Item = String> {
    let time = |minute: i64| format!("{:02}:{:02}", minute / 60, minute % 60);
    hours.shifts().iter().map(move |shift| format!("{}-{}", time(shift.start), time(shift.end)))
}
