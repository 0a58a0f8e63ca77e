//! Units as whole amounts, and availability as changes of capacity.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use gantline_model::{self as model, Calendar, CapacityChange, Interval, MAX_NUMBER};

use super::axis::Axis;
use super::notes::{Notes, UniqueNames};
use super::outline::Outline;
use super::{Need, Pick, Project, Refusal, Resource, Task};
use crate::text::quote;

const MOST_UNITS: f64 = 1e6;
/// Planners' programs keep units as 32-bit floats.
const PRECISION: f64 = 1e-7;

/// A resource in whole amounts, with times in minutes of the axis.
pub(super) struct Pool {
    name: String,
    whole: i64,
    skills: Vec<String>,
    /// What the capacity gains at each time, from none before time 0.
    supply: BTreeMap<i64, i64>,
    /// The same for the load of the tasks whose dates are fixed.
    fixed: BTreeMap<i64, i64>,
    /// The same for the load of the work that has been done.
    past: BTreeMap<i64, i64>,
}

/// A task's units of each resource, repeats added up.
pub(crate) fn demands(task: &Task) -> BTreeMap<usize, f64> {
    let mut demands = BTreeMap::new();
    task.uses.iter().for_each(|&(resource, units)| *demands.entry(resource).or_insert(0.0) += units);
    demands
}

/// The parts into which a unit is cut so that all these are whole, as far as a file's floats can tell. A coarser
/// rounding could make six sixths overload one unit.
fn parts_of_a_unit(mut all: Vec<f64>) -> Option<i64> {
    all.sort_unstable_by(f64::total_cmp);
    all.dedup();
    let most = all.last().copied().unwrap_or(0.0).max(1.0);
    let is_whole = |parts: f64, units: f64| (units * parts - (units * parts).round()).abs() < PRECISION * parts;
    let usual = [1, 100, 10_000].into_iter().chain((3..1000).chain([1_000_000, 10_000_000]));
    let mut fitting = usual.filter(|&parts| most * parts as f64 <= MAX_NUMBER as f64);
    fitting.find(|&parts| all.iter().all(|&units| is_whole(parts as f64, units)))
}

pub(super) fn pools(
    project: &Project,
    outline: &Outline,
    axis: &Axis,
    notes: &mut Notes,
) -> Result<Vec<Pool>, Refusal> {
    let mut wanted = vec![Vec::new(); project.resources.len()];
    for (index, task) in project.tasks.iter().enumerate() {
        let held = if outline.is_summary(index) { outline.uses[index].clone() } else { demands(task) };
        held.into_iter().for_each(|(resource, units)| wanted[resource].push(units));
    }
    let mut is_candidate = vec![false; wanted.len()];
    let mut seen = HashSet::new();
    for need in project.tasks.iter().flat_map(|task| &task.needs) {
        if matches!(&need.pick, Pick::Skill(skill) if !seen.insert((skill, need.units.to_bits()))) {
            continue;
        }
        for resource in project.candidates(need) {
            wanted[resource].push(need.units);
            is_candidate[resource] = true;
        }
    }
    // A need has one amount for all its candidates, so they are all cut into the same parts.
    let candidates = project.resources.iter().zip(&wanted).zip(&is_candidate).filter(|(_, is_one)| **is_one);
    let common = parts_of_a_unit(candidates.flat_map(|((resource, wanted), _)| all_units(resource, wanted)).collect());
    let mut names = UniqueNames::default();
    let mut pools = Vec::new();
    for ((resource, wanted), is_candidate) in project.resources.iter().zip(wanted).zip(is_candidate) {
        let plain = Resource { name: resource.name.clone(), ..Resource::default() };
        let resource = match flaw(resource, &wanted) {
            None => resource,
            Some(why) if wanted.is_empty() => {
                notes.add(format!("a resource that no task uses {why}, which is passed over"), &resource.name);
                &plain
            }
            Some(why) => {
                return Err(Refusal { task: None, cause: format!("the resource {} {why}", quote(&resource.name)) });
            }
        };
        let periods = &resource.availability;
        let whole = if is_candidate { common } else { parts_of_a_unit(all_units(resource, &wanted).collect()) };
        let Some(whole) = whole else {
            let cause = format!(
                "the resource {} has units that are both too large and too finely divided",
                quote(&resource.name)
            );
            return Err(Refusal { task: None, cause });
        };
        let name = names.take(resource.name.clone());
        if name != resource.name {
            notes.add("resources that share a name have a number added to it", &resource.name);
        }
        match whole {
            1 => {}
            100 => notes.add("resources with parts of a unit are counted in percent", &name),
            _ => notes.add(format!("resources with parts of a percent are counted in 1/{whole} of a unit"), &name),
        }
        let mut pool = Pool {
            name,
            whole,
            skills: resource.skills.clone(),
            supply: BTreeMap::new(),
            fixed: BTreeMap::new(),
            past: BTreeMap::new(),
        };
        if periods.is_empty() {
            let largest = wanted.iter().copied().reduce(f64::max);
            if resource.capacity.is_none() && largest.is_some() {
                notes.add("no capacity is given, so it is taken as the largest single demand", &pool.name);
            }
            pool.supply.insert(0, pool.amount(resource.capacity.or(largest).unwrap_or(1.0)));
        }
        for period in periods {
            let position = |moment| axis.position(moment).max(0);
            let amount = pool.amount(period.units);
            *pool.supply.entry(period.from.map_or(0, position)).or_insert(0) += amount;
            if let Some(until) = period.until {
                *pool.supply.entry(position(until)).or_insert(0) -= amount;
            }
        }
        pool.supply.retain(|_, gain| *gain != 0);
        pools.push(pool);
    }
    Ok(pools)
}

