//! The tasks that a neighbourhood may move: all of a small model, a stretch of time in a large one.

use fastrand::Rng;
use gantline_model::{Feature, Features, Schedule, Time};

use crate::base::random;
use crate::problem::presolve::components::components;
use crate::problem::presolve::windows::longest_paths;
use crate::problem::{PLAIN, Problem, chaining};
use crate::worker::Context;

/// What holds at any time alike, so that a part of a schedule may move as a whole.
const TIMELESS: Features = PLAIN.and(&[
    Feature::Modes,
    Feature::Ranges,
    Feature::Optional,
    Feature::OneOf,
    Feature::Stocks,
    Feature::StockCapacity,
]);
/// The least number of tasks in a scope, and the most in one that is the whole model.
const LEAST_TASKS: usize = 100;
const MOST_TASKS_WHOLE: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// It stays where it is.
    Before,
    Inside,
    /// It moves with the end of the schedule, if the scope is `shiftable`.
    After,
}

pub struct Scope {
    /// The schedule to improve.
    pub schedule: Schedule,
    /// The tasks inside, by start.
    pub tasks: Vec<usize>,
    pub sides: Vec<Side>,
    /// Whether the tasks after the scope may move earlier, as one block.
    shiftable: bool,
}

impl Scope {
    /// Whether the task is present, after the scope, and moves with the end of the schedule.
    pub fn moves(&self, task: usize) -> bool {
        self.shiftable && self.sides[task] == Side::After && self.schedule.tasks[task].is_some()
    }

    /// A scope with room for `size` free tasks and their surroundings.
    pub fn draw(context: &Context, best: &Schedule, size: usize, rng: &mut Rng) -> Self {
        let Problem { goal, features, .. } = context.problem;
        let shiftable = goal.is_only_makespan() && features.are_among(TIMELESS);
        // An absent task may turn up anywhere.
        let end = best.makespan();
        let starts: Vec<Time> =
            best.tasks.iter().map(|at| at.as_ref().map_or_else(|| rng.i64(0..=end), |at| at.start)).collect();
        let mut by_start: Vec<(Time, usize)> = starts.iter().copied().zip(0..).collect();
        by_start.sort_unstable();
        let width = (3 * size).max(LEAST_TASKS);
        // Where the rest cannot follow, the makespan gains only if the scope reaches the end.
        let is_pinned = !shiftable
            && goal.is_makespan()
            && starts.len() <= MOST_TASKS_WHOLE
            && context.problem.size.extra_variables < 50_000
            && rng.bool();
        let width = if starts.len() <= 3 * width || is_pinned { starts.len() } else { width };
        let inside = random::window(starts.len(), width, rng);
        let mut sides = vec![Side::Inside; starts.len()];
        by_start[..inside.start].iter().for_each(|&(_, task)| sides[task] = Side::Before);
        by_start[inside.end..].iter().for_each(|&(_, task)| sides[task] = Side::After);
        let tasks = by_start[inside].iter().map(|&(_, task)| task).collect();
        let spread = (width < starts.len() && shiftable && context.problem.is_plain())
            .then(|| spread(context, starts, &sides))
            .flatten();
        Self { schedule: spread.unwrap_or_else(|| best.clone()), tasks, sides, shiftable }
    }
}

/// Makes room: keeping their order, moves the tasks before the scope early and those after it late.
fn spread(context: &Context, starts: Vec<Time>, sides: &[Side]) -> Option<Schedule> {
    let project = &context.problem.project;
    let limits = context.incumbent.limits;
    let makespan = context.problem.project.makespan(&starts);
    let ordered = chaining::ordered(project, &starts);
    let order = components(&ordered);
    let tasks = 0..project.len();
    let floor = |task: usize| if sides[task] == Side::Before { project.releases[task] } else { starts[task] };
    let early = longest_paths(tasks.clone().map(floor).collect(), order.iter(), &ordered.successors, limits).ok()?;
    let ceiling = |task: usize| match sides[task] {
        Side::After => project.last_starts[task].min(makespan - project.durations[task]),
        _ => early[task],
    };
    let negated =
        longest_paths(tasks.map(|task| -ceiling(task)).collect(), order.iter().rev(), &ordered.predecessors, limits)
            .ok()?;
    Some(project.schedule(&negated.into_iter().map(|start| -start).collect::<Vec<_>>()))
}
