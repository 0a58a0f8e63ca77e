//! Why an event happened, and the turning of that into premises.
//!
//! Reasons are lazy: most are never asked for. One that is asked for must use the bounds as they
//! stood before its event, and need only imply the weaker literal that the conflict needs.

use crate::domains::Domains;
use crate::edges::Edges;
use crate::lit::{Lit, Var, View};
use crate::nogoods::Nogoods;
use crate::propagator::Propagators;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Decision,
    /// `index` is the nogood's place in the arena.
    Nogood,
    /// `index` is the edge; `detail` counts the edges in a row that led here.
    Edge,
    /// `index` is the edge that cannot hold; `detail` was the lower bound of its tail.
    EdgeOff,
    /// `index` and `detail` are the propagator's own.
    Lazy,
    /// `index` is where the premises start; `detail` packs their number and how many lift.
    Written,
    /// Like `Written`: the conditions of a positive cycle.
    Cycle,
}

#[derive(Clone, Copy)]
pub(crate) struct Reason {
    origin: Origin,
    pub index: u32,
    pub detail: i64,
}

#[derive(Clone, Copy)]
struct Origin {
    source: Source,
    propagator: [u8; 3],
}

impl Reason {
    pub const DECISION: Self = Self::new(Source::Decision, 0, 0);

    #[inline]
    pub const fn new(source: Source, index: u32, detail: i64) -> Self {
        Self::of_propagator(source, 0, index, detail)
    }

    #[inline]
    pub const fn of_propagator(source: Source, propagator: u32, index: u32, detail: i64) -> Self {
        let [a, b, c, _] = propagator.to_le_bytes();
        Self { origin: Origin { source, propagator: [a, b, c] }, index, detail }
    }

    /// A reason whose premises are `domains.premises[start..]`, of which the first `lifting`
    /// weaken by as much as the conclusion does.
    pub fn written(source: Source, propagator: u32, domains: &Domains, start: usize, lifting: usize) -> Self {
        let count = domains.premises.len() - start;
        Self::of_propagator(source, propagator, start as u32, (lifting as i64) << 32 | count as i64)
    }

    #[inline]
    pub fn source(self) -> Source {
        self.origin.source
    }

    #[inline]
    pub fn propagator(self) -> usize {
        let [a, b, c] = self.origin.propagator;
        u32::from_le_bytes([a, b, c, 0]) as usize
    }
}

/// The bounds as they stood just before the event that is being explained.
pub struct Past<'a> {
    pub(crate) domains: &'a Domains,
    pub(crate) position: u32,
    /// For each signed variable, what the nogood under construction already says of it.
    pub(crate) needed: &'a [Lit],
}

impl Past<'_> {
    /// The least value that was left.
    #[inline]
    pub fn lb(&self, view: impl Into<View>) -> i64 {
        let view = view.into();
        self.domains.bound_before(view.var, self.position).value() + view.offset
    }

    /// The greatest value that was left.
    #[inline]
    pub fn ub(&self, view: impl Into<View>) -> i64 {
        -self.lb(-view.into())
    }

    /// Whether the literal held.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.domains.is_true(lit) && self.domains.bound_before(lit.var(), self.position) >= lit
    }

    /// The least value left before any decision.
    #[inline]
    pub fn root_lb(&self, view: impl Into<View>) -> i64 {
        self.domains.root_lb(view)
    }

    /// If the literal held, what it would add to the nogood as a premise: 0 if nothing, and
    /// otherwise more the later it became true.
    #[inline]
    pub fn price(&self, lit: Lit) -> Option<u32> {
        if self.domains.is_root_true(lit) {
            return Some(0);
        }
        let event = self.domains.is_true(lit).then(|| self.domains.event_of(lit))?;
        (event < self.position).then(|| if self.needed[lit.var().index()] >= lit { 0 } else { event + 1 })
    }

    /// The strongest lower bound on `var` that would add nothing to the nogood.
    #[inline]
    pub(crate) fn free_lb(&self, var: Var) -> i64 {
        self.needed[var.index()].max(self.domains.root_bound(var)).value()
    }
}

/// Everything that can be asked for a reason.
#[derive(Clone, Copy)]
pub(crate) struct Sources<'a> {
    pub nogoods: &'a Nogoods,
    pub edges: &'a Edges,
    pub propagators: &'a Propagators,
}

impl Sources<'_> {
    /// Appends premises that held in `past` and imply `wanted`, which `inferred` implies.
    #[inline]
    pub fn explain(&self, past: &Past, reason: Reason, inferred: Lit, wanted: Lit, out: &mut Vec<Lit>) {
        match reason.source() {
            Source::Decision => {}
            Source::Nogood => {
                let refuted = -wanted.var();
                out.extend(self.nogoods.lits(reason.index).iter().filter(|lit| lit.var() != refuted));
            }
            Source::Edge => self.edges.explain_push(reason.index, wanted, out),
            Source::EdgeOff => self.edges.explain_off(past, reason.index, reason.detail, out),
            Source::Lazy => {
                self.propagators.rule(reason.propagator()).explain(past, wanted, reason.index, reason.detail, out);
            }
            Source::Written | Source::Cycle => {
                let (count, lifting) = (reason.detail as u32 as usize, (reason.detail >> 32) as usize);
                let (lifted, plain) = past.domains.premises[reason.index as usize..][..count].split_at(lifting);
                let slack = inferred.value() - wanted.value();
                out.extend(lifted.iter().map(|lit| lit.var().at_least(lit.value() - slack)));
                out.extend(plain);
            }
        }
    }
}
