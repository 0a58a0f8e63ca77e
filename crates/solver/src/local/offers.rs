//! Schedules from a search that may overlook some rules, on their way to the incumbent.

use gantline_model::{Schedule, check_schedule};

use crate::worker::{Context, Turn};

/// A search whose schedules fail this often in a row overlooks something that matters.
const MOST_FAILURES: u32 = 30;
const TICKS_TO_CHECK_A_TASK: u64 = 100;

/// The turn of a search that has no schedule to start from. It counts for something, so that a work limit ends it.
pub const IDLE_TURN: Turn = Turn { ticks: 1000, improved: false, is_done: false };

#[derive(Default)]
pub struct Offers {
    failures: u32,
}

impl Offers {
    /// Ends a turn of `ticks`, in which the search may have found a schedule that is worth offering.
    pub fn end_turn(&mut self, context: &Context, mut ticks: u64, found: Option<Schedule>) -> Turn {
        let model = context.problem.model;
        let mut improved = false;
        if let Some(schedule) = found {
            ticks += TICKS_TO_CHECK_A_TASK * model.tasks.len() as u64;
            if check_schedule(model, &schedule).is_empty() {
                self.failures = 0;
                improved = context.incumbent.offer(schedule);
            } else {
                self.failures += 1;
            }
        }
        Turn { ticks, improved, is_done: self.failures >= MOST_FAILURES }
    }
}
