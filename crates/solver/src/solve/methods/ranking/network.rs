//! The window of each task, the lags between tasks, and propagation to a fixpoint.
//!
//! Bound `2 * task` is the earliest start and bound `2 * task + 1` the latest start negated, so all
//! bounds only rise.

use std::collections::VecDeque;

use gantline_model::Time;

use super::rules::{self, Window};
use crate::base::limits::Limits;
use crate::base::options::Propagation;
use crate::problem::presolve::Halt;
use crate::problem::project::{Holder, Project};

/// The work after which the limits are looked at again.
const TICKS_BETWEEN_LOOKS: u64 = 200_000;

#[derive(Clone, Copy)]
pub struct Mark {
    changes: usize,
    arcs: usize,
}

pub struct Network<'a> {
    pub project: &'a Project,
    pub limits: &'a Limits,
    propagation: Propagation,
    bounds: Vec<Time>,
    /// For each bound, the bounds that it pushes and by how much.
    arcs: Vec<Vec<(usize, Time)>>,
    cumulatives_of: Vec<Vec<usize>>,
    changes: Vec<(usize, Time)>,
    /// For each bound, the position in `changes` of its last record.
    recorded_at: Vec<usize>,
    /// The length of `changes` at the last decision. Later changes need one record for each bound.
    decided_at: usize,
    added_arcs: Vec<usize>,
    risen: VecDeque<usize>,
    is_risen: Vec<bool>,
    is_stale: Vec<bool>,
    windows: Vec<Window>,
    pub ticks: u64,
}

impl<'a> Network<'a> {
    pub fn new(project: &'a Project, end: Time, propagation: Propagation, limits: &'a Limits) -> Result<Self, Halt> {
        let count = 2 * project.len();
        let window =
            |task: usize| [project.releases[task], -project.last_starts[task].min(end - project.durations[task])];
        let mut cumulatives_of = vec![Vec::new(); project.len()];
        for (index, cumulative) in project.cumulatives.iter().enumerate() {
            cumulative.holders.iter().for_each(|holder| cumulatives_of[holder.task].push(index));
        }
        let mut network = Self {
            project,
            limits,
            propagation,
            bounds: (0..project.len()).flat_map(window).collect(),
            arcs: vec![Vec::new(); count],
            cumulatives_of,
            changes: Vec::new(),
            recorded_at: vec![0; count],
            decided_at: 0,
            added_arcs: Vec::new(),
            risen: VecDeque::new(),
            is_risen: vec![false; count],
            is_stale: vec![true; project.cumulatives.len()],
            windows: Vec::new(),
            ticks: 0,
        };
        if (0..project.len()).any(|task| network.earliest(task) > network.latest(task)) {
            return Err(Halt::Infeasible);
        }
        project.lags().try_for_each(|(from, to, length)| network.add_lag(from, to, length))?;
        Ok(network)
    }

    #[inline]
    pub fn earliest(&self, task: usize) -> Time {
        self.bounds[2 * task]
    }

    #[inline]
    pub fn latest(&self, task: usize) -> Time {
        -self.bounds[2 * task + 1]
    }

    pub fn window(&self, holder: &Holder) -> Window {
        let Holder { task, length, demand } = *holder;
        Window { task, release: self.earliest(task), due: self.latest(task) + length, length, demand }
    }

    pub fn start_from(&mut self, task: usize, time: Time) -> Result<(), Halt> {
        self.raise(2 * task, time)
    }

    pub fn start_by(&mut self, task: usize, time: Time) -> Result<(), Halt> {
        self.raise(2 * task + 1, -time)
    }

    pub fn add_lag(&mut self, from: usize, to: usize, length: Time) -> Result<(), Halt> {
        for (tail, head) in [(2 * from, 2 * to), (2 * to + 1, 2 * from + 1)] {
            self.arcs[tail].push((head, length));
            self.added_arcs.push(tail);
            self.raise(head, self.bounds[tail] + length)?;
        }
        Ok(())
    }

