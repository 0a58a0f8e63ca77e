//! What one more unit of each resource would gain.

use std::borrow::Cow;

use gantline_model::exhaustive::KindCase;
use gantline_model::{Gain, Model, Outcome, ResourceId, ResourceKind, Status, check_outcome};
use gantline_solver::Options;

use crate::budget::Budget;

/// The most work for one resource, unless the caller sets a limit for all.
const WORK_PER_RESOURCE: u64 = 2_000_000;
/// The work, for each mode and link, of the steps around a solve that cannot be interrupted.
const SETUP_WORK: u64 = 3;

/// Solves a valid model once more for each resource that can have another unit, which a state resource or a machine
/// with setups cannot. The resources share the limits evenly. Empty if `outcome` has no objective.
pub fn gains(model: &Model, outcome: &Outcome, options: &Options) -> Vec<Gain> {
    let Some(objective) = &outcome.objective else { return Vec::new() };
    let mut budget = Budget::new(options);
    let work = options.work_limit.unwrap_or(WORK_PER_RESOURCE);
    let kinds = model.resources.iter().enumerate();
    let grown: Vec<_> = kinds.filter_map(|(at, it)| Some((ResourceId::new(at), with_one_more(&it.kind)?))).collect();
    let count = grown.len();
    let mut richer = Cow::Borrowed(model);
    let size = model.tasks.iter().map(|task| task.modes.len()).sum::<usize>() + model.links.len();
    let gain = |(position, (resource, kind)): (usize, (ResourceId, _))| {
        if budget.is_spent() || !budget.has_time_for(SETUP_WORK * size as u64) {
            return Gain::new(resource, objective.clone(), false);
        }
        let richer = richer.to_mut();
        richer[resource].kind = kind;
        let found = budget.solve(richer, work, (count - position) as u32);
        let found = found.filter(|found| check_outcome(richer, found).is_empty());
        richer[resource].kind = model[resource].kind.clone();
        let Some(Outcome { objective: reached, bound, .. }) = found else {
            return Gain::new(resource, objective.clone(), false);
        };
        // The schedule without the unit is still a schedule with it.
        let best = reached.filter(|reached| reached < objective).unwrap_or_else(|| objective.clone());
        let is_proved = bound.as_ref() == Some(&best) && (outcome.status == Status::Optimal || best == *objective);
        Gain::new(resource, best, is_proved)
    };
    grown.into_iter().enumerate().map(gain).collect()
}

fn with_one_more(kind: &ResourceKind) -> Option<ResourceKind> {
    match kind.case() {
        KindCase::Renewable(renewable) if renewable.setups.is_empty() => {
            let mut renewable = renewable.clone();
            renewable.capacity += 1;
            renewable.changes.iter_mut().for_each(|change| change.capacity += 1);
            Some(ResourceKind::Renewable(renewable))
        }
        KindCase::Stock(stock) => {
            let mut stock = stock.clone();
            stock.initial += 1;
            stock.capacity = stock.capacity.map(|capacity| capacity + 1);
            Some(ResourceKind::Stock(stock))
        }
        KindCase::Energy(energy) => {
            let mut energy = energy.clone();
            energy.capacity += 1;
            Some(ResourceKind::Energy(energy))
        }
        KindCase::Renewable(_) | KindCase::State => None,
    }
}
