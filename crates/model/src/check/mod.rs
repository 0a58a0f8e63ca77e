//! The checker: holds a schedule against the definitions, one file for each rule.
//!
//! It trusts the model to have passed [`Model::validate`], and trusts nothing in the schedule:
//! differences of its times are taken in `i128`. Its cost is O(n log n) in the size of the model and
//! the schedule, whatever the time unit. Only a plan takes more: a flow for each resource, and a
//! test of controllability.

mod antichain;
mod breaks;
mod claims;
mod duration;
mod energy;
mod guarantee;
mod link;
mod objective;
mod one_of;
mod order;
mod pieces;
mod presence;
mod renewable;
mod setup;
mod split;
mod state;
mod stock;
mod window;

use std::fmt;

use crate::text::quoted;
use crate::{Feature, Interval, Mode, Model, Outcome, Placement, Schedule, Task, TaskId};

pub use objective::{score, value};
pub(crate) use order::check_order;

/// The most tasks that one violation names.
const NAMED_TASKS: usize = 5;

/// One way in which a result breaks its model. Its text uses the model's own names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation(String);

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Every rule of a valid `model` that `schedule` breaks.
pub fn check_schedule(model: &Model, schedule: &Schedule) -> Vec<Violation> {
    let mut found = Vec::new();
    presence::check(model, schedule, &mut found);
    // With another number of rows there is no telling which row belongs to which task.
    if schedule.tasks.len() == model.tasks.len() {
        let mut calendars = breaks::Calendars::of(model);
        for placed in placed_tasks(model, schedule) {
            if pieces::check(&placed, &mut found) {
                duration::check(&placed, &mut found);
                split::check(&placed, &mut found);
                calendars.check(&placed, &mut found);
            }
            window::check(model, &placed, &mut found);
        }
        link::check(model, schedule, &mut found);
        one_of::check(model, schedule, &mut found);
        renewable::check(model, schedule, &mut found);
        setup::check(model, schedule, &mut found);
        stock::check(model, schedule, &mut found);
        energy::check(model, schedule, &mut found);
        state::check(model, schedule, &mut found);
        order::check(model, schedule, &mut found);
    }
    found
}

/// Everything wrong with `outcome` that shows without solving: its schedule's violations, and a
/// status, objective or bound that does not fit. With uncertain durations, its plan must guarantee its objective.
pub fn check_outcome(model: &Model, outcome: &Outcome) -> Vec<Violation> {
    let mut found = outcome.schedule.as_ref().map_or_else(Vec::new, |schedule| check_schedule(model, schedule));
    claims::check(model, outcome, &mut found);
    found
}

/// The file that checks a feature, or `None` if it is inert. A new one does not compile until it has its check.
#[expect(dead_code, reason = "the compiler's check of the match is its purpose")]
fn checked_in(feature: Feature) -> Option<&'static str> {
    match feature {
        Feature::Uncertainty => Some("guarantee.rs"),
        Feature::Splitting => Some("split.rs"),
        Feature::Modes | Feature::Optional => Some("presence.rs"),
        Feature::Ranges | Feature::SingleLevel => Some("duration.rs"),
        Feature::OneOf => Some("one_of.rs"),
        Feature::Machines | Feature::Cumulatives | Feature::CapacityChanges | Feature::Providers | Feature::Levels => {
            Some("renewable.rs")
        }
        Feature::Breaks | Feature::Calendars | Feature::PausesOverBreaks => Some("breaks.rs"),
        Feature::Setups | Feature::Families => Some("setup.rs"),
        Feature::Stocks | Feature::Production | Feature::StockCapacity | Feature::OverfullStocks => Some("stock.rs"),
        Feature::Energy => Some("energy.rs"),
        Feature::States => Some("state.rs"),
        Feature::Links | Feature::LinkTypes | Feature::MinimumLags | Feature::MaximumLags => Some("link.rs"),
        Feature::Releases | Feature::Deadlines | Feature::Horizon => Some("window.rs"),
        Feature::DueDates
        | Feature::Weights
        | Feature::Costs
        | Feature::Makespan
        | Feature::Completion
        | Feature::Tardiness
        | Feature::Earliness
        | Feature::LateTasks
        | Feature::MaxLateness
        | Feature::Cost
        | Feature::TaskEnd
        | Feature::CompoundObjective => Some("objective.rs"),
        Feature::Clock | Feature::Labels => None,
    }
}

/// A present task with its picked mode.
#[derive(Clone, Copy)]
struct Placed<'a> {
    id: TaskId,
    task: &'a Task,
    mode: &'a Mode,
    at: &'a Placement,
}

impl Placed<'_> {
    /// When it works. None of these is empty.
    fn pieces(&self) -> impl Iterator<Item = Interval> {
        self.stretches(self.at.pieces.is_empty())
    }

    /// When it holds its renewable and state resources. None of these is empty.
    fn held(&self) -> impl Iterator<Item = Interval> {
        self.stretches(self.at.pieces.is_empty() || self.task.split.limits().is_none_or(|limits| limits.holds))
    }

    fn pauses(&self) -> impl Iterator<Item = Interval> {
        self.at.pieces.windows(2).map(|pair| Interval::new(pair[0].end, pair[1].start))
    }

    fn stretches(&self, is_whole: bool) -> impl Iterator<Item = Interval> {
        let whole = is_whole.then_some(Interval::new(self.at.start, self.at.end));
        let pieces = if is_whole { &[] } else { &self.at.pieces[..] };
        whole.into_iter().chain(pieces.iter().copied()).filter(|stretch| stretch.start < stretch.end)
    }

    /// A violation that opens with the task's name.
    fn violation(&self, fault: impl fmt::Display) -> Violation {
        Violation(format!("{} {fault}", quoted(&self.task.name)))
    }
}

fn length(interval: Interval) -> i128 {
    i128::from(interval.end) - i128::from(interval.start)
}

/// Names the first few of `tasks`, and says how many of `count` that leaves.
fn name_some(model: &Model, tasks: impl Iterator<Item = TaskId>, count: usize) -> String {
    let names: Vec<_> = tasks.take(NAMED_TASKS).map(|task| quoted(&model[task].name)).collect();
    match count - names.len() {
        0 => names.join(", "),
        others => format!("{} and {others} more", names.join(", ")),
    }
}

/// Skips the rows that `presence` reports.
fn placed_tasks<'a>(model: &'a Model, schedule: &'a Schedule) -> impl Iterator<Item = Placed<'a>> {
    model.tasks.iter().zip(&schedule.tasks).enumerate().filter_map(|(index, (task, row))| {
        let at = row.as_ref()?;
        Some(Placed { id: TaskId::new(index), task, mode: task.modes.get(at.mode)?, at })
    })
}
