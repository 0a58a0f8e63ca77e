//! Rules, conditional links and measures, restated for the copies.

use super::{Keep, Restriction};
use crate::{ConditionalLink, Constraint, Demand, Detail, Fact, Measure, Model, Quantity, Schedule, Summand, TaskId};

/// A fact of the whole model, as the restriction sees it.
enum Restated {
    Open(Fact),
    Known(bool),
}

pub(super) struct Restater<'a> {
    pub restriction: &'a Restriction,
    pub whole: &'a Model,
    pub outside: Option<&'a Schedule>,
}

impl Restater<'_> {
    /// `None` if it speaks of a task of which nothing is known.
    fn fact(&self, fact: Fact) -> Option<Restated> {
        let Some(copy) = self.restriction.copy_of(fact.task) else {
            return Some(Restated::Known(fact.holds(self.whole, self.outside?)));
        };
        Some(match (fact.detail, self.restriction.tasks[copy.index()].1) {
            (Detail::Mode(mode), Keep::Mode(kept)) => Restated::Known((mode == kept) != fact.negated),
            _ => Restated::Open(Fact { task: copy, ..fact }),
        })
    }

    /// The open ones among the facts; `None` if one is unknown, or known to be `decisive`.
    fn open(&self, facts: &[Fact], decisive: bool) -> Option<Vec<Fact>> {
        let mut open = Vec::new();
        for &fact in facts {
            match self.fact(fact)? {
                Restated::Open(fact) => open.push(fact),
                Restated::Known(value) if value == decisive => return None,
                Restated::Known(_) => {}
            }
        }
        Some(open)
    }

    /// The open summands, and the sum of the known ones.
    fn sum(&self, summands: &[Summand]) -> Option<(Vec<Summand>, i128)> {
        let (mut open, mut known) = (Vec::new(), 0);
        for &Summand { quantity, times } in summands {
            let mut keep = |quantity| {
                open.push(Summand { quantity, times });
                0
            };
            let value = match quantity {
                Quantity::Time(task, point) => match self.restriction.copy_of(task) {
                    Some(copy) => keep(Quantity::Time(copy, point)),
                    None => self.outside?.get(task).map_or(0, |at| at.time(point)),
                },
                Quantity::Fact(fact) => match self.fact(fact)? {
                    Restated::Open(fact) => keep(Quantity::Fact(fact)),
                    Restated::Known(value) => value.into(),
                },
            };
            known += i128::from(times) * i128::from(value);
        }
        Some((open, known))
    }

    fn copies(&self, tasks: &[TaskId]) -> Vec<TaskId> {
        tasks.iter().filter_map(|&task| self.restriction.copy_of(task)).collect()
    }

    /// A rule on a list of tasks binds those that are copied, and says nothing of the others.
    pub fn rule(&self, Constraint { demand, when, name }: &Constraint) -> Option<Constraint> {
        let several = |tasks: &[TaskId]| Some(self.copies(tasks)).filter(|copies| copies.len() > 1);
        let demand = match demand {
            Demand::AnyOf(facts) => Demand::AnyOf(self.open(facts, true)?),
            Demand::Sum { summands, min, max } => {
                let (summands, known) = self.sum(summands)?;
                let less_known = |limit: i64| (i128::from(limit) - known).clamp(-LARGEST_LIMIT, LARGEST_LIMIT) as i64;
                Demand::Sum { summands, min: min.map(less_known), max: max.map(less_known) }
            }
            Demand::AllOrNone(tasks) => Demand::AllOrNone(several(tasks)?),
            Demand::Same(tasks, among) => Demand::Same(several(tasks)?, among.clone()),
            Demand::Different(tasks, among) => Demand::Different(several(tasks)?, among.clone()),
            Demand::Consecutive(pair, machine) => Demand::Consecutive(several(pair)?.try_into().ok()?, *machine),
            Demand::SameOrder(lists) => {
                let is_copied = |&at: &usize| lists.iter().all(|list| self.restriction.copy_of(list[at]).is_some());
                let positions: Vec<usize> = (0..lists.first()?.len()).filter(is_copied).collect();
                let copied = |list: &Vec<TaskId>| several(&positions.iter().map(|&at| list[at]).collect::<Vec<_>>());
                Demand::SameOrder(lists.iter().map(copied).collect::<Option<_>>()?)
            }
        };
        Some(Constraint { demand, when: self.open(when, false)?, name: name.clone() })
    }

    pub fn link(&self, ConditionalLink { link, when, links_before }: &ConditionalLink) -> Option<ConditionalLink> {
        Some(ConditionalLink {
            link: self.restriction.link(link)?,
            when: self.open(when, false)?,
            links_before: *links_before,
        })
    }

    /// It counts the copies alone.
    pub fn measure(&self, Measure { name, summands }: &Measure) -> Measure {
        let restate = |summand: &Summand| {
            let (mut open, known) = self.sum(std::slice::from_ref(summand))?;
            let Quantity::Fact(fact) = summand.quantity else { return open.pop() };
            // A copy that keeps its mode is present, so its presence stands for what that mode makes true.
            let copy = self.restriction.copy_of(fact.task).filter(|_| known != 0);
            open.pop().or(copy.map(|copy| Summand { quantity: Quantity::Fact(Fact::present(copy)), ..*summand }))
        };
        let open = summands.iter().filter_map(restate);
        Measure { name: name.clone(), summands: open.collect() }
    }
}

/// What is left of a sum's limit is held to this, which fits any arithmetic on it.
const LARGEST_LIMIT: i128 = 1 << 62;
