//! Short nogoods that provers pass to each other.
//!
//! A nogood may rest on the demand for a better schedule than the best of its time. Every prover
//! makes that demand sooner or later, so it may use them all.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use crate::search::Lesson;

/// A prover that falls further behind than this misses the oldest.
const MOST_KEPT: usize = 20_000;

#[derive(Default)]
pub struct Exchange {
    log: Mutex<Log>,
}

#[derive(Default)]
struct Log {
    dropped: usize,
    lessons: VecDeque<Lesson>,
}

impl Exchange {
    /// Hands in `lessons`, and returns those of others from number `next` on.
    pub fn trade(&self, lessons: &mut Vec<Lesson>, next: &mut usize) -> Vec<Lesson> {
        let mut log = self.log.lock().unwrap_or_else(PoisonError::into_inner);
        let news = log.lessons.range(next.saturating_sub(log.dropped)..).cloned().collect();
        log.lessons.extend(lessons.drain(..));
        let excess = log.lessons.len().saturating_sub(MOST_KEPT);
        log.lessons.drain(..excess);
        log.dropped += excess;
        *next = log.dropped + log.lessons.len();
        news
    }
}
