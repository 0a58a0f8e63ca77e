//! Whether a model is well formed. Whether it can be met is the solver's question, not this one.

use std::collections::HashSet;
use std::fmt;

use crate::text::quoted;
use crate::{Duration, Link, MAX_NUMBER, Model, Resource, ResourceKind, Task};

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
    /// Finds the first thing that is not well formed: an id out of range, a repeated name, or a
    /// number of the wrong sign or beyond [`MAX_NUMBER`].
    ///
    /// A model that cannot be met, say with a demand above the capacity, is well formed.
    pub fn validate(&self) -> Result<(), ModelError> {
        let blame = |subject| move |cause| ModelError { subject, message: format!("{}: {cause}", self.title(subject)) };
        if let Some(horizon) = self.horizon {
            non_negative("horizon", horizon).map_err(blame(Subject::Model))?;
        }
        let mut names = HashSet::with_capacity(self.resources.len());
        for (index, resource) in self.resources.iter().enumerate() {
            validate_resource(resource, &mut names).map_err(blame(Subject::Resource(index)))?;
        }
        let mut names = HashSet::with_capacity(self.tasks.len());
        let mut in_mode = vec![false; self.resources.len()];
        for (index, task) in self.tasks.iter().enumerate() {
            validate_task(self, task, &mut names, &mut in_mode).map_err(blame(Subject::Task(index)))?;
        }
        for (index, link) in self.links.iter().enumerate() {
            validate_link(self, link).map_err(blame(Subject::Link(index)))?;
        }
        Ok(())
    }

    fn title(&self, subject: Subject) -> String {
        match subject {
            Subject::Model => "the model".to_owned(),
            Subject::Resource(index) => format!("resource {}", quoted(&self.resources[index].name)),
            Subject::Task(index) => format!("task {}", quoted(&self.tasks[index].name)),
            Subject::Link(index) => {
                let link = &self.links[index];
                match (self.tasks.get(link.from.index()), self.tasks.get(link.to.index())) {
                    (Some(from), Some(to)) => format!("link from {} to {}", quoted(&from.name), quoted(&to.name)),
                    _ => format!("link at index {index}"),
                }
            }
        }
    }
}

fn validate_resource<'a>(resource: &'a Resource, names: &mut HashSet<&'a str>) -> Verdict {
    if !names.insert(&resource.name) {
        return Err("another resource has the same name".to_owned());
    }
    match &resource.kind {
        ResourceKind::Renewable(renewable) => non_negative("capacity", renewable.capacity),
    }
}

/// `in_mode` has a flag for each resource, all clear before the call and after one that succeeds.
fn validate_task<'a>(model: &Model, task: &'a Task, names: &mut HashSet<&'a str>, in_mode: &mut [bool]) -> Verdict {
    if !names.insert(&task.name) {
        return Err("another task has the same name".to_owned());
    }
    non_negative("release", task.release)?;
    if let Some(deadline) = task.deadline {
        non_negative("deadline", deadline)?;
    }
    let [mode] = task.modes.as_slice() else {
        return Err(format!("it has {} modes, and must have exactly one", task.modes.len()));
    };
    match mode.duration {
        Duration::Fixed(length) => non_negative("duration", length)?,
    }
    for &(id, amount) in &mode.uses {
        let Some(resource) = model.resources.get(id.index()) else {
            return Err(format!("it uses the resource at index {}, which the model does not have", id.index()));
        };
        if std::mem::replace(&mut in_mode[id.index()], true) {
            return Err(format!("it uses {} twice", quoted(&resource.name)));
        }
        non_negative("demand", amount).map_err(|cause| format!("for {}, {cause}", quoted(&resource.name)))?;
    }
    for (id, _) in &mode.uses {
        in_mode[id.index()] = false;
    }
    Ok(())
}

fn validate_link(model: &Model, link: &Link) -> Verdict {
    for id in [link.from, link.to] {
        if id.index() >= model.tasks.len() {
            return Err(format!("it names the task at index {}, which the model does not have", id.index()));
        }
    }
    within_limit("minimum lag", link.min)?;
    link.max.map_or(Ok(()), |max| within_limit("maximum lag", max))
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
