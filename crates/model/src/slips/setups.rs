//! Families are not declared, and pairs that are not listed take no time, so a slip silently loses its setups.

use std::collections::{BTreeSet, HashSet};

use super::naming;
use super::spelling::{MOST_NOTES, Speller};
use crate::text::quoted;
use crate::{Candidates, Model, Task};

/// A resource with setups.
struct Machine<'a> {
    name: &'a str,
    /// The families that its setups name.
    named: BTreeSet<&'a str>,
    users: Vec<&'a Task>,
}

pub(super) fn notes(model: &Model) -> Vec<String> {
    let mut machines: Vec<_> = model
        .resources
        .iter()
        .map(|resource| {
            let setups = resource.as_renewable().into_iter().flat_map(|rule| &rule.setups);
            let named: HashSet<_> =
                setups.flat_map(|setup| setup.after().into_iter().chain([setup.to.as_str()])).collect();
            Machine { name: &resource.name, named: named.into_iter().collect(), users: Vec::new() }
        })
        .collect();
    if machines.iter().all(|machine| machine.named.is_empty()) {
        return Vec::new();
    }
    let mut instants = Vec::new();
    let candidates = Candidates::new(model);
    for task in &model.tasks {
        let mut is_on_machine = false;
        let needs = task.modes.iter().flat_map(|mode| &mode.needs);
        let assignable = needs.flat_map(|need| candidates.of(need).iter().map(|&resource| (resource, need.count)));
        for (resource, amount) in task.modes.iter().flat_map(|mode| &mode.uses).copied().chain(assignable) {
            let machine = &mut machines[resource.index()];
            let is_listed = machine.users.last().is_some_and(|last| std::ptr::eq(*last, task));
            if amount > 0 && !machine.named.is_empty() && !is_listed {
                machine.users.push(task);
                is_on_machine = true;
            }
        }
        if is_on_machine && task.family.is_some() && task.modes.iter().all(|mode| mode.duration.most() == 0) {
            instants.push(task.name.as_str());
        }
    }
    machines.retain(|machine| !machine.named.is_empty());
    let families: BTreeSet<_> = model.tasks.iter().filter_map(|task| task.family.as_deref()).collect();
    let mut notes = misspelt(&machines, &families);
    let is_explained = !notes.is_empty();
    notes.extend(unmatched(model, &machines, &families, is_explained));
    let text = "a task of length 0 occupies nothing, so no setup comes before or after it, whatever its family";
    notes.extend(naming(text, instants));
    notes
}

/// If a misspelling `is_explained` already, families that match nothing are not told again.
fn unmatched(model: &Model, machines: &[Machine], families: &BTreeSet<&str>, is_explained: bool) -> Vec<String> {
    let tasks: HashSet<_> = model.tasks.iter().map(|task| task.name.as_str()).collect();
    let is_any_used = machines.iter().any(|machine| !machine.users.is_empty());
    let mut named_tasks = BTreeSet::new();
    let mut unmatched = Vec::new();
    let mut unused = Vec::new();
    let mut by_task_names = Vec::new();
    for machine in machines {
        let own: Vec<_> = machine.users.iter().filter_map(|task| task.family.as_deref()).collect();
        let strays: Vec<_> = machine.named.iter().filter(|it| tasks.contains(*it) && !families.contains(*it)).collect();
        // One table often serves many machines, of which some have little or nothing to do.
        let is_foreign = !is_explained && machine.named.is_disjoint(families) && !machine.users.is_empty();
        if !strays.is_empty() {
            named_tasks.extend(strays.into_iter().copied());
            by_task_names.push(machine.name);
        } else if !is_any_used {
            unused.push(machine.name);
        } else if is_foreign || (own.is_empty() && machine.users.len() > 1) {
            unmatched.push(machine.name);
        }
    }
    let by_task_names = by_task_names.first().and_then(|&first| {
        let others = if by_task_names.len() > 1 { " and of other resources" } else { "" };
        let text = format!(
            "the setups of {}{others} name tasks, not families, and so do not apply; give these tasks a \"family\"",
            quoted(first)
        );
        naming(&text, named_tasks)
    });
    let unmatched = naming("setups never apply where no task on the resource has a family that they name", unmatched);
    let unused = naming("setups never apply to a resource that no task uses", unused);
    [by_task_names, unmatched, unused].into_iter().flatten().collect()
}

/// A family that only setups or only tasks have, if it resembles one that the other side has.
fn misspelt(machines: &[Machine], families: &BTreeSet<&str>) -> Vec<String> {
    let named: BTreeSet<_> = machines.iter().flat_map(|machine| &machine.named).copied().collect();
    let users = machines.iter().flat_map(|machine| &machine.users);
    let used: BTreeSet<_> = users.filter_map(|task| task.family.as_deref()).collect();
    let taskless: Vec<_> = named.difference(families).copied().collect();
    let mut speller = Speller::new();
    let mut notes = Vec::new();
    let mut told = BTreeSet::new();
    for &stray in used.difference(&named) {
        let near = speller.near(stray, named.iter().copied());
        let Some(near) = near.or_else(|| speller.near_even_if_short(stray, taskless.iter().copied())) else { continue };
        told.insert(near);
        notes.push(if families.contains(near) {
            format!("no setup names the family {}; is it {} misspelt?", quoted(stray), quoted(near))
        } else {
            format!("no task has the family {}, and no setup names {}; is one misspelt?", quoted(near), quoted(stray))
        });
    }
    for &stray in taskless.iter().filter(|it| !told.contains(*it)) {
        if let Some(near) = speller.near(stray, used.iter().copied()) {
            notes.push(format!(
                "no task has the family {} that a setup names; is it {} misspelt?",
                quoted(stray),
                quoted(near)
            ));
        }
    }
    notes.truncate(MOST_NOTES);
    notes
}
