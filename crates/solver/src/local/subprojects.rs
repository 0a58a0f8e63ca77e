//! The parts of a portfolio that no link joins, and moves of them as wholes [Asta et al. 2016].
//!
//! Where the objective adds up their ends, good schedules finish them nearly one after another.

use fastrand::Rng;
use gantline_model::{Lists, Time, strong_components};

use super::serial::{Decoded, GRAIN};
use crate::problem::Problem;
use crate::problem::presolve::windows::Windows;

pub struct Subprojects {
    tasks: Lists<usize>,
    /// A measure of the work of each: its durations, and the time for which it would fill each resource.
    loads: Vec<f64>,
}

impl Subprojects {
    /// `None` if the links join all tasks.
    pub fn new(problem: &Problem) -> Option<Self> {
        let (model, project) = (problem.model, &problem.project);
        let ends = model.links.iter().map(|link| (link.from.index(), link.to.index()));
        let neighbours = Lists::new(model.tasks.len(), ends.flat_map(|(from, to)| [(from, to), (to, from)]));
        let (part_of, count) = strong_components(&neighbours, &neighbours, |&task| task);
        let mut loads = vec![0.0; count];
        for cumulative in &project.cumulatives {
            for holder in &cumulative.holders {
                loads[part_of[holder.task]] +=
                    holder.length as f64 * holder.demand as f64 / cumulative.capacity.max(1) as f64;
            }
        }
        // Where the modes differ in what they need, the project's cumulatives know little of the work.
        part_of.iter().zip(&project.durations).for_each(|(&part, &length)| loads[part] += length as f64);
        (count > 1).then(|| Self { tasks: Lists::new(count, part_of.iter().copied().zip(0..part_of.len())), loads })
    }

    /// Keys that stagger the subprojects, the light ones mostly first, and go by latest start within each.
    pub fn draw_keys(&self, windows: &Windows, keys: &mut [Time], rng: &mut Rng) {
        let spread = rng.f64();
        let ranks: Vec<f64> = self.loads.iter().map(|load| load * (1.0 + spread * rng.f64())).collect();
        let mut order: Vec<usize> = (0..ranks.len()).collect();
        order.sort_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
        let step = GRAIN * windows.critical_path() / rng.i64(1..6);
        for (part, place) in order.into_iter().zip(0..) {
            for &task in &self.tasks[part] {
                keys[task] =
                    step.saturating_mul(place).min(1 << 60) - GRAIN * windows.tails[task] + rng.i64(0..=step / 8);
            }
        }
    }

    /// The keys of `parent`, with one subproject moved to where another ends, and perhaps that one to its place.
    pub fn shift(&self, parent: &Decoded, keys: &mut Vec<Time>, rng: &mut Rng) {
        keys.clear();
        keys.extend(parent.times.chunks(2).map(|times| GRAIN * times[0] + rng.i64(0..GRAIN)));
        let end = |part: usize| self.tasks[part].iter().map(|&task| parent.times[2 * task + 1]).fold(0, Time::max);
        let count = self.tasks.len();
        let own = rng.usize(..count);
        // Of three others the nearest, since a long move is seldom good.
        let others = [(); 3].map(|()| (own + rng.usize(1..count)) % count);
        let other = others.into_iter().min_by_key(|&other| (end(other) - end(own)).abs()).unwrap_or(own);
        let distance = GRAIN * (end(other) - end(own));
        let (forth, back) = if rng.bool() { (distance, -distance) } else { (distance * rng.i64(1..=6) / 4, 0) };
        self.tasks[own].iter().for_each(|&task| keys[task] += forth);
        self.tasks[other].iter().for_each(|&task| keys[task] += back);
    }
}
