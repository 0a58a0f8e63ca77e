//! A model as the solver sees it: what is asked of it, what it uses, and how far its schedules reach.

pub mod features;
pub mod goal;
mod horizon;
pub mod project;
pub mod relaxation;
pub mod size;

use gantline_engine::MAX_VALUE;
use gantline_model::{Model, Time};

use self::features::Features;
use self::goal::Goal;
use self::project::Project;
use self::size::Size;
use crate::SolveError;
use crate::limits::Limits;

pub struct Problem<'a> {
    pub model: &'a Model,
    pub goal: Goal,
    pub features: Features,
    /// The model itself if it has no features, and otherwise a relaxation of it.
    pub project: Project,
    /// If there is a schedule, a best one ends by this time.
    pub horizon: Time,
    /// False if that time is beyond the engine, which then searches as far as it can and proves nothing.
    pub is_horizon_safe: bool,
    /// The least and the greatest objective of any schedule within the horizon.
    pub range: (i64, i64),
    pub size: Size,
}

impl<'a> Problem<'a> {
    pub fn new(model: &'a Model, goal: Goal) -> Result<Self, SolveError> {
        let (features, project) = (Features::of(model), relaxation::project(model));
        let horizon = horizon::safe(model, &goal, features, &project);
        // A later end than the engine can hold could be better by any objective but the makespan.
        let is_horizon_safe = horizon <= MAX_VALUE || goal.is_makespan();
        let horizon = if is_horizon_safe { horizon } else { MAX_VALUE };
        let range = goal.range(model, horizon.max(0))?;
        Ok(Self {
            model,
            goal,
            features,
            horizon,
            is_horizon_safe,
            range,
            size: Size::of(model, features, &project, horizon.max(0)),
            project,
        })
    }

    /// Whether the project's schedules are the model's.
    pub fn is_plain(&self) -> bool {
        self.features.is_empty()
    }

    /// Whether there is time and room to encode it with this many spare pieces for each split task.
    pub fn can_encode(&self, spare_pieces: usize, limits: &Limits) -> bool {
        self.size.encoding_ticks(spare_pieces).is_some_and(|ticks| limits.has_time_for(ticks))
    }

    /// The latest end of a schedule whose objective is at most `ceiling`, as far as the engine reaches.
    pub fn horizon_under(&self, ceiling: i64) -> Time {
        self.horizon.min(MAX_VALUE).min(if self.goal.is_makespan() { ceiling } else { MAX_VALUE })
    }
}
