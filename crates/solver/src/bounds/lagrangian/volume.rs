//! The volume algorithm [Barahona and Anbil 2000]: steps from the best multipliers so far along a running mean of
//! the subgradients. It only proposes multipliers, so no bound rests on its rounding.

use std::ops::Range;

/// Multipliers that move at one pace.
pub struct Block {
    pub range: Range<usize>,
    pub pace: f64,
    /// What they must add up to, if anything.
    pub total: Option<f64>,
}

pub struct Volume {
    blocks: Vec<Block>,
    pub best: Vec<f64>,
    pub best_value: f64,
    /// The multipliers to try next.
    pub trial: Vec<f64>,
    direction: Vec<f64>,
    /// The share of the gap that a step aims to close.
    boldness: f64,
    /// The most that one subgradient counts in the direction.
    pub novelty: f64,
    failures: u32,
    t: [f64; 4],
}

impl Volume {
    pub fn new(blocks: Vec<Block>, mut start: Vec<f64>, is_warm: bool) -> Self {
        blocks.iter().for_each(|block| project(&mut start[block.range.clone()], block.total));
        use super::tune;
        Self {
            blocks,
            best: start.clone(),
            best_value: f64::NEG_INFINITY,
            direction: vec![0.0; start.len()],
            trial: start,
            boldness: if is_warm { tune("WARM", 0.02) } else { 0.1 },
            novelty: tune("NOV", 0.1),
            failures: 0,
            t: [tune("UP", 1.2), tune("DOWN", 0.66), tune("RED", 10.0), tune("LOW", 0.1)],
        }
    }

    /// Takes in the value and a subgradient of the trial, and makes the next one. `target` is above the optimum.
    pub fn step(&mut self, value: f64, subgradient: &[f64], target: f64) {
        let is_first = self.best_value == f64::NEG_INFINITY;
        let (mut old, mut mixed, mut new) = (0.0, 0.0, 0.0);
        for Block { range, pace, .. } in &self.blocks {
            let entries = self.direction[range.clone()].iter().zip(&subgradient[range.clone()]);
            for ((&mean, &own), &multiplier) in entries.zip(&self.best[range.clone()]) {
                if multiplier > 0.0 || mean > 0.0 {
                    old += pace * mean * mean;
                    mixed += pace * mean * own;
                    new += pace * own * own;
                }
            }
        }
        if value > self.best_value {
            self.best_value = value;
            self.best.copy_from_slice(&self.trial);
            self.failures = 0;
            if mixed >= 0.0 {
                self.boldness = (self.boldness * self.t[0]).min(2.0);
            }
        } else {
            self.failures += 1;
            if self.failures >= self.t[2] as u32 {
                self.failures = 0;
                self.boldness *= self.t[1];
            }
        }
        // The mix that is shortest, within limits.
        let shortest = (old - mixed) / (old - 2.0 * mixed + new).max(f64::MIN_POSITIVE);
        let share = if is_first { 1.0 } else { shortest.clamp(self.novelty * self.t[3], self.novelty) };
        let mut norm = 0.0;
        for Block { range, pace, .. } in &self.blocks {
            let entries = self.direction[range.clone()].iter_mut().zip(&subgradient[range.clone()]);
            for ((mean, own), &multiplier) in entries.zip(&self.best[range.clone()]) {
                *mean += share * (own - *mean);
                // Subnormal numbers are slow.
                *mean = if mean.abs() < 1e-30 { 0.0 } else { *mean };
                norm += if multiplier > 0.0 || *mean > 0.0 { pace * *mean * *mean } else { 0.0 };
            }
        }
        let length = self.boldness * (target - self.best_value).max(0.0) / f64::max(norm, 1e-9);
        for Block { range, pace, total } in &self.blocks {
            let trial = &mut self.trial[range.clone()];
            let entries = self.best[range.clone()].iter().zip(&self.direction[range.clone()]);
            trial.iter_mut().zip(entries).for_each(|(slot, (best, mean))| *slot = best + length * pace * mean);
            project(trial, *total);
        }
    }
}

/// Moves to the nearest values that are not negative and have this total [Michelot 1986].
fn project(values: &mut [f64], total: Option<f64>) {
    let mut level = 0.0;
    if let Some(total) = total {
        level = f64::NEG_INFINITY;
        loop {
            let above = values.iter().filter(|&&value| value > level);
            let (sum, count) = above.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
            let next = (sum - total) / count;
            if count == 0.0 || next.is_nan() || next <= level {
                break;
            }
            level = next;
        }
    }
    values.iter_mut().for_each(|value| *value = (*value - level).max(0.0));
}
