//! Two checks for tests and debugging: that each explanation follows from a naive statement of its
//! rule, and that nothing learnt excludes a known solution. A failed check panics.
//!
//! The first is a search for a counterexample, with a budget. One that runs out has shown nothing, and
//! is counted in the [`Tally`] as undecided.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use crate::domains::Domains;
use crate::lit::{Lit, Var, View};
use crate::propagator::Propagator;
use crate::reasons::{Past, Reason, Source, Sources};

/// The steps that shaving may take before the searches.
const SHAVING_STEPS: u32 = 20_000;
/// The searches to try in turn, each with its steps. Neither order suits every rule.
const ATTEMPTS: [(Order, u32); 3] = [(Order::Widest, 200), (Order::Narrowest, 3000), (Order::Widest, 20_000)];

/// Which variable the search for a counterexample halves next.
#[derive(Clone, Copy)]
enum Order {
    /// Fixes one variable after another, which suits short domains.
    Narrowest,
    /// Booleans, then all others evenly, so that the steps do not depend on the unit of time.
    Widest,
}

/// Whether premises imply a conclusion under a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They do.
    Valid,
    /// Some values satisfy the rule and the premises, but not the conclusion.
    Invalid,
    /// The search for such values ran out of steps.
    Undecided,
}

/// How many explanations were audited. An invalid one panics, so it has no count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Those shown to follow from their rule.
    pub valid: u64,
    /// Those of which nothing was shown.
    pub undecided: u64,
}

thread_local! {
    static TALLY: Cell<Tally> = Cell::default();
}

impl Tally {
    /// The counts of all engines on this thread since the last call.
    pub fn take() -> Self {
        TALLY.take()
    }
}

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

    /// Shaving: takes from the ends of each range the values that violate the rule, up to a fixpoint.
    /// Says whether none are left. It spares the search from repeating that under each value of other variables.
    fn shave(&mut self, rule: &dyn Propagator) -> bool {
        if rule.is_violated(self) {
            return true;
        }
        let mut vars: Vec<Var> = self.read.take().into_iter().flat_map(|var| [var, -var]).collect();
        vars.sort_unstable();
        vars.dedup();
        let mut steps = 0;
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for &var in &vars {
                // How many values to try at once: doubled after a success, halved after a failure.
                let mut count = 1;
                while count > 0 && steps < SHAVING_STEPS {
                    steps += 1;
                    let last = self.lower[var.index()] + self.width(var).min(count - 1);
                    if self.is_violated_with(rule, var.at_most(last)) {
                        self.lower[var.index()] = last + 1;
                        if self.width(var) < 0 {
                            return true;
                        }
                        has_shrunk = true;
                        count *= 2;
                    } else {
                        count /= 2;
                    }
                }
            }
        }
        false
    }

    fn is_violated_with(&mut self, rule: &dyn Propagator, lit: Lit) -> bool {
        let before = std::mem::replace(&mut self.lower[lit.var().index()], lit.value());
        let is_violated = rule.is_violated(self);
        self.lower[lit.var().index()] = before;
        self.read.get_mut().clear();
        is_violated
    }

    /// Searches the box for values that satisfy the rule, by halving the variables that it reads,
    /// those of the nogood before the others.
    fn search(&mut self, rule: &dyn Propagator, nogood: &[Lit], order: Order, steps_left: &mut u32) -> Verdict {
        if *steps_left == 0 {
            return Verdict::Undecided;
        }
        *steps_left -= 1;
        self.read.get_mut().clear();
        if rule.is_violated(self) {
            return Verdict::Valid;
        }
        let is_later = |var: Var| nogood.iter().all(|lit| lit.var().unsigned() != var.unsigned());
        let rank = |var: Var| match order {
            Order::Narrowest => self.width(var),
            Order::Widest if self.lower[2 * var.unsigned()] == 0 && self.width(var) == 1 => i64::MIN,
            Order::Widest => -self.width(var),
        };
        let Some(var) = self.read.borrow().iter().copied().min_by_key(|&var| (is_later(var), rank(var))) else {
            return Verdict::Invalid;
        };
        let middle = self.lower[var.index()] + self.width(var) / 2;
        for half in [var.at_most(middle), var.at_least(middle + 1)] {
            let before = std::mem::replace(&mut self.lower[half.var().index()], half.value());
            let verdict = self.search(rule, nogood, order, steps_left);
            self.lower[half.var().index()] = before;
            if verdict != Verdict::Valid {
                return verdict;
            }
        }
        Verdict::Valid
    }
}

