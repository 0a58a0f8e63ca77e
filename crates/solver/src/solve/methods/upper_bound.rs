//! A schedule for an exact method to beat. It rests on the checker alone, so it costs no independence.

use fastrand::Rng;

use crate::base::options::IrsVariant;
use crate::exact::lns::Lns;
use crate::local::{first_schedule, genetic, iterative};
use crate::problem::presolve::Halt;
use crate::worker::{Context, NONE, Worker};

const BUDGET_RATIO: u32 = 20;
const MOST_TASKS_FOR_ALL_PAIRS: usize = 300;
/// The improvers get the square of the number of tasks times this, in ticks, but no more than the most.
const TICKS_PER_PAIR: u64 = 30_000;
const MOST_TICKS: u64 = 200_000_000;

pub fn find(context: &Context) -> Result<(), Halt> {
    let Context { problem, incumbent, options, .. } = context;
    let tasks = problem.project.len();
    let limits = incumbent.limits;
    first_schedule(context);
    if problem.is_plain() {
        let variant = if tasks <= MOST_TASKS_FOR_ALL_PAIRS { IrsVariant::AllPairs } else { IrsVariant::Bulldozing };
        iterative::bisect(context, variant, BUDGET_RATIO)?;
    }
    let rng = Rng::with_seed(options.seed);
    let mut improver = match genetic::worker(context, rng.clone()) {
        Some(population) => population,
        None if incumbent.objective() == NONE => return Ok(()),
        None => Box::new(Lns::new(context, rng)) as Box<dyn Worker>,
    };
    let budget = (TICKS_PER_PAIR * tasks.pow(2) as u64).min(MOST_TICKS);
    let mut spent = 0;
    // The statistics count only the method's own dead ends.
    let conflicts = limits.statistics().conflicts;
    while spent < budget && limits.has_time_for(5 * spent as usize) {
        let turn = improver.take_turn();
        limits.spend(turn.ticks);
        spent = if turn.is_done { budget } else { spent + turn.ticks };
    }
    limits.reset_conflicts(conflicts);
    Ok(())
}
