//! A clash has no schedule, and has one without any one member or task.

use std::collections::HashSet;
use std::mem::discriminant;

use gantline_explain::{why, why_in_full};
use gantline_model::{
    Candidates, Demand, Give, Link, Mode, Model, Resource, ResourceId, ResourceKind, Rule, Split, Status, Sum, Task,
    TaskId, Why,
};
use gantline_solver::StopHandle;

use crate::{models, options, solve};

/// Far beyond any number in the random models.
const PLENTY: i64 = 1000;

/// The model with each rule looser by what `give` says, or lifted if that is `None`; and with the tasks optional
/// that are not `needed`. It edits the model in place, where the crate builds a small one.
fn loosened(original: &Model, needed: impl Fn(TaskId) -> bool, give: impl Fn(Rule) -> Option<i64>) -> Model {
    let mut model = original.clone();
    let lowered = |rule, least: i64| give(rule).map_or(0, |by| (least - by).max(0));
    let raised = |rule, most: Option<i64>| Some(most? + give(rule)?);
    model.horizon = raised(Rule::Horizon, model.horizon);
    for (index, link) in model.links.iter_mut().enumerate() {
        link.min -= give(Rule::MinLag(index)).unwrap_or(PLENTY);
        link.max = raised(Rule::MaxLag(index), link.max);
    }
    let lists = original.one_of.iter().enumerate().filter(|&(index, _)| give(Rule::OneOf(index)).is_some());
    model.one_of = lists.map(|(_, list)| list.clone()).collect();
    loosen_logic(&mut model, &needed, &give);
    for (index, task) in model.tasks.iter_mut().enumerate() {
        let id = TaskId::new(index);
        task.latest_start = raised(Rule::LatestStart(id), task.latest_start);
        task.earliest_end = task.earliest_end.map(|end| lowered(Rule::EarliestEnd(id), end));
        for (position, mode) in task.modes.iter_mut().enumerate() {
            for (at, need) in mode.needs.iter_mut().enumerate() {
                need.count = lowered(Rule::Need(id, position, at), need.count);
            }
        }
        task.release = lowered(Rule::Release(id), task.release);
        task.deadline = raised(Rule::Deadline(id), task.deadline);
        task.breaks.retain(|_| give(Rule::TaskBreaks(id)).is_some());
        task.calendar.take_if(|_| give(Rule::TaskBreaks(id)).is_none());
        if let Split::Anywhere(limits) = &mut task.split {
            limits.min_piece = lowered(Rule::MinPiece(id), limits.min_piece);
            limits.max_piece = raised(Rule::MaxPiece(id), limits.max_piece);
            limits.min_pause = lowered(Rule::MinPause(id), limits.min_pause);
            limits.max_pause = raised(Rule::MaxPause(id), limits.max_pause);
            limits.min_pauses = lowered(Rule::MinPauses(id), limits.min_pauses);
            limits.max_pauses = raised(Rule::MaxPauses(id), limits.max_pauses);
            limits.required.retain(|_| give(Rule::Required(id)).is_some());
        }
        task.modes.iter_mut().for_each(|mode| mode.states.retain(|entry| give(Rule::States(entry.0)).is_some()));
        match (needed(id), original.is_uncertain()) {
            (true, _) => {}
            _ if task.is_span() => {}
            (false, false) => task.optional = true,
            (false, true) => task.modes[0].duration = 0.into(),
        }
    }
    let may_be_absent = original.may_be_absent();
    for span in original.spans_bottom_up() {
        model[span].spans.retain(|&member| needed(member) && give(Rule::Span(span)).is_some());
        if model[span].spans != original[span].spans {
            let mut rest = Task::new(format!("the rest of {span:?}"), 0..);
            rest.optional = may_be_absent[span.index()] || !needed(span);
            let rest = model.add_task(rest);
            model[span].spans.push(rest);
        }
    }
    for (index, resource) in model.resources.iter_mut().enumerate() {
        let id = ResourceId::new(index);
        let more = give(Rule::Capacity(id)).unwrap_or(PLENTY);
        match &mut resource.kind {
            ResourceKind::Renewable(renewable) => {
                renewable.breaks.retain(|_| give(Rule::ResourceBreaks(id)).is_some());
                renewable.calendar.take_if(|_| give(Rule::ResourceBreaks(id)).is_none());
                let has_setups = give(Rule::Setups(id)).is_some();
                for (at, setup) in renewable.setups.iter_mut().enumerate() {
                    setup.forbidden &= give(Rule::Forbidden(id, at)).is_some();
                    setup.time *= i64::from(has_setups);
                }
                renewable.setups.retain(|setup| has_setups || setup.forbidden);
                renewable.batch &= !renewable.setups.is_empty() || give(Rule::Batch(id)).is_some();
                let is_sequenced =
                    model.rules.iter().any(|it| matches!(it.demand, Demand::Consecutive(_, on) if on == id));
                if (renewable.setups.is_empty() || renewable.batch) && !is_sequenced {
                    renewable.capacity += more;
                    renewable.changes.iter_mut().for_each(|change| change.capacity += more);
                }
            }
            ResourceKind::Stock(stock) => {
                let added = give(Rule::Supply(id)).unwrap_or(PLENTY);
                stock.initial += added;
                for (at, delivery) in stock.deliveries.iter_mut().enumerate().filter(|_| stock.capacity.is_none()) {
                    match give(Rule::Delivery(id, at)) {
                        None if delivery.amount < 0 => delivery.amount = 0,
                        Some(by) if delivery.amount < 0 => delivery.time += by,
                        _ => delivery.time = lowered(Rule::Delivery(id, at), delivery.time),
                    }
                }
                stock.capacity = stock.capacity.map(|capacity| capacity + added + more);
            }
            ResourceKind::Energy(energy) => energy.capacity += more,
            _ => {}
        }
    }
    if !model.is_uncertain() {
        model.objective = Sum::default().into();
    }
    model
}

