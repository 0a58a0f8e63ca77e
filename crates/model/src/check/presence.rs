//! The schedule places each task that is not optional, in one of its modes.

use super::Violation;
use crate::text::quoted;
use crate::{Model, Placement, Schedule};

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    let (listed, expected) = (schedule.tasks.len(), model.tasks.len());
    if listed != expected {
        found.push(Violation(format!("the number of tasks is {listed} in the schedule, but {expected} in the model")));
        return;
    }
    for (task, row) in model.tasks.iter().zip(&schedule.tasks) {
        let fault = match row {
            None if task.optional || task.is_span() => continue,
            None => "is missing from the schedule".to_owned(),
            Some(at) if at.mode >= task.modes.len() => format!("has no mode {}", at.mode),
            Some(at) if !knows_resources(model, at) => "is assigned a resource that the model does not have".to_owned(),
            Some(_) => continue,
        };
        found.push(Violation(format!("{} {fault}", quoted(&task.name))));
    }
}

pub(super) fn knows_resources(model: &Model, at: &Placement) -> bool {
    at.assigned.iter().flatten().all(|resource| resource.index() < model.resources.len())
}
