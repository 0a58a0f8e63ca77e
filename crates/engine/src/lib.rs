//! Lazy clause generation [Ohrimenko et al. 2009] over integer bounds. It knows nothing of tasks.
//!
//! Every fact is a [`Lit`], `variable ≥ value`. Nogoods and difference edges propagate in the inner
//! loop; anything else is a [`Propagator`]. The caller owns the search: it decides, restarts and
//! stops, and the [`Engine`] propagates, learns and backjumps.

mod activity;
mod analysis;
mod audit;
mod domains;
mod edges;
mod engine;
mod lit;
mod nogoods;
mod propagator;
mod reasons;
mod watches;

pub use audit::{Ranges, Tally, Verdict};
pub use domains::{Conflict, Domains};
pub use engine::{Engine, Step};
pub use lit::{Lit, MAX_VALUE, MAX_VARIABLES, Var, View};
pub use propagator::{Effort, Inference, Propagator};
pub use reasons::Past;
