use crate::{Interval, Point, ResourceId, Task, TaskId, Time};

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
    /// The stretches in which it works, in order and not touching. Empty if it never pauses; but a
    /// [blocking](crate::Task::blocking) task always lists its work here.
    pub pieces: Vec<Interval>,
    /// For each need of its mode, the resources that meet it.
    pub assigned: Vec<Vec<ResourceId>>,
}

impl Placement {
    /// A task that works from `start` to `end` in its first mode.
    pub fn new(start: Time, end: Time) -> Self {
        Self { start, end, mode: 0, pieces: Vec::new(), assigned: Vec::new() }
    }

    /// Its start or its end.
    pub fn time(&self, point: Point) -> Time {
        match point {
            Point::Start => self.start,
            Point::Finish => self.end,
        }
    }

    /// The stretches in which it works, as a placement of `task`. None is empty.
    pub fn work(&self, task: &Task) -> impl Iterator<Item = Interval> + Clone + use<'_> {
        let is_whole = self.pieces.is_empty() && !task.blocking && self.start < self.end;
        self.pieces.iter().copied().chain(is_whole.then_some(Interval::new(self.start, self.end)))
    }

    /// The amounts that it uses as a placement of `task`, what is assigned to it included. None is 0.
    pub fn uses<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = (ResourceId, i64)> + Clone {
        let mode = &task.modes[self.mode];
        let needs = mode.needs.iter().zip(&self.assigned);
        let assigned = needs.flat_map(|(need, resources)| resources.iter().map(|&resource| (resource, need.amount)));
        mode.uses.iter().copied().chain(assigned).filter(|&(_, amount)| amount > 0)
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
