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
    /// For a capacity of 1, or for batches: the least times between tasks that directly follow each other.
    pub setups: Vec<Setup>,
    /// Whether a setup runs just before the task that needs it, and so may not touch a break.
    pub attached_setups: bool,
    /// Whether users that overlap form a batch, with the same start, end and family. Setups are between batches.
    pub batch: bool,
    /// What [needs](crate::Need::skill) can ask for.
    pub skills: Vec<String>,
    /// The cost of each unit for each unit of time that a user works; with batches, of each unit of time in use.
    pub rate: i64,
    /// The weight of the most that is in use at one time, in [`Term::Peak`](crate::Term::Peak).
    pub peak_weight: i64,
    /// The amount that makes one whole person or machine: 100 if amounts are in percent. Only for output.
    pub whole: i64,
    /// Whether it only serves to state a rule on another resource. Outputs leave it out.
    pub helper: bool,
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
    /// The part of those that outputs leave out: room for tasks that are paused then, less what past work took.
    pub adjustment: i64,
}

impl CapacityChange {
    /// `capacity` units in `[start, end)`.
    pub fn new(start: Time, end: Time, capacity: i64) -> Self {
        Self { during: Interval::new(start, end), capacity, adjustment: 0 }
    }

    pub(crate) fn offered(&self) -> i64 {
        self.capacity.saturating_sub(self.adjustment).max(0)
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
    /// What it adds to the cost each time that it happens.
    pub cost: i64,
    /// Whether it may not happen at all.
    pub forbidden: bool,
    /// Whether it comes before the resource's first task, counted from time 0. Then `from` is empty.
    pub is_first: bool,
}

impl Setup {
    /// A setup between two families.
    pub fn new(from: impl Into<String>, to: impl Into<String>, time: Time) -> Self {
        Self { from: from.into(), to: to.into(), time, cost: 0, forbidden: false, is_first: false }
    }

    /// The setup before the resource's first task, if that is of family `to`.
    pub fn first(to: impl Into<String>, time: Time) -> Self {
        Self { is_first: true, ..Self::new("", to, time) }
    }

    /// Sets the cost.
    #[must_use]
    pub fn cost(mut self, cost: i64) -> Self {
        self.cost = cost;
        self
    }

    /// May not happen.
    #[must_use]
    pub fn forbidden(mut self) -> Self {
        self.forbidden = true;
        self
    }

    /// The earlier task's family; `None` before the first task.
    pub fn after(&self) -> Option<&str> {
        (!self.is_first).then_some(&self.from)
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
    /// Events at fixed times, in any order.
    pub deliveries: Vec<Delivery>,
}

/// An amount that joins a stock at a fixed time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivery {
    /// When.
    pub time: Time,
    /// How much; a negative amount is a demand.
    pub amount: i64,
}

impl Delivery {
    /// `amount` at `time`.
    pub fn new(time: Time, amount: i64) -> Self {
        Self { time, amount }
    }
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
        let renewable = Renewable {
            capacity,
            changes: Vec::new(),
            breaks: Vec::new(),
            calendar: None,
            setups: Vec::new(),
            attached_setups: false,
            batch: false,
            skills: Vec::new(),
            rate: 0,
            peak_weight: 0,
            whole: 1,
            helper: false,
        };
        Self { name: name.into(), kind: ResourceKind::Renewable(renewable) }
    }

    /// A stock that starts at `initial` and holds at most `capacity`.
    pub fn stock(name: impl Into<String>, initial: i64, capacity: Option<i64>) -> Self {
        Self { name: name.into(), kind: ResourceKind::Stock(Stock { initial, capacity, deliveries: Vec::new() }) }
    }

    /// A resource that gives `capacity` in each `period`.
    pub fn energy(name: impl Into<String>, period: Time, capacity: i64) -> Self {
        Self { name: name.into(), kind: ResourceKind::Energy(Energy { period, capacity }) }
    }

    /// A state resource.
    pub fn state(name: impl Into<String>) -> Self {
        Self { name: name.into(), kind: ResourceKind::State }
    }

    /// An oven or a bath: users that overlap on it start and end together, and are of one family.
    pub fn batch(name: impl Into<String>, capacity: i64) -> Self {
        let mut resource = Self::renewable(name, capacity);
        resource.as_renewable_mut().into_iter().for_each(|renewable| renewable.batch = true);
        resource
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

    /// Has a setup that may be a first one, have a cost or be forbidden.
    ///
    /// # Panics
    ///
    /// If the resource is not renewable.
    #[must_use]
    #[track_caller]
    pub fn changeover(mut self, setup: Setup) -> Self {
        let renewable = self.as_renewable_mut().expect("only a renewable resource has setups");
        renewable.setups.push(setup);
        self
    }

    /// Runs each setup just before its task, outside the breaks.
    ///
    /// # Panics
    ///
    /// If the resource is not renewable.
    #[must_use]
    #[track_caller]
    pub fn attached_setups(mut self) -> Self {
        let renewable = self.as_renewable_mut().expect("only a renewable resource has setups");
        renewable.attached_setups = true;
        self
    }

    /// Has these skills.
    ///
    /// # Panics
    ///
    /// If the resource is not renewable.
    #[must_use]
    #[track_caller]
    pub fn skills(mut self, skills: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let renewable = self.as_renewable_mut().expect("only a renewable resource has skills");
        renewable.skills.extend(skills.into_iter().map(Into::into));
        self
    }

    /// Sets the cost of its use for each unit of time.
    ///
    /// # Panics
    ///
    /// If the resource is not renewable.
    #[must_use]
    #[track_caller]
    pub fn rate(mut self, rate: i64) -> Self {
        let renewable = self.as_renewable_mut().expect("only a renewable resource has a rate");
        renewable.rate = rate;
        self
    }

    /// Sets the weight of its peak use.
    ///
    /// # Panics
    ///
    /// If the resource is not renewable.
    #[must_use]
    #[track_caller]
    pub fn peak_weight(mut self, weight: i64) -> Self {
        let renewable = self.as_renewable_mut().expect("only a renewable resource has a peak");
        renewable.peak_weight = weight;
        self
    }

    /// Gains `amount` at `time`, or loses it if that is negative.
    ///
    /// # Panics
    ///
    /// If the resource is not a stock.
    #[must_use]
    #[track_caller]
    pub fn delivery(mut self, time: Time, amount: i64) -> Self {
        let ResourceKind::Stock(stock) = &mut self.kind else { panic!("only a stock has deliveries") };
        stock.deliveries.push(Delivery::new(time, amount));
        self
    }

    /// Its rule, if it is renewable, with batches or without.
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
