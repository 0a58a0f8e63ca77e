//! Lower bounds on the makespan that count work.

use std::collections::BinaryHeap;

use gantline_model::Time;

use super::Halt;
use super::windows::Windows;
use crate::problem::project::{Cumulative, FOREVER, Holder, Project};

/// The best of the critical path and each cumulative's bound.
pub fn least_makespan(project: &Project, windows: &Windows) -> Result<Time, Halt> {
    project
        .cumulatives
        .iter()
        .try_fold(windows.critical_path(), |bound, cumulative| Ok(bound.max(of_cumulative(cumulative, windows)?)))
}

/// The cumulative's bound. Fails if its work cannot be done within the windows.
pub fn of_cumulative(cumulative: &Cumulative, windows: &Windows) -> Result<Time, Halt> {
    let is_late = || {
        cumulative.holders.iter().any(|holder| windows.latest[holder.task] < FOREVER / 2)
            && preemptive(cumulative, windows, |holder| -windows.latest[holder.task] - holder.length) > 0
    };
    if cumulative.holders.iter().any(|holder| holder.demand > cumulative.capacity) || is_late() {
        return Err(Halt::Infeasible);
    }
    Ok(preemptive(cumulative, windows, |holder| windows.tails[holder.task] - holder.length))
}

/// The largest, over all sets of holders, of least head + work / capacity + least tail. That is the
/// end of Jackson's preemptive schedule on one machine as fast as the whole cumulative.
pub fn preemptive(cumulative: &Cumulative, windows: &Windows, tail: impl Fn(&Holder) -> Time) -> Time {
    let is_machine = cumulative.is_machine();
    let speed = if is_machine { 1 } else { i128::from(cumulative.capacity) };
    let work = |holder: &Holder| i128::from(holder.length) * if is_machine { 1 } else { i128::from(holder.demand) };
    let mut arrivals: Vec<(Time, &Holder)> = cumulative.holders.iter().map(|h| (windows.earliest[h.task], h)).collect();
    arrivals.sort_unstable_by_key(|arrival| arrival.0);

    let mut now = 0;
    let mut bound = i128::from(-FOREVER) * speed;
    let mut waiting: BinaryHeap<(Time, i128)> = BinaryHeap::new();
    for next in arrivals.iter().map(Some).chain([None]) {
        let until = next.map_or(i128::MAX, |&(head, _)| i128::from(head) * speed);
        while now < until
            && let Some((tail, left)) = waiting.pop()
        {
            let worked = left.min(until - now);
            now += worked;
            if worked == left {
                bound = bound.max(now + i128::from(tail) * speed);
            } else {
                waiting.push((tail, left - worked));
            }
        }
        if let Some((_, holder)) = next {
            now = until;
            waiting.push((tail(holder), work(holder)));
        }
    }
    (bound + speed - 1).div_euclid(speed).min(FOREVER.into()) as Time
}
