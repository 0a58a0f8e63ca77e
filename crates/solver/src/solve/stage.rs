//! One search on one goal, by the method that was asked for.

use std::sync::Arc;

use gantline_engine::MAX_VALUE;
use gantline_model::Schedule;

use super::methods;
use crate::base::error::SolveError;
use crate::base::limits::Limits;
use crate::base::options::{Method, Options};
use crate::bounds::root::least_objective;
use crate::local::first_schedule;
use crate::portfolio;
use crate::problem::Problem;
use crate::problem::presolve::Halt;
use crate::worker::{Context, Incumbent, Listener, NONE};

/// What a search starts from.
#[derive(Default)]
pub struct Known {
    pub schedule: Option<Arc<Schedule>>,
    pub bound: Option<i64>,
}

/// Minimises the problem's goal. Returns the best schedule and a bound, which is `NONE` if there is no schedule.
pub fn minimise(
    problem: &Problem,
    options: &Options,
    limits: &Limits,
    known: Known,
    listener: Listener,
) -> Result<(Option<Arc<Schedule>>, i64), SolveError> {
    let incumbent = Incumbent::new(problem, limits, listener, known.schedule);
    known.bound.into_iter().for_each(|bound| incumbent.raise_root_bound(bound.min(problem.range.1)));
    match search(problem, options, &incumbent) {
        Err(Halt::Infeasible) => incumbent.raise_root_bound(NONE),
        Ok(Err(error)) => return Err(error),
        Ok(Ok(())) | Err(Halt::Interrupted) => {}
    }
    if incumbent.objective() == NONE && (MAX_VALUE + 1..NONE).contains(&incumbent.bound()) {
        let cause =
            format!("no schedule has an objective of {MAX_VALUE} or less, which is as far as the search can reach");
        return Err(SolveError::Unsupported(cause));
    }
    Ok((incumbent.best().map(|best| best.0), incumbent.bound()))
}

/// The inner error is a method's refusal or a worker's panic.
fn search(problem: &Problem, options: &Options, incumbent: &Incumbent) -> Result<Result<(), SolveError>, Halt> {
    let context = Context::new(problem, options, incumbent)?;
    if methods::is_second_opinion(options.method) {
        return methods::run(&context);
    }
    let root_bound = least_objective(problem, &context.windows)?;
    // A first schedule may lie beyond the engine's reach, so a bound there must not end the search before it.
    incumbent.raise_root_bound(root_bound.min(MAX_VALUE));
    if let Method::Irs { variant, budget_ratio } = options.method {
        return methods::irs::run(&context, variant, budget_ratio).map(Ok);
    }
    if incumbent.bound() < incumbent.objective() {
        first_schedule(&context);
    }
    incumbent.raise_root_bound(root_bound);
    Ok(portfolio::run(&context))
}
