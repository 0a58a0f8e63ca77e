//! How large the numbers get that a solver forms from a model's data.

use gantline_model::Model;
use gantline_model::exhaustive::KindCase;

/// The largest time in the data, or sum of the amounts on one resource.
pub fn of_data(model: &Model) -> i64 {
    let modes = || model.tasks.iter().flat_map(|task| &task.modes);
    let mut amounts = vec![0_i64; model.resources.len()];
    for mode in modes() {
        for &(id, amount) in [&mode.uses, &mode.provides, &mode.consumes, &mode.produces].into_iter().flatten() {
            amounts[id.index()] = amounts[id.index()].saturating_add(amount);
        }
    }
    let of_resources = model.resources.iter().zip(amounts).map(|(resource, amount)| match resource.kind.case() {
        KindCase::Renewable(rule) => {
            let peak = rule.changes.iter().map(|change| change.capacity).fold(rule.capacity, i64::max);
            rule.setups.iter().map(|setup| setup.time).fold(peak.saturating_add(amount), i64::max)
        }
        KindCase::Stock(rule) => rule.initial.saturating_add(amount).max(rule.capacity.unwrap_or(0)),
        KindCase::Energy(rule) => rule.period.saturating_mul(amount.max(1)).max(rule.capacity),
        KindCase::State => 0,
    });
    let lags = model.links.iter().flat_map(|link| [link.min, link.max.unwrap_or(0)]);
    let dues = model.tasks.iter().filter_map(|task| task.due);
    let durations = modes().map(|mode| mode.duration.most());
    of_resources.chain(lags).chain(dues).chain(durations).map(i64::saturating_abs).max().unwrap_or(0)
}
