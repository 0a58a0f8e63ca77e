//! The engine: states a problem, propagates, learns and backjumps.

use crate::activity::Activity;
use crate::analysis::Analysis;
use crate::audit::{self, Verdict};
use crate::domains::{Conflict, Domains};
use crate::edges::Edges;
use crate::lit::{Lit, Var, View};
use crate::nogoods::Nogoods;
use crate::propagator::{Effort, Propagator, Propagators};
use crate::reasons::{Reason, Source, Sources};

/// Where [`Engine::step`] stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Nothing more follows: time for a decision.
    Fixpoint,
    /// It met a conflict, learnt a nogood that spans `glue` levels, and jumped back.
    Learnt {
        /// The number of decision levels in the nogood.
        glue: u32,
    },
    /// There is no solution.
    Refuted,
    /// It reached the tick limit, and goes on at the next call: from here, or from the root if
    /// the trail has grown too long, as when bounds rise in small steps round a cycle.
    Paused,
}

/// Variables, constraints and the state of a search. Constraints are added at the root only.
pub struct Engine {
    domains: Domains,
    nogoods: Nogoods,
    edges: Edges,
    propagators: Propagators,
    analysis: Analysis,
    activity: Activity,
    /// The events before this position have been propagated.
    head: usize,
    /// Variables or edges have been added since the last step.
    grown: bool,
    refuted: bool,
    saves_phases: bool,
    ticks: u64,
    conflicts: u64,
}

impl Default for Engine {
    fn default() -> Self {
        Self {
            domains: Domains::new(),
            nogoods: Nogoods::new(),
            edges: Edges::new(),
            propagators: Propagators::default(),
            analysis: Analysis::default(),
            activity: Activity::new(),
            head: 0,
            grown: true,
            refuted: false,
            saves_phases: true,
            ticks: 0,
            conflicts: 0,
        }
    }
}

/// Stating the problem.
impl Engine {
    /// A variable from `lower` to `upper`. An empty range makes the problem infeasible.
    pub fn new_var(&mut self, lower: i64, upper: i64) -> Var {
        self.refuted |= lower > upper;
        self.grown = true;
        self.ticks += 20;
        self.activity.add_variable(lower.min(upper));
        self.domains.add_variable(lower.min(upper), upper)
    }

    /// A literal that is free to be true or false.
    pub fn new_bool(&mut self) -> Lit {
        self.new_var(0, 1).at_least(1)
    }

    /// The number of variables.
    pub fn var_count(&self) -> usize {
        self.domains.signed_count() / 2
    }

    /// The variable that was made `number`th, counting the constant 0 as the first.
    pub fn var(&self, number: usize) -> Var {
        assert!(number < self.var_count());
        Var(2 * number as u32)
    }

    /// Makes `lit` true for good.
    pub fn require(&mut self, lit: Lit) {
        if !self.domains.is_root_true(lit) {
            self.backtrack(0);
            self.analysis.audit.note_demand(lit);
            self.refuted |= self.domains.set(lit, Reason::DECISION).is_err();
        }
    }

    /// At least one of `lits` holds.
    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.add_nogood(lits.into_iter().map(|lit| !lit), 0);
    }

    /// Not all of `lits` hold. With a `glue` above 0 it counts as learnt, and may be forgotten.
    pub fn add_nogood(&mut self, lits: impl IntoIterator<Item = Lit>, glue: u32) {
        self.backtrack(0);
        let mut open: Vec<Lit> = lits.into_iter().filter(|&lit| !self.domains.is_true(lit)).collect();
        self.ticks += 30 + 4 * open.len() as u64;
        if open.iter().any(|&lit| self.domains.is_false(lit)) {
            return;
        }
        open.sort_unstable_by_key(|&lit| (lit.var(), std::cmp::Reverse(lit)));
        open.dedup_by_key(|lit| lit.var());
        match open[..] {
            [] => self.refuted = true,
            [only] => self.require(!only),
            _ => {
                self.nogoods.watches.grow(self.domains.signed_count());
                self.nogoods.add(&self.domains, &open, glue);
            }
        }
    }

    /// If `condition` holds, `earlier ≤ later`.
    pub fn add_edge(&mut self, earlier: View, later: View, condition: Lit) {
        self.backtrack(0);
        let weight = earlier.offset - later.offset;
        if earlier.var != later.var {
            self.grown = true;
            self.edges.add(earlier.var, later.var, weight, condition);
        } else if weight > 0 {
            self.require(!condition);
        }
    }

    /// Adds a rule, to run when the lower bound of a `watched` variable rises. It is told the tag.
    pub fn add_propagator(
        &mut self,
        rule: impl Propagator + 'static,
        effort: Effort,
        watched: impl IntoIterator<Item = (Var, u32)>,
    ) {
        self.backtrack(0);
        self.propagators.add(Box::new(rule), effort, watched);
    }
}

