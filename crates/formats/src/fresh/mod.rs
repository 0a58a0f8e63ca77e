//! What the writers of new sheets, Project XML and XER share.

mod calendars;
mod links;
mod visible;

use gantline_model::{Feature, Features, Mode, Model, Placement, Renewable, ResourceId, Task, Time, WorkingTimes};

pub(crate) use calendars::{Dater, Pauses, PausesKey};
pub(crate) use links::acyclic_links;
pub(crate) use visible::{Progress, Visible, last_date};

/// What Project XML and XER both hold. A release is held by the constraint on a task's start.
pub(crate) const HELD: Features = Features::of(&[
    Feature::SingleLevel,
    Feature::Machines,
    Feature::Cumulatives,
    Feature::CapacityChanges,
    Feature::Breaks,
    Feature::Calendars,
    Feature::PausesOverBreaks,
    Feature::Links,
    Feature::LinkTypes,
    Feature::MinimumLags,
    Feature::Releases,
    Feature::Deadlines,
    Feature::DueDates,
    Feature::Overdue,
    Feature::Clock,
    Feature::Labels,
    Feature::Makespan,
]);

/// The status date as a time, or else 0. It releases all work that is left.
pub(crate) fn status_time(model: &Model) -> Time {
    let Some((clock, now)) = model.clock.as_ref().zip(model.status_date) else { return 0 };
    clock.calendar().work_between(clock.start_at(0), now).max(0) / clock.unit_minutes()
}

/// The renewable resources that a task holds, with their amounts.
pub(crate) fn held<'a>(model: &'a Model, task: &Task, at: &Placement) -> Vec<(ResourceId, &'a Renewable, i64)> {
    let uses = if task.is_finished() { shown_uses(model, task, &task.modes[at.mode]) } else { at.uses(task).collect() };
    uses.into_iter().filter_map(|(id, amount)| Some((id, model[id].as_renewable()?, amount))).collect()
}

/// Finished work holds nothing in the model, but a file still names who did it, as one whole unit.
pub(crate) fn shown_uses(model: &Model, task: &Task, mode: &Mode) -> Vec<(ResourceId, i64)> {
    let whole = |id: ResourceId| model[id].as_renewable().map_or(0, |rule| rule.whole);
    mode.uses
        .iter()
        .map(|&(id, amount)| (id, if amount == 0 && task.is_finished() { whole(id) } else { amount }))
        .collect()
}

/// An amount, where 1 is one whole resource.
pub(crate) fn units(rule: &Renewable, amount: i64) -> f64 {
    amount as f64 / rule.whole.max(1) as f64
}

/// The time in which a task holds on after its work counts too, so that it keeps its finish.
pub(crate) fn worked<'a>(times: &mut WorkingTimes<'a>, task: &'a Task, at: &Placement) -> Time {
    if task.blocking {
        let time = times.of_placement(task, at);
        time.count(at.end) - time.count(at.start)
    } else {
        at.work(task).map(|piece| piece.end - piece.start).sum()
    }
}
