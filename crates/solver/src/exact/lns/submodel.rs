//! A neighbourhood as a model of its own, of which the present schedule is a solution.
//!
//! It holds the tasks of the scope, frozen copies of those that could meet them on a resource, and two anchors
//! that stand for everything else: one at time 0 for the tasks that stay, and one at the end of the schedule for
//! those that move with it.

use gantline_model::exhaustive::KindCase;
use gantline_model::{
    Duration, Interval, Keep, Link, LinkType, Model, Placement, Point, ResourceKind, Restriction, Schedule, Split,
    SplitLimits, Task, TaskId, Time,
};

use super::scope::{Scope, Side};
use crate::problem::chaining::chain;
use crate::problem::goal::{Goal, Measure};
use crate::problem::objective::evaluate;
use crate::problem::project::starts_of;
use crate::problem::relaxation::cumulatives_of;
use crate::problem::{Problem, REPLENISHMENT};

pub struct Submodel {
    restriction: Restriction,
    pub goal: Goal,
    pub present: Schedule,
    /// The copies of the scope's tasks come first, and are this many. The frozen ones follow, and then the anchors.
    inside: usize,
}

/// The time to which the scope is held.
struct Room {
    from: Time,
    to: Option<Time>,
    /// The most by which the tasks after it may move earlier.
    most_shift: Time,
}

impl Room {
    fn around(whole: &Model, scope: &Scope) -> Self {
        let inside = || scope.tasks.iter().filter_map(|&task| scope.schedule.tasks[task].as_ref());
        let first = inside().map(|at| at.start).min().unwrap_or(0);
        let last = inside().map(|at| at.end).max().unwrap_or(0);
        let margin = (last - first) / 4;
        let from = if scope.sides.contains(&Side::Before) { (first - margin).max(0) } else { 0 };
        let to = scope.sides.contains(&Side::After).then_some(last + margin);
        // The moving tasks keep their releases, and stay clear of the tasks before the scope that are left out.
        let moving = outside(scope).filter(|(task, _)| scope.moves(*task));
        let room = moving.map(|(task, at)| at.start - whole.tasks[task].release.max(from));
        Self { from, to, most_shift: room.min().unwrap_or(0).clamp(0, margin) }
    }
}

/// The present tasks beyond the scope.
fn outside(scope: &Scope) -> impl Iterator<Item = (usize, &Placement)> {
    let present = scope.schedule.tasks.iter().enumerate().filter_map(|(task, row)| Some((task, row.as_ref()?)));
    present.filter(|(task, _)| scope.sides[*task] != Side::Inside)
}

/// The tasks of the scope that may be present, each with its freedom.
fn movable(whole: &Model, scope: &Scope, is_free: &[bool]) -> Vec<(TaskId, Keep)> {
    let mut is_free = is_free.to_vec();
    // One of a group can change only if the member that is present may leave, and then any may come.
    for group in &whole.one_of {
        let may_leave =
            |task: &TaskId| scope.sides[task.index()] == Side::Inside || scope.schedule.get(*task).is_none();
        let is_open = group.iter().all(may_leave) && group.iter().any(|task| is_free[task.index()]);
        group.iter().for_each(|task| is_free[task.index()] = is_open);
    }
    let keep = |(task, row): (usize, &Option<Placement>)| match (row, scope.sides[task] == Side::Inside) {
        (None, _) | (_, true) if is_free[task] => Some((TaskId::new(task), Keep::Whole)),
        (Some(at), true) => Some((TaskId::new(task), Keep::Mode(at.mode))),
        _ => None,
    };
    scope.schedule.tasks.iter().enumerate().filter_map(keep).collect()
}

/// The tasks beyond the scope that could meet it on a resource.
fn surroundings(problem: &Problem, scope: &Scope, room: &Room) -> Vec<(TaskId, Keep)> {
    let whole = problem.model;
    let staying = outside(scope).filter(|(task, _)| scope.sides[*task] == Side::Before);
    let staying_end = staying.map(|(_, at)| at.end).fold(0, Time::max);
    let reach = reach(whole);
    let is_replenished = problem.features.has_any(&REPLENISHMENT);
    let matters = |&(task, at): &(usize, &Placement)| {
        let mode = &whole.tasks[task].modes[at.mode];
        let is_near = at.end + reach > room.from
            && room.to.is_none_or(|to| at.start - room.most_shift - reach < to.max(staying_end));
        is_near || is_replenished && !(mode.consumes.is_empty() && mode.produces.is_empty())
    };
    outside(scope).filter(matters).map(|(task, at)| (TaskId::new(task), Keep::Mode(at.mode))).collect()
}

