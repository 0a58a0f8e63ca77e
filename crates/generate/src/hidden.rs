//! The hidden schedule: one that keeps the minimum lags and the capacities. Maximum lags are drawn around it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gantline_model::{Model, ResourceKind, Time};

use crate::network::{Network, ready_time};

/// A resource whose tasks start in the order in which they are placed. After the last start its load
/// only falls, so a task that fits at its start fits throughout.
struct Pool {
    now: Time,
    free: i64,
    /// The end and the amount of each task whose units are not yet back in `free`.
    held: BinaryHeap<Reverse<(Time, i64)>>,
}

impl Pool {
    fn wait_for(&mut self, amount: i64) -> Time {
        while self.free < amount
            && let Some(Reverse((end, returned))) = self.held.pop()
        {
            self.now = self.now.max(end);
            self.free += returned;
        }
        self.now
    }

    fn take(&mut self, amount: i64, start: Time, end: Time) {
        self.now = start;
        self.free -= amount;
        self.held.push(Reverse((end, amount)));
    }
}

/// A start for each task, taken at its longest. No demand may exceed its resource's capacity.
pub fn starts(model: &Model, network: &Network) -> Vec<Time> {
    let mut pools: Vec<Pool> = Vec::new();
    for resource in &model.resources {
        let free = if let ResourceKind::Renewable(renewable) = &resource.kind { renewable.capacity } else { 0 };
        pools.push(Pool { now: 0, free, held: BinaryHeap::new() });
    }
    // Delays are positive, so this order puts predecessors first.
    let mut order: Vec<usize> = (0..model.tasks.len()).collect();
    order.sort_by_key(|&task| network.earliest[task]);

    let mut starts = vec![0; order.len()];
    for task in order {
        let mode = &model.tasks[task].modes[0];
        let mut start = ready_time(&network.predecessors[task], &starts);
        for &(resource, amount) in &mode.uses {
            start = start.max(pools[resource.index()].wait_for(amount));
        }
        for &(resource, amount) in &mode.uses {
            pools[resource.index()].take(amount, start, start + mode.duration.most());
        }
        starts[task] = start;
    }
    starts
}

#[cfg(test)]
mod tests {
    use gantline_model::{Placement, Schedule, Violation, check_schedule};

    use super::*;
    use crate::{Lags, MixedCriticality, Project, Stretch};

    fn violations(
        (model, network): &(Model, Network),
        starts: impl Fn(&Model, &Network) -> Vec<Time>,
    ) -> Vec<Violation> {
        model.validate().unwrap();
        let rows = model.tasks.iter().zip(starts(model, network));
        let rows = rows.map(|(task, start)| Some(Placement::new(start, start + task.modes[0].duration.most())));
        check_schedule(model, &Schedule::new(rows.collect()))
    }

    fn earliest(_: &Model, network: &Network) -> Vec<Time> {
        network.earliest.clone()
    }

    fn lags(seed: u64) -> Lags {
        let pick = |digit: u64| [0.0, 0.5, 1.0][(digit % 3) as usize];
        Lags { max_lags: pick(seed), tightness: pick(seed / 3), allow_infeasible: false }
    }

    #[test]
    fn the_checker_passes_it_for_projects() {
        for seed in 0..270 {
            let project = Project {
                tasks: 1 + seed as usize / 2,
                resource_strength: [0.0, 0.3, 1.0][seed as usize / 9 % 3],
                resource_factor: [0.1, 1.0][seed as usize % 2],
                width: [1, 5, 30, 1000][seed as usize % 4],
                lags: lags(seed),
                ..Project::default()
            };
            assert_eq!(violations(&project.draw(seed), starts), [], "{project:?}, seed {seed}");
        }
    }

    #[test]
    fn the_checker_passes_it_for_mixed_criticality() {
        for seed in 0..180 {
            let options = MixedCriticality {
                tasks: 1 + seed as usize / 2,
                levels: 1 + seed as usize % 5,
                stretch: [Stretch::Shortening, Stretch::Elongating][seed as usize % 2],
                lags: lags(seed),
                ..MixedCriticality::default()
            };
            assert_eq!(violations(&options.draw(seed), starts), [], "{options:?}, seed {seed}");
        }
    }

    #[test]
    fn the_checker_passes_it_for_a_large_project() {
        let project = Project { tasks: 100_000, lags: lags(8), ..Project::default() };
        assert_eq!(violations(&project.draw(0), starts), []);
    }

    #[test]
    fn lags_that_allow_infeasibility_hold_where_resources_do_not_bind() {
        for seed in 0..20 {
            let lags = Lags { max_lags: 1.0, tightness: 1.0, allow_infeasible: true };
            let ample = Project { resource_strength: 1.0, lags, ..Project::default() };
            assert_eq!(violations(&ample.draw(seed), earliest), []);
            let scarce = Project { resource_strength: 0.0, ..ample };
            assert_ne!(violations(&scarce.draw(seed), earliest), []);
            assert_ne!(violations(&scarce.draw(seed), starts), []);
        }
    }
}
