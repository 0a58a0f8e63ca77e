//! How far each task may move by itself: to its deadline, and while the objective does not notice.

use gantline_model::exhaustive::{SplitCase, TermCase};
use gantline_model::{
    Demand, Interval, Model, Placement, Point, Quantity, ResourceKind, Schedule, Summand, Task, Term, Time, value,
};

use super::mover::{Mover, Shift};
use super::placed;
use crate::coverage::ACCEPTED;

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
        if let Some(latest) = task.latest_start {
            limits[index].lower(Point::Start, latest - at.start);
        }
    }
    for term in terms {
        if let Term::Measure(at) = term {
            share(&model.measures[at].summands, 1, 0, schedule, &mut limits);
        }
    }
    for rule in model.rules.iter().filter(|rule| rule.when.iter().all(|fact| fact.holds(model, schedule))) {
        let Demand::Sum { summands, min, max } = &rule.demand else { continue };
        let value = |summand: &Summand| match summand.quantity {
            Quantity::Time(task, point) => schedule.get(task).map_or(0, |at| at.time(point)),
            Quantity::Fact(fact) => fact.holds(model, schedule).into(),
        };
        let sum: i128 = summands.iter().map(|it| i128::from(it.times) * i128::from(value(it))).sum();
        for (sign, end) in [(1, max), (-1, min)].into_iter().filter_map(|(sign, end)| Some((sign, (*end)?))) {
            share(summands, sign, i128::from(sign) * (i128::from(end) - sum), schedule, &mut limits);
        }
    }
    limits
}

/// The times whose factors have this sign all get one limit, by which together they use no more than `room`.
fn share(summands: &[Summand], sign: i64, room: i128, schedule: &Schedule, limits: &mut [Shift]) {
    let harmful =
        summands.iter().filter(|it| it.is_time() && it.times.signum() == sign && schedule.get(it.task()).is_some());
    let rate: i128 = harmful.clone().map(|it| i128::from(it.times.abs())).sum();
    for summand in harmful {
        if let Quantity::Time(task, point) = summand.quantity {
            limits[task.index()].lower(point, (room / rate).clamp(0, Shift::ANY.end.into()) as Time);
        }
    }
}

/// The latest end that leaves a term no worse.
fn harmless_end(term: Term, task: &Task, end: Time, max_lateness: Time) -> Option<Time> {
    let counts = task.weight != 0;
    match term.case() {
        TermCase::Makespan | TermCase::Earliness | TermCase::Cost | TermCase::SetupTime => None,
        // Handovers keep a peak, and a measure has limits of its own.
        TermCase::Peak | TermCase::Measure(_) => None,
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
        SplitCase::Never | SplitCase::OverBreaks | SplitCase::Anywhere(_) => at.work(task).collect(),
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
