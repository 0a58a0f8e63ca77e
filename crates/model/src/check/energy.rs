//! In each period of an energy resource, demand × time worked adds up to at most its capacity.
//!
//! The amount spent differs from one period to the next only near the ends of a piece, so a run of
//! equal periods is judged at once, and reported by its first.

use super::{Violation, placed_tasks};
use crate::text::quoted;
use crate::{Model, ResourceKind, Schedule};

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    if !model.resources.iter().any(|resource| matches!(resource.kind, ResourceKind::Energy(_))) {
        return;
    }
    // For each resource: a period's number, and how much more is spent in it than in the one before.
    let mut steps: Vec<Vec<(i128, i128)>> = vec![Vec::new(); model.resources.len()];
    for placed in placed_tasks(model, schedule) {
        for &(resource, amount) in &placed.mode.uses {
            let ResourceKind::Energy(energy) = &model[resource].kind else { continue };
            let (period, amount) = (i128::from(energy.period), i128::from(amount));
            // A piece is work from its start on, less work from its end on.
            for (time, rate) in placed.pieces().flat_map(|piece| [(piece.start, amount), (piece.end, -amount)]) {
                let (number, passed) = (i128::from(time).div_euclid(period), i128::from(time).rem_euclid(period));
                steps[resource.index()].extend([(number, rate * (period - passed)), (number + 1, rate * passed)]);
            }
        }
    }
    for (resource, mut steps) in model.resources.iter().zip(steps) {
        let ResourceKind::Energy(energy) = &resource.kind else { continue };
        steps.sort_unstable_by_key(|&(number, _)| number);
        let mut spent = 0;
        for in_period in steps.chunk_by(|a, b| a.0 == b.0) {
            let rise: i128 = in_period.iter().map(|(_, by)| by).sum();
            spent += rise;
            if rise != 0 && spent > energy.capacity.into() {
                let start = in_period[0].0 * i128::from(energy.period);
                found.push(Violation(format!(
                    "{} is overspent in the period from {start} to {}: {spent} spent, but its capacity is {}",
                    quoted(&resource.name),
                    start + i128::from(energy.period),
                    energy.capacity,
                )));
            }
        }
    }
}
