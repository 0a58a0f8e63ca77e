//! A complete search on precedences alone, for tightly linked tasks on a very long horizon.
//!
//! Nogoods on bounds name absolute times. Where tasks tied by maximum lags must all move a long way, each conflict
//! moves them only a little. This search knows the resources only through clauses of the form "two of these tasks
//! are ordered", one for each forbidden set that the earliest starts run into. So its work does not depend on the
//! unit of time.

use std::collections::HashMap;

use gantline_engine::{Lit, View};
use gantline_model::Time;

use crate::base::limits::SLICE;
use crate::base::options::Propagation;
use crate::exact::encode::Encoding;
use crate::exact::search::{Searcher, Stop, Strategy};
use crate::problem::project::{Cumulative, Holder, can_order, fewest_to_overload};
use crate::worker::{Context, Turn, Worker};

/// A horizon is very long if it holds this many of the shortest hold for each task.
const LENGTHS_PER_TASK: Time = 200;

pub struct Sequencer<'a> {
    context: &'a Context<'a>,
    searcher: Searcher,
    /// The objective is at most this, in the engine.
    ceiling: Time,
    /// By two tasks and a length, the literal that starts the second at least that long after the first.
    orders: HashMap<(usize, usize, Time), Lit>,
}

impl<'a> Sequencer<'a> {
    pub fn new(context: &'a Context<'a>) -> Option<Self> {
        let problem = context.problem;
        let shortest = problem
            .project
            .cumulatives
            .iter()
            .flat_map(|cumulative| &cumulative.holders)
            .map(|holder| holder.length)
            .min()?;
        let is_long = problem.horizon / shortest > LENGTHS_PER_TASK * problem.project.len() as Time;
        let presolved =
            (is_long && problem.is_plain() && problem.goal.is_only_makespan()).then(|| context.presolved())??;
        let mut project = problem.project.clone();
        project.cumulatives.iter_mut().for_each(|cumulative| cumulative.is_exact = false);
        let mut encoding = Encoding::of_project(&project, presolved, Propagation::Basic);
        encoding.starts.iter().for_each(|&start| encoding.engine.set_branchable(start, false));
        Some(Self {
            context,
            searcher: Searcher::new(encoding, Strategy::active()),
            ceiling: presolved.horizon,
            orders: HashMap::new(),
        })
    }

    /// Asks that two of the holders be ordered.
    fn separate(&mut self, holders: &[Holder]) {
        let Encoding { engine, starts, needed_orders, .. } = &mut self.searcher.encoding;
        let mut clause = Vec::new();
        for (a, b) in holders.iter().flat_map(|a| holders.iter().map(move |b| (a, b))).filter(|(a, b)| a.task != b.task)
        {
            clause.push(*self.orders.entry((a.task, b.task, a.length)).or_insert_with(|| {
                let lit = engine.new_bool();
                engine.add_edge(View::from(starts[a.task]) + a.length, starts[b.task].into(), lit);
                needed_orders.push(lit);
                lit
            }));
        }
        engine.add_clause(clause);
    }
}

/// As few holders as overload the cumulative, at the first instant at which it is overloaded.
fn first_overload(cumulative: &Cumulative, starts: &[Time]) -> Option<Vec<Holder>> {
    let mut by_start = cumulative.holders.clone();
    let mut running = Vec::<Holder>::new();
    by_start.sort_by_key(|holder| starts[holder.task]);
    for holder in by_start {
        running.retain(|other| starts[other.task] + other.length > starts[holder.task]);
        running.push(holder);
        if running.iter().map(|holder| holder.demand).sum::<i64>() > cumulative.capacity {
            return Some(fewest_to_overload(running, |holder| holder.demand, cumulative.capacity));
        }
    }
    None
}

impl Worker for Sequencer<'_> {
    fn take_turn(&mut self) -> Turn {
        let Context { incumbent, problem, .. } = self.context;
        let began = self.searcher.ticks();
        let mut turn = Turn::default();
        self.ceiling = self.ceiling.min(incumbent.objective() - 1);
        let Encoding { engine, makespan, .. } = &mut self.searcher.encoding;
        engine.require(makespan.at_most(self.ceiling));
        match self.searcher.run_within(SLICE, incumbent.limits) {
            Stop::Solution => {
                let starts = self.searcher.encoding.read_starts();
                let overloads: Vec<Vec<Holder>> = problem
                    .project
                    .cumulatives
                    .iter()
                    .filter_map(|cumulative| first_overload(cumulative, &starts))
                    .collect();
                turn.improved = overloads.is_empty() && self.context.offer_starts(&starts);
                let literals = self.orders.len() + overloads.iter().map(|holders| holders.len().pow(2)).sum::<usize>();
                turn.is_done = !overloads.iter().all(|holders| can_order(holders.len(), literals));
                overloads.iter().filter(|_| !turn.is_done).for_each(|holders| self.separate(holders));
                self.searcher.encoding.engine.spend(50 * starts.len());
            }
            Stop::Refuted => {
                incumbent.raise_bound(self.ceiling + 1);
                turn.is_done = true;
            }
            _ => {}
        }
        Turn { ticks: self.searcher.ticks() - began, ..turn }
    }
}