/// Whether the rule and the root bounds keep the literals of `nogood` from all holding.
pub(crate) fn judge(rule: &dyn Propagator, domains: &Domains, nogood: &[Lit]) -> Verdict {
    let lower = (0..domains.signed_count() as u32).map(|var| domains.root_lb(Var(var))).collect();
    let mut ranges = Ranges { lower, read: RefCell::default() };
    for lit in nogood {
        ranges.lower[lit.var().index()] = ranges.lower[lit.var().index()].max(lit.value());
    }
    if nogood.iter().any(|lit| ranges.width(lit.var()) < 0) || ranges.shave(rule) {
        return Verdict::Valid;
    }
    let mut verdicts = ATTEMPTS.into_iter().map(|(order, mut steps)| ranges.search(rule, nogood, order, &mut steps));
    verdicts.find(|&verdict| verdict != Verdict::Undecided).unwrap_or(Verdict::Undecided)
}

#[derive(Default)]
pub(crate) struct Audit {
    pub explanations: bool,
    /// The value of each signed variable in a solution that must stay possible.
    pub witness: Option<Vec<i64>>,
    /// By propagator and nogood. Explanations recur, and a valid one stays valid as the root bounds tighten.
    verdicts: RefCell<HashMap<(usize, Vec<Lit>), Verdict>>,
}

impl Audit {
    pub fn check_explanation(&self, sources: Sources, past: &Past, reason: Reason, wanted: Lit, premises: &[Lit]) {
        assert!(premises.iter().all(|&lit| past.is_true(lit)), "{premises:?} did not all hold before {wanted:?}");
        let nogood: Vec<Lit> = premises.iter().copied().chain([!wanted]).collect();
        self.check_nogood(&nogood);
        if !matches!(reason.source(), Source::Lazy | Source::Written) {
            return;
        }
        let rule = sources.propagators.rule(reason.propagator());
        let mut verdicts = self.verdicts.borrow_mut();
        let entry = verdicts.entry((reason.propagator(), nogood));
        let mut tally = TALLY.get();
        match entry.or_insert_with_key(|(_, nogood)| judge(rule, past.domains, nogood)) {
            Verdict::Valid => tally.valid += 1,
            Verdict::Undecided => tally.undecided += 1,
            Verdict::Invalid => panic!("{premises:?} do not imply {wanted:?}"),
        }
        TALLY.set(tally);
    }

    /// Checks the explanation of each bound on the trail, and of each weaker one that its event made true.
    pub fn check_trail(&self, sources: Sources, domains: &Domains) {
        let needed = vec![Lit::WEAKEST; domains.signed_count()];
        for (event, position) in domains.trail.iter().zip(0..) {
            if !matches!(event.reason.source(), Source::Lazy | Source::Written) {
                continue;
            }
            let past = Past { domains, position, needed: &needed };
            for value in event.old.value() + 1..=event.new.value() {
                let wanted = event.new.var().at_least(value);
                let mut premises = Vec::new();
                sources.explain(&past, event.reason, event.new, wanted, &mut premises);
                self.check_explanation(sources, &past, event.reason, wanted, &premises);
            }
        }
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

#[cfg(test)]
mod tests {
    use crate::{Conflict, Effort, Engine, Inference, Lit, Propagator, Ranges, Tally, Var, Verdict};

    /// Infers `claim` from no premise. If it has variables it never holds, which shows only once all are fixed.
    struct Opaque {
        vars: Vec<Var>,
        claim: Lit,
    }

    impl Propagator for Opaque {
        fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
            if inference.level() == 0 { Ok(()) } else { inference.set_because(self.claim, &[], &[]) }
        }

        fn is_violated(&self, ranges: &Ranges) -> bool {
            !self.vars.is_empty() && self.vars.iter().all(|&var| ranges.lb(var) == ranges.ub(var))
        }
    }

    fn audit_over(var_count: usize) -> (Verdict, Tally) {
        let mut engine = Engine::default();
        let vars = (0..var_count).map(|_| engine.new_var(0, 9)).collect();
        let [trigger, claim] = [(); 2].map(|()| engine.new_bool());
        engine.add_propagator(Opaque { vars, claim }, Effort::Cheap, [(trigger.var(), 0)]);
        engine.step(u64::MAX);
        engine.decide(trigger);
        engine.step(u64::MAX);
        engine.audit_trail();
        (engine.judge(0, &[], claim), Tally::take())
    }

    #[test]
    fn a_check_that_runs_out_of_steps_is_no_pass() {
        assert_eq!(audit_over(2), (Verdict::Valid, Tally { valid: 1, undecided: 0 }));
        assert_eq!(audit_over(8), (Verdict::Undecided, Tally { valid: 0, undecided: 1 }));
    }

    #[test]
    #[should_panic(expected = "do not imply")]
    fn an_explanation_with_a_counterexample_panics() {
        audit_over(0);
    }
}
