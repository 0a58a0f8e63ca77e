//! The free capacity of several resources over time.
//!
//! The resources share one 64-bit word, a lane each, so that one subtraction tests them all. The top
//! bit of a lane is a guard: it is set in a free capacity, and a demand that does not fit borrows it.

use gantline_model::Time;

use crate::problem::project::{Holder, Pool};

/// The places of some resources within a word.
#[derive(Clone, Debug, Default)]
pub struct Lanes {
    pub guards: u64,
    /// Each resource at its capacity, with the guards set.
    pub full: u64,
    used_bits: u32,
}

impl Lanes {
    /// One resource, against which any demand can be tested, even one far above its capacity.
    pub fn single(capacity: i64) -> Self {
        Self { guards: 1 << 63, full: 1 << 63 | capacity as u64, used_bits: u64::BITS }
    }

    /// Gives a resource a lane and returns its shift, if there is room.
    pub fn add(&mut self, capacity: i64) -> Option<u32> {
        let (shift, guard) = (self.used_bits, self.used_bits + i64::BITS - capacity.leading_zeros());
        (guard < u64::BITS).then(|| {
            self.guards |= 1 << guard;
            self.full |= 1 << guard | (capacity as u64) << shift;
            self.used_bits = guard + 1;
            shift
        })
    }

    /// The guards of the lanes in which `demand` exceeds what is `free`.
    #[inline]
    pub fn short(&self, free: u64, demand: u64) -> u64 {
        !free.wrapping_sub(demand) & self.guards
    }

    /// The bits of the lane with this guard, the guard included.
    #[inline]
    pub fn mask(&self, guard: u64) -> u64 {
        let below = self.guards & (guard - 1);
        (guard | (guard - 1)) & !u64::MAX.checked_shr(below.leading_zeros()).unwrap_or(0)
    }
}

/// A task's demands on the resources of one pack.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub task: usize,
    pub length: Time,
    pub demand: u64,
}

/// Pools that share a word.
#[derive(Clone, Debug, Default)]
pub struct Pack {
    pub lanes: Lanes,
    /// By rising task, one for each.
    pub loads: Vec<Load>,
}

impl Pack {
    /// Packs pools together where they have most of their holders in common. No demand may exceed its capacity.
    pub fn all<'a>(pools: impl Iterator<Item = &'a Pool>) -> Vec<Self> {
        let mut packs: Vec<Self> = Vec::new();
        for pool in pools {
            if !packs.iter_mut().rev().take(2).any(|pack| pack.suits(pool) && pack.add(pool)) {
                let mut pack = Self::default();
                pack.add(pool);
                packs.push(pack);
            }
        }
        packs
    }

    fn load_of(&self, holder: &Holder) -> Option<&Load> {
        self.loads.binary_search_by_key(&holder.task, |load| load.task).ok().map(|at| &self.loads[at])
    }

    fn suits(&self, pool: &Pool) -> bool {
        let common = || pool.holders.iter().filter_map(|holder| Some((holder, self.load_of(holder)?)));
        let is_small = self.loads.len() + pool.holders.len() <= 200 && !pool.is_machine();
        (is_small || common().count() * 4 >= pool.holders.len())
            && common().all(|(holder, load)| holder.length == load.length)
    }

    fn add(&mut self, pool: &Pool) -> bool {
        let Some(shift) = self.lanes.add(pool.capacity) else { return false };
        let load = |holder: &Holder| Load {
            task: holder.task,
            length: holder.length,
            demand: (holder.demand as u64) << shift,
        };
        self.loads.extend(pool.holders.iter().map(load));
        self.loads.sort_by_key(|load| load.task);
        self.loads.dedup_by(|later, kept| {
            kept.demand |= if later.task == kept.task { later.demand } else { 0 };
            later.task == kept.task
        });
        true
    }
}

