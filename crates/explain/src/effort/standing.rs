//! The best schedule so far and what is proved of it, by the misses, their sum, and then the model's own objective.

use gantline_model::{Miss, Outcome, Schedule, Score, Status, Time, Unmet};

/// A schedule of the model's own tasks.
#[derive(Clone)]
pub struct Found {
    pub schedule: Schedule,
    pub misses: Vec<Miss>,
    pub objective: Score,
    pub best_case: Option<Time>,
}

impl Found {
    /// The number of misses, and their sum.
    pub fn shortfall(&self) -> [i64; 2] {
        [self.misses.len() as i64, self.misses.iter().map(|miss| miss.by).sum()]
    }

    fn ranks(&self) -> Vec<i64> {
        [&self.shortfall(), self.objective.values()].concat()
    }
}

#[derive(Clone, Default)]
pub struct Standing {
    pub best: Option<Found>,
    /// No schedule's ranks come before these, in the order of a dictionary. The last ranks may be missing.
    bound: Vec<i64>,
}

impl Standing {
    /// Of two that are equally good, the later is kept: it has been tidied or moves less.
    pub fn offer(&mut self, found: Found) {
        if self.best.as_ref().is_none_or(|best| found.ranks() <= best.ranks()) {
            self.best = Some(found);
        }
    }

    pub fn raise_bound(&mut self, bound: &[i64]) {
        if *bound > self.bound[..] {
            self.bound = bound.to_vec();
        }
    }

    /// Takes in a bound on the objective that holds for all schedules with the best one's shortfall, or less.
    pub fn raise_own_bound(&mut self, own: Option<&Score>) {
        if let Some((best, own)) = self.best.as_ref().zip(own).filter(|_| self.is_least()) {
            self.raise_bound(&[&best.shortfall(), own.values()].concat());
        }
    }

    pub fn is_infeasible(&self) -> bool {
        self.bound.first().is_some_and(|&misses| misses > 0)
    }

    /// How many of the best schedule's first ranks meet the bound.
    fn proved_ranks(&self) -> usize {
        let ranks = self.best.as_ref().map(Found::ranks).unwrap_or_default();
        ranks.iter().zip(&self.bound).take_while(|(rank, bound)| rank == bound).count()
    }

    pub fn is_least(&self) -> bool {
        self.proved_ranks() >= 2
    }

    pub fn is_best(&self) -> bool {
        self.best.as_ref().is_some_and(|best| self.proved_ranks() == best.ranks().len())
    }

    pub fn outcome(&self) -> Outcome {
        let mut outcome = Outcome::new(if self.is_infeasible() { Status::Infeasible } else { Status::Unknown });
        let Some(Found { schedule, misses, objective, best_case }) = self.best.clone() else { return outcome };
        if misses.is_empty() {
            outcome.status = if self.is_best() { Status::Optimal } else { Status::Feasible };
            let own = self.bound.get(2..).filter(|own| own.len() == objective.values().len());
            outcome.bound = own.map(|own| Score::ranked(own.to_vec()));
        } else {
            let unmet = outcome.unmet.insert(Unmet::default());
            unmet.misses = misses;
            unmet.is_fewest = self.proved_ranks() >= 1;
            unmet.is_least = self.is_least();
            unmet.is_best = self.is_best();
        }
        outcome.schedule = Some(schedule);
        outcome.objective = Some(objective);
        outcome.best_case = best_case;
        outcome
    }
}
