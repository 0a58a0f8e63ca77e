//! The objective in linear form. Its helper variables are bounded only from below, as no weight is negative.

use std::collections::HashMap;

use gantline_model::exhaustive::TermCase;
use gantline_model::{Model, Term, Time};

use super::{Linear, Placed, Program};
use crate::coverage::uncovered;
use crate::ranks::{Rank, latest_due};

pub fn formulate(
    model: &Model,
    tasks: &[Placed],
    ranks: &[Rank],
    horizon: Time,
    program: &mut Program,
) -> Result<Linear, String> {
    let mut measures = HashMap::new();
    let mut objective = Linear::default();
    for ((number, sum), rank) in (1..).zip(&model.objective.ranks).zip(ranks) {
        let mut value = Linear::default();
        for &(term, weight) in sum.terms.iter().filter(|&&(_, weight)| weight > 0) {
            let measured = measures.entry(term).or_insert_with(|| measure(model, tasks, term, horizon, program));
            value = value + measured.clone()? * weight;
        }
        let variable = program.integer(format!("rank_{number}"), rank.least, rank.most);
        program.equal("value", variable.clone(), value);
        objective = objective + variable * rank.multiplier;
    }
    Ok(objective)
}

fn measure(
    model: &Model,
    tasks: &[Placed],
    term: Term,
    horizon: Time,
    program: &mut Program,
) -> Result<Linear, String> {
    let all = || model.tasks.iter().zip(tasks);
    let dated = (1..).zip(all()).filter_map(|(number, (task, placed))| Some((number, task.weight, task.due?, placed)));
    let absent = |placed: &Placed| Linear::from(1) - placed.present.clone();
    Ok(match term.case() {
        TermCase::Completion => Linear::sum(all().map(|(task, placed)| placed.finish.clone() * task.weight)),
        TermCase::Tardiness => Linear::sum(dated.map(|(number, weight, due, placed)| {
            let tardy = program.real(format!("tardy_{number}"), 0, horizon);
            program.at_most("due", placed.finish.clone() - due, tardy.clone());
            tardy * weight
        })),
        TermCase::Earliness => Linear::sum(dated.map(|(number, weight, due, placed)| {
            let ahead = program.real(format!("ahead_{number}"), 0, due);
            program.at_most("due", placed.present.clone() * due - placed.finish.clone(), ahead.clone());
            ahead * weight
        })),
        TermCase::LateTasks => Linear::sum(dated.map(|(number, weight, due, placed)| {
            let late = program.binary(format!("late_{number}"));
            program.at_most("due", placed.finish.clone() - due, late.clone() * (horizon - due).max(0));
            late * weight
        })),
        TermCase::MaxLateness => {
            let floor = -latest_due(model);
            let lateness = program.integer("lateness".to_owned(), floor, horizon);
            let mut present = Linear::default();
            for (_, _, due, placed) in dated {
                let own = placed.finish.clone() - placed.present.clone() * due;
                program.at_most("due", own + absent(placed) * floor, lateness.clone());
                present = present + placed.present.clone();
            }
            // It is 0 if no task with a due date is present.
            program.at_most("due", present * floor, lateness.clone());
            lateness
        }
        TermCase::Cost => {
            Linear::sum(all().map(|(task, placed)| absent(placed) * task.skip_cost + placed.cost.clone()))
        }
        TermCase::End(task) => tasks[task.index()].finish.clone(),
        TermCase::Makespan => {
            let makespan = program.integer("makespan".to_owned(), 0, horizon);
            tasks.iter().for_each(|placed| program.at_most("last", placed.finish.clone(), makespan.clone()));
            makespan
        }
        TermCase::SetupTime | TermCase::Peak | TermCase::Measure(_) => {
            return Err(uncovered(term.feature().name(), "the objective"));
        }
    })
}
