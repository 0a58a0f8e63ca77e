//! Shifts of a task to another time, on resources of any capacity.
//!
//! Serial generation rebuilds the schedule in the order of the starts. A late task goes as early as it fits, down to
//! its due date, and an early one keeps its place unless the move lets it give way. A backward pass then takes the
//! early tasks towards their due dates.

use fastrand::Rng;
use gantline_model::Time;

use super::Neighbourhood;
use super::costs::{Cost, total};
use super::timing::Timing;
use crate::base::limits::SLICE;
use crate::local::timeline::Timeline;
use crate::problem::chaining::chain;
use crate::problem::profile::Profile;
use crate::problem::project::Project;

pub struct Shifts<'a, P> {
    project: &'a Project,
    timeline: Timeline<P>,
    timing: Timing,
    /// For each task, its place in a forward order of the lags, and the range of starts that suit it best.
    ranks: Vec<usize>,
    aims: Vec<(Time, Time)>,
    /// No task waits beyond this time.
    last_aim: Time,
    starts: Vec<Time>,
    cost: i64,
    /// Twice the starts, so that a task can go just before another.
    keys: Vec<Time>,
    order: Vec<usize>,
    trial: Vec<Time>,
    moved: Vec<usize>,
    last_end: Time,
}

impl<'a, P: Profile> Shifts<'a, P> {
    /// The lags lead forward in `order`, and none is negative.
    pub fn new(
        project: &'a Project,
        order: Vec<usize>,
        costs: Vec<Cost>,
        timeline: Timeline<P>,
        last_aim: Time,
    ) -> Self {
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &task)| ranks[task] = rank);
        let aim = |cost: &Cost| {
            let first = if cost.earliness > cost.completion { cost.early_until } else { 0 };
            let last = match (cost.completion, cost.tardiness) {
                (0, 0) => last_aim,
                (0, _) => cost.late_from.max(first),
                _ => first,
            };
            (first.min(cost.last), last.min(cost.last).min(last_aim))
        };
        Self {
            project,
            timeline,
            ranks,
            aims: costs.iter().map(aim).collect(),
            timing: Timing::new(costs),
            last_aim,
            starts: Vec::new(),
            cost: 0,
            keys: Vec::new(),
            trial: vec![0; order.len()],
            order,
            moved: Vec::new(),
            last_end: 0,
        }
    }

    /// Gives a task a new key, takes the linked tasks along, and sorts the order.
    fn rekey(&mut self, task: usize, key: Time) {
        self.keys.clear();
        self.keys.extend(self.starts.iter().map(|start| 2 * start));
        let (sign, lags) =
            if key > self.keys[task] { (1, &self.project.successors) } else { (-1, &self.project.predecessors) };
        self.keys[task] = key;
        self.moved.push(task);
        while let Some(from) = self.moved.pop() {
            for lag in &lags[from] {
                let needed = self.keys[from] + 2 * sign * lag.length;
                if sign * (needed - self.keys[lag.task]) > 0 {
                    self.keys[lag.task] = needed;
                    self.moved.push(lag.task);
                }
                self.timing.ticks += 1;
            }
        }
        self.order.sort_by_key(|&task| (self.keys[task], self.ranks[task]));
        self.timing.ticks += 4 * self.order.len() as u64;
    }

    /// False if a deadline is missed, or the delays alone cost more than `ceiling`.
    fn place_forward(&mut self, floor: impl Fn(usize, Time) -> Time, ceiling: i64) -> bool {
        self.timeline.clear(std::mem::take(&mut self.last_end));
        let mut of_delays: i64 = 0;
        for &task in &self.order {
            let (cost, lags) = (&self.timing.costs[task], &self.project.predecessors[task]);
            let wanted = floor(task, ((self.keys[task] + 1) / 2).min(self.aims[task].0)).min(self.last_aim);
            let ready =
                lags.iter().map(|lag| self.trial[lag.task] + lag.length).fold(wanted.max(cost.first), Time::max);
            let start = self.timeline.first_fit(task, ready);
            self.timing.ticks += 10 + lags.len() as u64;
            of_delays = of_delays.saturating_add(cost.of_delay(start));
            if start > cost.last || of_delays > ceiling {
                return false;
            }
            self.timeline.place(task, start);
            self.trial[task] = start;
            self.last_end = self.last_end.max(start + self.project.durations[task]);
        }
        true
    }

    fn pull_backward(&mut self) {
        for &task in self.order.iter().rev().filter(|&&task| self.aims[task].1 > 0) {
            let lags = self.project.successors[task].iter().map(|lag| self.trial[lag.task] - lag.length);
            let latest = lags.fold(self.aims[task].1, Time::min);
            self.timing.ticks += 2;
            if latest > self.trial[task] {
                self.timeline.remove(task, self.trial[task]);
                self.trial[task] = self.timeline.last_fit(task, latest);
                self.timeline.place(task, self.trial[task]);
                self.last_end = self.last_end.max(self.trial[task] + self.project.durations[task]);
                self.timing.ticks += 16;
            }
        }
    }
}

