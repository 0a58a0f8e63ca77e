//! Each task's earliest start, latest start and tail, by longest paths.

use gantline_model::{Lists, Time};

use super::Halt;
use super::components::components;
use crate::base::limits::Limits;
use crate::problem::project::{FOREVER, Lag, Project};

#[derive(Clone, Debug)]
pub struct Windows {
    /// The components of the lags, in forward order.
    pub order: Lists<usize>,
    pub earliest: Vec<Time>,
    /// About `FOREVER` where no deadline reaches.
    pub latest: Vec<Time>,
    /// The least time from each task's start to the end of the schedule.
    pub tails: Vec<Time>,
}

impl Windows {
    pub fn new(project: &Project, limits: &Limits) -> Result<Self, Halt> {
        let order = components(project);
        let earliest = longest_paths(project.releases.clone(), order.iter(), &project.successors, limits)?;
        let tails = longest_paths(project.durations.clone(), order.iter().rev(), &project.predecessors, limits)?;
        let negated = project.last_starts.iter().map(|start| -start).collect();
        let negated = longest_paths(negated, order.iter().rev(), &project.predecessors, limits)?;
        let mut windows = Self { order, earliest, latest: negated.into_iter().map(|start| -start).collect(), tails };
        windows.end_by(2 * FOREVER)?;
        Ok(windows)
    }

    /// Narrows the windows to the schedules that end by `horizon`.
    pub fn end_by(&mut self, horizon: Time) -> Result<(), Halt> {
        self.latest.iter_mut().zip(&self.tails).for_each(|(latest, tail)| *latest = (horizon - tail).min(*latest));
        let is_open = self.earliest.iter().zip(&self.latest).all(|(earliest, latest)| earliest <= latest);
        if is_open && horizon >= 0 { Ok(()) } else { Err(Halt::Infeasible) }
    }

    /// The length of the longest path through the lags.
    pub fn critical_path(&self) -> Time {
        self.earliest.iter().zip(&self.tails).map(|(head, tail)| head + tail).max().unwrap_or(0)
    }

    /// Whether no lag leads back to where it came from.
    pub fn is_acyclic(&self) -> bool {
        self.order.len() == self.earliest.len()
    }
}

/// Raises `values` until each is at least that of any task with a lag to it, plus the lag. Sweeps
/// each component to and fro, so that long runs of minimum or of maximum lags settle in one pass.
pub fn longest_paths<'a>(
    mut values: Vec<Time>,
    components: impl Iterator<Item = &'a [usize]>,
    lags: &Lists<Lag>,
    limits: &Limits,
) -> Result<Vec<Time>, Halt> {
    let mut is_stale = vec![true; values.len()];
    let mut raised_by = vec![usize::MAX; values.len()];
    let (mut walk_of, mut walks) = (vec![0; values.len()], 0);
    for members in components {
        for sweep in 0.. {
            for step in 0..members.len() {
                let task = members[if sweep % 2 == 0 { step } else { members.len() - 1 - step }];
                if !std::mem::take(&mut is_stale[task]) {
                    continue;
                }
                for lag in &lags[task] {
                    if values[task] + lag.length > values[lag.task] {
                        values[lag.task] = values[task] + lag.length;
                        (is_stale[lag.task], raised_by[lag.task]) = (true, task);
                    }
                }
            }
            if !members.iter().any(|&task| is_stale[task]) {
                break;
            }
            // Tasks that raised each other in a ring lie on a positive cycle.
            let first_walk = walks + 1;
            for &(mut task) in members {
                walks += 1;
                while task != usize::MAX && walk_of[task] < first_walk {
                    walk_of[task] = walks;
                    task = raised_by[task];
                }
                if task != usize::MAX && walk_of[task] == walks {
                    return Err(Halt::Infeasible);
                }
            }
            if members.len() > 100 && limits.is_reached() {
                return Err(Halt::Interrupted);
            }
        }
        // A settled component is on no later cycle, so walks need not cross it.
        members.iter().for_each(|&task| raised_by[task] = usize::MAX);
    }
    Ok(values)
}
