//! Iterative resource scheduling [Cincibus 2015, chapter 3], extended to cumulative resources.
//!
//! Tasks are placed by priority. One that finds no room within its lags either pushes the tasks that
//! it is linked to along ("bulldozing"), or is forced in and takes out whatever is in its way.

use std::collections::BinaryHeap;

use fastrand::Rng;
use gantline_model::Time;

use super::timeline::Timeline;
use crate::base::limits::Limits;
use crate::base::options::IrsVariant;
use crate::problem::presolve::distances::Distances;
use crate::problem::presolve::windows::Windows;
use crate::problem::profile::Sparse;
use crate::problem::project::{FOREVER, Project};

const UNPLACED: Time = -2 * FOREVER;

pub struct Irs<'a> {
    project: &'a Project,
    windows: &'a Windows,
    variant: IrsVariant,
    /// If given, these stand in for the lags.
    distances: Option<&'a Distances>,
    priorities: Vec<Time>,
    timeline: Timeline<Sparse>,
    starts: Vec<Time>,
    previous_starts: Vec<Time>,
    /// Every unplaced task, and perhaps some that have been placed since.
    queue: BinaryHeap<(Time, usize)>,
    makespan: Time,
    budget: i64,
    rng: Rng,
    pub ticks: u64,
}

impl<'a> Irs<'a> {
    pub fn new(
        project: &'a Project,
        windows: &'a Windows,
        variant: IrsVariant,
        distances: Option<&'a Distances>,
        rng: Rng,
    ) -> Self {
        Self {
            project,
            windows,
            variant,
            distances,
            priorities: Vec::new(),
            timeline: Timeline::new(project.len(), &project.cumulatives, Sparse::new),
            starts: vec![UNPLACED; project.len()],
            previous_starts: Vec::new(),
            queue: BinaryHeap::new(),
            makespan: 0,
            budget: 0,
            rng,
            ticks: 200 * project.len() as u64,
        }
    }

    /// Sets each priority to the task's tail, give or take `noise` typical durations.
    pub fn shake_priorities(&mut self, noise: u32) {
        let spread =
            Time::from(noise) * self.project.durations.iter().sum::<Time>() / self.project.len().max(1) as Time;
        self.priorities = self.windows.tails.iter().map(|tail| tail + self.rng.i64(0..=spread)).collect();
    }

    /// Tries for a schedule that ends by `makespan`, in `budget_ratio` placements for each task.
    pub fn attempt(&mut self, makespan: Time, budget_ratio: u32, limits: &Limits) -> Option<Vec<Time>> {
        self.makespan = makespan;
        self.budget = i64::from(budget_ratio) * self.project.len() as i64;
        self.timeline.clear(FOREVER);
        self.starts.fill(UNPLACED);
        self.previous_starts.clone_from(&self.starts);
        let tasks = 0..self.project.len();
        self.queue = tasks.clone().map(|task| self.entry(task)).collect();
        if tasks.clone().any(|task| self.windows.earliest[task] > self.last_start(task)) {
            return None;
        }
        while let Some((_, task)) = self.queue.pop() {
            if self.starts[task] != UNPLACED {
                continue;
            }
            if self.budget <= 0 || self.budget % 64 == 0 && limits.is_reached() {
                return None;
            }
            self.budget -= 1;
            let placed = match self.slot(task) {
                Some(start) if self.variant == IrsVariant::Bulldozing => self.bulldoze(task, start, limits),
                Some(start) => {
                    self.place_and_evict(task, start);
                    true
                }
                None => false,
            };
            if !placed {
                self.force(task);
            }
        }
        Some(self.starts.clone())
    }

    /// Its place in the queue. A deadline makes a task more urgent than its tail alone.
    fn entry(&self, task: usize) -> (Time, usize) {
        let by_deadline = self.makespan - self.windows.tails[task] - self.last_start(task);
        (self.priorities[task] + by_deadline, task)
    }

    fn last_start(&self, task: usize) -> Time {
        self.windows.latest[task].min(self.makespan - self.windows.tails[task])
    }

