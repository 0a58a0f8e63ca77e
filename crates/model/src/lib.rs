//! Gantline's model, schedule and checker: plain data that knows nothing of the solver.

mod check;
mod link;
mod model;
mod outcome;
mod resource;
mod schedule;
mod task;
mod text;
mod validate;

pub use check::{Violation, check_outcome, check_schedule, score};
pub use link::{Link, LinkType, Point};
pub use model::Model;
pub use outcome::{Outcome, Score, Statistics, Status};
pub use resource::{Renewable, Resource, ResourceId, ResourceKind};
pub use schedule::{Placement, Schedule};
pub use task::{Duration, Mode, Task, TaskId};
pub use text::printable;
pub use validate::{ModelError, Subject};

/// A point in time or a length of time, in whole units. Time starts at 0.
pub type Time = i64;

/// The largest magnitude of any number in a model: a time, a lag, a capacity or a demand.
pub const MAX_NUMBER: i64 = 10_000_000_000;
