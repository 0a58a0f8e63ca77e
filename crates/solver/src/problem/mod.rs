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

const MOST_SETUP_PAIRS: usize = 1_000_000;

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
    /// The pairs of tasks on resources with setups, each of which needs order literals.
    pub setup_pairs: usize,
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
        Ok(Self { model, goal, features, project, horizon, range, setup_pairs: setup_pairs(model) })
    }

    /// Whether the project's schedules are the model's.
    pub fn is_plain(&self) -> bool {
        self.features.is_empty()
    }

    /// About the work of a step that handles each task and link a few times.
    pub fn linear_ticks(&self) -> usize {
        self.project.len() * if self.is_plain() { 500 } else { 2000 } + 100 * self.project.successors.total()
    }

    /// About the work of encoding it; `None` if that would take too much memory.
    pub fn encoding_ticks(&self) -> Option<usize> {
        (self.setup_pairs <= MOST_SETUP_PAIRS).then(|| self.linear_ticks() + 400 * self.setup_pairs)
    }

    /// The latest end of a schedule whose objective is at most `ceiling`, as far as the engine reaches.
    pub fn horizon_under(&self, ceiling: i64) -> Time {
        self.horizon.min(MAX_VALUE).min(if self.goal.is_makespan() { ceiling } else { MAX_VALUE })
    }
}

fn setup_pairs(model: &Model) -> usize {
    let mut users = vec![0usize; model.resources.len()];
    model.tasks.iter().flat_map(|task| &task.modes).flat_map(|mode| &mode.uses).for_each(|entry| users[entry.0.index()] += 1);
    let has_setups = |resource: &gantline_model::Resource| resource.as_renewable().is_some_and(|rule| !rule.setups.is_empty());
    model.resources.iter().zip(users).filter(|(resource, _)| has_setups(resource)).map(|(_, count)| count * count / 2).sum()
}
