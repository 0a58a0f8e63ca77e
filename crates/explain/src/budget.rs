//! The time and work that many small solves share.

use std::time::{Duration, Instant};

use gantline_model::{Model, Outcome};
use gantline_solver::{Options, StopHandle};

pub struct Budget {
    end: Option<Instant>,
    work: u64,
    seed: u64,
    stop: StopHandle,
}

impl Budget {
    /// The limits of `options`, counted from now.
    pub fn new(options: &Options) -> Self {
        Self {
            end: options.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            work: options.work_limit.unwrap_or(u64::MAX),
            seed: options.seed,
            stop: options.stop.clone(),
        }
    }

    /// Leaves no more than `work`.
    pub fn cap(&mut self, work: u64) {
        self.work = self.work.min(work);
    }

    pub fn work_left(&self) -> u64 {
        self.work
    }

    fn time_left(&self) -> Option<Duration> {
        self.end.map(|end| end.saturating_duration_since(Instant::now()))
    }

    pub fn is_spent(&self) -> bool {
        self.work == 0 || self.stop.is_stopped() || self.time_left() == Some(Duration::ZERO)
    }

    pub fn spend(&mut self, work: u64) {
        self.work = self.work.saturating_sub(work);
    }

    /// Whether a step of about this much work, which cannot be interrupted, would end in time.
    pub fn has_time_for(&self, work: u64) -> bool {
        self.time_left().is_none_or(|left| Duration::from_micros(work) < left)
    }

    /// Pays for a step that cannot be interrupted. One that does not fit is refused, and ends the budget.
    pub fn pay(&mut self, work: u64) -> bool {
        let fits = work < self.work && self.has_time_for(work);
        self.spend(if fits { work } else { u64::MAX });
        !self.is_spent()
    }

    /// Solves repeatably, with at most `work` and one of `shares` equal parts of what is left. `None` if the model
    /// is beyond the solver.
    pub fn solve(&mut self, model: &Model, work: u64, shares: u32) -> Option<Outcome> {
        // Easing a rule can carry a number past the model's limits.
        model.validate().ok()?;
        let work = work.min(self.work / u64::from(shares));
        let mut options = Options::new().threads(1).seed(self.seed).work_limit(work).stop_with(&self.stop);
        options.time_limit = self.time_left().map(|left| left / shares);
        let outcome = gantline_solver::solve(model, &options, None).ok()?;
        self.spend(outcome.statistics.work);
        Some(outcome)
    }
}
