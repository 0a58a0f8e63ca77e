//! The solver's own count of the objective. The checker has another, and the two must agree on every result.

use gantline_model::exhaustive::TermCase;
use gantline_model::{Model, Placement, Schedule, Sum, Task, Term, Time};

/// The value of a sum in a valid schedule, held to the range of `i64`.
pub fn evaluate(model: &Model, schedule: &Schedule, sum: &Sum) -> i64 {
    let mut total: i128 = 0;
    for &(term, weight) in sum.terms.iter().filter(|(_, weight)| *weight != 0) {
        total = total.saturating_add(of_term(model, schedule, term).saturating_mul(weight.into()));
    }
    total.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

fn of_term(model: &Model, schedule: &Schedule, term: Term) -> i128 {
    let rows = || model.tasks.iter().zip(&schedule.tasks);
    let present = || rows().filter_map(|(task, row)| Some((task, row.as_ref()?)));
    let weighted = |of_end: fn(&Task, Time) -> Time| {
        present().map(|(task, at)| i128::from(task.weight) * i128::from(of_end(task, at.end))).sum::<i128>()
    };
    let cost = |(task, row): (&Task, &Option<Placement>)| match row {
        Some(at) => i128::from(task.modes[at.mode].cost),
        None => i128::from(task.skip_cost),
    };
    match term.case() {
        TermCase::Makespan => present().map(|(_, at)| at.end).fold(0, Time::max).into(),
        TermCase::Completion => weighted(|_, end| end),
        TermCase::Tardiness => weighted(|task, end| task.due.map_or(0, |due| end.max(due) - due)),
        TermCase::Earliness => weighted(|task, end| task.due.map_or(0, |due| due - end.min(due))),
        TermCase::LateTasks => weighted(|task, end| task.due.is_some_and(|due| end > due).into()),
        TermCase::MaxLateness => present().filter_map(|(task, at)| Some(at.end - task.due?)).max().unwrap_or(0).into(),
        TermCase::Cost => rows().map(cost).sum(),
        TermCase::End(task) => schedule.get(task).map_or(0, |at| at.end).into(),
    }
}
