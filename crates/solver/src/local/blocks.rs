//! Serial schedule generation [Kolisch 1996] in which each strongly connected component of the lags is one rigid
//! block.

use std::collections::BinaryHeap;

use gantline_model::Time;

use super::timeline::Timeline;
use crate::base::limits::Limits;
use crate::problem::presolve::windows::Windows;
use crate::problem::profile::Sparse;
use crate::problem::project::Project;

/// Places the most urgent block whose predecessors are placed, as early as it fits. `offsets` give
/// each component a valid schedule of its own. Fails if that misses a deadline.
pub fn place(project: &Project, windows: &Windows, offsets: &[Time], limits: &Limits) -> Option<Vec<Time>> {
    let blocks = &windows.order;
    let mut block_of = vec![0; project.len()];
    for (block, members) in blocks.iter().enumerate() {
        members.iter().for_each(|&task| block_of[task] = block);
    }
    let mut waiting_for = vec![0; blocks.len()];
    project.lags().filter(|lag| block_of[lag.0] != block_of[lag.1]).for_each(|lag| waiting_for[block_of[lag.1]] += 1);
    let horizon = project.horizon();
    let urgency = |block: usize| {
        let latest = blocks[block].iter().map(|&task| windows.latest[task].min(horizon - windows.tails[task])).min();
        std::cmp::Reverse((latest, block))
    };
    let mut ready: BinaryHeap<_> = (0..blocks.len()).filter(|&block| waiting_for[block] == 0).map(urgency).collect();

    let mut timeline = Timeline::new(project.len(), &project.cumulatives, Sparse::new);
    let mut starts = windows.earliest.clone();
    let mut placed = 0usize;
    while let Some(std::cmp::Reverse((_, block))) = ready.pop() {
        let members = &blocks[block];
        let lowest = |task: usize| starts[task].max(timeline.recent_past(task)) - offsets[task];
        let shift = members.iter().map(|&task| lowest(task)).max()?;
        let shift = fit(&mut timeline, members, offsets, shift, limits)?;
        members.iter().for_each(|&task| starts[task] = shift + offsets[task]);
        for &task in members {
            if starts[task] > windows.latest[task] {
                return None;
            }
            for lag in project.successors[task].iter().filter(|lag| block_of[lag.task] != block) {
                starts[lag.task] = starts[lag.task].max(starts[task] + lag.length);
                waiting_for[block_of[lag.task]] -= 1;
                if waiting_for[block_of[lag.task]] == 0 {
                    ready.push(urgency(block_of[lag.task]));
                }
            }
        }
        placed += 1;
        if placed.is_multiple_of(1024) && limits.is_reached() {
            return None;
        }
    }
    Some(starts)
}

/// Places a block at the first shift from `shift` on at which its tasks have room together.
fn fit(
    timeline: &mut Timeline<Sparse>,
    members: &[usize],
    offsets: &[Time],
    mut shift: Time,
    limits: &Limits,
) -> Option<Time> {
    if let [task] = *members {
        let start = timeline.first_fit(task, shift + offsets[task]);
        timeline.place(task, start);
        return Some(start - offsets[task]);
    }
    for attempt in 1u32.. {
        let mut delay = 0;
        let mut placed = members.iter().take_while(|&&task| {
            delay = timeline.first_fit(task, shift + offsets[task]) - shift - offsets[task];
            if delay == 0 {
                timeline.place(task, shift + offsets[task]);
            }
            delay == 0
        });
        let count = placed.by_ref().count();
        if delay == 0 {
            break;
        }
        members[..count].iter().for_each(|&task| timeline.remove(task, shift + offsets[task]));
        // The block may be in its own way, so the delay may be short: past many tries, stride.
        shift += delay.max(1 << (attempt / 64).min(32));
        if attempt.is_multiple_of(16) && limits.is_reached() {
            return None;
        }
    }
    Some(shift)
}
