//! A first list: each subproject by latest starts, and put off by an offset of its own [Asta et al. 2016].
//!
//! Where the objective adds up their ends, good schedules finish the subprojects nearly one after another, and that
//! order matters more than anything else. Hill climbing on the offsets finds it.

use fastrand::Rng;
use gantline_model::Time;

use super::stakes::Stakes;
use crate::base::limits::Limits;
use crate::local::serial::{Decoded, Decoder, GRAIN};
use crate::worker::Context;

/// A first mode is light on the scarce resources, and its length counts this much beside that.
const WEIGHT_OF_LENGTH: f64 = 0.05;
/// The first offsets are so many times the work of the subprojects up to each.
const SPREAD: f64 = 1.5;
/// The climb ends after so many tries in vain for each subproject, or at this share of the time.
const PATIENCE: usize = 100;
const MOST_PROGRESS: f64 = 0.2;

pub struct Stagger {
    offsets: Vec<f64>,
    decoded: Decoded,
    value: f64,
    failures: usize,
}

impl Stagger {
    pub fn new(context: &Context, stakes: &Stakes, decoder: &mut Decoder, rng: &mut Rng) -> Self {
        let modes = &mut decoder.modes;
        let per_time = stakes.weights.iter().sum::<f64>() / 2.0;
        let worth = |number: usize| {
            stakes.loads[number] + WEIGHT_OF_LENGTH * modes.durations[number] as f64 + stakes.costs[number] / per_time
        };
        let worths: Vec<f64> = (0..modes.durations.len()).map(worth).collect();
        let mut decoded = Decoded::default();
        modes.choose_by(&worths, &mut decoded.modes);
        decoder.ticks += 10 * modes.repair(&mut decoded.modes, rng) as u64 + 100 * worths.len() as u64;

        // The least work for its weight goes first.
        let load = |&task: &usize| stakes.loads[decoder.modes.number(task, decoded.modes[task])];
        let loads: Vec<f64> = stakes.subprojects.iter().map(|tasks| tasks.iter().map(load).sum()).collect();
        let release = |at: usize| stakes.subprojects[at].iter().map(|&task| context.windows.earliest[task]).min();
        let rank = |at: usize| (loads[at] + release(at).unwrap_or(0) as f64 / 3.0) / stakes.weights[at].max(1e-9);
        let ranks: Vec<f64> = (0..loads.len()).map(rank).collect();
        let mut order: Vec<usize> = (0..loads.len()).collect();
        order.sort_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
        let (mut offsets, mut time) = (vec![0.0; loads.len()], 0.0);
        for subproject in order {
            time += loads[subproject];
            offsets[subproject] = time * SPREAD;
        }
        Self { offsets, decoded, value: f64::INFINITY, failures: 0 }
    }

    pub fn is_settled(&self, limits: &Limits) -> bool {
        self.failures > PATIENCE * (self.offsets.len() - 1) || limits.progress() > MOST_PROGRESS
    }

    fn mutated(&self, rng: &mut Rng) -> Vec<f64> {
        let mut offsets = self.offsets.clone();
        let own = rng.usize(..offsets.len());
        // Of two others the nearer, since a long move is seldom good.
        let distance = |other: &usize| (self.offsets[*other] - self.offsets[own]).abs();
        let [first, second] = [(); 2].map(|()| (own + rng.usize(1..offsets.len().max(2))) % offsets.len());
        let other = if distance(&first) < distance(&second) { first } else { second };
        match rng.u8(..16) {
            0 => {
                let factor = (rng.f64() - 0.5).exp();
                offsets.iter_mut().for_each(|offset| *offset *= factor);
            }
            1..8 => offsets.swap(own, other),
            _ => offsets[own] += distance(&other) * (rng.f64() - 0.5) * 2.5,
        }
        offsets
    }

    /// Gives a schedule and its value, if that is the best so far.
    pub fn try_offsets(
        &mut self,
        context: &Context,
        stakes: &Stakes,
        decoder: &mut Decoder,
        rng: &mut Rng,
    ) -> Option<(Decoded, f64)> {
        self.failures += 1;
        let offsets = if self.value < f64::INFINITY { self.mutated(rng) } else { self.offsets.clone() };
        let tails = context.windows.tails.iter().zip(&stakes.subproject_of);
        let key = |(&tail, &subproject): (&Time, &usize)| (GRAIN as f64 * (offsets[subproject] - tail as f64)) as Time;
        let keys: Vec<Time> = tails.map(key).collect();
        decoder.ticks += 10 * (decoder.modes.repair(&mut self.decoded.modes, rng) + keys.len()) as u64;
        let is_whole = decoder.decode(&keys, false, &mut self.decoded, || false, context.incumbent.limits);
        (is_whole && decoder.modes.excess == 0).then_some(())?;
        let value = stakes.value(&decoder.modes, &self.decoded.modes, &self.decoded.times);
        if value <= self.value {
            self.offsets = offsets;
        }
        (value < self.value).then(|| {
            self.value = value;
            self.failures = 0;
            (self.decoded.clone(), value)
        })
    }
}
