//! Sets of tasks of which no two can overlap, whether by a resource or by their lags.

use fixedbitset::FixedBitSet;
use gantline_model::Time;

use super::bounds;
use super::distances::Distances;
use super::windows::Windows;
use crate::base::limits::Limits;
use crate::problem::project::{Cumulative, Holder, Project};

const MOST_SEEDS: usize = 150;
const MOST_KEPT: usize = 4;
const LEAST_PERCENT_OF_BEST: Time = 85;

/// The few cliques whose bounds come near the best, as machines.
pub fn heaviest(
    project: &Project,
    windows: &Windows,
    distances: &Distances,
    bound: Time,
    limits: &Limits,
) -> Vec<Cumulative> {
    // Where each task has one machine, as in a job shop, the machines are the cliques worth having.
    let holds: usize = project.cumulatives.iter().map(|cumulative| cumulative.holders.len()).sum();
    if project.cumulatives.iter().all(Cumulative::is_machine) && holds <= project.len() {
        return Vec::new();
    }
    let apart = incompatibilities(project, distances);
    let mut seeds: Vec<usize> = (0..project.len()).filter(|&task| project.durations[task] > 0).collect();
    seeds.sort_by_cached_key(|&task| -weight(project, &apart[task]) - project.durations[task]);
    let mut found: Vec<(Time, FixedBitSet, Cumulative)> = Vec::new();
    for &seed in seeds.iter().take(if project.len() > 300 { 5 } else { MOST_SEEDS }) {
        let members = grow(project, &apart, seed);
        let holders = members.ones().map(|task| Holder { task, length: project.durations[task], demand: 1 });
        let cumulative = Cumulative { capacity: 1, holders: holders.collect(), is_exact: true };
        if cumulative.holders.len() > 2 {
            found.push((bounds::of_cumulative(&cumulative, windows).unwrap_or(Time::MAX / 128), members, cumulative));
        }
        if limits.is_reached() {
            break;
        }
    }
    found.sort_by_key(|clique| -clique.0);

    let best = found.first().map_or(bound, |clique| clique.0.max(bound));
    let (mut kept, mut covered) = (Vec::new(), Vec::<FixedBitSet>::new());
    for (own_bound, members, cumulative) in found {
        let is_new = covered.iter().all(|other| members.difference_count(other) * 5 > cumulative.holders.len());
        if own_bound * 100 >= best * LEAST_PERCENT_OF_BEST && is_new && kept.len() < MOST_KEPT {
            covered.push(members);
            kept.push(cumulative);
        }
    }
    kept
}

/// For each task, those that it cannot overlap.
pub fn incompatibilities(project: &Project, distances: &Distances) -> Vec<FixedBitSet> {
    let durations = &project.durations;
    let mut apart = vec![FixedBitSet::with_capacity(project.len()); project.len()];
    let mut separate = |a: usize, b: usize| {
        apart[a].insert(b);
        apart[b].insert(a);
    };
    let lasting = (0..project.len()).filter(|&task| durations[task] > 0);
    for a in lasting.clone() {
        lasting.clone().filter(|&b| distances.get(a, b) >= durations[a]).for_each(|b| separate(a, b));
    }
    for cumulative in &project.cumulatives {
        let whole: Vec<&Holder> =
            cumulative.holders.iter().filter(|holder| holder.length == durations[holder.task]).collect();
        for (at, a) in whole.iter().enumerate() {
            whole[..at]
                .iter()
                .filter(|b| a.demand + b.demand > cumulative.capacity)
                .for_each(|b| separate(a.task, b.task));
        }
    }
    apart
}

fn weight(project: &Project, tasks: &FixedBitSet) -> Time {
    tasks.ones().map(|task| project.durations[task]).sum()
}

/// Adds, each time, the task that keeps the most weight within reach.
fn grow(project: &Project, apart: &[FixedBitSet], seed: usize) -> FixedBitSet {
    let mut members = FixedBitSet::with_capacity(project.len());
    let mut candidates = apart[seed].clone();
    members.insert(seed);
    let mut reach: Vec<Time> = (0..project.len())
        .map(|task| candidates.intersection(&apart[task]).map(|other| project.durations[other]).sum())
        .collect();
    while let Some(task) = candidates.ones().max_by_key(|&task| reach[task] + 2 * project.durations[task]) {
        members.insert(task);
        let lost: Vec<usize> = candidates.difference(&apart[task]).collect();
        candidates.intersect_with(&apart[task]);
        for gone in lost {
            candidates.intersection(&apart[gone]).for_each(|other| reach[other] -= project.durations[gone]);
        }
    }
    members
}
