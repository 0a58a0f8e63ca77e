//! The cheapest starts under lags, as the dual of a minimum-cost flow.
//!
//! The flow on a lag is the force with which its tasks press on each other, and only a tight lag has any. The starts
//! are optimal when no task gains by a step against the forces on it. Successive shortest paths restore that after a
//! change, and visit only the tasks that touch those which changed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gantline_model::Time;

use super::costs::Cost;

#[derive(Clone, Copy)]
struct Lag {
    /// The earlier task and the later one.
    tasks: [usize; 2],
    length: Time,
}

#[derive(Default)]
pub struct State {
    pub starts: Vec<Time>,
    pub flows: Vec<i64>,
    /// For each task, the flow in less the flow out.
    forces: Vec<i64>,
}

impl State {
    pub fn copy_from(&mut self, other: &Self) {
        self.starts.clone_from(&other.starts);
        self.flows.clone_from(&other.flows);
        self.forces.clone_from(&other.forces);
    }
}

pub struct Timing {
    pub costs: Vec<Cost>,
    lags: Vec<Lag>,
    /// For each task, the lags out of it and those into it.
    incident: Vec<[Vec<usize>; 2]>,
    pub state: State,
    /// The tasks that may be out of balance.
    unsettled: Vec<usize>,
    /// For each task, its distance and the lag that led to it; `Time::MAX` between searches.
    labels: Vec<(Time, usize)>,
    reached: Vec<usize>,
    level: Vec<usize>,
    heap: BinaryHeap<Reverse<(Time, usize)>>,
    pub ticks: u64,
}

impl Timing {
    pub fn new(costs: Vec<Cost>) -> Self {
        Self {
            lags: Vec::new(),
            incident: vec![Default::default(); costs.len()],
            state: State::default(),
            unsettled: Vec::new(),
            labels: vec![(Time::MAX, 0); costs.len()],
            reached: Vec::new(),
            level: Vec::new(),
            heap: BinaryHeap::new(),
            ticks: 0,
            costs,
        }
    }

    /// Starts afresh, from starts that keep the lags. A lag from a task to itself is a spare that does nothing.
    pub fn load(&mut self, starts: &[Time], lags: impl Iterator<Item = (usize, usize, Time)>) {
        self.lags.clear();
        self.incident.iter_mut().flatten().for_each(Vec::clear);
        for (index, (from, to, length)) in lags.enumerate() {
            self.lags.push(Lag { tasks: [from, from], length });
            self.attach(index, to);
        }
        self.state = State { starts: starts.to_vec(), flows: vec![0; self.lags.len()], forces: vec![0; starts.len()] };
        self.unsettled = (0..starts.len()).collect();
        self.ticks += 3 * (self.lags.len() + starts.len()) as u64;
    }

    /// Leads a lag to another task, and leaves the state alone.
    pub fn attach(&mut self, lag: usize, to: usize) {
        let [from, old] = self.lags[lag].tasks;
        self.incident[from][0].retain(|&other| other != lag);
        self.incident[old][1].retain(|&other| other != lag);
        self.lags[lag].tasks[1] = to;
        if from != to {
            self.incident[from][0].push(lag);
            self.incident[to][1].push(lag);
        }
        self.ticks += 4;
    }

    pub fn drop_flow(&mut self, lag: usize) {
        let flow = self.state.flows[lag];
        if flow > 0 {
            self.add_flow(lag, -flow);
            self.unsettled.extend(self.lags[lag].tasks);
        }
    }

    fn add_flow(&mut self, lag: usize, amount: i64) {
        let [from, to] = self.lags[lag].tasks;
        self.state.flows[lag] += amount;
        self.state.forces[from] -= amount;
        self.state.forces[to] += amount;
    }

    #[inline]
    fn slack(&self, lag: usize) -> Time {
        let Lag { tasks: [from, to], length } = self.lags[lag];
        self.state.starts[to] - self.state.starts[from] - length
    }

    fn set_start(&mut self, task: usize, start: Time) {
        self.state.starts[task] = start;
        self.unsettled.push(task);
        for side in 0..2 {
            (0..self.incident[task][side].len()).for_each(|at| self.drop_flow(self.incident[task][side][at]));
        }
        self.ticks += 8;
    }

    /// Starts a task as near to `start` as the lags into it allow, and pushes the others later as far as need be.
    /// Every broken lag must be into it, out of it or out of `next`. False if they cannot all be kept.
    pub fn place(&mut self, task: usize, start: Time, next: usize) -> bool {
        let ready = self.incident[task][1].iter().map(|&lag| self.state.starts[task] - self.slack(lag));
        self.set_start(task, ready.fold(start.max(self.costs[task].first), Time::max));
        self.level.clear();
        self.level.extend([task, next]);
        let mut done = 0;
        while let Some(&from) = self.level.get(done) {
            done += 1;
            if self.state.starts[from] > self.costs[from].last || done > 20 * self.costs.len() {
                return false;
            }
            for at in 0..self.incident[from][0].len() {
                let lag = self.incident[from][0][at];
                let (to, slack) = (self.lags[lag].tasks[1], self.slack(lag));
                if slack < 0 {
                    if to == task {
                        return false;
                    }
                    self.set_start(to, self.state.starts[to] - slack);
                    self.level.push(to);
                }
            }
        }
        true
    }

    /// Goes back to a state that was optimal, under the same lags.
    pub fn restore(&mut self, state: &State) {
        self.state.copy_from(state);
        self.unsettled.clear();
    }

