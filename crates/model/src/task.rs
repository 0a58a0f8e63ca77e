use std::ops::{RangeFrom, RangeInclusive};
use std::sync::Arc;

use crate::{Calendar, Float, Interval, Need, ResourceId, Split, Time, Tracking, UNLIMITED};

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

/// The time that a task works. A plain number converts to [`Duration::Fixed`], `2..=5` to a range,
/// and `2..` to [`Duration::AtLeast`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Duration {
    /// Exactly this long.
    Fixed(Time),
    /// The solver picks.
    Range {
        /// The least that it may pick.
        min: Time,
        /// The most that it may pick.
        max: Time,
    },
    /// Mixed criticality: the time at each level, from the lowest, never decreasing. The number of
    /// levels is the task's criticality. Links, deadlines and the objective go by the top level.
    Levels(Vec<Time>),
    /// Nobody picks: it is known only when the task ends. A model with one gets a plan.
    Uncertain {
        /// The least that it may take.
        best: Time,
        /// The most that it may take.
        worst: Time,
    },
    /// The solver picks, with no upper end.
    AtLeast(Time),
}

impl Duration {
    /// The least time from the task's start to its end in a schedule, which allows for the top
    /// level and for the worst case.
    pub fn least(&self) -> Time {
        match self {
            Self::Fixed(length) | Self::Range { min: length, .. } | Self::AtLeast(length) => *length,
            Self::Levels(_) | Self::Uncertain { .. } => self.most(),
        }
    }

    /// The most time that the task works.
    pub fn most(&self) -> Time {
        match self {
            Self::Fixed(length) | Self::Range { max: length, .. } | Self::Uncertain { worst: length, .. } => *length,
            Self::AtLeast(_) => UNLIMITED,
            Self::Levels(levels) => levels.last().copied().unwrap_or(0),
        }
    }

    /// The time at each criticality level; empty unless this is [`Duration::Levels`].
    pub fn levels(&self) -> &[Time] {
        match self {
            Self::Levels(levels) => levels,
            _ => &[],
        }
    }

    /// The best case of an uncertain duration, and [`least`](Self::least) of any other.
    pub fn best(&self) -> Time {
        match self {
            Self::Uncertain { best, .. } => *best,
            _ => self.least(),
        }
    }
}

impl From<Time> for Duration {
    fn from(length: Time) -> Self {
        Self::Fixed(length)
    }
}

impl From<RangeInclusive<Time>> for Duration {
    fn from(range: RangeInclusive<Time>) -> Self {
        Self::Range { min: *range.start(), max: *range.end() }
    }
}

impl From<RangeFrom<Time>> for Duration {
    fn from(range: RangeFrom<Time>) -> Self {
        Self::AtLeast(range.start)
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
    /// The resources that the solver picks for it.
    pub needs: Vec<Need>,
    /// The units that it adds to each renewable resource while it works.
    pub provides: Vec<(ResourceId, i64)>,
    /// What it takes from each stock when it starts.
    pub consumes: Vec<(ResourceId, i64)>,
    /// What it adds to each stock when it ends.
    pub produces: Vec<(ResourceId, i64)>,
    /// The states that it accepts of each state resource that it holds.
    pub states: Vec<(ResourceId, Vec<String>)>,
    /// Enters only the objective; may be negative.
    pub cost: i64,
    /// For people to read.
    pub name: Option<String>,
}

impl Mode {
    /// A mode that needs nothing.
    pub fn new(duration: impl Into<Duration>) -> Self {
        let (uses, provides, consumes, produces, states) = Default::default();
        Self {
            duration: duration.into(),
            uses,
            needs: Vec::new(),
            provides,
            consumes,
            produces,
            states,
            cost: 0,
            name: None,
        }
    }

    /// Holds `amount` units of `resource`.
    #[must_use]
    pub fn uses(mut self, resource: ResourceId, amount: i64) -> Self {
        self.uses.push((resource, amount));
        self
    }

    /// Lets the solver pick resources for it.
    #[must_use]
    pub fn needs(mut self, need: Need) -> Self {
        self.needs.push(need);
        self
    }

    /// Adds `amount` units to a renewable `resource` while it works.
    #[must_use]
    pub fn provides(mut self, resource: ResourceId, amount: i64) -> Self {
        self.provides.push((resource, amount));
        self
    }

