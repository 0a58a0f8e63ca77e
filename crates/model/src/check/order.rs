//! A plan's order is kept by its schedule, and leaves no tasks unordered that overload a resource.

use super::antichain::Antichains;
use super::{Violation, name_some, placed_tasks};
use crate::lists::Lists;
use crate::text::quoted;
use crate::{LinkType, Mode, Model, Schedule, TaskId};

type Order = [(TaskId, TaskId)];

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    let Some(order) = &schedule.order else { return };
    if let Some(violation) = unknown_task(model, order) {
        found.push(violation);
        return;
    }
    for &(first, second) in order {
        if let (Some(earlier), Some(later)) = (schedule.get(first), schedule.get(second))
            && later.start < earlier.end
        {
            let (first, second) = (quoted(&model[first].name), quoted(&model[second].name));
            let (start, end) = (later.start, earlier.end);
            found.push(Violation(format!(
                "{second} starts at {start}, but the plan puts it after {first}, which ends at {end}"
            )));
        }
    }
    let mut occupying: Vec<_> = placed_tasks(model, schedule).filter(|it| it.at.start < it.at.end).collect();
    occupying.sort_by_key(|placed| placed.at.start);
    let users = occupying.iter().map(|placed| (placed.id, placed.mode));
    check_overloads(model, order, |task| schedule.get(task).is_some(), users, found);
}

/// What is wrong with an order by itself, with every task present and in its first mode.
pub(crate) fn check_order(model: &Model, order: &Order) -> Vec<Violation> {
    let mut found = Vec::from_iter(unknown_task(model, order));
    if found.is_empty() {
        let modes = model.tasks.iter().enumerate().map(|(index, task)| (TaskId::new(index), &task.modes[0]));
        check_overloads(model, order, |_| true, modes.filter(|(_, mode)| mode.duration.most() > 0), &mut found);
    }
    found
}

pub(super) fn unknown_task(model: &Model, order: &Order) -> Option<Violation> {
    let index = order.iter().map(|pair| pair.0.max(pair.1).index()).find(|&index| index >= model.tasks.len())?;
    Some(Violation(format!("the plan names the task at index {index}, which the model does not have")))
}

fn check_overloads<'a>(
    model: &Model,
    order: &Order,
    is_present: impl Fn(TaskId) -> bool,
    users: impl Iterator<Item = (TaskId, &'a Mode)>,
    found: &mut Vec<Violation>,
) {
    let links = model.links.iter().filter(|link| link.kind == LinkType::FinishToStart && link.min >= 0);
    let pairs = order.iter().copied().chain(links.map(|link| (link.from, link.to)));
    let precedences = pairs.filter(|&(a, b)| is_present(a) && is_present(b)).map(|(a, b)| (a.index(), b.index()));
    let mut antichains = Antichains::new(model.tasks.len(), precedences);
    let mut demands = Vec::new();
    for (task, mode) in users {
        let uses = mode.uses.iter().filter(|&&(_, amount)| amount > 0);
        demands.extend(uses.map(|&(resource, amount)| (resource.index(), (task.index(), amount))));
    }
    let demands = Lists::new(model.resources.len(), demands.iter().copied());
    let total = |demands: &[(usize, i64)]| demands.iter().map(|&(_, amount)| amount).sum::<i64>();
    for (index, resource) in model.resources.iter().enumerate() {
        let Some(rule) = resource.as_renewable().filter(|rule| total(&demands[index]) > rule.capacity) else {
            continue;
        };
        let mut unordered = antichains.heaviest(&demands[index]);
        if total(&unordered) > rule.capacity {
            unordered.sort_unstable();
            found.push(Violation(format!(
                "the plan lets {} overlap, which need {} of {}, but its capacity is {}",
                name_some(model, unordered.iter().map(|&(task, _)| TaskId::new(task)), unordered.len()),
                total(&unordered),
                quoted(&resource.name),
                rule.capacity,
            )));
        }
    }
}
