//! What can be inferred from a project before any search.

pub mod bounds;
pub mod cliques;
pub mod components;
pub mod distances;

pub mod pairs;

pub mod windows;
pub mod workload;

use gantline_model::Time;

use self::distances::Distances;
use self::pairs::Pair;
use self::windows::Windows;
use self::workload::Workload;
use crate::base::limits::Limits;
use crate::problem::Problem;
use crate::problem::project::{Cumulative, Project};

/// Beyond this many tasks, the distances between all pairs cost more than they give.
const MOST_TASKS_FOR_DISTANCES: usize = 1200;

/// Why presolve gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// There is no schedule within the horizon.
    Infeasible,
    /// A limit was reached.
    Interrupted,
}

/// What holds in every schedule that ends by `horizon`.
pub struct Presolved {
    pub horizon: Time,
    pub windows: Windows,
    pub distances: Option<Distances>,
    /// Lags `(from, to, length)` that the resources force.
    pub forced: Vec<(usize, usize, Time)>,
    /// Pairs that cannot overlap and whose order is open.
    pub pairs: Vec<Pair>,
    /// For each cumulative, whether `forced` and `pairs` together enforce it.
    pub cumulative_is_paired: Vec<bool>,
    /// Resources that the model implies and does not state.
    pub implied_cumulatives: Vec<Cumulative>,
    pub workload: Option<Workload>,
    /// No schedule is shorter.
    pub least_makespan: Time,
}

impl Presolved {
    /// Windows alone: the least that an encoding needs.
    pub fn plain(project: &Project, horizon: Time, limits: &Limits) -> Result<Self, Halt> {
        let mut windows = Windows::new(project, limits)?;
        windows.end_by(horizon)?;
        let least_makespan = bounds::least_makespan(project, &windows)?;
        let (forced, pairs, implied_cumulatives) = Default::default();
        let cumulative_is_paired = vec![false; project.cumulatives.len()];
        Ok(Self {
            horizon,
            windows,
            distances: None,
            forced,
            pairs,
            cumulative_is_paired,
            implied_cumulatives,
            workload: None,
            least_makespan,
        })
    }

    /// Windows, distances and pairs.
    pub fn new(project: &Project, horizon: Time, limits: &Limits) -> Result<Self, Halt> {
        let mut presolved = Self::plain(project, horizon, limits)?;
        if project.len() <= MOST_TASKS_FOR_DISTANCES {
            presolved.distances = Some(Distances::new(project, &presolved.windows.order, limits)?);
        }
        (presolved.pairs, presolved.cumulative_is_paired) =
            pairs::incompatible(project, &presolved.windows, presolved.distances.as_ref());
        if let Some(distances) = &mut presolved.distances {
            presolved.forced = pairs::force_orders(&mut presolved.pairs, distances, &mut presolved.windows, limits)?;
        }
        if !presolved.forced.is_empty() {
            presolved.least_makespan = bounds::least_makespan(project, &presolved.windows)?;
        }
        Ok(presolved)
    }

    /// Adds the implied resources and the joint workload, which pay only in a long search.
    pub fn deepen(&mut self, problem: &Problem, limits: &Limits) -> Result<(), Halt> {
        let project = &problem.project;
        self.workload = Workload::new(problem, &self.windows);
        self.least_makespan = self.workload.iter().map(Workload::least_makespan).fold(self.least_makespan, Time::max);
        let Some(distances) = &self.distances else { return Ok(()) };
        self.implied_cumulatives = cliques::heaviest(project, &self.windows, distances, self.least_makespan, limits);
        for cumulative in &self.implied_cumulatives {
            self.least_makespan = self.least_makespan.max(bounds::of_cumulative(cumulative, &self.windows)?);
        }
        Ok(())
    }
}