fn loosen_logic(model: &mut Model, needed: impl Fn(TaskId) -> bool, give: impl Fn(Rule) -> Option<i64>) {
    model.measures.clear();
    for (index, mut it) in std::mem::take(&mut model.conditional_links).into_iter().enumerate() {
        let Some(by) = give(Rule::ConditionalLink(index)) else { continue };
        it.link.min -= by;
        it.link.max = it.link.max.map(|max| max + by);
        model.conditional_links.push(it);
    }
    for (index, mut rule) in std::mem::take(&mut model.rules).into_iter().enumerate() {
        let Some(by) = give(Rule::Constraint(index)) else { continue };
        match &mut rule.demand {
            Demand::Sum { min, max, .. } => (*min, *max) = (min.map(|it| it - by), max.map(|it| it + by)),
            Demand::AllOrNone(tasks) | Demand::Same(tasks, _) | Demand::Different(tasks, _) => {
                tasks.retain(|&it| needed(it))
            }
            // The random lists are pairs.
            Demand::SameOrder(lists) => lists.retain(|list| list.iter().all(|&it| needed(it))),
            Demand::AnyOf(_) | Demand::Consecutive(..) => {}
        }
        model.rules.push(rule);
    }
}

fn eligible(model: &Model, mode: &Mode) -> Vec<ResourceId> {
    let candidates = Candidates::new(model);
    mode.needs.iter().flat_map(|need| candidates.of(need)).copied().collect()
}

/// Whether the needs of a task are no members, since what is assigned to it can help.
fn has_fixed_needs(model: &Model, task: TaskId) -> bool {
    let pauses = model[task].split == Split::OverBreaks;
    let can_help = |id: ResourceId| {
        model[id].as_renewable().is_some_and(|it| !it.setups.is_empty() || (pauses && it.has_breaks()))
    };
    model[task].modes.iter().flat_map(|mode| eligible(model, mode)).any(can_help)
        || model.rules.iter().any(|rule| rule.tasks().contains(&task) && !rule.resources().is_empty())
        || model.conditional_links.iter().flat_map(|it| &it.when).any(|it| it.task == task && it.resource().is_some())
}

fn has_schedule(model: &Model) -> bool {
    let outcome = solve(model);
    assert_ne!(outcome.status, Status::Unknown, "{model:?}");
    outcome.schedule.is_some()
}

/// The clash as a model, less one task or with one rule looser.
fn clash(model: &Model, why: &Why, dropped: Option<TaskId>, eased: Option<(Rule, Option<i64>)>) -> Model {
    let needed = |task| why.tasks.contains(&task) && dropped != Some(task);
    let pauses = |task: TaskId| model[task].split == Split::OverBreaks && (needed(task) || helps(model, why, task));
    let uses = |task: TaskId, id| {
        model[task]
            .modes
            .iter()
            .any(|mode| mode.uses.iter().any(|it| it.0 == id && it.1 > 0) || eligible(model, mode).contains(&id))
    };
    loosened(model, needed, |rule| match rule {
        _ if eased.is_some_and(|eased| eased.0 == rule) => eased?.1,
        Rule::Need(task, ..) if has_fixed_needs(model, task) => Some(0),
        Rule::TaskBreaks(task) if pauses(task) => Some(0),
        Rule::ResourceBreaks(id) if (0..model.tasks.len()).map(TaskId::new).any(|it| pauses(it) && uses(it, id)) => {
            Some(0)
        }
        _ => why.members.iter().any(|member| member.rule == rule).then_some(0),
    })
}

fn helps(model: &Model, why: &Why, task: TaskId) -> bool {
    let lists = |list: &[(ResourceId, i64)], id| list.iter().any(|entry| entry.0 == id);
    why.members.iter().any(|member| {
        model[task].modes.iter().any(|mode| match member.rule {
            Rule::Capacity(id) => lists(&mode.provides, id) || lists(&mode.consumes, id),
            Rule::Supply(id) => lists(&mode.produces, id),
            Rule::Setups(id) | Rule::Forbidden(id, _) => lists(&mode.uses, id) || eligible(model, mode).contains(&id),
            _ => false,
        })
    })
}

