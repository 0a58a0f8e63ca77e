//! Iterative resource scheduling, alone or as a worker: bisection on the makespan, with left shifts.

use fastrand::Rng;
use gantline_model::Time;

use super::board::NONE;
use super::context::Context;
use super::{Turn, Worker};
use crate::heuristic::chaining::shift_left;
use crate::heuristic::irs::Irs;
use crate::options::IrsVariant;
use crate::presolve::Halt;
use crate::presolve::distances::Distances;

/// The most tasks for the variant that holds the distances between all of them.
pub const MOST_TASKS_FOR_ALL_PAIRS: usize = 5000;

/// Offers the schedule of one attempt, and returns its makespan.
fn attempt(context: &Context, irs: &mut Irs, makespan: Time, budget_ratio: u32) -> Option<Time> {
    let starts = irs.attempt(makespan, budget_ratio, context.board.limits)?;
    let starts = shift_left(&context.project, &starts, context.board.limits).unwrap_or(starts);
    irs.ticks += 300 * starts.len() as u64 + 30 * context.project.successors.total() as u64;
    context.offer_starts(&starts);
    Some(context.project.makespan(&starts))
}

/// The published algorithm: try the lower bound, then bisect. A failure proves nothing.
pub fn run_alone(context: &Context, variant: IrsVariant, budget_ratio: u32) -> Result<(), Halt> {
    let Context { project, windows, board, .. } = context;
    let distances = (variant == IrsVariant::AllPairs).then(|| Distances::new(project, &windows.order, board.limits)).transpose()?;
    let mut irs = Irs::new(project, windows, variant, distances.as_ref(), Rng::with_seed(context.options.seed));
    irs.shake_priorities(0);
    // Bulldozing may need more room than the schedule that it finds.
    let (mut lower, mut upper) = (board.bound(), 2 * context.horizon);
    let mut makespan = lower;
    while lower <= upper && !board.limits.is_reached() {
        match attempt(context, &mut irs, makespan, budget_ratio) {
            Some(reached) => upper = reached - 1,
            None => lower = makespan + 1,
        }
        board.limits.spend(std::mem::take(&mut irs.ticks));
        makespan = lower + (upper - lower + 1) / 2;
    }
    Ok(())
}

/// Attempts with shaken priorities, over the lags that presolve has found.
pub struct Restarter<'a> {
    context: &'a Context<'a>,
    irs: Irs<'a>,
    rng: Rng,
}

impl<'a> Restarter<'a> {
    pub fn new(context: &'a Context<'a>, mut rng: Rng) -> Option<Self> {
        let facts = context.facts()?;
        let variant = if facts.distances.is_some() && gantline_engine::tune!("IRSV", 1) > 0.0 { IrsVariant::AllPairs } else { IrsVariant::Bulldozing };
        let irs = Irs::new(&context.project, &facts.windows, variant, facts.distances.as_ref(), rng.fork());
        Some(Self { context, irs, rng })
    }
}

impl Worker for Restarter<'_> {
    fn take_turn(&mut self) -> Turn {
        let Context { board, horizon, .. } = self.context;
        let before = board.objective();
        self.irs.shake_priorities(self.rng.u32(0..6));
        let makespan = if before == NONE { *horizon } else { before + self.rng.i64(0..=before / 4) };
        let reached = attempt(self.context, &mut self.irs, makespan, 10);
        Turn { ticks: std::mem::take(&mut self.irs.ticks) + 1000, improved: reached.is_some_and(|end| end < before), is_done: false }
    }
}
