//! What a sheet has no column for.

use gantline_model::{Calendar, Feature, Features, Model, Schedule};

use super::elapsed;
use super::times::keeps_office_hours;
use crate::summaries;

/// What the columns hold of any model.
const HELD: Features = Features::of(&[
    Feature::Machines,
    Feature::Cumulatives,
    Feature::Links,
    Feature::LinkTypes,
    Feature::MinimumLags,
    Feature::MaximumLags,
    Feature::Releases,
    Feature::Deadlines,
    Feature::DueDates,
    Feature::Overdue,
    Feature::Needs,
    Feature::Skills,
    Feature::Rates,
    Feature::Clock,
    Feature::Labels,
    Feature::Makespan,
]);

pub(super) fn note(model: &Model, schedule: Option<&Schedule>) -> Option<String> {
    let clock = model.clock.as_ref();
    // Then pauses and breaks are the days off, which reading the sheet brings back.
    let has_elapsed = elapsed::counts_days_off(model);
    let mut held = HELD.and(&summaries::held_features(model));
    if has_elapsed {
        held = held.and(&[Feature::PausesOverBreaks, Feature::Breaks, Feature::Calendars]);
    }
    if clock.is_none() {
        held = held.and(&[Feature::Horizon]);
    }
    if model.tasks.iter().all(|task| task.latest_start.is_none() || task.earliest_end.is_none()) {
        held = held.and(&[Feature::InnerLimits]);
    }
    let mut lost = names(model.features().beyond(held).collect(), schedule.is_some());
    let details = [
        (model.links.iter().any(|link| link.from == link.to), "links from a task to itself"),
        (schedule.is_some_and(|schedule| schedule.order.is_some()), "the plan's order"),
        (has_elapsed, "any working hours, days off or breaks other than the standard week's"),
        (!has_elapsed && clock.is_some_and(|clock| !keeps_office_hours(clock)), "the working hours"),
        (!has_elapsed && clock.is_some_and(|clock| has_other_days(clock.calendar())), "the working week and holidays"),
    ];
    lost.extend(details.iter().filter(|(is_present, _)| *is_present).map(|&(_, name)| name));
    (!lost.is_empty()).then(|| format!("the sheet does not hold these parts of the model: {}", lost.join("; ")))
}

/// Related features share a phrase. Any other goes by its own name.
fn names(mut lost: Vec<Feature>, is_scheduled: bool) -> Vec<&'static str> {
    let ranges = match is_scheduled {
        true => "ranges of durations (the scheduled length is written)",
        false => "ranges of durations (the least is written)",
    };
    let phrases: &[(&[Feature], &str)] = &[
        (&[Feature::Modes], "the choice of modes"),
        (&[Feature::Levels, Feature::SingleLevel], "criticality levels (the top level is written)"),
        (&[Feature::Ranges, Feature::OpenRanges], ranges),
        (&[Feature::Spans], "spans that are no summaries (they are written as tasks)"),
        (&[Feature::InnerLimits], "an earliest end beside a latest start"),
        (&[Feature::Uncertainty], "uncertain durations (the worst case is written)"),
        (&[Feature::Optional, Feature::OneOf], "optional tasks"),
        (&[Feature::Splitting, Feature::PausesOverBreaks], "pauses"),
        (&[Feature::Breaks, Feature::Calendars], "breaks"),
        (&[Feature::CapacityChanges], "changes of capacity"),
        (&[Feature::Providers], "provided capacity"),
        (&[Feature::Setups, Feature::Changeovers, Feature::AttachedSetups], "setups"),
        (
            &[
                Feature::Stocks,
                Feature::Deliveries,
                Feature::Production,
                Feature::StockCapacity,
                Feature::OverfullStocks,
                Feature::Energy,
                Feature::States,
            ],
            "stocks, energy and state resources",
        ),
        (&[Feature::Costs, Feature::Weights], "costs and weights"),
        (&[Feature::Horizon], "the horizon"),
        (
            &[
                Feature::Completion,
                Feature::Tardiness,
                Feature::Earliness,
                Feature::LateTasks,
                Feature::MaxLateness,
                Feature::Cost,
                Feature::TaskEnd,
                Feature::SetupTime,
                Feature::Peak,
                Feature::MeasureTerm,
                Feature::CompoundObjective,
            ],
            "the objective",
        ),
    ];
    let mut names = Vec::new();
    for &(features, phrase) in phrases {
        names.extend(lost.iter().any(|feature| features.contains(feature)).then_some(phrase));
        lost.retain(|feature| !features.contains(feature));
    }
    names.extend(lost.into_iter().map(Feature::name));
    names
}

fn has_other_days(calendar: &Calendar) -> bool {
    let is_worked = calendar.week().each_ref().map(|hours| hours.minutes() > 0);
    !calendar.exceptions().is_empty() || is_worked != [true, true, true, true, true, false, false]
}
