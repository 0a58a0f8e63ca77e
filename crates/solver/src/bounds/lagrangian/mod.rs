//! A time-indexed Lagrangian relaxation, for objectives that are sums [Luh and Hoitomt 1993].
//!
//! Capacities, budgets and the links outside a spanning forest get prices, and the forest is solved exactly. Any
//! prices give a bound. They are improved on a coarse grid of time first, and then on finer ones.

mod ascent;
mod changeovers;
mod forest;
mod grid;
mod knapsack;
mod network;
mod precedences;
mod prices;
mod sequence;
mod subgradient;
mod supplies;
mod tariff;
#[cfg(test)]
pub mod tests;

use gantline_model::{Term, Time};

use self::ascent::Ascent;
use self::grid::Grid;
use self::network::Network;
use self::sequence::{Progress, Sequence};
use crate::base::limits::SLICE;
use crate::problem::goal::Measure;
use crate::problem::horizon::gcd;
use crate::worker::{Context, Turn, Worker};

/// The most table entries of a grid, each of which takes some 20 bytes.
const LARGEST_GRID: usize = 6_000_000;
/// A grid of this size is quick enough to start on.
const SMALL_GRID: usize = 30_000;
/// The first grid has about this many cells in the mean length of a task.
const CELLS_PER_TASK: Time = 4;
/// The rise of the value is judged after each round of this many solutions.
const ROUND: usize = 32;
const FEWEST_ROUNDS: usize = 5;
/// Below these rises, as shares of the gap, a finer grid takes over, and the prices count as settled.
const SLOW_RISE: f64 = 0.05;
const LEAST_RISE: f64 = 0.003;
/// A model of so few tasks gets a first turn this long, in which it may well be settled.
const FEW_TASKS: usize = 20;
const OPENING_TURN: u64 = 20 * SLICE;

enum Stage {
    Knapsacks,
    /// The grid reaches as far as a good schedule does.
    AwaitingSchedule,
    Pricing(Box<Ascent>),
    /// With the prices to go back to, if they can still improve.
    Sequencing(Box<Sequence>, Option<Box<Ascent>>),
    Done,
}

struct Lagrangian<'a> {
    context: &'a Context<'a>,
    network: Network,
    stage: Stage,
    /// The value at the end of each round on the present grid.
    values: Vec<f64>,
    turn: Turn,
    spent: u64,
}

/// `None` for the makespan alone, which other bounds serve better.
pub fn worker<'a>(context: &'a Context<'a>) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    let Measure::Sum(sum) = &problem.goal.measure else { return None };
    let is_sum = sum.terms.iter().any(|&(term, weight)| weight > 0 && term != Term::Makespan);
    if !is_sum || !problem.is_horizon_safe || problem.model.is_uncertain() || !context.has_time_for_a_pass() {
        return None;
    }
    let network = Network::new(problem, &context.windows, sum)?;
    let turn = Turn { ticks: problem.size.pass_ticks as u64, ..Turn::default() };
    Some(Box::new(Lagrangian { context, network, stage: Stage::Knapsacks, values: Vec::new(), turn, spent: 0 }))
}

