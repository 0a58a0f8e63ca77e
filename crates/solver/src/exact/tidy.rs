//! Moves the tasks of a schedule as early as they can go without harm to the objective.

use gantline_engine::MAX_VALUE;
use gantline_model::{Model, Schedule, Sum, Term};

use crate::base::limits::{Limits, SLICE};
use crate::base::options::Propagation;
use crate::exact::encode::{Encoding, Pieces};
use crate::exact::search::{Searcher, Stop, Strategy};
use crate::problem::Problem;
use crate::problem::goal::{Goal, Measure, is_makespan};
use crate::problem::presolve::Presolved;
use crate::problem::relaxation::is_rigid;

/// Larger models get their schedules from heuristics, which leave no task later than it need be.
const MOST_TASKS: usize = 3000;
const MOST_TICKS: u64 = 200 * SLICE;

/// With each task's mode kept and its present start as its latest, fixes the tasks in turn at the
/// earliest start from which the rest can follow within the caps. `None` if that takes too long.
pub fn start_early(model: &Model, schedule: &Schedule, mut caps: Vec<(Sum, i64)>, limits: &Limits) -> Option<Schedule> {
    // The horizon stands in for a cap on the makespan.
    caps.retain(|(sum, _)| !is_makespan(sum));
    let horizon = Some(schedule.makespan()).filter(|&end| end <= MAX_VALUE && model.tasks.len() <= MOST_TASKS)?;
    let mut problem = Problem::new(model, Goal { measure: Measure::Sum(Term::Makespan.into()), caps }).ok()?;
    for (last_start, placement) in problem.project.last_starts.iter_mut().zip(&schedule.tasks) {
        *last_start = placement.as_ref().map_or(0, |placement| placement.start);
    }
    if problem.goal.counts(Term::Earliness) {
        keep_early_tasks(&mut problem, schedule);
    }
    let presolved = Presolved::plain(&problem.project, horizon, limits)
        .ok()
        .filter(|_| problem.can_encode(most_pauses(schedule), limits))?;
    let mut encoding = Encoding::new(&problem, &presolved, Propagation::Basic, Pieces::AsIn(schedule), limits).ok()?;
    encoding.keep_choices(&problem, schedule);
    let mut searcher = Searcher::new(encoding, Strategy { chronological_nodes: u64::MAX, ..Strategy::active() });
    match searcher.run_within(MOST_TICKS, limits) {
        Stop::Solution => searcher.encoding.read(&problem),
        stop => {
            debug_assert_ne!(stop, Stop::Refuted, "the schedule itself is a solution");
            None
        }
    }
}

/// A task that is not past its date would cost more if it moved, and to prove that nothing makes up for it is hard.
fn keep_early_tasks(problem: &mut Problem, schedule: &Schedule) {
    let model = problem.model;
    for ((task, placement), release) in model.tasks.iter().zip(&schedule.tasks).zip(&mut problem.project.releases) {
        let Some((placement, (from, weight))) = placement.as_ref().zip(task.earliness()) else { continue };
        if weight > 0 && placement.end <= from && is_rigid(model, task) {
            *release = placement.start;
        }
    }
}

/// The most pauses of any one task.
pub fn most_pauses(schedule: &Schedule) -> usize {
    schedule.tasks.iter().flatten().map(|at| at.pieces.len().saturating_sub(1)).max().unwrap_or(0)
}
