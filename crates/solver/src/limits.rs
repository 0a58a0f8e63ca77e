//! When a solve must stop.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::options::{Options, StopHandle};

/// The ticks, or steps of a simple loop, in one unit of the work limit.
const TICKS_PER_UNIT: u64 = 200;

pub struct Limits {
    began: Instant,
    deadline: Option<Instant>,
    tick_limit: u64,
    ticks: AtomicU64,
    stop: StopHandle,
    finished: AtomicBool,
}

impl Limits {
    pub fn new(options: &Options) -> Self {
        let began = Instant::now();
        Self {
            began,
            deadline: options.time_limit.and_then(|limit| began.checked_add(limit)),
            tick_limit: options.work_limit.map_or(u64::MAX, |units| units.saturating_mul(TICKS_PER_UNIT)),
            ticks: AtomicU64::new(0),
            stop: options.stop.clone(),
            finished: AtomicBool::new(false),
        }
    }

    /// Limits for tidying up, which last for `grace` whatever has stopped the search.
    pub fn for_tidying(&self, grace: Duration) -> Self {
        let now = Instant::now();
        let spare = self.deadline.filter(|_| !self.stop.is_stopped()).map_or(Duration::ZERO, |end| end - now.min(end));
        let mut options = Options::new().time_limit(grace + spare);
        if self.deadline.is_none() && !self.stop.is_stopped() {
            options.time_limit = None;
        }
        Self::new(&options)
    }

    pub fn is_reached(&self) -> bool {
        self.finished.load(Ordering::Relaxed)
            || self.stop.is_stopped()
            || self.ticks.load(Ordering::Relaxed) >= self.tick_limit
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Whether a step of this many ticks, which cannot be interrupted, would end about on time.
    pub fn has_time_for(&self, ticks: usize) -> bool {
        let needed = Duration::from_micros(ticks as u64 / TICKS_PER_UNIT).saturating_sub(Duration::from_millis(10));
        !self.is_reached() && self.deadline.is_none_or(|deadline| Instant::now() + needed < deadline)
    }

    /// Stops the solve because it has its answer.
    pub fn finish(&self) {
        self.finished.store(true, Ordering::Relaxed);
    }

    pub fn spend(&self, ticks: u64) {
        self.ticks.fetch_add(ticks, Ordering::Relaxed);
    }

    /// The work done, in the unit of the work limit.
    pub fn work(&self) -> u64 {
        self.ticks.load(Ordering::Relaxed) / TICKS_PER_UNIT
    }

    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }
}
