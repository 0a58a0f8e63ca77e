//! The time that a model counts: as little as holds all the work and all the lags.

use gantline_model::{Calendar, DAY_MINUTES, DateTime, Hours};

use super::{Project, Span};

/// Positions on it are its calendar's working minutes since the origin.
pub(crate) struct Axis {
    pub calendar: Calendar,
    pub origin: DateTime,
    /// The minutes on it that count as a day.
    pub day_minutes: i64,
}

impl Axis {
    /// The union of the calendars. Elapsed time adds the days off, and the nights too unless it is in whole days.
    pub(super) fn choose(project: &Project, origin: DateTime, calendars: &[Calendar], elapsed: &[i64]) -> Self {
        let union = calendars.iter().cloned().reduce(|a, b| a.combine(&b, Hours::union));
        let mut calendar = union.unwrap_or_else(|| project.calendar.clone());
        if elapsed.iter().any(|minutes| minutes % DAY_MINUTES != 0) {
            calendar = Calendar::daily(&Hours::all_day());
        } else if !elapsed.is_empty() {
            calendar = Calendar::daily(&calendar.all_hours().fold(Hours::default(), |all, hours| all.union(hours)));
        }
        let is_usual = elapsed.is_empty() && calendar.week() == project.calendar.week();
        let longest_day = calendar.week().iter().map(Hours::minutes).max().unwrap_or(0);
        Self { day_minutes: if is_usual { project.day_minutes } else { longest_day }, calendar, origin }
    }

    pub fn position(&self, moment: DateTime) -> i64 {
        self.calendar.work_between(self.origin, moment)
    }

    /// The minutes of the axis in which a span passes.
    pub(super) fn length(&self, span: Span) -> i64 {
        if span.is_elapsed { span.minutes * self.day_minutes / DAY_MINUTES } else { span.minutes }
    }
}

pub(crate) fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}
