//! Difference edges: `condition → head ≥ tail + weight`.
//!
//! Each edge is stored with its mirror, `-tail ≥ -head + weight`, so only lower bounds are pushed.
//! A run of pushes that returns to a variable has gone round a positive cycle; it is reported by the
//! conditions of its edges, or the bounds would creep round it up to the end of their domains.

use crate::domains::{Conflict, Domains, NO_EVENT};
use crate::lit::{Lit, MAX_VALUE, Var};
use crate::reasons::{Past, Reason, Source};

/// A run of pushes is searched for a cycle at this length, and at each doubling of it.
const FIRST_CYCLE_CHECK: i64 = 16;

#[derive(Clone, Copy)]
struct Edge {
    tail: Var,
    head: Var,
    weight: i64,
    condition: Lit,
}

/// An edge as its tail sees it.
#[derive(Clone, Copy)]
struct Arc {
    head: Var,
    edge: u32,
    weight: i64,
    condition: Lit,
    negated_condition: Lit,
}

/// Items grouped by signed variable, in one allocation.
struct Adjacency<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Adjacency<T> {
    fn new(keys: usize, entries: &[(Var, T)]) -> Self {
        let mut starts = vec![0u32; keys + 2];
        entries.iter().for_each(|(key, _)| starts[key.index() + 2] += 1);
        (2..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut items: Vec<T> = entries.iter().map(|entry| entry.1).collect();
        for &(key, item) in entries {
            items[starts[key.index() + 1] as usize] = item;
            starts[key.index() + 1] += 1;
        }
        Self { starts, items }
    }

    #[inline]
    fn of(&self, key: Var) -> &[T] {
        &self.items[self.starts[key.index()] as usize..self.starts[key.index() + 1] as usize]
    }
}

pub(crate) struct Edges {
    edges: Vec<Edge>,
    leaving: Adjacency<Arc>,
    enabled_by: Adjacency<u32>,
    /// The edges before this one have been propagated at the root.
    propagated: usize,
}

impl Edges {
    pub fn new() -> Self {
        Self { edges: Vec::new(), leaving: Adjacency::new(0, &[]), enabled_by: Adjacency::new(0, &[]), propagated: 0 }
    }

    pub fn add(&mut self, tail: Var, head: Var, weight: i64, condition: Lit) {
        let weight = weight.clamp(-2 * MAX_VALUE, 2 * MAX_VALUE + 1);
        self.edges.push(Edge { tail, head, weight, condition });
        self.edges.push(Edge { tail: -head, head: -tail, weight, condition });
    }

    /// Takes in the edges and variables added since the last call. Only at the root.
    pub fn start(&mut self, domains: &mut Domains, ticks: &mut u64) -> Result<(), Conflict> {
        self.index(domains, ticks);
        for id in std::mem::replace(&mut self.propagated, self.edges.len())..self.edges.len() {
            let Edge { tail, head, weight, condition } = self.edges[id];
            let earliest = domains.lb(tail);
            if domains.is_true(condition) {
                domains.set(Lit::new(head, earliest + weight), Reason::new(Source::Edge, id as u32, 1))?;
            } else if earliest + weight > domains.ub(head) {
                domains.set(!condition, Reason::new(Source::EdgeOff, id as u32, earliest))?;
            }
        }
        Ok(())
    }

    /// Lists the edges by variable, without those that the root bounds have settled.
    pub fn index(&mut self, domains: &Domains, ticks: &mut u64) {
        let (mut leaving, mut enabled_by) = (Vec::new(), Vec::new());
        for (id, &Edge { tail, head, weight, condition }) in self.edges.iter().enumerate() {
            if domains.is_root_true(!condition) || weight - domains.root_lb(-tail) <= domains.root_lb(head) {
                continue;
            }
            let condition = if domains.is_root_true(condition) { Lit::TRUE } else { condition };
            leaving.push((tail, Arc { head, edge: id as u32, weight, condition, negated_condition: !condition }));
            if condition != Lit::TRUE {
                enabled_by.push((condition.var(), id as u32));
            }
        }
        *ticks += 8 * self.edges.len() as u64;
        self.leaving = Adjacency::new(domains.signed_count(), &leaving);
        self.enabled_by = Adjacency::new(domains.signed_count(), &enabled_by);
    }

