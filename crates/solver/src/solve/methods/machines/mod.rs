//! The two branch and bound methods for machines [Cincibus 2015, chapter 4], which differ in how they branch.
//!
//! Either rule alone can decide many pairs that have nothing to do with a dead end, and then meet that
//! dead end under every one of their orders. So a pair that lately led to one is decided first.

pub mod conflict;
pub mod disjunctive;
mod graph;

use self::graph::{Branch, Disjunction, Edge, Graph};
use super::ceiling;
use super::tree::{self, End, Tree};
use crate::problem::presolve::Halt;
use crate::worker::Context;

const MOST_FAILURES_KEPT: usize = 100;

/// Gives the branches, from the graph and the open disjunctions. It gives none if
/// the earliest starts are a schedule.
pub type Rule = fn(&Graph, &[Disjunction]) -> Vec<Branch>;

struct Selection<'a> {
    context: &'a Context<'a>,
    rule: Rule,
    graph: Graph<'a>,
    /// The open ones come first. Those behind them stay in place, so `open` alone undoes a selection.
    disjunctions: Vec<Disjunction>,
    open: usize,
    last_decided: Option<[usize; 2]>,
    /// The pairs whose decision led straight to a dead end, latest first.
    failures: Vec<[usize; 2]>,
}

pub fn minimise(context: &Context, rule: Rule) {
    let incumbent = context.incumbent;
    let end = Graph::new(&context.problem.project, incumbent.limits).and_then(|mut graph| {
        let mut disjunctions = graph.disjunctions();
        let count = disjunctions.len();
        let open = graph.select(&mut disjunctions, count)?;
        incumbent.raise_root_bound(graph.preemptive_bound(graph.sink()));
        let mut selection =
            Selection { context, rule, graph, disjunctions, open, last_decided: None, failures: Vec::new() };
        Ok(tree::search(&mut selection, incumbent.limits))
    });
    if end.unwrap_or_else(End::from) == End::Exhausted {
        incumbent.raise_bound(ceiling(context) + 1);
    }
}

impl Selection<'_> {
    fn narrow(&mut self) -> Result<(), Halt> {
        let (source, sink) = (self.graph.source(), self.graph.sink());
        // With the upper bound as an edge, the test of lateness covers the lower bound too.
        self.graph.add(Edge { from: sink, to: source, length: -ceiling(self.context) })?;
        self.open = self.graph.select(&mut self.disjunctions, self.open)?;
        if self.graph.preemptive_bound(source) > 0 { Err(Halt::Infeasible) } else { Ok(()) }
    }

    fn note_failure(&mut self) {
        if let Some(pair) = self.last_decided {
            self.failures.retain(|&other| other != pair);
            self.failures.truncate(MOST_FAILURES_KEPT - 1);
            self.failures.insert(0, pair);
        }
    }
}

impl Tree for Selection<'_> {
    type Branch = Branch;
    type Mark = (usize, usize);

    fn mark(&self) -> Self::Mark {
        (self.graph.mark(), self.open)
    }

    fn undo(&mut self, (changes, open): Self::Mark) {
        self.graph.undo(changes);
        self.open = open;
    }

    fn take(&mut self, branch: Branch) -> Result<(), Halt> {
        let first = branch.first;
        self.last_decided = branch.followers().next().map(|task| [first.min(task), first.max(task)]);
        branch.followers().try_for_each(|task| self.graph.add(self.graph.disjunction([first, task]).edge(0)))
    }

    fn expand(&mut self) -> Result<Vec<Branch>, Halt> {
        self.narrow().inspect_err(|_| self.note_failure())?;
        self.graph.ticks += 5 * self.open as u64;
        let graph = &self.graph;
        let is_open = |pair: &Disjunction| (0..2).all(|first| !graph.implies(pair.edge(first)));
        Ok(match self.failures.iter().map(|&pair| graph.disjunction(pair)).find(is_open) {
            Some(pair) => graph.both_orders(pair),
            None => (self.rule)(graph, &self.disjunctions[..self.open]),
        })
    }

    fn accept(&mut self) -> bool {
        assert!(self.context.offer_starts(&self.graph.earliest_starts()), "it is within the upper bound");
        true
    }

    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.graph.ticks)
    }
}
