//! A ranked objective as the one number that other solvers minimise.

use gantline_model::{Model, Time};

use crate::windows::LARGEST;

pub struct Rank {
    pub least: i64,
    pub most: i64,
    /// More than all later ranks together can vary by.
    pub multiplier: i64,
}

pub fn ranks(model: &Model, horizon: Time) -> Result<Vec<Rank>, String> {
    let mut ranks = Vec::new();
    let mut multiplier = 1_i128;
    let mut magnitude = 0_i128;
    for sum in model.objective.ranks.iter().rev() {
        let (mut least, mut most) = (0_i128, 0_i128);
        for &(term, weight) in &sum.terms {
            let (low, high) = term.range(model, horizon);
            least = least.saturating_add(low.saturating_mul(weight.into()));
            most = most.saturating_add(high.saturating_mul(weight.into()));
        }
        magnitude = magnitude.saturating_add(multiplier.saturating_mul(most.max(least.saturating_neg()).max(1)));
        if magnitude > LARGEST.into() {
            return Err(format!(
                "the objective, as one number, could exceed {LARGEST}; give the model a shorter horizon (--within), \
                 smaller weights or fewer ranks"
            ));
        }
        ranks.push(Rank { least: least as i64, most: most as i64, multiplier: multiplier as i64 });
        multiplier *= most - least + 1;
    }
    ranks.reverse();
    Ok(ranks)
}

/// The largest magnitude of the one number.
pub fn magnitude(ranks: &[Rank]) -> i64 {
    ranks.iter().map(|rank| rank.multiplier * rank.most.max(-rank.least)).sum()
}

pub fn latest_due(model: &Model) -> Time {
    model.tasks.iter().filter_map(|task| task.due).fold(0, Time::max)
}
