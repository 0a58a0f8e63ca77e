//! States are not declared, so a task with a misspelt one silently runs alone.

use std::collections::{BTreeMap, BTreeSet};

use super::spelling::{MOST_NOTES, Speller};
use crate::Model;
use crate::text::quoted;

pub(super) fn notes(model: &Model) -> Vec<String> {
    // By resource and state, the positions of the tasks that accept it.
    let mut acceptors: BTreeMap<_, BTreeMap<&str, BTreeSet<usize>>> = BTreeMap::new();
    for (index, task) in model.tasks.iter().enumerate() {
        for (resource, states) in task.modes.iter().flat_map(|mode| &mode.states) {
            for state in states {
                acceptors.entry(*resource).or_default().entry(state).or_default().insert(index);
            }
        }
    }
    let (mut speller, mut notes) = (Speller::new(), Vec::new());
    for (&resource, states) in &acceptors {
        let mut told = BTreeSet::new();
        for (&state, tasks) in states.iter().filter(|(_, tasks)| tasks.len() == 1) {
            let Some(&task) = tasks.first().filter(|_| !told.contains(state)) else { continue };
            // Whoever lists both spellings for one task means two states.
            let others = states.iter().filter(|(_, tasks)| !tasks.contains(&task)).map(|(&other, _)| other);
            let Some(near) = speller.near(state, others) else { continue };
            told.insert(near);
            notes.push(format!(
                "only {} accepts the state {} of {}, and other tasks accept {}; is one misspelt?",
                quoted(&model.tasks[task].name),
                quoted(state),
                quoted(&model[resource].name),
                quoted(near),
            ));
        }
    }
    notes.truncate(MOST_NOTES);
    notes
}
