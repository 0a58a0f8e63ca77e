//! The trade-off between two objectives, between the same guards as a solve.

use std::time::Instant;

use crate::solve::{solver_error, validated, verify};
use crate::{Error, Front, Model, Objective, Options, Outcome, Status, Sum};

/// Finds a schedule for each pair of values of two objectives that no schedule beats in one
/// without losing in the other. The model's own objective is ignored.
///
/// The limits of `options` cover the search for all points. Every schedule has passed the checker.
///
/// ```
/// use gantline::{Mode, Model, Options, Task, Term};
///
/// let mut model = Model::new();
/// model.add_task(Task::with_modes("dig", vec![Mode::new(2).cost(9), Mode::new(5).cost(4)]));
/// let front = gantline::pareto(&model, [&Term::Makespan.into(), &Term::Cost.into()], &Options::new())?;
/// let values: Vec<_> = front.points.iter().flat_map(|point| &point.objective).map(|it| it.values()).collect();
/// assert_eq!(values, [[2, 9], [5, 4]]);
/// assert!(front.is_complete);
/// # Ok::<(), gantline::Error>(())
/// ```
pub fn pareto(model: &Model, objectives: [&Sum; 2], options: &Options) -> Result<Front, Error> {
    let began = Instant::now();
    let mut model = model.clone();
    model.objective = Objective::ranked(objectives.map(Sum::clone));
    let copying = began.elapsed();
    let mut options = validated(&model, options, began)?;
    // Freeing the copy takes no longer than making it.
    options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(copying));
    let front = gantline_solver::pareto(&model, objectives, &options).map_err(solver_error)?;
    verify_points(&model, &front.points)?;
    Ok(front)
}

/// `model` has the two objectives as its ranks.
fn verify_points(model: &Model, points: &[Outcome]) -> Result<(), Error> {
    for point in points {
        // An optimal point is only claimed to be non-dominated, which implies no bound.
        let mut claim = Outcome::new(Status::Feasible);
        (claim.schedule, claim.objective) = (point.schedule.clone(), point.objective.clone());
        verify(model, &claim)?;
    }
    let values = points.iter().flat_map(|point| &point.objective).map(|score| score.values());
    if !values.is_sorted_by(|a, b| a[0] < b[0] && a[1] > b[1]) {
        return Err(Error::Internal("the solver's trade-offs are out of order, or one dominates another".to_owned()));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Placement, Schedule, Score, Task, Term};

    #[test]
    fn wrong_or_dominated_points_are_withheld() {
        let mut model = Model::new();
        model.add_task(Task::new("dig", 4).release(1).due(6));
        model.objective = Objective::ranked([Term::Makespan.into(), Term::Earliness.into()]);
        let ending_at = |end: i64| {
            let mut point = Outcome::new(Status::Optimal);
            point.schedule = Some(Schedule::new(vec![Some(Placement::new(end - 4, end))]));
            point.objective = Some(Score::ranked(vec![end, (6 - end).max(0)]));
            point
        };
        for (ends, is_sound) in [([5, 6], true), ([4, 5], false), ([6, 5], false), ([6, 7], false)] {
            assert_eq!(verify_points(&model, &ends.map(ending_at)).is_ok(), is_sound, "{ends:?}");
        }
    }
}
