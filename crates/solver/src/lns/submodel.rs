//! A neighbourhood as a model of its own, of which the present schedule is a solution.
//!
//! Two anchors stand for everything outside the scope: one at time 0 for the tasks that stay, and one
//! at the end of the schedule for those that move with it. Only tasks that could meet the scope on a
//! resource are copied in.

use gantline_model::{Link, LinkType, Model, Placement, Point, Schedule, Task, TaskId, Time};

use super::scope::{Scope, Side};
use crate::heuristic::chaining::chain;
use crate::project::{pools_of, starts_of};

const ORIGIN: TaskId = TaskId::new(0);
const END: TaskId = TaskId::new(1);
const ANCHORS: usize = 2;

pub struct Submodel {
    pub model: Model,
    pub present: Schedule,
}

fn placed(scope: &Scope, task: usize) -> &Placement {
    scope.schedule.tasks[task].as_ref().expect("the task is present")
}

fn unnamed(task: &Task) -> Task {
    let mut copy = task.clone();
    copy.name = String::new();
    copy
}

impl Submodel {
    pub fn new(whole: &Model, scope: &Scope, is_free: &[bool]) -> Self {
        let mut sub = Self { model: Model::new(), present: Schedule::default() };
        (sub.model.resources, sub.model.horizon) = (whole.resources.clone(), whole.horizon);
        let moves = |task: usize| scope.shiftable && scope.sides[task] == Side::After;
        let tasks = 0..whole.tasks.len();
        let end = if tasks.clone().any(moves) { scope.schedule.makespan() } else { 0 };
        sub.add(Task::new("", 0).deadline(0), Placement::new(0, 0));
        sub.add(Task::new("", 0).deadline(end), Placement::new(end, end));

        let outside = |side: Side| tasks.clone().filter(move |&task| scope.sides[task] == side);
        let inside = || scope.tasks.iter().map(|&task| placed(scope, task));
        let (first, last) = (inside().map(|at| at.start).min().unwrap_or(0), inside().map(|at| at.end).max().unwrap_or(0));
        let from = outside(Side::Before).next().map_or(0, |_| (first - (last - first) / 4).max(0));
        let to = outside(Side::After).next().map(|_| last + (last - first) / 4);
        let mut ids = vec![None; whole.tasks.len()];
        for &task in &scope.tasks {
            let mut copy = unnamed(&whole.tasks[task]);
            (copy.release, copy.deadline) = (copy.release.max(from), copy.deadline.into_iter().chain(to).min());
            ids[task] = Some(sub.add(copy, placed(scope, task).clone()));
        }
        sub.keep_order(|at| at >= ANCHORS && !is_free[scope.tasks[at - ANCHORS]]);

        // The moving tasks keep their releases, and stay clear of the tasks before the scope that are left out.
        let room = |task: usize| placed(scope, task).start - whole.tasks[task].release.max(from);
        let most_shift = tasks.clone().filter(|&task| moves(task)).map(room).min().unwrap_or(0).min((last - first) / 4).max(0);
        sub.model[END].release = end - most_shift;
        let staying_end = outside(Side::Before).map(|task| placed(scope, task).end).max().unwrap_or(0);
        for task in outside(Side::Before).chain(outside(Side::After)) {
            let at = placed(scope, task);
            if at.end > from && to.is_none_or(|to| at.start - most_shift < to.max(staying_end)) {
                let mut copy = unnamed(&whole.tasks[task]);
                if !moves(task) {
                    (copy.release, copy.deadline) = (at.start, Some(at.end));
                }
                let id = sub.add(copy, at.clone());
                let lag = at.start - end;
                sub.model.links.extend(moves(task).then(|| Link::new(END, id).min(lag).max(lag)));
            }
        }

        for link in &whole.links {
            // A point outside the scope is its anchor plus a constant.
            let stand_in = |task: TaskId, point: Point| match ids[task.index()] {
                Some(id) => (id, 0),
                None => {
                    let at = placed(scope, task.index());
                    let time = if point == Point::Start { at.start } else { at.end };
                    if moves(task.index()) { (END, time - end) } else { (ORIGIN, time) }
                }
            };
            let ((from, before), (to, after)) = (stand_in(link.from, link.kind.points().0), stand_in(link.to, link.kind.points().1));
            if from != to || from.index() >= ANCHORS {
                let mut copy = Link::new(from, to).kind(link.kind).min(link.min + before - after);
                copy.max = link.max.map(|max| max + before - after);
                sub.model.add_link(copy);
            }
        }
        sub
    }

    fn add(&mut self, task: Task, placement: Placement) -> TaskId {
        self.present.tasks.push(Some(placement));
        self.model.add_task(task)
    }

    fn keep_order(&mut self, is_kept: impl Fn(usize) -> bool) {
        let pools = pools_of(&self.model, self.model.tasks.iter().map(|task| &task.modes[0]));
        for (from, to, length) in chain(&pools, &starts_of(&self.present), is_kept) {
            self.model.add_link(Link::new(TaskId::new(from), TaskId::new(to)).kind(LinkType::StartToStart).min(length));
        }
    }

    /// The whole schedule, with the scope as in `solved`.
    pub fn merge(&self, scope: &Scope, solved: &Schedule) -> Schedule {
        let end = |schedule: &Schedule| schedule.get(END).map_or(0, |anchor| anchor.start);
        let shift: Time = end(solved) - end(&self.present);
        let mut merged = scope.schedule.clone();
        for (placement, _) in merged.tasks.iter_mut().zip(&scope.sides).filter(|(_, side)| **side == Side::After) {
            placement.iter_mut().for_each(|at| (at.start, at.end) = (at.start + shift, at.end + shift));
        }
        scope.tasks.iter().zip(&solved.tasks[ANCHORS..]).for_each(|(&task, placement)| merged.tasks[task].clone_from(placement));
        merged
    }
}
