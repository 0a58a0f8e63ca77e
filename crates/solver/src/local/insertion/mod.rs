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
use gantline_model::{Demand, Feature, Features, Schedule, Sum, Term, Time, check_schedule};

use self::blocks::Step;
use self::builder::{Builder, Checkpoint, Gene, UNPLACED};
use self::moves::Undo;
use self::pair::Pair;
use self::priorities::Rule;
use crate::base::limits::SLICE;
use crate::local::annealing::Annealing;
use crate::local::breakout::levelling;
use crate::local::{jobs, just_in_time, selection};
use crate::problem::PLAIN;
use crate::problem::families::Families;
use crate::problem::goal::Measure;
use crate::problem::lead::Lead;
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

/// The fewest blocks after a change by which it is judged.
const LEAST_PATIENCE: f64 = 4.0;
/// A better schedule from another worker is tried once in so many turns.
const TURNS_PER_UPTAKE: usize = 64;

/// How the decoding of a changed order has ended.
enum Decoded {
    Whole(Fitness),
    /// All is placed as it was, so the rest will be too.
    Same,
    Worse,
    /// It has more faults, or a limit is reached.
    Broken,
}

struct Insertion<'a> {
    context: &'a Context<'a>,
    builder: Builder<'a>,
    /// The blocks, each after its predecessors.
    order: Vec<usize>,
    /// The builder's state before each position of the order, as far as it is up to date.
    checkpoints: Vec<Checkpoint>,
    /// The same for the order before the move, in full.
    accepted: Vec<Checkpoint>,
    /// The position near which moves are made, and the last that this move has changed.
    cursor: usize,
    last_change: usize,
    fitness: Fitness,
    /// The least objective that it has reached.
    best: i64,
    turns: usize,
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
    let specialist = selection::worker(context, families, rng.fork())
        .or_else(|| jobs::worker(context, families, rng.fork()))
        .or_else(|| just_in_time::worker(context, rng.fork()))
        .or_else(|| levelling::worker(context, rng.fork()));
    match specialist {
        Some(specialist) => {
            Some(Box::new(Pair::new(context, specialist, move || general_worker(context, families, rng))))
        }
        None => general_worker(context, families, rng),
    }
}

