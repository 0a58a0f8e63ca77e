use std::collections::HashSet;

use super::{Verdict, known_task, non_negative};
use crate::text::quoted;
use crate::{Model, Term, term_name};

pub(super) fn validate(model: &Model) -> Verdict {
    if model.objective.ranks.is_empty() {
        return Err("it has no ranks, and needs at least one".to_owned());
    }
    for sum in &model.objective.ranks {
        let mut listed = HashSet::new();
        for &(term, weight) in &sum.terms {
            if let Term::End(task) = term {
                known_task(model, task)?;
            }
            if matches!(term, Term::Measure(at) if at >= model.measures.len()) {
                return Err("it names a measure that the model does not have".to_owned());
            }
            let name = || quoted(&term_name(model, term));
            if !listed.insert(term) {
                return Err(format!("{} appears twice in one sum", name()));
            }
            non_negative("weight", weight).map_err(|cause| format!("for {}, {cause}", name()))?;
        }
    }
    Ok(())
}
