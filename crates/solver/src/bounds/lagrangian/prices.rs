//! The multipliers of a grid: where each lies in one vector, and their values in whole numbers.
//!
//! A row has one for each instant, and a budget has one. A precedence outside the forest has one for each cell `c`
//! of its first node, on the rule "if that is at `c` or later, the second is absent or at `c + lag` or later".

use std::ops::Range;

use super::grid::Grid;
use super::network::Network;
use super::subgradient::Block;

/// A budget has one multiplier where a row has one for each instant, so it moves faster.
const PACE_OF_BUDGETS: f64 = 10.0;

pub struct Prices {
    pub of_rows: Vec<Range<usize>>,
    /// Empty for those in the forest.
    pub of_precedences: Vec<Range<usize>>,
    pub of_budgets: Range<usize>,
    /// For each row, the sum of its prices before each cell that a task can reach.
    pub before: Vec<Vec<i64>>,
    /// At the positions of a precedence, the running sum of its prices. At that of a budget, its price.
    pub values: Vec<i64>,
    /// What the capacities and the budgets are worth.
    pub worth: i64,
}

impl Prices {
    pub fn new(network: &Network, grid: &Grid) -> Self {
        let mut length = 0;
        let mut take = |count: usize| {
            length += count;
            length - count..length
        };
        let of_rows = network.rows.iter().map(|_| take(grid.periods)).collect();
        let precedences = network.precedences.iter();
        let cells = precedences.map(|it| if it.is_in_forest { 0 } else { grid.items[it.from].window.cells(it.point) });
        let of_precedences = cells.map(&mut take).collect();
        let of_budgets = take(grid.budgets.len());
        let width = grid.items.iter().map(|it| it.window.first + it.window.reach).fold(grid.periods, usize::max);
        let before = vec![vec![0; width + 1]; network.rows.len()];
        Self { of_rows, of_precedences, of_budgets, before, values: vec![0; length], worth: 0 }
    }

    /// Rounds any multipliers to valid prices.
    pub fn set(&mut self, grid: &Grid, multipliers: &[f64]) {
        let rounded = |multiplier: f64| ((multiplier * grid.scale as f64) as i64).clamp(0, grid.highest_price);
        self.worth = 0;
        for (row, before) in self.before.iter_mut().enumerate() {
            let (most, mut sum) = (grid.peak_weights[row].unwrap_or(i64::MAX), 0);
            let own = multipliers[self.of_rows[row].clone()].iter().zip(&grid.capacities[row]);
            for ((&multiplier, capacity), slot) in own.zip(&mut before[1..]) {
                let price = rounded(multiplier).min(most - sum);
                self.worth += price * capacity;
                sum += price;
                *slot = sum;
            }
            before[grid.periods + 1..].fill(sum);
        }
        for range in &self.of_precedences {
            let mut sum = 0;
            for (slot, &multiplier) in self.values[range.clone()].iter_mut().zip(&multipliers[range.clone()]) {
                sum += rounded(multiplier);
                *slot = sum;
            }
        }
        for (at, limit) in self.of_budgets.clone().zip(&grid.budgets) {
            self.values[at] = rounded(multipliers[at]);
            self.worth += self.values[at] * limit;
        }
    }

    pub fn of_draws(&self, draws: &[(usize, i64)]) -> i64 {
        draws.iter().map(|&(budget, amount)| self.values[self.of_budgets.start + budget] * amount).sum()
    }

    /// The runs of multipliers that move at one pace. Each limit is measured in its typical amounts.
    pub fn blocks(&self, grid: &Grid) -> Vec<Block> {
        let mut of_rows = vec![(0.0, 0.0); self.of_rows.len()];
        let mut of_budgets = vec![(0.0, 0.0); grid.budgets.len()];
        let note = |squares: &mut [(f64, f64)], amounts: &[(usize, i64)]| {
            for &(at, amount) in amounts {
                squares[at].0 += (amount as f64).powi(2);
                squares[at].1 += 1.0;
            }
        };
        for item in &grid.items {
            for variant in &item.variants {
                note(&mut of_rows, &variant.uses);
                note(&mut of_budgets, &variant.draws);
            }
            item.absence.iter().for_each(|(_, draws)| note(&mut of_budgets, draws));
        }
        let pace = |(squares, count): (f64, f64)| if count > 0.0 { count / squares } else { 1.0 };
        let rows = self.of_rows.iter().zip(of_rows).zip(&grid.peak_weights).map(|((range, squares), weight)| Block {
            range: range.clone(),
            pace: pace(squares),
            total: weight.map(|weight| weight as f64 / grid.scale as f64),
        });
        let precedences = self.of_precedences.iter().filter(|range| !range.is_empty());
        let precedences = precedences.map(|range| Block { range: range.clone(), pace: 1.0, total: None });
        let budgets = self.of_budgets.clone().zip(of_budgets);
        let budgets = budgets.map(|(at, squares)| Block {
            range: at..at + 1,
            pace: PACE_OF_BUDGETS * pace(squares),
            total: None,
        });
        rows.chain(precedences).chain(budgets).collect()
    }

    /// Multipliers for `grid` that charge about the same for each unit of time as those of an earlier one.
    pub fn carried_over(&self, network: &Network, grid: &Grid, earlier: (&Self, &Grid, &[f64])) -> Vec<f64> {
        let (old_prices, old_grid, old) = earlier;
        let mut multipliers = vec![0.0; self.values.len()];
        let mut copy = |range: &Range<usize>, first: usize, old_range: &Range<usize>, old_first: usize| {
            for (cell, slot) in (first as i64..).zip(&mut multipliers[range.clone()]) {
                let old_cell = ((cell * grid.step + old_grid.step / 2) / old_grid.step) as usize;
                let price = old_cell.checked_sub(old_first).and_then(|at| old[old_range.clone()].get(at));
                *slot = price.map_or(0.0, |price| price * grid.step as f64 / old_grid.step as f64);
            }
        };
        self.of_rows.iter().zip(&old_prices.of_rows).for_each(|(range, old_range)| copy(range, 0, old_range, 0));
        for (at, it) in network.precedences.iter().enumerate() {
            let [first, old_first] = [grid, old_grid].map(|grid| grid.items[it.from].window.first);
            copy(&self.of_precedences[at], first, &old_prices.of_precedences[at], old_first);
        }
        multipliers[self.of_budgets.clone()].copy_from_slice(&old[old_prices.of_budgets.clone()]);
        multipliers
    }
}
