//! The free capacity of several resources over time.
//!
//! The resources share one 64-bit word, a lane each, so that one subtraction tests them all. The top
//! bit of a lane is a guard: it is set in a free capacity, and a demand that does not fit borrows it.

pub mod dense;
mod sparse;

use gantline_model::Time;

pub use self::dense::Dense;
pub use self::sparse::Sparse;
use crate::problem::project::{Cumulative, Holder};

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
        let shift = self.used_bits;
        let guard = self.used_bits + i64::BITS - capacity.leading_zeros();
        (guard < u64::BITS).then(|| {
            self.guards |= 1 << guard;
            self.full |= 1 << guard | (capacity as u64) << shift;
            self.used_bits = guard + 1;
            shift
        })
    }

    /// Whether they fit a 32-bit word.
    pub fn are_narrow(&self) -> bool {
        self.used_bits <= u32::BITS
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

/// Cumulatives that share a word.
#[derive(Clone, Debug, Default)]
pub struct Pack {
    pub lanes: Lanes,
    /// By rising task, one for each.
    pub loads: Vec<Load>,
}

impl Pack {
    /// Packs cumulatives together where they have most of their holders in common. No demand may exceed its capacity.
    pub fn all<'a>(cumulatives: impl Iterator<Item = &'a Cumulative>) -> Vec<Self> {
        let mut packs: Vec<Self> = Vec::new();
        for cumulative in cumulatives {
            if !packs.iter_mut().rev().take(2).any(|pack| pack.suits(cumulative) && pack.add(cumulative)) {
                let mut pack = Self::default();
                pack.add(cumulative);
                packs.push(pack);
            }
        }
        packs
    }

    fn load_of(&self, holder: &Holder) -> Option<&Load> {
        self.loads.binary_search_by_key(&holder.task, |load| load.task).ok().map(|at| &self.loads[at])
    }

    fn suits(&self, cumulative: &Cumulative) -> bool {
        let common = || cumulative.holders.iter().filter_map(|holder| Some((holder, self.load_of(holder)?)));
        let is_small = self.loads.len() + cumulative.holders.len() <= 200 && !cumulative.is_machine();
        (is_small || common().count() * 4 >= cumulative.holders.len())
            && common().all(|(holder, load)| holder.length == load.length)
    }

    fn add(&mut self, cumulative: &Cumulative) -> bool {
        let Some(shift) = self.lanes.add(cumulative.capacity) else { return false };
        let load = |holder: &Holder| Load {
            task: holder.task,
            length: holder.length,
            demand: (holder.demand as u64) << shift,
        };
        self.loads.extend(cumulative.holders.iter().map(load));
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

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees_with_sparse(new: impl Fn(&Lanes) -> Box<dyn Profile>) {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut lanes = Lanes::default();
        let shifts = [9, 20].map(|capacity| lanes.add(capacity).unwrap());
        let (mut dense, mut sparse) = (new(&lanes), Sparse::new(&lanes));
        for _ in 0..300 {
            let (earliest, length) = (rng.i64(0..200), rng.i64(1..40));
            let demand = shifts.map(|shift| rng.u64(0..6) << shift).into_iter().sum();
            let end = earliest + length;
            let first =
                |profile: &dyn Profile| Some(profile.first_blocked(&lanes, earliest, end, demand)?.0.max(earliest));
            let last = |profile: &dyn Profile| Some(profile.last_blocked(&lanes, earliest, end, demand)?.1.min(end));
            assert_eq!((first(&*dense), last(&*dense)), (first(&sparse), last(&sparse)));
            let start = dense.first_fit(&lanes, earliest, length, demand);
            assert_eq!(start, sparse.first_fit(&lanes, earliest, length, demand));
            let gives_back = rng.bool();
            for profile in [&mut *dense, &mut sparse] {
                profile.take(start, start + length, demand);
                if gives_back {
                    profile.give(start, start + length, demand);
                }
            }
        }
    }

    #[test]
    fn dense_profiles_agree_with_the_sparse_one() {
        agrees_with_sparse(|lanes| Box::new(Dense::<u32>::new(lanes, 0, 10_000)));
        agrees_with_sparse(|lanes| Box::new(Dense::<u64>::new(lanes, 0, 10_000)));
    }
}
