//! Decomposition by time: tabu search on one window after another, for shops so large that a step over the whole is
//! slow.
//!
//! Each result is spliced into the incumbent of that moment, so threads can improve different windows.

use fastrand::Rng;
use gantline_model::Time;

use super::graph::{Graph, Solution};
use super::tabu::Tabu;
use crate::base::limits::SLICE;
use crate::base::random;
use crate::problem::project::starts_of;
use crate::worker::{Context, Turn, Worker};

/// The operations in a stretch, for each machine.
const WIDTH: std::ops::RangeInclusive<usize> = 12..=30;
/// A run ends after so many steps without a record for each operation, and so many more for each barren run.
const PATIENCE: (f64, f64) = (0.4, 0.12);

pub struct Decomposition<'a> {
    context: &'a Context<'a>,
    graph: Graph,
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
    pub fn new(context: &'a Context<'a>, graph: Graph, rng: Rng) -> Self {
        Self { context, tabu: Tabu::new(&graph), graph, record: (Vec::new(), 0), stale: 0, patience: 0, barren: 0, rng }
    }

    /// The incumbent takes ties, and turns down only what misses a deadline, so nothing of use is lost.
    fn best(&self) -> Option<Solution> {
        let (schedule, makespan) = self.context.incumbent.best()?;
        Some(Solution { starts: starts_of(&schedule), modes: self.graph.modes.clone(), makespan })
    }

    fn begin(&mut self, best: &Solution) {
        let graph = &mut self.graph;
        let count = best.starts.len();
        graph.load(&best.starts, &best.modes);
        let middles: Vec<Time> = (0..graph.none()).map(|at| graph.reach(0, at) - graph.reach(1, at)).collect();
        graph.load(&middles, &best.modes);
        let width = (self.rng.usize(WIDTH) * graph.machine_count.max(1)).min(count);
        graph.focus(random::window(count, width, &mut self.rng));
        self.record = (graph.focused().to_vec(), graph.makespan);
        self.stale = 0;
        self.patience = ((PATIENCE.0 + PATIENCE.1 * self.barren as f64) * width as f64) as u64;
        self.tabu.forget();
    }

    fn end(&mut self) -> bool {
        let order = std::mem::take(&mut self.record.0);
        let Some(mut best) = self.best() else { return false };
        self.graph.splice(&order, &best);
        if self.graph.makespan > best.makespan {
            return false;
        }
        self.graph.store(&mut best);
        super::offer(self.context, self.graph.schedule(&best))
    }
}

impl Worker for Decomposition<'_> {
    fn take_turn(&mut self) -> Turn {
        if self.record.0.is_empty() {
            let Some(best) = self.best() else { return Turn { ticks: SLICE / 10, ..Turn::default() } };
            self.begin(&best);
        }
        let mut improved = false;
        let end = self.graph.ticks + SLICE;
        while self.graph.ticks < end {
            if self.stale > self.patience || !self.tabu.step(&mut self.graph, self.record.1, &mut self.rng) {
                improved = self.end();
                self.barren = if improved { self.barren * 3 / 4 } else { self.barren + 1 };
                break;
            }
            self.stale = if self.graph.makespan < self.record.1 { 0 } else { self.stale + 1 };
            if self.graph.makespan <= self.record.1 {
                self.record.0.copy_from_slice(self.graph.focused());
                self.record.1 = self.graph.makespan;
            }
        }
        let is_done = !self.context.incumbent.limits.has_time_for(200 * self.context.problem.project.len());
        Turn { ticks: std::mem::take(&mut self.graph.ticks), improved, is_done }
    }
}
