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

pub struct Annealing {
    temperature: f64,
    share: f64,
    /// The worsening moves of this round, and the factor by which each lowers the share.
    length: f64,
    decay: f64,
}

impl Annealing {
    pub fn new(size: usize) -> Self {
        let mut annealing =
            Self { temperature: 0.2, share: 0.0, length: FIRST_LENGTH * size.max(20) as f64 / GROWTH, decay: 0.0 };
        annealing.reheat();
        annealing
    }

    fn reheat(&mut self) {
        self.length *= GROWTH;
        self.share = FIRST_SHARE;
        self.decay = (LAST_SHARE / FIRST_SHARE).powf(1.0 / self.length);
    }

    /// Whether to keep a move that adds `loss` to the objective.
    pub fn accepts(&mut self, loss: i64, rng: &mut Rng) -> bool {
        if loss <= 0 {
            return true;
        }
        let is_accepted = (loss as f64) < -self.temperature * rng.f64().ln();
        self.temperature *= if is_accepted { 1.0 - STEP } else { 1.0 + STEP * self.share };
        self.share *= self.decay;
        if self.share < LAST_SHARE {
            self.reheat();
        }
        is_accepted
    }
}
