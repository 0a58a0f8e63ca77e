//! The entries of a model's `rules`.

use crate::{Fact, Link, ResourceId, Summand, TaskId};

/// What a [`Constraint`] demands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Demand {
    /// One of these holds.
    AnyOf(Vec<Fact>),
    /// The sum lies in the range.
    Sum {
        /// What is added up.
        summands: Vec<Summand>,
        /// The least that it may be.
        min: Option<i64>,
        /// The most that it may be.
        max: Option<i64>,
    },
    /// All of these are present, or all absent.
    AllOrNone(Vec<TaskId>),
    /// The present tasks use the same of these resources.
    Same(Vec<TaskId>, Vec<ResourceId>),
    /// No two of the tasks use the same one of these resources.
    Different(Vec<TaskId>, Vec<ResourceId>),
    /// If both tasks hold the machine for some time, the second is the next on it after the first.
    Consecutive([TaskId; 2], ResourceId),
    /// Lists of one length. If the ith task starts before the jth in one, it does not start after it in another.
    SameOrder(Vec<Vec<TaskId>>),
}

/// A rule on presence, modes, resources or times.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// What it demands.
    pub demand: Demand,
    /// It lapses unless all of these hold. Only a clause or a sum may have any.
    pub when: Vec<Fact>,
    /// For explanations.
    pub name: Option<String>,
}

impl From<Demand> for Constraint {
    fn from(demand: Demand) -> Self {
        Self { demand, when: Vec::new(), name: None }
    }
}

impl Constraint {
    /// One of the facts holds.
    pub fn any_of(facts: impl IntoIterator<Item = Fact>) -> Self {
        Demand::AnyOf(facts.into_iter().collect()).into()
    }

    /// The sum is at least `min` and at most `max`, where those are given.
    pub fn sum(summands: impl IntoIterator<Item = Summand>, min: Option<i64>, max: Option<i64>) -> Self {
        Demand::Sum { summands: summands.into_iter().collect(), min, max }.into()
    }

    /// All of the tasks are present, or all absent.
    pub fn all_or_none(tasks: impl IntoIterator<Item = TaskId>) -> Self {
        Demand::AllOrNone(tasks.into_iter().collect()).into()
    }

    /// The present tasks use the same of these resources.
    pub fn same(tasks: impl IntoIterator<Item = TaskId>, among: impl IntoIterator<Item = ResourceId>) -> Self {
        Demand::Same(tasks.into_iter().collect(), among.into_iter().collect()).into()
    }

    /// No two of the tasks use the same one of these resources.
    pub fn different(tasks: impl IntoIterator<Item = TaskId>, among: impl IntoIterator<Item = ResourceId>) -> Self {
        Demand::Different(tasks.into_iter().collect(), among.into_iter().collect()).into()
    }

    /// If both tasks hold `machine` for some time, `second` is the next on it after `first`.
    pub fn consecutive(first: TaskId, second: TaskId, machine: ResourceId) -> Self {
        Demand::Consecutive([first, second], machine).into()
    }

    /// The lists, of one length, run in the same order. Absent tasks are skipped.
    pub fn same_order(lists: impl IntoIterator<Item = Vec<TaskId>>) -> Self {
        Demand::SameOrder(lists.into_iter().collect()).into()
    }

    /// Lapses unless all of the facts hold.
    #[must_use]
    pub fn when(mut self, facts: impl IntoIterator<Item = Fact>) -> Self {
        self.when.extend(facts);
        self
    }

    /// Sets the name.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// The tasks that it names, perhaps with repeats.
    pub fn tasks(&self) -> Vec<TaskId> {
        let mut tasks = match &self.demand {
            Demand::AnyOf(facts) => facts.iter().map(|fact| fact.task).collect(),
            Demand::Sum { summands, .. } => summands.iter().map(|summand| summand.task()).collect(),
            Demand::AllOrNone(tasks) | Demand::Same(tasks, _) | Demand::Different(tasks, _) => tasks.clone(),
            Demand::Consecutive(pair, _) => pair.to_vec(),
            Demand::SameOrder(lists) => lists.concat(),
        };
        tasks.extend(self.when.iter().map(|fact| fact.task));
        tasks
    }

    /// The facts in its demand and its condition.
    pub fn facts(&self) -> Vec<Fact> {
        let mut facts = match &self.demand {
            Demand::AnyOf(facts) => facts.clone(),
            Demand::Sum { summands, .. } => summands.iter().filter_map(|summand| summand.fact()).collect(),
            Demand::AllOrNone(_)
            | Demand::Same(..)
            | Demand::Different(..)
            | Demand::Consecutive(..)
            | Demand::SameOrder(_) => Vec::new(),
        };
        facts.extend(&self.when);
        facts
    }

    /// The resources that it names, perhaps with repeats.
    pub fn resources(&self) -> Vec<ResourceId> {
        let mut resources = match &self.demand {
            Demand::Same(_, among) | Demand::Different(_, among) => among.clone(),
            Demand::Consecutive(_, machine) => vec![*machine],
            Demand::AnyOf(_) | Demand::Sum { .. } | Demand::AllOrNone(_) | Demand::SameOrder(_) => Vec::new(),
        };
        resources.extend(self.facts().into_iter().filter_map(Fact::resource));
        resources
    }
}

/// A link that lapses unless some facts all hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConditionalLink {
    /// The link.
    pub link: Link,
    /// The facts.
    pub when: Vec<Fact>,
    /// How many of [`Model::links`](crate::Model::links) stand before it where both kinds are in one list.
    #[doc(hidden)]
    pub links_before: usize,
}
