//! Of each `one_of` list, exactly one task is present.

use super::{Violation, name_some};
use crate::{Model, Schedule};

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    for (index, group) in model.one_of.iter().enumerate() {
        let present = group.iter().filter(|&&task| schedule.get(task).is_some()).count();
        if group.is_empty() {
            found.push(Violation(format!("the one_of list at index {index} is empty, so no task of it is present")));
        } else if present != 1 {
            let names = name_some(model, group.iter().copied(), group.len());
            found.push(Violation(format!("exactly one of {names} must be present, but {present} are")));
        }
    }
}
