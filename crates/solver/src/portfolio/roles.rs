//! Which workers a thread runs, and what share of it each gets.

use fastrand::Rng;

use super::Worker;
use super::board::NONE;
use super::context::Context;
use super::feasibility::Feasibility;
use super::iterative::Restarter;
use super::prober::Prober;
use super::prover::{Prover, Style};
use super::sequencer::Sequencer;
use crate::heuristic::{population, shop, squeeze};
use crate::lns::Lns;
use crate::options::Search;
use crate::weights;

/// A larger model that has a schedule is left to the improvers.
const MOST_TASKS_TO_PROVE: usize = 5000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Feasibility,
    /// The heuristic made for this kind of model.
    Specialist,
    Prover(Style),
    Prober,
    Weigher,
    Sequencer,
    Neighbourhoods,
    Stretches,
    Squeeze,
}

/// Whether the specialist is iterative resource scheduling, which is good for first schedules and little more.
fn is_restarter(context: &Context) -> bool {
    context.problem.is_plain() && !context.windows.is_acyclic()
}

impl Role {
    /// In the order of their first turns.
    pub fn of_thread(search: Search, thread: usize, threads: usize) -> Vec<Self> {
        use Role::{Feasibility, Neighbourhoods, Prober, Prover, Sequencer, Specialist, Squeeze, Stretches, Weigher};
        let (guided, roaming) = (Prover(Style::Guided), Prover(Style::Roaming));
        let own = match (search, thread) {
            (Search::Auto, _) if threads == 1 => vec![Feasibility, Specialist, guided, Prober, Weigher, Sequencer],
            (Search::Auto, 0) => vec![Feasibility, guided, Specialist, Sequencer],
            (Search::Auto, 1) => vec![Specialist, roaming, Prober, Weigher],
            (Search::Auto, _) => vec![Specialist, if thread.is_multiple_of(2) { guided } else { roaming }],
            (_, 0) => return vec![Feasibility, roaming],
            _ => return vec![roaming],
        };
        [own, vec![Neighbourhoods, Stretches, Squeeze]].concat()
    }

    pub fn needs_a_schedule(self) -> bool {
        matches!(self, Self::Neighbourhoods | Self::Stretches | Self::Squeeze)
    }

    /// `None` if the role has nothing to do in this problem.
    pub fn hire<'a>(
        self,
        context: &'a Context<'a>,
        thread: usize,
        threads: usize,
        rng: Rng,
    ) -> Option<Box<dyn Worker + 'a>> {
        let is_provable = context.problem.project.len() <= MOST_TASKS_TO_PROVE;
        let must_search = context.options.search != Search::Auto || context.board.objective() == NONE;
        Some(match self {
            Self::Feasibility => Box::new(Feasibility::new(context, rng)?),
            Self::Specialist | Self::Stretches | Self::Squeeze if !context.has_time_for_a_pass() => return None,
            Self::Specialist if is_restarter(context) && is_provable => Box::new(Restarter::new(context, rng)?),
            Self::Specialist => shop::worker(context, rng.clone()).or_else(|| population::worker(context, rng))?,
            Self::Prover(style) if (is_provable || must_search) && context.claim_room() => {
                Box::new(Prover::new(context, style, thread, threads > 1)?)
            }
            Self::Prober if is_provable && context.claim_room() => Box::new(Prober::new(context)?),
            Self::Sequencer if is_provable && !context.windows.is_acyclic() => Box::new(Sequencer::new(context)?),
            Self::Prover(_) | Self::Prober | Self::Sequencer => return None,
            Self::Weigher => weights::worker(context, rng)?,
            Self::Neighbourhoods => Box::new(Lns::new(context, rng)),
            Self::Stretches => shop::stretch_worker(context, rng)?,
            Self::Squeeze => squeeze::worker(context, rng)?,
        })
    }

    /// Its weight in a thread's `team`, and what it gains just after finding a better schedule. Both
    /// depend on whether a proof is in sight.
    pub fn share(self, context: &Context, team: &[Self]) -> (f64, f64) {
        let (problem, has_schedule) = (context.problem, context.board.objective() != NONE);
        let is_shop = || problem.project.pools.iter().all(|pool| pool.capacity == 1);
        let [has_specialist, has_stretches, has_squeeze, has_prober] =
            [Self::Specialist, Self::Stretches, Self::Squeeze, Self::Prober].map(|role| team.contains(&role));
        let is_main_improver =
            is_restarter(context) || !has_specialist && !has_stretches || !problem.goal.is_makespan();
        match (self, context.outlook.is_hopeful(context.board)) {
            (Self::Feasibility, _) => (4.0, 0.0),
            (Self::Sequencer, _) => (0.2, 0.0),
            (Self::Prover(_), _) if !has_schedule => (1.0, 0.0),
            (Self::Specialist, _) if is_restarter(context) => (0.02, 0.5),
            _ if !has_schedule && self != Self::Specialist => (0.05, 0.0),

            // A second prover shortens a project's proof little, and the last schedule is often what is missing.
            (Self::Prover(Style::Guided), true) if has_squeeze && !has_prober => (0.4, 0.0),
            (Self::Prover(_), true) => (1.0, 0.0),
            (Self::Prober, true) => (if has_squeeze { 0.12 } else { 0.05 }, 0.0),
            (Self::Weigher, true) => (0.1, 0.0),
            (Self::Specialist, true) if is_shop() => (0.08, 2.0),
            (Self::Specialist, true) => (0.03, 0.3),
            (Self::Neighbourhoods, true) => (0.02, if is_main_improver { 0.4 } else { 0.05 }),
            (Self::Stretches, true) => (0.02, 0.5),
            (Self::Squeeze, true) => (0.07, 0.3),

            (Self::Prover(Style::Guided), false) => (0.1, 0.5),
            (Self::Prover(Style::Roaming), false) => (0.03, 0.0),
            (Self::Prober, false) => (if has_squeeze { 0.7 } else { 0.5 }, 0.0),
            (Self::Weigher, false) => (2.0, 0.0),
            (Self::Specialist, false) if has_squeeze => (0.5, 1.5),
            (Self::Specialist, false) => (1.0, 1.0),
            (Self::Neighbourhoods, false) if is_main_improver => (1.0, 1.0),
            (Self::Neighbourhoods, false) => (if problem.is_plain() { 0.1 } else { 0.3 }, 1.0),
            (Self::Stretches, false) if has_specialist => (0.1, 1.0),
            (Self::Stretches, false) => (2.0, 2.0),
            (Self::Squeeze, false) => (1.3, 1.5),
        }
    }
}
