//! A scheduling solver: it places tasks in time, under shared resources and time lags, and proves
//! that no better schedule exists, or that there is none at all.
//!
//! Build a [`Model`] or [read one](read_model), [`solve`] it, and look at the [`Outcome`]. Every
//! schedule passes an independent [checker](check) before the caller sees it.
//!
//! ```
//! use gantline::{Link, Model, Options, Resource, Status, Task};
//!
//! let mut model = Model::new();
//! let crew = model.add_resource(Resource::renewable("crew", 4));
//! let dig = model.add_task(Task::new("dig", 4).uses(crew, 3));
//! let pour = model.add_task(Task::new("pour", 2).uses(crew, 2).deadline(12));
//! model.add_link(Link::new(dig, pour).max(3));
//!
//! let outcome = gantline::solve(&model, &Options::new())?;
//! assert_eq!(outcome.status, Status::Optimal);
//! let schedule = outcome.schedule.expect("an optimal outcome has a schedule");
//! assert_eq!(schedule.get(pour).map(|at| (at.start, at.end)), Some((4, 6)));
//! # Ok::<(), gantline::Error>(())
//! ```

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod explain;
mod export;
mod files;
pub mod generate;
mod pareto;
mod replan;
mod review;
mod simulate;
mod solve;

pub use error::Error;
pub use explain::{Explanation, explain};
pub use export::{Export, History, OutputFormat, Rendered};
pub use files::{
    model_to_json, read_capacities, read_earlier, read_model, read_model_from, read_result, read_result_from,
    result_to_json, write_model, write_result,
};
pub use gantline_explain::Slack;
pub use gantline_formats::{Capacities, ColumnRoles, Dates, Format, Loaded, ReadOptions, Source};
pub use gantline_model::plan::{DispatchError, Dispatcher, Ready};
pub use gantline_model::{Calendar, Clock, Date, DateTime, Hours};
pub use gantline_model::{
    CapacityChange, Duration, Energy, Interval, Link, LinkType, MAX_NUMBER, Mode, Model, ModelError, Objective,
    Outcome, Placement, Point, Renewable, Resource, ResourceId, ResourceKind, Schedule, Score, Setup, Split,
    SplitLimits, Statistics, Status, Stock, Subject, Sum, Task, TaskId, Term, Time, Violation,
};
pub use gantline_model::{
    ConditionalLink, Constraint, Delivery, Demand, Detail, Eligible, Fact, Measure, Need, Quantity, Summand, UNLIMITED,
};
pub use gantline_model::{Float, Tracking};
pub use gantline_model::{Gain, Give, Member, Miss, Rule, Unmet, Why, term_name};
pub use gantline_simulate::{Dropped, Run, Scenario, Simulation, Spread, Switch};
pub use gantline_solver::{Front, IrsVariant, Method, Options, Propagation, Search, StopHandle};
pub use pareto::pareto;
pub use replan::{replan, replan_with};
pub use simulate::simulate;
pub use solve::{check, solve, solve_with, term_values};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct ManualExamples;
