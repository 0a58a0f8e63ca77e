//! Small parts that are often the cause, tried before the whole model is taken apart.

use gantline_model::{Mode, Model, ResourceId, ResourceKind, Rule, TaskId};

use super::oracle::{Oracle, Verdict};
use super::part::{Part, named_tasks};
use crate::graph::Graph;

/// The most tasks that are tried alone for needing more than there is.
const MOST_OVERSIZED: usize = 8;

/// A part of `whole` without a schedule, found with at most half of the work that is left.
pub fn narrow(oracle: &mut Oracle, whole: &Part) -> Option<Part> {
    let model = oracle.model;
    let reserve = oracle.budget.work_left() / 2;
    if !oracle.budget.pay(whole.size() / 8) {
        return None;
    }
    let oversized = whole.tasks.iter().filter(|&&task| is_oversized(model, task)).take(MOST_OVERSIZED);
    let alone = oversized.map(|&task| whole.with_tasks(model, vec![task]));
    let pushed_by = pushed_by(model);
    let dated = std::iter::once_with(|| whole.with_tasks(model, before_deadlines(model, &pushed_by)));
    let stocks = std::iter::once_with(|| under_stocks_alone(model, whole)).flatten();
    let overworked = overworked(model, whole);
    for part in alone.chain(overworked).chain(stocks).chain(cycles_of_links(model, whole, &pushed_by)).chain(dated) {
        if oracle.budget.is_spent() || oracle.budget.work_left() < reserve {
            break;
        }
        if part.size() < whole.size() && oracle.ask(&part, None) == Verdict::Infeasible {
            return Some(part);
        }
    }
    None
}

fn is_oversized(model: &Model, task: TaskId) -> bool {
    let exceeds = |&(id, amount): &(ResourceId, i64)| model[id].as_renewable().is_some_and(|it| amount > it.capacity);
    let overloads = |mode: &Mode| mode.duration.least() > 0 && mode.uses.iter().any(exceeds);
    !model[task].optional && model[task].modes.iter().all(overloads)
}

/// Each renewable resource with more work than its capacity gives before the horizon, and its users.
fn overworked(model: &Model, whole: &Part) -> impl Iterator<Item = Part> {
    let mut work = vec![0; model.resources.len()];
    let mut users = vec![Vec::new(); model.resources.len()];
    let sure = whole.tasks.iter().filter(|&&task| model.horizon.is_some() && !model[task].optional);
    for &task in sure {
        for &(id, _) in &model[task].modes[0].uses {
            let of_mode = |mode: &Mode| {
                let amount = mode.uses.iter().find(|entry| entry.0 == id).map_or(0, |entry| entry.1);
                i128::from(amount) * i128::from(mode.duration.least())
            };
            work[id.index()] += model[task].modes.iter().map(of_mode).min().unwrap_or(0);
            users[id.index()].push(task);
        }
    }
    users.into_iter().zip(work).enumerate().filter_map(move |(index, (tasks, work))| {
        let id = ResourceId::new(index);
        let offered = i128::from(model[id].as_renewable()?.capacity) * i128::from(model.horizon?);
        (work > offered).then(|| Part { tasks, rules: vec![Rule::Horizon, Rule::Capacity(id)] })
    })
}

/// Budgets clash whatever the times.
fn under_stocks_alone(model: &Model, whole: &Part) -> Option<Part> {
    let is_of_stock = |rule: &Rule| match *rule {
        Rule::Supply(id) | Rule::Capacity(id) | Rule::Delivery(id, _) => {
            matches!(model[id].kind, ResourceKind::Stock(_))
        }
        _ => false,
    };
    let rules: Vec<_> = whole.rules.iter().copied().filter(is_of_stock).collect();
    (!rules.is_empty()).then(|| Part { tasks: whole.tasks.clone(), rules })
}

/// An arc from each task to those whose delay can delay it.
fn pushed_by(model: &Model) -> Graph {
    let arcs = model.links.iter().flat_map(|link| {
        let (from, to) = (link.from.index(), link.to.index());
        [(to, from)].into_iter().chain(link.max.map(|_| (from, to)))
    });
    Graph::new(model.tasks.len(), arcs)
}

/// Each strongly connected component of several tasks under its own rules, the smallest first.
fn cycles_of_links(model: &Model, whole: &Part, pushed_by: &Graph) -> impl Iterator<Item = Part> {
    let components = pushed_by.components();
    let mut parts = vec![Part { tasks: Vec::new(), rules: Vec::new() }; components.len()];
    whole.tasks.iter().for_each(|&task| parts[components[task.index()]].tasks.push(task));
    let mut shared = Vec::new();
    for &rule in &whole.rules {
        let mut homes = named_tasks(model, rule).map(|task| components[task.index()]);
        match homes.next() {
            None => shared.push(rule),
            Some(home) if parts[home].tasks.len() > 1 && homes.all(|it| it == home) => parts[home].rules.push(rule),
            Some(_) => {}
        }
    }
    parts.retain(|part| part.tasks.len() > 1);
    parts.sort_by_key(|part| part.tasks.len());
    parts.into_iter().map(move |mut part| {
        part.rules.extend(&shared);
        part.rules.sort();
        part
    })
}

/// The tasks that cannot wait for ever on account of a deadline.
fn before_deadlines(model: &Model, pushed_by: &Graph) -> Vec<TaskId> {
    let mut is_bound: Vec<_> = model.tasks.iter().map(|task| task.deadline.or(task.latest_start).is_some()).collect();
    let mut waiting: Vec<_> = (0..is_bound.len()).filter(|&task| is_bound[task]).collect();
    while let Some(task) = waiting.pop() {
        let earlier = pushed_by.leaving(task).iter().map(|&(earlier, _)| earlier);
        waiting.extend(earlier.filter(|&earlier| !std::mem::replace(&mut is_bound[earlier], true)));
    }
    (0..is_bound.len()).filter(|&task| is_bound[task]).map(TaskId::new).collect()
}
