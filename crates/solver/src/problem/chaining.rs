//! Chaining [Policella et al. 2004]: turns start times into a partial order, such that any schedule in that order
//! fits the resources.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use gantline_model::Time;

use crate::base::limits::Limits;
use crate::problem::presolve::components::components;
use crate::problem::presolve::windows::longest_paths;
use crate::problem::project::{Cumulative, Holder, Project};

/// How many idle holders are looked at for one that already precedes the task.
const LOOK_AHEAD: usize = 8;

/// Passes each cumulative's units from holder to holder, those idle longest first, and returns each
/// handover as a lag `(from, to, length)`. Holders that `starts` overlap beyond the capacity get new units.
pub fn chain(
    cumulatives: &[Cumulative],
    starts: &[Time],
    is_kept: impl Fn(usize) -> bool,
) -> Vec<(usize, usize, Time)> {
    let mut lags = Vec::new();
    let mut last_taker = vec![usize::MAX; starts.len()];
    for cumulative in cumulatives {
        let mut holders: Vec<Holder> =
            cumulative.holders.iter().copied().filter(|holder| is_kept(holder.task)).collect();
        holders.sort_unstable_by_key(|holder| (starts[holder.task], holder.task));
        let mut unused = cumulative.capacity;
        let mut idle = VecDeque::<Holder>::new();
        let mut busy = BinaryHeap::new();
        let first_lag = lags.len();
        for (at, holder) in holders.iter().enumerate() {
            while let Some(&Reverse((_, ended))) =
                busy.peek().filter(|next: &&Reverse<(Time, usize)>| next.0.0 <= starts[holder.task])
            {
                idle.push_back(holders[ended]);
                busy.pop();
            }
            let mut wanted = holder.demand - unused.min(holder.demand);
            unused -= holder.demand - wanted;
            while wanted > 0 && !idle.is_empty() {
                let known = idle.iter().take(LOOK_AHEAD).position(|giver| last_taker[giver.task] == holder.task);
                let giver = &mut idle[known.unwrap_or(0)];
                let passed = giver.demand.min(wanted);
                giver.demand -= passed;
                wanted -= passed;
                lags.push((giver.task, holder.task, giver.length));
                if giver.demand == 0 {
                    idle.remove(known.unwrap_or(0));
                }
            }
            busy.push(Reverse((starts[holder.task] + holder.length, at)));
        }
        lags[first_lag..].iter().for_each(|&(from, to, _)| last_taker[from] = to);
    }
    lags.sort_unstable();
    lags.dedup();
    lags
}

/// The project with lags that keep the order of a valid schedule.
pub fn ordered(project: &Project, starts: &[Time]) -> Project {
    project.with_lags(&chain(&project.cumulatives, starts, |_| true))
}

/// The earliest schedule that keeps the order of a valid one.
pub fn shift_left(project: &Project, starts: &[Time], limits: &Limits) -> Option<Vec<Time>> {
    let ordered = ordered(project, starts);
    longest_paths(project.releases.clone(), components(&ordered).iter(), &ordered.successors, limits).ok()
}
