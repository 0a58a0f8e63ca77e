//! The time limit, which covers the whole process: reading, solving and printing.

use std::str::FromStr;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::exit::{Exit, Failure};
use super::reserve::{Reserve, left_for_search};
use super::{ending, output};
use crate::Model;

/// Lets a small file be read, and its faults reported, even under a limit of 0.
const LEAST_READING_TIME: Duration = Duration::from_millis(30);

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
    /// What is left for the solver, if `reserve` is kept back.
    pub fn left_for_solver(self, began: Instant, model: &Model, reserve: Reserve) -> Option<Duration> {
        let limit = self.0?;
        let reserve = reserve.for_model(model);
        Some(left_for_search(limit.saturating_sub(began.elapsed()), reserve))
    }

    /// How much longer reading may take.
    pub fn left_for_reading(self, began: Instant) -> Option<Duration> {
        Some(self.0?.max(LEAST_READING_TIME).saturating_sub(began.elapsed()))
    }

    /// Runs `read`, which cannot be interrupted. If the limit passes first, another thread says so, and ends the
    /// process with what `give_up` delivers.
    pub fn watch_reading<T>(
        self,
        began: Instant,
        read: impl FnOnce() -> T,
        give_up: impl FnOnce() -> Result<Exit, Failure> + Send,
    ) -> T {
        let Some(left) = self.left_for_reading(began) else { return read() };
        let (still_reading, watched) = mpsc::channel::<()>();
        thread::scope(|scope| {
            scope.spawn(move || {
                if watched.recv_timeout(left) == Err(RecvTimeoutError::Timeout) {
                    output::tell(format_args!("note: {PASSED_WHILE_READING}"));
                    ending::finish(give_up());
                }
            });
            let value = read();
            drop(still_reading);
            value
        })
    }
}
