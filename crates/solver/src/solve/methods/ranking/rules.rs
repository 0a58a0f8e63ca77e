//! The rules that narrow the windows on one resource. Each raises releases, and runs again with time reversed.

use gantline_model::Time;

use crate::base::limits::Limits;
use crate::base::options::Propagation;
use crate::problem::presolve::Halt;
use crate::problem::project::{Cumulative, FOREVER};

/// A task holds `demand` for `length`, somewhere within `[release, due)`.
#[derive(Clone, Copy)]
pub struct Window {
    pub task: usize,
    pub release: Time,
    pub due: Time,
    pub length: Time,
    pub demand: i64,
}

impl Window {
    pub fn earliest_end(&self) -> Time {
        self.release + self.length
    }

    pub fn latest_start(&self) -> Time {
        self.due - self.length
    }

    /// Its time within `[from, to)` if it starts at `start`.
    fn overlap(&self, start: Time, from: Time, to: Time) -> Time {
        ((start + self.length).min(to) - start.max(from)).max(0)
    }

    fn least_overlap(&self, from: Time, to: Time) -> Time {
        self.overlap(self.release, from, to).min(self.overlap(self.latest_start(), from, to))
    }
}

/// Leaves the windows in another order.
pub fn narrow(
    windows: &mut [Window],
    cumulative: &Cumulative,
    propagation: Propagation,
    limits: &Limits,
) -> Result<(), Halt> {
    let (is_machine, mut releases) = (cumulative.is_machine(), Vec::new());
    let capacity = if is_machine { 1 } else { cumulative.capacity };
    windows.iter_mut().filter(|_| is_machine).for_each(|window| window.demand = 1);
    for _ in 0..2 {
        windows.sort_unstable_by_key(|window| window.release);
        releases.clear();
        releases.extend(windows.iter().map(|window| window.release));
        if is_machine {
            order_pairs(windows, &mut releases);
        } else {
            time_table(windows, capacity, &mut releases)?;
        }
        if is_machine && propagation != Propagation::Basic {
            find_edges(windows, &mut releases)?;
            rule_out_first(windows, &mut releases);
        }
        if propagation == Propagation::Energetic {
            weigh_energy(windows, capacity, &mut releases, limits)?;
        }
        for (window, &release) in windows.iter_mut().zip(&releases) {
            if release > window.latest_start() {
                return Err(Halt::Infeasible);
            }
            (window.release, window.due) = (-window.due, -release);
        }
    }
    Ok(())
}

/// A task that cannot end before another starts must follow it.
fn order_pairs(windows: &[Window], releases: &mut [Time]) {
    for (window, release) in windows.iter().zip(releases) {
        let leads = |other: &&Window| other.task != window.task && window.earliest_end() > other.latest_start();
        *release = windows.iter().filter(leads).map(Window::earliest_end).fold(*release, Time::max);
    }
}

/// A task starts where it fits beside the parts that the others cover wherever they are.
fn time_table(windows: &[Window], capacity: i64, releases: &mut [Time]) -> Result<(), Halt> {
    let sure = windows.iter().filter(|window| window.latest_start() < window.earliest_end());
    let mut steps: Vec<(Time, i64)> = sure
        .flat_map(|window| [(window.latest_start(), window.demand), (window.earliest_end(), -window.demand)])
        .collect();
    steps.sort_unstable();
    let mut load = 0;
    for pair in steps.windows(2) {
        load += pair[0].1;
        let (from, to) = (pair[0].0, pair[1].0);
        if from == to {
            continue;
        }
        if load > capacity {
            return Err(Halt::Infeasible);
        }
        for (window, release) in windows.iter().zip(releases.iter_mut()) {
            let is_counted = window.latest_start() <= from && to <= window.earliest_end();
            if !is_counted && load + window.demand > capacity && *release < to && from < *release + window.length {
                *release = to;
            }
        }
    }
    Ok(())
}

/// A task that does not fit among a set, within the set's due date, follows all of it. By rising release.
fn find_edges(windows: &[Window], releases: &mut [Time]) -> Result<(), Halt> {
    let mut end_from = vec![0; windows.len()];
    for due in windows.iter().map(|window| window.due) {
        let (mut work, mut end) = (0, -FOREVER);
        for (window, end_from) in windows.iter().zip(&mut end_from).rev() {
            if window.due <= due {
                work += window.length;
                end = end.max(window.release + work);
            }
            *end_from = end;
        }
        if end > due {
            return Err(Halt::Infeasible);
        }
        let mut end_of_earlier = -FOREVER;
        for (at, window) in windows.iter().enumerate() {
            if window.due <= due {
                end_of_earlier = end_of_earlier.max(window.release + work);
                work -= window.length;
            } else if end_of_earlier + window.length > due {
                releases[at] = releases[at].max(end);
            } else if window.earliest_end() + work > due {
                releases[at] = releases[at].max(end_from[at]);
            }
        }
    }
    Ok(())
}

/// A task that leaves no room for a set after it follows at least one of the set.
fn rule_out_first(windows: &[Window], releases: &mut [Time]) {
    let mut by_due = windows.to_vec();
    by_due.sort_unstable_by_key(|window| window.due);
    for (window, release) in windows.iter().zip(releases) {
        let (mut work, mut first_end) = (0, FOREVER);
        for other in by_due.iter().filter(|other| other.task != window.task && other.earliest_end() > window.release) {
            work += other.length;
            first_end = first_end.min(other.earliest_end());
            if window.earliest_end() + work > other.due {
                *release = first_end.max(*release);
                break;
            }
        }
    }
}

/// The work that must fall between a release and a due date has to fit there.
fn weigh_energy(windows: &[Window], capacity: i64, releases: &mut [Time], limits: &Limits) -> Result<(), Halt> {
    let energy = |demand: i64, time: Time| i128::from(demand) * i128::from(time);
    for from in windows.iter().map(|window| window.release) {
        for to in windows.iter().map(|window| window.due).filter(|&to| to > from) {
            let needed = |window: &Window| energy(window.demand, window.least_overlap(from, to));
            let spare = energy(capacity, to - from) - windows.iter().map(needed).sum::<i128>();
            if spare < 0 {
                return Err(Halt::Infeasible);
            }
            for (window, release) in windows.iter().zip(releases.iter_mut()) {
                let available = spare + needed(window);
                if energy(window.demand, window.overlap(window.release, from, to)) > available {
                    *release = (to - (available / i128::from(window.demand)) as Time).max(*release);
                }
            }
        }
        limits.spend(4 * windows.len().pow(2) as u64);
        if windows.len() > 30 && limits.is_reached() {
            return Err(Halt::Interrupted);
        }
    }
    Ok(())
}
