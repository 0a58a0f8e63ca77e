//! Facts, rules and measures.

use std::collections::HashSet;

use super::{Verdict, known_resource, known_task, within_limit};
use crate::text::quoted;
use crate::{
    Constraint, Demand, Detail, Fact, Measure, Model, PLAIN_TERMS, ResourceId, ResourceKind, Summand, TASK_END_PREFIX,
    TaskId, term_name,
};

pub(super) fn validate_facts(model: &Model, facts: &[Fact]) -> Verdict {
    for fact in facts {
        let task = known_task(model, fact.task)?;
        match fact.detail {
            Detail::Mode(mode) if mode >= task.modes.len() => {
                let last = task.modes.len().saturating_sub(1);
                return Err(format!(
                    "it names mode {mode} of {}, whose modes count from 0 to {last}",
                    quoted(&task.name)
                ));
            }
            Detail::On(resource) => validate_usable(model, resource)?,
            Detail::Present | Detail::Mode(_) => {}
        }
    }
    Ok(())
}

fn validate_usable(model: &Model, id: ResourceId) -> Verdict {
    let resource = known_resource(model, id)?;
    match resource.kind {
        ResourceKind::Renewable(_) | ResourceKind::Energy(_) => Ok(()),
        ResourceKind::Stock(_) | ResourceKind::State => {
            Err(format!("it names {}, which no task can have in \"uses\" or \"needs\"", quoted(&resource.name)))
        }
    }
}

fn validate_summands(model: &Model, summands: &[Summand]) -> Verdict {
    summands.iter().try_for_each(|summand| {
        known_task(model, summand.task())?;
        validate_facts(model, summand.fact().as_slice())?;
        within_limit("factor", summand.times)
    })
}

pub(super) fn validate_distinct(model: &Model, tasks: &[TaskId]) -> Verdict {
    let mut listed = HashSet::with_capacity(tasks.len());
    for &id in tasks {
        let task = known_task(model, id)?;
        if !listed.insert(id) {
            return Err(format!("it lists {} twice", quoted(&task.name)));
        }
    }
    Ok(())
}

pub(super) fn validate_rule(model: &Model, Constraint { demand, when, name: _ }: &Constraint) -> Verdict {
    validate_facts(model, when)?;
    if !when.is_empty() && !matches!(demand, Demand::AnyOf(_) | Demand::Sum { .. }) {
        return Err("only \"any_of\" and \"sum\" take a condition".to_owned());
    }
    match demand {
        Demand::AnyOf(facts) => validate_facts(model, facts),
        Demand::Sum { min: None, max: None, .. } => Err("its sum has neither \"min\" nor \"max\"".to_owned()),
        Demand::Sum { summands, min, max } => {
            min.iter().chain(max).try_for_each(|&end| within_limit("limit of the sum", end))?;
            validate_summands(model, summands)
        }
        Demand::AllOrNone(tasks) => validate_distinct(model, tasks),
        Demand::Same(tasks, among) | Demand::Different(tasks, among) => {
            validate_distinct(model, tasks)?;
            among.iter().try_for_each(|&resource| validate_usable(model, resource))
        }
        Demand::Consecutive(pair, machine) => {
            validate_distinct(model, pair)?;
            let machine = known_resource(model, *machine)?;
            match machine.as_renewable() {
                Some(rule) if rule.capacity == 1 && rule.changes.iter().all(|change| change.capacity <= 1) => Ok(()),
                _ => Err(format!("{} is not a renewable resource of capacity 1", quoted(&machine.name))),
            }
        }
        Demand::SameOrder(lists) => {
            if let Some(pair) = lists.windows(2).find(|pair| pair[0].len() != pair[1].len()) {
                return Err(format!("its lists differ in length: {} and {}", pair[0].len(), pair[1].len()));
            }
            lists.iter().try_for_each(|list| validate_distinct(model, list))
        }
    }
}

pub(super) fn validate_measure<'a>(model: &Model, measure: &'a Measure, names: &mut HashSet<&'a str>) -> Verdict {
    if !names.insert(&measure.name) {
        return Err("another measure has the same name".to_owned());
    }
    if measure.name.starts_with(TASK_END_PREFIX) || PLAIN_TERMS.iter().any(|&it| term_name(model, it) == measure.name) {
        return Err("that is the name of a term of the objective".to_owned());
    }
    if measure.rewards_delay() && model.horizon.is_none() {
        return Err("it has a negative factor on a time, so the model needs a horizon".to_owned());
    }
    validate_summands(model, &measure.summands)
}
