//! The time limit, which covers the whole process: reading, solving and printing.

use std::str::FromStr;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::Model;

/// Kept back from the solver to format and write each output, and to hand the memory back.
const RESERVE_PER_TASK: Duration = Duration::from_micros(1);
const RESERVE_PER_DEMAND: Duration = Duration::from_nanos(100);

/// Lets a small file be read, and its faults reported, even under a limit of 0.
const READING_GRACE: Duration = Duration::from_millis(30);

pub const PASSED_WHILE_READING: &str = "the time limit passed while the model was being read";

/// The value of `--time-limit`.
#[derive(Clone, Copy)]
pub struct TimeLimit(pub Option<Duration>);

impl FromStr for TimeLimit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse::<f64>() {
            // A time too long to represent is as good as no limit.
            Ok(seconds) if seconds >= 0.0 => Ok(Self(Duration::try_from_secs_f64(seconds).ok())),
            _ if text == "none" => Ok(Self(None)),
            _ => Err("expected a number of seconds, such as 10 or 0.5, or \"none\""),
        }
    }
}

impl TimeLimit {
    /// What is left for the solver, if `outputs` copies of a schedule are to be written afterwards.
    pub fn left_for_solver(self, began: Instant, model: &Model, outputs: u32) -> Option<Duration> {
        let demands: usize = model.tasks.iter().flat_map(|task| &task.modes).map(|mode| mode.uses.len()).sum();
        let reserve = RESERVE_PER_TASK.mul_f64(model.tasks.len() as f64) + RESERVE_PER_DEMAND.mul_f64(demands as f64);
        Some(self.0?.saturating_sub(began.elapsed() + reserve * outputs))
    }

    /// How much longer reading may take.
    pub fn left_for_reading(self, began: Instant) -> Option<Duration> {
        Some(self.0?.saturating_add(READING_GRACE).saturating_sub(began.elapsed()))
    }

    /// Runs `read`, which cannot be interrupted. If the limit passes first, another thread calls
    /// `give_up`, which must end the process.
    pub fn watch_reading<T>(self, began: Instant, read: impl FnOnce() -> T, give_up: impl FnOnce() + Send) -> T {
        let Some(left) = self.left_for_reading(began) else { return read() };
        let (still_reading, watched) = mpsc::channel::<()>();
        thread::scope(|scope| {
            scope.spawn(move || {
                if watched.recv_timeout(left) == Err(RecvTimeoutError::Timeout) {
                    give_up();
                }
            });
            let value = read();
            drop(still_reading);
            value
        })
    }
}
