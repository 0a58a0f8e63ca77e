//! Methods that find schedules fast and prove nothing.

pub mod blocks;
pub mod chaining;
pub mod irs;
pub mod population;
pub mod preemptive;
pub mod serial;
pub mod shop;
pub mod squeeze;
pub mod timeline;

use crate::portfolio::{Context, NONE};

/// Offers a schedule made in one pass, where the model allows that.
pub fn first_schedule(context: &Context) {
    let Context { problem, windows, board, .. } = context;
    if let Some(schedule) = preemptive::by_rule(problem) {
        board.offer(schedule);
    } else if problem.is_plain()
        && windows.is_acyclic()
        && board.objective() == NONE
        && context.options.earlier.is_none()
    {
        let starts = blocks::place(&problem.project, windows, &vec![0; problem.project.len()], board.limits);
        starts.map(|starts| context.offer_starts(&starts));
    }
}
