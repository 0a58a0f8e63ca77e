//! Why a model has no schedule.
//!
//! A part of a model, some tasks under some rules, is always a relaxation of any larger part. So a part without a
//! schedule can be shrunk step by step, is a true answer at each step, and what it once needed it always needs.

mod cycle;
mod give;
mod helpers;
mod logic;
mod oracle;
mod part;
mod remedies;
mod sentences;
mod shrink;
mod submodel;
mod suspects;

use gantline_model::{Member, Model, Why};
use gantline_solver::Options;

use self::helpers::Helpers;
use self::oracle::{Oracle, Verdict};
use self::part::{Easing, Part};
use crate::budget::Budget;
use crate::coverage::ACCEPTED;

/// What a solve may spend on saying why.
const BRIEF_WORK: u64 = 250_000;
/// How much of that may be in vain. A model whose parts are hard would use it all, and gain nothing.
const BRIEF_PATIENCE: u64 = 40_000;
/// The most sentences of one kind, unless the clash is minimal and was asked for in full.
const BRIEF_SENTENCES: usize = 12;

/// A clash in a valid model that is proved infeasible, within the limits of `options` and a small amount of work.
pub fn why(model: &Model, options: &Options) -> Why {
    if let Some(why) = declined(model) {
        return why;
    }
    let mut budget = Budget::new(options);
    budget.cap(BRIEF_WORK);
    let mut oracle = Oracle::new(model, budget);
    oracle.patience = BRIEF_PATIENCE;
    let (part, mut why) = find(&mut oracle);
    why.sentences = sentences::of_clash(model, &why, &oracle.helpers, &part, BRIEF_SENTENCES);
    why
}

/// As [`why`], but only `options` limit it, and it also finds how far each member of a minimal clash must give.
pub fn why_in_full(model: &Model, options: &Options) -> Why {
    if let Some(why) = declined(model) {
        return why;
    }
    let mut oracle = Oracle::new(model, Budget::new(options));
    let (part, mut why) = find(&mut oracle);
    if why.is_minimal {
        give::measure(&mut oracle, &part, &mut why.members);
    }
    let most = if why.is_minimal { usize::MAX } else { BRIEF_SENTENCES };
    why.sentences = sentences::of_clash(model, &why, &oracle.helpers, &part, most);
    why.sentences.extend(why.members.iter().filter_map(|member| remedies::sentence(model, member)));
    why
}

/// With any other rule, only the whole model is sure to clash.
fn declined(model: &Model) -> Option<Why> {
    let feature = model.rule_features().beyond(ACCEPTED).next()?;
    let whole = Part::whole(model, &Helpers::of(model));
    let mut why = Why::default();
    why.tasks = whole.tasks;
    why.members = whole.rules.into_iter().map(Member::new).collect();
    why.sentences = vec![format!("the search for a clash does not cover {}", feature.name())];
    Some(why)
}

fn find(oracle: &mut Oracle) -> (Part, Why) {
    let (part, mut is_minimal) = shrink::minimal_part(oracle);
    // Breaks that a task pauses over stay in force in every part, since a task that stretches over them can bridge
    // lags that it otherwise could not. They are members unless it is proved that lifting them does not help.
    let mut rules = part.rules.clone();
    for rule in submodel::paused_over(oracle.model, &part, &oracle.helpers) {
        if part.has_rule(rule) {
            continue;
        }
        let verdict = oracle.ask(&part, Some(Easing::lifted(rule)));
        rules.extend((verdict != Verdict::Infeasible).then_some(rule));
        is_minimal &= matches!(verdict, Verdict::Feasible | Verdict::Infeasible);
    }
    rules.sort_unstable();
    let mut why = Why::default();
    why.tasks = part.tasks.clone();
    why.members = rules.into_iter().map(Member::new).collect();
    why.is_minimal = is_minimal;
    why.suggests_best_effort = why.blames_a_date(oracle.model);
    (part, why)
}
