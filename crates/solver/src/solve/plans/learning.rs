//! The search for a plan where chaining a best schedule is not enough.
//!
//! The engine holds the schedules of the worst durations, and a literal for each pair that has come
//! up, which says that the plan orders it, directly or not. Each solution's pairs are put to two tests.
//! Tasks that overload a resource give a clause: some two are ordered. An uncontrollable cycle gives a
//! nogood on its pairs, which holds for good, since the makespan asked for only falls.

use std::collections::BTreeMap;

use gantline_engine::{Lit, MAX_VALUE, View};
use gantline_model::Schedule;

use super::flow::Interrupted;
use super::orders::{Order, Resources, chained};
use super::{Refusal, Standing};
use crate::base::error::SolveError;
use crate::base::limits::SLICE;
use crate::exact::encode::Encoding;
use crate::exact::search::{Searcher, Stop, Strategy};
use crate::problem::presolve::{Halt, Presolved};
use crate::problem::project::{Project, can_order, fewest_to_overload};
use crate::problem::relaxation;

struct Learner<'a, 'b> {
    standing: &'a mut Standing<'b>,
    project: Project,
    searcher: Searcher,
    pairs: BTreeMap<(usize, usize), Lit>,
}

pub fn search(standing: &mut Standing, known: Option<&Schedule>) -> Result<(), SolveError> {
    let limits = standing.run.limits;
    let options = standing.run.options;
    let project = relaxation::project(standing.worst);
    if standing.is_settled() || !limits.has_time_for(500 * project.len()) {
        return Ok(());
    }
    if standing.ceiling() > MAX_VALUE {
        return Err(SolveError::Unsupported(format!(
            "a plan might end after {MAX_VALUE}, the latest time that the search can reach"
        )));
    }
    let presolved = match Presolved::new(&project, standing.ceiling(), limits) {
        Ok(presolved) => presolved,
        Err(Halt::Infeasible) => {
            standing.raise_bound(standing.ceiling() + 1);
            return Ok(());
        }
        Err(Halt::Interrupted) => return Ok(()),
    };
    let mut encoding = Encoding::of_project(&project, &presolved, options.propagation);
    known.into_iter().for_each(|known| encoding.prefer_starts(known));
    let mut learner =
        Learner { standing, project, searcher: Searcher::new(encoding, Strategy::active()), pairs: BTreeMap::new() };
    while !limits.is_reached() && !learner.standing.is_settled() && learner.advance() {}
    limits.count_conflicts(learner.searcher.encoding.engine.conflicts());
    Ok(())
}

impl Learner<'_, '_> {
    /// False if the model is too large for the tests or for what they teach, or a limit cuts a test short.
    fn advance(&mut self) -> bool {
        let limits = self.standing.run.limits;
        let began = self.searcher.ticks();
        let Encoding { engine, makespan, .. } = &mut self.searcher.encoding;
        engine.require(makespan.at_most(self.standing.ceiling()));
        let stop = self.searcher.run_within(SLICE, limits);
        limits.spend(self.searcher.ticks() - began);
        let Encoding { engine, makespan, .. } = &self.searcher.encoding;
        let bound = if stop == Stop::Refuted { i64::MAX } else { engine.domains().root_lb(*makespan) };
        self.standing.raise_bound(bound.min(self.standing.ceiling() + 1));
        stop != Stop::Solution || self.examine()
    }

    fn examine(&mut self) -> bool {
        let (schedule, domains) =
            (self.project.schedule(&self.searcher.encoding.read_starts()), self.searcher.encoding.engine.domains());
        let decided: Order =
            self.pairs.iter().filter(|(_, lit)| domains.is_true(**lit)).map(|(pair, _)| *pair).collect();
        let limits = self.standing.run.limits;
        let mut resources = Resources::new(self.standing.worst);
        if !resources.is_whole() {
            return false;
        }
        let mut order = decided;
        let mut clauses = Vec::new();
        let mut literals = self.pairs.len();
        order.iter().for_each(|&(before, after)| _ = resources.network.add(before, after, &mut resources.flows));
        // Settles each overload as the schedule does, with the most time to spare, and notes it as a clause.
        for at in 0..resources.flows.len() {
            loop {
                let clash = match resources.network.overload(&mut resources.flows[at], resources.capacities[at], limits)
                {
                    Ok(Some(clash)) => clash,
                    Ok(None) => break,
                    Err(Interrupted) => return false,
                };
                let clash = fewest_to_overload(clash, |&task| resources.demands[at][task], resources.capacities[at]);
                literals += clash.len().pow(2);
                if !can_order(clash.len(), literals) {
                    return false;
                }
                let ways: Order =
                    clash.iter().flat_map(|&a| clash.iter().map(move |&b| (a, b))).filter(|(a, b)| a != b).collect();
                let spare = |&&(a, b): &&(usize, usize)| {
                    schedule.tasks[b].as_ref().zip(schedule.tasks[a].as_ref()).map(|(b, a)| b.start - a.end)
                };
                let &(before, after) = ways.iter().max_by_key(spare).expect("no task overloads a resource alone");
                resources.network.add(before, after, &mut resources.flows);
                order.push((before, after));
                clauses.push(ways);
                if limits.is_reached() {
                    return true;
                }
            }
        }
        limits.spend(resources.network.ticks);

        let mut faults = Vec::new();
        for order in [order, chained(self.standing.worst, &schedule)] {
            match self.standing.offer(order) {
                Ok(()) => {}
                Err(Refusal::Uncontrollable(pairs)) => faults.push(pairs),
                Err(Refusal::NoVerdict) => return false,
            }
        }
        for ways in clauses {
            let lits: Vec<Lit> = ways.into_iter().map(|pair| self.literal(pair)).collect();
            self.searcher.encoding.engine.add_clause(lits);
        }
        for fault in faults {
            let lits: Vec<Lit> = fault.into_iter().map(|pair| self.literal(pair)).collect();
            self.searcher.encoding.engine.add_nogood(lits, 0);
        }
        self.searcher.encoding.engine.backtrack(0);
        true
    }

    fn literal(&mut self, (before, after): (usize, usize)) -> Lit {
        *self.pairs.entry((before, after)).or_insert_with(|| {
            let Encoding { engine, starts, needed_orders, .. } = &mut self.searcher.encoding;
            let lit = engine.new_bool();
            engine.add_edge(View::from(starts[before]) + self.project.durations[before], starts[after].into(), lit);
            needed_orders.push(lit);
            lit
        })
    }
}