/// Searching.
impl Engine {
    /// The current bounds.
    #[inline]
    pub fn domains(&self) -> &Domains {
        &self.domains
    }

    /// The work done so far.
    pub fn ticks(&self) -> u64 {
        self.ticks + self.analysis.ticks
    }

    /// Counts work done on the engine's behalf.
    pub fn spend(&mut self, ticks: usize) {
        self.ticks += ticks as u64;
    }

    /// The conflicts met so far.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// The nogood of the last [`Step::Learnt`].
    pub fn last_nogood(&self) -> &[Lit] {
        &self.analysis.nogood
    }

    /// Propagates up to a fixpoint, one conflict, or `tick_limit`.
    pub fn step(&mut self, tick_limit: u64) -> Step {
        if self.refuted {
            return Step::Refuted;
        }
        match self.propagate(tick_limit.saturating_sub(self.analysis.ticks)) {
            Err(Conflict(())) => self.learn(),
            Ok(false) => {
                if self.domains.is_overgrown() {
                    self.backtrack(0);
                    self.commit_root();
                }
                Step::Paused
            }
            Ok(true) => {
                if self.domains.level() == 0 {
                    self.commit_root();
                }
                if self.nogoods.is_full() {
                    self.nogoods.reduce(&mut self.domains, &mut self.ticks);
                    self.edges.index(&self.domains, &mut self.ticks);
                }
                Step::Fixpoint
            }
        }
    }

    /// Opens a level in which the open literal `lit` holds. Only at a fixpoint.
    pub fn decide(&mut self, lit: Lit) {
        assert!(self.domains.is_open(lit) && self.head == self.domains.trail.len());
        self.domains.open_level();
        self.domains.set(lit, Reason::DECISION).expect("the literal is open");
    }

    /// Undoes the decisions above `level`.
    pub fn backtrack(&mut self, level: u32) {
        let from = self.domains.level();
        if from <= level {
            return;
        }
        if self.saves_phases {
            self.domains.backtrack(level, |lit| self.activity.lean_towards(lit));
        } else {
            self.domains.backtrack(level, |_| {});
        }
        self.head = self.domains.trail.len();
        self.propagators.backtrack(level);
        self.activity.backtrack(from, level);
    }

    fn commit_root(&mut self) {
        self.analysis.audit.check_root(&self.domains);
        self.domains.commit_root(std::mem::take(&mut self.head));
    }

