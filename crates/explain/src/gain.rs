//! What one more unit of each resource would gain.

use std::collections::HashSet;

use gantline_model::exhaustive::KindCase;
use gantline_model::{Demand, Eligible, Gain, Model, Outcome, ResourceId, ResourceKind, Status, check_outcome};
use gantline_solver::Options;

use crate::budget::Budget;

/// The most work for one resource, unless the caller sets a limit for all.
const WORK_PER_RESOURCE: u64 = 2_000_000;
/// The work, for each mode and link, of the steps around a solve that cannot be interrupted.
const SETUP_WORK: u64 = 3;

/// How a resource grows.
#[derive(PartialEq)]
enum Growth {
    /// It becomes this.
    Unit(ResourceKind),
    /// A second one like it joins, also in the lists of the needs at these places. A task gets no resource twice, so
    /// that is not the same as another unit.
    Twin(Vec<Place>),
}

/// The positions of a task, its mode and its need.
type Place = (usize, usize, usize);

/// Solves a valid model once more for each resource that can have another unit, which a state resource or a machine
/// with a sequence cannot. A person or machine that only needs ask for gets a twin. The resources share the limits
/// evenly. Empty if `outcome` has no objective.
pub fn gains(model: &Model, outcome: &Outcome, options: &Options) -> Vec<Gain> {
    let Some(objective) = &outcome.objective else { return Vec::new() };
    let mut budget = Budget::new(options);
    let work = options.work_limit.unwrap_or(WORK_PER_RESOURCE);
    let grown = growths(model);
    // Twins of interchangeable resources gain the same, so the first is solved for all.
    let first_alike = |(position, (id, growth)): (usize, &(ResourceId, Growth))| {
        let earlier = if matches!(growth, Growth::Twin(_)) { &grown[..position] } else { &[] };
        earlier.iter().position(|(other, its)| its == growth && model[*other].kind == model[*id].kind)
    };
    let alike: Vec<_> = grown.iter().enumerate().map(first_alike).collect();
    let mut left = alike.iter().filter(|it| it.is_none()).count() as u32;
    let size = model.tasks.iter().map(|task| task.modes.len()).sum::<usize>() + model.links.len();
    let mut gains: Vec<Gain> = Vec::new();
    for ((resource, growth), alike) in grown.into_iter().zip(alike) {
        if let Some(first) = alike {
            gains.push(Gain::new(resource, gains[first].objective.clone(), gains[first].is_proved));
            continue;
        }
        let has_time = !budget.is_spent() && budget.has_time_for(SETUP_WORK * size as u64);
        let found = has_time.then(|| with_growth(model, resource, growth)).and_then(|richer| {
            budget.solve(&richer, work, left).filter(|found| check_outcome(&richer, found).is_empty())
        });
        left -= 1;
        let (reached, bound) = found.map_or((None, None), |found| (found.objective, found.bound));
        // The schedule without the unit is still a schedule with it.
        let best = reached.filter(|reached| reached < objective).unwrap_or_else(|| objective.clone());
        let is_proved = bound.as_ref() == Some(&best) && (outcome.status == Status::Optimal || best == *objective);
        gains.push(Gain::new(resource, best, is_proved));
    }
    gains
}

fn growths(model: &Model) -> Vec<(ResourceId, Growth)> {
    let mut places = vec![Vec::new(); model.resources.len()];
    let (mut skills, mut named, mut machines) = (HashSet::new(), HashSet::new(), HashSet::new());
    for (index, task) in model.tasks.iter().enumerate() {
        for (position, mode) in task.modes.iter().enumerate() {
            named.extend(mode.uses.iter().chain(&mode.provides).map(|&(id, _)| id));
            for (at, need) in mode.needs.iter().enumerate() {
                match &need.eligible {
                    Eligible::AnyOf(all) => all.iter().for_each(|id| places[id.index()].push((index, position, at))),
                    Eligible::Skill(skill) => skills.extend([skill]),
                }
            }
        }
    }
    for rule in &model.rules {
        named.extend(rule.resources());
        if let Demand::Consecutive(_, machine) = rule.demand {
            machines.insert(machine);
        }
    }
    let measured = model.measures.iter().flat_map(|it| &it.summands).filter_map(|it| it.fact());
    let conditions = model.conditional_links.iter().flat_map(|it| &it.when).copied();
    named.extend(measured.chain(conditions).filter_map(|fact| fact.resource()));
    let growth = |(index, places): (usize, Vec<Place>)| {
        let id = ResourceId::new(index);
        let single = model[id].as_renewable().filter(|it| it.capacity == it.whole && !named.contains(&id));
        if single.is_some_and(|it| !places.is_empty() || it.skills.iter().any(|skill| skills.contains(skill))) {
            return Some((id, Growth::Twin(places)));
        }
        Some((id, Growth::Unit(with_one_more(&model[id].kind).filter(|_| !machines.contains(&id))?)))
    };
    places.into_iter().enumerate().filter_map(growth).collect()
}

fn with_growth(model: &Model, resource: ResourceId, growth: Growth) -> Model {
    let mut richer = model.clone();
    match growth {
        Growth::Unit(kind) => richer[resource].kind = kind,
        Growth::Twin(places) => {
            let mut twin = model[resource].clone();
            while model.resources.iter().any(|other| other.name == twin.name) {
                twin.name.push('+');
            }
            let twin = richer.add_resource(twin);
            for (task, mode, need) in places {
                if let Eligible::AnyOf(all) = &mut richer.tasks[task].modes[mode].needs[need].eligible {
                    all.push(twin);
                }
            }
        }
    }
    richer
}

fn with_one_more(kind: &ResourceKind) -> Option<ResourceKind> {
    match kind.case() {
        KindCase::Renewable(renewable) if renewable.setups.is_empty() || renewable.batch => {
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
