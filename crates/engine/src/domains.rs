//! The bounds of every variable, and the trail of events that led to them.
//!
//! Each event links to the previous one on its variable, so the event that first made a literal
//! true is found by a short walk. Root events leave the trail once they have been propagated.

use crate::lit::{Lit, MAX_VALUE, MAX_VARIABLES, Var, View};
use crate::reasons::Reason;

pub(crate) const NO_EVENT: u32 = u32::MAX;

/// A dead end. The engine holds its cause.
#[derive(Debug)]
pub struct Conflict(pub(crate) ());

#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub new: Lit,
    pub old: Lit,
    pub previous: u32,
    pub level: u32,
    pub reason: Reason,
}

struct LevelStart {
    trail: usize,
    premises: usize,
}

/// The current bounds of every variable.
pub struct Domains {
    /// For each signed variable, the strongest literal that holds.
    bounds: Vec<Lit>,
    root: Vec<Lit>,
    latest: Vec<u32>,
    levels: Vec<LevelStart>,
    pub(crate) trail: Vec<Event>,
    /// The premises of reasons that were written out when their event happened.
    pub(crate) premises: Vec<Lit>,
    /// The false literal that was last asked for, and why.
    pub(crate) failure: (Lit, Reason),
}

impl Domains {
    pub(crate) fn new() -> Self {
        let mut domains = Self {
            bounds: Vec::new(),
            root: Vec::new(),
            latest: Vec::new(),
            levels: Vec::new(),
            trail: Vec::new(),
            premises: Vec::new(),
            failure: (Lit::FALSE, Reason::DECISION),
        };
        domains.add_variable(0, 0);
        domains
    }

    pub(crate) fn add_variable(&mut self, lower: i64, upper: i64) -> Var {
        assert!(-MAX_VALUE <= lower && lower <= upper && upper <= MAX_VALUE, "domain [{lower}, {upper}]");
        assert!(self.bounds.len() < 2 * MAX_VARIABLES, "too many variables");
        let var = Var(self.bounds.len() as u32);
        let bounds = [Lit::new(var, lower), Lit::new(-var, -upper)];
        self.bounds.extend(bounds);
        self.root.extend(bounds);
        self.latest.extend([NO_EVENT; 2]);
        var
    }

    pub(crate) fn signed_count(&self) -> usize {
        self.bounds.len()
    }

    /// The strongest literal on `var` that holds.
    #[inline]
    pub(crate) fn bound(&self, var: Var) -> Lit {
        self.bounds[var.index()]
    }

    #[inline]
    pub(crate) fn root_bound(&self, var: Var) -> Lit {
        self.root[var.index()]
    }

    /// The least value left.
    #[inline]
    pub fn lb(&self, view: impl Into<View>) -> i64 {
        let view = view.into();
        self.bound(view.var).value() + view.offset
    }

    /// The greatest value left.
    #[inline]
    pub fn ub(&self, view: impl Into<View>) -> i64 {
        -self.lb(-view.into())
    }

    /// The least value left before any decision.
    #[inline]
    pub fn root_lb(&self, view: impl Into<View>) -> i64 {
        let view = view.into();
        self.root_bound(view.var).value() + view.offset
    }

    /// Whether the literal holds.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.bound(lit.var()) >= lit
    }

    /// Whether its negation holds.
    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.is_true(!lit)
    }

    /// Whether it is neither true nor false.
    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        !self.is_true(lit) && !self.is_false(lit)
    }

    #[inline]
    pub(crate) fn is_root_true(&self, lit: Lit) -> bool {
        self.root_bound(lit.var()) >= lit
    }

    /// The number of decisions in force.
    #[inline]
    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// The position on the trail of the decision that opened `level`.
    pub(crate) fn start_of(&self, level: u32) -> usize {
        self.levels[level as usize - 1].trail
    }

    /// Makes a literal true. If it is false, keeps it as the failure.
    #[inline]
    pub(crate) fn set(&mut self, lit: Lit, reason: Reason) -> Result<(), Conflict> {
        let var = lit.var().index();
        let old = self.bounds[var];
        if old >= lit {
            return Ok(());
        }
        if self.is_false(lit) {
            self.failure = (lit, reason);
            return Err(Conflict(()));
        }
        self.bounds[var] = lit;
        let previous = std::mem::replace(&mut self.latest[var], self.trail.len() as u32);
        self.trail.push(Event { new: lit, old, previous, level: self.levels.len() as u32, reason });
        Ok(())
    }

    /// The earliest event that implies a true literal; `NO_EVENT` if it held at the root.
    #[inline]
    pub(crate) fn event_of(&self, lit: Lit) -> u32 {
        debug_assert!(self.is_true(lit));
        let mut position = self.latest[lit.var().index()];
        while let Some(event) = self.trail.get(position as usize).filter(|event| event.old >= lit) {
            position = event.previous;
        }
        position
    }

    /// The level from which a true literal has held.
    #[inline]
    pub(crate) fn level_of(&self, lit: Lit) -> u32 {
        self.trail.get(self.event_of(lit) as usize).map_or(0, |event| event.level)
    }

    /// The bound on `var` just before the event at `position`.
    #[inline]
    pub(crate) fn bound_before(&self, var: Var, position: u32) -> Lit {
        let (mut bound, mut at) = (self.bound(var), self.latest[var.index()]);
        while at != NO_EVENT && at >= position {
            let event = &self.trail[at as usize];
            (bound, at) = (event.old, event.previous);
        }
        bound
    }

    pub(crate) fn open_level(&mut self) {
        self.levels.push(LevelStart { trail: self.trail.len(), premises: self.premises.len() });
    }

    /// Undoes every level above `level`, latest event first, and shows each undone literal.
    pub(crate) fn backtrack(&mut self, level: u32, mut undone: impl FnMut(Lit)) {
        let Some(start) = self.levels.get(level as usize) else { return };
        for event in self.trail[start.trail..].iter().rev() {
            let var = event.new.var().index();
            (self.bounds[var], self.latest[var]) = (event.old, event.previous);
            undone(event.new);
        }
        self.trail.truncate(start.trail);
        self.premises.truncate(start.premises);
        self.levels.truncate(level as usize);
    }

    /// Puts back the bounds from before the events in `positions`, the last on the trail not yet rewound.
    /// The events stay, for `backtrack` to drop.
    #[inline]
    pub(crate) fn rewind(&mut self, positions: std::ops::Range<u32>) {
        for event in self.trail[positions.start as usize..positions.end as usize].iter().rev() {
            let var = event.new.var().index();
            (self.bounds[var], self.latest[var]) = (event.old, event.previous);
        }
    }

    /// Turns the first events of level 0, which have been propagated, into root bounds.
    pub(crate) fn commit_root(&mut self, count: usize) {
        debug_assert!(self.levels.is_empty());
        self.trail.iter().for_each(|event| self.latest[event.new.var().index()] = NO_EVENT);
        self.trail.drain(..count).for_each(|event| self.root[event.new.var().index()] = event.new);
        for (event, position) in self.trail.iter_mut().zip(0..) {
            event.previous = std::mem::replace(&mut self.latest[event.new.var().index()], position);
            event.reason = Reason::DECISION;
        }
        self.premises.clear();
    }

    /// Whether the trail is far longer than a search needs, as it gets when bounds creep round a cycle.
    pub(crate) fn is_overgrown(&self) -> bool {
        self.trail.len() + self.premises.len() / 16 > 100_000 + 100 * self.bounds.len()
    }
}
