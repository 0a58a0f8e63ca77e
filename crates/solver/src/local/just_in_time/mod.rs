//! Simulated annealing for earliness and tardiness, where a task may gain by waiting.

mod costs;
mod shifts;
mod swaps;
mod timing;

use fastrand::Rng;
use gantline_model::{Feature, Time};

use self::costs::Cost;
use self::shifts::Shifts;
use self::swaps::Swaps;
use crate::base::limits::SLICE;
use crate::local::annealing::Cooling;
use crate::local::offers::{IDLE_TURN, Offers};
use crate::local::timeline::Timeline;
use crate::problem::profile::{Dense, Sparse, dense};
use crate::problem::project::{Cumulative, starts_of};
use crate::worker::{Context, Turn, Worker};

/// A move takes a look at every task.
const MOST_TASKS: usize = 2000;
/// The first and the last temperature of a round, in what it costs a mean task to be off by its own length.
const TEMPERATURES: (f64, f64) = (0.8, 0.04);

/// After a round that gained nothing, the next begins twice as hot, up to so many times the usual.
const HOTTEST: f64 = 8.0;
/// A better schedule from another worker is taken up, and so gets its best times, at most once in so many turns.
const TURNS_PER_UPTAKE: usize = 32;

trait Neighbourhood {
    /// Takes up a valid schedule.
    fn load(&mut self, starts: &[Time]);
    /// Keeps a random change if it adds at most `allowance` to the cost.
    fn try_move(&mut self, allowance: i64, rng: &mut Rng);
    /// An improvement that is too dear for every move.
    fn polish(&mut self) {}
    /// The starts and their cost, after a move.
    fn current(&self) -> (&[Time], i64);
    fn ticks(&mut self) -> &mut u64;
}

struct JustInTime<'a> {
    context: &'a Context<'a>,
    moves: Box<dyn Neighbourhood + 'a>,
    /// Each round begins at the incumbent.
    is_round_over: bool,
    /// The objective as the round began, and the least that this search has had.
    costs: [i64; 2],
    usual_temperature: f64,
    /// The turns since it last took up the incumbent.
    turns: usize,
    cooling: Cooling,
    offers: Offers,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let (problem, project) = (context.problem, &context.problem.project);
    let is_covered = problem.is_plain() && !problem.features.has(Feature::Levels) && problem.is_horizon_safe;
    (is_covered && (1..=MOST_TASKS).contains(&project.len())).then_some(())?;
    let costs = Cost::of_tasks(problem)?;
    let slopes = costs.iter().map(|cost| (cost.earliness + cost.tardiness) as f64 / 2.0 + cost.completion as f64);
    let scale = slopes.sum::<f64>() * project.durations.iter().sum::<Time>() as f64 / project.len().pow(2) as f64;
    let moves: Box<dyn Neighbourhood> = if project.cumulatives.iter().all(Cumulative::is_machine) {
        Box::new(Swaps::new(project, costs))
    } else {
        (context.windows.is_acyclic() && project.lags().all(|lag| lag.2 >= 0)).then_some(())?;
        let order = context.windows.order.iter().flatten().copied().collect();
        let dues = costs.iter().zip(&context.windows.tails).map(|(cost, tail)| cost.early_until + tail);
        let last_aim = dues.fold(0, Time::max);
        let span = last_aim + project.horizon() + 1;
        if dense::suits(project.durations.iter().copied(), span) {
            let timeline =
                Timeline::new(project.len(), &project.cumulatives, |lanes| Dense::<u64>::new(lanes, 0, span));
            Box::new(Shifts::new(project, order, costs, timeline, last_aim))
        } else {
            let timeline = Timeline::new(project.len(), &project.cumulatives, Sparse::new);
            Box::new(Shifts::new(project, order, costs, timeline, last_aim))
        }
    };
    let (first, last) = TEMPERATURES;
    let cooling = Cooling::new(first * scale, last * scale, 50_000 * project.len() as u64);
    Some(Box::new(JustInTime {
        context,
        moves,
        is_round_over: true,
        costs: [i64::MAX; 2],
        usual_temperature: first * scale,
        turns: 0,
        cooling,
        offers: Offers::default(),
        rng,
    }))
}

impl Worker for JustInTime<'_> {
    fn take_turn(&mut self) -> Turn {
        let incumbent = self.context.incumbent;
        self.turns += 1;
        let is_overtaken = incumbent.objective() < self.costs[1];
        if self.is_round_over || is_overtaken && self.turns >= TURNS_PER_UPTAKE {
            let Some((best, objective)) = incumbent.best() else { return IDLE_TURN };
            self.moves.load(&starts_of(&best));
            self.turns = 0;
            self.costs[1] = objective;
            let is_barren = std::mem::replace(&mut self.costs[0], objective) == objective;
            let first = &mut self.cooling.temperatures[0];
            let heats = is_barren && *first < HOTTEST * self.usual_temperature;
            *first = if heats { 2.0 * *first } else { self.usual_temperature };
        }
        let mut record = incumbent.objective();
        let mut found = None;
        let mut is_last = false;
        while !is_last {
            self.moves.try_move(self.cooling.allowance(&mut self.rng), &mut self.rng);
            is_last = *self.moves.ticks() >= SLICE;
            if is_last {
                self.moves.polish();
            }
            let (starts, cost) = self.moves.current();
            if cost < record {
                record = cost;
                found = Some(starts.to_vec());
            }
        }
        if found.is_some() {
            self.costs[1] = record;
        }
        let ticks = std::mem::take(self.moves.ticks());
        self.is_round_over = self.cooling.advance(ticks, incumbent.limits);
        self.offers.end_turn(self.context, ticks, found.map(|starts| self.context.problem.project.schedule(&starts)))
    }
}
