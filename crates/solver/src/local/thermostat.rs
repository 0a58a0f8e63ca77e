//! The temperature of simulated annealing [Kirkpatrick et al. 1983], for an objective of any scale.
//!
//! It is steered so that a set share of the worsening moves is accepted. That share falls over a round.

use fastrand::Rng;

/// By how much one accepted move cools it, and one rejected move warms it before any has been accepted.
const STEP: f64 = 0.05;
const FIRST_WARMING: f64 = 0.02;

pub struct Thermostat {
    temperature: f64,
    is_warm: bool,
    share: f64,
    last_share: f64,
    /// The factor by which each worsening move lowers the share.
    decay: f64,
}

impl Thermostat {
    /// Its round is over until one is begun.
    pub fn new() -> Self {
        Self { temperature: 0.1, is_warm: false, share: 0.0, last_share: 0.0, decay: 0.0 }
    }

    /// The share falls from `first` to `last` over `length` worsening moves.
    pub fn begin_round(&mut self, [first, last]: [f64; 2], length: f64) {
        self.share = first;
        self.last_share = last;
        self.decay = (last / first).powf(1.0 / length);
    }

    pub fn is_round_over(&self) -> bool {
        self.share <= self.last_share
    }

    /// The greatest loss that the next move may have. Drawing it first lets a hopeless move be given up early.
    pub fn allowance(&self, rng: &mut Rng) -> f64 {
        -self.temperature * (1.0 - rng.f64()).ln()
    }

    /// Notes what became of a worsening move.
    pub fn record(&mut self, is_accepted: bool) {
        self.is_warm |= is_accepted;
        let warming = if self.is_warm { STEP * self.share } else { FIRST_WARMING };
        self.temperature *= if is_accepted { 1.0 - STEP } else { 1.0 + warming };
        self.temperature = self.temperature.min(1e30);
        self.share *= self.decay;
    }
}