    /// The first start with room that the placed predecessors allow, unless that is too late.
    fn slot(&mut self, task: usize) -> Option<Time> {
        let (starts, lags) = (&self.starts, &self.project.predecessors[task]);
        let after = match self.distances {
            Some(distances) => (0..starts.len()).map(|other| starts[other] + distances.get(other, task)).max(),
            None => lags.iter().map(|lag| starts[lag.task] + lag.length).max(),
        };
        self.ticks += 300 + if self.distances.is_some() { 3 * starts.len() } else { 2 * lags.len() } as u64;
        let start = self.timeline.first_fit(task, after.unwrap_or(0).max(self.windows.earliest[task]));
        (start <= self.last_start(task)).then_some(start)
    }

    /// The placed tasks whose lags the placed `task` breaks.
    fn broken_lags(&self, task: usize) -> Vec<usize> {
        let starts = &self.starts;
        let is_short =
            |from: usize, to: usize, length: Time| starts[to] != UNPLACED && starts[from] + length > starts[to];
        if let Some(distances) = self.distances {
            let is_broken = |&other: &usize| {
                is_short(task, other, distances.get(task, other)) || is_short(other, task, distances.get(other, task))
            };
            return (0..starts.len()).filter(is_broken).collect();
        }
        let later = self.project.successors[task].iter().filter(|lag| is_short(task, lag.task, lag.length));
        let earlier = self.project.predecessors[task].iter().filter(|lag| is_short(lag.task, task, lag.length));
        later.chain(earlier).map(|lag| lag.task).collect()
    }

    /// Moves a task to `start`, which has room for it or is `UNPLACED`.
    fn put(&mut self, task: usize, start: Time) {
        let before = std::mem::replace(&mut self.starts[task], start);
        if before != UNPLACED {
            self.timeline.remove(task, before);
        }
        if start != UNPLACED {
            self.timeline.place(task, start);
        }
    }

    fn evict(&mut self, task: usize) {
        self.put(task, UNPLACED);
        self.queue.push(self.entry(task));
    }

    fn place_and_evict(&mut self, task: usize, start: Time) {
        self.put(task, start);
        self.previous_starts[task] = start;
        self.broken_lags(task).into_iter().for_each(|other| self.evict(other));
    }

    /// Places a task, and then, in random order, each task whose lags that breaks. Undoes it all on failure.
    fn bulldoze(&mut self, task: usize, start: Time, limits: &Limits) -> bool {
        let mut moved = vec![(task, UNPLACED)];
        self.put(task, start);
        let mut pushed = self.broken_lags(task);
        while !pushed.is_empty() {
            let next = pushed.swap_remove(self.rng.usize(..pushed.len()));
            moved.push((next, self.starts[next]));
            self.put(next, UNPLACED);
            self.budget -= 1;
            let may_go_on = self.budget >= 0 && (self.budget % 64 != 0 || !limits.is_reached());
            let Some(start) = self.slot(next).filter(|_| may_go_on) else {
                moved.into_iter().rev().for_each(|(task, before)| self.put(task, before));
                return false;
            };
            self.put(next, start);
            for other in self.broken_lags(next) {
                if !pushed.contains(&other) {
                    pushed.push(other);
                }
            }
        }
        moved.into_iter().for_each(|(task, _)| self.previous_starts[task] = self.starts[task]);
        true
    }

    /// Places a task one unit after its last start, and takes out the least urgent tasks in its way.
    fn force(&mut self, task: usize) {
        let (earliest, next) = (self.windows.earliest[task], self.previous_starts[task] + 1);
        let start = if (earliest..=self.last_start(task)).contains(&next) { next } else { earliest };
        let is_in_way = |&other: &usize| {
            self.starts[other] != UNPLACED && self.timeline.meet((task, start), (other, self.starts[other]))
        };
        let mut in_way: Vec<(Time, usize)> =
            (0..self.starts.len()).filter(is_in_way).map(|other| self.entry(other)).collect();
        in_way.sort_unstable();
        self.ticks += 4 * self.starts.len() as u64;
        for (_, other) in in_way {
            if self.timeline.first_fit(task, start) == start {
                break;
            }
            self.evict(other);
        }
        self.place_and_evict(task, start);
    }
}
