//! Gantline's solver, in layers. Each uses only those before it: `base`, `problem`, `worker`, then `exact`, `local`
//! and `bounds` side by side, then `portfolio` and `solve`. `tests/layers.rs` holds them to that.

mod base;
mod bounds;
mod exact;
mod local;
mod portfolio;
mod problem;
mod solve;
mod worker;

pub use self::base::error::SolveError;
pub use self::base::options::{IrsVariant, Method, Options, Propagation, Search, StopHandle};
pub use self::solve::{Front, Progress, Replanning, pareto, solve, solve_or_give_up};

#[cfg(test)]
#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "../tests/solver/features.rs"]
mod features;
/// Tests of private parts, on the random models of the other tests.
#[cfg(test)]
#[path = "../tests/internal/lagrangian.rs"]
mod lagrangian_tests;
#[cfg(test)]
#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "../tests/solver/random.rs"]
mod random;
#[cfg(test)]
#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "../tests/solver/richer.rs"]
mod richer;
