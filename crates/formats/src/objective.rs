//! The names of terms, and an objective written on one line, as in `makespan+10*tardiness,cost`.

use gantline_model::{MAX_NUMBER, Model, Objective, PLAIN_TERMS, Sum, TASK_END_PREFIX, TaskId, Term, term_name};

use crate::suggest;
use crate::text::quote;

const SEPARATORS: [char; 2] = ['+', ','];

/// Reads ranks between commas, each a sum of terms with an optional `WEIGHT*` before each. The error is the cause.
pub fn parse_objective(text: &str, model: &Model) -> Result<Objective, String> {
    let (mut ranks, mut terms) = (Vec::new(), Vec::new());
    let mut rest = text;
    loop {
        let (weight, term);
        (weight, rest) = if take_measure(rest.trim_start(), model).is_some() { (1, rest) } else { take_weight(rest)? };
        (term, rest) = take_term(rest.trim_start(), model)?;
        if terms.iter().any(|&(listed, _)| listed == term) {
            return Err(format!("{} appears twice in one sum", quote(&term_name(model, term))));
        }
        terms.push((term, weight));
        if !rest.starts_with('+') {
            ranks.push(in_fixed_order(std::mem::take(&mut terms)));
        }
        if rest.is_empty() {
            return Ok(if ranks.len() == 1 { ranks.remove(0).into() } else { Objective::ranked(ranks) });
        }
        rest = &rest[1..];
    }
}

/// The term of this name. `find_task` gives the position of a task.
pub(crate) fn term_named(name: &str, model: &Model, find_task: impl Fn(&str) -> Option<usize>) -> Result<Term, String> {
    if let Some(task) = name.strip_prefix(TASK_END_PREFIX) {
        let unknown = || suggest::unknown_name("task", task, model.tasks.iter().map(|task| task.name.as_str()));
        return find_task(task).map(|index| Term::End(TaskId::new(index))).ok_or_else(unknown);
    }
    let measure = || model.measures.iter().position(|measure| measure.name == name).map(Term::Measure);
    PLAIN_TERMS.into_iter().find(|&term| term_name(model, term) == name).or_else(measure).ok_or_else(|| {
        let measures = model.measures.iter().map(|measure| measure.name.as_str());
        let names = PLAIN_TERMS.map(|term| term_name(model, term));
        let known: Vec<&str> = names.iter().map(AsRef::as_ref).chain(["end:NAME"]).chain(measures).collect();
        suggest::unknown_word("objective term", name, &known)
    })
}

/// The order in which a sum is written means nothing, so it must not steer the search.
pub(crate) fn in_fixed_order(mut terms: Vec<(Term, i64)>) -> Sum {
    let measure = |term| if let Term::Measure(at) = term { Some(at) } else { None };
    terms.sort_by_key(|&(term, _)| (measure(term), term.task(), PLAIN_TERMS.iter().position(|&plain| plain == term)));
    Sum::new(terms)
}

fn take_weight(text: &str) -> Result<(i64, &str), String> {
    let Some((weight, rest)) = text.split_once('*') else { return Ok((1, text)) };
    if weight.contains(SEPARATORS) || weight.trim_start().starts_with(TASK_END_PREFIX) {
        return Ok((1, text));
    }
    match weight.trim().parse() {
        Ok(weight) if (0..=MAX_NUMBER).contains(&weight) => Ok((weight, rest)),
        _ => Err(format!(
            "the weight before * must be a whole number from 0 to {MAX_NUMBER}, not {}",
            quote(weight.trim())
        )),
    }
}

/// The position of the name that `text` opens with, and the rest. A name may itself hold separators, so the longest
/// one that fits is taken.
fn take_name<'a, 'n>(text: &'a str, names: impl Iterator<Item = &'n str>) -> Option<(usize, &'a str)> {
    let fitting = names.enumerate().filter_map(|(index, name)| {
        let rest = text.strip_prefix(name)?.trim_start();
        (rest.is_empty() || rest.starts_with(SEPARATORS)).then_some((name.len(), index, rest))
    });
    fitting.max().map(|(_, index, rest)| (index, rest))
}

fn take_measure<'a>(text: &'a str, model: &Model) -> Option<(usize, &'a str)> {
    take_name(text, model.measures.iter().map(|measure| measure.name.as_str()))
}

/// The term that `text` opens with, and the rest, which is empty or opens with a separator.
fn take_term<'a>(text: &'a str, model: &Model) -> Result<(Term, &'a str), String> {
    let tasks = model.tasks.iter().map(|task| task.name.as_str());
    if let Some((index, rest)) = text.strip_prefix(TASK_END_PREFIX).and_then(|named| take_name(named, tasks)) {
        return Ok((Term::End(TaskId::new(index)), rest));
    }
    if let Some((index, rest)) = take_measure(text, model) {
        return Ok((Term::Measure(index), rest));
    }
    let (name, rest) = text.split_at(text.find(SEPARATORS).unwrap_or(text.len()));
    if name.is_empty() {
        return Err("a term is missing; write it as in makespan+10*tardiness,cost".to_owned());
    }
    Ok((term_named(name.trim_end(), model, |_| None)?, rest))
}
