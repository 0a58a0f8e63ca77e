//! When and how a task may pause.

use gantline_model::exhaustive::SplitCase;
use gantline_model::{Model, Task, Time};

/// Whether the time from the task's start to its end can be more than the time that it works.
pub fn may_pause(model: &Model, task: &Task) -> bool {
    let mut used =
        task.modes.iter().flat_map(|mode| &mode.uses).filter_map(|(resource, _)| model[*resource].as_renewable());
    match task.split.case() {
        SplitCase::Never => false,
        SplitCase::OverBreaks => {
            task.has_breaks()
                || task.modes.iter().any(|mode| !mode.needs.is_empty())
                || used.any(|rule| rule.has_breaks())
        }
        SplitCase::Anywhere(_) => true,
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

/// Whether the task may stop for each break and go on after it, with no limit on its pieces.
pub fn pauses_over_breaks(task: &Task) -> bool {
    matches!(task.split.case(), SplitCase::OverBreaks) || splits_freely(task)
}
