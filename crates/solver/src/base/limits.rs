//! When a solve, or one stage of it, must stop.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use gantline_model::Statistics;

use crate::base::options::{Options, StopHandle};

/// The ticks, or steps of a simple loop, in one unit of the work limit.
const TICKS_PER_UNIT: u64 = 200;
/// Limits are looked at after about this many ticks, a millisecond's worth.
pub const SLICE: u64 = 200_000;
/// The last left shift may run this far past the end of the search, in time and in work.
const TIDYING_GRACE: (Duration, u64) = (Duration::from_millis(15), 15_000);
const NEVER: u64 = u64::MAX;

/// A limit was reached before a step was done.
#[derive(Clone, Copy, Debug)]
pub struct Interrupted;

/// A point in a solve, reached by the clock or by work, whichever comes first.
#[derive(Clone, Copy)]
pub struct Mark {
    nanoseconds: u64,
    ticks: u64,
}

impl Mark {
    /// This mark, or so many units of work from now if that is sooner.
    pub fn or_after(self, limits: &Limits, work: u64) -> Self {
        Self { ticks: self.ticks.min(limits.ticks.load(Relaxed) + work * TICKS_PER_UNIT), ..self }
    }
}

pub struct Limits {
    began: Instant,
    end: Mark,
    /// The mark at which the present stage gives way, if it has a schedule.
    stage_end: [AtomicU64; 2],
    ticks: AtomicU64,
    conflicts: AtomicU64,
    stop: StopHandle,
    finished: AtomicBool,
    /// The present stage gives way even without a schedule.
    is_trial: AtomicBool,
    /// The solve ends here if it has no schedule yet.
    patience: Mark,
    /// Settled for good by whichever comes first: that mark, or a schedule.
    has_given_up: OnceLock<bool>,
}

impl Limits {
    pub fn new(options: &Options) -> Self {
        let nanoseconds = options.time_limit.and_then(|limit| limit.as_nanos().try_into().ok()).unwrap_or(NEVER);
        let end =
            Mark { nanoseconds, ticks: options.work_limit.map_or(NEVER, |units| units.saturating_mul(TICKS_PER_UNIT)) };
        let (ticks, conflicts, finished, is_trial) = Default::default();
        Self {
            began: Instant::now(),
            end,
            stage_end: [NEVER.into(), NEVER.into()],
            ticks,
            conflicts,
            stop: options.stop.clone(),
            finished,
            is_trial,
            patience: end,
            has_given_up: OnceLock::new(),
        }
    }

    /// Ends after `share` of the limits or after `work`, unless there is a schedule by then.
    pub fn giving_up_after(self, share: f64, work: u64) -> Self {
        Self { patience: self.mark(share).or_after(&self, work), ..self }
    }

    pub fn note_schedule(&self) {
        self.has_given_up.get_or_init(|| false);
    }

    /// Limits for tidying up: the time and work that are left and a little more, whatever has stopped the search.
    pub fn for_tidying(&self) -> Self {
        let left = if self.stop.is_stopped() { 0 } else { self.end.nanoseconds.saturating_sub(self.now().nanoseconds) };
        let mut options = Options::new().time_limit(TIDYING_GRACE.0 + Duration::from_nanos(left));
        if self.end.ticks != NEVER {
            options.work_limit =
                Some(self.end.ticks.saturating_sub(self.now().ticks) / TICKS_PER_UNIT + TIDYING_GRACE.1);
        }
        Self::new(&options)
    }

    fn now(&self) -> Mark {
        Mark { nanoseconds: self.elapsed().as_nanos() as u64, ticks: self.ticks.load(Relaxed) }
    }

    /// The point at which `share` of what is now left will have been used.
    pub fn mark(&self, share: f64) -> Mark {
        self.mark_towards(self.end, share)
    }

    pub fn mark_towards(&self, end: Mark, share: f64) -> Mark {
        let between = |now: u64, end: u64| {
            if end == NEVER { NEVER } else { now + (end.saturating_sub(now) as f64 * share) as u64 }
        };
        Mark {
            nanoseconds: between(self.now().nanoseconds, end.nanoseconds),
            ticks: between(self.now().ticks, end.ticks),
        }
    }

    /// Begins a stage that gives way at `end` even without a schedule.
    pub fn begin_trial(&self, end: Mark) {
        self.begin_stage(end);
        self.is_trial.store(true, Relaxed);
    }

    pub fn begin_stage(&self, end: Mark) {
        self.is_trial.store(false, Relaxed);
        self.finished.store(false, Relaxed);
        self.stage_end.iter().zip([end.nanoseconds, end.ticks]).for_each(|(slot, value)| slot.store(value, Relaxed));
    }

    pub fn is_stage_over(&self, has_schedule: bool) -> bool {
        let now = self.now();
        let is_past_end =
            now.nanoseconds >= self.stage_end[0].load(Relaxed) || now.ticks >= self.stage_end[1].load(Relaxed);
        is_past_end && (has_schedule || self.is_trial.load(Relaxed))
    }

    /// How far the solve has come towards the end of the present stage, from 0 to 1. Under a work limit it goes by the
    /// work alone, so that the solve repeats itself.
    pub fn progress(&self) -> f64 {
        let now = self.now();
        let [nanoseconds, ticks] = self.stage_end.each_ref().map(|end| end.load(Relaxed).max(1) as f64);
        let share =
            if self.end.ticks == NEVER { now.nanoseconds as f64 / nanoseconds } else { now.ticks as f64 / ticks };
        share.min(1.0)
    }

    pub fn is_reached(&self) -> bool {
        let now = self.now();
        self.finished.load(Relaxed)
            || self.stop.is_stopped()
            || now.ticks >= self.end.ticks
            || now.nanoseconds >= self.end.nanoseconds
            || (now.ticks >= self.patience.ticks || now.nanoseconds >= self.patience.nanoseconds)
                && *self.has_given_up.get_or_init(|| true)
    }

    pub fn check(&self) -> Result<(), Interrupted> {
        if self.is_reached() { Err(Interrupted) } else { Ok(()) }
    }

    /// Whether a step of this many ticks, which cannot be interrupted, would end about on time.
    pub fn has_time_for(&self, ticks: usize) -> bool {
        let needed = Duration::from_micros(ticks as u64 / TICKS_PER_UNIT).saturating_sub(Duration::from_millis(10));
        !self.is_reached() && self.elapsed() + needed < Duration::from_nanos(self.end.nanoseconds)
    }

    /// Stops the present stage.
    pub fn finish(&self) {
        self.finished.store(true, Relaxed);
    }

    pub fn spend(&self, ticks: u64) {
        self.ticks.fetch_add(ticks, Relaxed);
    }

    pub fn count_conflicts(&self, conflicts: u64) {
        self.conflicts.fetch_add(conflicts, Relaxed);
    }

    /// Counts what a search under `other` limits has done.
    pub fn take_over(&self, other: &Self) {
        self.spend(other.ticks.load(Relaxed));
        self.count_conflicts(other.conflicts.load(Relaxed));
    }

    pub fn reset_conflicts(&self, conflicts: u64) {
        self.conflicts.store(conflicts, Relaxed);
    }

    pub fn statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        (statistics.conflicts, statistics.work) =
            (self.conflicts.load(Relaxed), self.ticks.load(Relaxed) / TICKS_PER_UNIT);
        statistics
    }

    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }
}
