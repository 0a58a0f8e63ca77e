//! Each need of a task gets its count of eligible resources, and the task gets none twice.

use super::{Placed, Violation};
use crate::text::quoted;
use crate::{Candidates, Model};

pub(super) fn check(model: &Model, candidates: &Candidates, placed: &Placed<'_>, found: &mut Vec<Violation>) {
    let (needs, assigned) = (&placed.mode.needs, &placed.at.assigned);
    if needs.len() != assigned.len() {
        let fault = format!("has {} needs, but {} lists of assigned resources", needs.len(), assigned.len());
        return found.push(placed.violation(fault));
    }
    if needs.is_empty() {
        return;
    }
    for (index, (need, resources)) in needs.iter().zip(assigned).enumerate() {
        if resources.len() as i64 != need.count {
            found.push(placed.violation(format_args!(
                "is assigned {} for need {index}, which asks for {}",
                resources.len(),
                need.count
            )));
        }
        if let Some(&stranger) = resources.iter().find(|resource| !candidates.of(need).contains(resource)) {
            let name = quoted(&model[stranger].name);
            found.push(placed.violation(format_args!("is assigned {name}, which cannot meet need {index}")));
        }
    }
    let mut taken: Vec<_> = placed.uses().map(|(resource, _)| resource).collect();
    taken.sort_unstable();
    if let Some(pair) = taken.windows(2).find(|pair| pair[0] == pair[1]) {
        found.push(placed.violation(format_args!("gets {} twice", quoted(&model[pair[0]].name))));
    }
}
