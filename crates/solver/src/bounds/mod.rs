//! Lower bounds from relaxations. They use no search.

mod lagrangian;
pub mod root;
mod supply;
pub mod surrogate;

use fastrand::Rng;

#[cfg(test)]
pub use self::lagrangian::tests::own_bounds;
use crate::worker::{Context, Worker};

/// The worker that solves a relaxation of this problem, if one suits it.
pub fn worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    surrogate::worker(context, rng).or_else(|| lagrangian::worker(context))
}
