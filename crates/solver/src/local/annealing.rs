//! The acceptance rule of simulated annealing [Kirkpatrick et al. 1983], for any scale and time limit.
//!
//! The temperature is steered so that a set share of the worsening moves is accepted. That share falls over a
//! round, and each round is longer than the last.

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
        allowance(self.temperature, rng)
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

/// The share of worsening moves that is accepted as a round begins, and as it ends.
const SHARES: [f64; 2] = [0.05, 0.001];
/// The worsening moves of the first round, for each thing that can move, and the growth from round to round.
const FIRST_LENGTH: f64 = 5.0;
const GROWTH: f64 = 2.0;

/// A thermostat that begins each round by itself.
pub struct Annealing {
    thermostat: Thermostat,
    /// The worsening moves of the next round.
    length: f64,
}

impl Annealing {
    pub fn new(size: usize) -> Self {
        Self { thermostat: Thermostat::new(), length: FIRST_LENGTH * size.max(20) as f64 }
    }

    pub fn allowance(&self, rng: &mut Rng) -> i64 {
        self.thermostat.allowance(rng) as i64
    }

    /// Notes what became of a worsening move.
    pub fn record(&mut self, is_accepted: bool) {
        if self.thermostat.is_round_over() {
            self.thermostat.begin_round(SHARES, self.length);
            self.length *= GROWTH;
        }
        self.thermostat.record(is_accepted);
    }
}

fn allowance(temperature: f64, rng: &mut Rng) -> f64 {
    -temperature * (1.0 - rng.f64()).ln()
}

/// Geometric cooling between known temperatures, in rounds that grow.
pub struct Cooling {
    first: f64,
    last: f64,
    temperature: f64,
    /// The ticks of this round, and those that have passed.
    length: f64,
    ticks: f64,
}

impl Cooling {
    pub fn new(first: f64, last: f64, first_ticks: u64) -> Self {
        Self { first, last, temperature: first, length: first_ticks.max(1) as f64, ticks: 0.0 }
    }

    /// Says whether a new round begins.
    pub fn advance(&mut self, ticks: u64) -> bool {
        self.ticks += ticks as f64;
        let is_over = self.ticks > self.length;
        if is_over {
            self.ticks = 0.0;
            self.length *= GROWTH;
        }
        self.temperature = self.first * (self.last / self.first).powf(self.ticks / self.length);
        is_over
    }

    /// The greatest loss that the next move may have.
    pub fn allowance(&self, rng: &mut Rng) -> i64 {
        allowance(self.temperature, rng) as i64
    }
}
