//! A ranked objective as the one number that other solvers minimise.

use gantline_model::exhaustive::TermCase;
use gantline_model::{Model, Task, Term, Time};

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
            let (low, high) = range(model, term, horizon);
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

fn range(model: &Model, term: Term, horizon: Time) -> (i128, i128) {
    let weighted = |most: &dyn Fn(&Task) -> Option<Time>| {
        (0, model.tasks.iter().map(|task| i128::from(task.weight) * i128::from(most(task).unwrap_or(0))).sum())
    };
    let cost = |pick: fn(i64, i64) -> i64| {
        let of = |task: &Task| {
            task.modes.iter().map(|mode| mode.cost).chain(task.optional.then_some(task.skip_cost)).reduce(pick)
        };
        model.tasks.iter().filter_map(of).map(i128::from).sum()
    };
    match term.case() {
        TermCase::Completion => weighted(&|_| Some(horizon)),
        TermCase::Tardiness => weighted(&|task| Some((horizon - task.due?).max(0))),
        TermCase::Earliness => weighted(&|task| task.due),
        TermCase::LateTasks => weighted(&|task| task.due.and(Some(1))),
        TermCase::MaxLateness => ((-latest_due(model)).into(), horizon.into()),
        TermCase::Cost => (cost(i64::min), cost(i64::max)),
        TermCase::Makespan | TermCase::End(_) => (0, horizon.into()),
    }
}
