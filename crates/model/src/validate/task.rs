use std::collections::HashSet;

use super::logic::validate_distinct;
use super::{Verdict, known_resource, non_negative, non_negative_if_given, validate_interval, within_limit};
use crate::text::quoted;
use crate::{
    Candidates, Duration, Eligible, Mode, Model, Need, ResourceId, ResourceKind, Split, SplitLimits, Task, TaskId, Time,
};

/// One of a mode's lists of resources.
struct Role {
    verb: &'static str,
    /// The kinds that fit, for a message.
    kinds: &'static str,
    fits: fn(&ResourceKind) -> bool,
}

const USES: Role = Role {
    verb: "uses",
    kinds: "a renewable or energy resource",
    fits: |kind| matches!(kind, ResourceKind::Renewable(_) | ResourceKind::Energy(_)),
};
const PROVIDES: Role =
    Role { verb: "provides", kinds: "a renewable resource", fits: |kind| matches!(kind, ResourceKind::Renewable(_)) };
const CONSUMES: Role = Role { verb: "consumes", kinds: "a stock", fits: |kind| matches!(kind, ResourceKind::Stock(_)) };
const PRODUCES: Role = Role { verb: "produces", ..CONSUMES };
const STATES: Role =
    Role { verb: "lists states of", kinds: "a state resource", fits: |kind| matches!(kind, ResourceKind::State) };

/// `in_list` has a flag for each resource, all clear before the call and after one that succeeds.
pub(super) fn validate<'a>(
    model: &Model,
    task: &'a Task,
    names: &mut HashSet<&'a str>,
    in_list: &mut [bool],
) -> Verdict {
    if !names.insert(&task.name) {
        return Err("another task has the same name".to_owned());
    }
    non_negative("release", task.release)?;
    non_negative_if_given("deadline", task.deadline)?;
    non_negative_if_given("latest start", task.latest_start)?;
    non_negative_if_given("earliest end", task.earliest_end)?;
    task.due.iter().chain(&task.due_from).try_for_each(|&due| within_limit("due date", due))?;
    non_negative_if_given("early weight", task.early_weight)?;
    non_negative("weight", task.weight)?;
    within_limit("priority", task.priority)?;
    if task.tracked().percent_complete > 100 {
        return Err(format!("it is {}% complete, and can be 100% at most", task.tracked().percent_complete));
    }
    within_limit("skip cost", task.skip_cost)?;
    task.breaks.iter().try_for_each(|interval| validate_interval("break", interval))?;
    if task.modes.is_empty() {
        return Err("it has no modes, and needs at least one".to_owned());
    }
    for (index, mode) in task.modes.iter().enumerate() {
        validate_mode(model, mode, in_list)
            .map_err(|cause| if task.modes.len() > 1 { format!("in mode {index}, {cause}") } else { cause })?;
    }
    if task.is_span() {
        validate_span(model, task)?;
    }
    task.split.limits().map_or(Ok(()), |limits| validate_split(task, limits))
}

fn validate_span(model: &Model, task: &Task) -> Verdict {
    validate_distinct(model, &task.spans)?;
    let mode = &task.modes[0];
    let lacks = [
        (task.modes.len() > 1, "modes"),
        (mode.duration != Duration::AtLeast(0), "duration"),
        (task.has_breaks(), "breaks or calendar"),
        (task.split != Split::Never, "\"split\""),
        (task.blocking, "\"blocking\""),
        (!mode.provides.is_empty(), "\"provides\""),
        (!mode.consumes.is_empty() || !mode.produces.is_empty(), "stocks"),
        (!mode.states.is_empty(), "states"),
        (mode.uses.iter().any(|&(id, _)| model[id].as_renewable().is_none()), "energy resources"),
    ];
    lacks.into_iter().find(|(has, _)| *has).map_or(Ok(()), |(_, what)| Err(format!("a span has no {what} of its own")))
}

/// A span among its own members, or above one that is.
pub(super) fn span_in_a_circle(model: &Model) -> Option<usize> {
    let sound: HashSet<_> = model.spans_bottom_up().into_iter().collect();
    (0..model.tasks.len()).find(|&task| model.tasks[task].is_span() && !sound.contains(&TaskId::new(task)))
}

/// Whether the resources that the task uses, or may be assigned, suit the way in which it works.
pub(super) fn validate_users(model: &Model, task: &Task, candidates: &Candidates) -> Verdict {
    for mode in &task.modes {
        if let Some((id, _)) = mode.provides.iter().find(|(id, _)| model[*id].as_renewable().is_some_and(|it| it.batch))
        {
            return Err(format!("it provides {}, which is a batch resource", quoted(&model[*id].name)));
        }
        if task.split == Split::Never && !task.blocking {
            continue;
        }
        let used = mode.uses.iter().filter(|(_, amount)| *amount > 0).map(|(id, _)| id);
        for &id in used.chain(mode.needs.iter().flat_map(|need| candidates.of(need))) {
            let Some(rule) = model[id].as_renewable() else { continue };
            let name = || quoted(&model[id].name);
            if rule.batch {
                return Err(format!("a user of the batch resource {} may not have \"split\" or \"blocking\"", name()));
            }
            if task.split.limits().is_some() && !rule.setups.is_empty() {
                return Err(format!(
                    "a \"split\" object does not combine with the \"setups\" of {}, which it uses",
                    name()
                ));
            }
        }
    }
    Ok(())
}

