//! Deflected subgradient ascent with Polyak's step. The iterates zigzag around the optimum, so their running mean is
//! tried now and then too. It only proposes multipliers, and no bound rests on its rounding.

use std::ops::Range;

/// The weight of a new subgradient in the direction, and of a new iterate in the mean.
const NOVELTY: f64 = 0.1;
/// The mean is tried once in this many steps.
const STEPS_PER_MEAN: usize = 8;
/// The first steps from the multipliers of a coarser grid aim at this share of the gap.
const WARM_BOLDNESS: f64 = 0.25;
/// Steps shrink by this factor after so many trials without a better value.
const SHRINKAGE: f64 = 0.66;
const PATIENCE: u32 = 20;
/// A poor schedule would make the steps too long, so the target is at most this many times the value.
const FARTHEST_TARGET: f64 = 3.0;
/// Keeps fading means clear of subnormal numbers, which are slow.
const TINY: f64 = 1e-30;

/// Multipliers that move at one pace.
pub struct Block {
    pub range: Range<usize>,
    pub pace: f64,
    /// What they must add up to, if anything.
    pub total: Option<f64>,
}

pub struct Subgradient {
    blocks: Vec<Block>,
    pub best: Vec<f64>,
    pub best_value: f64,
    iterate: Vec<f64>,
    mean: Vec<f64>,
    direction: Vec<f64>,
    /// The running mean of the subgradients' squared lengths.
    norm: f64,
    /// The share of the gap that a step aims to close.
    boldness: f64,
    failures: u32,
    steps: usize,
}

impl Subgradient {
    pub fn new(blocks: Vec<Block>, mut start: Vec<f64>, is_warm: bool) -> Self {
        blocks.iter().for_each(|block| project(&mut start[block.range.clone()], block.total));
        Self {
            blocks,
            best: start.clone(),
            best_value: f64::NEG_INFINITY,
            mean: start.clone(),
            direction: vec![0.0; start.len()],
            iterate: start,
            norm: 0.0,
            boldness: if is_warm { WARM_BOLDNESS } else { 1.0 },
            failures: 0,
            steps: 0,
        }
    }

    fn tries_mean(&self) -> bool {
        (self.steps + 1).is_multiple_of(STEPS_PER_MEAN)
    }

    /// The multipliers to try next.
    pub fn trial(&self) -> &[f64] {
        if self.tries_mean() { &self.mean } else { &self.iterate }
    }

    /// Takes in the value and a subgradient of the trial. `objective` is that of a schedule.
    pub fn step(&mut self, value: f64, subgradient: &[f64], objective: f64) {
        let tried_mean = self.tries_mean();
        self.steps += 1;
        self.failures += 1;
        if value > self.best_value {
            self.best_value = value;
            self.best.copy_from_slice(if tried_mean { &self.mean } else { &self.iterate });
            self.failures = 0;
        } else if self.failures >= PATIENCE {
            self.failures = 0;
            self.boldness *= SHRINKAGE;
        }
        if tried_mean {
            return;
        }
        let of_block = |block: &Block| {
            let entries = subgradient[block.range.clone()].iter().zip(&self.iterate[block.range.clone()]);
            block.pace * entries.map(|(&own, &at)| if at > 0.0 || own > 0.0 { own * own } else { 0.0 }).sum::<f64>()
        };
        let novelty = NOVELTY.max(1.0 / self.steps as f64);
        self.norm += novelty * (self.blocks.iter().map(of_block).sum::<f64>() - self.norm);
        let gap = objective - self.best_value;
        let aim = gap.min(((FARTHEST_TARGET - 1.0) * self.best_value.abs()).max(gap / FARTHEST_TARGET)).max(0.0);
        let length = self.boldness * aim / self.norm.max(1e-9);
        for Block { range, pace, total } in &self.blocks {
            let iterate = &mut self.iterate[range.clone()];
            let entries = self.direction[range.clone()].iter_mut().zip(&subgradient[range.clone()]);
            for (multiplier, (direction, own)) in iterate.iter_mut().zip(entries) {
                *direction += novelty * (own - *direction) + TINY;
                *multiplier += length * pace * *direction;
            }
            project(iterate, *total);
        }
        let novelty = NOVELTY.max(4.0 / (self.steps as f64 + 3.0));
        self.mean.iter_mut().zip(&self.iterate).for_each(|(mean, own)| *mean += novelty * (own - *mean) + TINY);
    }
}

/// Moves to the nearest values that are not negative and have this total [Michelot 1986].
fn project(values: &mut [f64], total: Option<f64>) {
    let level = total.map_or(0.0, |total| {
        let mut level = f64::NEG_INFINITY;
        loop {
            let above = values.iter().filter(|&&value| value > level);
            let (sum, count) = above.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
            let next = (sum - total) / count;
            if next.is_nan() || next <= level {
                return level;
            }
            level = next;
        }
    });
    values.iter_mut().for_each(|value| *value = if *value > level { *value - level } else { 0.0 });
}
