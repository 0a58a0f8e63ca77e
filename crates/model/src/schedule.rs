use crate::{Interval, TaskId, Time};

/// When and how one task is carried out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// When it starts.
    pub start: Time,
    /// When it ends; it occupies `[start, end)`.
    pub end: Time,
    /// Its position among the task's modes.
    pub mode: usize,
    /// The stretches in which it works, in order and not touching. Empty if it never pauses.
    pub pieces: Vec<Interval>,
}

impl Placement {
    /// A task that works from `start` to `end` in its first mode.
    pub fn new(start: Time, end: Time) -> Self {
        Self { start, end, mode: 0, pieces: Vec::new() }
    }
}

/// A placement for each task of a model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Schedule {
    /// In the model's order; `None` for a task that is left out.
    pub tasks: Vec<Option<Placement>>,
    /// The plan, if there is one: in each pair, the second task starts no earlier than the first ends.
    pub order: Option<Vec<(TaskId, TaskId)>>,
}

impl Schedule {
    /// A schedule of these placements, in the model's order.
    pub fn new(tasks: Vec<Option<Placement>>) -> Self {
        Self { tasks, order: None }
    }

    /// The placement of a task, unless it is left out.
    pub fn get(&self, task: TaskId) -> Option<&Placement> {
        self.tasks.get(task.index())?.as_ref()
    }

    /// The latest end, or 0 without tasks.
    pub fn makespan(&self) -> Time {
        self.tasks.iter().flatten().map(|placement| placement.end).max().unwrap_or(0)
    }
}
