use std::sync::Arc;

use crate::{Calendar, Interval, Time};

/// A resource's position in its model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ResourceId(usize);

impl ResourceId {
    /// The resource at this position in [`Model::resources`](crate::Model::resources).
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// The position in [`Model::resources`](crate::Model::resources).
    pub const fn index(self) -> usize {
        self.0
    }
}

/// Something that tasks need and must share.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resource {
    /// Unique among resources; any text.
    pub name: String,
    /// The rule that it imposes.
    pub kind: ResourceKind,
}

/// The rule that a resource imposes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ResourceKind {
    /// Held while a task runs and given back when it ends: a machine or a crew.
    Renewable(Renewable),
    /// Consumed when tasks start and produced when they end: parts, or a budget.
    Stock(Stock),
    /// So much work in each period: staff hours in a week.
    Energy(Energy),
    /// All tasks that hold it at an instant accept one common state: an oven's temperature.
    State,
}

/// At each instant, the demands of the tasks that hold the resource add up to at most its capacity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Renewable {
    /// The units available.
    pub capacity: i64,
    /// Disjoint stretches with another capacity, in any order.
    pub changes: Vec<CapacityChange>,
    /// When no task that uses it works. They may overlap.
    pub breaks: Vec<Interval>,
    /// When it works. The rest of the time on the model's [clock](crate::Model::clock) counts as breaks.
    pub calendar: Option<Arc<Calendar>>,
    /// For a capacity of 1: the least times between tasks that directly follow each other.
    pub setups: Vec<Setup>,
    /// The amount that makes one whole person or machine: 100 if amounts are in percent. Only for output.
    pub whole: i64,
}

impl Renewable {
    /// Whether it has breaks or a calendar.
    pub fn has_breaks(&self) -> bool {
        !self.breaks.is_empty() || self.calendar.is_some()
    }
}

/// A stretch of time in which a renewable resource has another capacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CapacityChange {
    /// When it holds.
    pub during: Interval,
    /// The units available then.
    pub capacity: i64,
}

impl CapacityChange {
    /// `capacity` units in `[start, end)`.
    pub fn new(start: Time, end: Time, capacity: i64) -> Self {
        Self { during: Interval::new(start, end), capacity }
    }
}

/// Where a task of family `from` is directly followed by one of family `to`, `time` passes between them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setup {
    /// The earlier task's family.
    pub from: String,
    /// The later task's family.
    pub to: String,
    /// The least time between them.
    pub time: Time,
}

impl Setup {
    /// A setup between two families.
    pub fn new(from: impl Into<String>, to: impl Into<String>, time: Time) -> Self {
        Self { from: from.into(), to: to.into(), time }
    }
}

/// Once all the events of an instant are counted, the level lies between 0 and the capacity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stock {
    /// The level before time 0.
    pub initial: i64,
    /// The highest level, if there is one.
    pub capacity: Option<i64>,
}

/// In each period, demand × time worked adds up to at most the capacity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Energy {
    /// The length of the periods, the first of which starts at 0.
    pub period: Time,
    /// The most in one period.
    pub capacity: i64,
}

impl Resource {
    /// A renewable resource with this many units.
    pub fn renewable(name: impl Into<String>, capacity: i64) -> Self {
        let (changes, breaks, setups) = Default::default();
        let renewable = Renewable { capacity, changes, breaks, calendar: None, setups, whole: 1 };
        Self { name: name.into(), kind: ResourceKind::Renewable(renewable) }
    }

    /// A stock that starts at `initial` and holds at most `capacity`.
    pub fn stock(name: impl Into<String>, initial: i64, capacity: Option<i64>) -> Self {
        Self { name: name.into(), kind: ResourceKind::Stock(Stock { initial, capacity }) }
    }

    /// A resource that gives `capacity` in each `period`.
    pub fn energy(name: impl Into<String>, period: Time, capacity: i64) -> Self {
        Self { name: name.into(), kind: ResourceKind::Energy(Energy { period, capacity }) }
    }

    /// A state resource.
    pub fn state(name: impl Into<String>) -> Self {
        Self { name: name.into(), kind: ResourceKind::State }
    }

    /// A renewable resource with one unit.
    pub fn machine(name: impl Into<String>) -> Self {
        Self::renewable(name, 1)
    }

    /// Has `capacity` units in `[start, end)`.
    ///
    /// # Panics
    ///
    /// If the resource is not renewable.
    #[must_use]
    #[track_caller]
    pub fn change(mut self, start: Time, end: Time, capacity: i64) -> Self {
        let renewable = self.as_renewable_mut().expect("only a renewable resource has changes");
        renewable.changes.push(CapacityChange::new(start, end, capacity));
        self
    }

    /// No task that uses it works in these `(start, end)` intervals.
    ///
    /// # Panics
    ///
    /// If the resource is not renewable.
    #[must_use]
    #[track_caller]
    pub fn breaks(mut self, intervals: impl IntoIterator<Item = (Time, Time)>) -> Self {
        let renewable = self.as_renewable_mut().expect("only a renewable resource has breaks");
        renewable.breaks.extend(intervals.into_iter().map(|(start, end)| Interval::new(start, end)));
        self
    }

    /// Works only in the hours of `calendar`, which many resources and tasks may share. The model needs a clock.
    ///
    /// # Panics
    ///
    /// If the resource is not renewable.
    #[must_use]
    #[track_caller]
    pub fn calendar(mut self, calendar: impl Into<Arc<Calendar>>) -> Self {
        let renewable = self.as_renewable_mut().expect("only a renewable resource has a calendar");
        renewable.calendar = Some(calendar.into());
        self
    }

    /// Needs `time` between a task of family `from` and one of family `to` that directly follows it.
    ///
    /// # Panics
    ///
    /// If the resource is not renewable.
    #[must_use]
    #[track_caller]
    pub fn setup(mut self, from: impl Into<String>, to: impl Into<String>, time: Time) -> Self {
        let renewable = self.as_renewable_mut().expect("only a renewable resource has setups");
        renewable.setups.push(Setup::new(from, to, time));
        self
    }

    /// Its rule, if it is renewable.
    pub fn as_renewable(&self) -> Option<&Renewable> {
        match &self.kind {
            ResourceKind::Renewable(renewable) => Some(renewable),
            _ => None,
        }
    }

    /// Its rule, if it is renewable, to add changes, breaks or setups to.
    pub fn as_renewable_mut(&mut self) -> Option<&mut Renewable> {
        match &mut self.kind {
            ResourceKind::Renewable(renewable) => Some(renewable),
            _ => None,
        }
    }
}
