//! A schedule for a model that cannot be met as given, and the dates that it misses.

use crate::{Model, Rule, TaskId, Time};

/// Says that an outcome's schedule, objective and bound are those of the model with some dates relaxed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BestEffort {
    /// The dates that the schedule misses.
    pub misses: Vec<Miss>,
    /// Whether it is proved that no schedule misses fewer, or as few by less.
    pub is_minimal: bool,
}

/// A hard date that a schedule does not keep.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Miss {
    /// A deadline, a latest start, the horizon, a release, an earliest end or a greatest lag.
    pub rule: Rule,
    /// How far the rule gives; positive.
    pub by: Time,
    /// Why, for people to read.
    pub sentences: Vec<String>,
    /// The tasks that take part in the cause.
    pub tasks: Vec<TaskId>,
}

impl Miss {
    /// `rule` gives by so much, for a cause that is not known yet.
    pub fn new(rule: Rule, by: Time) -> Self {
        Self { rule, by, sentences: Vec::new(), tasks: Vec::new() }
    }
}

impl BestEffort {
    /// The model in which each missed rule has given way. A miss of a rule that it lacks changes nothing.
    pub fn relaxed(&self, model: &Model) -> Model {
        let mut model = model.clone();
        for &Miss { rule, by, .. } in &self.misses {
            let task = rule.task().and_then(|task| model.tasks.get_mut(task.index()));
            let (time, step) = match rule {
                Rule::Deadline(_) => (task.and_then(|task| task.deadline.as_mut()), by),
                Rule::LatestStart(_) => (task.and_then(|task| task.latest_start.as_mut()), by),
                Rule::Release(_) => (task.map(|task| &mut task.release), by.saturating_neg()),
                Rule::EarliestEnd(_) => (task.and_then(|task| task.earliest_end.as_mut()), by.saturating_neg()),
                Rule::Horizon => (model.horizon.as_mut(), by),
                Rule::MaxLag(link) => (model.links.get_mut(link).and_then(|link| link.max.as_mut()), by),
                _ => continue,
            };
            if let Some(time) = time {
                *time = time.saturating_add(step).max((*time).min(0));
            }
        }
        model
    }
}
