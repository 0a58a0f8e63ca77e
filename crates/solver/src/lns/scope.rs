//! The tasks that a neighbourhood may move: all of a small model, a stretch of time in a large one.

use fastrand::Rng;
use gantline_engine::tune;
use gantline_model::{Schedule, Time};

use crate::heuristic::chaining;
use crate::portfolio::Context;
use crate::presolve::components::components;
use crate::presolve::windows::longest_paths;
use crate::project::starts_of;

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
    pub shiftable: bool,
}

impl Scope {
    /// A scope with room for `size` free tasks and their surroundings.
    pub fn draw(context: &Context, best: &Schedule, size: usize, rng: &mut Rng) -> Self {
        let starts = starts_of(best);
        let mut by_start: Vec<(Time, usize)> = starts.iter().copied().zip(0..).collect();
        by_start.sort_unstable();
        let width = (3 * size).max(tune!("SCOPE", 100) as usize);
        let width = if starts.len() <= 3 * width { starts.len() } else { width };
        let first = rng.usize(0..starts.len() + 1 - width / 2).saturating_sub(width / 4).min(starts.len() - width);
        let mut sides = vec![Side::Inside; starts.len()];
        by_start[..first].iter().for_each(|&(_, task)| sides[task] = Side::Before);
        by_start[first + width..].iter().for_each(|&(_, task)| sides[task] = Side::After);
        let tasks = by_start[first..][..width].iter().map(|&(_, task)| task).collect();
        let spread = (width < starts.len()).then(|| spread(context, starts, &sides)).flatten();
        Self { schedule: spread.unwrap_or_else(|| best.clone()), tasks, sides, shiftable: true }
    }
}

/// Makes room: keeping their order, moves the tasks before the scope early and those after it late.
fn spread(context: &Context, starts: Vec<Time>, sides: &[Side]) -> Option<Schedule> {
    let (project, limits, makespan) = (&context.project, context.board.limits, context.project.makespan(&starts));
    let ordered = chaining::ordered(project, &starts);
    let (order, tasks) = (components(&ordered), 0..project.len());
    let floor = |task: usize| if sides[task] == Side::Before { project.releases[task] } else { starts[task] };
    let early = longest_paths(tasks.clone().map(floor).collect(), order.iter(), &ordered.successors, limits).ok()?;
    let ceiling = |task: usize| match sides[task] {
        Side::After => project.last_starts[task].min(makespan - project.durations[task]),
        _ => early[task],
    };
    let negated = longest_paths(tasks.map(|task| -ceiling(task)).collect(), order.iter().rev(), &ordered.predecessors, limits).ok()?;
    Some(project.schedule(&negated.into_iter().map(|start| -start).collect::<Vec<_>>()))
}
