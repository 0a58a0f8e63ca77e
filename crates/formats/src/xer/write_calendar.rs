//! A calendar in the brackets of `clndr_data`.

use gantline_model::{Calendar, Hours};

/// P6's number for 1970-01-01, which is Excel's.
const DAY_OF_1970: i64 = 25_569;

pub(super) fn calendar_data(calendar: &Calendar) -> String {
    let weekday = |from_sunday: usize| node(from_sunday + 1, "", &shifts(&calendar.week()[(from_sunday + 6) % 7]));
    let week: String = (0..7).map(weekday).collect();
    let exceptions = calendar.exceptions().iter().filter(|(date, _)| date.days() + DAY_OF_1970 > 0).enumerate();
    let exceptions: String = exceptions
        .map(|(index, (date, hours))| node(index, &format!("d|{}", date.days() + DAY_OF_1970), &shifts(hours)))
        .collect();
    node("CalendarData", "", &(node("DaysOfWeek", "", &week) + &node("Exceptions", "", &exceptions)))
}

fn node(name: impl std::fmt::Display, attributes: &str, children: &str) -> String {
    format!("(0||{name}({attributes})({children}))")
}

fn shifts(hours: &Hours) -> String {
    let time = |minute: i64| format!("{:02}:{:02}", minute / 60 % 24, minute % 60);
    let shifts = hours.shifts().iter().enumerate();
    shifts.map(|(index, shift)| node(index, &format!("s|{}|f|{}", time(shift.start), time(shift.end)), "")).collect()
}
