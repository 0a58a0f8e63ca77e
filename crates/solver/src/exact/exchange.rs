//! Clause sharing: short nogoods that provers pass to each other.
//!
//! A nogood may rest on the objective being below that of the incumbent when it was learnt. Every prover adds that
//! bound sooner or later, so it may use them all.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use crate::exact::search::SharedClause;

/// A prover that falls further behind than this misses the oldest.
const MOST_KEPT: usize = 20_000;

#[derive(Default)]
pub struct Exchange {
    log: Mutex<Log>,
}

#[derive(Default)]
struct Log {
    dropped: usize,
    shared_clauses: VecDeque<SharedClause>,
}

impl Exchange {
    /// Hands in `shared_clauses`, and returns those of others from number `next` on.
    pub fn trade(&self, shared_clauses: &mut Vec<SharedClause>, next: &mut usize) -> Vec<SharedClause> {
        let mut log = self.log.lock().unwrap_or_else(PoisonError::into_inner);
        let news = log.shared_clauses.range(next.saturating_sub(log.dropped)..).cloned().collect();
        log.shared_clauses.extend(shared_clauses.drain(..));
        let excess = log.shared_clauses.len().saturating_sub(MOST_KEPT);
        log.shared_clauses.drain(..excess);
        log.dropped += excess;
        *next = log.dropped + log.shared_clauses.len();
        news
    }
}
