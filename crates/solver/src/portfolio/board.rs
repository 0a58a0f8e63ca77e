//! What the workers share: the best schedule, the best bound and the limits.

use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gantline_model::{Model, Outcome, Schedule, Status};

use crate::Progress;
use crate::limits::Limits;

/// The objective while there is no schedule, and the bound once it is proved that there is none.
pub const NONE: i64 = i64::MAX;

pub struct Board<'a> {
    model: &'a Model,
    pub limits: &'a Limits,
    on_progress: Option<Progress<'a>>,
    best: Mutex<Option<Arc<Schedule>>>,
    objective: AtomicI64,
    /// No schedule that is better than the best has a lower objective.
    bound: AtomicI64,
    conflicts: AtomicU64,
}

impl<'a> Board<'a> {
    pub fn new(model: &'a Model, limits: &'a Limits, on_progress: Option<Progress<'a>>) -> Self {
        let (best, conflicts) = Default::default();
        Self { model, limits, on_progress, best, objective: NONE.into(), bound: 0.into(), conflicts }
    }

    /// The objective of the best schedule, or `NONE`.
    pub fn objective(&self) -> i64 {
        self.objective.load(SeqCst)
    }

    pub fn bound(&self) -> i64 {
        self.bound.load(SeqCst).min(self.objective())
    }

    /// The best schedule and its objective.
    pub fn best(&self) -> Option<(Arc<Schedule>, i64)> {
        let best = self.lock();
        best.clone().map(|schedule| (schedule, self.objective()))
    }

    /// Keeps the schedule if it is at least as good as the best, and says whether it is better.
    pub fn offer(&self, schedule: Schedule) -> bool {
        debug_assert_eq!(gantline_model::check_schedule(self.model, &schedule), []);
        let objective = gantline_model::score(self.model, &schedule).value();
        let mut best = self.lock();
        let before = self.objective.fetch_min(objective, SeqCst);
        if objective <= before {
            *best = Some(Arc::new(schedule));
        }
        if objective < before {
            self.announce(&best);
        }
        objective < before
    }

    /// Records that no schedule which is better than the best has an objective below `bound`.
    pub fn raise_bound(&self, bound: i64) -> bool {
        let is_better = bound > self.bound.load(SeqCst);
        if is_better {
            let best = self.lock();
            self.bound.fetch_max(bound, SeqCst);
            self.announce(&best);
        }
        is_better
    }

    pub fn count_conflicts(&self, conflicts: u64) {
        self.conflicts.fetch_add(conflicts, Relaxed);
    }

    pub fn outcome(&self) -> Outcome {
        self.outcome_with(&self.lock())
    }

    fn announce(&self, best: &Option<Arc<Schedule>>) {
        if self.bound() == self.objective() {
            self.limits.finish();
        }
        if let Some(on_progress) = self.on_progress {
            on_progress(&self.outcome_with(best));
        }
    }

    fn outcome_with(&self, best: &Option<Arc<Schedule>>) -> Outcome {
        let (objective, bound) = (self.objective(), self.bound());
        let mut outcome = Outcome::new(match (best.is_some(), bound == objective) {
            (true, true) => Status::Optimal,
            (true, false) => Status::Feasible,
            (false, true) => Status::Infeasible,
            (false, false) => Status::Unknown,
        });
        outcome.schedule = best.as_deref().cloned();
        outcome.objective = (objective != NONE).then(|| objective.into());
        outcome.bound = (bound != NONE).then(|| bound.into());
        outcome.seconds = self.limits.elapsed().as_secs_f64();
        outcome.statistics.conflicts = self.conflicts.load(Relaxed);
        outcome.statistics.work = self.limits.work();
        outcome
    }

    /// A worker that panicked while it held the lock left whole values behind.
    fn lock(&self) -> MutexGuard<'_, Option<Arc<Schedule>>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
