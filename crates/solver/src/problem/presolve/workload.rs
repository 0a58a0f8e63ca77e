//! A surrogate constraint: one weighted sum of all resources, for models with modes.
//!
//! With a price on each resource, the priced work of the picked modes must fit the priced capacity
//! before the makespan, plus the priced budgets. That holds for any prices; the best ones give the
//! bound of the linear relaxation, and are approached by raising the price of what is overused.

use gantline_engine::MAX_VALUE;
use gantline_model::{Feature, Model, Point, ResourceKind, Time};

use super::windows::Windows;
use crate::problem::relaxation::{arcs, peak_capacities};
use crate::problem::{Problem, REPLENISHMENT};

const MOST_ROUNDS: usize = 400;
/// Rounds × modes is at most this.
const MOST_STEPS: usize = 1_000_000;
/// Prices are rounded so that a unit of makespan is worth about this much.
const RESOLUTION: f64 = 10_000.0;

/// Σ `costs[task][mode]` over the sure tasks ≤ `speed` × makespan + `allowance`.
pub struct Workload {
    pub costs: Vec<Vec<i64>>,
    pub speed: i64,
    pub allowance: i64,
}

/// What one resource offers: `speed` × makespan + `allowance`.
#[derive(Clone, Copy, Default)]
struct Supply {
    speed: i128,
    allowance: i128,
}

/// For each sure task and each of its modes, what it needs of each resource.
type Needs = Vec<Vec<Vec<(usize, i128)>>>;

impl Workload {
    pub fn new(problem: &Problem, windows: &Windows) -> Option<Self> {
        if !problem.features.has(Feature::Modes) {
            return None;
        }
        let (needs, supplies) = needs_and_supplies(problem, windows);
        let prices = best_prices(&needs, &supplies, windows.critical_path().max(1) as f64)?;
        let priced = |amounts: &[(usize, i128)]| {
            let total = amounts
                .iter()
                .try_fold(0, |sum: i128, &(resource, amount)| sum.checked_add(amount.checked_mul(prices[resource])?))?;
            (total.abs() <= MAX_VALUE.into()).then_some(total as i64)
        };
        let of_task = |modes: &Vec<Vec<(usize, i128)>>| modes.iter().map(|mode| priced(mode)).collect();
        let of_supplies =
            |part: fn(&Supply) -> i128| priced(&supplies.iter().map(part).enumerate().collect::<Vec<_>>());
        Some(Self {
            costs: needs.iter().map(of_task).collect::<Option<_>>()?,
            speed: of_supplies(|supply| supply.speed).filter(|&speed| speed > 0)?,
            allowance: of_supplies(|supply| supply.allowance)?,
        })
    }

    pub fn least_makespan(&self) -> Time {
        let least: i64 = self.costs.iter().filter_map(|costs| costs.iter().min()).sum();
        (least - self.allowance + self.speed - 1).div_euclid(self.speed)
    }
}

fn needs_and_supplies(problem: &Problem, windows: &Windows) -> (Needs, Vec<Supply>) {
    let (model, peaks): (&Model, _) = (problem.model, peak_capacities(problem.model));
    let mut after_end = vec![0; model.tasks.len()];
    for arc in model
        .links
        .iter()
        .flat_map(arcs)
        .filter(|arc| (arc.from.1, arc.to.1) == (Point::Finish, Point::Start) && !model[arc.to.0].optional)
    {
        after_end[arc.from.0.index()] = (arc.lag + windows.tails[arc.to.0.index()]).max(after_end[arc.from.0.index()]);
    }
    // For each resource, the least time before and after any sure task that may use it.
    let mut margins: Vec<Option<(Time, Time)>> = vec![None; peaks.len()];
    let mut needs = vec![Vec::new(); model.tasks.len()];
    for (index, task) in model.tasks.iter().enumerate().filter(|(_, task)| !task.optional) {
        for mode in &task.modes {
            let length = i128::from(mode.duration.levels().first().copied().unwrap_or(mode.duration.least()));
            let used = mode.uses.iter().filter(|(resource, _)| peaks[resource.index()] > 0);
            for (resource, _) in used.clone() {
                let (head, tail) = margins[resource.index()].get_or_insert((Time::MAX, Time::MAX));
                *head = windows.earliest[index].min(*head);
                *tail = after_end[index].min(*tail);
            }
            let drawn = mode
                .consumes
                .iter()
                .filter(|_| !problem.features.has_any(&REPLENISHMENT))
                .map(|(stock, amount)| (stock.index(), i128::from(*amount)));
            needs[index].push(
                used.map(|(resource, demand)| (resource.index(), length * i128::from(*demand))).chain(drawn).collect(),
            );
        }
    }
    let supply = |(at, resource): (usize, &gantline_model::Resource)| match (&resource.kind, margins[at]) {
        (ResourceKind::Stock(stock), _) => Supply { speed: 0, allowance: stock.initial.into() },
        (_, Some((head, tail))) => {
            Supply { speed: peaks[at].into(), allowance: -i128::from(peaks[at]) * i128::from(head + tail) }
        }
        _ => Supply::default(),
    };
    (needs, model.resources.iter().enumerate().map(supply).collect())
}

fn best_prices(needs: &Needs, supplies: &[Supply], guess: f64) -> Option<Vec<i128>> {
    let first_price = |supply: &Supply| {
        if supply.speed > 0 { 1.0 / supply.speed as f64 } else { 0.3 * guess / supply.allowance.max(1) as f64 }
    };
    let (mut prices, mut best): (Vec<f64>, _) = (supplies.iter().map(first_price).collect(), None::<(f64, Vec<f64>)>);
    let total = |prices: &[f64], part: fn(&Supply) -> i128| {
        supplies.iter().zip(prices).map(|(supply, price)| price * part(supply) as f64).sum::<f64>()
    };
    let rounds = MOST_ROUNDS.min(MOST_STEPS / needs.iter().map(Vec::len).sum::<usize>().max(1)).max(1);
    for round in 0..rounds {
        let cost = |mode: &Vec<(usize, i128)>| {
            mode.iter().map(|&(resource, amount)| prices[resource] * amount as f64).sum::<f64>()
        };
        let (mut used, mut least) = (vec![0.0; supplies.len()], 0.0);
        for (cost, mode) in needs
            .iter()
            .filter_map(|modes| modes.iter().map(|mode| (cost(mode), mode)).min_by(|a, b| a.0.total_cmp(&b.0)))
        {
            least += cost;
            mode.iter().for_each(|&(resource, amount)| used[resource] += amount as f64);
        }
        let speed = Some(total(&prices, |supply| supply.speed)).filter(|&speed| speed > 0.0)?;
        let bound = (least - total(&prices, |supply| supply.allowance)) / speed;
        if best.as_ref().is_none_or(|best| bound > best.0) {
            best = Some((bound, prices.iter().map(|price| price * RESOLUTION / speed).collect()));
        }
        let step = 0.5 * 0.002f64.powf(round as f64 / rounds as f64);
        for ((price, supply), used) in prices.iter_mut().zip(supplies).zip(used) {
            let offered = (supply.speed as f64 * bound + supply.allowance as f64).max(1.0);
            *price *= (step * (used / offered - 1.0).clamp(-1.0, 1.0) * if supply.speed > 0 { 1.0 } else { 3.0 }).exp();
        }
    }
    Some(best?.1.into_iter().map(|price| price.round() as i128).collect())
}