    /// Takes `amount` from the stock `resource` when it starts.
    #[must_use]
    pub fn consumes(mut self, resource: ResourceId, amount: i64) -> Self {
        self.consumes.push((resource, amount));
        self
    }

    /// Adds `amount` to the stock `resource` when it ends.
    #[must_use]
    pub fn produces(mut self, resource: ResourceId, amount: i64) -> Self {
        self.produces.push((resource, amount));
        self
    }

    /// Holds the state `resource` in one of the `accepted` states.
    #[must_use]
    pub fn states(mut self, resource: ResourceId, accepted: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.states.push((resource, accepted.into_iter().map(Into::into).collect()));
        self
    }

    /// Sets the cost.
    #[must_use]
    pub fn cost(mut self, cost: i64) -> Self {
        self.cost = cost;
        self
    }

    /// Sets the name.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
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
    /// It starts no later.
    pub latest_start: Option<Time>,
    /// It ends no earlier.
    pub earliest_end: Option<Time>,
    /// When it should end; enters only the objective. A negative one is overdue.
    pub due: Option<Time>,
    /// How much it counts in the objective; not negative.
    pub weight: i64,
    /// It is early if it ends before this; by default its due date.
    pub due_from: Option<Time>,
    /// How much its earliness counts; by default its weight.
    pub early_weight: Option<i64>,
    /// Whether the solver may leave it out.
    pub optional: bool,
    /// What leaving it out adds to the cost.
    pub skip_cost: i64,
    /// Its kind, for setups.
    pub family: Option<String>,
    /// When it does not work, beside the breaks of the resources that it uses.
    pub breaks: Vec<Interval>,
    /// When it works. The rest of the time on the model's [clock](crate::Model::clock) counts as breaks.
    pub calendar: Option<Arc<Calendar>>,
    /// When it may pause.
    pub split: Split,
    /// Whether it may hold its renewable and state resources on after its work. It ends when it lets go.
    pub blocking: bool,
    /// For a [span](Self::span), its members.
    pub spans: Vec<TaskId>,
    /// The summary tasks that it stands under, the outermost first. Only for output.
    pub outline: Vec<String>,
    /// Among equally good schedules, tasks of a higher priority end sooner. It may be negative.
    pub priority: i64,
    /// If set, it starts as late as this float allows, once the schedule is otherwise settled.
    pub as_late_as_possible: Option<Float>,
    /// Whether, having no length, it is dated when the work after it begins, not when the work before it ends.
    pub start_milestone: bool,
    /// Whether it only serves to state a rule, such as a lag with a calendar of its own. Outputs leave it out.
    pub helper: bool,
    /// Its identity, progress and earlier dates in a planner's file.
    pub tracking: Option<Box<Tracking>>,
}

impl Task {
    /// A task that needs nothing and may start at 0.
    pub fn new(name: impl Into<String>, duration: impl Into<Duration>) -> Self {
        Self::with_modes(name, vec![Mode::new(duration)])
    }

    /// A job, a phase or a hammock: it starts with the first of its present members and ends with the last, and is
    /// absent exactly when they all are. It may hold renewable resources meanwhile, and ignores breaks.
    pub fn span(name: impl Into<String>, members: impl IntoIterator<Item = TaskId>) -> Self {
        Self { spans: members.into_iter().collect(), ..Self::new(name, 0..) }
    }

    /// Whether it has members.
    pub fn is_span(&self) -> bool {
        !self.spans.is_empty()
    }

    /// A task that is carried out in exactly one of these ways.
    pub fn with_modes(name: impl Into<String>, modes: Vec<Mode>) -> Self {
        Self {
            name: name.into(),
            modes,
            release: 0,
            deadline: None,
            latest_start: None,
            earliest_end: None,
            due: None,
            weight: 1,
            due_from: None,
            early_weight: None,
            optional: false,
            skip_cost: 0,
            family: None,
            breaks: Vec::new(),
            calendar: None,
            split: Split::Never,
            blocking: false,
            spans: Vec::new(),
            outline: Vec::new(),
            priority: 0,
            as_late_as_possible: None,
            start_milestone: false,
            helper: false,
            tracking: None,
        }
    }

    /// Holds `amount` units of `resource`, in every mode.
    #[must_use]
    pub fn uses(mut self, resource: ResourceId, amount: i64) -> Self {
        self.modes.iter_mut().for_each(|mode| mode.uses.push((resource, amount)));
        self
    }

