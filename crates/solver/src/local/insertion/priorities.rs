//! Priority rules, which give the first orders.

use fastrand::Rng;
use gantline_model::{Task, Time};

use super::blocks::{Blocks, Step};
use crate::problem::project::FOREVER;
use crate::worker::Context;

#[derive(Clone, Copy)]
pub enum Rule {
    /// The longest path to the end first.
    LatestStart,
    /// By due dates and deadlines, passed back along the links.
    DueDate,
    /// The most weight, or the highest price for leaving it out, for each unit of work first.
    Density,
    /// As the earlier schedule has them, if this is a replan, and otherwise as they can start.
    EarliestStart,
}

impl Rule {
    /// The last is tried first.
    pub const ALL: [Self; 4] = [Self::Density, Self::LatestStart, Self::EarliestStart, Self::DueDate];

    /// For each block; the least goes first.
    pub fn keys(self, context: &Context, blocks: &Blocks, rng: &mut Rng) -> Vec<Time> {
        let Context { problem, windows, options, .. } = context;
        let tasks = &problem.model.tasks;
        let length = |task: &Task| task.modes.iter().map(|mode| mode.duration.least()).min().unwrap_or(0);
        let of_task = |index: usize| {
            let task = &tasks[index];
            let earlier = options.earlier.as_ref().and_then(|earlier| earlier.tasks[index].as_ref());
            match self {
                Self::LatestStart => -windows.tails[index],
                Self::DueDate => {
                    task.due.into_iter().chain(task.deadline).fold(problem.horizon.min(FOREVER / 2), Time::min)
                }
                Self::Density => length(task).saturating_mul(1000) / task.skip_cost.max(task.weight).max(1),
                Self::EarliestStart => earlier.map_or(windows.earliest[index].max(task.release), |at| at.start),
            }
        };
        let members =
            |block: usize| blocks.steps[block].iter().map(|&(Step::Task(it) | Step::Open(it) | Step::Close(it))| it);
        let mut keys: Vec<Time> =
            (0..blocks.steps.len()).map(|block| members(block).map(of_task).min().unwrap_or(0)).collect();
        for block in (0..keys.len()).rev().filter(|_| matches!(self, Self::DueDate)) {
            let before = |&next: &usize| keys[next] - members(next).map(|task| length(&tasks[task])).max().unwrap_or(0);
            keys[block] = blocks.successors[block].iter().map(before).fold(keys[block], Time::min);
        }
        // Ties fall differently on each thread.
        keys.into_iter().map(|key| key.saturating_mul(2).saturating_add(rng.i64(0..2))).collect()
    }
}