/// How far apart two tasks can be and still matter to each other on a resource.
fn reach(model: &Model) -> Time {
    let of_resource = |kind: &ResourceKind| match kind.case() {
        KindCase::Renewable(rule) => rule.setups.iter().map(|setup| setup.time).fold(0, Time::max),
        KindCase::Energy(energy) => energy.period,
        KindCase::Stock(_) | KindCase::State => 0,
    };
    model.resources.iter().map(|resource| of_resource(&resource.kind)).fold(0, Time::max)
}

/// Fixes the length and the pieces of a task that has one mode.
fn freeze(task: &mut Task, placement: &Placement) {
    let whole = [Interval::new(placement.start, placement.end)];
    let pieces = if placement.pieces.is_empty() { &whole[..] } else { &placement.pieces };
    if let duration @ Duration::Range { .. } = &mut task.modes[0].duration {
        *duration = Duration::Fixed(pieces.iter().map(|piece| piece.end - piece.start).sum());
    }
    if let Split::Anywhere(limits) = &mut task.split {
        let mut pinned = SplitLimits::default();
        pinned.required = pieces.to_vec();
        pinned.holds = limits.holds;
        pinned.max_pauses = Some(pieces.len() as i64 - 1);
        **limits = pinned;
    }
}

impl Submodel {
    pub fn new(problem: &Problem, scope: &Scope, is_free: &[bool]) -> Self {
        let whole = problem.model;
        let room = Room::around(whole, scope);
        let mut kept = movable(whole, scope, is_free);
        let inside = kept.len();
        kept.extend(surroundings(problem, scope, &room));
        let restriction = Restriction::new(whole, kept, Some(&scope.schedule));
        let present = restriction.narrow(&scope.schedule);
        let mut sub = Self { restriction, goal: problem.goal.clone(), present, inside };
        sub.hold_scope(&room);
        sub.add_anchors(scope, &room);
        sub.freeze_surroundings(scope);
        sub.count_outside(whole, scope);
        sub.restate_goal(whole, scope);
        sub
    }

    pub fn model(&self) -> &Model {
        &self.restriction.model
    }

    fn origin(&self) -> TaskId {
        TaskId::new(self.restriction.tasks.len())
    }

    fn end(&self) -> TaskId {
        TaskId::new(self.restriction.tasks.len() + 1)
    }

    fn end_in(&self, schedule: &Schedule) -> Time {
        schedule.get(self.end()).map_or(0, |anchor| anchor.start)
    }

    /// Keeps the scope within its room, and the tasks that are not free in their order on each resource.
    fn hold_scope(&mut self, room: &Room) {
        let Restriction { model, tasks, .. } = &mut self.restriction;
        for task in &mut model.tasks[..self.inside] {
            task.release = task.release.max(room.from);
            task.deadline = task.deadline.into_iter().chain(room.to).min();
        }
        let lengths = self.present.tasks.iter().map(|at| at.as_ref().map_or(0, |at| at.end - at.start));
        let holds = model.tasks[..self.inside].iter().map(|task| &task.modes[0]).zip(lengths);
        let cumulatives = cumulatives_of(model, holds);
        let is_kept = |task: usize| tasks[task].1 != Keep::Whole;
        for (before, after, length) in chain(&cumulatives, &starts_of(&self.present), is_kept) {
            let link = Link::new(TaskId::new(before), TaskId::new(after));
            let has_levels = !model.tasks[before].modes[0].duration.levels().is_empty();
            model.add_link(if has_levels { link.kind(LinkType::StartToStart).min(length) } else { link });
        }
    }

    fn add_anchors(&mut self, scope: &Scope, room: &Room) {
        let is_moving = (0..scope.sides.len()).any(|task| scope.moves(task));
        let end = if is_moving { scope.schedule.makespan() } else { 0 };
        for (earliest, time) in [(0, 0), (end - room.most_shift, end)] {
            self.restriction.model.add_task(Task::new("", 0).release(earliest).deadline(time).weight(0));
            self.present.tasks.push(Some(Placement::new(time, time)));
        }
    }

