//! Branching on the literals that took part in recent conflicts: VSIDS [Moskewicz et al. 2001], with phase saving
//! [Pipatsrisawat and Darwiche 2007].
//!
//! An atom stands for a range of thresholds on one variable, and remembers the one last seen. Atoms
//! are made at their variable's first conflict. One found decided leaves the heap until the level
//! that decided it is undone.

use crate::domains::Domains;
use crate::lit::{Lit, Var};
use crate::watches::Buckets;

/// The most atoms for one variable.
const MOST_ATOMS: u32 = 256;
const DROPPED: u32 = u32::MAX;
const PARKED: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
struct Atom {
    lit: Lit,
    score: f32,
    /// Its place in the heap, `PARKED` or `DROPPED`.
    place: u32,
}

#[derive(Clone, Copy, Default)]
struct Atoms {
    buckets: Buckets,
    first: u32,
    branchable: bool,
}

pub(crate) struct Activity {
    of_variable: Vec<Atoms>,
    /// For each variable, the value that decisions steer towards.
    preferred: Vec<i64>,
    atoms: Vec<Atom>,
    heap: Vec<(f32, u32)>,
    parked: Vec<Vec<u32>>,
    bump: f32,
    pub decay: f32,
    pub fails_first: bool,
}

impl Activity {
    pub fn new() -> Self {
        Self {
            of_variable: vec![Atoms::default()],
            preferred: vec![0],
            atoms: Vec::new(),
            heap: Vec::new(),
            parked: Vec::new(),
            bump: 1.0,
            decay: 0.95,
            fails_first: false,
        }
    }

    pub fn add_variable(&mut self, preferred: i64) {
        self.of_variable.push(Atoms { branchable: true, ..Atoms::default() });
        self.preferred.push(preferred);
    }

    pub fn set_branchable(&mut self, var: Var, branchable: bool) {
        self.of_variable[var.unsigned()].branchable = branchable;
    }

    pub fn prefer(&mut self, var: Var, value: i64) {
        self.preferred[var.unsigned()] = if var.is_negated() { -value } else { value };
    }

    /// Moves the preferred value just far enough to satisfy `lit`.
    #[inline]
    pub fn lean_towards(&mut self, lit: Lit) {
        let preferred = &mut self.preferred[lit.var().unsigned()];
        *preferred =
            if lit.var().is_negated() { (*preferred).min(-lit.value()) } else { (*preferred).max(lit.value()) };
    }

    /// The literal or its negation, whichever the preferred value satisfies.
    pub fn preferred_side(&self, lit: Lit) -> Lit {
        let lit = if lit.var().is_negated() { !lit } else { lit };
        if self.preferred[lit.var().unsigned()] >= lit.value() { lit } else { !lit }
    }

    #[inline]
    pub fn reward(&mut self, domains: &Domains, lit: Lit) {
        let lit = if lit.var().is_negated() { !lit } else { lit };
        let own = &mut self.of_variable[lit.var().unsigned()];
        if !own.branchable {
            return;
        }
        if own.buckets.count == 0 {
            own.buckets = Buckets::new(domains, lit.var(), MOST_ATOMS);
            own.first = self.atoms.len() as u32;
            self.atoms.resize((own.first + own.buckets.count) as usize, Atom { lit, score: 0.0, place: DROPPED });
        }
        let id = own.first + own.buckets.of(lit.value());
        let atom = &mut self.atoms[id as usize];
        atom.lit = lit;
        atom.score += self.bump;
        match (atom.place, atom.score) {
            (PARKED, _) => {}
            (DROPPED, _) => self.insert(id),
            (place, score) => self.sift_up(place as usize, (score, id)),
        }
    }

    pub fn age(&mut self) {
        self.bump /= self.decay;
        if self.bump > 1e30 {
            // Scores too small to matter become 0, since subnormal numbers are slow.
            let scaled = |score: f32| if score < 1e-5 { 0.0 } else { score * 1e-30 };
            self.atoms.iter_mut().for_each(|atom| atom.score = scaled(atom.score));
            self.heap.iter_mut().for_each(|entry| entry.0 = scaled(entry.0));
            self.bump *= 1e-30;
        }
    }

    /// The open literal of the highest score, on its preferred side.
    pub fn most_active(&mut self, domains: &Domains, ticks: &mut u64) -> Option<Lit> {
        loop {
            let id = self.heap.first()?.1;
            let lit = self.atoms[id as usize].lit;
            let decided = if domains.is_true(lit) { lit } else { !lit };
            if !domains.is_true(decided) {
                let (below, above) = (lit.value() - domains.lb(lit.var()), domains.ub(lit.var()) - lit.value() + 1);
                let smaller = (self.fails_first && below != above).then(|| if above < below { lit } else { !lit });
                return Some(smaller.unwrap_or_else(|| self.preferred_side(lit)));
            }
            *ticks += 20;
            self.remove_top();
            let level = domains.level_of(decided) as usize;
            self.atoms[id as usize].place = if level == 0 { DROPPED } else { PARKED };
            if level > 0 {
                if self.parked.len() <= level {
                    self.parked.resize_with(level + 1, Vec::new);
                }
                self.parked[level].push(id);
            }
        }
    }

    /// Puts back the atoms decided at the levels above `level`, up to `from`.
    pub fn backtrack(&mut self, from: u32, level: u32) {
        for undone in level as usize + 1..self.parked.len().min(from as usize + 1) {
            while let Some(id) = self.parked[undone].pop() {
                self.insert(id);
            }
        }
    }

    fn insert(&mut self, id: u32) {
        let entry = (self.atoms[id as usize].score, id);
        self.heap.push(entry);
        self.sift_up(self.heap.len() - 1, entry);
    }

    #[inline]
    fn put(&mut self, place: usize, entry: (f32, u32)) {
        self.heap[place] = entry;
        self.atoms[entry.1 as usize].place = place as u32;
    }

    fn sift_up(&mut self, mut place: usize, entry: (f32, u32)) {
        while place > 0 && self.heap[(place - 1) / 2].0 < entry.0 {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, entry);
    }

    fn remove_top(&mut self) {
        let Some(last) = self.heap.pop().filter(|_| !self.heap.is_empty()) else { return };
        let mut place = 0;
        loop {
            let mut child = 2 * place + 1;
            if child + 1 < self.heap.len() {
                child += usize::from(self.heap[child + 1].0 > self.heap[child].0);
            }
            if child >= self.heap.len() || self.heap[child].0 <= last.0 {
                return self.put(place, last);
            }
            self.put(place, self.heap[child]);
            place = child;
        }
    }
}
