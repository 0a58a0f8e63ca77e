use crate::{ResourceId, Time};

/// A task's position in its model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TaskId(usize);

impl TaskId {
    /// The task at this position in [`Model::tasks`](crate::Model::tasks).
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// The position in [`Model::tasks`](crate::Model::tasks).
    pub const fn index(self) -> usize {
        self.0
    }
}

/// The time that a task works. A plain number converts to [`Duration::Fixed`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Duration {
    /// Exactly this long.
    Fixed(Time),
}

impl Duration {
    /// The least time from the task's start to its end.
    pub fn least(&self) -> Time {
        match self {
            Self::Fixed(length) => *length,
        }
    }

    /// The most time that the task works.
    pub fn most(&self) -> Time {
        match self {
            Self::Fixed(length) => *length,
        }
    }
}

impl From<Time> for Duration {
    fn from(length: Time) -> Self {
        Self::Fixed(length)
    }
}

/// One way to carry out a task: how long it takes and what it needs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mode {
    /// The time worked. A task of duration 0 occupies nothing.
    pub duration: Duration,
    /// The units that it holds of each resource, each resource at most once.
    pub uses: Vec<(ResourceId, i64)>,
}

impl Mode {
    /// A mode that needs nothing.
    pub fn new(duration: impl Into<Duration>) -> Self {
        Self { duration: duration.into(), uses: Vec::new() }
    }

    /// Holds `amount` units of `resource`.
    #[must_use]
    pub fn uses(mut self, resource: ResourceId, amount: i64) -> Self {
        self.uses.push((resource, amount));
        self
    }
}

/// A piece of work to place in time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Task {
    /// Unique among tasks; any text.
    pub name: String,
    /// The ways to carry it out.
    pub modes: Vec<Mode>,
    /// It starts no earlier.
    pub release: Time,
    /// It ends no later.
    pub deadline: Option<Time>,
}

impl Task {
    /// A task that needs nothing and may start at 0.
    pub fn new(name: impl Into<String>, duration: impl Into<Duration>) -> Self {
        Self { name: name.into(), modes: vec![Mode::new(duration)], release: 0, deadline: None }
    }

    /// Holds `amount` units of `resource`, in every mode.
    #[must_use]
    pub fn uses(mut self, resource: ResourceId, amount: i64) -> Self {
        self.modes.iter_mut().for_each(|mode| mode.uses.push((resource, amount)));
        self
    }

    /// Starts no earlier than `time`.
    #[must_use]
    pub fn release(mut self, time: Time) -> Self {
        self.release = time;
        self
    }

    /// Ends no later than `time`.
    #[must_use]
    pub fn deadline(mut self, time: Time) -> Self {
        self.deadline = Some(time);
        self
    }
}