impl Lagrangian<'_> {
    fn offer(&mut self, picks: &[Option<(usize, Time)>]) {
        if let Some(schedule) = self.network.schedule(self.context.problem.model, picks) {
            self.turn.improved |= self.context.incumbent.offer(schedule);
        }
    }

    fn solve_knapsacks(&mut self) -> Stage {
        if let Some(selection) = knapsack::select(&self.network) {
            self.turn.ticks += selection.ticks;
            self.offer(&selection.picks);
            let bound = selection.bound.clamp(i64::MIN.into(), i64::MAX.into());
            self.context.incumbent.raise_relaxed_bound(bound as i64);
        }
        Stage::AwaitingSchedule
    }

    /// The time up to which prices are of use: a little beyond the best schedule.
    fn priced_until(&self) -> Option<Time> {
        let makespan = self.context.incumbent.best()?.0.makespan();
        let has_peaks = self.network.rows.iter().any(|row| matches!(row, supplies::Row::Peak(_)));
        // Work that can flee the priced time adds nothing to a peak.
        let margin = if has_peaks { 3 * makespan } else { makespan / 8 };
        Some((makespan + margin + 1).min(self.network.horizon))
    }

    /// The lengths' common divisor, which loses no work to rounding, times a power of two. `None` if only a grid
    /// would fit on which most tasks hold nothing.
    fn first_step(&self, until: Time) -> Option<Time> {
        let lengths = self.network.nodes.iter().flat_map(|node| &node.ways).map(|way| way.length).filter(|&it| it > 0);
        let mean = lengths.clone().sum::<Time>() / lengths.clone().count().max(1) as Time;
        let mut step = lengths.fold(0, |divisor, length| gcd(length.into(), divisor)).max(1) as Time;
        if Grid::size(&self.network, 1, until) <= SMALL_GRID {
            return Some(1);
        }
        loop {
            let size = Grid::size(&self.network, step, until);
            let is_fine = size > SMALL_GRID && step <= until && 2 * step * CELLS_PER_TASK <= mean;
            if !is_fine && size <= LARGEST_GRID {
                return Some(step);
            }
            if step > until || 2 * step > mean && !self.network.rows.is_empty() {
                return None;
            }
            step *= 2;
        }
    }

    /// `None` if the grid would not fit in memory or in the time that is left.
    fn ascent(&mut self, step: Time, until: Time, earlier: Option<&Ascent>) -> Option<Stage> {
        let size = Grid::size(&self.network, step, until);
        if size > LARGEST_GRID || !self.context.incumbent.limits.has_time_for(10 * size) {
            return None;
        }
        self.turn.ticks += 2 * size as u64;
        self.values.clear();
        Some(Stage::Pricing(Box::new(Ascent::new(&self.network, step, until, earlier)?)))
    }

    fn improve_prices(&mut self, mut ascent: Box<Ascent>) -> Stage {
        let incumbent = self.context.incumbent;
        let (objective, solutions) = (incumbent.objective(), ascent.solutions);
        while ascent.solutions == solutions && self.turn.ticks < self.length_of_turn() {
            self.turn.ticks += ascent.advance(&self.network, objective);
        }
        if ascent.solutions == solutions {
            return Stage::Pricing(ascent);
        }
        incumbent.raise_relaxed_bound(ascent.bound);
        if !ascent.solutions.is_multiple_of(ROUND) {
            return Stage::Pricing(ascent);
        }
        let (value, step) = (ascent.method.best_value, ascent.grid.step);
        self.values.push(value);
        // The rise in the last third of the rounds, as a share of the gap.
        let rounds = self.values.len();
        let Some(earlier) = (rounds > 1).then(|| self.values[(rounds - 1) * 2 / 3]) else {
            return Stage::Pricing(ascent);
        };
        let rise = (value - earlier) / (objective as f64 - value).max(1.0);
        if step > 1 && rise < SLOW_RISE {
            let until = self.priced_until().unwrap_or(0);
            if let Some(finer) = self.ascent(step / 2, until, Some(&ascent)) {
                return finer;
            }
        }
        let is_settled = rounds >= FEWEST_ROUNDS && rise < LEAST_RISE;
        // Rough prices are enough to order a few tasks.
        if is_settled || rounds == FEWEST_ROUNDS {
            // It is of use only if the machine accounts for nearly all of the bound.
            let is_near = |it: &Sequence| value - it.root_bound() as f64 <= (objective as f64 - value) / 2.0;
            if let Some(sequence) = ascent.sequence(&self.network).filter(is_near) {
                return Stage::Sequencing(Box::new(sequence), (!is_settled).then_some(ascent));
            }
        }
        if is_settled { Stage::Done } else { Stage::Pricing(ascent) }
    }

    fn order_machine(&mut self, mut sequence: Box<Sequence>, ascent: Option<Box<Ascent>>) -> Stage {
        let incumbent = self.context.incumbent;
        let progress = sequence.advance(incumbent.objective() - 1);
        self.turn.ticks += std::mem::take(&mut sequence.ticks);
        match progress {
            Progress::GoesOn => {}
            Progress::Bound(bound) => incumbent.raise_relaxed_bound(bound),
            Progress::Solved(bound, picks) => {
                self.offer(&picks);
                incumbent.raise_relaxed_bound(bound);
                return Stage::Done;
            }
            Progress::TooLarge => return ascent.map_or(Stage::Done, Stage::Pricing),
        }
        Stage::Sequencing(sequence, ascent)
    }

    fn length_of_turn(&self) -> u64 {
        if self.network.nodes.len() <= FEW_TASKS { OPENING_TURN.saturating_sub(self.spent).max(SLICE) } else { SLICE }
    }
}

impl Worker for Lagrangian<'_> {
    fn take_turn(&mut self) -> Turn {
        let incumbent = self.context.incumbent;
        let mut next_look = SLICE / 8;
        while incumbent.bound() < incumbent.objective() {
            self.stage = match std::mem::replace(&mut self.stage, Stage::Done) {
                Stage::Knapsacks => self.solve_knapsacks(),
                Stage::AwaitingSchedule => match self.priced_until() {
                    Some(until) => {
                        self.first_step(until).and_then(|step| self.ascent(step, until, None)).unwrap_or(Stage::Done)
                    }
                    None => {
                        self.stage = Stage::AwaitingSchedule;
                        break;
                    }
                },
                Stage::Pricing(ascent) => self.improve_prices(ascent),
                Stage::Sequencing(sequence, ascent) => self.order_machine(sequence, ascent),
                Stage::Done => break,
            };
            let looks = self.turn.ticks >= next_look;
            if self.turn.ticks >= self.length_of_turn() || looks && incumbent.limits.is_reached() {
                break;
            }
            next_look = if looks { self.turn.ticks + SLICE / 8 } else { next_look };
        }
        self.spent += self.turn.ticks;
        self.turn.is_done = matches!(self.stage, Stage::Done) || incumbent.bound() == incumbent.objective();
        std::mem::take(&mut self.turn)
    }
}
