//! Tabu search on one stretch of time after another, for shops so large that a step over the whole is slow.
//!
//! Each result is spliced into the best schedule of that moment, so threads can improve different stretches.

use fastrand::Rng;
use gantline_model::Time;

use super::graph::{Graph, Solution};
use super::tabu::Tabu;
use crate::portfolio::{Context, Turn, Worker};
use crate::problem::project::starts_of;
use crate::search::SLICE;

/// The operations in a stretch, for each machine.
const WIDTH: std::ops::RangeInclusive<usize> = 12..=30;
/// A run ends after so many steps without a record for each operation, and so many more for each barren run.
const PATIENCE: (f64, f64) = (0.4, 0.12);

pub struct Stretches<'a> {
    context: &'a Context<'a>,
    graph: Graph,
    tabu: Tabu,
    best: Solution,
    /// The best order of the present stretch, and the longest path through it; empty between runs.
    record: (Vec<u32>, Time),
    /// The steps since that was found.
    stale: u64,
    patience: u64,
    /// The runs since one brought an improvement, fading with each that does.
    barren: u64,
    rng: Rng,
}

impl<'a> Stretches<'a> {
    pub fn new(context: &'a Context<'a>, graph: Graph, rng: Rng) -> Self {
        let best = Solution { starts: Vec::new(), modes: graph.modes.clone(), makespan: Time::MAX };
        Self {
            context,
            tabu: Tabu::new(&graph),
            graph,
            best,
            record: (Vec::new(), 0),
            stale: 0,
            patience: 0,
            barren: 0,
            rng,
        }
    }

    /// The board takes ties, and turns down only what misses a deadline, so nothing of use is lost.
    fn adopt_best(&mut self) {
        if let Some((shared, makespan)) = self.context.board.best() {
            (self.best.starts, self.best.makespan) = (starts_of(&shared), makespan);
        }
    }

    fn begin(&mut self) {
        let (graph, count) = (&mut self.graph, self.best.starts.len());
        graph.load(&self.best.starts, &self.best.modes);
        let middles: Vec<Time> = (0..graph.none()).map(|at| graph.reach(0, at) - graph.reach(1, at)).collect();
        graph.load(&middles, &self.best.modes);
        let width = (self.rng.usize(WIDTH) * graph.machine_count.max(1)).min(count);
        let first = self.rng.usize(0..=count - width / 2).saturating_sub(width / 4).min(count - width);
        graph.focus(first..first + width);
        self.record = (graph.focused().to_vec(), graph.makespan);
        (self.stale, self.patience) = (0, ((PATIENCE.0 + PATIENCE.1 * self.barren as f64) * width as f64) as u64);
        self.tabu.forget();
    }

    fn end(&mut self) -> bool {
        self.adopt_best();
        self.graph.splice(&std::mem::take(&mut self.record.0), &self.best);
        if self.graph.makespan > self.best.makespan {
            return false;
        }
        self.graph.store(&mut self.best);
        super::offer(self.context, self.graph.schedule(&self.best))
    }
}

impl Worker for Stretches<'_> {
    fn take_turn(&mut self) -> Turn {
        if self.record.0.is_empty() {
            self.adopt_best();
            if self.best.starts.is_empty() {
                return Turn { ticks: SLICE / 10, ..Turn::default() };
            }
            self.begin();
        }
        let (mut improved, end) = (false, self.graph.ticks + SLICE);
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
        let is_done = !self.context.board.limits.has_time_for(200 * self.best.starts.len());
        Turn { ticks: std::mem::take(&mut self.graph.ticks), improved, is_done }
    }
}
