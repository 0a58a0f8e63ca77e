//! Gantline's propagators, searches and heuristics.

mod encode;
mod error;
mod heuristic;
mod limits;
mod lists;
mod lns;
mod options;
mod pareto;
mod portfolio;
mod presolve;
mod problem;
mod profile;
mod propagate;
mod refusals;
mod search;
mod stages;
mod tidy;

use gantline_model::{Model, Outcome, Sum};

pub use self::error::SolveError;
use self::limits::Limits;
pub use self::options::{IrsVariant, Method, Options, Propagation, Search, StopHandle};
pub use self::pareto::Front;
use self::stages::Run;

/// Told of each better schedule and each better bound, one call at a time.
pub type Progress<'a> = &'a (dyn Fn(&Outcome) + Sync);

/// Solves a model that has passed [`Model::validate`].
pub fn solve(model: &Model, options: &Options, on_progress: Option<Progress>) -> Result<Outcome, SolveError> {
    let limits = Limits::new(options);
    refusals::check(model, &model.objective.ranks, options)?;
    Run { model, options, limits: &limits, on_progress }.minimise(&model.objective.ranks, Vec::new(), 1.0)
}

/// The non-dominated schedules of a valid model for two objectives, in place of its own.
pub fn pareto(model: &Model, objectives: [&Sum; 2], options: &Options) -> Result<Front, SolveError> {
    let limits = Limits::new(options);
    refusals::check(model, &objectives.map(Sum::clone), options)?;
    pareto::trace(&Run { model, options, limits: &limits, on_progress: None }, objectives)
}
