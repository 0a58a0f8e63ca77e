//! Iterative resource scheduling, alone or as a worker: bisection on the makespan, with left shifts.

use fastrand::Rng;
use gantline_model::Time;

use crate::base::options::IrsVariant;
use crate::local::irs::Irs;
use crate::problem::chaining::shift_left;
use crate::problem::presolve::Halt;
use crate::problem::presolve::distances::Distances;
use crate::worker::{Context, Turn, Worker};

/// Offers the schedule of one attempt, and returns its makespan.
fn attempt(context: &Context, irs: &mut Irs, makespan: Time, budget_ratio: u32) -> Option<Time> {
    let starts = irs.attempt(makespan, budget_ratio, context.incumbent.limits)?;
    let starts = shift_left(&context.problem.project, &starts, context.incumbent.limits).unwrap_or(starts);
    irs.ticks += 300 * starts.len() as u64 + 30 * context.problem.project.successors.total() as u64;
    context.offer_starts(&starts);
    Some(context.problem.project.makespan(&starts))
}

/// The published algorithm: try the lower bound, and bisect. A failure proves nothing.
pub fn bisect(context: &Context, variant: IrsVariant, budget_ratio: u32) -> Result<(), Halt> {
    let Context { windows, incumbent, .. } = context;
    let project = &context.problem.project;
    let distances = (variant == IrsVariant::AllPairs)
        .then(|| Distances::new(project, &windows.order, incumbent.limits))
        .transpose()?;
    let mut irs = Irs::new(project, windows, variant, distances.as_ref(), Rng::with_seed(context.options.seed));
    irs.shake_priorities(0);
    // Bulldozing may need more room than the schedule that it finds.
    let mut lower = incumbent.bound();
    let mut upper = (2 * project.horizon()).min(incumbent.objective() - 1);
    let mut makespan = lower;
    while lower <= upper && !incumbent.limits.is_reached() {
        match attempt(context, &mut irs, makespan, budget_ratio) {
            Some(reached) => upper = reached - 1,
            None => lower = makespan + 1,
        }
        incumbent.limits.spend(std::mem::take(&mut irs.ticks));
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
        let presolved = context.problem.is_plain().then(|| context.presolved())??;
        let variant = if presolved.distances.is_some() { IrsVariant::AllPairs } else { IrsVariant::Bulldozing };
        let irs =
            Irs::new(&context.problem.project, &presolved.windows, variant, presolved.distances.as_ref(), rng.fork());
        Some(Self { context, irs, rng })
    }
}

impl Worker for Restarter<'_> {
    fn take_turn(&mut self) -> Turn {
        let Context { incumbent, problem, .. } = self.context;
        let before = incumbent.objective();
        let end = incumbent.best().map(|best| best.0.makespan());
        self.irs.shake_priorities(self.rng.u32(0..6));
        let makespan = end.map_or(problem.horizon, |end| end + self.rng.i64(0..=end / 4));
        attempt(self.context, &mut self.irs, makespan, 10);
        Turn {
            ticks: std::mem::take(&mut self.irs.ticks) + 1000,
            improved: incumbent.objective() < before,
            is_done: false,
        }
    }
}
