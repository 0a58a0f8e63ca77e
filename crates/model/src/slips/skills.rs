//! Skills are not declared, so a need for a misspelt one silently makes its mode unusable.

use std::collections::{BTreeMap, BTreeSet};

use super::spelling::{MOST_NOTES, Speller};
use crate::text::quoted;
use crate::{Eligible, Model, Resource};

pub(super) fn notes(model: &Model) -> Vec<String> {
    let renewables = model.resources.iter().filter_map(Resource::as_renewable);
    let known: BTreeSet<&str> = renewables.flat_map(|rule| &rule.skills).map(String::as_str).collect();
    // Each skill that nobody has, with the first task that needs it.
    let mut lacking = BTreeMap::new();
    for task in &model.tasks {
        for need in task.modes.iter().flat_map(|mode| &mode.needs).filter(|need| need.count > 0) {
            if let Eligible::Skill(skill) = &need.eligible
                && !known.contains(skill.as_str())
            {
                lacking.entry(skill).or_insert(&task.name);
            }
        }
    }
    let mut speller = Speller::new();
    let note = |(skill, task): (&String, &String)| {
        let near = speller.near_even_if_short(skill, known.iter().copied());
        let hint = near.map(|near| format!("; is it {} misspelt?", quoted(near))).unwrap_or_default();
        format!("no resource has the skill {}, which {} needs{hint}", quoted(skill), quoted(task))
    };
    lacking.into_iter().take(MOST_NOTES).map(note).collect()
}
