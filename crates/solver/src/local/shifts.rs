//! Where a task's work falls among its breaks, forwards and backwards in time.

use std::sync::Arc;

use gantline_model::{Interval, Task, Time, WorkingTime};

use crate::problem::project::FOREVER;
use crate::problem::splitting::pauses_over_breaks;

#[derive(Clone)]
pub struct Shifts {
    calendar: Arc<WorkingTime>,
    pauses: bool,
    /// There is no break from this time on: `-FOREVER` if there is none at all, and `FOREVER` if they never end.
    pub unbroken_from: Time,
}

impl Shifts {
    pub fn new(task: &Task, calendar: Arc<WorkingTime>) -> Self {
        let last = calendar.repeats_from();
        let unbroken_from = match calendar.next_break(last) {
            _ if calendar.is_unbroken() => -FOREVER,
            None if calendar.period() == 1 => last,
            _ => FOREVER,
        };
        Self { calendar, pauses: pauses_over_breaks(task), unbroken_from }
    }

    /// The start and the end of a positive `length` of work that starts as soon as it can from `earliest` on.
    #[inline]
    pub fn first(&self, earliest: Time, length: Time) -> (Time, Time) {
        if earliest >= self.unbroken_from {
            (earliest, earliest + length)
        } else if self.pauses {
            let count = self.calendar.count(earliest);
            (self.calendar.instant(count), self.calendar.instant(count + length - 1) + 1)
        } else {
            let start = self.calendar.first_gap(earliest, length);
            (start, start + length)
        }
    }

    /// The same for work that ends as late as it can up to `latest`.
    #[inline]
    pub fn last(&self, latest: Time, length: Time) -> (Time, Time) {
        if latest - length >= self.unbroken_from {
            (latest - length, latest)
        } else if self.pauses {
            let count = self.calendar.count(latest);
            (self.calendar.instant(count - length), self.calendar.instant(count - 1) + 1)
        } else {
            let end = self.calendar.last_gap(latest, length);
            (end - length, end)
        }
    }

    /// The least start from which the work ends no earlier than `end`.
    #[inline]
    pub fn start_to_reach(&self, end: Time, length: Time) -> Time {
        if self.pauses && end > 0 && end - length < self.unbroken_from {
            self.calendar.instant(self.calendar.count(end - 1) + 1 - length)
        } else {
            end - length
        }
    }

    pub fn pieces(&self, start: Time, end: Time) -> Vec<Interval> {
        if start >= self.unbroken_from { Vec::new() } else { self.calendar.pieces(start, end) }
    }
}
