//! Some of a model's tasks under some of its rules.

use std::sync::Arc;

use gantline_model::exhaustive::KindCase;
use gantline_model::{Calendar, Demand, Interval, Model, ResourceId, ResourceKind, Rule, Task, TaskId};

use super::helpers::Helpers;

/// Both lists are sorted, and the rules name no other tasks.
#[derive(Clone, Debug)]
pub struct Part {
    pub tasks: Vec<TaskId>,
    pub rules: Vec<Rule>,
}

/// One rule, made looser.
#[derive(Clone, Copy)]
pub struct Easing {
    pub rule: Rule,
    /// `None` lifts it.
    pub by: Option<i64>,
}

impl Easing {
    pub fn lifted(rule: Rule) -> Self {
        Self { rule, by: None }
    }
}

impl Part {
    pub fn whole(model: &Model, helpers: &Helpers) -> Self {
        let tasks: Vec<_> = (0..model.tasks.len()).map(TaskId::new).collect();
        let mut rules = Vec::from_iter(model.horizon.map(|_| Rule::Horizon));
        rules.extend((0..model.links.len()).map(Rule::MinLag));
        rules.extend((0..model.links.len()).filter(|&link| model.links[link].max.is_some()).map(Rule::MaxLag));
        rules.extend((0..model.one_of.len()).map(Rule::OneOf));
        rules.extend((0..model.conditional_links.len()).map(Rule::ConditionalLink));
        rules.extend((0..model.rules.len()).map(Rule::Constraint));
        for &id in &tasks {
            add_task_rules(id, &model[id], &mut rules);
            for (position, mode) in model[id].modes.iter().enumerate().filter(|_| !helpers.has_fixed_needs[id.index()])
            {
                rules.extend((0..mode.needs.len()).map(|need| Rule::Need(id, position, need)));
            }
        }
        for (index, resource) in model.resources.iter().enumerate() {
            add_resource_rules(ResourceId::new(index), &resource.kind, &mut rules);
        }
        rules.sort();
        Self { tasks, rules }
    }

    /// These rules, the tasks that they name, and `others`.
    pub fn of_rules(model: &Model, mut rules: Vec<Rule>, others: Vec<TaskId>) -> Self {
        let mut tasks: Vec<_> = rules.iter().flat_map(|&rule| named_tasks(model, rule)).chain(others).collect();
        tasks.sort_unstable();
        tasks.dedup();
        rules.sort_unstable();
        rules.dedup();
        Self { tasks, rules }
    }

    /// These sorted tasks, under those of the rules that name no others.
    pub fn with_tasks(&self, model: &Model, tasks: Vec<TaskId>) -> Self {
        let stays = |&rule: &Rule| named_tasks(model, rule).all(|task| tasks.binary_search(&task).is_ok());
        Self { rules: self.rules.iter().copied().filter(stays).collect(), tasks }
    }

    pub fn has_rule(&self, rule: Rule) -> bool {
        self.rules.binary_search(&rule).is_ok()
    }

    pub fn position(&self, task: TaskId) -> Option<usize> {
        self.tasks.binary_search(&task).ok()
    }

    pub fn size(&self) -> u64 {
        (self.tasks.len() + self.rules.len()) as u64
    }
}

/// The tasks without which a rule lapses. A rule on a list of tasks has none: it binds those that are there.
pub fn named_tasks(model: &Model, rule: Rule) -> impl Iterator<Item = TaskId> + use<> {
    let (pair, list) = match rule {
        Rule::MinLag(link) | Rule::MaxLag(link) => ([Some(model.links[link].from), Some(model.links[link].to)], vec![]),
        Rule::ConditionalLink(index) => {
            let it = &model.conditional_links[index];
            ([Some(it.link.from), Some(it.link.to)], it.when.iter().map(|fact| fact.task).collect())
        }
        Rule::OneOf(list) => ([None; 2], model.one_of[list].clone()),
        Rule::Constraint(index) => match model.rules[index].demand {
            Demand::AnyOf(_) | Demand::Sum { .. } | Demand::Consecutive(..) => ([None; 2], model.rules[index].tasks()),
            Demand::AllOrNone(_) | Demand::Same(..) | Demand::Different(..) | Demand::SameOrder(_) => {
                ([None; 2], vec![])
            }
        },
        _ => ([rule.task(), None], vec![]),
    };
    pair.into_iter().flatten().chain(list)
}

/// Whether a task or a resource with these breaks and this calendar ever rests.
pub fn rests(breaks: &[Interval], calendar: &Option<Arc<Calendar>>) -> bool {
    takes_time(breaks) || calendar.is_some()
}

fn takes_time(intervals: &[Interval]) -> bool {
    intervals.iter().any(|interval| interval.start < interval.end)
}

fn add_task_rules(id: TaskId, task: &Task, rules: &mut Vec<Rule>) {
    let mut add = |applies: bool, rule: fn(TaskId) -> Rule| rules.extend(applies.then(|| rule(id)));
    add(task.release > 0, Rule::Release);
    add(task.latest_start.is_some(), Rule::LatestStart);
    add(task.earliest_end > Some(0), Rule::EarliestEnd);
    add(task.is_span(), Rule::Span);
    add(task.deadline.is_some(), Rule::Deadline);
    add(rests(&task.breaks, &task.calendar), Rule::TaskBreaks);
    if let Some(limits) = task.split.limits() {
        add(limits.min_piece > 1, Rule::MinPiece);
        add(limits.max_piece.is_some(), Rule::MaxPiece);
        add(limits.min_pause > 1, Rule::MinPause);
        add(limits.max_pause.is_some(), Rule::MaxPause);
        add(limits.min_pauses > 0, Rule::MinPauses);
        add(limits.max_pauses.is_some(), Rule::MaxPauses);
        add(takes_time(&limits.required), Rule::Required);
    }
}

fn add_resource_rules(id: ResourceId, kind: &ResourceKind, rules: &mut Vec<Rule>) {
    let mut add = |applies: bool, rule: fn(ResourceId) -> Rule| rules.extend(applies.then(|| rule(id)));
    match kind.case() {
        KindCase::Renewable(renewable) => {
            add(true, Rule::Capacity);
            add(!renewable.setups.is_empty(), Rule::Setups);
            add(rests(&renewable.breaks, &renewable.calendar), Rule::ResourceBreaks);
            add(renewable.batch, Rule::Batch);
            let forbidden = renewable.setups.iter().enumerate().filter(|(_, setup)| setup.forbidden);
            rules.extend(forbidden.map(|(position, _)| Rule::Forbidden(id, position)));
        }
        KindCase::Stock(stock) => {
            add(stock.capacity.is_some(), Rule::Capacity);
            add(true, Rule::Supply);
            // Under a capacity, an earlier delivery or a later demand may do harm.
            let movable = (0..stock.deliveries.len()).filter(|_| stock.capacity.is_none());
            rules.extend(movable.map(|position| Rule::Delivery(id, position)));
        }
        KindCase::Energy(_) => add(true, Rule::Capacity),
        KindCase::State => add(true, Rule::States),
    }
}
