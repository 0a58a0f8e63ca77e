//! A model as the solver sees it: what is asked of it, what it uses, and how far its schedules reach.

pub mod calendar;
pub mod features;
pub mod goal;
mod horizon;
pub mod project;
pub mod relaxation;

use gantline_engine::MAX_VALUE;
use gantline_model::{Model, Time};

use self::features::Features;
use self::goal::Goal;
use self::project::Project;
use crate::SolveError;

pub struct Problem<'a> {
    pub model: &'a Model,
    pub goal: Goal,
    pub features: Features,
    /// The model itself if it has no features, and otherwise a relaxation of it.
    pub project: Project,
    /// If there is a schedule, a best one ends by this time.
    pub horizon: Time,
    /// The least and the greatest objective of any schedule within the horizon.
    pub range: (i64, i64),
}

impl<'a> Problem<'a> {
    pub fn new(model: &'a Model, goal: Goal) -> Result<Self, SolveError> {
        let (features, project) = (Features::of(model), relaxation::project(model));
        let horizon = horizon::safe(model, &goal, features, &project);
        // A later end than the engine can hold could matter to any objective but the makespan.
        if horizon > MAX_VALUE && !goal.is_makespan() {
            let cause = format!("a best schedule might end after {MAX_VALUE}, the latest time that the search can reach");
            return Err(SolveError::Unsupported(format!("{cause}; give the model a horizon")));
        }
        let range = goal.range(model, horizon)?;
        Ok(Self { model, goal, features, project, horizon, range })
    }

    /// Whether the project's schedules are the model's.
    pub fn is_plain(&self) -> bool {
        self.features.is_empty()
    }

    /// About the work of encoding it.
    pub fn encoding_ticks(&self) -> usize {
        let has_setups = |task: &&gantline_model::Task| self.features.has(features::Feature::Setups) && task.family.is_some();
        let pairs = self.model.tasks.iter().filter(has_setups).count().pow(2) / self.model.resources.len().max(1);
        self.project.len() * if self.is_plain() { 500 } else { 2000 } + 100 * self.project.successors.total() + 60 * pairs
    }

    /// The latest end of a schedule whose objective is at most `ceiling`, as far as the engine reaches.
    pub fn horizon_under(&self, ceiling: i64) -> Time {
        self.horizon.min(MAX_VALUE).min(if self.goal.is_makespan() { ceiling } else { MAX_VALUE })
    }
}
