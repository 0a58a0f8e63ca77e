//! What one search minimises, and the values that it must not exceed.

use std::sync::Arc;

use gantline_engine::MAX_VALUE;
use gantline_model::{Model, Placement, Schedule, Sum, Term, Time};

use super::objective::evaluate;
use crate::base::error::SolveError;

#[derive(Clone, Debug)]
pub enum Measure {
    Sum(Sum),
    /// The pauses of the tasks that may split at any time.
    Pauses,
    /// The tasks of this earlier schedule that no longer have its start and mode.
    Moves(Arc<Schedule>),
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub measure: Measure,
    /// Each sum is at most its value.
    pub caps: Vec<(Sum, i64)>,
}

pub fn is_makespan(sum: &Sum) -> bool {
    sum.terms == [(Term::Makespan, 1)]
}

impl Goal {
    /// Whether the objective is the makespan itself.
    pub fn is_makespan(&self) -> bool {
        matches!(&self.measure, Measure::Sum(sum) if is_makespan(sum))
    }

    /// Whether nothing but the makespan matters.
    pub fn is_only_makespan(&self) -> bool {
        self.is_makespan() && self.caps.is_empty()
    }

    /// The objective's sum, if it is one, and those of the caps.
    pub fn sums(&self) -> impl Iterator<Item = &Sum> {
        let own = if let Measure::Sum(sum) = &self.measure { Some(sum) } else { None };
        own.into_iter().chain(self.caps.iter().map(|(sum, _)| sum))
    }

    /// Whether it only chooses among schedules that are equally good, so that nothing rests on its bounds.
    pub fn is_tie_break(&self) -> bool {
        !matches!(self.measure, Measure::Sum(_))
    }

    /// Whether the term counts in the objective or a cap.
    pub fn counts(&self, term: Term) -> bool {
        self.sums().flat_map(|sum| &sum.terms).any(|&(own, weight)| own == term && weight > 0)
    }

    /// Whether ending later can be better.
    pub fn rewards_delay(&self, model: &Model) -> bool {
        self.sums().flat_map(|sum| &sum.terms).any(|&(term, weight)| !term.is_regular(model) && weight > 0)
    }

    pub fn value(&self, model: &Model, schedule: &Schedule) -> i64 {
        match &self.measure {
            Measure::Sum(sum) => evaluate(model, schedule, sum),
            Measure::Moves(earlier) => {
                let rows = earlier.tasks.iter().zip(&schedule.tasks);
                rows.filter(|(before, after)| before.as_ref().is_some_and(|before| !stays(before, after.as_ref())))
                    .count() as i64
            }
            Measure::Pauses => {
                let rows = model.tasks.iter().zip(&schedule.tasks).filter(|(task, _)| task.split.limits().is_some());
                rows.filter_map(|(_, row)| row.as_ref()).map(|at| at.pieces.len().saturating_sub(1) as i64).sum()
            }
        }
    }

    /// By how much, in all, the schedule exceeds the caps.
    pub fn excess(&self, model: &Model, schedule: &Schedule) -> i64 {
        self.caps
            .iter()
            .map(|(sum, cap)| evaluate(model, schedule, sum).saturating_sub(*cap).max(0))
            .fold(0, i64::saturating_add)
    }

    /// The least and the greatest objective of a schedule that ends by `horizon`.
    pub fn range(&self, model: &Model, horizon: Time) -> Result<(i64, i64), SolveError> {
        let range_of = |sum: &Sum| {
            let (least, most) = sum_range(model, sum, horizon);
            if least < -i128::from(MAX_VALUE) || most > i128::from(i64::MAX / 2) {
                let cause =
                    format!("the objective could range from {least} to {most}, beyond what the search can hold");
                return Err(SolveError::Unsupported(format!(
                    "{cause}; use smaller weights or costs, or give the model a horizon"
                )));
            }
            Ok((least as i64, most as i64))
        };
        self.caps.iter().try_for_each(|(sum, _)| range_of(sum).map(drop))?;
        match &self.measure {
            Measure::Sum(sum) => range_of(sum),
            Measure::Pauses | Measure::Moves(_) => Ok((0, MAX_VALUE)),
        }
    }
}

pub fn sum_range(model: &Model, sum: &Sum, horizon: Time) -> (i128, i128) {
    sum.terms.iter().fold((0, 0), |(least, most): (i128, i128), &(term, weight)| {
        let (low, high) = term.range(model, horizon);
        (
            least.saturating_add(low.saturating_mul(weight.into())),
            most.saturating_add(high.saturating_mul(weight.into())),
        )
    })
}

/// Whether a task has the start and the mode that it had.
pub fn stays(before: &Placement, after: Option<&Placement>) -> bool {
    after.is_some_and(|after| (after.start, after.mode) == (before.start, before.mode))
}
