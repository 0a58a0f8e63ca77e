//! Gantline's propagators, searches and heuristics.

mod encode;
mod error;
mod heuristic;
mod limits;
mod lists;
mod lns;
mod options;
mod portfolio;
mod presolve;
mod profile;
mod project;
mod propagate;
mod search;

pub use error::SolveError;
use gantline_model::{Model, Outcome};
pub use options::{IrsVariant, Method, Options, Propagation, Search, StopHandle};

/// Told of each better schedule and each better bound, one call at a time.
pub type Progress<'a> = &'a (dyn Fn(&Outcome) + Sync);

/// Solves a model that has passed [`Model::validate`].
pub fn solve(model: &Model, options: &Options, on_progress: Option<Progress>) -> Result<Outcome, SolveError> {
    portfolio::solve(model, options, on_progress)
}