    /// What a step of the task would gain, with the forces on it.
    #[inline]
    fn urge(&self, task: usize, sign: i64) -> i64 {
        sign * self.state.forces[task] - self.costs[task].of_step(self.state.starts[task], sign)
    }

    /// False if it has stopped at `most_ticks`. The starts keep the lags even then, and it can go on later.
    pub fn optimise(&mut self, most_ticks: u64) -> bool {
        while let Some(&task) = self.unsettled.last() {
            self.ticks += 2;
            match [1, -1].into_iter().find(|&sign| self.urge(task, sign) > 0) {
                Some(_) if self.ticks > most_ticks => return false,
                Some(sign) => self.relieve(task, sign),
                None => _ = self.unsettled.pop(),
            }
        }
        true
    }

    /// Shifts a task, with all that it pushes or drags, until one of them resists, and passes its urge on to that.
    fn relieve(&mut self, source: usize, sign: i64) {
        let ahead = usize::from(sign < 0);
        let (shift, sink) = self.nearest_resistance(source, sign);
        for &task in &self.reached {
            let distance = std::mem::replace(&mut self.labels[task].0, Time::MAX);
            self.state.starts[task] += sign * (shift - distance).max(0);
        }
        let mut amount = self.urge(source, sign).min(-self.urge(sink, sign));
        for is_applied in [false, true] {
            let mut task = sink;
            while task != source && amount > 0 {
                let lag = self.labels[task].1;
                let is_dragged = self.lags[lag].tasks[ahead] == task;
                if is_applied {
                    self.add_flow(lag, if is_dragged { -amount } else { amount });
                } else if is_dragged {
                    amount = amount.min(self.state.flows[lag]);
                }
                task = self.lags[lag].tasks[ahead ^ usize::from(is_dragged)];
                self.ticks += 1;
            }
        }
    }

    /// Dijkstra's algorithm over the slacks. Gives the shift at which a task resists or its slope changes, and that task.
    fn nearest_resistance(&mut self, source: usize, sign: i64) -> (Time, usize) {
        let ahead = usize::from(sign < 0);
        self.heap.clear();
        self.reached.clear();
        self.reached.push(source);
        self.level.clear();
        self.level.push(source);
        self.labels[source].0 = 0;
        let mut best = (Time::MAX, source);
        let mut done = 0;
        self.ticks += 8;
        loop {
            if done == self.level.len() {
                match self.heap.pop().filter(|next| next.0.0 < best.0) {
                    Some(Reverse((distance, task))) if distance == self.labels[task].0 => self.level.push(task),
                    Some(_) => continue,
                    None => return best,
                }
            }
            let task = self.level[done];
            let distance = self.labels[task].0;
            done += 1;
            if self.urge(task, sign) < 0 {
                return (distance, task);
            }
            best = best.min((distance + self.costs[task].straight(self.state.starts[task], sign), task));
            for side in 0..2 {
                for &lag in &self.incident[task][side] {
                    if side != ahead && self.state.flows[lag] == 0 {
                        continue;
                    }
                    let (other, further) = (self.lags[lag].tasks[1 - side], distance + self.slack(lag));
                    if further < self.labels[other].0.min(best.0) {
                        self.reached.extend((self.labels[other].0 == Time::MAX).then_some(other));
                        self.labels[other] = (further, lag);
                        if further == distance {
                            self.level.push(other)
                        } else {
                            self.heap.push(Reverse((further, other)))
                        }
                    }
                }
                self.ticks += 2 + self.incident[task][side].len() as u64;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use gantline_model::{Model, Sum, Task, Term};

    use super::super::costs::total;
    use super::*;
    use crate::problem::Problem;
    use crate::problem::goal::{Goal, Measure};

    #[test]
    fn the_starts_are_as_cheap_as_any_that_keep_the_lags() {
        const LAST: Time = 11;
        for seed in 0..60 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut model = Model::new();
            for index in 0..4 {
                let task = Task::new(format!("t{index}"), 1).due(rng.i64(0..10)).deadline(LAST + 1);
                model.add_task(task.weight(rng.i64(0..6)).early_weight(rng.i64(0..6)));
            }
            let sum = Sum::new([(Term::Earliness, 2), (Term::Tardiness, 1), (Term::Completion, rng.i64(0..2))]);
            let problem = Problem::new(&model, Goal { measure: Measure::Sum(sum), caps: Vec::new() }).unwrap();
            let costs = Cost::of_tasks(&problem).unwrap();
            let pairs = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)];
            let mut lags = pairs.map(|(from, to)| (from, to, rng.i64(-2..=3))).to_vec();
            lags.push((3, 0, -9));
            let keeps = |starts: &[Time]| lags.iter().all(|&(from, to, length)| starts[from] + length <= starts[to]);
            let all = (0..(LAST + 1).pow(4)).map(|code| [0, 1, 2, 3].map(|at| code / (LAST + 1).pow(at) % (LAST + 1)));
            let least = all.filter(|starts| keeps(starts)).map(|starts| total(&costs, &starts)).min();

            let mut timing = Timing::new(costs.clone());
            timing.load(&[0, 3, 6, 9], lags.iter().copied());
            assert!(timing.optimise(u64::MAX) && keeps(&timing.state.starts));
            assert_eq!(Some(total(&costs, &timing.state.starts)), least, "seed {seed}");
        }
    }
}
