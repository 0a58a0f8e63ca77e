//! The value of a schedule.

use super::placed_tasks;
use crate::{Model, Schedule, Score, Sum, Term};

/// The value of each rank of the model's objective.
pub fn score(model: &Model, schedule: &Schedule) -> Score {
    Score::ranked(model.objective.ranks.iter().map(|sum| value(model, schedule, sum)).collect())
}

/// The value of one sum, held to the range of `i64`. Each term takes one pass over the tasks, and no allocation.
pub fn value(model: &Model, schedule: &Schedule, sum: &Sum) -> i64 {
    let weighted = sum.terms.iter().map(|&(term, weight)| measure(model, schedule, term).saturating_mul(weight.into()));
    weighted.fold(0, i128::saturating_add).clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

fn measure(model: &Model, schedule: &Schedule, term: Term) -> i128 {
    let present = placed_tasks(model, schedule);
    // The weight and the lateness of each task that has a due date.
    let dated = placed_tasks(model, schedule).filter_map(|placed| {
        Some((i128::from(placed.task.weight), i128::from(placed.at.end) - i128::from(placed.task.due?)))
    });
    match term {
        Term::Makespan => schedule.makespan().into(),
        Term::Completion => present.map(|placed| i128::from(placed.task.weight) * i128::from(placed.at.end)).sum(),
        Term::Tardiness => dated.map(|(weight, lateness)| weight * lateness.max(0)).sum(),
        Term::Earliness => dated.map(|(weight, lateness)| weight * (-lateness).max(0)).sum(),
        Term::LateTasks => dated.filter(|&(_, lateness)| lateness > 0).map(|(weight, _)| weight).sum(),
        Term::MaxLateness => dated.map(|(_, lateness)| lateness).max().unwrap_or(0),
        Term::Cost => {
            let absent = model.tasks.iter().zip(&schedule.tasks).filter(|(_, row)| row.is_none());
            present.map(|placed| placed.mode.cost).chain(absent.map(|(task, _)| task.skip_cost)).map(i128::from).sum()
        }
        Term::End(task) => schedule.get(task).map_or(0, |at| at.end).into(),
    }
}
