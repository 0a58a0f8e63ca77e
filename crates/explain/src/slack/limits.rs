//! How far each task may move by itself: to its deadline, and while the objective does not notice.

use gantline_model::exhaustive::{SplitCase, TermCase};
use gantline_model::{
    Feature, Features, Interval, Model, Placement, Point, ResourceKind, Schedule, Task, Term, Time, value,
};

use super::mover::{Mover, Shift};
use super::{pieces, placed};

/// The rules that the limits, the movers and the handovers keep. Terms are matched one by one.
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
]);

pub fn of_tasks(model: &Model, schedule: &Schedule, movers: &[Mover]) -> Vec<Shift> {
    if !model.rule_features().are_among(ACCEPTED) {
        // Only standing still is sure to keep any other rule.
        return vec![Shift::both(0); model.tasks.len()];
    }
    let weighted = model.objective.ranks.iter().flat_map(|sum| &sum.terms).filter(|&&(_, weight)| weight > 0);
    let makespan = schedule.makespan();
    let max_lateness = value(model, schedule, &Term::MaxLateness.into());
    let mut limits = vec![Shift::ANY; model.tasks.len()];
    let mut terms = Vec::new();
    for &(term, _) in weighted {
        match term.task() {
            Some(task) => limits[task.index()] = Shift::both(0),
            None if !terms.contains(&term) => terms.push(term),
            None => {}
        }
    }
    for (index, at) in placed(schedule) {
        let task = &model.tasks[index];
        let by_objective = terms.iter().filter_map(|&term| harmless_end(term, task, at.end, max_lateness));
        let last_end = by_objective.chain(task.deadline).fold(makespan, Time::min);
        limits[index].lower(Point::Finish, (last_end - at.end).min(room(model, task, at, &movers[index])).max(0));
    }
    limits
}

/// The latest end that leaves a term no worse.
fn harmless_end(term: Term, task: &Task, end: Time, max_lateness: Time) -> Option<Time> {
    let counts = task.weight != 0;
    match term.case() {
        TermCase::Makespan | TermCase::Earliness | TermCase::Cost | TermCase::SetupTime => None,
        TermCase::Peak | TermCase::Measure(_) => Some(end),
        TermCase::MaxLateness => Some(task.due? + max_lateness),
        TermCase::Tardiness => counts.then_some(task.due?.max(end)),
        TermCase::LateTasks => task.due.filter(|&due| counts && end <= due),
        TermCase::Completion | TermCase::End(_) => counts.then_some(end),
    }
}

/// How far its end can move before it meets a break that it cannot pass, leaves a required interval, or carries
/// work into another period of an energy resource.
fn room(model: &Model, task: &Task, at: &Placement, mover: &Mover) -> Time {
    let mut room = if let Mover::Stopped(room) = mover { *room } else { Shift::ANY.end };
    let pieces: Vec<_> = match task.split.case() {
        SplitCase::OverBreaks if at.start < at.end => vec![Interval::new(at.start, at.end)],
        SplitCase::Never | SplitCase::OverBreaks | SplitCase::Anywhere(_) => pieces(at).collect(),
    };
    for required in task.split.limits().iter().flat_map(|limits| &limits.required).filter(|it| it.start < it.end) {
        let covering = pieces.get(pieces.partition_point(|piece| piece.end < required.end));
        room = room.min(covering.map_or(0, |piece| required.start - piece.start));
    }
    for &(resource, amount) in &task.modes[at.mode].uses {
        if let (ResourceKind::Energy(energy), 1..) = (&model[resource].kind, amount) {
            let in_period = |piece: &Interval| (piece.start / energy.period + 1) * energy.period - piece.end;
            room = pieces.iter().map(in_period).fold(room, Time::min);
        }
    }
    room
}
