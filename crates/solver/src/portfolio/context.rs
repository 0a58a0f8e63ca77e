//! The problem as every worker sees it.

use std::sync::OnceLock;

use gantline_engine::MAX_VALUE;
use gantline_model::{Model, Time};

use super::board::{Board, NONE};
use super::exchange::Exchange;
use super::outlook::Outlook;
use crate::options::Options;
use crate::presolve::windows::Windows;
use crate::presolve::{Facts, Halt};
use crate::project::Project;

pub struct Context<'a> {
    pub model: &'a Model,
    pub options: &'a Options,
    pub board: &'a Board<'a>,
    pub project: Project,
    pub windows: Windows,
    /// If there is a schedule, a best one ends by this time.
    pub horizon: Time,
    pub exchange: Exchange,
    pub outlook: Outlook,
    facts: OnceLock<Option<Facts>>,
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model, options: &'a Options, board: &'a Board<'a>) -> Result<Self, Halt> {
        let project = Project::new(model);
        let windows = Windows::new(&project, board.limits)?;
        let (horizon, exchange, facts) = (project.horizon(), Exchange::default(), OnceLock::new());
        Ok(Self { model, options, board, project, windows, horizon, exchange, outlook: Outlook::default(), facts })
    }

    /// The facts on which every prover builds. `None` if they settled the problem or time ran out.
    pub fn facts(&self) -> Option<&Facts> {
        let derive = || {
            let horizon = self.horizon.min(MAX_VALUE).min(self.board.objective() - 1);
            let facts = Facts::new(&self.project, horizon, self.board.limits)
                .and_then(|mut facts| facts.deepen(&self.project, self.board.limits).map(|()| facts));
            match &facts {
                Ok(facts) if facts.least_makespan <= horizon => drop(self.board.raise_bound(facts.least_makespan)),
                Ok(_) | Err(Halt::Infeasible) => self.nothing_up_to(horizon),
                Err(Halt::Interrupted) => {}
            }
            facts.ok()
        };
        self.has_time_to_encode().then(|| self.facts.get_or_init(derive).as_ref())?
    }

    /// Whether there is time for a step that handles the whole project several times over.
    pub fn has_time_to_encode(&self) -> bool {
        self.board.limits.has_time_for(1000 * self.project.len() + 200 * self.project.successors.total())
    }

    /// Offers start times that keep every rule but, perhaps, the deadlines. Says whether they are the best yet.
    pub fn offer_starts(&self, starts: &[Time]) -> bool {
        self.project.makespan(starts) < self.board.objective()
            && self.project.meets_deadlines(starts)
            && self.board.offer(self.project.schedule(starts))
    }

    /// Records a proof that no schedule better than the best has an objective of `limit` or less.
    pub fn nothing_up_to(&self, limit: i64) {
        self.board.raise_bound(if limit >= self.horizon { NONE } else { limit + 1 });
    }
}
