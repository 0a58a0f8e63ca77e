use std::fmt;

use crate::{Schedule, Time, Unmet, Why};

/// What a solve established.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// The schedule is proved to be the best.
    Optimal,
    /// There is a schedule, and no proof that it is the best.
    Feasible,
    /// It is proved that no schedule exists.
    Infeasible,
    /// There is neither a schedule nor a proof.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// A value of the objective: one number for each rank, the most important first. Less is better.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Score(Vec<i64>);

impl Score {
    /// A score with these values, the most important first.
    pub fn ranked(values: Vec<i64>) -> Self {
        Self(values)
    }

    /// The value of the first rank, which for most models is the only one.
    pub fn value(&self) -> i64 {
        self.0.first().copied().unwrap_or(0)
    }

    /// The value of each rank.
    pub fn values(&self) -> &[i64] {
        &self.0
    }
}

impl From<i64> for Score {
    fn from(value: i64) -> Self {
        Self(vec![value])
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.iter().map(i64::to_string).collect::<Vec<_>>().join(", "))
    }
}

/// The effort that a solve took, summed over its threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Dead ends met by the exact search.
    pub conflicts: u64,
    /// Counted work, in the unit of the work limit.
    pub work: u64,
}

/// The answer to a model, or the best answer so far.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// What was established.
    pub status: Status,
    /// The best schedule found.
    pub schedule: Option<Schedule>,
    /// That schedule's objective.
    pub objective: Option<Score>,
    /// No schedule has a lower objective.
    pub bound: Option<Score>,
    /// For uncertain durations: the plan's makespan when every task takes its best duration.
    pub best_case: Option<Time>,
    /// Why there is no schedule, if the model is infeasible and that was asked.
    pub why: Option<Why>,
    /// If set, the schedule misses these dates of the model, and the status is [`Status::Infeasible`], or
    /// [`Status::Unknown`] if it is not proved that some must be missed.
    pub unmet: Option<Unmet>,
    /// The time taken.
    pub seconds: f64,
    /// The effort taken.
    pub statistics: Statistics,
    #[doc(hidden)]
    pub conditional: Conditional,
}

/// Whether an outcome's claims hold only for a kept past or under a trade-off's cap.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conditional(pub bool);

impl Outcome {
    /// An outcome with this status and nothing else.
    pub fn new(status: Status) -> Self {
        let (schedule, objective, bound, best_case, why, seconds, statistics, conditional) = Default::default();
        Self { status, schedule, objective, bound, best_case, why, unmet: None, seconds, statistics, conditional }
    }
}
