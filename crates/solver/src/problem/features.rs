//! What a model uses beyond fixed durations, links, windows and constant renewable resources.

use gantline_model::{Model, ResourceKind, Split, Task, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Modes,
    Ranges,
    Optional,
    CapacityChanges,
    Providers,
    Breaks,
    Setups,
    /// Stocks that are only drawn on.
    Budgets,
    Stocks,
    Energy,
    States,
    Splitting,
}

const NAMES: [(Feature, &str); 12] = [
    (Feature::Modes, "modes"),
    (Feature::Ranges, "duration ranges"),
    (Feature::Optional, "optional tasks"),
    (Feature::CapacityChanges, "capacity changes"),
    (Feature::Providers, "tasks that provide capacity"),
    (Feature::Breaks, "breaks"),
    (Feature::Setups, "setups"),
    (Feature::Budgets, "stocks"),
    (Feature::Stocks, "stocks that are replenished"),
    (Feature::Energy, "energy resources"),
    (Feature::States, "state resources"),
    (Feature::Splitting, "split tasks"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(u32);

impl Features {
    pub fn of(model: &Model) -> Self {
        let mut features = Self::default();
        let mut note = |feature: Feature, is_used: bool| features.0 |= u32::from(is_used) << feature as u32;
        note(Feature::Optional, !model.one_of.is_empty());
        for resource in &model.resources {
            match &resource.kind {
                ResourceKind::Renewable(rule) => {
                    note(Feature::CapacityChanges, !rule.changes.is_empty());
                    note(Feature::Breaks, rule.has_breaks());
                    note(Feature::Setups, !rule.setups.is_empty());
                }
                ResourceKind::Stock(stock) if stock.capacity.is_some_and(|most| most < stock.initial) => {
                    note(Feature::Stocks, true)
                }
                ResourceKind::Stock(_) => note(Feature::Budgets, true),
                ResourceKind::Energy(_) => note(Feature::Energy, true),
                _ => note(Feature::States, true),
            }
        }
        for task in &model.tasks {
            note(Feature::Modes, task.modes.len() > 1);
            note(Feature::Optional, task.optional);
            note(Feature::Breaks, task.has_breaks());
            note(Feature::Splitting, task.split.limits().is_some());
            for mode in &task.modes {
                note(Feature::Ranges, mode.duration.least() < mode.duration.most());
                note(Feature::Providers, !mode.provides.is_empty());
                note(Feature::Stocks, !mode.produces.is_empty());
            }
        }
        features
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }

    /// The name of a feature that is used and not among `covered`.
    pub fn beyond(self, covered: &[Feature]) -> Option<&'static str> {
        NAMES.iter().find(|(feature, _)| self.has(*feature) && !covered.contains(feature)).map(|(_, name)| *name)
    }

    pub fn are_among(self, covered: &[Feature]) -> bool {
        self.beyond(covered).is_none()
    }
}

/// Whether the time from the task's start to its end can be more than the time that it works.
pub fn may_pause(model: &Model, task: &Task) -> bool {
    let mut used =
        task.modes.iter().flat_map(|mode| &mode.uses).filter_map(|(resource, _)| model[*resource].as_renewable());
    match task.split {
        Split::Never => false,
        Split::OverBreaks => task.has_breaks() || used.any(|rule| rule.has_breaks()),
        _ => true,
    }
}

/// Whether the task gives up its resources in a pause.
pub fn lets_go(task: &Task) -> bool {
    task.split.limits().is_some_and(|limits| !limits.holds)
}

/// The fewest pieces, of nearly equal length, and the shortest pause with which a task keeps its
/// limits on splitting whenever it starts.
pub fn plain_pattern(task: &Task, length: Time) -> Option<(i64, Time)> {
    let Some(limits) = task.split.limits() else { return Some((1, 0)) };
    let by_length = limits.max_piece.map_or(Some(1), |most| (length + most - 1).checked_div(most))?;
    let (count, pause) = (by_length.max(limits.min_pauses + 1), limits.min_pause.max(1));
    let may_pause = count <= length
        && limits.max_pauses.is_none_or(|most| count <= most + 1)
        && limits.max_pause.is_none_or(|most| pause <= most);
    (limits.required.is_empty() && (count == 1 || may_pause) && (length == 0 || length / count >= limits.min_piece))
        .then_some((count, pause))
}

/// Whether the task may work in one piece, in any mode, at any time.
pub fn may_stay_whole(task: &Task) -> bool {
    task.modes.iter().all(|mode| plain_pattern(task, mode.duration.least()).is_some_and(|pattern| pattern.0 == 1))
}

/// Whether the task may pause at any time, without limits, and lets go of its resources then.
pub fn splits_freely(task: &Task) -> bool {
    task.split.limits().is_some_and(|limits| {
        let has_no_most = limits.max_piece.is_none() && limits.max_pause.is_none() && limits.max_pauses.is_none();
        has_no_most
            && limits.min_piece <= 1
            && limits.min_pause <= 1
            && limits.min_pauses == 0
            && limits.required.is_empty()
            && !limits.holds
    })
}
