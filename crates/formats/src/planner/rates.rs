//! Rates as whole numbers.

use gantline_model::{MAX_NUMBER, Model};

use super::Project;

/// The parts into which money may be cut.
const SCALES: [f64; 4] = [1.0, 100.0, 10_000.0, 1_000_000.0];

/// Gives each resource the cost of its least amount for `unit` minutes, in the coarsest parts that measure them all.
pub(super) fn set(project: &Project, unit: i64, model: &mut Model, notes: &mut Vec<String>) {
    let pools = || model.resources.iter().filter_map(|resource| resource.as_renewable());
    let rates: Vec<_> =
        project.resources.iter().zip(pools()).map(|(it, pool)| it.rate * unit as f64 / pool.whole as f64).collect();
    let most = rates.iter().copied().fold(0.0, f64::max);
    let is_exact =
        |scale: &f64| rates.iter().all(|rate| (rate * scale - (rate * scale).round()).abs() <= 1e-9 * rate * scale);
    let mut fitting = SCALES.into_iter().filter(|scale| most * scale <= MAX_NUMBER as f64);
    let Some(scale) = fitting.clone().find(is_exact).or(fitting.next_back()) else {
        return notes
            .push(format!("rates are not honoured, since one comes to more than {MAX_NUMBER} for a unit of time"));
    };
    let rounding = if is_exact(&scale) { "" } else { ", to which each rate is rounded" };
    if scale > 1.0 || !rounding.is_empty() {
        notes.push(format!("costs are counted in 1/{scale} of the rates' currency{rounding}"));
    }
    for (pool, rate) in model.resources.iter_mut().filter_map(|it| it.as_renewable_mut()).zip(rates) {
        pool.rate = (rate * scale).round() as i64;
    }
}
