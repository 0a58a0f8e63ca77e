//! Whether a model is well formed. Whether it can be met is the solver's question, not this one.

mod calendars;
mod combinations;
mod logic;
mod objective;
mod resource;
mod task;

use std::collections::HashSet;
use std::fmt;

use crate::text::quoted;
use crate::{Candidates, Interval, Link, MAX_NUMBER, Model, Resource, ResourceId, Task, TaskId};

pub(crate) use combinations::beyond_dispatch;

/// The part of a model that is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// A setting of the whole model, such as its horizon.
    Model,
    /// The resource at this position in [`Model::resources`].
    Resource(usize),
    /// The task at this position in [`Model::tasks`].
    Task(usize),
    /// The link at this position in [`Model::links`].
    Link(usize),
    /// The list at this position in [`Model::one_of`].
    OneOf(usize),
    /// [`Model::objective`].
    Objective,
    /// The link at this position in [`Model::conditional_links`].
    ConditionalLink(usize),
    /// The rule at this position in [`Model::rules`].
    Rule(usize),
    /// The measure at this position in [`Model::measures`].
    Measure(usize),
}

/// Why a model is not well formed. Its text names the part at fault and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModelError {
    subject: Subject,
    message: String,
}

impl ModelError {
    /// The part at fault.
    pub fn subject(&self) -> Subject {
        self.subject
    }
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ModelError {}

/// The error is a cause, still without its subject.
type Verdict = Result<(), String>;

impl Model {
    /// Finds the first thing that is not well formed: an id out of range, a repeated name, a
    /// number of the wrong sign or beyond [`MAX_NUMBER`], a resource of the wrong kind, or features
    /// that do not combine.
    ///
    /// A model that cannot be met, say with a demand above the capacity, is well formed.
    pub fn validate(&self) -> Result<(), ModelError> {
        let blame = |subject| move |cause| ModelError { subject, message: format!("{}: {cause}", self.title(subject)) };
        non_negative_if_given("horizon", self.horizon).map_err(blame(Subject::Model))?;
        let mut names = HashSet::with_capacity(self.resources.len());
        for (index, resource) in self.resources.iter().enumerate() {
            resource::validate(resource, &mut names).map_err(blame(Subject::Resource(index)))?;
        }
        let mut names = HashSet::with_capacity(self.tasks.len());
        let candidates = Candidates::new(self);
        let mut in_mode = vec![false; self.resources.len()];
        for (index, task) in self.tasks.iter().enumerate() {
            task::validate(self, task, &mut names, &mut in_mode)
                .and_then(|()| task::validate_users(self, task, &candidates))
                .map_err(blame(Subject::Task(index)))?;
        }
        if let Some(span) = task::span_in_a_circle(self) {
            return Err(blame(Subject::Task(span))("its members lead back to a span that they are in".to_owned()));
        }
        for (index, conditional) in self.conditional_links.iter().enumerate() {
            let verdict =
                validate_link(self, &conditional.link).and_then(|()| logic::validate_facts(self, &conditional.when));
            verdict.map_err(blame(Subject::ConditionalLink(index)))?;
        }
        for (index, rule) in self.rules.iter().enumerate() {
            logic::validate_rule(self, rule).map_err(blame(Subject::Rule(index)))?;
        }
        let mut names = HashSet::new();
        for (index, measure) in self.measures.iter().enumerate() {
            logic::validate_measure(self, measure, &mut names).map_err(blame(Subject::Measure(index)))?;
        }
        for (index, link) in self.links.iter().enumerate() {
            validate_link(self, link).map_err(blame(Subject::Link(index)))?;
        }
        for (index, group) in self.one_of.iter().enumerate() {
            validate_one_of(self, group).map_err(blame(Subject::OneOf(index)))?;
        }
        calendars::validate(self).map_err(|(subject, cause)| blame(subject)(cause))?;
        objective::validate(self).map_err(blame(Subject::Objective))?;
        combinations::validate(self).map_err(|(subject, cause)| blame(subject)(cause))
    }

    pub(crate) fn title(&self, subject: Subject) -> String {
        match subject {
            Subject::Model => "the model".to_owned(),
            Subject::Objective => "the objective".to_owned(),
            Subject::OneOf(index) => format!("the one_of list at index {index}"),
            Subject::Resource(index) => format!("resource {}", quoted(&self.resources[index].name)),
            Subject::Task(index) => format!("task {}", quoted(&self.tasks[index].name)),
            Subject::Link(index) => self.link_title(&self.links[index], index),
            Subject::ConditionalLink(index) => {
                format!("conditional {}", self.link_title(&self.conditional_links[index].link, index))
            }
            Subject::Rule(index) => match &self.rules[index].name {
                Some(name) => format!("rule {}", quoted(name)),
                None => format!("the rule at index {index}"),
            },
            Subject::Measure(index) => format!("measure {}", quoted(&self.measures[index].name)),
        }
    }

    fn link_title(&self, link: &Link, index: usize) -> String {
        match (self.tasks.get(link.from.index()), self.tasks.get(link.to.index())) {
            (Some(from), Some(to)) => format!("link from {} to {}", quoted(&from.name), quoted(&to.name)),
            _ => format!("link at index {index}"),
        }
    }
}

fn validate_one_of(model: &Model, group: &[TaskId]) -> Verdict {
    let mut listed = HashSet::with_capacity(group.len());
    for &id in group {
        let task = known_task(model, id)?;
        if !task.optional && !task.is_span() {
            return Err(format!("it lists {}, which is not optional", quoted(&task.name)));
        }
        if !listed.insert(id) {
            return Err(format!("it lists {} twice", quoted(&task.name)));
        }
    }
    Ok(())
}

fn validate_link(model: &Model, link: &Link) -> Verdict {
    known_task(model, link.from)?;
    known_task(model, link.to)?;
    within_limit("minimum lag", link.min)?;
    link.max.map_or(Ok(()), |max| within_limit("maximum lag", max))
}

fn known_task(model: &Model, id: TaskId) -> Result<&Task, String> {
    let index = id.index();
    model.tasks.get(index).ok_or_else(|| format!("it names the task at index {index}, which the model does not have"))
}

fn known_resource(model: &Model, id: ResourceId) -> Result<&Resource, String> {
    let index = id.index();
    model
        .resources
        .get(index)
        .ok_or_else(|| format!("it names the resource at index {index}, which the model does not have"))
}

fn validate_interval(what: &str, &Interval { start, end }: &Interval) -> Verdict {
    let blame = |cause| format!("in the {what} from {start} to {end}, {cause}");
    non_negative("start", start).and_then(|()| non_negative("end", end)).map_err(blame)?;
    if end < start {
        return Err(format!("the {what} from {start} to {end} ends before it starts"));
    }
    Ok(())
}

fn non_negative_if_given(what: &str, number: Option<i64>) -> Verdict {
    number.map_or(Ok(()), |number| non_negative(what, number))
}

fn non_negative(what: &str, number: i64) -> Verdict {
    if number < 0 {
        return Err(format!("the {what} is {number}, and may not be negative"));
    }
    within_limit(what, number)
}

fn within_limit(what: &str, number: i64) -> Verdict {
    if !(-MAX_NUMBER..=MAX_NUMBER).contains(&number) {
        return Err(format!("the {what} is {number}, beyond the limit of {}", number.signum() * MAX_NUMBER));
    }
    Ok(())
}
