//! An outcome's status, objective and bound fit its schedule and each other.

use super::{Violation, guarantee, score};
use crate::{Model, Outcome, Status};

pub(super) fn check(model: &Model, outcome: &Outcome, found: &mut Vec<Violation>) {
    let mut report = |message| found.push(Violation(message));
    let status = outcome.status;
    let promises_schedule = matches!(status, Status::Optimal | Status::Feasible);
    let Some(schedule) = &outcome.schedule else {
        if promises_schedule {
            report(format!("the status is {status}, but there is no schedule"));
        } else if let Some(objective) = &outcome.objective {
            report(format!("the objective is given as {objective}, but there is no schedule"));
        }
        return;
    };
    if !promises_schedule {
        report(format!("the status is {status}, but there is a schedule"));
        return;
    }
    let actual = score(model, schedule);
    let Some(objective) = &outcome.objective else {
        report(format!("the objective is not given; the schedule's is {actual}"));
        return;
    };
    if model.is_uncertain() {
        guarantee::check(model, schedule, objective, outcome.best_case, &mut report);
    } else if *objective != actual {
        report(format!("the objective is given as {objective}, but the schedule's is {actual}"));
    }
    match &outcome.bound {
        Some(bound) if bound.values().len() != objective.values().len() => {
            report(format!("the bound ({bound}) and the objective ({objective}) differ in their number of ranks"));
        }
        Some(bound) if bound > objective => report(format!("the bound {bound} is above the objective {objective}")),
        Some(bound) if status == Status::Optimal && bound < objective => {
            report(format!("the status is optimal, but the bound {bound} is below the objective {objective}"));
        }
        None if status == Status::Optimal => report("the status is optimal, but there is no bound".to_owned()),
        _ => {}
    }
}
