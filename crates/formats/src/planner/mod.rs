//! Planners' projects, whatever file they came from, and their lowering to a model.
//!
//! A reader fills a [`Project`], applies the caller's options with `apply_to_project`, and calls
//! [`lower`].

mod axis;

pub(crate) mod calendars;
mod capacity;
pub(crate) mod dates;
mod jobs;
mod lags;
mod leave;
mod lower;
mod measure;
pub(crate) mod notes;
mod outline;
mod progress;
mod project;
mod rates;
mod spans;

pub(crate) use capacity::demands;
pub use dates::Dates;
pub(crate) use lower::lower;
pub(crate) use project::{
    Availability, Lag, Limit, Link, Moment, Need, Pick, Progress, Project, Refusal, Resource, Span, Task,
};
