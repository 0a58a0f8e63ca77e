//! What the solver, or the method asked for, does not take.

use gantline_model::{Model, Sum};

use crate::problem::features::{Feature, Features};
use crate::problem::goal::is_makespan;
use crate::problem::relaxation::level_count;
use crate::problem::size::forced_pieces;
use crate::{IrsVariant, Method, Options, SolveError};

/// The distances between all tasks take 8 bytes a pair.
const MOST_TASKS_FOR_ALL_PAIRS: usize = 5000;
/// The most pieces that the limits on splitting may force on all tasks together.
const MOST_PIECES: i64 = 500_000;

const MOST_TASKS_FOR_PCP: usize = 1000;
/// The features of an ordinary model that leave an order enough to keep its renewable resources.
const PLANNABLE: [Feature; 5] = [Feature::Modes, Feature::Ranges, Feature::Optional, Feature::Breaks, Feature::Budgets];

pub fn check(model: &Model, ranks: &[Sum], options: &Options) -> Result<(), SolveError> {
    let refuse = |cause: String| Err(SolveError::Unsupported(cause));
    let pieces: i64 = model.tasks.iter().filter_map(|task| Some(forced_pieces(task, task.split.limits()?) - 1)).sum();
    if pieces > MOST_PIECES {
        return refuse(format!("the limits on splitting force {pieces} pauses, and the most is {MOST_PIECES}"));
    }
    if options.earlier.is_some() && (model.is_uncertain() || options.method == Method::Pcp) {
        return refuse("replanning does not cover uncertain durations or method pcp".to_owned());
    }
    let (features, has_levels) = (Features::of(model), level_count(model) > 1);
    let for_plans = |covered| features.beyond(covered).or(has_levels.then_some("criticality levels"));
    if let Some(feature) = for_plans(&PLANNABLE).filter(|_| options.plan) {
        return refuse(format!("plans do not cover {feature}"));
    }
    let (name, uncovered, most_tasks) = match options.method {
        Method::Auto => return Ok(()),
        Method::Irs { variant, .. } => {
            let most_tasks = if variant == IrsVariant::AllPairs { MOST_TASKS_FOR_ALL_PAIRS } else { usize::MAX };
            ("irs", features.beyond(&[]).or(model.is_uncertain().then_some("uncertain durations")), most_tasks)
        }
        Method::Pcp => ("pcp", for_plans(&[]), MOST_TASKS_FOR_PCP),
    };
    let other_objective =
        (!matches!(ranks, [only] if is_makespan(only))).then_some("objectives other than the makespan");
    match uncovered.or(other_objective) {
        Some(feature) => refuse(format!("method {name} does not cover {feature}")),
        None if model.tasks.len() > most_tasks => {
            refuse(format!("method {name} takes at most {most_tasks} tasks with these settings"))
        }
        None => Ok(()),
    }
}
