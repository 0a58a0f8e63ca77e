//! On a resource with setups, each task starts at least the setup time after the one directly before it ends.

use std::collections::HashMap;

use super::{Violation, placed_tasks};
use crate::text::quoted;
use crate::{Model, ResourceId, Schedule, Setup};

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    let setups_of = |id: ResourceId| -> &[Setup] { model[id].as_renewable().map_or(&[], |it| &it.setups) };
    if (0..model.resources.len()).all(|index| setups_of(ResourceId::new(index)).is_empty()) {
        return;
    }
    let mut visits = Vec::new();
    for placed in placed_tasks(model, schedule).filter(|placed| placed.at.start < placed.at.end) {
        let uses = placed.mode.uses.iter().filter(|&&(resource, amount)| amount > 0 && !setups_of(resource).is_empty());
        visits.extend(uses.map(|&(resource, _)| (resource, placed.at.start, placed.at.end, placed.id)));
    }
    visits.sort_unstable();
    for run in visits.chunk_by(|a, b| a.0 == b.0) {
        let resource = run[0].0;
        let times: HashMap<_, _> = setups_of(resource).iter().map(|it| ((&it.from, &it.to), it.time)).collect();
        for (&(_, _, end, first), &(_, start, _, second)) in run.iter().zip(&run[1..]) {
            let families = model[first].family.as_ref().zip(model[second].family.as_ref());
            let time = families.and_then(|pair| times.get(&pair)).copied().unwrap_or(0);
            if i128::from(start) - i128::from(end) < time.into() {
                found.push(Violation(format!(
                    "on {}, {} ends at {end} and {} starts at {start}, but the setup between them takes {time}",
                    quoted(&model[resource].name),
                    quoted(&model[first].name),
                    quoted(&model[second].name),
                )));
            }
        }
    }
}
