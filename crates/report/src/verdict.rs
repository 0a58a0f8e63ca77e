//! An outcome in plain words, for the top of a picture.

use gantline_model::{Model, Objective, Outcome, Status, Unmet, printable};

use crate::gap::gap;
use crate::objective::{objective_name, terms};
use crate::text::counted;
use crate::times::Times;

const HINT: &str = "With --best-effort, Gantline gives a schedule that misses the fewest hard dates, by the least.";

/// What the schedule comes to, or that there is none.
pub(crate) fn headline(model: &Model, outcome: &Outcome) -> String {
    match outcome.misses().len() {
        0 => finish(model, outcome),
        count => format!("{}, and misses {}", finish(model, outcome), counted(count, "hard date")),
    }
}

fn finish(model: &Model, outcome: &Outcome) -> String {
    let Some(schedule) = &outcome.schedule else {
        let is_proved = outcome.status == Status::Infeasible;
        return if is_proved { "No schedule exists" } else { "No schedule was found" }.to_owned();
    };
    if schedule.tasks.iter().all(Option::is_none) {
        return "No task is scheduled".to_owned();
    }
    let times = Times::of(model);
    // A plan may guarantee less than its worst-case run suggests.
    let guarantee = outcome.objective.as_ref().filter(|_| model.is_uncertain()).map(|score| score.value());
    let end = guarantee.unwrap_or_else(|| schedule.makespan());
    let (length, last) = (times.length(end), times.end(end));
    match (guarantee.is_some(), times.dates().is_some(), model.clock.is_some()) {
        (true, true, _) => format!("Sure to finish by {last}, within {length}"),
        (true, false, true) => format!("Sure to finish within {length}"),
        (true, false, false) => format!("Sure to finish by time {last}"),
        (false, true, _) => format!("Finishes on {last}, after {length}"),
        (false, false, true) => format!("Finishes after {length}"),
        (false, false, false) => format!("Finishes at time {last}"),
    }
}

/// How far the headline can be trusted.
pub(crate) fn standing(model: &Model, outcome: &Outcome) -> String {
    if let Some(unmet) = &outcome.unmet {
        return format!("Not met: {}. It misses {}.", unmet_meaning(outcome), shortfall(model, unmet));
    }
    let name = objective_name(model);
    let is_makespan = model.objective.ranks == Objective::default().ranks;
    match (outcome.status, &outcome.bound) {
        (Status::Optimal, _) if model.is_uncertain() => {
            "It is proved that no plan can promise an earlier finish.".to_owned()
        }
        (Status::Optimal, _) if is_makespan => "It is proved that no schedule finishes sooner.".to_owned(),
        (Status::Feasible, Some(bound)) if is_makespan => format!(
            "This is not proved to be the best. A shorter schedule may exist, but none takes less than {}.",
            Times::of(model).score(bound)
        ),
        (Status::Optimal, _) => format!("It is proved that no schedule does better on {name}."),
        (Status::Feasible, Some(bound)) => format!(
            "This is not proved to be the best. A better schedule may exist, but none gets {name} below {}.",
            Times::of(model).score(bound)
        ),
        (Status::Feasible, None) => "This is not proved to be the best. A better schedule may exist.".to_owned(),
        (Status::Infeasible, _) => "It is proved that the model's rules cannot all be met.".to_owned(),
        (Status::Unknown, _) => {
            "The search stopped with neither a schedule nor a proof that there is none. More time may settle it."
                .to_owned()
        }
    }
}

/// What the status `unmet` means.
pub(crate) fn unmet_meaning(outcome: &Outcome) -> &'static str {
    match outcome.status {
        Status::Infeasible => "the model as given has no schedule; this is a best effort",
        Status::Optimal | Status::Feasible | Status::Unknown => {
            "no schedule for the model as given was found, though one may exist; this is a best effort"
        }
    }
}

/// The misses in all, and what is proved of them.
pub(crate) fn shortfall(model: &Model, unmet: &Unmet) -> String {
    let proof = match (unmet.is_fewest, unmet.is_least, unmet.is_best) {
        (false, ..) => "not proved to be the fewest or the least",
        (true, false, _) => "the fewest possible; not proved to be the least",
        (true, true, false) => "the fewest and the least possible; the objective is not proved best",
        (true, true, true) => "the fewest and the least possible; no such schedule is better",
    };
    let total = Times::of(model).length(unmet.misses.iter().map(|miss| miss.by).sum());
    let in_all = if unmet.misses.len() > 1 { " in all" } else { "" };
    format!("{} by {total}{in_all} ({proof})", counted(unmet.misses.len(), "hard date"))
}

/// What to try where there is no schedule.
pub(crate) fn hint(outcome: &Outcome) -> Option<&'static str> {
    outcome.why.as_ref().filter(|why| why.suggests_best_effort).map(|_| HINT)
}

/// Labels and values.
pub(crate) fn figures(model: &Model, outcome: &Outcome) -> Vec<(String, String)> {
    let times = Times::of(model);
    let (objective, bound) = (outcome.objective.as_ref(), outcome.bound.as_ref());
    let figures = [
        ("best case".to_owned(), outcome.best_case.map(|end| times.length(end))),
        ("bound".to_owned(), bound.map(|score| times.score(score))),
        ("gap".to_owned(), objective.zip(bound).map(|(objective, bound)| gap(objective, bound))),
        ("time taken".to_owned(), Some(format!("{:.3} s", outcome.seconds))),
    ];
    let total = (objective_name(model), objective.map(|score| times.score(score)));
    let terms = terms(model, outcome).into_iter().map(|(name, value)| (name, Some(value)));
    [total].into_iter().chain(terms).chain(figures).filter_map(|(label, value)| Some((label, value?))).collect()
}

/// Why there is no schedule, as far as that is known. Each sentence is safe to print.
pub(crate) fn reasons(outcome: &Outcome) -> Vec<String> {
    let sentences = outcome.why.iter().flat_map(|why| &why.sentences);
    sentences.map(|sentence| printable(sentence).into_owned()).collect()
}
