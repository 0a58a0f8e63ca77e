//! The ways in which each task can run, with the periods in which each may start.

use gantline_model::{Model, Time};

use crate::base::error::SolveError;
use crate::worker::Context;

const MOST_VARIABLES: i128 = 2_000_000;
const MOST_LITERALS: i128 = 60_000_000;

/// About the work of making, and later freeing, a variable and a literal.
const TICKS_PER_VARIABLE: i128 = 120;
const TICKS_PER_LITERAL: i128 = 4;

/// One mode of a task at one length.
#[derive(Clone, Copy)]
pub struct Variant {
    pub mode: usize,
    pub length: Time,
    pub first_start: Time,
    pub last_start: Time,
    /// The least time from its start to the end of the schedule.
    pub tail: Time,
}

impl Variant {
    fn start_count(&self) -> i128 {
        (self.last_start - self.first_start + 1).into()
    }
}

/// The variants of each task that can end by `horizon`, and the ticks that their formula takes. Refuses one that
/// would be too large.
pub fn within(context: &Context, horizon: Time) -> Result<(Vec<Vec<Variant>>, usize), SolveError> {
    let (model, windows) = (context.problem.model, &context.windows);
    let too_large = || {
        SolveError::Unsupported(format!(
            "method sat does not cover a horizon of {horizon} for this model: it would take over {MOST_VARIABLES} \
             variables or {MOST_LITERALS} literals; use a coarser unit of time, or give the model a horizon"
        ))
    };
    let mut all = Vec::new();
    let mut variables = 0;
    for (index, task) in model.tasks.iter().enumerate() {
        let first_start = windows.earliest[index].max(task.release);
        let mut variants = Vec::new();
        let last_end = task.deadline.map_or(horizon, |deadline| deadline.min(horizon));
        for (mode, duration) in task.modes.iter().map(|mode| &mode.duration).enumerate() {
            for length in duration.least()..=duration.most() {
                let tail = windows.tails[index].max(length);
                let last_start = windows.latest[index].min(horizon - tail).min(last_end - length);
                let variant = Variant { mode, length, first_start, last_start, tail };
                if last_start < first_start {
                    break;
                }
                variables += 2 * variant.start_count() + i128::from(length);
                if variables > MOST_VARIABLES {
                    return Err(too_large());
                }
                variants.push(variant);
            }
        }
        all.push(variants);
    }
    let literals = literal_count(model, &all);
    if literals > MOST_LITERALS {
        return Err(too_large());
    }
    Ok((all, (TICKS_PER_VARIABLE * variables + TICKS_PER_LITERAL * literals) as usize))
}

/// At most so many, with a short clause counted by the memory that it takes.
fn literal_count(model: &Model, variants: &[Vec<Variant>]) -> i128 {
    let starts: Vec<i128> = variants.iter().map(|own| own.iter().map(Variant::start_count).sum()).collect();
    let consistency = variants.iter().flatten().map(|variant| 10 * variant.start_count() * i128::from(variant.length));
    let exclusion = variants.iter().map(|own| 30 * (own.len() as i128).pow(2));
    let precedence = model
        .links
        .iter()
        .map(|link| starts[link.from.index()] * starts[link.to.index()] * if link.max.is_some() { 2 } else { 1 });
    let choices = model.one_of.iter().map(|group| 30 * (group.len() as i128).pow(2));
    let periods = variants.iter().flatten().map(|variant| variant.start_count() + i128::from(variant.length));
    let last_end = variants.iter().flatten().map(|variant| variant.last_start + variant.length).fold(0, Time::max);
    let residuals = 2 * periods.sum::<i128>().min(last_end.into()) * model.resources.len() as i128;
    consistency.chain(exclusion).chain(precedence).chain(choices).sum::<i128>() + residuals
}
