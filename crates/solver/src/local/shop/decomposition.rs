//! Decomposition by time: tabu search on one window after another, for shops so large that a step over the whole is
//! slow.
//!
//! Each result is spliced into the incumbent of that moment, so threads can improve different windows.

use fastrand::Rng;
use gantline_model::Time;

use super::Floor;
use super::graph::Solution;
use super::tabu::Tabu;
use crate::base::limits::SLICE;
use crate::base::random;
use crate::local::guide::modes_of;
use crate::problem::project::starts_of;
use crate::worker::{Context, Turn, Worker};

/// The operations in a stretch, for each machine.
const WIDTH: std::ops::RangeInclusive<usize> = 12..=30;
/// A run ends after so many steps without a record for each operation, and so many more for each barren run.
const PATIENCE: (f64, f64) = (0.4, 0.12);

pub struct Decomposition<'a> {
    context: &'a Context<'a>,
    floor: Floor<'a>,
    tabu: Tabu,
    /// The best order of the present stretch, and the longest path through it; empty between runs.
    record: (Vec<u32>, Time),
    /// The steps since that was found.
    stale: u64,
    patience: u64,
    /// The runs since one brought an improvement, fading with each that does.
    barren: u64,
    rng: Rng,
}

impl<'a> Decomposition<'a> {
    pub(super) fn new(context: &'a Context<'a>, floor: Floor<'a>, rng: Rng) -> Self {
        let tabu = Tabu::new(&floor.graph);
        Self { context, tabu, floor, record: (Vec::new(), 0), stale: 0, patience: 0, barren: 0, rng }
    }

    /// The incumbent takes ties, and turns down only what is not valid, so nothing of use is lost.
    fn best(&self) -> Option<Solution> {
        let (schedule, _) = self.context.incumbent.best()?;
        let makespan = schedule.makespan();
        let length = self.floor.aims.length(|at| schedule.tasks[at as usize].as_ref().map_or(0, |it| it.end), makespan);
        let modes = modes_of(&schedule, &self.floor.guide.skeleton);
        Some(Solution { starts: starts_of(&schedule), modes, makespan, length, fitness: None })
    }

    fn begin(&mut self, best: &Solution) {
        let Floor { graph, aims, .. } = &mut self.floor;
        let count = best.starts.len();
        graph.load(&best.starts, &best.modes);
        aims.tighten();
        aims.loosen(graph);
        // An operation that just keeps its limit caps the gain of the run, and may overrun by what is not gained.
        aims.retarget(graph, if aims.has_limits() { self.rng.i64(1..=1 + best.makespan / 500) } else { 1 });
        let middles: Vec<Time> = (0..graph.none()).map(|at| graph.reach(0, at) - graph.reach(1, at)).collect();
        graph.load(&middles, &best.modes);
        let width = (self.rng.usize(WIDTH) * graph.machine_count.max(1)).min(count);
        graph.focus(random::window(count, width, &mut self.rng));
        self.record = (graph.focused().to_vec(), graph.length);
        self.stale = 0;
        self.patience = ((PATIENCE.0 + PATIENCE.1 * self.barren as f64) * width as f64) as u64;
        self.tabu.forget();
    }

    fn end(&mut self) -> bool {
        let order = std::mem::take(&mut self.record.0);
        let Some(mut best) = self.best() else { return false };
        self.floor.graph.splice(&order, &best);
        if self.floor.graph.length > best.length {
            return false;
        }
        self.floor.graph.store(&mut best);
        self.floor.submit(&best, self.context.incumbent.objective().saturating_add(1)).1
    }
}

impl Worker for Decomposition<'_> {
    fn take_turn(&mut self) -> Turn {
        if self.record.0.is_empty() {
            if self.floor.follow().is_none() {
                return Turn { is_done: true, ..Turn::default() };
            }
            let Some(best) = self.best() else { return Turn { ticks: SLICE / 10, ..Turn::default() } };
            self.begin(&best);
        }
        let mut improved = false;
        let end = self.floor.graph.ticks + SLICE;
        while self.floor.graph.ticks < end {
            if self.stale > self.patience || !self.tabu.step(&mut self.floor.graph, self.record.1, &mut self.rng) {
                improved = self.end();
                self.barren = if improved { self.barren * 3 / 4 } else { self.barren + 1 };
                break;
            }
            self.stale = if self.floor.graph.length < self.record.1 { 0 } else { self.stale + 1 };
            if self.floor.graph.length <= self.record.1 {
                self.record.0.copy_from_slice(self.floor.graph.focused());
                self.record.1 = self.floor.graph.length;
            }
        }
        let is_done = self.floor.guide.is_hopeless()
            || !self.context.incumbent.limits.has_time_for(200 * self.context.problem.project.len());
        Turn { ticks: self.floor.take_ticks(), improved, is_done }
    }
}
