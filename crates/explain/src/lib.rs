//! Says why a model has no schedule, and what holds a schedule back. The solver is only an oracle here.

mod budget;
mod clash;
mod coverage;
mod gain;
mod graph;
mod slack;

pub use clash::{why, why_in_full};
pub use gain::gains;
pub use slack::{Slack, slack};
