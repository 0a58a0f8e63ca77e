//! Whether a proof looks within reach.
//!
//! The work to refute a target grows exponentially with the target, so the bound rises by about
//! the same amount each time the work doubles. That tells how many doublings the gap is worth.

use std::sync::{Mutex, PoisonError};

use super::board::Board;

/// Until this much work is done, nothing can be told.
const FIRST_VERDICT: u64 = 300_000;
/// The rise of the bound is measured over this many doublings.
const DOUBLINGS_MEASURED: usize = 3;

#[derive(Default)]
pub struct Outlook {
    /// At position `k`, the bound when the work first reached `2^k`.
    bounds: Mutex<Vec<i64>>,
}

impl Outlook {
    pub fn is_hopeful(&self, board: &Board) -> bool {
        let (work, bound) = (board.limits.work(), board.bound());
        let mut bounds = self.bounds.lock().unwrap_or_else(PoisonError::into_inner);
        let doublings = work.max(1).ilog2() as usize;
        if bounds.len() <= doublings {
            bounds.resize(doublings + 1, bound);
        }
        let rise = bound - bounds[doublings.saturating_sub(DOUBLINGS_MEASURED)];
        work < FIRST_VERDICT || board.objective().saturating_sub(bound) <= gantline_engine::tune!("HOPE", 2) as i64 * rise + 2
    }
}
