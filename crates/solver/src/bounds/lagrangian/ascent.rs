//! The search for the best prices on one grid.

use gantline_model::Time;

use super::forest::Forest;
use super::grid::Grid;
use super::network::Network;
use super::prices::Prices;
use super::sequence::Sequence;
use super::subgradient::Subgradient;

/// The ticks of one step for each multiplier, and of tracing one node.
const TICKS_PER_MULTIPLIER: usize = 3;
const TICKS_PER_NODE: usize = 40;
/// The visits to table entries that make a tick.
const VISITS_PER_TICK: usize = 6;

pub struct Ascent {
    pub grid: Grid,
    prices: Prices,
    pub method: Subgradient,
    forest: Forest,
    excess: Vec<f64>,
    /// The nodes that are done in the present solution.
    done: usize,
    pub solutions: usize,
    /// At most the objective of any schedule within the horizon.
    pub bound: i64,
}

impl Ascent {
    /// Goes on from the prices of an `earlier` grid. `None` if the numbers are too large.
    pub fn new(network: &Network, step: Time, until: Time, earlier: Option<&Self>) -> Option<Self> {
        let grid = Grid::new(network, step, until)?;
        let mut prices = Prices::new(network, &grid);
        let excess = vec![0.0; prices.values.len()];
        let carried = |old: &Self| prices.carried_over(network, &grid, (&old.prices, &old.grid, &old.method.best));
        let start = earlier.map_or_else(|| excess.clone(), carried);
        let method = Subgradient::new(prices.blocks(&grid), start, earlier.is_some());
        prices.set(&grid, method.trial());
        let forest = Forest::new(network, &grid);
        Some(Self { grid, prices, method, forest, excess, done: 0, solutions: 0, bound: i64::MIN })
    }

    /// The search for the best order on one machine, at the best prices. Only between two solutions.
    pub fn sequence(&mut self, network: &Network) -> Option<Sequence> {
        self.prices.set(&self.grid, &self.method.best);
        let sequence = Sequence::new(network, &self.grid, &self.prices);
        self.prices.set(&self.grid, self.method.trial());
        sequence
    }

    /// Solves one more node, and after the last one moves the prices towards `target`. Returns the ticks.
    pub fn advance(&mut self, network: &Network, target: i64) -> u64 {
        let Self { grid, prices, method, forest, excess, .. } = self;
        if self.done < forest.len() {
            self.done += 1;
            return (forest.tabulate(grid, prices, self.done - 1) / VISITS_PER_TICK) as u64;
        }
        let value = forest.value(grid, prices);
        self.bound = self.bound.max(grid.unscaled(value));
        forest.trace(grid, prices);
        forest.excess(network, grid, prices, excess);
        method.step(value as f64 / grid.scale as f64, excess, target as f64);
        prices.set(grid, method.trial());
        self.done = 0;
        self.solutions += 1;
        (TICKS_PER_MULTIPLIER * excess.len() + TICKS_PER_NODE * forest.len()) as u64
    }
}
