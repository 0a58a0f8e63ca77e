//! Plays a schedule or a plan under durations other than those that it was made for.

mod criticality;
mod delays;
mod durations;
mod scenario;
mod simulation;

use gantline_model::plan::{self, Dispatcher};
use gantline_model::{Duration, Feature, Features, Model, Outcome, Schedule, Time, check_schedule};

pub use scenario::Scenario;
pub use simulation::{Dropped, Run, Simulation, Spread, Switch};

use criticality::Levels;
use delays::Delays;
use durations::Durations;

/// The rules that a run keeps, or that the checker then holds it against. The objective plays no part.
const ACCEPTED: Features = Features::PROJECT.and(&[
    Feature::Uncertainty,
    Feature::Splitting,
    Feature::Modes,
    Feature::Ranges,
    Feature::OneOf,
    Feature::Optional,
    Feature::CapacityChanges,
    Feature::Providers,
    Feature::Breaks,
    Feature::Calendars,
    Feature::Setups,
    Feature::Stocks,
    Feature::Production,
    Feature::StockCapacity,
    Feature::OverfullStocks,
    Feature::Energy,
    Feature::States,
    Feature::Levels,
    Feature::Deliveries,
    Feature::InnerLimits,
    Feature::DueWindows,
    Feature::Overdue,
    Feature::Rates,
    Feature::PeakWeights,
    Feature::Measures,
]);

/// Plays `outcome`, which has passed the checker, as `scenario` says. The error is a cause for the user.
pub fn simulate(model: &Model, outcome: &Outcome, scenario: &Scenario) -> Result<Simulation, String> {
    let Some(schedule) = &outcome.schedule else {
        return Err(format!("there is nothing to simulate: the status is {}, so there is no schedule", outcome.status));
    };
    let features = model.rule_features();
    if let Some(feature) = features.beyond(ACCEPTED).next() {
        return Err(format!("simulation does not cover {}", feature.name()));
    }
    if features.has_any(&[Feature::Levels, Feature::SingleLevel]) {
        let levels = Levels::new(model, schedule);
        let durations = Durations::new(model, schedule, scenario, false)?;
        return Ok(Simulation::of(schedule.makespan(), true, durations.map(|lengths| levels.play(&lengths))));
    }
    let Some(order) = &schedule.order else {
        return Err("there is nothing to simulate: the model has neither criticality levels nor uncertain durations, \
                    and the result has no plan; ask for one when solving, with --plan"
            .to_owned());
    };
    let mut known = model.clone();
    if model.is_uncertain() {
        let guarantee = outcome.objective.as_ref().map_or(schedule.makespan(), |objective| objective.value());
        let dispatcher = Dispatcher::new(model, order, guarantee).map_err(|error| error.to_string())?;
        known.horizon = Some(model.horizon.map_or(guarantee, |horizon| horizon.min(guarantee)));
        let runs = Durations::new(model, schedule, scenario, false)?
            .map(|lengths| checked(&mut known, &lengths, plan::play(dispatcher.clone(), |task| lengths[task.index()])));
        Ok(Simulation::of(guarantee, false, runs))
    } else {
        let delays = Delays::new(model, schedule, order)?;
        let runs = Durations::new(model, schedule, scenario, true)?
            .map(|lengths| checked(&mut known, &lengths, delays.play(&lengths)));
        Ok(Simulation::of(schedule.makespan(), false, runs))
    }
}

/// Holds a run against the model in which each duration is known to be what it was.
fn checked(known: &mut Model, lengths: &[Time], schedule: Schedule) -> Run {
    for ((task, at), &length) in known.tasks.iter_mut().zip(&schedule.tasks).zip(lengths) {
        if let Some(at) = at {
            task.modes[at.mode].duration = Duration::Fixed(length);
        }
    }
    Run { violations: check_schedule(known, &schedule), schedule, switches: Vec::new(), dropped: Vec::new() }
}
