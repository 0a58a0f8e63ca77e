//! Random draws that do not depend on the platform.

use std::ops::RangeInclusive;

/// Draws 64 bits at a time, since `fastrand`'s own `usize` draws and shuffles follow the pointer width.
pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn number(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.0.i64(range)
    }

    pub fn count(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.u64(*range.start() as u64..=*range.end() as u64) as usize
    }

    /// A position in a list that is not empty.
    pub fn index(&mut self, length: usize) -> usize {
        self.count(0..=length - 1)
    }

    /// In `[0, 1)`, and exact, so that no platform rounds it differently.
    pub fn fraction(&mut self) -> f64 {
        (self.0.u64(..) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.fraction() < probability
    }

    /// Moves `count` of the items to the front, and gives those.
    pub fn sample<'a, T>(&mut self, items: &'a mut [T], count: usize) -> &'a [T] {
        for first in 0..count {
            items.swap(first, self.count(first..=items.len() - 1));
        }
        &items[..count]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.count(0..=last));
        }
    }
}
