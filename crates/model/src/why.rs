//! What explains an outcome, as plain data.

use crate::{Model, ResourceId, Score, TaskId};

/// Why a model has no schedule: a few of its tasks have none under a few of its rules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Why {
    /// The clash for people to read, in the model's own names and dates.
    pub sentences: Vec<String>,
    /// The tasks that take part, in the model's order.
    pub tasks: Vec<TaskId>,
    /// The rules that clash.
    pub members: Vec<Member>,
    /// Whether it is proved that the clash needs each of its members and tasks.
    pub is_minimal: bool,
    /// Whether a hard date takes part, and a search that may miss some has not been tried.
    #[doc(hidden)]
    pub suggests_best_effort: bool,
}

impl Why {
    /// Whether a hard date of `model` is among its members.
    #[doc(hidden)]
    pub fn blames_a_date(&self, model: &Model) -> bool {
        self.members.iter().any(|member| member.rule.hard_date(model).is_some())
    }
}

/// One rule of a clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// The rule.
    pub rule: Rule,
    /// How far it alone must give to end this clash.
    pub to_end_clash: Give,
    /// How far it alone must give for the whole model to have a schedule.
    pub to_get_schedule: Give,
}

impl Member {
    /// A member of which it is not known how far it must give.
    pub fn new(rule: Rule) -> Self {
        Self { rule, to_end_clash: Give::Unknown, to_get_schedule: Give::Unknown }
    }
}

/// How far a rule must give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Give {
    /// It was not asked, or not settled within the limits.
    Unknown,
    /// This much is enough, and less is not.
    By(i64),
    /// Lifting the rule is enough. It has no number, or the least amount is not known.
    Wholly,
    /// Even lifting the rule is not enough.
    NotEnough,
}

/// A rule of a model that can be lifted by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A task's release.
    Release(TaskId),
    /// The least lag of the link at this position in [`Model::links`](crate::Model::links).
    MinLag(usize),
    /// The greatest lag of the link at this position.
    MaxLag(usize),
    /// A task's deadline.
    Deadline(TaskId),
    /// The horizon.
    Horizon,
    /// The list at this position in [`Model::one_of`](crate::Model::one_of).
    OneOf(usize),
    /// The capacity of a renewable resource with its changes, of an energy resource, or of a stock.
    Capacity(ResourceId),
    /// A stock never falls below 0.
    Supply(ResourceId),
    /// The tasks that hold a state resource accept a common state.
    States(ResourceId),
    /// A resource takes one task at a time, with its setups between them.
    Setups(ResourceId),
    /// A resource's breaks.
    ResourceBreaks(ResourceId),
    /// A task's own breaks.
    TaskBreaks(TaskId),
    /// The least length of a task's pieces.
    MinPiece(TaskId),
    /// The greatest length of a task's pieces.
    MaxPiece(TaskId),
    /// The least length of a task's pauses.
    MinPause(TaskId),
    /// The greatest length of a task's pauses.
    MaxPause(TaskId),
    /// The least number of a task's pauses.
    MinPauses(TaskId),
    /// The greatest number of a task's pauses.
    MaxPauses(TaskId),
    /// The intervals in which a task must be at work.
    Required(TaskId),
    /// A task's earliest end.
    EarliestEnd(TaskId),
    /// A span starts with its first member and ends with its last.
    Span(TaskId),
    /// A need of a task: the position of the mode, and its own position there.
    Need(TaskId, usize, usize),
    /// A task's latest start.
    LatestStart(TaskId),
    /// The link at this position in [`Model::conditional_links`](crate::Model::conditional_links).
    ConditionalLink(usize),
    /// The entry at this position in [`Model::rules`](crate::Model::rules).
    Constraint(usize),
    /// The users that overlap on a resource form a batch.
    Batch(ResourceId),
    /// The changeover at this position among a resource's setups does not happen.
    Forbidden(ResourceId, usize),
    /// The time of the delivery or demand at this position, of a stock without a capacity.
    Delivery(ResourceId, usize),
}

impl Rule {
    /// The task that states this rule, if it is one task's own.
    pub fn task(self) -> Option<TaskId> {
        match self {
            Self::Release(task)
            | Self::Deadline(task)
            | Self::TaskBreaks(task)
            | Self::MinPiece(task)
            | Self::MaxPiece(task)
            | Self::MinPause(task)
            | Self::MaxPause(task)
            | Self::MinPauses(task)
            | Self::MaxPauses(task)
            | Self::EarliestEnd(task)
            | Self::Span(task)
            | Self::Need(task, ..)
            | Self::LatestStart(task)
            | Self::Required(task) => Some(task),
            _ => None,
        }
    }
}

/// What one more unit of a resource would gain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gain {
    /// The resource.
    pub resource: ResourceId,
    /// The best objective found with that unit; never worse than without it.
    pub objective: Score,
    /// Whether that objective and the one without the unit are both proved to be the best.
    pub is_proved: bool,
}

impl Gain {
    /// With one more unit of `resource`, `objective` can be reached.
    pub fn new(resource: ResourceId, objective: Score, is_proved: bool) -> Self {
        Self { resource, objective, is_proved }
    }
}
