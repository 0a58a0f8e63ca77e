//! The pricing problem of the column generation: sets of greatest weight among those that can run side by side.

use fastrand::Rng;
use fixedbitset::FixedBitSet;

use super::simplex::Set;
use crate::base::limits::Limits;
use crate::problem::presolve::cliques::incompatibilities;
use crate::problem::presolve::distances::Distances;
use crate::problem::profile::Lanes;
use crate::problem::project::{Cumulative, Project};

/// A search ends once it has found so many sets.
const MOST_FOUND: usize = 100;
const GREEDY_ATTEMPTS: u32 = 8;
/// The capacity of the busiest cumulative, as a size.
const SIZE_SCALE: f64 = 1e6;

#[derive(Clone, Copy)]
struct Item {
    task: u16,
    demand: u64,
    weight: i64,
    size: i64,
}

pub enum Verdict {
    /// No set is heavier.
    AtMost(i64),
    Unfinished,
}

pub struct Sets {
    apart: Vec<FixedBitSet>,
    /// The busiest cumulatives, as many as fit a word. Leaving out the others only admits more sets.
    lanes: Lanes,
    /// Those of positive duration. A size is a priced sum of demands, and `room` that of the capacities.
    items: Vec<Item>,
    room: i64,
    pub ticks: u64,
}

struct Search<'a> {
    sets: &'a Sets,
    limit: i64,
    heaviest: i64,
    members: Set,
    found: &'a mut Vec<Set>,
    /// The candidates of each node on the path, by falling weight for their size.
    candidates: Vec<Item>,
    ticks: u64,
    budget: u64,
    next_look_at_limits: u64,
    limits: &'a Limits,
}

impl Sets {
    /// No demand may exceed its capacity.
    pub fn new(project: &Project, distances: &Distances) -> Self {
        let load = |cumulative: &Cumulative| {
            cumulative.holders.iter().map(|holder| holder.demand as f64 * holder.length as f64).sum::<f64>()
                / cumulative.capacity as f64
        };
        let mut cumulatives: Vec<(f64, &Cumulative)> =
            project.cumulatives.iter().map(|cumulative| (load(cumulative), cumulative)).collect();
        cumulatives.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut items: Vec<Item> =
            (0..project.len() as u16).map(|task| Item { task, demand: 0, weight: 0, size: 0 }).collect();
        let mut lanes = Lanes::default();
        let mut room = 0;
        for &(own_load, cumulative) in &cumulatives {
            let Some(shift) = lanes.add(cumulative.capacity) else { continue };
            let price = (SIZE_SCALE * (own_load / cumulatives[0].0).powi(4) / cumulative.capacity as f64) as i64;
            room += price * cumulative.capacity;
            for holder in cumulative.holders.iter().filter(|holder| holder.length == project.durations[holder.task]) {
                items[holder.task].demand |= (holder.demand as u64) << shift;
                items[holder.task].size += price * holder.demand;
            }
        }
        items.retain(|item| project.durations[usize::from(item.task)] > 0);
        Self { apart: incompatibilities(project, distances), lanes, items, room, ticks: 0 }
    }

    fn weighted(&self, weights: &[i64]) -> Vec<Item> {
        self.items.iter().map(|&item| Item { weight: weights[usize::from(item.task)], ..item }).collect()
    }

    /// Sets above `limit`, each grown from one task.
    pub fn greedy(&mut self, weights: &[i64], limit: i64, rng: &mut Rng) -> Vec<Set> {
        let mut items = self.weighted(weights);
        let mut found = Vec::new();
        let mut excluded = FixedBitSet::with_capacity(self.apart.len());
        for attempt in 0..GREEDY_ATTEMPTS {
            let allowance = self.room as f64 * rng.f64().powi(3) + 1.0;
            let noise = 0.05 * f64::from(attempt);
            let mut worth =
                |item: &Item| item.weight as f64 / (item.size as f64 + allowance) * (1.0 + noise * rng.f64());
            items.sort_by_cached_key(|item| -(1e9 * worth(item)) as i64);
            for seed in items.iter().filter(|item| item.weight > 0) {
                let mut set = Set::new();
                let mut free = self.lanes.full;
                let mut weight = 0;
                excluded.clear();
                for item in [seed].into_iter().chain(&items) {
                    let task = usize::from(item.task);
                    if (self.lanes.short(free, item.demand) == 0) & !excluded.contains(task) {
                        free -= item.demand;
                        weight += item.weight;
                        excluded.union_with(&self.apart[task]);
                        excluded.insert(task);
                        set.push(item.task);
                    }
                }
                found.extend((weight > limit).then_some(set));
            }
            self.ticks += (items.len() * (items.len() / 2 + 30)) as u64;
            if found.len() > 10 {
                break;
            }
        }
        found
    }

