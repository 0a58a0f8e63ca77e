//! The checker: holds a schedule against the definitions, one file for each rule.
//!
//! It trusts the model to have passed [`Model::validate`], and trusts nothing in the schedule:
//! differences of its times are taken in `i128`. Its cost is O(n log n) in the size of the model,
//! whatever the time unit.

mod claims;
mod duration;
mod link;
mod objective;
mod presence;
mod renewable;
mod window;

use std::fmt;

use crate::{Mode, Model, Outcome, Placement, Schedule, Task, TaskId};

pub use objective::score;

/// One way in which a result breaks its model. Its text uses the model's own names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation(String);

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Every rule of a valid `model` that `schedule` breaks.
pub fn check_schedule(model: &Model, schedule: &Schedule) -> Vec<Violation> {
    let mut found = Vec::new();
    presence::check(model, schedule, &mut found);
    // With another number of rows there is no telling which row belongs to which task.
    if schedule.tasks.len() == model.tasks.len() {
        for placed in placed_tasks(model, schedule) {
            duration::check(&placed, &mut found);
            window::check(model, &placed, &mut found);
        }
        link::check(model, schedule, &mut found);
        renewable::check(model, schedule, &mut found);
    }
    found
}

/// Everything wrong with `outcome` that shows without solving: its schedule's violations, and a
/// status, objective or bound that does not fit.
pub fn check_outcome(model: &Model, outcome: &Outcome) -> Vec<Violation> {
    let mut found = outcome.schedule.as_ref().map_or_else(Vec::new, |schedule| check_schedule(model, schedule));
    claims::check(model, outcome, &mut found);
    found
}

/// A present task with its picked mode.
struct Placed<'a> {
    id: TaskId,
    task: &'a Task,
    mode: &'a Mode,
    at: &'a Placement,
}

/// Skips the rows that `presence` reports.
fn placed_tasks<'a>(model: &'a Model, schedule: &'a Schedule) -> impl Iterator<Item = Placed<'a>> {
    model.tasks.iter().zip(&schedule.tasks).enumerate().filter_map(|(index, (task, row))| {
        let at = row.as_ref()?;
        Some(Placed { id: TaskId::new(index), task, mode: task.modes.get(at.mode)?, at })
    })
}
