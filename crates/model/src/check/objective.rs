//! The value of a schedule.

use super::placed_tasks;
use crate::{Model, Schedule, Score};

/// The objective of `schedule`: the latest end of a task, or 0 without tasks.
pub fn score(model: &Model, schedule: &Schedule) -> Score {
    placed_tasks(model, schedule).map(|placed| placed.at.end).max().unwrap_or(0).into()
}