    /// Looks through all sets for those above `limit`, unless they are many or that takes over `budget` ticks.
    pub fn search(
        &mut self,
        weights: &[i64],
        limit: i64,
        found: &mut Vec<Set>,
        budget: u64,
        limits: &Limits,
    ) -> Verdict {
        let mut candidates = self.weighted(weights);
        candidates.retain(|item| item.weight > 0);
        candidates.sort_by(|a, b| (b.weight * a.size).cmp(&(a.weight * b.size)));
        let mut search = Search {
            sets: self,
            limit,
            heaviest: limit,
            members: Set::new(),
            found,
            candidates,
            ticks: 0,
            budget,
            next_look_at_limits: 0,
            limits,
        };
        let is_finished = search.extend(0, self.lanes.full, self.room, 0).is_some();
        let verdict = if is_finished { Verdict::AtMost(search.heaviest) } else { Verdict::Unfinished };
        self.ticks += search.ticks;
        verdict
    }
}

impl Search<'_> {
    /// Tries every way to add candidates from position `first` on. `None` if it gives up.
    fn extend(&mut self, first: usize, free: u64, room: i64, weight: i64) -> Option<()> {
        let end = self.candidates.len();
        if first == end && weight > self.limit {
            self.heaviest = self.heaviest.max(weight);
            self.found.push(self.members.clone());
        }
        if self.ticks >= self.next_look_at_limits {
            self.next_look_at_limits = self.ticks + 100_000;
            (self.ticks < self.budget && !self.limits.is_reached()).then_some(())?;
        }
        (self.found.len() < MOST_FOUND).then_some(())?;
        // The candidates from `at` up to `filled` fit the room whole, and have this size and weight.
        let mut filled = first;
        let mut size = 0;
        let mut gain = 0;
        for at in first..end {
            while filled < end && size + self.candidates[filled].size <= room {
                (size, gain) = (size + self.candidates[filled].size, gain + self.candidates[filled].weight);
                filled += 1;
            }
            let needed = self.limit - weight - gain;
            let may_exceed = needed < 0
                || filled < end
                    && (room - size) * self.candidates[filled].weight > needed * self.candidates[filled].size;
            if !may_exceed {
                break;
            }
            let item = self.candidates[at];
            let left = free - item.demand;
            let apart = &self.sets.apart[usize::from(item.task)];
            // Copying each and keeping only those that fit takes no branch.
            self.candidates.extend_from_within(at + 1..end);
            let mut kept = end;
            for other in at + 1..end {
                let other = self.candidates[other];
                self.candidates[kept] = other;
                kept +=
                    usize::from((self.sets.lanes.short(left, other.demand) == 0) & !apart.contains(other.task.into()));
            }
            self.candidates.truncate(kept);
            self.ticks += 8 + (end - at) as u64 / 2;
            self.members.push(item.task);
            self.extend(end, left, room - item.size, weight + item.weight)?;
            self.members.pop();
            self.candidates.truncate(end);
            size -= item.size;
            gain -= item.weight;
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::options::Options;
    use crate::problem::presolve::components::components;
    use crate::problem::project::{FOREVER, Holder};

    #[test]
    fn the_search_finds_the_heaviest_set() {
        const TASKS: usize = 10;
        let limits = Limits::new(&Options::new());
        for seed in 0..100 {
            let mut rng = Rng::with_seed(seed);
            let mut cumulative = |capacity: i64| {
                let holders = (0..TASKS).map(|task| Holder { task, length: 2, demand: rng.i64(0..=6) });
                Cumulative { capacity, holders: holders.filter(|holder| holder.demand > 0).collect(), is_exact: true }
            };
            let cumulatives = vec![cumulative(7 + seed as i64 % 9), cumulative(12)];
            let lags: Vec<_> = (1..TASKS).map(|to| (rng.usize(..to), to, rng.i64(-3..=2))).collect();
            let project = Project::from_parts(vec![2; TASKS], vec![0; TASKS], vec![FOREVER; TASKS], &lags, cumulatives);
            let distances = Distances::new(&project, &components(&project), &limits).unwrap();
            let weights: Vec<i64> = (0..TASKS).map(|_| rng.i64(0..1000)).collect();

            let members = |set: usize| (0..TASKS).filter(move |task| set >> task & 1 == 1);
            let can_run = |&set: &usize| {
                let demand = |holder: &Holder| holder.demand * (set >> holder.task & 1) as i64;
                project
                    .cumulatives
                    .iter()
                    .all(|cumulative| cumulative.holders.iter().map(demand).sum::<i64>() <= cumulative.capacity)
                    && members(set).all(|a| members(set).all(|b| distances.get(a, b) < 2))
            };
            let weight = |set: usize| members(set).map(|task| weights[task]).sum::<i64>();
            let heaviest = (0..1 << TASKS).filter(can_run).map(weight).max().unwrap();
            for limit in [heaviest - 1, heaviest - 50, heaviest] {
                let verdict =
                    Sets::new(&project, &distances).search(&weights, limit, &mut Vec::new(), u64::MAX, &limits);
                assert!(matches!(verdict, Verdict::AtMost(most) if most == heaviest), "seed {seed}");
            }
        }
    }
}
