//! What the ends and the modes of tasks cost, and the subprojects: the parts of a model that no link joins.

use gantline_model::{Lists, Mode, ResourceId, Time, strong_components};

use crate::local::serial::Modes;
use crate::local::weights::{Weights, cost_of_end};
use crate::problem::Problem;
use crate::problem::project::FOREVER;
use crate::problem::relaxation::peak_capacities;

/// The ends of a subproject's tasks together count this much, beside the ends that the objective counts.
const SHARE_OF_ALL_ENDS: f64 = 0.3;
/// A unit of time beyond a deadline costs so many times as much as one by which every task is late.
const PENALTY: f64 = 10.0;

#[derive(Clone, Copy)]
struct Stake {
    prices: [f64; 3],
    due: Time,
    deadline: Time,
    /// Its part in the weight of its subproject.
    pull: f64,
}

pub struct Stakes {
    of_task: Vec<Stake>,
    penalty: f64,
    /// For each mode, its cost in the objective, and the time for which it would fill the scarcest resource.
    pub costs: Vec<f64>,
    pub loads: Vec<f64>,
    pub subprojects: Lists<usize>,
    pub subproject_of: Vec<usize>,
    /// What it costs to delay each subproject by a unit of time.
    pub weights: Vec<f64>,
    /// What it costs to delay a mean subproject by the length of a mean task.
    pub unit: f64,
    /// The part of the objective that the makespan has.
    per_makespan: f64,
}

impl Stakes {
    /// `None` unless the objective is regular and adds up the ends of tasks.
    pub fn new(problem: &Problem) -> Option<Self> {
        let model = problem.model;
        let terms = Weights::of(problem).filter(|it| it.sums_ends() && !it.is_lateness && it.earliness == 0.0)?;
        let ends = model.links.iter().map(|link| (link.from.index(), link.to.index()));
        let neighbours = Lists::new(model.tasks.len(), ends.flat_map(|(from, to)| [(from, to), (to, from)]));
        let (subproject_of, count) = strong_components(&neighbours, &neighbours, |&task| task);
        let subprojects = Lists::new(count, subproject_of.iter().copied().zip(0..subproject_of.len()));
        let mean_length = problem.project.durations.iter().sum::<Time>().max(1) as f64 / model.tasks.len() as f64;
        let mut weights = vec![terms.greatest / count as f64; count];
        for (task, &subproject) in model.tasks.iter().zip(&subproject_of) {
            let [of_end, of_lateness, of_late] = terms.prices(task);
            weights[subproject] += of_end + task.due.map_or(0.0, |_| of_lateness + of_late / mean_length);
        }
        let total = Some(weights.iter().sum::<f64>()).filter(|&total| total > 0.0)?;
        let of_task = model.tasks.iter().zip(&subproject_of).map(|(task, &subproject)| Stake {
            prices: terms.prices(task),
            due: task.due.unwrap_or(FOREVER),
            deadline: task.deadline.into_iter().chain(model.horizon).fold(FOREVER, Time::min),
            pull: SHARE_OF_ALL_ENDS * weights[subproject] / subprojects[subproject].len() as f64,
        });
        let counted = of_task.clone().filter(|it| it.prices[0] > 0.0 || it.due < FOREVER).count().max(1);
        let rate = |id: ResourceId| model[id].as_renewable().map_or(0, |rule| rule.rate) as f64;
        let cost = |mode: &Mode| {
            let running: f64 = mode.uses.iter().map(|&(id, amount)| rate(id) * amount as f64).sum();
            terms.cost * (mode.cost as f64 + running * mode.duration.least() as f64)
        };
        Some(Self {
            of_task: of_task.collect(),
            penalty: PENALTY * total,
            costs: model.tasks.iter().flat_map(|task| &task.modes).map(cost).collect(),
            loads: loads(problem),
            unit: mean_length * total / counted as f64,
            per_makespan: terms.greatest,
            subprojects,
            subproject_of,
            weights,
        })
    }

    #[inline(always)]
    fn cost(&self, task: usize, end: Time) -> f64 {
        let stake = &self.of_task[task];
        cost_of_end(stake.prices, stake.due, end) + self.penalty * (end - stake.deadline).max(0) as f64
    }

    /// What the search counts for the end of a task.
    #[inline(always)]
    pub fn energy(&self, task: usize, end: Time) -> f64 {
        self.cost(task, end) + self.of_task[task].pull * end as f64
    }

    /// The objective, with the penalties of missed deadlines. `times` has the start and the end of each task.
    pub fn value(&self, modes: &Modes, picked: &[usize], times: &[Time]) -> f64 {
        let ends = times.iter().skip(1).step_by(2);
        let of_task =
            |(task, &end): (usize, &Time)| self.cost(task, end) + self.costs[modes.number(task, picked[task])];
        ends.clone().enumerate().map(of_task).sum::<f64>() + self.per_makespan * ends.copied().fold(0, Time::max) as f64
    }

    pub fn meets_deadlines(&self, times: &[Time]) -> bool {
        self.of_task.iter().zip(times.chunks(2)).all(|(stake, times)| times[1] <= stake.deadline)
    }
}

/// Each resource counts by the square of its load, as a share of the greatest.
fn loads(problem: &Problem) -> Vec<f64> {
    let model = problem.model;
    let capacities = peak_capacities(model);
    let fills = |mode: &Mode| -> Vec<(usize, f64)> {
        let used = mode.uses.iter().filter(|(id, _)| capacities[id.index()] > 0);
        let length = mode.duration.least() as f64;
        used.map(|&(id, amount)| (id.index(), length * amount as f64 / capacities[id.index()] as f64)).collect()
    };
    let mut totals = vec![0.0; capacities.len()];
    for task in &model.tasks {
        task.modes
            .iter()
            .flat_map(fills)
            .for_each(|(resource, time)| totals[resource] += time / task.modes.len() as f64);
    }
    let greatest = totals.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let load =
        |mode| fills(mode).into_iter().map(|(resource, time)| time * (totals[resource] / greatest).powi(2)).sum();
    model.tasks.iter().flat_map(|task| &task.modes).map(load).collect()
}
