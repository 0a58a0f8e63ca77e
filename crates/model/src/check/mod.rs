//! The checker: holds a schedule against the definitions, one file for each rule.
//!
//! It trusts the model to have passed [`Model::validate`], and trusts nothing in the schedule:
//! differences of its times are taken in `i128`. Its cost is O(n log n) in the size of the model and
//! the schedule, whatever the time unit. Only a plan takes more: a flow for each resource, and a
//! test of controllability.

mod antichain;
mod batch;
mod breaks;
mod claims;
mod duration;
mod energy;
mod guarantee;
mod link;
mod misses;
mod needs;
mod objective;
mod one_of;
mod order;
mod pieces;
mod presence;
mod renewable;
mod rule;
mod setup;
mod span;
mod split;
mod state;
mod stock;
mod window;

use std::fmt;

use crate::text::quoted;
use crate::{
    Candidates, Feature, Interval, Mode, Model, Outcome, Placement, Renewable, ResourceId, Schedule, Status, Task,
    TaskId,
};

pub use objective::{score, term_values, value};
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
        let candidates = Candidates::new(model);
        for placed in placed_tasks(model, schedule) {
            if pieces::check(&placed, &mut found) {
                duration::check(&placed, &mut found);
                split::check(&placed, &mut found);
                calendars.check(&placed, &mut found);
            }
            window::check(model, &placed, &mut found);
            needs::check(model, &candidates, &placed, &mut found);
        }
        link::check(model, schedule, &mut found);
        one_of::check(model, schedule, &mut found);
        renewable::check(model, schedule, &mut found);
        setup::check(model, schedule, &calendars, &mut found);
        batch::check(model, schedule, &mut found);
        span::check(model, schedule, &mut found);
        rule::check(model, schedule, &mut found);
        stock::check(model, schedule, &mut found);
        energy::check(model, schedule, &mut found);
        state::check(model, schedule, &mut found);
        order::check(model, schedule, &mut found);
    }
    found
}

/// Everything wrong with `outcome` that shows without solving: its schedule's violations, and a
/// status, objective or bound that does not fit. With uncertain durations, its plan must guarantee its objective.
/// The misses that it owns up to are no fault here.
pub fn check_outcome(model: &Model, outcome: &Outcome) -> Vec<Violation> {
    if outcome.unmet.is_some() {
        if matches!(outcome.status, Status::Optimal | Status::Feasible) {
            return vec![Violation(format!("the status is {}, but dates are missed", outcome.status))];
        }
        let as_met = Outcome { status: Status::Feasible, unmet: None, ..outcome.clone() };
        let mut found = check_outcome(&outcome.model_as_met(model), &as_met);
        misses::check(model, outcome, &mut found);
        return found;
    }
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
        Feature::Needs | Feature::Skills => Some("needs.rs"),
        Feature::Spans => Some("span.rs"),
        Feature::Rules => Some("rule.rs"),
        Feature::ConditionalLinks => Some("link.rs"),
        Feature::Batches => Some("batch.rs"),
        Feature::Blocking => Some("pieces.rs"),
        Feature::OpenRanges => Some("duration.rs"),
        Feature::Changeovers | Feature::AttachedSetups => Some("setup.rs"),
        Feature::Deliveries => Some("stock.rs"),
        Feature::InnerLimits => Some("window.rs"),
        Feature::DueWindows
        | Feature::Overdue
        | Feature::Rates
        | Feature::PeakWeights
        | Feature::Measures
        | Feature::SetupTime
        | Feature::Peak
        | Feature::MeasureTerm => Some("objective.rs"),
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
        self.stretches(self.at.pieces.is_empty() && !self.task.blocking)
    }

    /// When it holds its renewable and state resources. None of these is empty.
    fn held(&self) -> impl Iterator<Item = Interval> {
        self.stretches(self.at.pieces.is_empty() || self.task.split.limits().is_none_or(|limits| limits.holds))
    }

    /// Its positive amounts, by `uses` and by what is assigned to it.
    fn uses(&self) -> impl Iterator<Item = (ResourceId, i64)> + Clone {
        let needs = self.mode.needs.iter().zip(&self.at.assigned);
        let assigned = needs.flat_map(|(need, resources)| resources.iter().map(|&resource| (resource, need.amount)));
        self.mode.uses.iter().copied().chain(assigned).filter(|&(_, amount)| amount > 0)
    }

    fn is_on(&self, resource: ResourceId) -> bool {
        self.uses().any(|(used, _)| used == resource)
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
    (0..model.tasks.len()).filter_map(|index| placed(model, schedule, TaskId::new(index)))
}

fn placed<'a>(model: &'a Model, schedule: &'a Schedule, id: TaskId) -> Option<Placed<'a>> {
    let at = schedule.get(id).filter(|at| presence::knows_resources(model, at))?;
    Some(Placed { id, task: &model[id], mode: model[id].modes.get(at.mode)?, at })
}

/// For each resource that `is_wanted`, the tasks that hold it for some time, by start.
fn users_by_start<'a>(
    model: &'a Model,
    schedule: &'a Schedule,
    is_wanted: impl Fn(&Renewable) -> bool,
) -> Vec<(ResourceId, &'a Renewable, Vec<Placed<'a>>)> {
    let mut users: Vec<_> = model
        .resources
        .iter()
        .map(|it| Some((it.as_renewable().filter(|rule| is_wanted(rule))?, Vec::new())))
        .collect();
    if users.iter().any(Option::is_some) {
        for placed in placed_tasks(model, schedule).filter(|placed| placed.at.start < placed.at.end) {
            for (resource, _) in placed.uses() {
                users[resource.index()].iter_mut().for_each(|(_, list)| list.push(placed));
            }
        }
    }
    let sorted = |(index, entry): (usize, Option<(&'a Renewable, Vec<Placed<'a>>)>)| {
        let (rule, mut list) = entry?;
        list.sort_by_key(|placed| (placed.at.start, placed.at.end));
        Some((ResourceId::new(index), rule, list))
    };
    users.into_iter().enumerate().filter_map(sorted).collect()
}
