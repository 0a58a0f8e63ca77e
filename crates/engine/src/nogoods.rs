//! Nogoods: sets of literals that cannot all hold, at most one literal for each signed variable. They propagate by
//! two watched literals [Moskewicz et al. 2001]. Learnt ones are kept by activity and by glue, the literal block
//! distance (LBD) of [Audemard and Simon 2009].
//!
//! The first two literals of each are watched. A watched literal is true only if the nogood has a
//! false literal from the same level or an earlier one, so backtracking needs no repair.

use crate::domains::{Conflict, Domains};
use crate::lit::Lit;
use crate::reasons::{Reason, Source};
use crate::watches::{Watches, saturate};

/// A nogood's literals follow two words: its length, and its position in `Nogoods::records`.
const HEADER: usize = 2;
/// A nogood that spans no more levels than this is never dropped.
const LASTING_GLUE: u32 = 2;
/// How many other nogoods are kept at first, and how many more after each reduction.
const FIRST_LIMIT: usize = 3000;
const LIMIT_GROWTH: usize = 200;

struct Record {
    place: u32,
    /// The number of decision levels that it spanned; 0 for a nogood of the problem itself.
    glue: u32,
    activity: f32,
}

pub(crate) struct Nogoods {
    arena: Vec<Lit>,
    records: Vec<Record>,
    pub watches: Watches,
    bump: f32,
    removable: usize,
    most_removable: usize,
}

fn is_removable(glue: u32) -> bool {
    glue > LASTING_GLUE
}

impl Nogoods {
    pub fn new() -> Self {
        Self {
            arena: Vec::new(),
            records: Vec::new(),
            watches: Watches::default(),
            bump: 1.0,
            removable: 0,
            most_removable: FIRST_LIMIT,
        }
    }

    #[inline]
    pub fn lits(&self, place: u32) -> &[Lit] {
        let place = place as usize;
        &self.arena[place + HEADER..][..self.arena[place].0 as usize]
    }

    /// Stores a nogood of two or more literals and watches the first two.
    pub fn add(&mut self, domains: &Domains, lits: &[Lit], glue: u32) -> u32 {
        let place = self.arena.len() as u32;
        self.arena.extend([Lit(lits.len() as i64), Lit(self.records.len() as i64)]);
        self.arena.extend(lits);
        self.records.push(Record { place, glue, activity: self.bump });
        self.removable += usize::from(is_removable(glue));
        self.watches.add(domains, lits[0], !lits[1], place);
        self.watches.add(domains, lits[1], !lits[0], place);
        place
    }

    /// Notes that a nogood took part in a conflict.
    #[inline]
    pub fn reward(&mut self, place: u32) {
        self.records[self.arena[place as usize + 1].0 as usize].activity += self.bump;
    }

    pub fn decay(&mut self) {
        self.bump *= 1.001;
        if self.bump > 1e20 {
            self.records.iter_mut().for_each(|record| record.activity *= 1e-20);
            self.bump *= 1e-20;
        }
    }

    /// Visits the nogoods that watch a literal made true by going from `old` to `new`.
    #[inline]
    pub fn propagate(&mut self, old: Lit, new: Lit, domains: &mut Domains, ticks: &mut u64) -> Result<(), Conflict> {
        let mut woken = self.watches.woken(old, new);
        while woken != 0 {
            self.visit(new, woken.trailing_zeros(), domains, ticks)?;
            woken &= woken - 1;
        }
        Ok(())
    }

    fn visit(&mut self, new: Lit, bucket: u32, domains: &mut Domains, ticks: &mut u64) -> Result<(), Conflict> {
        let var = new.var();
        let reached = saturate(new.value());
        let mut list = self.watches.take(var, bucket);
        let mut read = 0;
        let mut kept = 0;
        let mut result = Ok(());
        let mut spent = 4 + list.len();
        while read < list.len() {
            let mut watch = list[read];
            read += 1;
            if !((watch.threshold > reached) | domains.is_true(watch.blocker)) {
                let place = watch.nogood as usize;
                let length = self.arena[place].0 as usize;
                let (watched, rest) = self.arena[place + HEADER..][..length].split_at_mut(2);
                let own = usize::from(watched[1].var() == var);
                let other = watched[1 - own];
                watch.blocker = !other;
                spent += 6;
                if !domains.is_true(watch.blocker) && domains.is_true(watched[own]) {
                    if let Some(found) = rest.iter().position(|&lit| !domains.is_true(lit)) {
                        spent += 6 + found;
                        std::mem::swap(&mut watched[own], &mut rest[found]);
                        self.watches.add(domains, watched[own], watch.blocker, watch.nogood);
                        continue;
                    }
                    spent += length;
                    result = domains.set(watch.blocker, Reason::new(Source::Nogood, watch.nogood, 0));
                }
            }
            list[kept] = watch;
            kept += 1;
            if result.is_err() {
                break;
            }
        }
        list.drain(kept..read);
        self.watches.put_back(var, bucket, list);
        *ticks += spent as u64;
        result
    }

    pub fn is_full(&self) -> bool {
        self.removable > self.most_removable
    }

    /// Drops the less active half of the removable nogoods, and what the root bounds have settled.
    /// Every event must have been propagated.
    pub fn reduce(&mut self, domains: &mut Domains, ticks: &mut u64) {
        let mut moved_to = vec![None; self.records.len()];
        let record_of = |arena: &[Lit], place: u32| arena[place as usize + 1].0 as usize;
        let mut is_reason = vec![false; self.records.len()];
        for event in domains.trail.iter().filter(|event| event.reason.source() == Source::Nogood) {
            is_reason[record_of(&self.arena, event.reason.index)] = true;
        }
        let mut activities: Vec<f32> =
            self.records.iter().filter(|record| is_removable(record.glue)).map(|record| record.activity).collect();
        let median = *activities.select_nth_unstable_by(self.removable / 2, f32::total_cmp).1;

        let capacity = self.arena.len();
        let arena = std::mem::replace(&mut self.arena, Vec::with_capacity(capacity));
        self.watches.clear();
        self.removable = 0;
        let mut open = Vec::new();
        for (index, record) in std::mem::take(&mut self.records).into_iter().enumerate() {
            let lits = &arena[record.place as usize + HEADER..][..arena[record.place as usize].0 as usize];
            let idle = is_removable(record.glue) && record.activity <= median;
            if !is_reason[index] && (idle || lits.iter().any(|&lit| domains.is_root_true(!lit))) {
                continue;
            }
            open.clear();
            open.extend(&lits[..2]);
            open.extend(lits[2..].iter().filter(|&&lit| !domains.is_root_true(lit)));
            moved_to[index] = Some(self.add(domains, &open, record.glue));
            self.records.last_mut().expect("just added").activity = record.activity;
        }
        for event in domains.trail.iter_mut().filter(|event| event.reason.source() == Source::Nogood) {
            event.reason.index = moved_to[record_of(&arena, event.reason.index)].expect("reasons are kept");
        }
        self.most_removable = (self.most_removable + LIMIT_GROWTH).max(self.removable * 3 / 2);
        *ticks += arena.len() as u64;
    }
}
