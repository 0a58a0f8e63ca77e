//! A neighbourhood as a model of its own, of which the present schedule is a solution.
//!
//! Two anchors stand for everything outside the scope: one at time 0 for the tasks that stay, and one
//! at the end of the schedule for those that move with it. Only tasks that could meet the scope on a
//! resource are copied in.

use gantline_model::{
    Duration, Interval, Link, LinkType, Model, Placement, Point, ResourceKind, Schedule, Split, SplitLimits, Sum, Task,
    TaskId, Term, Time, value,
};

use super::scope::{Scope, Side};
use crate::heuristic::chaining::chain;
use crate::problem::Problem;
use crate::problem::features::Feature;
use crate::problem::goal::{Goal, Measure};
use crate::problem::project::starts_of;
use crate::problem::relaxation::pools_of;

const ORIGIN: TaskId = TaskId::new(0);
const END: TaskId = TaskId::new(1);

pub struct Submodel {
    pub model: Model,
    pub goal: Goal,
    pub present: Schedule,
    /// For each task of the whole model, its copy if it is inside the scope and may be present.
    ids: Vec<Option<TaskId>>,
}

/// A copy of the task that is present, in the mode of `placement`, which becomes its first.
fn settled(task: &Task, placement: &Placement) -> (Task, Placement) {
    let (mut copy, mut placement) = (task.clone(), placement.clone());
    copy.modes = vec![copy.modes.swap_remove(std::mem::take(&mut placement.mode))];
    copy.optional = false;
    (copy, placement)
}

/// A settled copy whose length and pieces are fixed too.
fn frozen(task: &Task, placement: &Placement) -> (Task, Placement) {
    let (mut copy, placement) = settled(task, placement);
    let whole = [Interval::new(placement.start, placement.end)];
    let pieces = if placement.pieces.is_empty() { &whole[..] } else { &placement.pieces };
    if let duration @ Duration::Range { .. } = &mut copy.modes[0].duration {
        *duration = Duration::Fixed(pieces.iter().map(|piece| piece.end - piece.start).sum());
    }
    if let Split::Anywhere(limits) = &mut copy.split {
        let mut pinned = SplitLimits::default();
        (pinned.required, pinned.holds, pinned.max_pauses) =
            (pieces.to_vec(), limits.holds, Some(pieces.len() as i64 - 1));
        **limits = pinned;
    }
    (copy, placement)
}

/// How far apart two tasks can be and still matter to each other on a resource.
fn reach(model: &Model) -> Time {
    let of_resource = |kind: &ResourceKind| match kind {
        ResourceKind::Renewable(rule) => rule.setups.iter().map(|setup| setup.time).fold(0, Time::max),
        ResourceKind::Energy(energy) => energy.period,
        _ => 0,
    };
    model.resources.iter().map(|resource| of_resource(&resource.kind)).fold(0, Time::max)
}

impl Submodel {
    pub fn new(problem: &Problem, scope: &Scope, is_free: &[bool]) -> Self {
        let whole = problem.model;
        let mut sub = Self {
            model: Model::new(),
            goal: problem.goal.clone(),
            present: Schedule::default(),
            ids: vec![None; whole.tasks.len()],
        };
        sub.model.resources = whole.resources.clone();
        sub.model.horizon = whole.horizon;
        sub.model.clock = whole.clock.clone();
        let end = if (0..whole.tasks.len()).any(|task| scope.moves(task)) { scope.schedule.makespan() } else { 0 };
        for time in [0, end] {
            let mut anchor = Task::new("", 0).deadline(time);
            anchor.weight = 0;
            sub.add((anchor, Placement::new(time, time)));
        }
        let stretch = sub.copy_scope(whole, scope, is_free);
        sub.copy_surroundings(problem, scope, stretch);
        sub.copy_links(whole, scope);
        sub.restate_goal(whole, scope);
        sub
    }

    fn add(&mut self, (task, placement): (Task, Placement)) -> TaskId {
        self.present.tasks.push(Some(placement));
        self.model.add_task(task)
    }

