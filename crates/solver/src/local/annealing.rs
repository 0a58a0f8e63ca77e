//! The acceptance rule of simulated annealing [Kirkpatrick, Gelatt and Vecchi 1983], for any scale and time limit.
//!
//! The temperature is steered so that a set share of the worsening moves is accepted. That share falls over a
//! round, and each round is longer than the last.

use fastrand::Rng;

/// The share of worsening moves that is accepted as a round begins, and as it ends.
const FIRST_SHARE: f64 = 0.05;
const LAST_SHARE: f64 = 0.001;
/// The worsening moves of the first round, for each thing that can move, and the growth from round to round.
const FIRST_LENGTH: f64 = 5.0;
const GROWTH: f64 = 2.0;
/// By how much one accepted move cools it.
const STEP: f64 = 0.05;
/// By how much a rejected move warms it, before any has been accepted.
const FIRST_WARMING: f64 = 0.01;

pub struct Annealing {
    temperature: f64,
    /// It has accepted a worsening move, so the temperature has found the scale of the objective.
    is_warm: bool,
    share: f64,
    /// The worsening moves of this round, and the factor by which each lowers the share.
    length: f64,
    decay: f64,
}

impl Annealing {
    pub fn new(size: usize) -> Self {
        let mut annealing = Self {
            temperature: 0.2,
            is_warm: false,
            share: 0.0,
            length: FIRST_LENGTH * size.max(20) as f64 / GROWTH,
            decay: 0.0,
        };
        annealing.reheat();
        annealing
    }

    fn reheat(&mut self) {
        self.length *= GROWTH;
        self.share = FIRST_SHARE;
        self.decay = (LAST_SHARE / FIRST_SHARE).powf(1.0 / self.length);
    }

    /// The greatest loss that the next move may have. Drawing it first lets a hopeless move be given up early.
    pub fn allowance(&self, rng: &mut Rng) -> i64 {
        allowance(self.temperature, rng)
    }

    /// Notes what became of a worsening move.
    pub fn record(&mut self, is_accepted: bool) {
        self.is_warm |= is_accepted;
        let warming = if self.is_warm { STEP * self.share } else { FIRST_WARMING };
        self.temperature *= if is_accepted { 1.0 - STEP } else { 1.0 + warming };
        self.share *= self.decay;
        if self.share < LAST_SHARE {
            self.reheat();
        }
    }
}

fn allowance(temperature: f64, rng: &mut Rng) -> i64 {
    (-temperature * (1.0 - rng.f64()).ln()) as i64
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
        allowance(self.temperature, rng)
    }
}
