//! An objective's name, spelled as `--objective` takes it.

use gantline_model::{Model, Sum, printable, term_name};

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
