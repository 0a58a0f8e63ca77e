//! Families are not declared, so a misspelt one would silently lose its setups.

use std::collections::BTreeSet;

use gantline_model::{Model, Resource};

use crate::suggest;
use crate::text::quote;

/// Each costs a search among the tasks' families.
const MOST_FAMILIES_TRIED: usize = 20;

/// A note on a family that only setups have, if it resembles one that only tasks have.
pub(super) fn likely_slip(model: &Model) -> Option<String> {
    let setups = model.resources.iter().filter_map(Resource::as_renewable).flat_map(|renewable| &renewable.setups);
    let in_setups: BTreeSet<&str> = setups.flat_map(|setup| [setup.from.as_str(), setup.to.as_str()]).collect();
    let in_tasks: BTreeSet<&str> = model.tasks.iter().filter_map(|task| task.family.as_deref()).collect();
    in_setups.difference(&in_tasks).take(MOST_FAMILIES_TRIED).find_map(|&unused| {
        let near = suggest::nearest(unused, in_tasks.difference(&in_setups).copied())?;
        Some(format!("no task has the family {}, and no setup names {}; is one misspelt?", quote(unused), quote(near)))
    })
}
