//! The features that do not combine with criticality levels or uncertain durations, anywhere in one model.

use super::Subject;
use crate::text::quoted;
use crate::{Duration, Mode, Model, Resource, ResourceKind, Split, Sum, Task, Term};

/// A feature's name in a message, and whether a part of the model has it.
type Feature<T> = (&'static str, fn(&T) -> bool);

const RESOURCES_BEYOND_LEVELS: [Feature<Resource>; 4] = [
    ("\"breaks\"", |resource| resource.as_renewable().is_some_and(|rule| rule.has_breaks())),
    ("\"setups\"", |resource| resource.as_renewable().is_some_and(|rule| !rule.setups.is_empty())),
    ("energy resources", |resource| matches!(resource.kind, ResourceKind::Energy(_))),
    ("state resources", |resource| matches!(resource.kind, ResourceKind::State)),
];

const TASKS_BEYOND_LEVELS: [Feature<Task>; 3] = [
    ("\"split\"", |task| task.split != Split::Never),
    ("\"breaks\"", Task::has_breaks),
    ("\"provides\"", |task| task.modes.iter().any(|mode| !mode.provides.is_empty())),
];

/// Beside those beyond levels.
const RESOURCES_BEYOND_PLANS: [Feature<Resource>; 2] = [
    ("capacity \"changes\"", |resource| resource.as_renewable().is_some_and(|rule| !rule.changes.is_empty())),
    ("stocks", |resource| matches!(resource.kind, ResourceKind::Stock(_))),
];

/// Beside those beyond levels.
const TASKS_BEYOND_PLANS: [Feature<Task>; 4] = [
    ("\"modes\"", |task| task.modes.len() > 1),
    ("\"optional\" tasks", |task| task.optional),
    ("duration ranges", |task| task.modes.iter().any(|mode| mode.duration.least() < mode.duration.most())),
    ("criticality \"levels\"", |task| task.modes.iter().any(has_levels)),
];

/// The error is the part that has the second feature, and the cause.
pub(super) fn validate(model: &Model) -> Result<(), (Subject, String)> {
    let first_with = |has: fn(&Mode) -> bool| model.tasks.iter().find(|task| task.modes.iter().any(has));
    let refuse = |own: &str, task: &Task, (subject, other): (Subject, &str)| {
        Err((subject, format!("{own}, which {} has, do not combine with {other}", quoted(&task.name))))
    };
    if let Some(task) = first_with(|mode| matches!(mode.duration, Duration::Uncertain { .. })) {
        let is_makespan = model.objective.ranks == [Sum::from(Term::Makespan)];
        let objective = (!is_makespan).then_some((Subject::Objective, "an objective other than the makespan"));
        beyond_plans(model).or(objective).map_or(Ok(()), |other| refuse("uncertain durations", task, other))
    } else if let Some(task) = first_with(has_levels) {
        let other = find(model, &RESOURCES_BEYOND_LEVELS, &TASKS_BEYOND_LEVELS);
        other.map_or(Ok(()), |other| refuse("criticality \"levels\"", task, other))
    } else {
        Ok(())
    }
}

/// The name of a feature of the model that a dispatcher knows nothing of.
pub(crate) fn beyond_dispatch(model: &Model) -> Option<&'static str> {
    beyond_plans(model).map(|(_, name)| name)
}

fn beyond_plans(model: &Model) -> Option<(Subject, &'static str)> {
    find(model, &RESOURCES_BEYOND_LEVELS, &TASKS_BEYOND_LEVELS)
        .or_else(|| find(model, &RESOURCES_BEYOND_PLANS, &TASKS_BEYOND_PLANS))
        .or_else(|| (!model.one_of.is_empty()).then_some((Subject::OneOf(0), "\"one_of\"")))
}

fn has_levels(mode: &Mode) -> bool {
    matches!(mode.duration, Duration::Levels(_))
}

fn find(model: &Model, resources: &[Feature<Resource>], tasks: &[Feature<Task>]) -> Option<(Subject, &'static str)> {
    fn first<T>(parts: &[T], features: &[Feature<T>]) -> Option<(usize, &'static str)> {
        features.iter().find_map(|&(name, has)| Some((parts.iter().position(has)?, name)))
    }
    let resource = first(&model.resources, resources).map(|(index, name)| (Subject::Resource(index), name));
    resource.or_else(|| first(&model.tasks, tasks).map(|(index, name)| (Subject::Task(index), name)))
}
