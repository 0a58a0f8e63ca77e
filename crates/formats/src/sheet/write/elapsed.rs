//! Elapsed time. A model that has any counts every day, and its work pauses over the days off. So on such a clock,
//! lags and the tasks that never pause are elapsed time.

use gantline_model::{Clock, DAY_MINUTES, Model, Split, Time};

/// Whether the model's lengths must be told apart as working or elapsed time.
pub(super) fn counts_days_off(model: &Model) -> bool {
    model.clock.as_ref().is_some_and(|clock| {
        let calendar = clock.calendar();
        let hours = &calendar.week()[0];
        let is_daily = calendar.all_hours().all(|other| other == hours) && hours.minutes() == clock.day_minutes();
        let has_pauses = model.tasks.iter().any(|task| task.split == Split::OverBreaks);
        is_daily && (has_pauses || clock.is_in_days() || clock.day_minutes() == DAY_MINUTES)
    })
}

/// `None` for part of a day on a clock that skips the nights, which is no fixed elapsed time.
pub(super) fn text(clock: &Clock, length: Time) -> Option<String> {
    let minutes = i128::from(length) * i128::from(clock.unit_minutes());
    let day = i128::from(clock.day_minutes());
    let (count, unit) = match minutes {
        _ if minutes % day == 0 => (minutes / day, "eday"),
        _ if clock.day_minutes() != DAY_MINUTES => return None,
        _ if minutes % 60 == 0 => (minutes / 60, "ehr"),
        _ => (minutes, "emin"),
    };
    Some(format!("{count} {unit}{}", if count.abs() == 1 { "" } else { "s" }))
}
