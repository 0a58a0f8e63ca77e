//! The trade-off between two objectives.

use gantline_model::{Conditional, Outcome, Status, Sum};

use crate::base::error::SolveError;
use crate::solve::stages::Run;

/// A point that is not proved by then gives way after this share of the time that is left.
const SHARE_OF_A_POINT: f64 = 0.15;

/// The schedules that no other beats in both of two objectives.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Front {
    /// By rising first objective. The score of each holds both values, and its status is
    /// [`Status::Optimal`] if it is proved that nothing dominates it.
    pub points: Vec<Outcome>,
    /// Whether it is proved that no point is missing.
    pub is_complete: bool,
}

/// Minimises the first objective and then the second, each time with the second below its last value.
pub fn trace(run: &Run, objectives: [&Sum; 2]) -> Result<Front, SolveError> {
    let ranks = objectives.map(Sum::clone);
    let mut front = Front { points: Vec::new(), is_complete: true };
    let mut caps = Vec::new();
    loop {
        let mut point = run.minimise(&ranks, caps, SHARE_OF_A_POINT)?;
        point.conditional = Conditional(true);
        front.is_complete &= matches!(point.status, Status::Optimal | Status::Infeasible);
        let Some(score) = point.objective.clone() else { return Ok(front) };
        front
            .points
            .retain(|earlier| earlier.objective.as_ref().is_some_and(|earlier| earlier.value() < score.value()));
        front.points.push(point);
        caps = vec![(ranks[1].clone(), score.values()[1] - 1)];
    }
}
