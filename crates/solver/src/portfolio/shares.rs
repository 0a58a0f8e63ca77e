//! How a thread's work is shared between its workers.
//!
//! Each aim gets one of three budgets, by how the search stands. Workers with the same aim split it by their
//! measured reward for each tick (probability matching), and one that has just found a schedule gets a boost that
//! fades. Turns are then dealt by stride scheduling [Waldspurger and Weihl 1995].

/// The budgets: for the aim that the search now hangs on, for one that helps it, and for one that may come to matter.
const LEADING: f64 = 1.0;
const HELPING: f64 = 0.4;
const WAITING: f64 = 0.1;
/// Before it has earned anything, a worker counts this much less for each step that it is more general than others.
const GENERALITY_DISCOUNT: f64 = 0.15;
/// Every worker begins as if it had just had a success after this many ticks, a few turns' worth.
const HEAD_START: f64 = 500_000.0;

/// What a worker is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    FirstSchedule,
    Improvement,
    Proof,
    /// Raising the bound step by step.
    Bound,
    /// Solving a relaxation, which ends by itself.
    Relaxation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    NoSchedule,
    ProofInSight,
    ProofOutOfSight,
}

fn budget(aim: Aim, phase: Phase) -> f64 {
    match (phase, aim) {
        (Phase::NoSchedule, Aim::FirstSchedule) => LEADING,
        (Phase::NoSchedule, Aim::Improvement | Aim::Proof) => HELPING,
        (Phase::NoSchedule, Aim::Bound | Aim::Relaxation) => WAITING * HELPING,
        (Phase::ProofInSight, Aim::Proof) => LEADING,
        (Phase::ProofInSight, Aim::FirstSchedule | Aim::Improvement | Aim::Bound | Aim::Relaxation) => WAITING,
        (Phase::ProofOutOfSight, Aim::Improvement | Aim::Relaxation) => LEADING,
        (Phase::ProofOutOfSight, Aim::Bound) => HELPING,
        (Phase::ProofOutOfSight, Aim::FirstSchedule | Aim::Proof) => WAITING * HELPING,
    }
}

/// What one worker has cost and earned.
pub struct Account {
    aim: Aim,
    prior: f64,
    ticks: f64,
    ticks_at_last_success: f64,
    /// Its successes and its ticks, each weighted by the thread's work at the time, so that late ones count most.
    reward: f64,
    cost: f64,
}

impl Account {
    /// `generality` is 0 for a worker that is made for models like this one.
    pub fn new(aim: Aim, generality: i32) -> Self {
        let prior = GENERALITY_DISCOUNT.powi(generality);
        Self { aim, prior, ticks: HEAD_START, ticks_at_last_success: HEAD_START, reward: 0.0, cost: HEAD_START.powi(2) }
    }

    /// Books a turn, taken when the thread had done `thread_ticks` in all.
    pub fn book(&mut self, ticks: u64, improved: bool, thread_ticks: u64) {
        let lateness = HEAD_START + thread_ticks as f64;
        self.ticks += ticks as f64;
        self.cost += ticks as f64 * lateness;
        if improved {
            self.reward += lateness;
            self.ticks_at_last_success = self.ticks;
        }
    }

    fn rate(&self) -> f64 {
        self.reward / self.cost
    }

    /// From 1 at a success down to 0, as its work since then comes to outweigh its work before.
    fn freshness(&self) -> f64 {
        (self.ticks_at_last_success / self.ticks).powi(2)
    }

    /// Its weight among `all` the accounts of its thread, which include it.
    pub fn share<'a>(&self, all: impl Iterator<Item = &'a Self> + Clone, phase: Phase) -> f64 {
        let rivals = all.filter(|other| other.aim == self.aim);
        let rates = rivals.clone().map(Self::rate).sum::<f64>().max(f64::MIN_POSITIVE);
        let priors: f64 = rivals.clone().map(|rival| rival.prior).sum();
        let merit = |account: &Self| account.prior / priors + account.rate() / rates;
        let part = merit(self) / rivals.map(merit).sum::<f64>();
        let boost = match self.aim {
            Aim::Improvement => LEADING * self.freshness(),
            Aim::Proof if phase == Phase::ProofOutOfSight => HELPING * self.freshness(),
            Aim::FirstSchedule | Aim::Proof | Aim::Bound | Aim::Relaxation => 0.0,
        };
        part * (budget(self.aim, phase) + boost)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worker_that_earns_gets_more_whatever_was_expected() {
        let mut accounts = [Account::new(Aim::Improvement, 0), Account::new(Aim::Improvement, 1)];
        let shares = |all: &[Account; 2]| all.each_ref().map(|one| one.share(all.iter(), Phase::ProofOutOfSight));
        assert!(shares(&accounts)[0] > 5.0 * shares(&accounts)[1]);
        for turn in 0..100 {
            accounts[turn % 2].book(200_000, turn % 10 == 9, 200_000 * turn as u64);
        }
        assert!(shares(&accounts)[1] > 2.0 * shares(&accounts)[0]);
    }
}
