//! The incumbent: the best schedule so far, which the workers of one search share, with the best bound and the
//! limits.

use std::sync::atomic::{AtomicI64, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gantline_engine::MAX_VALUE;
use gantline_model::Schedule;

use crate::base::limits::Limits;
use crate::problem::Problem;

/// The objective while there is no schedule, and the bound once it is proved that there is none.
pub const NONE: i64 = i64::MAX;

/// Told the best schedule and the bound, whenever one of them improves.
pub type Listener<'a> = &'a (dyn Fn(Option<&Schedule>, i64) + Sync);

pub struct Incumbent<'a> {
    problem: &'a Problem<'a>,
    pub limits: &'a Limits,
    listener: Listener<'a>,
    best: Mutex<Option<Arc<Schedule>>>,
    objective: AtomicI64,
    /// No schedule that is better than the best has a lower objective.
    bound: AtomicI64,
    /// The highest bound that needed no search.
    relaxed_bound: AtomicI64,
}

impl<'a> Incumbent<'a> {
    /// `known` must keep the goal's caps.
    pub fn new(
        problem: &'a Problem<'a>,
        limits: &'a Limits,
        listener: Listener<'a>,
        known: Option<Arc<Schedule>>,
    ) -> Self {
        let objective = known.as_ref().map_or(NONE, |known| problem.goal.value(problem.model, known));
        known.iter().for_each(|_| limits.note_schedule());
        if objective <= problem.range.0 {
            limits.finish();
        }
        Self {
            problem,
            limits,
            listener,
            best: Mutex::new(known),
            objective: objective.into(),
            bound: problem.range.0.into(),
            relaxed_bound: problem.range.0.into(),
        }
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

    /// Keeps a valid schedule if it is within the caps and at least as good as the best. Says whether it is better.
    pub fn offer(&self, schedule: Schedule) -> bool {
        let Problem { model, goal, .. } = self.problem;
        debug_assert_eq!(gantline_model::check_schedule(model, &schedule), []);
        if goal.excess(model, &schedule) > 0 {
            return false;
        }
        let objective = goal.value(model, &schedule);
        let mut best = self.lock();
        let before = self.objective.fetch_min(objective, SeqCst);
        if objective <= before {
            *best = Some(Arc::new(schedule));
        }
        if objective < before {
            self.limits.note_schedule();
            self.announce(best.as_deref());
        }
        objective < before
    }

    /// Records that no schedule which is better than the best has an objective below `bound`.
    /// It counts only if the search has covered a safe horizon.
    pub fn raise_bound(&self, bound: i64) {
        if self.problem.is_horizon_safe {
            self.raise_root_bound(bound);
        }
    }

    /// The same for the bound of a relaxation, whose rise says nothing of how near a search is to a proof.
    pub fn raise_relaxed_bound(&self, bound: i64) {
        self.relaxed_bound.fetch_max(bound, SeqCst);
        self.raise_bound(bound);
    }

    pub fn relaxed_bound(&self) -> i64 {
        self.relaxed_bound.load(SeqCst)
    }

    /// Records a bound that does not rest on the horizon.
    pub fn raise_root_bound(&self, bound: i64) {
        if bound > self.bound.load(SeqCst) {
            let best = self.lock();
            self.bound.fetch_max(if bound > self.problem.range.1 { NONE } else { bound }, SeqCst);
            self.announce(best.as_deref());
        }
    }

    fn announce(&self, best: Option<&Schedule>) {
        // Beyond its greatest value the engine can find nothing.
        if self.bound() == self.objective() || best.is_none() && self.bound() > MAX_VALUE {
            self.limits.finish();
        }
        (self.listener)(best, self.bound());
    }

    /// A worker that panicked while it held the lock left whole values behind.
    fn lock(&self) -> MutexGuard<'_, Option<Arc<Schedule>>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
