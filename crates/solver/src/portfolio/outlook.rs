//! Whether a proof looks within reach.
//!
//! The work to refute a target grows exponentially with the target, so the bound rises by about
//! the same amount each time the work doubles. That tells how many doublings the gap is worth.

use std::sync::{Mutex, PoisonError};

use super::board::Board;

/// Until this much work is done, nothing can be told.
const FIRST_VERDICT: u64 = 400_000;
/// The rise of the bound is measured over this many doublings.
const DOUBLINGS_MEASURED: usize = 3;

pub struct Outlook {
    /// The work of earlier stages.
    work_before: u64,
    /// At position `k`, the bound when the work first reached `2^k`.
    bounds: Mutex<Vec<i64>>,
}

impl Outlook {
    pub fn new(board: &Board) -> Self {
        Self { work_before: board.limits.statistics().work, bounds: Mutex::default() }
    }

    pub fn is_hopeful(&self, board: &Board) -> bool {
        let (work, bound) = (board.limits.statistics().work - self.work_before, board.bound());
        let mut bounds = self.bounds.lock().unwrap_or_else(PoisonError::into_inner);
        let doublings = work.max(1).ilog2() as usize;
        if bounds.len() <= doublings {
            bounds.resize(doublings + 1, bound);
        }
        let rise = bound.saturating_sub(bounds[doublings.saturating_sub(DOUBLINGS_MEASURED)]);
        work < FIRST_VERDICT || board.objective().saturating_sub(bound) <= rise.saturating_mul(2).saturating_add(2)
    }
}
