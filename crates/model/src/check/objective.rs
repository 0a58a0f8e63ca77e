//! The value of a schedule.

use std::collections::HashSet;

use super::setup::changeovers;
use super::{Placed, length, placed_tasks, rule, users_by_start};
use crate::{Model, Schedule, Score, Sum, Term};

/// The value of each rank of the model's objective.
pub fn score(model: &Model, schedule: &Schedule) -> Score {
    Score::ranked(model.objective.ranks.iter().map(|sum| value(model, schedule, sum)).collect())
}

/// The value of one sum, held to the range of `i64`.
pub fn value(model: &Model, schedule: &Schedule, sum: &Sum) -> i64 {
    let weighted = sum.terms.iter().map(|&(term, weight)| measure(model, schedule, term).saturating_mul(weight.into()));
    weighted.fold(0, i128::saturating_add).clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

/// Each term of the model's objective once, in its order, with its value before any weight.
pub fn term_values(model: &Model, schedule: &Schedule) -> Vec<(Term, i64)> {
    let mut seen = HashSet::new();
    let terms = model.objective.ranks.iter().flat_map(|sum| &sum.terms).filter(|(term, _)| seen.insert(*term));
    terms.map(|&(term, _)| (term, value(model, schedule, &term.into()))).collect()
}

/// What the rates of the resources come to.
fn running_cost(model: &Model, schedule: &Schedule) -> i128 {
    let mut total = 0;
    for (resource, rule, mut users) in users_by_start(model, schedule, |rule| rule.rate > 0) {
        if rule.batch {
            users.dedup_by_key(|user| user.at.start);
        }
        for user in users {
            let units = user.uses().find(|&(used, _)| used == resource).filter(|_| !rule.batch).map_or(1, |it| it.1);
            total += i128::from(rule.rate) * i128::from(units) * user.pieces().map(length).sum::<i128>();
        }
    }
    total
}

fn weighted_peaks(model: &Model, schedule: &Schedule) -> i128 {
    let mut total = 0;
    for (resource, rule, users) in users_by_start(model, schedule, |rule| rule.peak_weight > 0) {
        let mut steps = Vec::new();
        for user in users {
            let amount: i128 = user.uses().filter(|&(used, _)| used == resource).map(|it| i128::from(it.1)).sum();
            steps.extend(user.held().flat_map(|held| [(held.start, amount), (held.end, -amount)]));
        }
        steps.sort_unstable();
        let (mut load, mut peak) = (0, 0);
        for (_, by) in steps {
            load += by;
            peak = i128::max(peak, load);
        }
        total += i128::from(rule.peak_weight) * peak;
    }
    total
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
        Term::Earliness => {
            let early = |placed: Placed| {
                let task = placed.task;
                let by = i128::from(task.due_from.or(task.due)?) - i128::from(placed.at.end);
                Some(i128::from(task.early_weight.unwrap_or(task.weight)) * by.max(0))
            };
            present.filter_map(early).sum()
        }
        Term::LateTasks => dated.filter(|&(_, lateness)| lateness > 0).map(|(weight, _)| weight).sum(),
        Term::MaxLateness => dated.map(|(_, lateness)| lateness).max().unwrap_or(0),
        Term::Cost => {
            let absent = model.tasks.iter().zip(&schedule.tasks).filter(|(_, row)| row.is_none());
            let of_tasks = present.map(|placed| placed.mode.cost).chain(absent.map(|(task, _)| task.skip_cost));
            let of_setups = changeovers(model, schedule).into_iter().map(|it| it.setup.cost);
            of_tasks.chain(of_setups).map(i128::from).sum::<i128>() + running_cost(model, schedule)
        }
        Term::SetupTime => changeovers(model, schedule).iter().map(|it| i128::from(it.setup.time)).sum(),
        Term::Peak => weighted_peaks(model, schedule),
        Term::Measure(at) => rule::total(model, schedule, &model.measures[at].summands),
        Term::End(task) => schedule.get(task).map_or(0, |at| at.end).into(),
    }
}
