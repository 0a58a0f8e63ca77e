//! Methods that find schedules fast and prove nothing.

pub mod blocks;
pub mod chaining;
pub mod irs;
pub mod population;
pub mod shop;
pub mod timeline;

use gantline_model::Time;

use crate::limits::Limits;
use crate::presolve::windows::Windows;
use crate::project::Project;

/// A schedule in one pass, for a project whose lags form no cycle.
pub fn first_schedule(project: &Project, windows: &Windows, limits: &Limits) -> Option<Vec<Time>> {
    windows.is_acyclic().then(|| blocks::place(project, windows, &vec![0; project.len()], limits))?
}