/// A task that a rule names cannot go without the rule, so the rule's own test covers it.
fn is_named(model: &Model, why: &Why, task: TaskId) -> bool {
    why.members.iter().any(|member| match member.rule {
        Rule::MinLag(link) | Rule::MaxLag(link) => [model.links[link].from, model.links[link].to].contains(&task),
        Rule::OneOf(list) => model.one_of[list].contains(&task),
        Rule::Constraint(index) => model.rules[index].tasks().contains(&task),
        Rule::ConditionalLink(index) => {
            let it = &model.conditional_links[index];
            [it.link.from, it.link.to].contains(&task) || it.when.iter().any(|fact| fact.task == task)
        }
        rule => format!("{rule:?}").contains(&format!("{task:?}")),
    })
}

fn infeasible_models(seeds: u64) -> impl Iterator<Item = (String, Model)> {
    models(seeds, 7).filter(|(_, model)| !has_schedule(&loosened(model, |_| true, |_| Some(0))))
}

#[test]
fn a_clash_is_infeasible_and_needs_each_member_and_task() {
    let mut kinds = HashSet::new();
    for (label, model) in infeasible_models(150) {
        let why = why_in_full(&model, &options());
        assert!(why.is_minimal && !why.sentences.is_empty(), "{label}: {why:?}");
        assert!(!has_schedule(&clash(&model, &why, None, None)), "{label}: {why:?}");
        for member in &why.members {
            assert!(has_schedule(&clash(&model, &why, None, Some((member.rule, None)))), "{label}: {member:?} {why:?}");
            kinds.insert(discriminant(&member.rule));
        }
        for &task in why.tasks.iter().filter(|&&task| !is_named(&model, &why, task)) {
            assert!(has_schedule(&clash(&model, &why, Some(task), None)), "{label}: {task:?} {why:?}");
        }
    }
    assert!(kinds.len() >= 26, "only {} kinds of rule came up", kinds.len());
}

#[test]
fn each_amount_is_enough_and_less_is_not() {
    let mut amounts = 0;
    for (label, model) in infeasible_models(50) {
        let why = why_in_full(&model, &options());
        for member in &why.members {
            let in_clash = |by| clash(&model, &why, None, Some((member.rule, by)));
            let in_whole = |by| loosened(&model, |_| true, |rule| if rule == member.rule { by } else { Some(0) });
            let cases: [(_, &dyn Fn(_) -> Model); 2] =
                [(member.to_end_clash, &in_clash), (member.to_get_schedule, &in_whole)];
            for (give, eased) in cases {
                let is_true = match give {
                    Give::By(by) => has_schedule(&eased(Some(by))) && !has_schedule(&eased(Some(by - 1))),
                    Give::Wholly => has_schedule(&eased(None)),
                    Give::NotEnough => !has_schedule(&eased(None)),
                    _ => false,
                };
                assert!(is_true, "{label}: {member:?} {why:?}");
                amounts += usize::from(matches!(give, Give::By(_)));
            }
        }
    }
    assert!(amounts > 500, "{amounts}");
}

#[test]
fn a_clash_that_is_cut_short_is_still_infeasible() {
    let mut cut_short = 0;
    for (label, model) in infeasible_models(20) {
        let why = why(&model, &options().work_limit(150));
        assert!(!has_schedule(&clash(&model, &why, None, None)), "{label}: {why:?}");
        assert_eq!(why.sentences.last().unwrap().contains("time ran out"), !why.is_minimal, "{label}");
        cut_short += usize::from(!why.is_minimal);
    }
    assert!(cut_short > 20, "{cut_short}");
}

#[test]
fn no_task_is_kept_only_because_it_pauses_over_a_break() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::machine("crew").breaks([(2, 5)]));
    let dig = model.add_task(Task::new("dig", 3).uses(crew, 1).split(Split::OverBreaks));
    let pour = model.add_task(Task::new("pour", 3).uses(crew, 1).deadline(3));
    model.add_link(Link::new(dig, pour));
    assert_eq!(why(&model, &options()).tasks, [pour]);
}

#[test]
fn a_stop_ends_the_search_at_once() {
    let mut model = Model::new();
    model.add_task(Task::new("dig", 4).deadline(3));
    model.add_task(Task::new("pour", 1));
    let stop = StopHandle::new();
    stop.stop();
    let why = why(&model, &options().stop_with(&stop));
    assert_eq!((why.is_minimal, why.tasks.len()), (false, 2));
}

#[test]
fn the_small_budget_covers_a_long_chain_in_a_large_model() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 5));
    for index in 0..10_000 {
        let task = model.add_task(Task::new(format!("t{index}"), 2).uses(crew, 1));
        if index >= 50 {
            model.add_link(Link::new(TaskId::new(index - 50), task));
        }
    }
    model.tasks[9_999].deadline = Some(399);
    let why = why(&model, &options());
    assert_eq!((why.is_minimal, why.tasks.len(), why.members.len()), (true, 200, 200));
    assert!(why.sentences.len() < 20, "{:?}", why.sentences);
}
