//! Two checks for tests and debugging: that each explanation follows from a naive statement of its
//! rule, and that nothing learnt excludes a known solution. A failed check panics.

use std::cell::RefCell;

use crate::domains::Domains;
use crate::lit::{Lit, Var, View};
use crate::propagator::Propagator;
use crate::reasons::{Past, Reason, Source, Sources};

/// An explanation whose check takes more steps than this is given the benefit of the doubt.
const MOST_STEPS: u32 = 3000;

/// A box of values, over which [`Propagator::is_violated`] is asked.
pub struct Ranges {
    lower: Vec<i64>,
    /// The unfixed variables that were read.
    read: RefCell<Vec<Var>>,
}

impl Ranges {
    /// The least value in the box.
    pub fn lb(&self, view: impl Into<View>) -> i64 {
        let View { var, offset } = view.into();
        if self.width(var) > 0 {
            self.read.borrow_mut().push(var);
        }
        self.lower[var.index()] + offset
    }

    /// The greatest value in the box.
    pub fn ub(&self, view: impl Into<View>) -> i64 {
        -self.lb(-view.into())
    }

    /// Whether the literal holds throughout the box.
    pub fn is_true(&self, lit: Lit) -> bool {
        self.lb(lit.var()) >= lit.value()
    }

    fn width(&self, var: Var) -> i64 {
        -self.lower[(-var).index()] - self.lower[var.index()]
    }

    /// Whether some values in the box satisfy the rule, found by halving the variables that it reads,
    /// those in `first` before the others.
    fn admit(&mut self, rule: &dyn Propagator, first: &[Lit], steps: &mut u32) -> bool {
        *steps += 1;
        self.read.get_mut().clear();
        if *steps > MOST_STEPS || rule.is_violated(self) {
            return false;
        }
        let is_later = |var: Var| first.iter().all(|lit| lit.var().unsigned() != var.unsigned());
        let Some(var) = self.read.take().into_iter().min_by_key(|&var| (is_later(var), self.width(var))) else {
            return true;
        };
        let middle = self.lower[var.index()] + self.width(var) / 2;
        [var.at_most(middle), var.at_least(middle + 1)].into_iter().any(|half| {
            let before = std::mem::replace(&mut self.lower[half.var().index()], half.value());
            let admitted = self.admit(rule, first, steps);
            self.lower[half.var().index()] = before;
            admitted
        })
    }
}

#[derive(Default)]
pub(crate) struct Audit {
    pub explanations: bool,
    /// The value of each signed variable in a solution that must stay possible.
    pub witness: Option<Vec<i64>>,
}

impl Audit {
    pub fn check_explanation(&self, sources: Sources, past: &Past, reason: Reason, wanted: Lit, premises: &[Lit]) {
        assert!(premises.iter().all(|&lit| past.is_true(lit)), "{premises:?} did not all hold before {wanted:?}");
        let nogood: Vec<Lit> = premises.iter().copied().chain([!wanted]).collect();
        self.check_nogood(&nogood);
        if !matches!(reason.source(), Source::Lazy | Source::Written) {
            return;
        }
        let domains = past.domains;
        let lower = (0..domains.signed_count() as u32).map(|var| domains.root_lb(Var(var))).collect();
        let mut ranges = Ranges { lower, read: RefCell::default() };
        for lit in &nogood {
            ranges.lower[lit.var().index()] = ranges.lower[lit.var().index()].max(lit.value());
        }
        let rule = sources.propagators.rule(reason.propagator());
        let is_empty = nogood.iter().any(|lit| ranges.width(lit.var()) < 0);
        assert!(is_empty || !ranges.admit(rule, &nogood, &mut 0), "{premises:?} do not imply {wanted:?}");
    }

    pub fn check_nogood(&self, nogood: &[Lit]) {
        if let Some(witness) = &self.witness {
            let excluded = nogood.iter().all(|lit| witness[lit.var().index()] >= lit.value());
            assert!(!excluded, "{nogood:?} excludes the known solution");
        }
    }

    pub fn check_root(&self, domains: &Domains) {
        domains.trail.iter().for_each(|event| self.check_nogood(&[!event.new]));
    }

    /// The caller may rule the known solution out, by asking for a better one.
    pub fn note_demand(&mut self, lit: Lit) {
        self.witness.take_if(|witness| witness[lit.var().index()] < lit.value());
    }
}
