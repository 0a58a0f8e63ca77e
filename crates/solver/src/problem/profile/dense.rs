//! A word for each time unit: the faster form while durations are short.
//!
//! Questions are put to a fixed number of words at once, which compiles to vector code without branches.

use std::ops::{AddAssign, BitAnd, SubAssign};

use gantline_model::Time;

use super::{Lanes, Profile};

/// The words that one step of a short question reads, and of a search for room.
const BLOCK: usize = 16;
const WIDE_BLOCK: usize = 32;

pub trait Word: Copy + Send + Eq + AddAssign + SubAssign + BitAnd<Output = Self> + 'static {
    /// The low bits of `word`.
    fn narrow(word: u64) -> Self;
    fn minus(self, other: Self) -> Self;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Word for $word {
            #[inline]
            fn narrow(word: u64) -> Self {
                word as Self
            }

            #[inline]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
        }
    )*};
}

words!(u32, u64);

/// The lanes must fit a `W`.
#[derive(Clone)]
pub struct Dense<W> {
    origin: Time,
    /// Runs a wide block past the end.
    free: Vec<W>,
}

/// Whether these loads, over a span this long, are better served than by [`super::Sparse`].
pub fn suits(lengths: impl ExactSizeIterator<Item = Time>, span: Time) -> bool {
    let count = lengths.len() as Time;
    span <= 64 * count + 256 && lengths.sum::<Time>() <= 24 * count
}

impl<W: Word> Dense<W> {
    pub fn new(lanes: &Lanes, origin: Time, end: Time) -> Self {
        Self { origin, free: vec![W::narrow(lanes.full); (end - origin) as usize + WIDE_BLOCK] }
    }

    /// A bit for each of `N` times from `start` on, set where there is room for `demand`.
    #[inline(always)]
    fn room<const N: usize>(&self, lanes: &Lanes, start: Time, demand: u64) -> u32 {
        let (guards, demand) = (W::narrow(lanes.guards), W::narrow(demand));
        let words: &[W; N] = self.free[(start - self.origin) as usize..].first_chunk().expect("a block of padding");
        let mut bits = 0;
        for (at, word) in words.iter().enumerate() {
            bits |= u32::from(word.minus(demand) & guards == guards) << at;
        }
        bits
    }

    /// A bit for each time of `[start, end)`, a block at most, that has no room.
    #[inline(always)]
    fn blocked(&self, lanes: &Lanes, start: Time, end: Time, demand: u64) -> u32 {
        !self.room::<BLOCK>(lanes, start, demand) & ((1 << (end - start)) - 1)
    }

    #[inline(always)]
    fn change(&mut self, start: Time, end: Time, demand: u64, apply: impl Fn(&mut W, W)) {
        for from in (start..end).step_by(BLOCK) {
            let words: &mut [W; BLOCK] =
                self.free[(from - self.origin) as usize..].first_chunk_mut().expect("a block of padding");
            let count = (end - from).min(BLOCK as Time) as i32;
            let demand = W::narrow(demand);
            for (word, at) in words.iter_mut().zip(0..) {
                apply(word, demand & W::narrow(u64::from(at < count).wrapping_neg()));
            }
        }
    }
}

impl<W: Word> Profile for Dense<W> {
    #[inline]
    fn last_blocked(&self, lanes: &Lanes, start: Time, mut end: Time, demand: u64) -> Option<(Time, Time)> {
        loop {
            let from = start.max(end - BLOCK as Time);
            match self.blocked(lanes, from, end, demand).checked_ilog2().map(Time::from) {
                Some(at) => return Some((from + at, from + at + 1)),
                None if from == start => return None,
                None => end = from,
            }
        }
    }

    #[inline]
    fn first_blocked(&self, lanes: &Lanes, mut start: Time, end: Time, demand: u64) -> Option<(Time, Time)> {
        loop {
            let to = end.min(start + BLOCK as Time);
            match self.blocked(lanes, start, to, demand) {
                0 if to == end => return None,
                0 => start = to,
                bits => {
                    let time = start + Time::from(bits.trailing_zeros());
                    return Some((time, time + 1));
                }
            }
        }
    }

    #[inline]
    fn first_fit(&self, lanes: &Lanes, mut start: Time, length: Time, demand: u64) -> Time {
        if length > BLOCK as Time {
            while let Some((_, after)) = self.last_blocked(lanes, start, start + length, demand) {
                start = after;
            }
            return start;
        }
        // Each step at most doubles the run of room that a set bit stands for.
        let step = |run: Time| (length - run).clamp(0, run);
        let steps = [step(1), step(2), step(4), step(8)];
        loop {
            let room = self.room::<WIDE_BLOCK>(lanes, start, demand);
            let fits = steps.iter().fold(room, |fits, step| fits & (fits >> step));
            if fits != 0 {
                return start + Time::from(fits.trailing_zeros());
            }
            start += WIDE_BLOCK as Time - Time::from(room.leading_ones());
        }
    }

    fn clear(&mut self, lanes: &Lanes, end: Time) {
        self.free[..(end - self.origin) as usize].fill(W::narrow(lanes.full));
    }

    fn recent_past(&self, _steps: usize) -> Time {
        self.origin
    }

    #[inline]
    fn take(&mut self, start: Time, end: Time, demand: u64) {
        self.change(start, end, demand, |free, demand| *free -= demand);
    }

    #[inline]
    fn give(&mut self, start: Time, end: Time, demand: u64) {
        self.change(start, end, demand, |free, demand| *free += demand);
    }
}
