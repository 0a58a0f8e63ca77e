//! Simulated annealing on the order in which tasks are inserted, for any mix of features.
//!
//! A list of blocks is decoded by serial generation: each task goes to the earliest gap of its best mode and
//! resources. A move shifts a block, with the blocks that must stay before or after it, or changes how one task is
//! placed, and only the list from there on is decoded again. Faults count before the objective.

mod blocks;
mod builder;
mod choice;
mod moves;
mod pair;
mod presence;
mod priorities;
mod sites;
mod staffing;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use gantline_model::{Demand, Feature, Features, Sum, Term, Time, check_schedule};

use self::builder::{Builder, Checkpoint, UNPLACED};
use self::moves::Undo;
use self::pair::Pair;
use self::priorities::Rule;
use crate::base::limits::SLICE;
use crate::local::annealing::Annealing;
use crate::local::{jobs, selection};
use crate::problem::PLAIN;
use crate::problem::families::Families;
use crate::problem::goal::Measure;
use crate::problem::objective::evaluate;
use crate::problem::splitting::may_stay_whole;
use crate::worker::{Context, Turn, Worker};

/// It does without the capacity that tasks provide, and splits a task only over breaks.
pub const ACCEPTED: Features = PLAIN.but(&[Feature::Levels]).and(&[
    Feature::Splitting,
    Feature::Needs,
    Feature::Spans,
    Feature::Rules,
    Feature::ConditionalLinks,
    Feature::Batches,
    Feature::Blocking,
    Feature::OpenRanges,
    Feature::Changeovers,
    Feature::AttachedSetups,
    Feature::Deliveries,
    Feature::InnerLimits,
    Feature::Modes,
    Feature::Ranges,
    Feature::OneOf,
    Feature::Optional,
    Feature::CapacityChanges,
    Feature::Providers,
    Feature::Breaks,
    Feature::Calendars,
    Feature::Setups,
    Feature::Stocks,
    Feature::Production,
    Feature::StockCapacity,
    Feature::OverfullStocks,
]);
/// What the builder does not always keep, and does not count among its faults.
const UNWATCHED: [Feature; 3] = [Feature::ConditionalLinks, Feature::StockCapacity, Feature::Deliveries];

/// Faults, and then the objective.
type Fitness = (i64, i64);

struct Insertion<'a> {
    context: &'a Context<'a>,
    builder: Builder<'a>,
    /// The blocks, each after its predecessors.
    order: Vec<usize>,
    /// The builder's state before each position of the order, as far as it is up to date.
    checkpoints: Vec<Checkpoint>,
    fitness: Fitness,
    /// The priority rules that are still to be tried.
    rules: Vec<Rule>,
    /// Whether every candidate has to go to the checker, since only that finds some of its faults.
    needs_checker: bool,
    annealing: Annealing,
    rng: Rng,
}

/// The search by insertion, behind one that is made for the model's structure if there is one.
pub fn worker<'a>(context: &'a Context<'a>, families: &'a Families, mut rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let goal = &context.problem.goal;
    if goal.is_tie_break() || !goal.caps.is_empty() {
        return general_worker(context, families, rng);
    }
    let specialist =
        selection::worker(context, families, rng.fork()).or_else(|| jobs::worker(context, families, rng.fork()));
    match specialist {
        Some(specialist) => Some(Box::new(Pair::new(context, specialist, move || general_worker(context, families, rng)))),
        None => general_worker(context, families, rng),
    }
}

fn general_worker<'a>(context: &'a Context<'a>, families: &'a Families, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    let model = problem.model;
    let is_covered = problem.features.are_among(ACCEPTED) && model.tasks.iter().all(may_stay_whole);
    // The genetic algorithm decodes such lists many times faster.
    let is_for_genetic = problem.is_plain() && problem.goal.is_makespan() && context.windows.is_acyclic();
    if !is_covered || is_for_genetic || problem.goal.is_tie_break() || model.tasks.is_empty() {
        return None;
    }
    let builder = Builder::new(problem, families)?;
    let is_unwatched =
        |demand: &Demand| matches!(demand, Demand::AnyOf(_) | Demand::Sum { .. } | Demand::Consecutive(..));
    Some(Box::new(Insertion {
        context,
        order: Vec::new(),
        checkpoints: vec![builder.checkpoint()],
        fitness: (i64::MAX, 0),
        rules: Rule::ALL.to_vec(),
        needs_checker: problem.features.has_any(&UNWATCHED)
            || model.rules.iter().any(|rule| is_unwatched(&rule.demand)),
        annealing: Annealing::new(builder.blocks.steps.len()),
        builder,
        rng,
    }))
}

