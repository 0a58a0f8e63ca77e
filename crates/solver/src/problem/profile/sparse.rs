//! A step for each start and end of a load, whatever the time unit.

use gantline_model::Time;

use super::{Lanes, Profile};

#[derive(Clone, Copy)]
struct Step {
    start: Time,
    free: u64,
    /// The number of loads that start or end here.
    edges: u32,
}

#[derive(Clone)]
pub struct Sparse {
    /// The first starts before all time and the last after it.
    steps: Vec<Step>,
}

impl Sparse {
    pub fn new(lanes: &Lanes) -> Self {
        Self { steps: [Time::MIN / 2, Time::MAX / 2].map(|start| Step { start, free: lanes.full, edges: 1 }).to_vec() }
    }

    #[inline]
    fn step_at(&self, time: Time) -> usize {
        self.steps.partition_point(|step| step.start <= time) - 1
    }

    #[inline]
    fn cut(&mut self, before: usize, time: Time) -> usize {
        if self.steps[before].start == time {
            self.steps[before].edges += 1;
            return before;
        }
        self.steps.insert(before + 1, Step { start: time, free: self.steps[before].free, edges: 1 });
        before + 1
    }
}

impl Profile for Sparse {
    #[inline]
    fn last_blocked(&self, lanes: &Lanes, start: Time, end: Time, demand: u64) -> Option<(Time, Time)> {
        let mut at = self.step_at(end - 1);
        while lanes.short(self.steps[at].free, demand) == 0 {
            if self.steps[at].start <= start {
                return None;
            }
            at -= 1;
        }
        Some((self.steps[at].start, self.steps[at + 1].start))
    }

    #[inline]
    fn first_blocked(&self, lanes: &Lanes, start: Time, end: Time, demand: u64) -> Option<(Time, Time)> {
        let mut at = self.step_at(start);
        while lanes.short(self.steps[at].free, demand) == 0 {
            at += 1;
            if self.steps[at].start >= end {
                return None;
            }
        }
        Some((self.steps[at].start, self.steps[at + 1].start))
    }

    #[inline]
    fn first_fit(&self, lanes: &Lanes, earliest: Time, length: Time, demand: u64) -> Time {
        let mut start = earliest;
        for pair in self.steps[self.step_at(earliest)..].windows(2) {
            start = if lanes.short(pair[0].free, demand) == 0 { start } else { pair[1].start };
            if pair[1].start >= start + length {
                break;
            }
        }
        start
    }

    fn clear(&mut self, _lanes: &Lanes, _end: Time) {
        self.steps.drain(1..self.steps.len() - 1);
    }

    fn recent_past(&self, steps: usize) -> Time {
        self.steps[self.steps.len().saturating_sub(steps + 2)].start
    }

    fn take(&mut self, start: Time, end: Time, demand: u64) {
        let first = self.cut(self.step_at(start), start);
        let inside = self.steps[first + 1..].iter().take_while(|step| step.start <= end).count();
        let last = self.cut(first + inside, end);
        self.steps[first..last].iter_mut().for_each(|step| step.free -= demand);
    }

    fn give(&mut self, start: Time, end: Time, demand: u64) {
        let first = self.step_at(start);
        let mut last = first;
        while self.steps[last].start < end {
            self.steps[last].free += demand;
            last += 1;
        }
        for at in [last, first] {
            self.steps[at].edges -= 1;
            if self.steps[at].edges == 0 {
                self.steps.remove(at);
            }
        }
    }
}
