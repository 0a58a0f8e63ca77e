//! Which nogoods to visit when a bound rises.
//!
//! A variable's watches are spread over at most 64 lists by threshold, so an event reads only the
//! lists between its old and new bound, and memory does not depend on the width of a domain.

use crate::domains::Domains;
use crate::lit::{Lit, Var};

#[derive(Clone, Copy)]
pub(crate) struct Watch {
    /// If this holds, the nogood cannot fire.
    pub blocker: Lit,
    pub nogood: u32,
    /// The watched literal's value, saturated.
    pub threshold: i32,
}

#[inline]
pub(crate) fn saturate(value: i64) -> i32 {
    value.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

/// Splits the thresholds of one variable into at most a given number of equal ranges.
#[derive(Clone, Copy, Default)]
pub(crate) struct Buckets {
    lowest: i64,
    shift: u32,
    pub count: u32,
}

impl Buckets {
    /// Covers the literals on `var` that are open at the root.
    pub fn new(domains: &Domains, var: Var, most: u32) -> Self {
        let lowest = domains.root_lb(var) + 1;
        let width = (-domains.root_lb(-var) - lowest).max(0);
        let shift = 64 - (width / i64::from(most)).leading_zeros();
        Self { lowest, shift, count: (width >> shift) as u32 + 1 }
    }

    #[inline]
    pub fn of(self, value: i64) -> u32 {
        ((value - self.lowest) >> self.shift).max(0).min(i64::from(self.count) - 1) as u32
    }
}

#[derive(Clone, Copy, Default)]
struct Shelf {
    buckets: Buckets,
    first_list: u32,
    /// One bit for each list that may hold a watch.
    occupied: u64,
}

#[derive(Default)]
pub(crate) struct Watches {
    shelves: Vec<Shelf>,
    lists: Vec<Vec<Watch>>,
    lists_in_use: usize,
}

impl Watches {
    pub fn grow(&mut self, signed_count: usize) {
        self.shelves.resize(signed_count, Shelf::default());
    }

    /// Forgets every watch. The ranges of thresholds are then chosen anew, from the root domains.
    pub fn clear(&mut self) {
        self.shelves.fill(Shelf::default());
        self.lists.iter_mut().for_each(Vec::clear);
        self.lists_in_use = 0;
    }

    #[inline]
    pub fn add(&mut self, domains: &Domains, watched: Lit, blocker: Lit, nogood: u32) {
        if self.shelves[watched.var().index()].buckets.count == 0 {
            self.open_shelf(domains, watched.var());
        }
        let shelf = &mut self.shelves[watched.var().index()];
        let bucket = shelf.buckets.of(watched.value());
        shelf.occupied |= 1 << bucket;
        let watch = Watch { blocker, nogood, threshold: saturate(watched.value()) };
        self.lists[(shelf.first_list + bucket) as usize].push(watch);
    }

    #[cold]
    fn open_shelf(&mut self, domains: &Domains, var: Var) {
        let buckets = Buckets::new(domains, var, u64::BITS);
        self.shelves[var.index()] = Shelf { buckets, first_list: self.lists_in_use as u32, occupied: 0 };
        self.lists_in_use += buckets.count as usize;
        if self.lists.len() < self.lists_in_use {
            self.lists.resize_with(self.lists_in_use, Vec::new);
        }
    }

    /// One bit for each list that may watch a literal made true by going from `old` to `new`.
    #[inline]
    pub fn woken(&self, old: Lit, new: Lit) -> u64 {
        let shelf = &self.shelves[new.var().index()];
        if shelf.occupied == 0 {
            return 0;
        }
        let (first, last) = (shelf.buckets.of(old.value() + 1), shelf.buckets.of(new.value()));
        shelf.occupied & (u64::MAX << first) & (u64::MAX >> (63 - last))
    }

    /// Lends out a list; no watch on the same variable may be added until it is put back.
    #[inline]
    pub fn take(&mut self, var: Var, bucket: u32) -> Vec<Watch> {
        std::mem::take(&mut self.lists[(self.shelves[var.index()].first_list + bucket) as usize])
    }

    #[inline]
    pub fn put_back(&mut self, var: Var, bucket: u32, list: Vec<Watch>) {
        let shelf = &mut self.shelves[var.index()];
        shelf.occupied &= !(u64::from(list.is_empty()) << bucket);
        self.lists[(shelf.first_list + bucket) as usize] = list;
    }
}
