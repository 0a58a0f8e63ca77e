//! Which tasks a neighbourhood copies, and with how much freedom.

use gantline_model::exhaustive::KindCase;
use gantline_model::{Feature, Keep, Model, Placement, ResourceKind, TaskId, Term, Time};

use super::scope::{Scope, Side};
use super::ties::Ties;
use crate::problem::{Problem, REPLENISHMENT};

pub struct Cast {
    /// Those that may move, then the frozen ones that they may meet, then those that are only named with them.
    pub tasks: Vec<(TaskId, Keep)>,
    pub movable: usize,
    pub near: usize,
    /// For each resource, whether a task without a copy comes first on it.
    pub has_begun: Vec<bool>,
}

impl Cast {
    pub fn new(problem: &Problem, ties: &Ties, scope: &Scope, room: &Room, is_free: &[bool]) -> Self {
        let whole = problem.model;
        let mut tasks = movable(whole, ties, scope, is_free);
        let mut is_copied = vec![false; whole.tasks.len()];
        tasks.iter().for_each(|(task, _)| is_copied[task.index()] = true);
        for &span in &ties.spans {
            if whole[span].spans.iter().any(|member| is_copied[member.index()]) {
                // Other resources could be in use beyond the scope.
                let keeps_needs =
                    scope.schedule.get(span).is_some_and(|at| !at.assigned.is_empty() && !is_free[span.index()]);
                tasks.push((span, if keeps_needs { Keep::Mode(0) } else { Keep::Whole }));
                is_copied[span.index()] = true;
            }
        }
        let movable = tasks.len();
        let of_spans = ties.spans.iter().filter(|span| is_copied[span.index()]).map(|&span| &whole[span].spans);
        let of_rules = ties.partners.iter().filter(|tasks| tasks.iter().any(|task| is_copied[task.index()]));
        let named: Vec<TaskId> = of_spans.chain(of_rules).flatten().copied().collect();
        let mut freeze = |tasks: &mut Vec<(TaskId, Keep)>, task: TaskId| {
            if let Some(at) =
                scope.schedule.get(task).filter(|_| !std::mem::replace(&mut is_copied[task.index()], true))
            {
                tasks.push((task, Keep::Mode(at.mode)));
            }
        };
        let (surroundings, has_begun) = surroundings(problem, scope, room);
        surroundings.into_iter().for_each(|task| freeze(&mut tasks, task));
        let near = tasks.len();
        named.into_iter().for_each(|task| freeze(&mut tasks, task));
        Self { tasks, movable, near, has_begun }
    }
}

/// The time to which the scope is held.
pub struct Room {
    pub from: Time,
    pub to: Option<Time>,
    /// The most by which the tasks after it may move earlier.
    pub most_shift: Time,
}

impl Room {
    pub fn around(whole: &Model, scope: &Scope) -> Self {
        let inside = || {
            scope
                .tasks
                .iter()
                .filter(|&&task| !whole.tasks[task].is_span())
                .filter_map(|&task| scope.schedule.tasks[task].as_ref())
        };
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
pub fn outside(scope: &Scope) -> impl Iterator<Item = (usize, &Placement)> {
    let present = scope.schedule.tasks.iter().enumerate().filter_map(|(task, row)| Some((task, row.as_ref()?)));
    present.filter(|(task, _)| scope.sides[*task] != Side::Inside)
}

/// The tasks of the scope that may be present, each with its freedom.
fn movable(whole: &Model, ties: &Ties, scope: &Scope, is_free: &[bool]) -> Vec<(TaskId, Keep)> {
    let mut is_free = is_free.to_vec();
    // A bundle can change only if the members that are present may leave, and then any may come.
    for bundle in ties.bundles.iter() {
        let may_leave = |&task: &usize| scope.sides[task] == Side::Inside || scope.schedule.tasks[task].is_none();
        let is_open = bundle.iter().all(may_leave) && bundle.iter().any(|&task| is_free[task]);
        bundle.iter().for_each(|&task| is_free[task] = is_open || is_free[task] && !whole.tasks[task].optional);
    }
    let keep = |(task, row): (usize, &Option<Placement>)| match (row, scope.sides[task] == Side::Inside) {
        _ if whole.tasks[task].is_span() => None,
        (None, _) | (_, true) if is_free[task] => Some((TaskId::new(task), Keep::Whole)),
        (Some(at), true) => Some((TaskId::new(task), Keep::Mode(at.mode))),
        _ => None,
    };
    scope.schedule.tasks.iter().enumerate().filter_map(keep).collect()
}

/// The tasks beyond the scope that could meet it on a resource, and for each resource whether another comes first.
fn surroundings(problem: &Problem, scope: &Scope, room: &Room) -> (Vec<TaskId>, Vec<bool>) {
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
    let mut tasks: Vec<usize> = outside(scope).filter(matters).map(|(task, _)| task).collect();
    // A span of the scope that is not above a task of it stays as it is.
    tasks.extend(scope.tasks.iter().filter(|&&task| whole.tasks[task].is_span()));
    let mut nearest = vec![[None::<(Time, usize)>; 2]; whole.resources.len()];
    // A changeover reaches any distance.
    if problem.features.has_any(&[Feature::Changeovers, Feature::AttachedSetups])
        || problem.goal.counts(Term::SetupTime)
    {
        for (task, at) in outside(scope).filter(|it| !matters(it) && it.1.start < it.1.end) {
            let (side, closeness) = if at.start < room.from { (0, at.start) } else { (1, -at.start) };
            for (resource, _) in at.uses(&whole.tasks[task]) {
                let slot = &mut nearest[resource.index()][side];
                *slot = (*slot).max(Some((closeness, task)));
            }
        }
    }
    tasks.extend(nearest.iter().flatten().flatten().map(|&(_, task)| task));
    (tasks.into_iter().map(TaskId::new).collect(), nearest.iter().map(|[before, _]| before.is_some()).collect())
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
