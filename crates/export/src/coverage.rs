//! What the formats accept, and how they decline the rest.

use gantline_model::{Declined, Feature, Features, Model, Subject, Task};

use crate::text::short_name;

/// What the big-M program states.
pub const ON_MACHINES: Features = Features::PROJECT.but(&[Feature::Cumulatives]).and(&[
    Feature::Modes,
    Feature::Ranges,
    Feature::OneOf,
    Feature::Optional,
    Feature::Levels,
    Feature::Completion,
    Feature::Tardiness,
    Feature::Earliness,
    Feature::LateTasks,
    Feature::MaxLateness,
    Feature::Cost,
    Feature::TaskEnd,
    Feature::CompoundObjective,
]);

/// What the time-indexed program and the clauses state.
pub const FOR_SOLVERS: Features = ON_MACHINES.and(&[
    Feature::Cumulatives,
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
]);

/// The objective plays no part in the clauses, and so neither does what enters only that.
pub const FOR_CLAUSES: Features = FOR_SOLVERS.and(&[
    Feature::DueWindows,
    Feature::Overdue,
    Feature::Rates,
    Feature::PeakWeights,
    Feature::Measures,
    Feature::SetupTime,
    Feature::Peak,
    Feature::MeasureTerm,
]);

/// What MiniZinc states.
pub const FOR_MINIZINC: Features = FOR_CLAUSES.and(&[
    Feature::Needs,
    Feature::Spans,
    Feature::Rules,
    Feature::ConditionalLinks,
    Feature::Batches,
    Feature::Blocking,
    Feature::OpenRanges,
    Feature::Changeovers,
    Feature::AttachedSetups,
    Feature::Deliveries,
    Feature::InnerLimits,
]);

/// What some benchmark format holds, or loses with a note. Each narrows this.
pub const FOR_BENCHMARKS: Features = Features::PROJECT.and(&[Feature::Modes, Feature::Stocks]);

/// Where a refusal has other words than the feature's name.
const WORDING: [(Feature, &str); 9] = [
    (Feature::Splitting, "pauses at any time (a \"split\" object)"),
    (Feature::Modes, "several modes"),
    (Feature::CapacityChanges, "changes of capacity"),
    (Feature::Providers, "provided capacity"),
    (Feature::Calendars, "breaks"),
    (Feature::Stocks, "the rule of a stock"),
    (Feature::Production, "production into a stock"),
    (Feature::Energy, "a limit on energy"),
    (Feature::States, "states"),
];

/// Fails with the name of the first feature that is not `accepted`, and of the part that has it.
pub fn accept(model: &Model, accepted: Features) -> Result<(), String> {
    model.keeps_to(accepted).map_err(|Declined { feature, subject, owner }| {
        if subject == Subject::Objective && !accepted.has(Feature::CompoundObjective) {
            return uncovered("an objective other than the makespan", "the model");
        }
        let wording = WORDING.iter().find(|entry| entry.0 == feature);
        uncovered(wording.map_or(feature.name(), |entry| entry.1), &owner)
    })
}

pub fn uncovered(feature: &str, owner: &str) -> String {
    format!("the format does not cover {feature}, which {owner} has")
}

pub fn task_title(task: &Task) -> String {
    format!("task {}", short_name(&task.name))
}
