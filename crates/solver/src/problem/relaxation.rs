//! The project that every schedule of a model satisfies: its sure tasks at their least durations and
//! demands, on resources at their greatest capacities. For a model without features it is the model.

use std::collections::HashMap;

use gantline_model::{Candidates, Link, Mode, Model, Point, Renewable, ResourceId, Task, TaskId, Time, UNLIMITED};

use super::horizon::gcd;
use super::project::{Cumulative, FOREVER, Holder, Project};
use super::splitting::{lets_go, may_pause};
use super::teams;

/// Says `(point of to) ≥ (point of from) + lag`.
#[derive(Clone, Copy)]
pub struct Arc {
    pub from: (TaskId, Point),
    pub to: (TaskId, Point),
    pub lag: Time,
}

/// One arc for the link's least lag, and one back for its greatest.
pub fn arcs(link: &Link) -> impl Iterator<Item = Arc> + Clone + use<> {
    let (from, to) = ((link.from, link.kind.points().0), (link.to, link.kind.points().1));
    [Arc { from, to, lag: link.min }].into_iter().chain(link.max.map(|max| Arc { from: to, to: from, lag: -max }))
}

/// The least and the greatest time from the task's start to the end of its work.
pub fn work_extent(model: &Model, task: &Task) -> (Time, Time) {
    let least = task.modes.iter().map(|mode| mode.duration.least()).min().unwrap_or(0);
    let most = task.modes.iter().map(|mode| mode.duration.most()).max().unwrap_or(0);
    (least, if most == UNLIMITED || most > 0 && may_pause(model, task) { FOREVER } else { most })
}

/// The least and the greatest time from the task's start to its end.
pub fn extent(model: &Model, task: &Task) -> (Time, Time) {
    let (least, most) = work_extent(model, task);
    (least, if task.blocking { FOREVER } else { most })
}

/// Whether the task is always present, and always ends the same time after its start.
pub fn is_rigid(model: &Model, task: &Task) -> bool {
    let (least, most) = extent(model, task);
    !task.optional && least == most
}

pub fn amount(amounts: &[(ResourceId, i64)], resource: ResourceId) -> i64 {
    amounts.iter().find(|entry| entry.0 == resource).map_or(0, |entry| entry.1)
}

pub fn project(model: &Model) -> Project {
    let extents: Vec<(Time, Time)> =
        model.tasks.iter().map(|task| if task.optional { (0, FOREVER) } else { extent(model, task) }).collect();
    let count = model.tasks.len();
    let spans = (0..count).filter(|&task| model.tasks[task].is_span() && !model.tasks[task].optional);
    let span_ends: HashMap<usize, usize> = spans.clone().zip(count..).collect();
    // A point as a node, and the least and the most by which it lies after that node.
    let node = |(task, point): (TaskId, Point)| match (point, span_ends.get(&task.index())) {
        (Point::Start, _) => (task.index(), (0, 0)),
        (Point::Finish, Some(&end)) => (end, (0, 0)),
        (Point::Finish, None) => (task.index(), extents[task.index()]),
    };
    let members = spans.clone().map(TaskId::new).flat_map(|span| model[span].spans.iter().map(move |&it| (span, it)));
    let nested = members.flat_map(|(span, member)| {
        let opening = Arc { from: (span, Point::Start), to: (member, Point::Start), lag: 0 };
        [opening, Arc { from: (member, Point::Finish), to: (span, Point::Finish), lag: 0 }]
    });
    let mut lags = Vec::with_capacity(model.links.len());
    for Arc { from, to, lag } in model.links.iter().flat_map(arcs).chain(nested) {
        let (source, (gained, _)) = node(from);
        let (target, (_, lost)) = node(to);
        if !model[from.0].optional && !model[to.0].optional && lost < FOREVER {
            lags.push((source, target, lag + gained - lost));
        }
    }
    let mut durations = Vec::with_capacity(count + span_ends.len());
    let mut releases = Vec::with_capacity(durations.capacity());
    let mut last_starts = Vec::with_capacity(durations.capacity());
    let ends_of_spans = spans.map(|span| (&model.tasks[span], (0, 0), false));
    let of_tasks = model.tasks.iter().zip(&extents).map(|(task, &extent)| (task, extent, true));
    for (task, (least, most), is_start) in of_tasks.chain(ends_of_spans) {
        let release = task.earliest_end.map_or(task.release, |end| task.release.max(end - most));
        let by_end = task.deadline.into_iter().chain(model.horizon).map(|end| end - least);
        let last_start = by_end.chain(task.latest_start.filter(|_| is_start)).min();
        durations.push(least);
        releases.push(if task.optional { 0 } else { release });
        last_starts.push(last_start.filter(|_| !task.optional).unwrap_or(FOREVER));
    }
    let mut cumulatives = sure_cumulatives(model, |task| !lets_go(task));
    cumulatives.extend(teams::cumulatives(model));
    Project { span_ends, ..Project::from_parts(durations, releases, last_starts, &lags, cumulatives) }
}

/// For each resource, the most that it ever offers; 0 if it is not renewable.
pub fn peak_capacities(model: &Model) -> Vec<i64> {
    let own = |rule: &Renewable| rule.changes.iter().map(|change| change.capacity).fold(rule.capacity, i64::max);
    let mut peaks: Vec<i64> = model.resources.iter().map(|resource| resource.as_renewable().map_or(0, own)).collect();
    for &(resource, provided) in model.tasks.iter().flat_map(|task| &task.modes).flat_map(|mode| &mode.provides) {
        peaks[resource.index()] += provided;
    }
    peaks
}

