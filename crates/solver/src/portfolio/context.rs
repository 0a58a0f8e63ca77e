//! The problem as every worker sees it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use gantline_model::Time;

use super::board::{Board, NONE};
use super::exchange::Exchange;
use super::outlook::Outlook;
use crate::encode::FEW_PIECES;
use crate::heuristic::shop::Elite;
use crate::options::Options;
use crate::presolve::windows::Windows;
use crate::presolve::{Facts, Halt};
use crate::problem::Problem;
use crate::problem::project::Pool;
use crate::problem::size::MOST_BYTES_IN_ALL;

pub struct Context<'a> {
    pub problem: &'a Problem<'a>,
    pub options: &'a Options,
    pub board: &'a Board<'a>,
    pub windows: Windows,
    pub exchange: Exchange,
    pub elite: Mutex<Elite>,
    /// The implied pool with the highest bound, once there is one.
    pub weighted: Mutex<Option<Pool>>,
    pub outlook: Outlook,
    facts: OnceLock<Option<Facts>>,
    /// The workers that have asked to keep an encoding.
    encodings: AtomicUsize,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem<'a>, options: &'a Options, board: &'a Board<'a>) -> Result<Self, Halt> {
        let windows = Windows::new(&problem.project, board.limits)?;
        let (exchange, elite, weighted, facts, encodings) = Default::default();
        Ok(Self {
            problem,
            options,
            board,
            windows,
            exchange,
            elite,
            weighted,
            outlook: Outlook::new(board),
            facts,
            encodings,
        })
    }

    /// The facts on which every prover builds. `None` if they settled the problem, or if there is no
    /// time or room to encode it.
    pub fn facts(&self) -> Option<&Facts> {
        let Self { problem, board, .. } = self;
        let derive = || {
            let horizon = problem.horizon_under(board.objective() - 1);
            let facts = Facts::new(&problem.project, horizon, board.limits)
                .and_then(|mut facts| facts.deepen(problem, board.limits).map(|()| facts))
                .and_then(|facts| if facts.least_makespan <= horizon { Ok(facts) } else { Err(Halt::Infeasible) });
            match &facts {
                Ok(facts) if problem.goal.is_makespan() => board.raise_bound(facts.least_makespan),
                Err(Halt::Infeasible) => board.raise_bound(if problem.goal.is_makespan() { horizon + 1 } else { NONE }),
                _ => {}
            }
            facts.ok()
        };
        problem.can_encode(FEW_PIECES, board.limits).then(|| self.facts.get_or_init(derive).as_ref())?
    }

    /// Whether there is memory for one more worker to keep an encoding. If so, that memory is now taken.
    pub fn claim_room(&self) -> bool {
        let count = self.encodings.fetch_add(1, Relaxed) + 1;
        self.problem.size.encoding_bytes(FEW_PIECES).saturating_mul(count) <= MOST_BYTES_IN_ALL
    }

    /// Whether there is time for a step that handles the whole problem several times over.
    pub fn has_time_for_a_pass(&self) -> bool {
        // Without a schedule there is nothing better to do with the time.
        self.board.limits.has_time_for(if self.board.objective() == NONE { 0 } else { self.problem.size.pass_ticks })
    }

    /// Offers start times that keep every rule of a plain problem but, perhaps, the deadlines. Says whether they are the best yet.
    pub fn offer_starts(&self, starts: &[Time]) -> bool {
        let project = &self.problem.project;
        self.problem.is_plain() && project.meets_deadlines(starts) && self.board.offer(project.schedule(starts))
    }
}
