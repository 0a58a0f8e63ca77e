//! An objective's name, spelled as `--objective` takes it, and its terms.

use gantline_model::{Model, Outcome, Sum, printable, term_name, term_values};

use crate::text::listed;
use crate::times::Times;

/// The name and the value of each term, before its weight. Nothing if the objective's own value tells them all.
pub(crate) fn terms(model: &Model, outcome: &Outcome) -> Vec<(String, String)> {
    let is_plain = model.objective.ranks.iter().all(|sum| matches!(sum.terms[..], [(_, 1)]));
    let values = outcome.schedule.iter().filter(|_| !is_plain).flat_map(|schedule| term_values(model, schedule));
    let named = |(term, value)| (printable(&term_name(model, term)).into_owned(), Times::of(model).term(term, value));
    values.map(named).collect()
}

/// The same on one line, such as `makespan 12, cost 40`.
pub(crate) fn terms_text(model: &Model, outcome: &Outcome) -> Option<String> {
    listed(terms(model, outcome).into_iter().map(|(name, value)| format!("{name} {value}")))
}

pub(crate) fn objective_name(model: &Model) -> String {
    model.objective.ranks.iter().map(|sum| sum_name(model, sum)).collect::<Vec<_>>().join(", ")
}

pub(crate) fn sum_name(model: &Model, sum: &Sum) -> String {
    if sum.terms.is_empty() {
        return "nothing".to_owned();
    }
    let terms = sum.terms.iter().map(|&(term, weight)| match weight {
        1 => term_name(model, term).into_owned(),
        _ => format!("{weight}*{}", term_name(model, term)),
    });
    printable(&terms.collect::<Vec<_>>().join(" + ")).into_owned()
}
