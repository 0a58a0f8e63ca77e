//! A surrogate resource: one that the project implies, with the demands that give the highest bound.
//!
//! If tasks could be interrupted, the shortest schedule would be a linear program over the sets of tasks
//! that can run side by side [Mingozzi et al. 1998]. Its dual values serve as demands. The program only
//! proposes them: the capacity is the weight of the heaviest such set, found by a search in whole numbers.

mod sets;
mod simplex;

use std::sync::PoisonError;

use fastrand::Rng;
use gantline_model::Time;

use self::sets::{Sets, Verdict};
use self::simplex::Simplex;
use crate::base::limits::SLICE;
use crate::problem::presolve::Presolved;
use crate::problem::presolve::bounds::of_cumulative;
use crate::problem::project::{Cumulative, Holder};
use crate::worker::{Context, Turn, Worker};

/// A pivot takes time in proportion to the square of this.
const MOST_TASKS: usize = 320;
/// A dual value of 1 as a whole number.
const SCALE: f64 = 1_048_576.0;
/// The time by which the bound may fall short of the program's value, at first.
const SLACK: f64 = 0.1;
const LEAST_TOLERANCE: f64 = 1e-5;
const MOST_TICKS_IN_A_SEARCH: u64 = 100 * SLICE;
/// The search goes on while the program's value is above this share of the bound, since probes can build on it.
const USEFUL_SHARE: f64 = 0.995;

struct Surrogate<'a> {
    context: &'a Context<'a>,
    presolved: &'a Presolved,
    sets: Sets,
    simplex: Simplex,
    /// A set counts as too heavy if it exceeds 1 by this much. It grows when the search is too long.
    tolerance: f64,
    best_bound: Time,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, mut rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let (problem, project) = (context.problem, &context.problem.project);
    let is_cumulative = project.cumulatives.iter().any(|cumulative| !cumulative.is_machine());
    if !problem.is_plain() || !problem.goal.is_makespan() || !is_cumulative || project.len() > MOST_TASKS {
        return None;
    }
    let presolved = context.presolved()?;
    let sets = Sets::new(project, presolved.distances.as_ref()?);
    let simplex = Simplex::new(&project.durations, &mut rng);
    let tolerance = (SLACK / context.incumbent.bound().max(1) as f64).max(LEAST_TOLERANCE);
    Some(Box::new(Surrogate { context, presolved, sets, simplex, tolerance, best_bound: 0, rng }))
}

impl Surrogate<'_> {
    /// Looks for sets that are too heavy under the present weights. False once no better bound is in reach.
    fn add_sets(&mut self) -> bool {
        let incumbent = self.context.incumbent;
        if self.simplex.value() <= USEFUL_SHARE * incumbent.bound() as f64 {
            return false;
        }
        let weights: Vec<i64> = self.simplex.duals().iter().map(|dual| (dual.clamp(0.0, 2.0) * SCALE) as i64).collect();
        let limit = ((1.0 + self.tolerance) * SCALE) as i64;
        let mut found = self.sets.greedy(&weights, limit, &mut self.rng);
        if found.is_empty() {
            match self.sets.search(&weights, limit, &mut found, MOST_TICKS_IN_A_SEARCH, incumbent.limits) {
                Verdict::AtMost(capacity) => self.publish(&weights, capacity),
                Verdict::Unfinished if found.is_empty() => {
                    self.tolerance *= 3.0;
                    return self.simplex.value() / (1.0 + self.tolerance) > incumbent.bound() as f64;
                }
                Verdict::Unfinished => {}
            }
        }
        let goes_on = !found.is_empty();
        found.into_iter().for_each(|set| self.simplex.add(set));
        goes_on
    }

    fn publish(&mut self, weights: &[i64], capacity: i64) {
        let durations = &self.context.problem.project.durations;
        let holder = |task: usize| Holder { task, length: durations[task], demand: weights[task] };
        let holders = (0..weights.len()).map(holder).filter(|holder| holder.length > 0 && holder.demand > 0).collect();
        let cumulative = Cumulative { capacity, holders, is_exact: false };
        let bound = of_cumulative(&cumulative, &self.presolved.windows).unwrap_or(self.presolved.horizon + 1);
        self.context.incumbent.raise_bound(bound.min(self.presolved.horizon + 1));
        if bound > self.best_bound {
            self.best_bound = bound;
            *self.context.surrogate.lock().unwrap_or_else(PoisonError::into_inner) = Some(cumulative);
        }
    }
}

impl Worker for Surrogate<'_> {
    fn take_turn(&mut self) -> Turn {
        let mut is_done = false;
        while !is_done && self.simplex.ticks + self.sets.ticks < SLICE {
            is_done = !self.simplex.pivot() && !self.add_sets();
        }
        let ticks = std::mem::take(&mut self.simplex.ticks) + std::mem::take(&mut self.sets.ticks);
        Turn { ticks, improved: false, is_done }
    }
}
