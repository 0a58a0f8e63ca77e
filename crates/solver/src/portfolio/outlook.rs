//! Whether a proof looks within reach.
//!
//! The work to refute a target grows exponentially with the target, so the bound rises by about
//! the same amount each time the work doubles. That tells how many doublings the gap is worth.

use std::sync::{Mutex, PoisonError};

use gantline_model::Term;

use super::shares::Phase;
use crate::worker::{Context, Incumbent, NONE};

/// Until this much work is done, nothing can be told.
const FIRST_VERDICT: u64 = 400_000;
/// A model with more tasks than this, and no cycles to hamper the improvers, is seldom proved soon, and is judged earlier.
const MOST_TASKS_FOR_PATIENCE: usize = 230;
const EARLY_VERDICT: u64 = 30_000;
/// The rise of the bound is measured over this many doublings.
const DOUBLINGS_MEASURED: usize = 3;
/// A gap is within reach if it is at most this many times that rise, and so many units more.
const TIMES_THE_RISE: i64 = 2;
const LAST_STEPS: i64 = 2;

/// No proof is near for a sum over more tasks than this, while the bound is below this share of it. Such bounds rise
/// in leaps, which say nothing of the work that is left.
const MOST_TASKS_FOR_WIDE_GAPS: usize = 60;
const NARROW_SHARE: f64 = 0.9;

pub struct Outlook {
    is_large_sum: bool,
    first_verdict: u64,
    /// The work of earlier stages.
    work_before: u64,
    /// At position `k`, the bound when the work first reached `2^k`.
    bounds: Mutex<Vec<i64>>,
}

impl Outlook {
    pub fn new(Context { problem, incumbent, windows, .. }: &Context) -> Self {
        let is_large = problem.model.tasks.len() > MOST_TASKS_FOR_PATIENCE && windows.is_acyclic();
        Self {
            first_verdict: if is_large { EARLY_VERDICT } else { FIRST_VERDICT },
            is_large_sum: !problem.goal.counts(Term::Makespan)
                && !problem.goal.is_tie_break()
                && problem.model.tasks.len() > MOST_TASKS_FOR_WIDE_GAPS,
            work_before: incumbent.limits.statistics().work,
            bounds: Mutex::default(),
        }
    }

    pub fn phase(&self, incumbent: &Incumbent) -> Phase {
        let work = incumbent.limits.statistics().work - self.work_before;
        let bound = incumbent.bound();
        let mut bounds = self.bounds.lock().unwrap_or_else(PoisonError::into_inner);
        let doublings = work.max(1).ilog2() as usize;
        if bounds.len() <= doublings {
            bounds.resize(doublings + 1, bound);
        }
        let earlier = bounds[doublings.saturating_sub(DOUBLINGS_MEASURED)].max(incumbent.relaxed_bound().min(bound));
        let rise = bound.saturating_sub(earlier);
        let reach = rise.saturating_mul(TIMES_THE_RISE).saturating_add(LAST_STEPS);
        match incumbent.objective() {
            NONE => Phase::NoSchedule,
            objective if self.is_large_sum && (bound as f64) < NARROW_SHARE * objective as f64 => {
                Phase::ProofOutOfSight
            }
            objective if work < self.first_verdict || objective.saturating_sub(bound) <= reach => Phase::ProofInSight,
            _ => Phase::ProofOutOfSight,
        }
    }
}
