//! An objective and the data that it reads, where one is given without the other.

use super::naming;
use crate::{Model, Renewable, Task, Term, term_name};

/// What a term reads beside times.
struct Reads {
    due_dates: bool,
    weights: bool,
    costs: bool,
}

fn reads(term: Term) -> Reads {
    let nothing = Reads { due_dates: false, weights: false, costs: false };
    match term {
        Term::Makespan | Term::End(_) | Term::SetupTime | Term::Peak | Term::Measure(_) => nothing,
        Term::Completion => Reads { weights: true, ..nothing },
        Term::Tardiness | Term::Earliness | Term::LateTasks => Reads { due_dates: true, weights: true, ..nothing },
        Term::MaxLateness => Reads { due_dates: true, ..nothing },
        Term::Cost => Reads { costs: true, ..nothing },
    }
}

/// Those that count.
fn terms(model: &Model) -> impl Iterator<Item = Term> {
    model.objective.ranks.iter().flat_map(|sum| &sum.terms).filter(|(_, weight)| *weight > 0).map(|&(term, _)| term)
}

/// Notes on the terms of a valid model's objective that are 0 in every schedule, for want of data.
pub fn idle_terms(model: &Model) -> Vec<String> {
    let any = |has: fn(&Task) -> bool| model.tasks.iter().any(has);
    let has_cost = |task: &Task| {
        ((task.optional || task.is_span()) && task.skip_cost != 0) || task.modes.iter().any(|mode| mode.cost != 0)
    };
    let mut notes = Vec::new();
    for term in terms(model).filter(|_| !model.tasks.is_empty()) {
        let reads = reads(term);
        let any_resource =
            |has: fn(&Renewable) -> bool| model.resources.iter().filter_map(|it| it.as_renewable()).any(has);
        let has_window = term == Term::Earliness && any(|task| task.earliness().is_some_and(|(_, weight)| weight > 0));
        if has_window || reads.costs && any_resource(|rule| rule.rate > 0 || rule.setups.iter().any(|it| it.cost > 0)) {
            continue;
        }
        let why = if reads.due_dates && !any(|task| task.due.is_some()) {
            if any(|task| task.deadline.is_some()) {
                "no task has a due date (a deadline is a hard limit, and not one)"
            } else {
                "no task has a due date"
            }
        } else if reads.weights && !model.tasks.iter().any(|it| it.weight > 0 && (it.due.is_some() || !reads.due_dates))
        {
            "each task that it counts has the weight 0"
        } else if reads.costs && !any(has_cost) {
            "no task has a cost or a skip cost"
        } else if term == Term::Peak && !any_resource(|rule| rule.peak_weight > 0) {
            "no resource has a peak weight"
        } else if term == Term::SetupTime && !any_resource(|rule| !rule.setups.is_empty()) {
            "no resource has setups"
        } else {
            continue;
        };
        let note = format!("the objective's {} is 0 in every schedule, since {why}", term_name(model, term));
        if !notes.contains(&note) {
            notes.push(note);
        }
    }
    notes
}

/// Notes on the data of a valid model that would matter under another objective, and do not under its own.
pub fn unread_data(model: &Model) -> Vec<String> {
    let names = |has: &dyn Fn(&Task) -> bool| -> Vec<&str> {
        model.tasks.iter().filter(|task| has(task)).map(|task| task.name.as_str()).collect()
    };
    let mut notes = Vec::new();
    if !terms(model).any(|term| reads(term).weights) {
        let text = "weights count only in completion, tardiness, earliness and late_tasks, and the objective has none \
            of those";
        notes.extend(naming(text, names(&|task| task.weight > 1)));
    }
    if !terms(model).any(|term| reads(term).costs) {
        let text =
            "skip costs count only in the term cost, which the objective lacks, so these tasks are left out for free";
        notes.extend(naming(text, names(&|task| task.optional && task.skip_cost > 0)));
    }
    notes
}
