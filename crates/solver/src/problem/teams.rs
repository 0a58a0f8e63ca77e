//! Resources that needs imply: whoever is picked, a set of resources must carry every need that lies within it.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use gantline_model::{Candidates, Mode, Model};

use super::project::{Cumulative, Holder};
use super::relaxation::peak_capacities;
use super::splitting::lets_go;

/// The most sets that are looked at. The unions of two come after those that needs name.
const MOST_SETS: usize = 64;

/// One for the eligible resources of each need, for unions of two that overlap, and for all together.
pub fn cumulatives(model: &Model) -> Vec<Cumulative> {
    let needs = || model.tasks.iter().flat_map(|task| &task.modes).flat_map(|mode| &mode.needs);
    if needs().next().is_none() {
        return Vec::new();
    }
    let candidates = Candidates::new(model);
    let mut named = BTreeMap::new();
    for need in needs() {
        named
            .entry(candidates.of(need))
            .or_insert_with_key(|ids| ids.iter().map(|id| id.index()).collect::<FixedBitSet>());
    }
    let peaks = peak_capacities(model);
    let cumulative = |set: &FixedBitSet| {
        let demand = |mode: &Mode| {
            let within = mode.needs.iter().filter(|need| named[candidates.of(need)].is_subset(set));
            let used = mode.uses.iter().filter(|(id, _)| set.contains(id.index())).map(|&(_, amount)| amount);
            within.map(|need| need.count.saturating_mul(need.amount)).chain(used).fold(0, i64::saturating_add)
        };
        let capacity: i64 = set.ones().map(|resource| peaks[resource]).sum();
        let sure = model.tasks.iter().enumerate().filter(|(_, task)| !task.optional && !lets_go(task));
        let holders = sure.filter_map(|(task, own)| {
            let length = own.modes.iter().map(|mode| mode.duration.least()).min()?;
            let demand = own.modes.iter().map(demand).min()?.min(capacity + 1);
            (length > 0 && demand > 0).then_some(Holder { task, length, demand })
        });
        // Nothing else enforces it, so it gets a time-table.
        Cumulative { capacity, holders: holders.collect(), is_exact: true }
    };
    let single: Vec<&FixedBitSet> = named.values().take(MOST_SETS).collect();
    let pairs = single.iter().enumerate().flat_map(|(at, &a)| single[..at].iter().map(move |&b| (a, b)));
    let unions = pairs.filter(|(a, b)| !a.is_disjoint(b)).map(|(a, b)| a | b);
    let all = named.values().fold(FixedBitSet::new(), |all, one| &all | one);
    let mut seen = BTreeSet::new();
    let sets = [all].into_iter().chain(single.iter().map(|&set| set.clone())).chain(unions);
    sets.filter(|set| seen.insert(set.ones().collect::<Vec<_>>())).take(MOST_SETS).map(|set| cumulative(&set)).collect()
}