    #[inline]
    fn raise(&mut self, bound: usize, value: Time) -> Result<(), Halt> {
        if value <= self.bounds[bound] {
            return Ok(());
        }
        if value > -self.bounds[bound ^ 1] {
            return Err(Halt::Infeasible);
        }
        let at = self.recorded_at[bound];
        if at < self.decided_at || self.changes.get(at).is_none_or(|change| change.0 != bound) {
            self.recorded_at[bound] = self.changes.len();
            self.changes.push((bound, self.bounds[bound]));
        }
        self.bounds[bound] = value;
        self.cumulatives_of[bound / 2].iter().for_each(|&cumulative| self.is_stale[cumulative] = true);
        if !std::mem::replace(&mut self.is_risen[bound], true) {
            self.risen.push_back(bound);
        }
        Ok(())
    }

    /// Only at a fixpoint.
    pub fn mark(&self) -> Mark {
        Mark { changes: self.changes.len(), arcs: self.added_arcs.len() }
    }

    /// Returns to `mark`; the search calls this before every decision.
    pub fn undo(&mut self, mark: Mark) {
        self.changes.drain(mark.changes..).rev().for_each(|(bound, value)| self.bounds[bound] = value);
        self.added_arcs.drain(mark.arcs..).for_each(|tail| _ = self.arcs[tail].pop());
        self.risen.drain(..).for_each(|bound| self.is_risen[bound] = false);
        self.is_stale.fill(false);
        self.decided_at = mark.changes;
    }

    pub fn propagate(&mut self) -> Result<(), Halt> {
        for round in 1u64.. {
            self.follow_lags()?;
            let Some(cumulative) = self.is_stale.iter().position(|&is_stale| is_stale) else { break };
            self.is_stale[cumulative] = false;
            self.narrow(cumulative)?;
            if round % 16 == 0 || self.windows.len() > 100 {
                self.heed_limits()?;
            }
        }
        Ok(())
    }

    pub fn heed_limits(&mut self) -> Result<(), Halt> {
        self.limits.spend(std::mem::take(&mut self.ticks));
        if self.limits.is_reached() { Err(Halt::Interrupted) } else { Ok(()) }
    }

    /// The same, but only after enough work to pay for reading the clock.
    pub fn heed_limits_now_and_then(&mut self) -> Result<(), Halt> {
        if self.ticks > TICKS_BETWEEN_LOOKS { self.heed_limits() } else { Ok(()) }
    }

    /// Without a positive cycle, there are no more passes over the risen bounds than there are tasks.
    fn follow_lags(&mut self) -> Result<(), Halt> {
        for _ in 0..=self.project.len() {
            for _ in 0..self.risen.len() {
                let tail = self.risen.pop_front().expect("a pass takes only those that were waiting");
                self.is_risen[tail] = false;
                self.ticks += 5 + self.arcs[tail].len() as u64;
                for at in 0..self.arcs[tail].len() {
                    let (head, length) = self.arcs[tail][at];
                    self.raise(head, self.bounds[tail] + length)?;
                }
            }
            if self.risen.is_empty() {
                return Ok(());
            }
            self.heed_limits_now_and_then()?;
        }
        Err(Halt::Infeasible)
    }

    fn narrow(&mut self, cumulative: usize) -> Result<(), Halt> {
        let cumulative = &self.project.cumulatives[cumulative];
        let mut windows = std::mem::take(&mut self.windows);
        windows.clear();
        windows.extend(cumulative.holders.iter().map(|holder| self.window(holder)));
        self.ticks += 8 * windows.len().pow(2) as u64;
        let result = rules::narrow(&mut windows, cumulative, self.propagation, self.limits).and_then(|()| {
            windows.iter().try_for_each(|window| {
                self.start_from(window.task, window.release)?;
                self.start_by(window.task, window.due - window.length)
            })
        });
        self.windows = windows;
        result
    }
}