    /// Follows the edges that the event at `position` enables or pushes along.
    #[inline]
    pub fn propagate(&self, position: usize, domains: &mut Domains, ticks: &mut u64) -> Result<(), Conflict> {
        let event = domains.trail[position];
        let var = event.new.var();
        for &id in self.enabled_by.of(var) {
            let edge = &self.edges[id as usize];
            if event.old < edge.condition && edge.condition <= event.new {
                domains
                    .set(Lit::new(edge.head, domains.lb(edge.tail) + edge.weight), Reason::new(Source::Edge, id, 1))?;
            }
        }
        // A later event on the same variable will push further.
        if domains.bound(var) != event.new {
            return Ok(());
        }
        let hops = if event.reason.source() == Source::Edge { event.reason.detail } else { 0 };
        if hops >= FIRST_CYCLE_CHECK && hops.count_ones() == 1 {
            self.refute_cycle(position as u32, domains, ticks)?;
        }
        let earliest = event.new.value();
        let arcs = self.leaving.of(var);
        *ticks += arcs.len() as u64;
        for arc in arcs {
            let pushed = Lit::new(arc.head, earliest + arc.weight);
            let (on, off) = (domains.is_true(arc.condition), domains.is_true(arc.negated_condition));
            // One branch that is rarely taken costs less than three that cannot be predicted.
            if (on & !domains.is_true(pushed)) | (!off & domains.is_false(pushed)) {
                if on {
                    domains.set(pushed, Reason::new(Source::Edge, arc.edge, hops + 1))?;
                } else {
                    domains.set(arc.negated_condition, Reason::new(Source::EdgeOff, arc.edge, earliest))?;
                }
            }
        }
        Ok(())
    }

    /// Fails if the run of pushes that ends at `position` visits a variable twice.
    #[cold]
    fn refute_cycle(&self, mut position: u32, domains: &mut Domains, ticks: &mut u64) -> Result<(), Conflict> {
        let mut run = Vec::new();
        while position != NO_EVENT && domains.trail[position as usize].reason.source() == Source::Edge {
            let event = &domains.trail[position as usize];
            let edge = &self.edges[event.reason.index as usize];
            run.push((edge.head, run.len(), edge.condition));
            position = domains.event_of(Lit::new(edge.tail, event.new.value() - edge.weight));
        }
        *ticks += 8 * run.len() as u64;
        let mut by_head = run.clone();
        by_head.sort_unstable();
        let repeats = by_head.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        let Some(cycle) = repeats.map(|pair| pair[0].1..pair[1].1).min_by_key(ExactSizeIterator::len) else {
            return Ok(());
        };
        let start = domains.premises.len();
        domains.premises.extend(run[cycle].iter().map(|step| step.2));
        domains.set(Lit::FALSE, Reason::written(Source::Cycle, 0, domains, start, 0))
    }

    #[inline]
    pub fn explain_push(&self, id: u32, wanted: Lit, out: &mut Vec<Lit>) {
        let edge = &self.edges[id as usize];
        out.extend([edge.tail.at_least(wanted.value() - edge.weight), edge.condition]);
    }

    /// Any `t` between the two bounds gives `tail ≥ t` and `head < t + weight`; prefers a `t` that
    /// makes one of the two free.
    pub fn explain_off(&self, past: &Past, id: u32, tail_lb: i64, out: &mut Vec<Lit>) {
        let Edge { tail, head, weight, .. } = self.edges[id as usize];
        let least = past.ub(head) - weight + 1;
        let free_tail = past.free_lb(tail);
        let free_head = -past.free_lb(-head) - weight + 1;
        let threshold = if free_tail >= least {
            free_tail.min(tail_lb)
        } else if free_head <= tail_lb {
            free_head.max(least)
        } else {
            least
        };
        out.extend([tail.at_least(threshold), head.at_most(threshold + weight - 1)]);
    }
}