/// The number of criticality levels. Each resource has a cumulative for each, numbered level by level.
pub fn level_count(model: &Model) -> usize {
    model.tasks.iter().flat_map(|task| &task.modes).map(|mode| mode.duration.levels().len()).fold(1, usize::max)
}

/// How long a mode holds its resources at a criticality level, where one without levels does for `whole`.
pub fn length_at(mode: &Mode, level: usize, whole: Time) -> Time {
    match mode.duration.levels() {
        [] if level == 0 => whole,
        levels => levels.get(level).copied().unwrap_or(0),
    }
}

/// For each resource, whether its cumulatives in the project say all that there is to say of its capacity.
pub fn exact_resources(model: &Model) -> Vec<bool> {
    let is_constant = |rule: &Renewable| rule.changes.is_empty() && rule.setups.is_empty() && !rule.batch;
    let candidates = Candidates::new(model);
    let mut is_exact: Vec<bool> =
        model.resources.iter().map(|resource| resource.as_renewable().is_some_and(is_constant)).collect();
    for task in &model.tasks {
        let is_rigid = is_rigid(model, task)
            && task.modes.iter().all(|mode| mode.duration.levels() == task.modes[0].duration.levels());
        for mode in &task.modes {
            mode.provides.iter().for_each(|(resource, _)| is_exact[resource.index()] = false);
            mode.needs.iter().flat_map(|need| candidates.of(need)).for_each(|it| is_exact[it.index()] = false);
            for &(resource, demand) in &mode.uses {
                is_exact[resource.index()] &=
                    is_rigid && task.modes.iter().all(|other| amount(&other.uses, resource) == demand);
            }
        }
    }
    is_exact
}

fn empty_cumulatives(model: &Model, is_exact: Vec<bool>) -> Vec<Cumulative> {
    let empty = |(capacity, is_exact)| Cumulative { capacity, holders: Vec::new(), is_exact };
    let of_level: Vec<Cumulative> = peak_capacities(model).into_iter().zip(is_exact).map(empty).collect();
    vec![of_level; level_count(model)].concat()
}

/// The cumulatives, with what the sure tasks that are `counted` need of them in every mode.
pub fn sure_cumulatives(model: &Model, counted: impl Fn(&Task) -> bool) -> Vec<Cumulative> {
    let mut cumulatives = empty_cumulatives(model, exact_resources(model));
    for (index, task) in model.tasks.iter().enumerate().filter(|(_, task)| !task.optional && counted(task)) {
        for level in 0..task.modes[0].duration.levels().len().max(1) {
            let length = task.modes.iter().map(|mode| length_at(mode, level, mode.duration.least())).min().unwrap_or(0);
            for &(resource, _) in
                task.modes[0].uses.iter().filter(|(resource, _)| model[*resource].as_renewable().is_some())
            {
                let demand = task.modes.iter().map(|mode| amount(&mode.uses, resource)).min().unwrap_or(0);
                let holder = (demand > 0 && length > 0).then_some(Holder { task: index, length, demand });
                cumulatives[level * model.resources.len() + resource.index()].holders.extend(holder);
            }
        }
    }
    // Capacity short of a whole multiple of every demand is of no use, and would weaken the bounds.
    for cumulative in cumulatives.iter_mut().filter(|cumulative| !cumulative.holders.is_empty()) {
        cumulative.capacity -= cumulative.capacity
            % cumulative.holders.iter().fold(0, |divisor, holder| gcd(holder.demand.into(), divisor)) as i64;
    }
    cumulatives
}

/// The cumulatives at their peaks, held by the given modes for the given lengths. The modes are numbered in order.
pub fn cumulatives_of<'a>(model: &Model, holds: impl Iterator<Item = (&'a Mode, Time)>) -> Vec<Cumulative> {
    let mut cumulatives = empty_cumulatives(model, vec![true; model.resources.len()]);
    for (task, (mode, whole)) in holds.enumerate().filter(|(_, hold)| hold.1 > 0) {
        for level in 0..mode.duration.levels().len().max(1) {
            let length = length_at(mode, level, whole);
            let used = mode.uses.iter().filter(|(resource, _)| model[*resource].as_renewable().is_some());
            for &(resource, demand) in used.filter(|(_, demand)| *demand > 0 && length > 0) {
                cumulatives[level * model.resources.len() + resource.index()].holders.push(Holder {
                    task,
                    length,
                    demand,
                });
            }
        }
    }
    cumulatives
}

/// The resource's own capacity from each time on, by rising time, from time 0.
pub fn capacity_steps(rule: &Renewable) -> Vec<(Time, i64)> {
    let mut changes: Vec<_> = rule.changes.iter().filter(|change| change.during.start < change.during.end).collect();
    changes.sort_unstable_by_key(|change| change.during);
    let mut steps = vec![(0, rule.capacity)];
    for (time, capacity) in
        changes.iter().flat_map(|change| [(change.during.start, change.capacity), (change.during.end, rule.capacity)])
    {
        steps.pop_if(|last| last.0 >= time);
        steps.push((time.max(0), capacity));
    }
    steps
}
