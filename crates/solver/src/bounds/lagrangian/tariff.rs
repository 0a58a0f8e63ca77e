//! The objective, split into what each task adds to it.

use gantline_model::exhaustive::TermCase;
use gantline_model::{Detail, Fact, Mode, Model, Point, Quantity, Sum, Time};

use super::changeovers::least_total;
use crate::problem::goal::sum_range;
use crate::problem::relaxation::amount;

/// The least and the greatest value of a time.
pub type Between = (Time, Time);

/// What the times of one task add to the objective, if it is present.
#[derive(Clone, Default, PartialEq)]
pub struct Tariff {
    /// These two may be negative; no other weight is.
    per_start: i128,
    per_end: i128,
    due: Time,
    per_unit_late: i128,
    if_late: i128,
    due_from: Time,
    per_unit_early: i128,
}

impl Tariff {
    pub fn per_end(weight: i128) -> Self {
        Self { per_end: weight, ..Self::default() }
    }

    /// Whether it falls without end as a time grows.
    pub fn rewards_delay(&self) -> bool {
        self.per_start < 0 || self.per_end < 0
    }

    /// At most the cost of any such start and end: each part is monotone, and is taken at its better extreme.
    pub fn least(&self, start: Between, end: Between) -> i128 {
        let linear = |weight: i128, (low, high): Between| weight * i128::from(if weight < 0 { high } else { low });
        let late = if end.0 > self.due { self.if_late + self.per_unit_late * i128::from(end.0 - self.due) } else { 0 };
        let early = self.per_unit_early * i128::from((self.due_from - end.1).max(0));
        linear(self.per_start, start) + linear(self.per_end, end) + late + early
    }

    /// At least the absolute cost of any times from 0 to `last`.
    pub fn magnitude(&self, last: Time) -> i128 {
        let linear = (self.per_start.abs() + self.per_end.abs()) * i128::from(last);
        let late = self.if_late + self.per_unit_late * i128::from((last - self.due).max(0));
        linear + late + self.per_unit_early * i128::from(self.due_from.max(0))
    }
}

/// The parts add up to at most the objective.
pub struct Shares {
    pub tariffs: Vec<Tariff>,
    /// For each task, the weighted facts on it.
    pub facts: Vec<Vec<(Fact, i128)>>,
    /// The weights of these terms.
    pub cost: i128,
    pub makespan: i128,
    pub peak: i128,
    /// The least of the terms that are not split.
    pub floor: i128,
}

impl Shares {
    pub fn new(model: &Model, sum: &Sum, horizon: Time) -> Self {
        let count = model.tasks.len();
        let (tariffs, facts) = (vec![Tariff::default(); count], vec![Vec::new(); count]);
        let mut shares = Self { tariffs, facts, cost: 0, makespan: 0, peak: 0, floor: 0 };
        for &(term, weight) in &sum.terms {
            let weight = i128::from(weight);
            let tasks = model.tasks.iter().zip(&mut shares.tariffs);
            match term.case() {
                TermCase::Makespan => shares.makespan += weight,
                TermCase::Cost => {
                    shares.cost += weight;
                    shares.floor += weight * least_total(model, |setup| setup.cost);
                }
                TermCase::SetupTime => shares.floor += weight * least_total(model, |setup| setup.time),
                TermCase::Peak => shares.peak += weight,
                TermCase::End(task) => shares.tariffs[task.index()].per_end += weight,
                TermCase::Completion => tasks.for_each(|(task, own)| own.per_end += weight * i128::from(task.weight)),
                TermCase::Tardiness => {
                    for (task, own) in tasks {
                        let Some(due) = task.due else { continue };
                        own.due = due;
                        own.per_unit_late += weight * i128::from(task.weight);
                    }
                }
                TermCase::LateTasks => {
                    for (task, own) in tasks {
                        let Some(due) = task.due else { continue };
                        own.due = due;
                        own.if_late += weight * i128::from(task.weight);
                    }
                }
                TermCase::Earliness => {
                    for (task, own) in tasks {
                        let Some((from, early_weight)) = task.earliness() else { continue };
                        own.due_from = from;
                        own.per_unit_early += weight * i128::from(early_weight);
                    }
                }
                TermCase::Measure(at) => {
                    for summand in &model.measures[at].summands {
                        let (task, factor) = (summand.task().index(), weight * i128::from(summand.times));
                        match summand.quantity {
                            Quantity::Time(_, Point::Start) => shares.tariffs[task].per_start += factor,
                            Quantity::Time(_, Point::Finish) => shares.tariffs[task].per_end += factor,
                            Quantity::Fact(fact) => shares.facts[task].push((fact, factor)),
                        }
                    }
                }
                TermCase::MaxLateness => shares.floor += weight * sum_range(model, &term.into(), horizon).0,
            }
        }
        shares
    }
}

/// The least that a weighted fact counts if its task is in this mode, at this position, or absent.
pub fn least_of_fact(fact: Fact, factor: i128, mode: Option<(usize, &Mode)>) -> i128 {
    let is_so = match (mode, fact.detail) {
        (None, _) => false,
        (Some(_), Detail::Present) => true,
        (Some((at, _)), Detail::Mode(named)) => at == named,
        (Some((_, mode)), Detail::On(_)) if !mode.needs.is_empty() => return factor.min(0),
        (Some((_, mode)), Detail::On(resource)) => amount(&mode.uses, resource) > 0,
    };
    if is_so == fact.negated { 0 } else { factor }
}