fn all_units(resource: &Resource, wanted: &[f64]) -> impl Iterator<Item = f64> {
    wanted.iter().copied().chain(resource.capacity).chain(resource.availability.iter().map(|it| it.units))
}

/// A need in whole amounts.
pub(super) fn need(project: &Project, need: &Need, pools: &[Pool]) -> model::Need {
    let (lowered, first) = match &need.pick {
        Pick::AnyOf(all) => {
            (model::Need::any_of(all.iter().map(|&it| model::ResourceId::new(it))), all.first().copied())
        }
        Pick::Skill(skill) => {
            (model::Need::skill(skill), project.resources.iter().position(|it| it.skills.contains(skill)))
        }
    };
    lowered.count(need.count).amount(first.map_or(1, |resource| pools[resource].amount(need.units)))
}

impl Project {
    pub(super) fn candidates(&self, need: &Need) -> Vec<usize> {
        match &need.pick {
            Pick::AnyOf(all) => all.clone(),
            Pick::Skill(skill) => {
                (0..self.resources.len()).filter(|&it| self.resources[it].skills.contains(skill)).collect()
            }
        }
    }
}

/// What is wrong with a resource's units or periods, or with the demands on it.
fn flaw(resource: &Resource, wanted: &[f64]) -> Option<&'static str> {
    let mut periods = resource.availability.clone();
    periods.sort_by_key(|period| period.from);
    if !all_units(resource, wanted).all(|units| (0.0..=MOST_UNITS).contains(&units)) {
        Some("has a demand or capacity below 0 or above a million units")
    } else if periods.windows(2).any(|pair| pair[0].until.is_none() || pair[1].from < pair[0].until) {
        Some("has periods of availability that overlap")
    } else if periods.iter().any(|period| period.until.is_some() && period.until < period.from) {
        Some("has a period of availability that ends before it begins")
    } else {
        None
    }
}

impl Pool {
    pub fn amount(&self, units: f64) -> i64 {
        (units * self.whole as f64).round() as i64
    }

    /// When the capacity changes.
    pub fn times(&self) -> impl Iterator<Item = i64> {
        self.supply.keys().chain(self.past.keys()).copied()
    }

    pub fn add_fixed(&mut self, during: Interval, amount: i64) {
        add_load(&mut self.fixed, during, amount);
    }

    pub fn add_past(&mut self, during: Interval, amount: i64) {
        add_load(&mut self.past, during, amount);
    }

    /// Work that has been done takes its share of the capacity. Fixed dates are a fact too, so the capacity is raised
    /// wherever they alone overload it.
    pub fn into_resource(self, unit: i64, calendar: Option<Arc<Calendar>>, notes: &mut Notes) -> model::Resource {
        let mut times: Vec<_> = self.times().chain(self.fixed.keys().copied()).chain([0]).collect();
        times.sort_unstable();
        times.dedup();
        let (mut supply, mut fixed, mut past) = (0, 0, 0);
        let mut steps = Vec::new();
        for time in times {
            supply += self.supply.get(&time).unwrap_or(&0);
            fixed += self.fixed.get(&time).unwrap_or(&0);
            past += self.past.get(&time).unwrap_or(&0);
            if fixed > supply {
                notes.add(
                    "tasks whose dates are fixed overload a resource, which is allowed while they last",
                    &self.name,
                );
            }
            let capacity = (supply - past).max(fixed);
            steps.push((time / unit, (capacity, capacity - supply.max(fixed))));
        }
        steps.dedup_by_key(|(_, step)| *step);
        let mut resource = model::Resource::renewable(self.name, supply);
        if let Some(renewable) = resource.as_renewable_mut() {
            for pair in steps.windows(2).filter(|pair| pair[0].1 != (supply, 0)) {
                let (start, (capacity, adjustment)) = pair[0];
                let mut change = CapacityChange::new(start, pair[1].0, capacity);
                change.adjustment = adjustment;
                renewable.changes.push(change);
            }
            renewable.calendar = calendar;
            renewable.whole = self.whole;
            renewable.skills = self.skills;
        }
        resource
    }
}

fn add_load(gains: &mut BTreeMap<i64, i64>, during: Interval, amount: i64) {
    if during.start < during.end && amount > 0 {
        *gains.entry(during.start).or_insert(0) += amount;
        *gains.entry(during.end).or_insert(0) -= amount;
    }
}
