//! The features that combine with criticality levels or uncertain durations, anywhere in one model.

use super::Subject;
use crate::text::quoted;
use crate::{Feature, Features, Model};

const LEVELS: [Feature; 2] = [Feature::Levels, Feature::SingleLevel];

const WITH_LEVELS: Features = Features::PROJECT.but(&[Feature::PausesOverBreaks]).and(&[
    Feature::Levels,
    Feature::Modes,
    Feature::Ranges,
    Feature::OneOf,
    Feature::Optional,
    Feature::CapacityChanges,
    Feature::Stocks,
    Feature::Production,
    Feature::StockCapacity,
    Feature::OverfullStocks,
    Feature::Completion,
    Feature::Tardiness,
    Feature::Earliness,
    Feature::LateTasks,
    Feature::MaxLateness,
    Feature::Cost,
    Feature::TaskEnd,
    Feature::CompoundObjective,
]);

/// All that a dispatcher knows of.
const WITH_UNCERTAINTY: Features =
    Features::PROJECT.but(&[Feature::PausesOverBreaks, Feature::SingleLevel]).and(&[Feature::Uncertainty]);

/// These errors quote the keys to change. Of several, they name the first here.
const WORDING: &[(Feature, &str)] = &[
    (Feature::Breaks, "\"breaks\""),
    (Feature::Calendars, "\"breaks\""),
    (Feature::Setups, "\"setups\""),
    (Feature::Energy, "energy resources"),
    (Feature::States, "state resources"),
    (Feature::Splitting, "\"split\""),
    (Feature::PausesOverBreaks, "\"split\""),
    (Feature::Providers, "\"provides\""),
    (Feature::CapacityChanges, "capacity \"changes\""),
    (Feature::Stocks, "stocks"),
    (Feature::Modes, "\"modes\""),
    (Feature::Optional, "\"optional\" tasks"),
    (Feature::Ranges, "duration ranges"),
    (Feature::Levels, "criticality \"levels\""),
    (Feature::SingleLevel, "criticality \"levels\""),
    (Feature::OneOf, "\"one_of\""),
];

/// The error is the part that has the second feature, and the cause.
pub(super) fn validate(model: &Model) -> Result<(), (Subject, String)> {
    let features = model.features();
    let (own, own_name, accepted) = if features.has(Feature::Uncertainty) {
        (Feature::Uncertainty, Feature::Uncertainty.name(), WITH_UNCERTAINTY)
    } else if let Some(&levels) = LEVELS.iter().find(|&&levels| features.has(levels)) {
        (levels, "criticality \"levels\"", WITH_LEVELS)
    } else {
        return Ok(());
    };
    let Some((other, name)) = first_beyond(features, accepted) else { return Ok(()) };
    let Some(Subject::Task(task)) = model.first_with(own) else { unreachable!("only a task has a duration") };
    let subject = model.first_with(other).unwrap_or(Subject::Model);
    let name = if subject == Subject::Objective { "an objective other than the makespan" } else { name };
    Err((subject, format!("{own_name}, which {} has, do not combine with {name}", quoted(&model.tasks[task].name))))
}

/// The name of a feature of the model that a dispatcher knows nothing of.
pub(crate) fn beyond_dispatch(model: &Model) -> Option<&'static str> {
    first_beyond(model.rule_features(), WITH_UNCERTAINTY).map(|(_, name)| name)
}

fn first_beyond(features: Features, accepted: Features) -> Option<(Feature, &'static str)> {
    let worded = WORDING.iter().copied().find(|&(feature, _)| features.has(feature) && !accepted.has(feature));
    worded.or_else(|| features.beyond(accepted).next().map(|feature| (feature, feature.name())))
}
