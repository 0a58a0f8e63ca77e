//! The acceptance rule of simulated annealing [Kirkpatrick et al. 1983], for any scale and time limit.
//!
//! The search cools in rounds, each longer than the last, so that a good schedule comes early. One slow cooling beats
//! several fast ones, so the last round takes most of the time and ends at the limit. That does not hold where there is
//! time for more than a search needs to settle: there, each new round is another chance.

use fastrand::Rng;

use crate::base::limits::Limits;

pub const GROWTH: f64 = 2.0;
/// A round is the last if what is left is less than so many times what the one before it took.
const LONGEST_LAST_ROUND: f64 = 14.0;
/// A search has settled in so many times the length of its first round, unless it says otherwise.
const LENGTHS_TO_SETTLE: f64 = 100.0;

/// Rounds of growing length, counted in any unit.
pub struct Rounds {
    /// For the last round, this is an estimate.
    pub length: f64,
    /// No round that would be longer than this is stretched to the limit.
    pub enough: f64,
    done: f64,
    is_last: bool,
    /// The progress towards the limit as this round began, and at the last look.
    began: f64,
    now: f64,
}

impl Rounds {
    /// A round is over until the first is begun.
    fn new(first_length: f64) -> Self {
        let (length, enough) = (first_length.max(1.0) / GROWTH, LENGTHS_TO_SETTLE * first_length);
        Self { length, enough, done: f64::INFINITY, is_last: false, began: 1.0, now: 0.0 }
    }

    /// From 0 to 1. Every round ends by the limit.
    fn phase(&self) -> f64 {
        let by_limit = (self.now - self.began) / (1.0 - self.began).max(f64::EPSILON);
        if self.is_last { by_limit } else { by_limit.max(self.done / self.length) }.min(1.0)
    }

    pub fn is_over(&self) -> bool {
        !self.is_last && self.done >= self.length
    }

    pub fn begin(&mut self, growth: f64) {
        let (took, left) = (self.now - self.began, 1.0 - self.now);
        self.is_last = left < LONGEST_LAST_ROUND * took && self.length * left < self.enough * took;
        self.length *= if self.is_last { left / took } else { growth };
        self.began = self.now;
        self.done = 0.0;
    }
}

fn between([first, last]: [f64; 2], phase: f64) -> f64 {
    first * (last / first).powf(phase)
}

/// The greatest loss that the next move may have at a temperature.
pub fn allowance(temperature: f64, rng: &mut Rng) -> f64 {
    -temperature * (1.0 - rng.f64()).ln()
}

/// By how much one accepted move cools it, and one rejected move warms it before any has been accepted.
const STEP: f64 = 0.05;
const FIRST_WARMING: f64 = 0.02;
/// The share is worked out anew after so many moves.
const MOVES_PER_SHARE: u32 = 32;

/// Steers the temperature so that a set share of the worsening moves is accepted. That share falls over a round.
pub struct Thermostat {
    /// Counted in worsening moves.
    pub rounds: Rounds,
    /// As a round begins, and as it ends.
    pub shares: [f64; 2],
    share: f64,
    temperature: f64,
    is_warm: bool,
}

impl Thermostat {
    pub fn new(shares: [f64; 2], first_length: f64) -> Self {
        Self { rounds: Rounds::new(first_length), shares, share: shares[0], temperature: 0.1, is_warm: false }
    }

    /// To be called once a turn.
    pub fn watch(&mut self, limits: &Limits) {
        self.rounds.now = limits.progress();
    }

    /// The greatest loss that the next move may have. Drawing it first lets a hopeless move be given up early.
    pub fn allowance(&self, rng: &mut Rng) -> f64 {
        allowance(self.temperature, rng)
    }

    /// Notes what became of a worsening move.
    pub fn record(&mut self, is_accepted: bool) {
        if (self.rounds.done as u32).is_multiple_of(MOVES_PER_SHARE) {
            self.share = between(self.shares, self.rounds.phase());
        }
        self.rounds.done += 1.0;
        self.is_warm |= is_accepted;
        let warming = if self.is_warm { STEP * self.share } else { FIRST_WARMING };
        self.temperature *= if is_accepted { 1.0 - STEP } else { 1.0 + warming };
        self.temperature = self.temperature.min(1e30);
    }
}

/// The share of worsening moves that is accepted as a round begins, and as it ends.
const SHARES: [f64; 2] = [0.05, 0.001];
/// The worsening moves of the first round, for each thing that can move.
const FIRST_LENGTH: f64 = 5.0;

/// A thermostat that begins each round by itself.
pub struct Annealing(Thermostat);

impl Annealing {
    pub fn new(size: usize) -> Self {
        Self(Thermostat::new(SHARES, FIRST_LENGTH * size.max(20) as f64))
    }

    /// To be called once a turn.
    pub fn watch(&mut self, limits: &Limits) {
        self.0.watch(limits);
    }

    pub fn allowance(&self, rng: &mut Rng) -> i64 {
        self.0.allowance(rng) as i64
    }

    /// Notes what became of a worsening move.
    pub fn record(&mut self, is_accepted: bool) {
        if self.0.rounds.is_over() {
            self.0.rounds.begin(GROWTH);
        }
        self.0.record(is_accepted);
    }
}

/// Geometric cooling between known temperatures.
pub struct Cooling {
    /// Counted in ticks.
    rounds: Rounds,
    pub temperatures: [f64; 2],
    temperature: f64,
}

impl Cooling {
    pub fn new(first: f64, last: f64, first_ticks: u64) -> Self {
        Self { rounds: Rounds::new(first_ticks as f64), temperatures: [first, last], temperature: first }
    }

    /// Ends a turn. Says whether a new round begins.
    pub fn advance(&mut self, ticks: u64, limits: &Limits) -> bool {
        self.rounds.done += ticks as f64;
        self.rounds.now = limits.progress();
        let is_over = self.rounds.is_over();
        if is_over {
            self.rounds.begin(GROWTH);
        }
        self.temperature = between(self.temperatures, self.rounds.phase());
        is_over
    }

    pub fn temperature(&self) -> f64 {
        self.temperature
    }

    /// The greatest loss that the next move may have.
    pub fn allowance(&self, rng: &mut Rng) -> i64 {
        allowance(self.temperature, rng) as i64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::options::Options;

    #[test]
    fn rounds_double_and_the_last_ends_cold_at_the_limit() {
        let limits = Limits::new(&Options::new().work_limit(1000));
        limits.begin_stage(limits.mark(1.0));
        let mut cooling = Cooling::new(100.0, 1.0, 2000);
        let mut beginnings = Vec::new();
        for turn in 0..1000 {
            limits.spend(200);
            beginnings.extend(cooling.advance(200, &limits).then_some(turn));
        }
        assert_eq!(beginnings, [0, 10, 30, 70, 150]);
        assert!(cooling.temperature < 1.01);
    }
}
