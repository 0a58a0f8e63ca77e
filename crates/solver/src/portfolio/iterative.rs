//! Iterative resource scheduling, alone or as a worker: bisection on the makespan, with left shifts.

use fastrand::Rng;
use gantline_model::Time;

use super::context::Context;
use super::feasibility::Feasibility;
use super::{Turn, Worker};
use crate::heuristic::chaining::shift_left;
use crate::heuristic::irs::Irs;
use crate::options::IrsVariant;
use crate::presolve::Halt;
use crate::presolve::distances::Distances;

/// Offers the schedule of one attempt, and returns its makespan.
fn attempt(context: &Context, irs: &mut Irs, makespan: Time, budget_ratio: u32) -> Option<Time> {
    let starts = irs.attempt(makespan, budget_ratio, context.board.limits)?;
    let starts = shift_left(&context.problem.project, &starts, context.board.limits).unwrap_or(starts);
    irs.ticks += 300 * starts.len() as u64 + 30 * context.problem.project.successors.total() as u64;
    context.offer_starts(&starts);
    Some(context.problem.project.makespan(&starts))
}

/// Schedules the components one by one for a first answer, and then bisects.
pub fn run_alone(context: &Context, variant: IrsVariant, budget_ratio: u32) -> Result<(), Halt> {
    let board = context.board;
    if let Some(mut components) = Feasibility::new(context, Rng::with_seed(context.options.seed)) {
        while !board.limits.is_reached() {
            let turn = components.take_turn();
            board.limits.spend(turn.ticks);
            if turn.is_done {
                break;
            }
        }
    }
    bisect(context, variant, budget_ratio)
}

/// The published algorithm: try the lower bound, and bisect. A failure proves nothing.
pub fn bisect(context: &Context, variant: IrsVariant, budget_ratio: u32) -> Result<(), Halt> {
    let (Context { windows, board, .. }, project) = (context, &context.problem.project);
    let distances =
        (variant == IrsVariant::AllPairs).then(|| Distances::new(project, &windows.order, board.limits)).transpose()?;
    let mut irs = Irs::new(project, windows, variant, distances.as_ref(), Rng::with_seed(context.options.seed));
    irs.shake_priorities(0);
    // Bulldozing may need more room than the schedule that it finds.
    let (mut lower, mut upper) = (board.bound(), (2 * project.horizon()).min(board.objective() - 1));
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
        let variant = if facts.distances.is_some() { IrsVariant::AllPairs } else { IrsVariant::Bulldozing };
        let irs = Irs::new(&context.problem.project, &facts.windows, variant, facts.distances.as_ref(), rng.fork());
        Some(Self { context, irs, rng })
    }
}

impl Worker for Restarter<'_> {
    fn take_turn(&mut self) -> Turn {
        let Context { board, problem, .. } = self.context;
        let (before, end) = (board.objective(), board.best().map(|best| best.0.makespan()));
        self.irs.shake_priorities(self.rng.u32(0..6));
        let makespan = end.map_or(problem.horizon, |end| end + self.rng.i64(0..=end / 4));
        attempt(self.context, &mut self.irs, makespan, 10);
        Turn { ticks: std::mem::take(&mut self.irs.ticks) + 1000, improved: board.objective() < before, is_done: false }
    }
}
