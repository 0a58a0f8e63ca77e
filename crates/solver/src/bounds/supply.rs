//! Bounds on the makespan from resources whose capacity varies: no schedule ends before each resource has supplied
//! the work that is surely asked of it.

use gantline_model::{Renewable, ResourceId, ResourceKind, Time, WorkingTime, WorkingTimes};

use crate::problem::Problem;
use crate::problem::presolve::windows::Windows;
use crate::problem::project::FOREVER;
use crate::problem::relaxation::{amount, capacity_steps, length_at};

/// The best such bound over the resources with breaks, capacity changes or periods.
pub fn least_makespan(problem: &Problem, windows: &Windows) -> Time {
    let model = problem.model;
    // For each resource, the earliest start of a sure user, and their least work.
    let mut needs = vec![(FOREVER, 0); model.resources.len()];
    let mut is_provided = vec![false; model.resources.len()];
    for (task, &earliest) in model.tasks.iter().zip(&windows.earliest) {
        task.modes.iter().flat_map(|mode| &mode.provides).for_each(|entry| is_provided[entry.0.index()] = true);
        for &(resource, _) in task.modes[0].uses.iter().filter(|_| !task.optional) {
            let works = task.modes.iter().map(|mode| {
                i128::from(length_at(mode, 0, mode.duration.least())) * i128::from(amount(&mode.uses, resource))
            });
            let (head, work) = &mut needs[resource.index()];
            *head = earliest.min(*head);
            *work += works.min().unwrap_or(0);
        }
    }
    let mut calendars = WorkingTimes::new(model);
    let bound = |(at, &(head, work)): (usize, &(Time, i128))| match &model.resources[at].kind {
        _ if work == 0 || is_provided[at] => 0,
        ResourceKind::Renewable(rule) => supplied_by(rule, &calendars.of_resource(ResourceId::new(at)), head, work),
        ResourceKind::Energy(rule) if rule.capacity > 0 => ((work - 1) / i128::from(rule.capacity)
            + i128::from(head / rule.period))
        .saturating_mul(rule.period.into())
        .saturating_add(1),
        _ => 0,
    };
    needs.iter().enumerate().map(bound).fold(0, i128::max).min(FOREVER.into()) as Time
}

/// The time by which the resource has offered `work` since `from`.
fn supplied_by(rule: &Renewable, calendar: &WorkingTime, from: Time, mut work: i128) -> i128 {
    let steps = capacity_steps(rule);
    let mut count = calendar.count(from);
    for (&(_, capacity), end) in steps.iter().zip(steps.iter().skip(1).map(|step| step.0).chain([FOREVER])) {
        let length = i128::from((calendar.count(end) - count).max(0));
        let capacity = i128::from(capacity);
        if length * capacity >= work {
            return (calendar.instant(count + ((work - 1) / capacity) as Time) + 1).into();
        }
        count += length as Time;
        work -= length * capacity;
    }
    FOREVER.into()
}