    fn freeze_surroundings(&mut self, scope: &Scope) {
        let anchor = self.end();
        let end = self.end_in(&self.present);
        let Restriction { model, tasks, .. } = &mut self.restriction;
        for (copy, (original, _)) in tasks.iter().enumerate().skip(self.inside) {
            let Some(at) = &self.present.tasks[copy] else { continue };
            let task = &mut model.tasks[copy];
            freeze(task, at);
            if scope.moves(original.index()) {
                model.add_link(Link::new(anchor, TaskId::new(copy)).min(at.start - end).max(at.start - end));
            } else {
                task.release = at.start;
                task.deadline = Some(at.end);
            }
        }
    }

    /// Takes account of the tasks that have no copy: of what they consume, and of their links.
    fn count_outside(&mut self, whole: &Model, scope: &Scope) {
        let anchors = [self.origin(), self.end()];
        let end = self.end_in(&self.present);
        let restriction = &mut self.restriction;
        for (task, at) in outside(scope) {
            let is_copied = restriction.copy_of(TaskId::new(task)).is_some();
            for &(stock, amount) in whole.tasks[task].modes[at.mode].consumes.iter().filter(|_| !is_copied) {
                if let ResourceKind::Stock(stock) = &mut restriction.model[stock].kind {
                    stock.initial -= amount;
                }
            }
        }
        // A point without a copy is an anchor plus a constant.
        let stand_in = |task: TaskId, point: Point| {
            let anchored = |at: &Placement| {
                let time = if point == Point::Start { at.start } else { at.end };
                if scope.moves(task.index()) { (anchors[1], time - end) } else { (anchors[0], time) }
            };
            restriction.copy_of(task).map(|copy| (copy, 0)).or_else(|| scope.schedule.get(task).map(anchored))
        };
        let restated = |link: &Link| {
            let (from, before) = stand_in(link.from, link.kind.points().0)?;
            let (to, after) = stand_in(link.to, link.kind.points().1)?;
            let mut copy = Link::new(from, to).kind(link.kind).min(link.min + before - after);
            copy.max = link.max.map(|max| max + before - after);
            (from != to && from.max(to) >= anchors[0]).then_some(copy)
        };
        let links: Vec<Link> = whole.links.iter().filter_map(restated).collect();
        restriction.model.links.extend(links);
    }

    /// Names the copies in the goal, and lowers each cap by what the tasks that are left out take of it.
    fn restate_goal(&mut self, whole: &Model, scope: &Scope) {
        let restriction = &self.restriction;
        match &mut self.goal.measure {
            Measure::Sum(sum) => *sum = restriction.sum(sum),
            Measure::Moves(earlier) => {
                let row = |&(original, keep): &(TaskId, Keep)| {
                    let mut before = earlier.get(original)?.clone();
                    // A kept mode is the copy's first and only one.
                    if let Keep::Mode(mode) = keep {
                        before.mode = usize::from(before.mode != mode);
                    }
                    Some(before)
                };
                *earlier = Schedule::new(restriction.tasks[..self.inside].iter().map(row).collect()).into();
            }
            Measure::Pauses => {}
        }
        for (sum, cap) in &mut self.goal.caps {
            let own = restriction.sum(sum);
            *cap -= evaluate(whole, &scope.schedule, sum) - evaluate(&restriction.model, &self.present, &own);
            *sum = own;
        }
    }

    /// The whole schedule, with the scope as in `solved`.
    pub fn merge(&self, scope: &Scope, solved: &Schedule) -> Schedule {
        let shift = self.end_in(solved) - self.end_in(&self.present);
        let mut merged = scope.schedule.clone();
        for (task, row) in merged.tasks.iter_mut().enumerate() {
            if let Some(copy) = self.restriction.copy_of(TaskId::new(task)).filter(|copy| copy.index() < self.inside) {
                *row = solved.get(copy).map(|at| self.restriction.widen(copy, at.clone()));
            } else if let Some(at) = row.as_mut().filter(|_| scope.moves(task)) {
                at.start += shift;
                at.end += shift;
            }
        }
        merged
    }
}