    /// Returns whether it reached the fixpoint.
    fn propagate(&mut self, tick_limit: u64) -> Result<bool, Conflict> {
        let Self { domains, nogoods, edges, propagators, head, ticks, .. } = self;
        if std::mem::take(&mut self.grown) {
            nogoods.watches.grow(domains.signed_count());
            self.analysis.grow(domains.signed_count());
            edges.start(domains, ticks)?;
        }
        while *ticks < tick_limit {
            if let Some(event) = domains.trail.get(*head) {
                let (old, new) = (event.old, event.new);
                *ticks += 12;
                edges.propagate(*head, domains, ticks)?;
                nogoods.propagate(old, new, domains, ticks)?;
                propagators.wake(new.var());
                *head += 1;
            } else if !propagators.run_next(domains, ticks)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn learn(&mut self) -> Step {
        self.conflicts += 1;
        self.analysis.nogood.clear();
        if self.domains.level() > 0 {
            let Self { domains, nogoods, edges, propagators, .. } = self;
            self.analysis.analyse(domains, Sources { nogoods, edges, propagators }, &mut self.activity);
        }
        let Some(&last) = self.analysis.nogood.first() else {
            self.analysis.audit.check_nogood(&[]);
            self.refuted = true;
            return Step::Refuted;
        };
        for (position, reason) in self.analysis.used.iter().enumerate() {
            match reason.source() {
                Source::Nogood => self.nogoods.reward(reason.index),
                Source::Lazy | Source::Written => self.propagators.reward(reason.propagator(), position == 0),
                _ => {}
            }
        }
        self.activity.age();
        self.nogoods.decay();

        let glue = self.analysis.glue(&self.domains);
        self.backtrack(self.analysis.nogood.get(1).map_or(0, |&lit| self.domains.level_of(lit)));
        let reason = match self.analysis.nogood.len() {
            1 => Reason::DECISION,
            _ => Reason::new(Source::Nogood, self.nogoods.add(&self.domains, &self.analysis.nogood, glue), 0),
        };
        self.domains.set(!last, reason).expect("the nogood's last literal is open after the backjump");
        Step::Learnt { glue }
    }
}

/// Choosing decisions.
impl Engine {
    /// The open literal that took most part in recent conflicts, on its preferred side.
    pub fn most_active(&mut self) -> Option<Lit> {
        self.activity.most_active(&self.domains, &mut self.ticks)
    }

    /// The literal or its negation, whichever the variable's preferred value satisfies.
    pub fn preferred_side(&self, lit: Lit) -> Lit {
        self.activity.preferred_side(lit)
    }

    /// Steers decisions on `view` towards `value`.
    pub fn prefer(&mut self, view: View, value: i64) {
        self.activity.prefer(view.var, value - view.offset);
    }

    /// Steers decisions towards `lit`.
    pub fn prefer_true(&mut self, lit: Lit) {
        self.activity.lean_towards(lit);
    }

    /// Whether preferred values follow the bounds that backtracking undoes; they do by default.
    pub fn set_phase_saving(&mut self, on: bool) {
        self.saves_phases = on;
    }

    /// Lets [`most_active`](Self::most_active) take the smaller part of a domain, whatever is preferred.
    /// That shortens a refutation.
    pub fn fail_first(&mut self) {
        self.activity.fails_first = true;
    }

    /// Sets the factor by which earlier conflicts count less, at each conflict.
    pub fn set_activity_decay(&mut self, decay: f32) {
        self.activity.decay = decay;
    }

    /// Whether [`most_active`](Self::most_active) may offer literals on `var`; it may by default.
    pub fn set_branchable(&mut self, var: Var, branchable: bool) {
        self.activity.set_branchable(var, branchable);
    }
}

/// Audits, which panic on a mistake.
impl Engine {
    /// Holds each explanation against [`Propagator::is_violated`], and counts it in the [`Tally`](crate::Tally).
    pub fn audit_explanations(&mut self) {
        self.analysis.audit.explanations = true;
    }

    /// Audits the explanation of everything that propagators have inferred since the first decision,
    /// whether or not a conflict has asked for it. It takes a check for each value that was removed.
    pub fn audit_trail(&self) {
        let Self { domains, nogoods, edges, propagators, .. } = self;
        self.analysis.audit.check_trail(Sources { nogoods, edges, propagators }, domains);
    }

    /// What the audit says of an explanation by the propagator that was added `number`th, from 0.
    pub fn judge(&self, number: usize, premises: &[Lit], conclusion: Lit) -> Verdict {
        audit::judge(self.propagators.rule(number), &self.domains, &[premises, &[!conclusion]].concat())
    }

    /// Asserts from now on that nothing excludes the solution at which `solved`, an engine with the
    /// same variables, stands: each at its lower bound. [`require`](Self::require) may rule it out.
    pub fn audit_against(&mut self, solved: &Self) {
        let values = (0..solved.var_count() as u32).map(|var| solved.domains.lb(Var(2 * var)));
        self.analysis.audit.witness = Some(values.flat_map(|value| [value, -value]).collect());
    }
}