/// Free capacity over time. Intervals are half-open and not empty.
pub trait Profile: Send + 'static {
    /// The last stretch that meets `[start, end)` and has no room for `demand`. The same loads lie
    /// on the whole of a stretch.
    fn last_blocked(&self, lanes: &Lanes, start: Time, end: Time, demand: u64) -> Option<(Time, Time)>;
    /// The first such stretch.
    fn first_blocked(&self, lanes: &Lanes, start: Time, end: Time, demand: u64) -> Option<(Time, Time)>;
    /// The first start from `earliest` on that has room for `demand` over `length`.
    fn first_fit(&self, lanes: &Lanes, earliest: Time, length: Time, demand: u64) -> Time;
    /// A time after which the load changes at most `steps` times, where a scan costs one step for each.
    fn recent_past(&self, steps: usize) -> Time;
    /// Gives everything back; nothing is taken after `end`.
    fn clear(&mut self, lanes: &Lanes, end: Time);
    /// Takes `demand`, which must fit.
    fn take(&mut self, start: Time, end: Time, demand: u64);
    /// Undoes a `take`.
    fn give(&mut self, start: Time, end: Time, demand: u64);
}

/// A word for each time unit: the faster form while durations are short.
#[derive(Clone)]
pub struct Dense {
    origin: Time,
    free: Vec<u64>,
}

impl Dense {
    pub fn new(lanes: &Lanes, origin: Time, end: Time) -> Self {
        Self { origin, free: vec![lanes.full; (end - origin) as usize] }
    }

    /// Whether these loads, over a span this long, are better served than by [`Sparse`].
    pub fn suits(lengths: impl ExactSizeIterator<Item = Time>, span: Time) -> bool {
        let count = lengths.len() as Time;
        span <= 64 * count + 256 && lengths.sum::<Time>() <= 24 * count
    }

    #[inline]
    fn range(&self, start: Time, end: Time) -> std::ops::Range<usize> {
        (start - self.origin) as usize..(end - self.origin) as usize
    }
}

impl Profile for Dense {
    #[inline]
    fn last_blocked(&self, lanes: &Lanes, start: Time, end: Time, demand: u64) -> Option<(Time, Time)> {
        let at = self.free[self.range(start, end)].iter().rposition(|&free| lanes.short(free, demand) != 0)?;
        Some((start + at as Time, start + at as Time + 1))
    }

    #[inline]
    fn first_blocked(&self, lanes: &Lanes, start: Time, end: Time, demand: u64) -> Option<(Time, Time)> {
        let at = self.free[self.range(start, end)].iter().position(|&free| lanes.short(free, demand) != 0)?;
        Some((start + at as Time, start + at as Time + 1))
    }

    #[inline]
    fn first_fit(&self, lanes: &Lanes, earliest: Time, length: Time, demand: u64) -> Time {
        let mut run = 0;
        let is_long_enough = |&free: &u64| {
            run = (run + 1) * Time::from(lanes.short(free, demand) == 0);
            run == length
        };
        let last = self.free[(earliest - self.origin) as usize..].iter().position(is_long_enough);
        earliest + last.expect("the profile outlasts any schedule") as Time + 1 - length
    }

    fn clear(&mut self, lanes: &Lanes, end: Time) {
        let range = self.range(self.origin, end);
        self.free[range].fill(lanes.full);
    }

    fn recent_past(&self, _steps: usize) -> Time {
        self.origin
    }

    #[inline]
    fn take(&mut self, start: Time, end: Time, demand: u64) {
        let range = self.range(start, end);
        self.free[range].iter_mut().for_each(|free| *free -= demand);
    }

    #[inline]
    fn give(&mut self, start: Time, end: Time, demand: u64) {
        let range = self.range(start, end);
        self.free[range].iter_mut().for_each(|free| *free += demand);
    }
}

#[derive(Clone, Copy)]
struct Step {
    start: Time,
    free: u64,
    /// The number of loads that start or end here.
    edges: u32,
}

/// A step for each start and end of a load, whatever the time unit.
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
