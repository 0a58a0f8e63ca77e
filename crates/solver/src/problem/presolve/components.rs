//! The strongly connected components of the lags.

use gantline_model::{Lists, finishing_order, strong_components};

use crate::problem::project::Project;

/// The tasks of each component. Lags between components lead forward, and within one, so do most
/// lags that are not negative.
pub fn components(project: &Project) -> Lists<usize> {
    let (component_of, count) = strong_components(&project.successors, &project.predecessors, |lag| lag.task);
    let forward = finishing_order(&project.successors, |lag| (lag.length >= 0).then_some(lag.task));
    Lists::new(count, forward.iter().rev().map(|&task| (component_of[task], task)))
}
