//! Whether a part has a schedule.

use gantline_model::{Model, Status, check_schedule};

use super::cycle::{self, Finding};
use super::helpers::Helpers;
use super::part::{Easing, Part};
use super::submodel;
use crate::budget::Budget;

/// The work that a solve is first given: so much, and so much more for each task and rule.
const FIRST_WORK: (u64, u64) = (10_000, 20);
/// The work of building a model and setting the solver up, which the solver does not count; likewise.
const SETUP_WORK: (u64, u64) = (30, 2);
/// The solver goes on to improve a plan, so plans are asked for in growing steps, from this one.
const FIRST_PLAN_WORK: u64 = 500;
const GROWTH: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Feasible,
    Infeasible,
    /// More work might tell.
    Unknown,
    /// No amount of work will tell.
    BeyondSolver,
}

pub struct Oracle<'a> {
    pub model: &'a Model,
    pub helpers: Helpers<'a>,
    pub budget: Budget,
    /// The work that may yet go on solves that decide nothing, before the budget is given up.
    pub patience: u64,
}

impl<'a> Oracle<'a> {
    pub fn new(model: &'a Model, budget: Budget) -> Self {
        Self { model, helpers: Helpers::of(model), budget, patience: u64::MAX }
    }

    /// An answer for little work.
    pub fn ask(&mut self, part: &Part, easing: Option<Easing>) -> Verdict {
        self.ask_harder(part, easing, 0)
    }

    /// Each `round` allows several times the work of the one before.
    pub fn ask_harder(&mut self, part: &Part, easing: Option<Easing>, round: u32) -> Verdict {
        if self.budget.is_spent() {
            return Verdict::Unknown;
        }
        if cycle::decides(self.model, &self.helpers, part) {
            return match cycle::find(self.model, &self.helpers, part, easing, &mut self.budget) {
                Finding::Clash(_) => Verdict::Infeasible,
                Finding::Consistent => Verdict::Feasible,
                Finding::OutOfBudget => Verdict::Unknown,
            };
        }
        let size = part.size() + self.helpers.outside(part).len() as u64;
        if !self.budget.pay(SETUP_WORK.0 + SETUP_WORK.1 * size) {
            return Verdict::Unknown;
        }
        let sub = submodel::build(self.model, part, &self.helpers, easing);
        let most = (FIRST_WORK.0 + FIRST_WORK.1 * size).saturating_mul(GROWTH.saturating_pow(round));
        let mut work = if sub.is_uncertain() { FIRST_PLAN_WORK } else { most };
        loop {
            let Some(outcome) = self.budget.solve(&sub, work, 1) else { return Verdict::BeyondSolver };
            debug_assert!(outcome.schedule.iter().all(|schedule| check_schedule(&sub, schedule).is_empty()));
            match outcome.status {
                Status::Optimal | Status::Feasible => return Verdict::Feasible,
                Status::Infeasible => return Verdict::Infeasible,
                Status::Unknown if self.budget.is_spent() => return Verdict::Unknown,
                Status::Unknown if work < most => work = most.min(work.saturating_mul(GROWTH)),
                // It gave up with work to spare.
                Status::Unknown if outcome.statistics.work < work / 100 => return Verdict::BeyondSolver,
                Status::Unknown => break,
            }
        }
        self.patience = self.patience.saturating_sub(work);
        if self.patience == 0 {
            self.budget.cap(0);
        }
        Verdict::Unknown
    }
}
