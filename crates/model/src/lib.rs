//! Gantline's model, schedule and checker: plain data that knows nothing of the solver.

mod check;
mod clock;
mod components;
mod constraint;
pub mod exhaustive;
mod fact;
mod feature;
mod interval;
mod link;
mod lists;
mod model;
mod need;
mod objective;
mod outcome;
pub mod plan;
mod resource;
mod restriction;
mod schedule;
mod shown;
pub mod slips;
mod split;
mod task;
mod text;
mod tracking;
mod unmet;
mod validate;
mod why;
mod working_time;

pub use check::{Violation, check_outcome, check_schedule, score, term_values, value};
pub use clock::{Calendar, Clock, DAY_MINUTES, Date, DateTime, Hours};
pub use components::{finishing_order, strong_components};
pub use constraint::{ConditionalLink, Constraint, Demand};
pub use fact::{Detail, Fact, Measure, Quantity, Summand};
pub use feature::{Declined, Feature, Features};
pub use interval::{Interval, merge_intervals};
pub use link::{Link, LinkType, Point};
pub use lists::Lists;
pub use model::Model;
pub use need::{Candidates, Eligible, Need};
pub use objective::{Objective, PLAIN_TERMS, Sum, TASK_END_PREFIX, Term, term_name};
pub use outcome::{Conditional, Outcome, Score, Statistics, Status};
pub use resource::{CapacityChange, Delivery, Energy, Renewable, Resource, ResourceId, ResourceKind, Setup, Stock};
pub use restriction::{Keep, Restriction};
pub use schedule::{Placement, Schedule};
pub use shown::Shown;
pub use split::{Split, SplitLimits};
pub use task::{Duration, Mode, Task, TaskId};
pub use text::{printable, quoted};
pub use tracking::{Float, Tracking};
pub use unmet::{Miss, Unmet};
pub use validate::{ModelError, Subject};
pub use why::{Gain, Give, Member, Rule, Why};
pub use working_time::{ENDLESS, WorkingTime, WorkingTimes, break_edges};

/// A point in time or a length of time, in whole units. Time starts at 0.
pub type Time = i64;

/// The largest magnitude of any number in a model: a time, a lag, an amount, a cost or a weight.
pub const MAX_NUMBER: i64 = 10_000_000_000;

/// What [`Duration::most`] gives for a duration without an upper end: longer than any schedule that is searched.
pub const UNLIMITED: Time = 1 << 40;
