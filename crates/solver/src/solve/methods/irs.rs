//! Iterative resource scheduling alone [Cincibus 2015].

use fastrand::Rng;

use crate::base::options::IrsVariant;
use crate::local::iterative::bisect;
use crate::portfolio::feasibility::Feasibility;
use crate::problem::presolve::Halt;
use crate::worker::{Context, Worker};

/// Schedules the components one by one for a first answer, and then bisects.
pub fn run(context: &Context, variant: IrsVariant, budget_ratio: u32) -> Result<(), Halt> {
    let incumbent = context.incumbent;
    if let Some(mut components) = Feasibility::new(context, Rng::with_seed(context.options.seed)) {
        while !incumbent.limits.is_reached() {
            let turn = components.take_turn();
            incumbent.limits.spend(turn.ticks);
            if turn.is_done {
                break;
            }
        }
    }
    bisect(context, variant, budget_ratio)
}
