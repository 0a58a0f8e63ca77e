//! Says why a model has no schedule, which dates it must miss to have one, and what holds a schedule back. The solver
//! is only an oracle here.

mod budget;
mod clash;
mod coverage;
mod effort;
mod gain;
mod graph;
mod phrases;
mod slack;

pub use clash::{why, why_in_full};
pub use effort::{Softened, best_effort, conclude_early, explain_misses};
pub use gain::gains;
pub use slack::{Slack, Waits, slack, slack_and_waits};