    /// Returns the stretch of time to which the scope is held, and the most by which the rest may move.
    fn copy_scope(&mut self, whole: &Model, scope: &Scope, is_free: &[bool]) -> (Time, Option<Time>, Time) {
        let inside = || scope.tasks.iter().filter_map(|&task| scope.schedule.tasks[task].as_ref());
        let (first, last) =
            (inside().map(|at| at.start).min().unwrap_or(0), inside().map(|at| at.end).max().unwrap_or(0));
        let margin = (last - first) / 4;
        let from = if scope.sides.contains(&Side::Before) { (first - margin).max(0) } else { 0 };
        let to = scope.sides.contains(&Side::After).then_some(last + margin);

        let mut is_free = is_free.to_vec();
        // One of a group can change only if the member that is present may leave, and then any may come.
        for group in &whole.one_of {
            let is_open = group
                .iter()
                .all(|task| scope.sides[task.index()] == Side::Inside || scope.schedule.get(*task).is_none())
                && group.iter().any(|task| is_free[task.index()]);
            group.iter().for_each(|task| is_free[task.index()] = is_open);
        }
        let mut is_kept = vec![false; self.model.tasks.len()];
        for (task, row) in scope.schedule.tasks.iter().enumerate() {
            let (mut copy, placement) = match row {
                _ if is_free[task] && (row.is_none() || scope.sides[task] == Side::Inside) => {
                    (whole.tasks[task].clone(), row.clone())
                }
                Some(at) if scope.sides[task] == Side::Inside => {
                    let (copy, at) = settled(&whole.tasks[task], at);
                    (copy, Some(at))
                }
                _ => continue,
            };
            (copy.release, copy.deadline) = (copy.release.max(from), copy.deadline.into_iter().chain(to).min());
            self.present.tasks.push(placement);
            self.ids[task] = Some(self.model.add_task(copy));
            is_kept.push(!is_free[task]);
        }
        for group in &whole.one_of {
            let open: Vec<TaskId> =
                group.iter().filter_map(|task| self.ids[task.index()]).filter(|&id| self.model[id].optional).collect();
            if group.iter().any(|&task| {
                scope.schedule.get(task).is_some() && self.ids[task.index()].is_none_or(|id| !self.model[id].optional)
            }) {
                open.into_iter().for_each(|id| self.model[id].deadline = Some(-1));
            } else {
                self.model.one_of.push(open);
            }
        }

        let lengths = self.present.tasks.iter().map(|at| at.as_ref().map_or(0, |at| at.end - at.start));
        let pools = pools_of(&self.model, self.model.tasks.iter().map(|task| &task.modes[0]).zip(lengths));
        for (before, after, length) in chain(&pools, &starts_of(&self.present), |task| is_kept[task]) {
            let (link, has_levels) = (
                Link::new(TaskId::new(before), TaskId::new(after)),
                !self.model.tasks[before].modes[0].duration.levels().is_empty(),
            );
            self.model.add_link(if has_levels { link.kind(LinkType::StartToStart).min(length) } else { link });
        }
        (from, to, margin)
    }

    fn copy_surroundings(&mut self, problem: &Problem, scope: &Scope, (from, to, margin): (Time, Option<Time>, Time)) {
        let (whole, end) = (problem.model, self.end_in(&self.present));
        let outside = || {
            scope
                .schedule
                .tasks
                .iter()
                .enumerate()
                .filter_map(|(task, row)| Some((task, row.as_ref()?)))
                .filter(|(task, _)| scope.sides[*task] != Side::Inside)
        };
        // The moving tasks keep their releases, and stay clear of the tasks before the scope that are left out.
        let room = outside()
            .filter(|(task, _)| scope.moves(*task))
            .map(|(task, at)| at.start - whole.tasks[task].release.max(from));
        let most_shift = room.min().unwrap_or(0).clamp(0, margin);
        self.model[END].release = end - most_shift;
        let staying_end =
            outside().filter(|(task, _)| scope.sides[*task] == Side::Before).map(|(_, at)| at.end).fold(0, Time::max);
        let (reach, is_replenished) = (reach(whole), problem.features.has(Feature::Stocks));
        for (task, at) in outside() {
            let mode = &whole.tasks[task].modes[at.mode];
            let is_near =
                at.end + reach > from && to.is_none_or(|to| at.start - most_shift - reach < to.max(staying_end));
            if is_near || is_replenished && !(mode.consumes.is_empty() && mode.produces.is_empty()) {
                let (mut copy, placement) = frozen(&whole.tasks[task], at);
                if !scope.moves(task) {
                    (copy.release, copy.deadline) = (at.start, Some(at.end));
                }
                let (id, lag) = (self.add((copy, placement)), at.start - end);
                self.model.links.extend(scope.moves(task).then(|| Link::new(END, id).min(lag).max(lag)));
            } else {
                for &(stock, amount) in &mode.consumes {
                    if let ResourceKind::Stock(stock) = &mut self.model[stock].kind {
                        stock.initial -= amount;
                    }
                }
            }
        }
    }

