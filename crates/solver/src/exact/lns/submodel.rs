//! A neighbourhood as a model of its own, of which the present schedule is a solution.
//!
//! It holds the tasks of the scope, frozen copies of those that could meet them on a resource, and two anchors
//! that stand for everything else: one at time 0 for the tasks that stay, and one at the end of the schedule for
//! those that move with it.

use gantline_model::{
    Duration, Interval, Keep, Link, LinkType, Model, Placement, Point, ResourceKind, Restriction, Schedule, Split,
    SplitLimits, Task, TaskId, Term, Time,
};

use super::cast::{Cast, Room, outside};
use super::scope::Scope;
use super::ties::Ties;
use crate::problem::Problem;
use crate::problem::chaining::chain;
use crate::problem::goal::{Goal, Measure};
use crate::problem::objective::{evaluate, peak, visits};
use crate::problem::project::starts_of;
use crate::problem::relaxation::cumulatives_of;

pub struct Submodel {
    restriction: Restriction,
    pub goal: Goal,
    pub present: Schedule,
    /// The copies of the scope's tasks come first, and are this many. The frozen ones follow, and then the anchors.
    inside: usize,
}

/// Fixes the length and the pieces of a task that has one mode.
fn freeze(task: &mut Task, placement: &Placement) {
    let pieces: Vec<Interval> = placement.work(task).collect();
    let worked = pieces.iter().map(|piece| piece.end - piece.start).sum();
    if task.is_span() || task.blocking {
        task.latest_start = Some(placement.start);
        task.earliest_end = Some(placement.end);
    }
    if !task.is_span() && task.modes[0].duration.least() < task.modes[0].duration.most() {
        task.modes[0].duration = Duration::Fixed(worked);
    }
    if let Split::Anywhere(limits) = &mut task.split {
        let mut pinned = SplitLimits::default();
        pinned.required.clone_from(&pieces);
        pinned.holds = limits.holds;
        pinned.max_pauses = Some(pieces.len().saturating_sub(1) as i64);
        **limits = pinned;
    }
}

impl Submodel {
    pub fn new(problem: &Problem, ties: &Ties, scope: &Scope, is_free: &[bool]) -> Self {
        let whole = problem.model;
        let room = Room::around(whole, scope);
        let Cast { tasks, movable: inside, near, has_begun } = Cast::new(problem, ties, scope, &room, is_free);
        let resources = ties.resources_for(whole, &tasks, &has_begun);
        let (links, lists) = (0..whole.links.len(), 0..whole.one_of.len());
        let mut restriction = Restriction::among(whole, tasks, Some(&scope.schedule), resources, links, lists);
        // Far from the scope, copies would seem to follow each other directly.
        restriction.model.tasks[near..].iter_mut().for_each(|task| task.family = None);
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
        let counts_peaks = self.goal.counts(Term::Peak);
        let Restriction { model, tasks, .. } = &mut self.restriction;
        for task in model.tasks[..self.inside].iter_mut().filter(|task| !task.is_span()) {
            task.release = task.release.max(room.from);
            task.deadline = task.deadline.into_iter().chain(room.to).min();
        }
        let lengths = self.present.tasks.iter().map(|at| at.as_ref().map_or(0, |at| at.end - at.start));
        let holds = model.tasks[..self.inside].iter().map(|task| &task.modes[0]).zip(lengths);
        let mut cumulatives = cumulatives_of(model, holds);
        let is_kept = |task: usize| tasks[task].1 != Keep::Whole;
        // Where the peak counts, it is the peak that tasks hand on to each other.
        let peaked = visits(model, &self.present, |rule| rule.peak_weight > 0 && counts_peaks);
        for (cumulative, visits) in cumulatives.iter_mut().zip(peaked).filter(|(_, visits)| !visits.is_empty()) {
            cumulative.capacity = peak(&visits);
        }
        let batched = model.resources.iter().map(|it| it.as_renewable().is_some_and(|rule| rule.batch));
        for (cumulative, _) in cumulatives.iter_mut().zip(batched).filter(|(_, is_batch)| *is_batch) {
            let kept = cumulative.holders.drain(..).map(|holder| holder.task).filter(|&task| is_kept(task));
            let mut users: Vec<_> =
                kept.filter_map(|task| Some((self.present.tasks[task].as_ref()?.start, TaskId::new(task)))).collect();
            users.sort_unstable();
            for (&(start, before), &(next, after)) in users.iter().zip(users.iter().skip(1)) {
                let link = Link::new(before, after);
                model.links.push(if start == next { link.kind(LinkType::StartToStart).max(0) } else { link });
            }
        }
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
