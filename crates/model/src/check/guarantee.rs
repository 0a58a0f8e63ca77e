//! With uncertain durations, the objective is a makespan that the plan guarantees.

use super::order;
use crate::{Model, Schedule, Score, Time, plan};

pub(super) fn check(
    model: &Model,
    schedule: &Schedule,
    objective: &Score,
    best_case: Option<Time>,
    report: &mut impl FnMut(String),
) {
    let &[makespan] = objective.values() else {
        return report(format!("the objective is given as {objective}, but a plan's is one makespan"));
    };
    if schedule.makespan() > makespan {
        let end = schedule.makespan();
        report(format!("the run with the worst durations ends at {end}, after the guaranteed makespan of {makespan}"));
    }
    let Some(order) = &schedule.order else {
        return report("the model has uncertain durations, but the result has no order".to_owned());
    };
    // The schedule's own check reports this.
    if order::unknown_task(model, order).is_some() {
        return;
    }
    let verdict = match best_case {
        None => plan::controllable(model, order, Some(makespan)),
        Some(claimed) => plan::run(model, order, makespan, |task| model[task].modes[0].duration.best()).map(|run| {
            if run.makespan() != claimed {
                report(format!("the best case is given as {claimed}, but the plan's is {}", run.makespan()));
            }
        }),
    };
    if let Err(fault) = verdict {
        report(fault.to_string());
    }
}