    fn copy_links(&mut self, whole: &Model, scope: &Scope) {
        let end = self.end_in(&self.present);
        // A point outside the scope is its anchor plus a constant.
        let stand_in = |task: TaskId, point: Point| {
            let outside = |at: &Placement| {
                let time = if point == Point::Start { at.start } else { at.end };
                if scope.moves(task.index()) { (END, time - end) } else { (ORIGIN, time) }
            };
            self.ids[task.index()].map(|id| (id, 0)).or_else(|| scope.schedule.get(task).map(outside))
        };
        for link in &whole.links {
            let Some(((from, before), (to, after))) =
                stand_in(link.from, link.kind.points().0).zip(stand_in(link.to, link.kind.points().1))
            else {
                continue;
            };
            if from != to || from > END {
                let mut copy = Link::new(from, to).kind(link.kind).min(link.min + before - after);
                copy.max = link.max.map(|max| max + before - after);
                self.model.links.push(copy);
            }
        }
    }

    /// Names the copies in the goal, and lowers each cap by what the tasks that are left out take of it.
    fn restate_goal(&mut self, whole: &Model, scope: &Scope) {
        let restated = |sum: &Sum| {
            let of_copy = |&(term, weight): &(Term, i64)| match term {
                Term::End(task) => self.ids[task.index()].map(|id| (Term::End(id), weight)),
                _ => Some((term, weight)),
            };
            Sum::new(sum.terms.iter().filter_map(of_copy))
        };
        match &mut self.goal.measure {
            Measure::Sum(sum) => *sum = restated(sum),
            Measure::Moves(earlier) => {
                let mut rows = vec![None; self.model.tasks.len()];
                for (task, id, mut before) in (0..whole.tasks.len())
                    .filter_map(|task| Some((task, self.ids[task]?, earlier.tasks[task].clone()?)))
                {
                    // A settled copy has its present mode as its first and only one.
                    if let Some(at) = scope.schedule.tasks[task].as_ref().filter(|_| self.model[id].modes.len() == 1) {
                        before.mode = usize::from(before.mode != at.mode);
                    }
                    rows[id.index()] = Some(before);
                }
                *earlier = Schedule::new(rows).into();
            }
            Measure::Pauses => {}
        }
        for (sum, cap) in &mut self.goal.caps {
            let own = restated(sum);
            *cap -= value(whole, &scope.schedule, sum) - value(&self.model, &self.present, &own);
            *sum = own;
        }
    }

    fn end_in(&self, schedule: &Schedule) -> Time {
        schedule.get(END).map_or(0, |anchor| anchor.start)
    }

    /// The whole schedule, with the scope as in `solved`.
    pub fn merge(&self, scope: &Scope, solved: &Schedule) -> Schedule {
        let shift = self.end_in(solved) - self.end_in(&self.present);
        let mut merged = scope.schedule.clone();
        for (task, row) in merged.tasks.iter_mut().enumerate() {
            if let Some(id) = self.ids[task] {
                let kept_mode = row.as_ref().filter(|_| self.model[id].modes.len() == 1).map(|at| at.mode);
                *row = solved.get(id).cloned();
                row.iter_mut().for_each(|at| at.mode = kept_mode.unwrap_or(at.mode));
            } else if scope.moves(task) {
                row.iter_mut().for_each(|at| (at.start, at.end) = (at.start + shift, at.end + shift));
            }
        }
        merged
    }
}
