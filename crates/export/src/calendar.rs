//! When a task in a given mode may work.

use gantline_model::{Interval, Time, WorkingTime};

/// The most breaks of one task that a file spells out.
const MOST_BREAKS: i64 = 2_000_000;

/// The breaks that start before `horizon`, in order, cut just after it.
pub fn breaks_before(calendar: &WorkingTime, horizon: Time) -> Result<Vec<Interval>, String> {
    if calendar.most_breaks_before(horizon) > MOST_BREAKS {
        return Err(format!("a task has over {MOST_BREAKS} breaks before the horizon; give a shorter one (--within)"));
    }
    Ok(calendar.breaks_within(0, horizon).map(|off| Interval::new(off.start, off.end.min(horizon + 1))).collect())
}

/// The end of `length` units of work from `start`, pausing over breaks. Work cannot start in one.
pub fn end(calendar: &WorkingTime, start: Time, length: Time) -> Option<Time> {
    if length == 0 {
        return Some(start);
    }
    calendar.works_at(start).then(|| calendar.end_of(start, length))
}
