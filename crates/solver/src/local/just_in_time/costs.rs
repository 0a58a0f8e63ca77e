//! What the start of each task costs: a convex function in up to three straight pieces.

use gantline_model::{Term, Time};

use crate::problem::Problem;

/// The largest start and slope.
const LARGEST: i64 = 1 << 38;
/// The slope at a limit of the window.
const WALL: i64 = i64::MAX / 4;

#[derive(Clone, Copy)]
pub struct Cost {
    pub first: Time,
    pub last: Time,
    /// It is early if it starts before the one, and late if after the other.
    pub early_until: Time,
    pub late_from: Time,
    pub earliness: i64,
    pub tardiness: i64,
    pub completion: i64,
    length: Time,
}

impl Cost {
    /// `None` unless the objective has earliness, and beside it only tardiness and completion.
    pub fn of_tasks(problem: &Problem) -> Option<Vec<Self>> {
        let known = [Term::Earliness, Term::Tardiness, Term::Completion];
        let mut weights = [0; 3];
        for (term, weight) in problem.goal.sums().flat_map(|sum| &sum.terms).filter(|it| it.1 > 0) {
            weights[known.iter().position(|it| it == term)?] = *weight;
        }
        let [earliness, tardiness, completion] = weights;
        (earliness > 0).then_some(())?;
        let project = &problem.project;
        let mut costs = Vec::new();
        for (index, task) in problem.model.tasks.iter().enumerate() {
            let length = project.durations[index];
            let (due_from, early_weight) = task.earliness().unwrap_or((0, 0));
            let cost = Self {
                first: project.releases[index],
                last: project.last_starts[index].min(LARGEST),
                early_until: due_from - length,
                late_from: task.due.unwrap_or(0) - length,
                earliness: earliness.checked_mul(early_weight)?,
                tardiness: tardiness.checked_mul(task.due.map_or(0, |_| task.weight))?,
                completion: completion.checked_mul(task.weight)?,
                length,
            };
            // Flows add up the slopes of all tasks.
            (cost.earliness.max(cost.tardiness).max(cost.completion) <= LARGEST).then_some(())?;
            costs.push(cost);
        }
        Some(costs)
    }

    #[inline]
    pub fn at(&self, start: Time) -> i64 {
        self.earliness.saturating_mul((self.early_until - start).max(0)).saturating_add(self.of_delay(start))
    }

    /// The part that a later start does not lower.
    #[inline]
    pub fn of_delay(&self, start: Time) -> i64 {
        let of_lateness = self.tardiness.saturating_mul((start - self.late_from).max(0));
        of_lateness.saturating_add(self.completion.saturating_mul(start + self.length))
    }

    /// What a step from `start` costs, later if `sign` is 1 and earlier if it is -1.
    #[inline]
    pub fn of_step(&self, start: Time, sign: i64) -> i64 {
        let from = start.min(start + sign);
        if from < self.first || from >= self.last {
            return WALL;
        }
        let gain = if from < self.early_until { self.earliness } else { 0 };
        sign * (self.completion - gain + if from >= self.late_from { self.tardiness } else { 0 })
    }

    /// How far the slope stays the same in that direction.
    #[inline]
    pub fn straight(&self, start: Time, sign: i64) -> Time {
        let distances = [self.first, self.last, self.early_until, self.late_from].map(|bend| sign * (bend - start));
        distances.into_iter().filter(|&distance| distance > 0).fold(WALL, Time::min)
    }
}

pub fn total(costs: &[Cost], starts: &[Time]) -> i64 {
    costs.iter().zip(starts).map(|(cost, &start)| cost.at(start)).fold(0, i64::saturating_add)
}
