//! Turns an order of tasks into a schedule.

mod coarse;
mod decoder;
mod fitting;
mod modes;

use gantline_model::{Lists, Model, Time};

pub use self::coarse::{Refiner, coarse_unit, coarsened};
pub use self::decoder::{Decoded, Decoder, FITTED, GRAIN, MOST_TASKS_FOR_DENSE};
pub use self::fitting::NEVER;
pub use self::modes::Modes;

/// No decoded schedule lasts this long, unless it needs a fitting.
fn span(model: &Model, modes: &Modes) -> Time {
    let lags: Time = model.links.iter().map(|link| link.min.max(0)).sum();
    modes.durations.iter().sum::<Time>() + lags + 2 * model.tasks.iter().map(|task| task.release).fold(0, Time::max) + 1
}

/// Whether the links, without their maximum lags, form no cycle.
pub fn is_acyclic(model: &Model) -> bool {
    let successors = Lists::new(model.tasks.len(), model.links.iter().map(|link| (link.from.index(), link.to.index())));
    let mut waiting_for = vec![0; model.tasks.len()];
    model.links.iter().for_each(|link| waiting_for[link.to.index()] += 1);
    let mut ready: Vec<usize> = (0..waiting_for.len()).filter(|&task| waiting_for[task] == 0).collect();
    while let Some(task) = ready.pop() {
        for &next in &successors[task] {
            waiting_for[next] -= 1;
            ready.extend((waiting_for[next] == 0).then_some(next));
        }
    }
    waiting_for.iter().all(|&count| count == 0)
}
