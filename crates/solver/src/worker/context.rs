//! The problem as every worker sees it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use gantline_model::Time;

use super::{Incumbent, NONE};
use crate::base::options::Options;
use crate::problem::Problem;
use crate::problem::presolve::windows::Windows;
use crate::problem::presolve::{Halt, Presolved};
use crate::problem::project::Cumulative;
use crate::problem::size::{FEW_PIECES, MOST_BYTES_IN_ALL};

pub struct Context<'a> {
    pub problem: &'a Problem<'a>,
    pub options: &'a Options,
    pub incumbent: &'a Incumbent<'a>,
    pub windows: Windows,

    /// The implied cumulative with the highest bound, once there is one.
    pub surrogate: Mutex<Option<Cumulative>>,

    presolved: OnceLock<Option<Presolved>>,
    /// The workers that have asked to keep an encoding.
    encodings: AtomicUsize,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem<'a>, options: &'a Options, incumbent: &'a Incumbent<'a>) -> Result<Self, Halt> {
        let windows = Windows::new(&problem.project, incumbent.limits)?;
        let (surrogate, presolved, encodings) = Default::default();
        Ok(Self { problem, options, incumbent, windows, surrogate, presolved, encodings })
    }

    /// The result of presolve, on which every prover builds. `None` if it settled the problem, or if there is no
    /// time or room to encode it.
    pub fn presolved(&self) -> Option<&Presolved> {
        let Self { problem, incumbent, .. } = self;
        let derive = || {
            let horizon = problem.horizon_under(incumbent.objective() - 1);
            let presolved = Presolved::new(&problem.project, horizon, incumbent.limits)
                .and_then(|mut presolved| presolved.deepen(problem, incumbent.limits).map(|()| presolved))
                .and_then(
                    |presolved| if presolved.least_makespan <= horizon { Ok(presolved) } else { Err(Halt::Infeasible) },
                );
            match &presolved {
                Ok(presolved) if problem.goal.is_makespan() => incumbent.raise_bound(presolved.least_makespan),
                Err(Halt::Infeasible) => {
                    incumbent.raise_bound(if problem.goal.is_makespan() { horizon + 1 } else { NONE })
                }
                _ => {}
            }
            presolved.ok()
        };
        problem.can_encode(FEW_PIECES, incumbent.limits).then(|| self.presolved.get_or_init(derive).as_ref())?
    }

    /// Whether there is memory for one more worker to keep an encoding. If so, that memory is now taken.
    pub fn claim_room(&self) -> bool {
        let count = self.encodings.fetch_add(1, Relaxed) + 1;
        self.problem.size.encoding_bytes(FEW_PIECES).saturating_mul(count) <= MOST_BYTES_IN_ALL
    }

    /// Whether there is time for a step that handles the whole problem several times over.
    pub fn has_time_for_a_pass(&self) -> bool {
        // Without a schedule there is nothing better to do with the time.
        self.incumbent.limits.has_time_for(if self.incumbent.objective() == NONE {
            0
        } else {
            self.problem.size.pass_ticks
        })
    }

    /// Offers start times that keep every rule of a plain problem but, perhaps, the deadlines. Says whether they are the best yet.
    pub fn offer_starts(&self, starts: &[Time]) -> bool {
        let project = &self.problem.project;
        self.problem.is_plain() && project.meets_deadlines(starts) && self.incumbent.offer(project.schedule(starts))
    }
}
