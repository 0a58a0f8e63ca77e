//! A calendar with its first shifts laid out, since a search asks about the same few again and again.

use std::sync::Arc;

use gantline_model::{Interval, Time, WorkingTime};

use crate::problem::project::FOREVER;

/// A task that never finds working time gets this start and end, which is beyond every deadline.
const NEVER: Time = FOREVER / 4;

pub struct Roster {
    pub calendar: Arc<WorkingTime>,
    first: Vec<Interval>,
}

impl Roster {
    pub fn new(calendar: Arc<WorkingTime>, count: usize) -> Self {
        let shift_from = |time: Time| {
            let start = Some(calendar.first_gap(time, 1)).filter(|&start| start < NEVER)?;
            Some(Interval::new(start, calendar.next_break(start).map_or(NEVER, |off| off.start.min(NEVER))))
        };
        let first = std::iter::successors(shift_from(0), |shift| shift_from(shift.end)).take(count).collect();
        Self { calendar, first }
    }

    /// The first start from `ready` on and the end of a task. `last` gets a shift that the next one may well fit in.
    #[inline(never)]
    pub fn fit(&self, ready: Time, length: Time, pauses: bool, last: &mut Interval) -> (Time, Time) {
        let later = &self.first[self.first.partition_point(|shift| shift.end <= ready)..];
        let mut left = length;
        for (passed, shift) in later.iter().enumerate() {
            let start = ready.max(shift.start);
            if start + left <= shift.end {
                *last = *shift;
                return (if pauses && passed > 0 { ready.max(later[0].start) } else { start }, start + left);
            }
            left -= if pauses { shift.end - start } else { 0 };
        }
        match self.calendar.first_gap(ready.min(NEVER), if pauses { 1 } else { length }) {
            NEVER.. => (NEVER, NEVER),
            start => (start, self.calendar.end_of(start, length).min(NEVER)),
        }
    }
}
