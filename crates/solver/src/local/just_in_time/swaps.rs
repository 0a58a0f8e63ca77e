//! Swaps of neighbours on machines, each priced at the best times for the new order.

use fastrand::Rng;
use gantline_model::{Lists, Time};

use super::Neighbourhood;
use super::costs::{Cost, total};
use super::timing::{State, Timing};
use crate::base::limits::SLICE;
use crate::problem::project::{Holder, Project};

/// The chance that a move goes on with one more swap nearby.
const GOES_ON: f64 = 0.4;

/// A hold is a task's stay on one machine. The lag of the same number leads from it to the next on that machine.
pub struct Swaps<'a> {
    project: &'a Project,
    holds: Vec<Holder>,
    holds_of: Lists<usize>,
    /// For each hold, the one before it and the one after it.
    neighbours: Vec<[Option<usize>; 2]>,
    timing: Timing,
    accepted: State,
    cost: i64,
    is_settled: bool,
    /// The holds that this move has taken past their successors.
    swapped: Vec<usize>,
}

impl<'a> Swaps<'a> {
    pub fn new(project: &'a Project, costs: Vec<Cost>) -> Self {
        let holds: Vec<Holder> = project.cumulatives.iter().flat_map(|it| it.holders.iter().copied()).collect();
        Self {
            project,
            holds_of: Lists::new(project.len(), holds.iter().map(|hold| hold.task).zip(0..)),
            neighbours: vec![[None; 2]; holds.len()],
            holds,
            timing: Timing::new(costs),
            accepted: State::default(),
            cost: 0,
            is_settled: false,
            swapped: Vec::new(),
        }
    }

    fn join(&mut self, first: Option<usize>, second: Option<usize>) {
        if let Some(first) = first {
            self.neighbours[first][1] = second;
            self.timing.drop_flow(first);
            self.timing.attach(first, self.holds[second.unwrap_or(first)].task);
        }
        second.into_iter().for_each(|second| self.neighbours[second][0] = first);
    }

    fn exchange(&mut self, first: usize, second: usize) {
        let (before, after) = (self.neighbours[first][0], self.neighbours[second][1]);
        self.join(before, Some(second));
        self.join(Some(second), Some(first));
        self.join(Some(first), after);
    }

    /// A swap that takes one of the two tasks further, or does the same for a task that is linked to it.
    fn sequel(&self, first: usize, second: usize, rng: &mut Rng) -> Option<usize> {
        let is_onward = rng.bool();
        let mut hold = if is_onward { first } else { second };
        if rng.bool() {
            let lags = if is_onward { &self.project.successors } else { &self.project.predecessors };
            let linked = rng.choice(&lags[self.holds[hold].task]);
            hold = linked.and_then(|lag| rng.choice(&self.holds_of[lag.task])).map_or(hold, |&other| other);
        }
        if is_onward { Some(hold) } else { self.neighbours[hold][0] }
    }

    fn accept(&mut self, cost: i64) {
        self.cost = cost;
        self.accepted.copy_from(&self.timing.state);
    }
}

impl Neighbourhood for Swaps<'_> {
    fn load(&mut self, starts: &[Time]) {
        let mut first = 0;
        self.neighbours.fill([None; 2]);
        for machine in &self.project.cumulatives {
            let mut sequence: Vec<usize> = (first..first + machine.holders.len()).collect();
            sequence.sort_unstable_by_key(|&hold| starts[self.holds[hold].task]);
            for pair in sequence.windows(2) {
                self.neighbours[pair[0]][1] = Some(pair[1]);
                self.neighbours[pair[1]][0] = Some(pair[0]);
            }
            first += sequence.len();
        }
        let onward = self.holds.iter().zip(&self.neighbours);
        let onward =
            onward.map(|(hold, [_, next])| (hold.task, next.map_or(hold.task, |it| self.holds[it].task), hold.length));
        self.timing.load(starts, onward.chain(self.project.lags()));
        self.is_settled = false;
    }

    fn try_move(&mut self, allowance: i64, rng: &mut Rng) {
        if !self.is_settled {
            self.is_settled = self.timing.optimise(SLICE);
            return self.accept(total(&self.timing.costs, &self.timing.state.starts));
        }
        self.timing.ticks += 40 + self.holds.len() as u64;
        // Only a swap of tasks that press on each other can gain at once.
        let draws = std::iter::repeat_with(|| rng.usize(..self.holds.len().max(1))).take(6);
        let mut next = draws.filter(|&hold| hold < self.holds.len()).max_by_key(|&hold| self.accepted.flows[hold] > 0);
        let mut is_feasible = true;
        while let Some((first, second)) = next.and_then(|first| Some((first, self.neighbours[first][1]?))) {
            self.exchange(first, second);
            self.swapped.push(first);
            let (later, earlier) = (self.holds[first].task, self.holds[second].task);
            is_feasible = self.timing.place(earlier, self.timing.state.starts[later], later);
            let goes_on = is_feasible && rng.f64() < GOES_ON;
            next = if goes_on { self.sequel(first, second, rng) } else { None };
        }
        if is_feasible && self.timing.optimise(20 * SLICE) {
            let cost = total(&self.timing.costs, &self.timing.state.starts);
            if cost <= self.cost.saturating_add(allowance) {
                self.swapped.clear();
                return self.accept(cost);
            }
        }
        while let Some(first) = self.swapped.pop() {
            self.exchange(self.neighbours[first][0].expect("it has passed one"), first);
        }
        self.timing.restore(&self.accepted);
    }

    fn current(&self) -> (&[Time], i64) {
        (&self.accepted.starts, self.cost)
    }

    fn ticks(&mut self) -> &mut u64 {
        &mut self.timing.ticks
    }
}
