use std::collections::HashSet;

use super::{Verdict, non_negative, non_negative_if_given, validate_interval, within_limit};
use crate::text::quoted;
use crate::{Duration, Mode, Model, ResourceId, ResourceKind, SplitLimits, Task, Time};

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
    non_negative_if_given("due date", task.due)?;
    non_negative("weight", task.weight)?;
    within_limit("skip cost", task.skip_cost)?;
    task.breaks.iter().try_for_each(|interval| validate_interval("break", interval))?;
    if task.modes.is_empty() {
        return Err("it has no modes, and needs at least one".to_owned());
    }
    for (index, mode) in task.modes.iter().enumerate() {
        validate_mode(model, mode, in_list)
            .map_err(|cause| if task.modes.len() > 1 { format!("in mode {index}, {cause}") } else { cause })?;
    }
    task.split.limits().map_or(Ok(()), |limits| validate_split(model, task, limits))
}

fn validate_mode(model: &Model, mode: &Mode, in_list: &mut [bool]) -> Verdict {
    match mode.duration {
        Duration::Fixed(length) => non_negative("duration", length)?,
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

fn validate_split(model: &Model, task: &Task, limits: &SplitLimits) -> Verdict {
    non_negative("min_piece", limits.min_piece)?;
    non_negative_if_given("max_piece", limits.max_piece)?;
    non_negative("min_pause", limits.min_pause)?;
    non_negative_if_given("max_pause", limits.max_pause)?;
    non_negative("min_pauses", limits.min_pauses)?;
    non_negative_if_given("max_pauses", limits.max_pauses)?;
    limits.required.iter().try_for_each(|interval| validate_interval("required interval", interval))?;
    for &(id, amount) in task.modes.iter().flat_map(|mode| &mode.uses) {
        if amount > 0 && model[id].as_renewable().is_some_and(|renewable| !renewable.setups.is_empty()) {
            let name = quoted(&model[id].name);
            return Err(format!("a \"split\" object does not combine with the \"setups\" of {name}, which it uses"));
        }
    }
    Ok(())
}
