//! What the solver, or the method asked for, does not take.

use gantline_model::{Model, Sum};

use crate::encode::forced_pieces;
use crate::problem::features::Features;
use crate::problem::goal::is_makespan;
use crate::{IrsVariant, Method, Options, SolveError};

/// The distances between all tasks take 8 bytes a pair.
const MOST_TASKS_FOR_ALL_PAIRS: usize = 5000;
/// The most pieces that the limits on splitting may force on all tasks together.
const MOST_PIECES: i64 = 500_000;

pub fn check(model: &Model, ranks: &[Sum], options: &Options) -> Result<(), SolveError> {
    let refuse = |cause: String| Err(SolveError::Unsupported(cause));
    let pieces: i64 = model.tasks.iter().filter_map(|task| Some(forced_pieces(task, task.split.limits()?) - 1)).sum();
    if pieces > MOST_PIECES {
        return refuse(format!("the limits on splitting force {pieces} pauses, and the most is {MOST_PIECES}"));
    }
    let Method::Irs { variant, .. } = options.method else { return Ok(()) };
    if let Some(feature) = Features::of(model).beyond(&[]) {
        return refuse(format!("method irs does not cover {feature}"));
    }
    if !matches!(ranks, [only] if is_makespan(only)) {
        return refuse("method irs does not cover objectives other than the makespan".to_owned());
    }
    if variant == IrsVariant::AllPairs && model.tasks.len() > MOST_TASKS_FOR_ALL_PAIRS {
        return refuse(format!("variant 3 of method irs takes at most {MOST_TASKS_FOR_ALL_PAIRS} tasks"));
    }
    Ok(())
}
