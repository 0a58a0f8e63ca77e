//! Lazy clause generation for scheduling [Schutt et al. 2010]: the encoding, its propagators, and the searches that
//! run on them.

pub mod destructive;
pub mod encode;
pub mod exchange;
pub mod lns;
mod propagate;
pub mod prover;
pub mod search;
pub mod sequencer;
pub mod tidy;
