//! What can be inferred from a project before any search.

pub mod bounds;
pub mod cliques;
pub mod components;
pub mod distances;
pub mod objective;
pub mod pairs;
mod supply;
pub mod windows;
pub mod workload;

use gantline_model::Time;

use self::distances::Distances;
use self::pairs::Pair;
use self::windows::Windows;
use self::workload::Workload;
use crate::limits::Limits;
use crate::problem::Problem;
use crate::problem::project::{Pool, Project};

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
pub struct Facts {
    pub horizon: Time,
    pub windows: Windows,
    pub distances: Option<Distances>,
    /// Lags `(from, to, length)` that the resources force.
    pub forced: Vec<(usize, usize, Time)>,
    /// Pairs that cannot overlap and whose order is open.
    pub pairs: Vec<Pair>,
    /// For each pool, whether `forced` and `pairs` together enforce it.
    pub pool_is_paired: Vec<bool>,
    /// Resources that the model implies and does not state.
    pub implied_pools: Vec<Pool>,
    pub workload: Option<Workload>,
    /// No schedule is shorter.
    pub least_makespan: Time,
}

impl Facts {
    /// Windows alone: the least that an encoding needs.
    pub fn plain(project: &Project, horizon: Time, limits: &Limits) -> Result<Self, Halt> {
        let mut windows = Windows::new(project, limits)?;
        windows.end_by(horizon)?;
        let least_makespan = bounds::least_makespan(project, &windows)?;
        let (forced, pairs, implied_pools) = Default::default();
        let pool_is_paired = vec![false; project.pools.len()];
        Ok(Self {
            horizon,
            windows,
            distances: None,
            forced,
            pairs,
            pool_is_paired,
            implied_pools,
            workload: None,
            least_makespan,
        })
    }

    /// Windows, distances and pairs.
    pub fn new(project: &Project, horizon: Time, limits: &Limits) -> Result<Self, Halt> {
        let mut facts = Self::plain(project, horizon, limits)?;
        if project.len() <= MOST_TASKS_FOR_DISTANCES {
            facts.distances = Some(Distances::new(project, &facts.windows.order, limits)?);
        }
        (facts.pairs, facts.pool_is_paired) = pairs::incompatible(project, &facts.windows, facts.distances.as_ref());
        if let Some(distances) = &mut facts.distances {
            facts.forced = pairs::force_orders(&mut facts.pairs, distances, &mut facts.windows, limits)?;
        }
        if !facts.forced.is_empty() {
            facts.least_makespan = bounds::least_makespan(project, &facts.windows)?;
        }
        Ok(facts)
    }

    /// Adds the implied resources and the joint workload, which pay only in a long search.
    pub fn deepen(&mut self, problem: &Problem, limits: &Limits) -> Result<(), Halt> {
        let project = &problem.project;
        self.workload = Workload::new(problem, &self.windows);
        self.least_makespan = self.workload.iter().map(Workload::least_makespan).fold(self.least_makespan, Time::max);
        let Some(distances) = &self.distances else { return Ok(()) };
        self.implied_pools = cliques::heaviest(project, &self.windows, distances, self.least_makespan, limits);
        for pool in &self.implied_pools {
            self.least_makespan = self.least_makespan.max(bounds::of_pool(pool, &self.windows)?);
        }
        Ok(())
    }
}
