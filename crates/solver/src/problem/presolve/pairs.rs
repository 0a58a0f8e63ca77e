//! Pairs of tasks that cannot overlap, and the orders that the lags force on them.

use gantline_model::Time;

use super::Halt;
use super::distances::Distances;
use super::windows::Windows;
use crate::base::limits::Limits;
use crate::problem::project::{Holder, Project};

/// Cumulatives are paired, smallest first, while their pairs number no more than this.
const MOST_PAIRS: usize = 150_000;
/// The pairs of a cumulative with more holders are not even counted.
const MOST_HOLDERS: usize = 1200;

/// Either `second` starts at least `gaps[0]` after `first`, or `first` at least `gaps[1]` after `second`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    pub first: usize,
    pub second: usize,
    pub gaps: [Time; 2],
}

/// The pairs that overload a cumulative and may still overlap, sorted; and for each cumulative, whether keeping
/// those pairs apart is all that it asks.
pub fn incompatible(project: &Project, windows: &Windows, distances: Option<&Distances>) -> (Vec<Pair>, Vec<bool>) {
    let ends_before = |a: &Holder, b: &Holder| {
        windows.latest[a.task] + a.length <= windows.earliest[b.task]
            || distances.is_some_and(|distances| distances.get(a.task, b.task) >= a.length)
    };
    let mut by_size: Vec<usize> = (0..project.cumulatives.len()).collect();
    // A machine that is only relaxed here gets order literals of its own.
    by_size.retain(|&cumulative| {
        project.cumulatives[cumulative].is_exact || !project.cumulatives[cumulative].is_machine()
    });
    by_size.sort_by_key(|&cumulative| project.cumulatives[cumulative].holders.len());
    let (mut pairs, mut is_paired, mut looked_at) = (Vec::new(), vec![false; project.cumulatives.len()], 0);
    for index in by_size {
        let cumulative = &project.cumulatives[index];
        let before = pairs.len();
        looked_at += cumulative.holders.len().pow(2) / 2;
        if cumulative.holders.len() > MOST_HOLDERS || looked_at > 30 * MOST_PAIRS {
            break;
        }
        for (at, a) in cumulative.holders.iter().enumerate() {
            let clashing = cumulative.holders[at + 1..].iter().filter(|b| a.demand + b.demand > cumulative.capacity);
            let open = clashing.filter(|b| !ends_before(a, b) && !ends_before(b, a));
            pairs.extend(open.map(|b| Pair { first: a.task, second: b.task, gaps: [a.length, b.length] }));
        }
        if pairs.len() > MOST_PAIRS {
            pairs.truncate(before);
            break;
        }
        is_paired[index] = cumulative.is_machine();
    }
    pairs.sort_unstable();
    // Holds are never empty, so whichever task starts first does so on every cumulative.
    pairs.dedup_by(|later, kept| {
        let same = (later.first, later.second) == (kept.first, kept.second);
        if same {
            kept.gaps = [0, 1].map(|side| kept.gaps[side].max(later.gaps[side]));
        }
        same
    });
    (pairs, is_paired)
}

/// Takes out each pair that has only one order left, and returns the lags that this adds.
pub fn force_orders(
    pairs: &mut Vec<Pair>,
    distances: &mut Distances,
    windows: &mut Windows,
    limits: &Limits,
) -> Result<Vec<(usize, usize, Time)>, Halt> {
    let mut forced = Vec::new();
    loop {
        let (before, mut kept) = (forced.len(), 0);
        for at in 0..pairs.len() {
            let Pair { first, second, gaps } = pairs[at];
            let fits = |&(from, to, gap): &(usize, usize, Time)| {
                gap + distances.get(to, from) <= 0 && windows.earliest[from] + gap <= windows.latest[to]
            };
            let mut orders = [(first, second, gaps[0]), (second, first, gaps[1])].into_iter().filter(fits);
            match (orders.next(), orders.next()) {
                (None, _) => return Err(Halt::Infeasible),
                (Some((from, to, gap)), None) if gap > distances.get(from, to) => {
                    distances.add(from, to, gap);
                    narrow(windows, distances, from, to);
                    forced.push((from, to, gap));
                    if forced.len() % 16 == 0 && limits.is_reached() {
                        return Err(Halt::Interrupted);
                    }
                }
                (Some(_), None) => {}
                (Some(_), Some(_)) => {
                    pairs[kept] = pairs[at];
                    kept += 1;
                }
            }
        }
        pairs.truncate(kept);
        if forced.len() == before {
            return Ok(forced);
        }
    }
}

/// Carries a new lag into the windows.
fn narrow(windows: &mut Windows, distances: &Distances, from: usize, to: usize) {
    let Windows { earliest, latest, tails, .. } = windows;
    for task in 0..earliest.len() {
        earliest[task] = earliest[task].max(earliest[from] + distances.get(from, task));
        latest[task] = latest[task].min(latest[to] - distances.get(task, to));
        tails[task] = tails[task].max(tails[to] + distances.get(task, to));
    }
}
