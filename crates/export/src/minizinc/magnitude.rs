//! How large the numbers get that a solver forms from a model's data.

use gantline_model::exhaustive::KindCase;
use gantline_model::{Candidates, Demand, Model, Time, UNLIMITED};

/// The largest time in the data, sum of the amounts on one resource, or sum in a rule.
pub fn of_data(model: &Model, horizon: Time) -> i64 {
    let modes = || model.tasks.iter().flat_map(|task| &task.modes);
    let mut amounts = vec![0_i64; model.resources.len()];
    let candidates = Candidates::new(model);
    for mode in modes() {
        for need in &mode.needs {
            for id in candidates.of(need) {
                amounts[id.index()] = amounts[id.index()].saturating_add(need.amount);
            }
        }
        for &(id, amount) in [&mode.uses, &mode.provides, &mode.consumes, &mode.produces].into_iter().flatten() {
            amounts[id.index()] = amounts[id.index()].saturating_add(amount);
        }
    }
    let of_resources = model.resources.iter().zip(amounts).map(|(resource, amount)| match resource.kind.case() {
        KindCase::Renewable(rule) => {
            let peak = rule.changes.iter().map(|change| change.capacity).fold(rule.capacity, i64::max);
            rule.setups.iter().map(|setup| setup.time).fold(peak.saturating_add(amount), i64::max)
        }
        KindCase::Stock(rule) => {
            let deliveries = rule.deliveries.iter();
            let moved = deliveries.clone().map(|it| it.amount.abs()).fold(amount, i64::saturating_add);
            deliveries.map(|it| it.time).chain(rule.capacity).fold(rule.initial.saturating_add(moved), i64::max)
        }
        KindCase::Energy(rule) => rule.period.saturating_mul(amount.max(1)).max(rule.capacity),
        KindCase::State => 0,
    });
    let links = model.links.iter().chain(model.conditional_links.iter().map(|it| &it.link));
    let lags = links.flat_map(|link| [link.min, link.max.unwrap_or(0)]);
    let dates = model.tasks.iter().flat_map(|it| [it.due, it.due_from, it.latest_start, it.earliest_end]).flatten();
    let durations =
        modes().flat_map(|mode| [mode.duration.least(), mode.duration.most()]).filter(|&it| it != UNLIMITED);
    let sums = model.rules.iter().filter_map(|rule| {
        let Demand::Sum { summands, min, max } = &rule.demand else { return None };
        let each = summands.iter().map(|it| it.times.abs().saturating_mul(if it.is_time() { horizon } else { 1 }));
        Some(min.iter().chain(max).map(|limit| limit.abs()).fold(each.fold(0, i64::saturating_add), i64::max))
    });
    of_resources.chain(lags).chain(dates).chain(durations).chain(sums).map(i64::saturating_abs).max().unwrap_or(0)
}