fn validate_need(model: &Model, need: &Need) -> Verdict {
    non_negative("count of a need", need.count)?;
    if need.amount < 1 {
        return Err(format!("the amount of a need is {}, and must be at least 1", need.amount));
    }
    within_limit("amount of a need", need.amount)?;
    let Eligible::AnyOf(resources) = &need.eligible else { return Ok(()) };
    let mut listed = HashSet::with_capacity(resources.len());
    for &id in resources {
        let resource = known_resource(model, id)?;
        if resource.as_renewable().is_none() {
            return Err(format!(
                "a need lists {}, which is not renewable but {}",
                quoted(&resource.name),
                describe(&resource.kind)
            ));
        }
        if !listed.insert(id) {
            return Err(format!("a need lists {} twice", quoted(&resource.name)));
        }
    }
    Ok(())
}

fn validate_mode(model: &Model, mode: &Mode, in_list: &mut [bool]) -> Verdict {
    match mode.duration {
        Duration::Fixed(length) => non_negative("duration", length)?,
        Duration::AtLeast(min) => non_negative("least duration", min)?,
        Duration::Range { min, max } => {
            non_negative("least duration", min)?;
            non_negative("greatest duration", max)?;
            if min > max {
                return Err(format!("the duration's min of {min} is above its max of {max}"));
            }
        }
        Duration::Levels(ref levels) => validate_levels(levels)?,
        Duration::Uncertain { best, worst } => {
            non_negative("best duration", best)?;
            non_negative("worst duration", worst)?;
            if best > worst {
                return Err(format!("the duration's best of {best} is above its worst of {worst}"));
            }
        }
    }
    within_limit("cost", mode.cost)?;
    mode.needs.iter().try_for_each(|need| validate_need(model, need))?;
    validate_list(model, &USES, &mode.uses, in_list, |&amount| non_negative("demand", amount))?;
    for (role, amounts) in [(&PROVIDES, &mode.provides), (&CONSUMES, &mode.consumes), (&PRODUCES, &mode.produces)] {
        validate_list(model, role, amounts, in_list, |&amount| non_negative("amount", amount))?;
    }
    validate_list(model, &STATES, &mode.states, in_list, |accepted| validate_states(accepted))
}

fn validate_levels(levels: &[Time]) -> Verdict {
    if levels.is_empty() {
        return Err("the duration has no levels, and needs at least one".to_owned());
    }
    levels.iter().try_for_each(|&length| non_negative("duration of a level", length))?;
    match levels.windows(2).find(|pair| pair[1] < pair[0]) {
        Some([lower, upper]) => {
            Err(format!("the duration's levels fall from {lower} to {upper}, and may not decrease"))
        }
        _ => Ok(()),
    }
}

fn validate_list<T>(
    model: &Model,
    role: &Role,
    list: &[(ResourceId, T)],
    in_list: &mut [bool],
    validate_entry: impl Fn(&T) -> Verdict,
) -> Verdict {
    let verb = role.verb;
    for (id, entry) in list {
        let Some(resource) = model.resources.get(id.index()) else {
            return Err(format!("it {verb} the resource at index {}, which the model does not have", id.index()));
        };
        let name = || quoted(&resource.name);
        if !(role.fits)(&resource.kind) {
            return Err(format!("it {verb} {}, which is not {} but {}", name(), role.kinds, describe(&resource.kind)));
        }
        if std::mem::replace(&mut in_list[id.index()], true) {
            return Err(format!("it {verb} {} twice", name()));
        }
        validate_entry(entry).map_err(|cause| format!("for {}, {cause}", name()))?;
    }
    list.iter().for_each(|(id, _)| in_list[id.index()] = false);
    Ok(())
}

fn describe(kind: &ResourceKind) -> &'static str {
    match kind {
        ResourceKind::Renewable(_) => "a renewable resource (for \"uses\" and \"provides\")",
        ResourceKind::Stock(_) => "a stock (for \"consumes\" and \"produces\")",
        ResourceKind::Energy(_) => "an energy resource (for \"uses\")",
        ResourceKind::State => "a state resource (for \"states\")",
    }
}

fn validate_states(accepted: &[String]) -> Verdict {
    if accepted.is_empty() {
        return Err("the list of accepted states is empty".to_owned());
    }
    let mut listed = HashSet::new();
    match accepted.iter().find(|&state| !listed.insert(state)) {
        Some(state) => Err(format!("the state {} is listed twice", quoted(state))),
        None => Ok(()),
    }
}

fn validate_split(task: &Task, limits: &SplitLimits) -> Verdict {
    if task.blocking {
        return Err("a \"split\" object does not combine with \"blocking\"".to_owned());
    }
    non_negative("min_piece", limits.min_piece)?;
    non_negative_if_given("max_piece", limits.max_piece)?;
    non_negative("min_pause", limits.min_pause)?;
    non_negative_if_given("max_pause", limits.max_pause)?;
    non_negative("min_pauses", limits.min_pauses)?;
    non_negative_if_given("max_pauses", limits.max_pauses)?;
    limits.required.iter().try_for_each(|interval| validate_interval("required interval", interval))
}