fn general_worker<'a>(context: &'a Context<'a>, families: &'a Families, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    let model = problem.model;
    let is_covered = problem.features.are_among(ACCEPTED) && model.tasks.iter().all(may_stay_whole);
    // The genetic algorithm and the searches for cycles of lags decode such lists many times faster.
    let has_only_modes = problem.features.are_among(PLAIN.and(&[Feature::Modes, Feature::Stocks]));
    let is_textbook =
        problem.goal.is_makespan() && (problem.is_plain() || has_only_modes && context.windows.is_acyclic());
    if !is_covered || is_textbook || problem.goal.is_tie_break() || model.tasks.is_empty() {
        return None;
    }
    let builder = Builder::new(problem, families)?;
    let is_unwatched =
        |demand: &Demand| matches!(demand, Demand::AnyOf(_) | Demand::Sum { .. } | Demand::Consecutive(..));
    Some(Box::new(Insertion {
        context,
        order: Vec::new(),
        checkpoints: vec![builder.checkpoint()],
        accepted: vec![builder.checkpoint(); builder.blocks.steps.len() + 1],
        cursor: 0,
        last_change: 0,
        fitness: (i64::MAX, 0),
        best: i64::MAX,
        turns: 0,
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

    /// Places the rest of the order, unless it becomes plain that the objective will stay, or exceed `ceiling`.
    fn decode(&mut self, ceiling: i64) -> Decoded {
        let Context { problem, windows, incumbent, .. } = self.context;
        let (faults, objective) = self.fitness;
        // A move that has lost too much so many blocks after its last change seldom makes up for it.
        let patience = (LEAST_PATIENCE * (self.order.len() as f64).powf(self.rng.f64().powi(3))) as usize;
        let allowance = ceiling.saturating_sub(objective) as f64;
        let has_tails = faults == 0 && problem.goal.is_makespan();
        for position in self.checkpoints.len() - 1..self.order.len() {
            let block = self.order[position];
            self.builder.place(block);
            self.checkpoints.push(self.builder.checkpoint());
            let (new, old) = (&self.builder.totals, &self.accepted[position + 1].totals);
            if new.faults > faults || position % 256 == 255 && incumbent.limits.is_reached() {
                return Decoded::Broken;
            }
            if position >= self.last_change && (new.fingerprint, new.faults) == (old.fingerprint, old.faults) {
                return Decoded::Same;
            }
            let ends_late = |step: &Step| match *step {
                Step::Task(task) => self.builder.schedule.tasks[task]
                    .as_ref()
                    .is_some_and(|at| at.start + windows.tails[task] > ceiling),
                Step::Open(_) | Step::Close(_) => false,
            };
            if faults == 0 && position >= self.last_change + patience && new.outlay - old.outlay > allowance + 0.5
                || has_tails && self.builder.blocks.steps[block].iter().any(ends_late)
            {
                return Decoded::Worse;
            }
        }
        Decoded::Whole(self.judge())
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
            if self.order.len().is_multiple_of(256) && self.context.incumbent.limits.is_reached() {
                return None;
            }
        }
        Some(self.judge())
    }

    /// Takes the builder's work as that of the present order.
    fn keep(&mut self) {
        self.accepted[..self.checkpoints.len()].copy_from_slice(&self.checkpoints);
        self.builder.ticks += self.checkpoints.len() as u64 / 2;
    }

    /// Keeps the order of these keys if it beats `to_beat`, and then gives its fitness.
    fn try_keys(&mut self, keys: &[Time], to_beat: Fitness, undo: Undo) -> Option<Fitness> {
        let Some(fitness) = self.construct(keys).filter(|&fitness| fitness < to_beat) else {
            self.undo(undo);
            return None;
        };
        self.fitness = fitness;
        self.keep();
        Some(fitness)
    }

    /// Tries the order, the modes and the choice of tasks of a schedule from another worker.
    fn take_up(&mut self, schedule: &Schedule) {
        let builder = &mut self.builder;
        let undo = Undo::All(self.order.clone(), builder.genes.clone(), builder.wanted.clone());
        let mut keys = vec![Time::MAX; builder.blocks.steps.len()];
        for (task, row) in schedule.tasks.iter().enumerate() {
            let own = &builder.model.tasks[task];
            let class = builder.presence.class_of[task];
            builder.wanted[class] = row.is_some() || own.is_span() || builder.presence.is_loner(task);
            let Some(at) = row else { continue };
            builder.genes[task] =
                Gene { mode: Some(at.mode as u32).filter(|_| own.modes.len() > 1), ..Gene::default() };
            let block = builder.blocks.first_step[task].0;
            keys[block] = keys[block].min(at.start);
        }
        // A block that is left out holds up no other.
        keys.iter_mut().filter(|key| **key == Time::MAX).for_each(|key| *key = 0);
        self.try_keys(&keys, self.fitness.min((0, self.best)), undo);
    }

    /// Tries the next priority rule, or else a move. Gives the fitness of the builder's schedule, if that is kept.
    fn advance(&mut self) -> Option<Fitness> {
        if let Some(rule) = self.rules.pop() {
            let keys = rule.keys(self.context, &self.builder.blocks, &mut self.rng);
            return self.try_keys(&keys, self.fitness, Undo::Order(0, self.order.clone()));
        }
        let undo = self.make_move()?;
        let (faults, objective) = self.fitness;
        let ceiling =
            if faults > 0 { i64::MAX } else { objective.saturating_add(self.annealing.allowance(&mut self.rng)) };
        match self.decode(ceiling) {
            Decoded::Same => self.keep(),
            Decoded::Whole(fitness) if fitness <= (faults, ceiling) => {
                if faults == 0 && fitness.1 > objective {
                    self.annealing.record(true);
                }
                self.fitness = fitness;
                self.keep();
                return Some(fitness);
            }
            Decoded::Worse | Decoded::Whole((0, _)) => {
                self.annealing.record(false);
                self.undo(undo);
            }
            Decoded::Whole(_) | Decoded::Broken => self.undo(undo),
        }
        None
    }
}

impl Worker for Insertion<'_> {
    fn generality(&self) -> i32 {
        let problem = self.context.problem;
        let has_own_features =
            problem.features.has_any(&[Feature::Needs, Feature::Spans, Feature::Blocking, Feature::Batches]);
        i32::from(Lead::of(problem).is_some() && !has_own_features)
    }

    fn take_turn(&mut self) -> Turn {
        let (incumbent, model) = (self.context.incumbent, self.context.problem.model);
        let mut improved = false;
        self.turns += 1;
        self.annealing.watch(incumbent.limits);
        if self.turns.is_multiple_of(TURNS_PER_UPTAKE)
            && self.rules.is_empty()
            && let Some((schedule, _)) = incumbent.best().filter(|best| best.1 < self.best)
        {
            self.take_up(&schedule);
        }
        while self.builder.ticks < SLICE && !incumbent.limits.is_reached() {
            self.builder.ticks += 100;
            let Some((0, objective)) = self.advance() else { continue };
            self.best = self.best.min(objective);
            if objective < incumbent.objective() {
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
