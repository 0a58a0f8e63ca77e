//! Methods that find schedules fast and prove nothing.

pub mod blocks;

mod annealing;
pub mod breakout;
pub mod genetic;
mod guide;
pub mod insertion;
pub mod irs;
pub mod iterative;
mod jobs;
mod just_in_time;
pub mod lists;
mod offers;
mod preemptive;
mod selection;
pub mod sequences;
pub mod serial;
mod shifts;
pub mod shop;

#[cfg(test)]
mod tests;
pub mod timeline;
mod weights;

use crate::worker::{Context, NONE};

/// Offers a schedule made in one pass, where the model allows that.
pub fn first_schedule(context: &Context) {
    let Context { problem, windows, incumbent, .. } = context;
    if let Some(schedule) = preemptive::by_rule(problem) {
        incumbent.offer(schedule);
    } else if problem.is_plain()
        && windows.is_acyclic()
        && incumbent.objective() == NONE
        && context.options.earlier.is_none()
    {
        let starts = blocks::place(&problem.project, windows, &vec![0; problem.project.len()], incumbent.limits);
        starts.map(|starts| context.offer_starts(&starts));
    }
}
