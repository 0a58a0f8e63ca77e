//! Each resource's tasks, packed into lanes in which they do not overlap.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use gantline_model::{Interval, Model, TaskId, Time};

use crate::placed::Placed;
use crate::times::Times;

/// In order of start.
pub(crate) type Lane = Vec<(TaskId, Interval)>;

/// The lanes of each resource, and last those of the tasks that hold none.
pub(crate) fn of_resources(model: &Model, placed: &[Placed<'_>]) -> Vec<Vec<Lane>> {
    let mut visits = vec![Vec::new(); model.resources.len() + 1];
    for &it in placed {
        if it.task.is_finished() {
            // It holds nothing any more, but still names who did it.
            let extent = Times::of(model).extent(it);
            let done = Interval::new(extent.start.max(0), extent.end.max(0));
            let lanes = it.mode.uses.iter().map(|(resource, _)| resource.index());
            lanes
                .chain(it.mode.uses.is_empty().then_some(model.resources.len()))
                .for_each(|at| visits[at].push((it, done)));
            continue;
        }
        let states = it.mode.states.iter().map(|&(resource, _)| resource);
        let resources: Vec<_> = it.uses().map(|(resource, _)| resource).chain(states).collect();
        if resources.is_empty() || it.at.start == it.at.end {
            visits[model.resources.len()].push((it, Interval::new(it.at.start, it.at.end)));
        }
        for resource in resources {
            visits[resource.index()].extend(it.held().map(|held| (it, held)));
        }
    }
    visits.into_iter().map(packed).collect()
}

/// All tasks together, each from its start to its end.
pub(crate) fn of_all(placed: &[Placed<'_>]) -> Vec<Lane> {
    packed(placed.iter().map(|&it| (it, Interval::new(it.at.start, it.at.end))).collect())
}

/// First fit. As on the resource itself, a task may lie under the upper levels of a more critical one.
fn packed(mut visits: Vec<(Placed<'_>, Interval)>) -> Vec<Lane> {
    visits.sort_by_key(|&(_, held)| held.start);
    let mut lanes: Vec<Lane> = Vec::new();
    // For each lane and level, when it is next free.
    let mut ends: Vec<Vec<Time>> = Vec::new();
    let (mut busy, mut free) = (BinaryHeap::new(), BTreeSet::new());
    for (placed, held) in visits {
        while let Some(&Reverse((_, lane))) = busy.peek().filter(|Reverse((end, _))| *end <= held.start) {
            busy.pop();
            free.insert(lane);
        }
        let fits = |lane: &usize| ends[*lane].iter().take(placed.criticality()).all(|&end| end <= held.start);
        let lane = free.iter().copied().find(fits).unwrap_or_else(|| {
            lanes.push(Lane::new());
            ends.push(Vec::new());
            lanes.len() - 1
        });
        // A milestone takes a unit here, so that two at one time do not hide each other.
        let own = (0..).map_while(|level| placed.at_level(held, level)).map(|it| it.end.max(held.start + 1));
        let replaced = ..placed.criticality().min(ends[lane].len());
        ends[lane].splice(replaced, own);
        free.remove(&lane);
        busy.push(Reverse((ends[lane][0], lane)));
        lanes[lane].push((placed.id, held));
    }
    lanes
}
