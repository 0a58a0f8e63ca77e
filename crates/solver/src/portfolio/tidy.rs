//! Moves the tasks of the best schedule as early as they can go without harm to the objective.

use std::time::Duration;

use gantline_engine::{MAX_VALUE, Step};

use super::context::Context;
use crate::encode::Encoding;
use crate::options::Propagation;
use crate::presolve::Facts;
use crate::project::starts_of;
use crate::search::SLICE;

/// Larger models get their schedules from heuristics, which leave no task later than it need be.
const MOST_TASKS: usize = 3000;
const GRACE: Duration = Duration::from_millis(25);
const MOST_TICKS: u64 = 100 * SLICE;

/// With each task's present start as its latest, fixes the tasks in turn at the earliest start from
/// which the rest can follow. The schedule itself is a solution, so this cannot fail.
pub fn start_early(context: &Context) {
    let Some((best, _)) = context.board.best() else { return };
    if context.project.len() > MOST_TASKS || best.makespan() > MAX_VALUE {
        return;
    }
    let limits = context.board.limits.for_tidying(GRACE);
    let mut project = context.project.clone();
    project.last_starts = starts_of(&best);
    let Ok(facts) = Facts::plain(&project, best.makespan(), &limits) else { return };
    let mut encoding = Encoding::new(&project, &facts, Propagation::Basic);
    let mut starts: Vec<_> = project.last_starts.iter().zip(encoding.starts.clone()).collect();
    starts.sort_unstable();

    let engine = &mut encoding.engine;
    let mut next = 0;
    while !limits.is_reached() && engine.ticks() < MOST_TICKS {
        match engine.step(engine.ticks() + SLICE) {
            Step::Fixpoint => {
                let domains = engine.domains();
                next += starts[next..].iter().take_while(|(_, start)| domains.lb(*start) == domains.ub(*start)).count();
                let Some(&(_, start)) = starts.get(next) else {
                    context.board.offer(project.schedule(&encoding.read_starts()));
                    return;
                };
                engine.decide(start.at_most(domains.lb(start)));
            }
            Step::Learnt { .. } => next = 0,
            Step::Paused => {}
            Step::Refuted => unreachable!("the best schedule is a solution"),
        }
    }
}
