//! A model as the solver sees it: what is asked of it, what it uses, and how far its schedules reach.

pub mod chaining;
pub mod families;
pub mod goal;
pub mod horizon;
pub mod joint;
pub mod lead;
pub mod normal;
pub mod objective;
pub mod pools;
pub mod preemptive;
pub mod presolve;
pub mod profile;
pub mod project;
pub mod relaxation;
pub mod size;
pub mod skeleton;
pub mod splitting;
mod teams;

use gantline_engine::MAX_VALUE;
use gantline_model::{Feature, Features, Model, Time};

use self::goal::Goal;
use self::pools::Pools;
use self::project::Project;
use self::size::Size;
use crate::base::error::SolveError;
use crate::base::limits::Limits;

/// What a [`Project`] states in full. An uncertain duration counts at its worst.
pub const PLAIN: Features = FOR_OBJECTIVES.and(&[Feature::Levels, Feature::Uncertainty]);
/// A project, and what matters only to the objective.
pub const FOR_OBJECTIVES: Features = Features::PROJECT.and(&[
    Feature::DueWindows,
    Feature::Overdue,
    Feature::Rates,
    Feature::PeakWeights,
    Feature::Measures,
]);
/// What lets the level of a stock matter at times, and not only in the end.
pub const REPLENISHMENT: [Feature; 3] = [Feature::Production, Feature::OverfullStocks, Feature::Deliveries];

pub struct Problem<'a> {
    pub model: &'a Model,
    pub goal: Goal,
    pub features: Features,
    /// The model itself if it is plain, and otherwise a relaxation of it.
    pub project: Project,
    /// If there is a schedule, a best one ends by this time.
    pub horizon: Time,
    /// False if that time is beyond the engine, which then searches as far as it can and proves nothing.
    pub is_horizon_safe: bool,
    /// The least and the greatest objective of any schedule within the horizon.
    pub range: (i64, i64),
    pub size: Size,
    pub pools: Pools,
}

impl<'a> Problem<'a> {
    pub fn new(model: &'a Model, goal: Goal) -> Result<Self, SolveError> {
        let features = model.rule_features();
        let project = relaxation::project(model);
        let pools = Pools::new(model);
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
            size: Size::of(model, features, &project, &pools, horizon.max(0)),
            pools,
            project,
        })
    }

    /// Whether the project's schedules are the model's.
    pub fn is_plain(&self) -> bool {
        self.features.are_among(PLAIN)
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