impl Insertion<'_> {
    /// Forgets the builder's work from this position of the order on.
    fn reopen(&mut self, position: usize) {
        if position + 1 < self.checkpoints.len() {
            self.builder.take_back(self.checkpoints[position]);
            self.checkpoints.truncate(position + 1);
        }
    }

    /// Places the rest of the order. `None` if a limit cuts that short, or it has more faults than `most_faults`.
    fn decode(&mut self, most_faults: i64) -> Option<Fitness> {
        for position in self.checkpoints.len() - 1..self.order.len() {
            self.builder.place(self.order[position]);
            self.checkpoints.push(self.builder.checkpoint());
            if self.builder.totals.faults > most_faults
                || position % 256 == 255 && self.context.incumbent.limits.is_reached()
            {
                return None;
            }
        }
        Some(self.judge())
    }

    fn judge(&mut self) -> Fitness {
        let Builder { schedule, totals, ticks, .. } = &mut self.builder;
        let (model, goal) = (self.context.problem.model, &self.context.problem.goal);
        *ticks += 4 * model.tasks.len() as u64;
        let of_term = |term: Term| match term {
            Term::Makespan => totals.last_end,
            Term::Cost => model.tasks.iter().map(|task| task.skip_cost).fold(totals.expense.cost, i64::saturating_add),
            Term::SetupTime => totals.expense.setup_time,
            other => evaluate(model, schedule, &other.into()),
        };
        let value = |sum: &Sum| {
            let counted = sum.terms.iter().filter(|(_, weight)| *weight > 0);
            counted.map(|&(term, weight)| of_term(term).saturating_mul(weight)).fold(0, i64::saturating_add)
        };
        let excess = goal.caps.iter().map(|(sum, cap)| value(sum).saturating_sub(*cap).max(0));
        let mut faults = excess.fold(totals.faults, i64::saturating_add);
        let unmet =
            model.one_of.iter().filter(|list| list.iter().filter(|&&it| schedule.get(it).is_some()).count() != 1);
        faults = faults.saturating_add(UNPLACED.saturating_mul(unmet.count() as i64));
        if self.needs_checker && faults == 0 {
            *ticks += 150 * model.tasks.len() as u64;
            faults = check_schedule(model, schedule).len() as i64;
        }
        (faults, if let Measure::Sum(sum) = &goal.measure { value(sum) } else { 0 })
    }

    /// Takes the ready block of the least key each time. One that finds no place waits until another has.
    fn construct(&mut self, keys: &[Time]) -> Option<Fitness> {
        self.reopen(0);
        self.order.clear();
        let mut waiting_for: Vec<usize> = self.builder.blocks.predecessors.iter().map(<[usize]>::len).collect();
        let first = (0..keys.len()).filter(|&block| waiting_for[block] == 0);
        let mut ready: BinaryHeap<_> = first.map(|block| Reverse((keys[block], block))).collect();
        let mut put_off = Vec::new();
        let mut patience = 4 * keys.len();
        while let Some(Reverse((key, block))) = ready.pop() {
            let (before, faults) = (self.builder.checkpoint(), self.builder.totals.faults);
            self.builder.place(block);
            if self.builder.totals.faults - faults >= UNPLACED && !ready.is_empty() && patience > 0 {
                self.builder.take_back(before);
                put_off.push(Reverse((key, block)));
                patience -= 1;
                continue;
            }
            self.order.push(block);
            self.checkpoints.push(self.builder.checkpoint());
            ready.extend(put_off.drain(..));
            for &next in &self.builder.blocks.successors[block] {
                waiting_for[next] -= 1;
                ready.extend((waiting_for[next] == 0).then_some(Reverse((keys[next], next))));
            }
            if self.order.len() % 256 == 0 && self.context.incumbent.limits.is_reached() {
                return None;
            }
        }
        Some(self.judge())
    }

    /// Tries the next priority rule, or else a move. Gives the fitness of the builder's schedule, if that is kept.
    fn advance(&mut self) -> Option<Fitness> {
        let (fitness, undo) = match self.rules.pop() {
            Some(rule) => {
                let undo = Undo::Order(0, self.order.clone());
                let keys = rule.keys(self.context, &self.builder.blocks, &mut self.rng);
                (self.construct(&keys).filter(|&fitness| fitness < self.fitness), undo)
            }
            None => {
                let undo = self.make_move()?;
                let (faults, objective) = self.fitness;
                let fitness = self.decode(faults);
                let is_kept = |&(new_faults, new): &Fitness| {
                    new_faults < faults
                        || new_faults == faults
                            && (faults > 0 || self.annealing.accepts(new.saturating_sub(objective), &mut self.rng))
                };
                (fitness.filter(is_kept), undo)
            }
        };
        match fitness {
            Some(fitness) => self.fitness = fitness,
            None => self.undo(undo),
        }
        fitness
    }
}

impl Worker for Insertion<'_> {
    fn take_turn(&mut self) -> Turn {
        let (incumbent, model) = (self.context.incumbent, self.context.problem.model);
        let mut improved = false;
        while self.builder.ticks < SLICE && !incumbent.limits.is_reached() {
            self.builder.ticks += 100;
            if self.advance().is_some_and(|fitness| fitness < (0, incumbent.objective())) {
                // Rules on resources and orders can go wrong in ways that the builder does not see.
                self.builder.ticks += 150 * model.tasks.len() as u64;
                match check_schedule(model, &self.builder.schedule).len() {
                    0 => improved |= incumbent.offer(self.builder.schedule.clone()),
                    faults => {
                        self.needs_checker = true;
                        self.fitness.0 = faults as i64;
                    }
                }
            }
        }
        Turn { ticks: std::mem::take(&mut self.builder.ticks), improved, is_done: false }
    }
}
