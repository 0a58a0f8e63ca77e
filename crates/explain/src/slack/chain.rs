//! The critical chain: back from the last end, along arcs that leave no room.

use std::cmp::Reverse;
use std::collections::VecDeque;

use gantline_model::{Model, Schedule, TaskId};

use super::mover::{Mover, Shift};
use super::network::{Arc, Network};
use super::placed;

/// Of all such chains, one that reaches furthest back in time.
pub fn critical(model: &Model, schedule: &Schedule, network: &Network, movers: &[Mover]) -> Vec<TaskId> {
    let is_tight = |arc: &Arc| {
        let mut limit = Shift::ANY;
        limit.lower(arc.from.side, arc.gap);
        movers.get(arc.from.node).unwrap_or(&Mover::Rigid).latest(limit).start == 0
    };
    let backwards = network.backwards();
    let makespan = schedule.makespan();
    let mut last: Vec<_> =
        placed(schedule).filter(|&(task, at)| at.end == makespan && !model.tasks[task].is_span()).collect();
    // A closing milestone comes before the task that leads to it.
    last.sort_by_key(|(_, at)| Reverse(at.start));
    let (mut is_reached, mut next) = (vec![false; network.limits.len()], vec![None; network.limits.len()]);
    for (task, _) in last {
        let mut queue = VecDeque::from_iter((!std::mem::replace(&mut is_reached[task], true)).then_some(task));
        while let Some(node) = queue.pop_front() {
            for &(earlier, arc) in backwards.leaving(node) {
                if !is_reached[earlier] && is_tight(&network.arcs[arc]) {
                    is_reached[earlier] = true;
                    next[earlier] = Some(node);
                    queue.push_back(earlier);
                }
            }
        }
    }
    let is_listed = |node: usize| model.tasks.get(node).is_some_and(|task| !task.helper && !task.is_finished());
    let first = placed(schedule)
        .filter(|&(task, _)| is_reached[task] && is_listed(task))
        .min_by_key(|(_, at)| (at.start, at.end));
    let nodes = std::iter::successors(first.map(|(task, _)| task), |&node| next[node]);
    nodes.filter(|&node| is_listed(node)).map(TaskId::new).collect()
}
