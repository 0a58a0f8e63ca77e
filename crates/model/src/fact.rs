//! What rules and measures speak of.

use std::ops::Not;

use crate::{Model, Point, ResourceId, Schedule, TaskId};

/// What a fact says of a present task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Detail {
    /// Nothing more.
    Present,
    /// It is in the mode at this position.
    Mode(usize),
    /// It uses this resource, or is assigned it.
    On(ResourceId),
}

/// Something that holds or does not in a schedule. `!` negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fact {
    /// The task, which is present if the fact holds and is not negated.
    pub task: TaskId,
    /// What else it says.
    pub detail: Detail,
    /// Whether it says the opposite.
    pub negated: bool,
}

impl Fact {
    /// The task is present.
    pub fn present(task: TaskId) -> Self {
        Self { task, detail: Detail::Present, negated: false }
    }

    /// The task is present, in the mode at this position.
    pub fn mode(task: TaskId, mode: usize) -> Self {
        Self { task, detail: Detail::Mode(mode), negated: false }
    }

    /// The task is present, and uses `resource` or is assigned it.
    pub fn on(task: TaskId, resource: ResourceId) -> Self {
        Self { task, detail: Detail::On(resource), negated: false }
    }

    /// Whether it holds in a valid schedule of `model`.
    pub fn holds(self, model: &Model, schedule: &Schedule) -> bool {
        let is_so = schedule.get(self.task).is_some_and(|at| match self.detail {
            Detail::Present => true,
            Detail::Mode(mode) => mode == at.mode,
            Detail::On(resource) => {
                let task = &model[self.task];
                at.mode < task.modes.len() && at.uses(task).any(|(used, _)| used == resource)
            }
        });
        is_so != self.negated
    }

    /// The resource that it names, if any.
    pub fn resource(self) -> Option<ResourceId> {
        if let Detail::On(resource) = self.detail { Some(resource) } else { None }
    }
}

impl Not for Fact {
    type Output = Self;

    fn not(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

/// A number in a schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    /// A task's start or end; 0 if it is absent.
    Time(TaskId, Point),
    /// 1 if the fact holds, and otherwise 0.
    Fact(Fact),
}

/// A time or a fact, times a factor. A [`Fact`] converts to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Summand {
    /// What is counted.
    pub quantity: Quantity,
    /// The factor, which may be negative.
    pub times: i64,
}

impl Summand {
    /// The task's start; 0 if it is absent.
    pub fn start(task: TaskId) -> Self {
        Self { quantity: Quantity::Time(task, Point::Start), times: 1 }
    }

    /// The task's end; 0 if it is absent.
    pub fn end(task: TaskId) -> Self {
        Self { quantity: Quantity::Time(task, Point::Finish), times: 1 }
    }

    /// Sets the factor.
    #[must_use]
    pub fn times(mut self, factor: i64) -> Self {
        self.times = factor;
        self
    }

    /// The task that it speaks of.
    pub fn task(self) -> TaskId {
        match self.quantity {
            Quantity::Time(task, _) | Quantity::Fact(Fact { task, .. }) => task,
        }
    }

    /// The fact that it counts, if it counts one.
    pub fn fact(self) -> Option<Fact> {
        if let Quantity::Fact(fact) = self.quantity { Some(fact) } else { None }
    }

    /// Whether it counts a start or an end.
    pub fn is_time(self) -> bool {
        matches!(self.quantity, Quantity::Time(..))
    }
}

impl From<Fact> for Summand {
    fn from(fact: Fact) -> Self {
        Self { quantity: Quantity::Fact(fact), times: 1 }
    }
}

/// A named sum, which can be a term of the objective.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measure {
    /// Unique among measures, and not the name of another term.
    pub name: String,
    /// What it adds up.
    pub summands: Vec<Summand>,
}

impl Measure {
    /// Whether it falls when some time grows.
    pub fn rewards_delay(&self) -> bool {
        self.summands.iter().any(|summand| summand.is_time() && summand.times < 0)
    }
}
