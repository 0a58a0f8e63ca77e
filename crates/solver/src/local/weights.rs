//! An objective on ends and costs, as the weights of its terms.

use gantline_model::{Task, Term, Time};

use crate::problem::Problem;
use crate::problem::goal::Measure;

#[derive(Default)]
pub struct Weights {
    /// Of the makespan, or else of the greatest lateness.
    pub greatest: f64,
    pub is_lateness: bool,
    pub completion: f64,
    pub tardiness: f64,
    pub late: f64,
    pub earliness: f64,
    pub cost: f64,
    pub setup_time: f64,
}

impl Weights {
    /// `None` if some other term counts.
    pub fn of(problem: &Problem) -> Option<Self> {
        let Measure::Sum(sum) = &problem.goal.measure else { return None };
        let mut terms: Vec<_> = sum.terms.iter().filter(|term| term.1 != 0).collect();
        let mut take = |term: Term| terms.extract_if(.., |it| it.0 == term).map(|it| it.1 as f64).sum::<f64>();
        let (makespan, lateness) = (take(Term::Makespan), take(Term::MaxLateness));
        let weights = Self {
            greatest: makespan + lateness,
            is_lateness: lateness > 0.0,
            completion: take(Term::Completion),
            tardiness: take(Term::Tardiness),
            late: take(Term::LateTasks),
            earliness: take(Term::Earliness),
            cost: take(Term::Cost),
            setup_time: take(Term::SetupTime),
        };
        (terms.is_empty() && makespan * lateness == 0.0).then_some(weights)
    }

    /// What each unit of a task's end and of its lateness costs, and being late at all.
    pub fn prices(&self, task: &Task) -> [f64; 3] {
        [self.completion, self.tardiness, self.late].map(|price| price * task.weight as f64)
    }

    /// Whether the ends of single tasks count.
    pub fn sums_ends(&self) -> bool {
        self.completion + self.tardiness + self.late + self.earliness > 0.0
    }
}

/// What a task with these [`Weights::prices`] costs if it ends then.
#[inline(always)]
pub fn cost_of_end([of_end, of_lateness, of_late]: [f64; 3], due: Time, end: Time) -> f64 {
    let lateness = (end - due).max(0);
    of_end * end as f64 + of_lateness * lateness as f64 + of_late * lateness.min(1) as f64
}