    /// Lets the solver pick resources for it, in every mode.
    #[must_use]
    pub fn needs(mut self, need: Need) -> Self {
        self.modes.iter_mut().for_each(|mode| mode.needs.push(need.clone()));
        self
    }

    /// Adds `amount` units to a renewable `resource` while it works, in every mode.
    #[must_use]
    pub fn provides(mut self, resource: ResourceId, amount: i64) -> Self {
        self.modes.iter_mut().for_each(|mode| mode.provides.push((resource, amount)));
        self
    }

    /// Takes `amount` from the stock `resource` when it starts, in every mode.
    #[must_use]
    pub fn consumes(mut self, resource: ResourceId, amount: i64) -> Self {
        self.modes.iter_mut().for_each(|mode| mode.consumes.push((resource, amount)));
        self
    }

    /// Adds `amount` to the stock `resource` when it ends, in every mode.
    #[must_use]
    pub fn produces(mut self, resource: ResourceId, amount: i64) -> Self {
        self.modes.iter_mut().for_each(|mode| mode.produces.push((resource, amount)));
        self
    }

    /// Holds the state `resource` in one of the `accepted` states, in every mode.
    #[must_use]
    pub fn states(mut self, resource: ResourceId, accepted: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let accepted: Vec<String> = accepted.into_iter().map(Into::into).collect();
        self.modes.iter_mut().for_each(|mode| mode.states.push((resource, accepted.clone())));
        self
    }

    /// Sets the cost of every mode.
    #[must_use]
    pub fn cost(mut self, cost: i64) -> Self {
        self.modes.iter_mut().for_each(|mode| mode.cost = cost);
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

    /// Starts no later than `time`.
    #[must_use]
    pub fn latest_start(mut self, time: Time) -> Self {
        self.latest_start = Some(time);
        self
    }

    /// Ends no earlier than `time`.
    #[must_use]
    pub fn earliest_end(mut self, time: Time) -> Self {
        self.earliest_end = Some(time);
        self
    }

    /// Is early if it ends before `time`.
    #[must_use]
    pub fn due_from(mut self, time: Time) -> Self {
        self.due_from = Some(time);
        self
    }

    /// Sets how much its earliness counts.
    #[must_use]
    pub fn early_weight(mut self, weight: i64) -> Self {
        self.early_weight = Some(weight);
        self
    }

    /// May hold its resources on after its work.
    #[must_use]
    pub fn blocking(mut self) -> Self {
        self.blocking = true;
        self
    }

    /// The time before which it is early, and the weight of each unit of that, if it has such a time.
    pub fn earliness(&self) -> Option<(Time, i64)> {
        Some((self.due_from.or(self.due)?, self.early_weight.unwrap_or(self.weight)))
    }

    /// Should end by `time`.
    #[must_use]
    pub fn due(mut self, time: Time) -> Self {
        self.due = Some(time);
        self
    }

    /// Sets how much it counts in the objective.
    #[must_use]
    pub fn weight(mut self, weight: i64) -> Self {
        self.weight = weight;
        self
    }

    /// May be left out.
    #[must_use]
    pub fn optional(mut self) -> Self {
        self.optional = true;
        self
    }

    /// Sets what leaving it out adds to the cost.
    #[must_use]
    pub fn skip_cost(mut self, cost: i64) -> Self {
        self.skip_cost = cost;
        self
    }

    /// Sets its kind, for setups.
    #[must_use]
    pub fn family(mut self, family: impl Into<String>) -> Self {
        self.family = Some(family.into());
        self
    }

    /// Does not work in these `(start, end)` intervals.
    #[must_use]
    pub fn breaks(mut self, intervals: impl IntoIterator<Item = (Time, Time)>) -> Self {
        self.breaks.extend(intervals.into_iter().map(|(start, end)| Interval::new(start, end)));
        self
    }

    /// Works only in the hours of `calendar`, which many tasks and resources may share. The model needs a clock.
    #[must_use]
    pub fn calendar(mut self, calendar: impl Into<Arc<Calendar>>) -> Self {
        self.calendar = Some(calendar.into());
        self
    }

    /// Whether it has breaks or a calendar of its own.
    pub fn has_breaks(&self) -> bool {
        !self.breaks.is_empty() || self.calendar.is_some()
    }

    /// Sets when it may pause.
    #[must_use]
    pub fn split(mut self, split: impl Into<Split>) -> Self {
        self.split = split.into();
        self
    }
}
