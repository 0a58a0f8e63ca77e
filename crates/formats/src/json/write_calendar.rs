use gantline_model::{Calendar, Clock, Date, Hours};

use super::writer::ObjectWriter;
use crate::planner::dates::WEEKDAYS;

/// The keys of a model's `calendar`, defaults left out.
pub(super) fn write_clock(object: &mut ObjectWriter, clock: &Clock) {
    let (calendar, start) = (clock.calendar(), clock.start_at(0));
    if clock.has_dates() {
        let is_morning = calendar.start_after(start.date().at(0), 0) == start;
        object.value("start", if is_morning { start.date().to_string() } else { start.to_string() });
    }
    match clock.unit_minutes() {
        minutes if minutes == clock.day_minutes() => object.value("unit", "day"),
        60 => object.value("unit", "hour"),
        1 => object.value("unit", "minute"),
        minutes => object.value("unit", minutes),
    }
    object.unless("day_minutes", clock.day_minutes(), calendar.week().iter().map(Hours::minutes).max().unwrap_or(0));
    if calendar.week() != Calendar::standard().week() {
        object.object("week", |week| {
            for (name, hours) in WEEKDAYS.iter().zip(calendar.week()).filter(|(_, hours)| hours.minutes() > 0) {
                week.values(&name[..3], shifts(hours));
            }
        });
    }
    let runs = calendar.exceptions().chunk_by(|a, b| a.0.plus(1) == b.0 && a.1 == b.1);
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