impl<P: Profile> Neighbourhood for Shifts<'_, P> {
    fn load(&mut self, starts: &[Time]) {
        self.starts = starts.to_vec();
        self.polish();
    }

    fn try_move(&mut self, allowance: i64, rng: &mut Rng) {
        let count = self.order.len();
        let position = rng.usize(..count);
        let distance = ((count as f64 / 2.0).powf(rng.f64()) as usize).max(1);
        let near = if rng.bool() { position.saturating_sub(distance) } else { (position + distance).min(count - 1) };
        let (task, other) = (self.order[position], self.order[near]);
        let (start, length) = (self.starts[task], self.project.durations[task].max(1));
        let kind = rng.u8(..8);
        let key = match kind {
            0 => 2 * self.aims[task].0,
            1 | 2 => 2 * (start + rng.i64(-length..=length)),
            3 => 2 * (self.starts[other] + self.project.durations[other]) - 1,
            _ => 2 * self.starts[other] + if near > position { 1 } else { -1 },
        };
        self.rekey(task, key);
        // The tasks in a window before it may give way.
        let way = if rng.bool() { 0 } else { rng.i64(1..=2 * length) };
        let window = start.min(key / 2) - rng.i64(0..=6 * length)..=start.max(key / 2) + rng.i64(0..=length);
        let starts = std::mem::take(&mut self.starts);
        let floor = |own: usize, usual: Time| match own == task && kind == 1 {
            true => key / 2,
            false => usual - if window.contains(&starts[own]) { way } else { 0 },
        };
        let ceiling = self.cost.saturating_add(allowance);
        let is_placed = self.place_forward(floor, ceiling);
        self.starts = starts;
        if is_placed {
            self.pull_backward();
            let cost = total(&self.timing.costs, &self.trial);
            if cost <= ceiling {
                self.cost = cost;
                std::mem::swap(&mut self.starts, &mut self.trial);
            }
        }
    }

    fn polish(&mut self) {
        let handovers = chain(&self.project.cumulatives, &self.starts, |_| true);
        self.timing.ticks += 20 * handovers.len() as u64;
        self.timing.load(&self.starts, handovers.into_iter().chain(self.project.lags()));
        self.timing.optimise(self.timing.ticks + SLICE / 4);
        let cost = total(&self.timing.costs, &self.timing.state.starts);
        self.cost = total(&self.timing.costs, &self.starts);
        if cost < self.cost {
            self.cost = cost;
            self.starts.clone_from(&self.timing.state.starts);
        }
    }

    fn current(&self) -> (&[Time], i64) {
        (&self.starts, self.cost)
    }

    fn ticks(&mut self) -> &mut u64 {
        &mut self.timing.ticks
    }
}
