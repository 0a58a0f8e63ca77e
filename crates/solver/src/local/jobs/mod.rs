//! Searches that move whole jobs, for shops in which a single operation can hardly move alone.
//!
//! A job is a chain of linked tasks. Each search works on a simpler statement of the shop, and the checker has the
//! last word on its schedules.

mod blocking;
mod greedy;
mod line;
mod lists;
mod no_wait;
mod routes;

use fastrand::Rng;

use self::blocking::BlockingShop;
use self::greedy::IteratedGreedy;
use self::line::{Line, NoWaitLine, PermutationLine};
use self::no_wait::NoWaitShop;
use self::routes::{Passage, Routes};
use crate::problem::families::Families;
use crate::worker::{Context, Worker};

/// The most jobs times tasks for which it is affordable to insert every job at its best place.
const MOST_WORK_TO_INSERT: usize = 100_000_000;

pub fn worker<'a>(context: &'a Context<'a>, families: &Families, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    let routes = Routes::new(problem)?;
    let line = Line::new(problem.model, &routes, families);
    let has_only_machines = routes.capacities.iter().all(|&capacity| capacity == 1);
    let can_insert = problem.goal.is_makespan()
        && has_only_machines
        && routes.jobs.len() * problem.model.tasks.len() <= MOST_WORK_TO_INSERT;
    let all_pass = |passage: Passage| routes.passages().all(|own| own == passage);
    Some(match line {
        Some(line) if all_pass(Passage::Free) && can_insert => {
            Box::new(IteratedGreedy::new(context, PermutationLine::new(line), routes, rng))
        }
        Some(line) if all_pass(Passage::Free) => lists::worker(context, line, routes, rng)?,
        _ if !can_insert => return None,
        Some(line) if all_pass(Passage::NoWait) && NoWaitLine::suits(&line) => {
            Box::new(IteratedGreedy::new(context, NoWaitLine::new(&line), routes, rng))
        }
        _ if routes.has_setups => return None,
        _ if all_pass(Passage::NoWait) => {
            Box::new(IteratedGreedy::new(context, NoWaitShop::new(&routes)?, routes, rng))
        }
        _ => Box::new(IteratedGreedy::new(context, BlockingShop::new(&routes)?, routes, rng)),
    })
}
