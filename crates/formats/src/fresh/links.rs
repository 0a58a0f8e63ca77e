//! The links that a planner's program can hold.

use gantline_model::{Link, Schedule, TaskId};

use super::Visible;

/// For each task its links from present tasks and those of the plan's order, as in [`Visible::incoming`]. Of those
/// that are `alike`, only the first stays.
pub(crate) fn acyclic_links(
    visible: &Visible,
    schedule: &Schedule,
    alike: fn(&Link, &Link) -> bool,
) -> Vec<Vec<(Link, bool)>> {
    let mut incoming = visible.incoming();
    for &(first, second) in schedule.order.iter().flatten() {
        incoming[second.index()].push((Link::new(first, second), false));
    }
    for links in &mut incoming {
        links.retain(|(link, _)| schedule.get(link.from).is_some());
        links.sort_by_key(|(link, _)| (link.from, link.kind as u8));
        links.dedup_by(|(one, _), (other, _)| alike(one, other));
    }
    drop_cycles(&mut incoming, schedule);
    incoming
}

/// Planners' programs allow no cycles. The constraints hold the dates without them.
fn drop_cycles(incoming: &mut [Vec<(Link, bool)>], schedule: &Schedule) {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        New,
        Open,
        Closed,
    }
    let mut visits = vec![Visit::New; incoming.len()];
    let mut roots: Vec<_> = (0..incoming.len()).collect();
    roots.sort_by_key(|&task| std::cmp::Reverse(schedule.get(TaskId::new(task)).map(|placement| placement.start)));
    for root in roots {
        let mut path = if visits[root] == Visit::New { vec![(root, 0)] } else { Vec::new() };
        while let Some((task, next)) = path.pop() {
            visits[task] = Visit::Open;
            let Some(from) = incoming[task].get(next).map(|(link, _)| link.from.index()) else {
                visits[task] = Visit::Closed;
                continue;
            };
            if visits[from] == Visit::Open {
                incoming[task].remove(next);
                path.push((task, next));
            } else {
                path.push((task, next + 1));
                path.extend((visits[from] == Visit::New).then_some((from, 0)));
            }
        }
    }
}
