//! The workers that there are, and which of them each thread runs.

use fastrand::Rng;

use super::Shared;
use super::feasibility::Feasibility;
use super::shares::Aim;
use crate::base::options::Search;
use crate::bounds;
use crate::exact::destructive::DestructiveBound;
use crate::exact::lns::Lns;
use crate::exact::prover::{Prover, Style};
use crate::exact::sequencer::Sequencer;
use crate::local::iterative::Restarter;
use crate::local::{breakout, genetic, insertion, lists, sequences, shop};
use crate::problem::families::Families;
use crate::worker::{Context, NONE, Worker};

/// A larger model that has a schedule is left to the improvers.
const MOST_TASKS_TO_PROVE: usize = 5000;

/// A kind of worker. Each says for itself which features it accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Feasibility,
    /// Tabu search where it applies, or else the genetic algorithm.
    LocalSearch,
    /// The genetic algorithm, beside a tabu search that overlooks crews.
    Genetic,
    /// Annealing on the sequences of machines, or else on lists.
    Annealing,
    Insertion,
    Restarter,
    Prover(Style),
    DestructiveBound,
    Relaxation,
    Sequencer,
    Neighbourhoods,
    Decomposition,
    Breakout,
}

impl Kind {
    /// In the order of their first turns.
    pub fn of_thread(context: &Context, thread: usize, threads: usize) -> Vec<Self> {
        use Kind::{
            Breakout, Decomposition, Feasibility, LocalSearch, Neighbourhoods, Relaxation, Restarter, Sequencer,
        };
        let guided = Self::Prover(Style::Guided);
        let roaming = Self::Prover(Style::Roaming);
        if context.options.search != Search::Auto {
            return if thread == 0 { vec![Feasibility, roaming] } else { vec![roaming] };
        }
        let destructive = Self::DestructiveBound;
        let mut kinds = match thread {
            _ if threads == 1 => vec![Feasibility, LocalSearch, Restarter, guided, destructive, Relaxation, Sequencer],
            0 => vec![Feasibility, guided, LocalSearch, Restarter, Sequencer],
            1 => vec![LocalSearch, Restarter, roaming, destructive, Relaxation],
            _ => vec![LocalSearch, Restarter, if thread.is_multiple_of(2) { guided } else { roaming }],
        };
        // These give a model with many features its first schedule, before any prover builds an encoding.
        let place = if context.problem.is_plain() { kinds.len() } else { 0 };
        kinds.splice(place..place, [Self::Annealing, Self::Insertion]);
        kinds.extend([Neighbourhoods, Decomposition, Breakout, Self::Genetic]);

        kinds
    }

    /// What it is for, and by how many steps it is more general, or cruder, than the first choice for that.
    pub fn purpose(self) -> (Aim, i32) {
        match self {
            Self::Feasibility => (Aim::FirstSchedule, 0),
            Self::LocalSearch | Self::Annealing | Self::Insertion | Self::Breakout => (Aim::Improvement, 0),
            Self::Neighbourhoods | Self::Decomposition | Self::Genetic => (Aim::Improvement, 1),
            Self::Restarter => (Aim::Improvement, 2),
            Self::Prover(_) => (Aim::Proof, 0),
            Self::Sequencer => (Aim::Proof, 1),
            Self::DestructiveBound => (Aim::Bound, 0),
            Self::Relaxation => (Aim::Relaxation, 0),
        }
    }

    /// Whether it begins by encoding the whole problem.
    pub fn encodes(self) -> bool {
        matches!(self, Self::Prover(_) | Self::DestructiveBound)
    }

    pub fn needs_a_schedule(self) -> bool {
        matches!(self, Self::Neighbourhoods | Self::Decomposition | Self::Breakout | Self::Relaxation)
    }

    /// `None` if it has nothing to do in this problem, or would not fit in time or memory.
    pub fn build<'a>(
        self,
        context: &'a Context<'a>,
        shared: &'a Shared,
        thread: usize,
        rng: Rng,
    ) -> Option<Box<dyn Worker + 'a>> {
        let is_provable = context.problem.project.len() <= MOST_TASKS_TO_PROVE;
        let must_search = context.options.search != Search::Auto || context.incumbent.objective() == NONE;
        let has_cycles = !context.windows.is_acyclic();
        let families = || shared.families.get_or_init(|| Families::new(context.problem.model));
        let exchange = (shared.threads > 1).then_some(&shared.exchange);
        Some(match self {
            Self::Feasibility => Box::new(Feasibility::new(context, rng)?),
            Self::LocalSearch
            | Self::Genetic
            | Self::Annealing
            | Self::Insertion
            | Self::Restarter
            | Self::Decomposition
            | Self::Breakout
                if !context.has_time_for_a_pass() =>
            {
                return None;
            }
            Self::LocalSearch => {
                shop::worker(context, &shared.elite, rng.clone()).or_else(|| genetic::worker(context, rng))?
            }
            Self::Genetic => shop::overlooks_crews(context.problem).then(|| genetic::worker(context, rng))??,
            Self::Annealing => {
                sequences::worker(context, families(), rng.clone()).or_else(|| lists::worker(context, rng))?
            }
            Self::Insertion => insertion::worker(context, families(), rng)?,
            Self::Restarter if is_provable && has_cycles => Box::new(Restarter::new(context, rng)?),
            Self::Prover(style) if (is_provable || must_search) && context.claim_room() => {
                Box::new(Prover::new(context, style, thread, exchange)?)
            }
            Self::DestructiveBound if is_provable && context.claim_room() => Box::new(DestructiveBound::new(context)?),
            Self::Sequencer if is_provable && has_cycles => Box::new(Sequencer::new(context)?),
            Self::Restarter | Self::Prover(_) | Self::DestructiveBound | Self::Sequencer => return None,
            Self::Relaxation => bounds::worker(context, rng)?,
            Self::Neighbourhoods => Box::new(Lns::new(context, rng)),
            Self::Decomposition => shop::decomposition_worker(context, rng)?,
            Self::Breakout => breakout::worker(context, rng)?,
        })
    }
}
