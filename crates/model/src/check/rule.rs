//! Each of the model's rules holds, or lapses.

use std::collections::HashMap;

use super::{Placed, Violation, placed, users_by_start};
use crate::text::quoted;
use crate::{Demand, Detail, Fact, Model, Quantity, ResourceId, Schedule, Subject, Summand, TaskId, Time};

pub(super) fn holds(model: &Model, schedule: &Schedule, fact: Fact) -> bool {
    let is_so = placed(model, schedule, fact.task).is_some_and(|placed| match fact.detail {
        Detail::Present => true,
        Detail::Mode(mode) => placed.at.mode == mode,
        Detail::On(resource) => placed.is_on(resource),
    });
    is_so != fact.negated
}

pub(super) fn total(model: &Model, schedule: &Schedule, summands: &[Summand]) -> i128 {
    let value = |quantity: Quantity| match quantity {
        Quantity::Time(task, point) => schedule.get(task).map_or(0, |at| at.time(point)),
        Quantity::Fact(fact) => holds(model, schedule, fact).into(),
    };
    summands.iter().map(|summand| i128::from(summand.times) * i128::from(value(summand.quantity))).sum()
}

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    let mut judge = Judge { model, schedule, places: None };
    for (index, rule) in model.rules.iter().enumerate() {
        if rule.when.iter().all(|&fact| holds(model, schedule, fact))
            && let Some(fault) = judge.fault(&rule.demand)
        {
            found.push(Violation(format!("{} is broken: {fault}", model.title(Subject::Rule(index)))));
        }
    }
}

struct Judge<'a> {
    model: &'a Model,
    schedule: &'a Schedule,
    /// The position of each task among the users of each machine, once a rule asks.
    places: Option<HashMap<(ResourceId, TaskId), usize>>,
}

impl<'a> Judge<'a> {
    fn name(&self, task: TaskId) -> String {
        quoted(&self.model[task].name)
    }

    fn present(&self, tasks: &[TaskId]) -> Vec<Placed<'a>> {
        tasks.iter().filter_map(|&task| placed(self.model, self.schedule, task)).collect()
    }

    fn fault(&mut self, demand: &Demand) -> Option<String> {
        let (model, schedule) = (self.model, self.schedule);
        let resource = |id: ResourceId| quoted(&model[id].name);
        match demand {
            Demand::AnyOf(facts) => {
                facts.iter().all(|&fact| !holds(model, schedule, fact)).then(|| "none of its facts holds".to_owned())
            }
            Demand::Sum { summands, min, max } => {
                let sum = total(model, schedule, summands);
                let low = min.filter(|&min| sum < min.into()).map(|min| format!("its sum is {sum}, below {min}"));
                low.or(max.filter(|&max| sum > max.into()).map(|max| format!("its sum is {sum}, above {max}")))
            }
            Demand::AllOrNone(tasks) => {
                let absent = tasks.iter().find(|&&task| schedule.get(task).is_none())?;
                let present = tasks.iter().find(|&&task| schedule.get(task).is_some())?;
                Some(format!("{} is present, but {} is not", self.name(*present), self.name(*absent)))
            }
            Demand::Same(tasks, among) => {
                let present = self.present(tasks);
                among.iter().find_map(|&id| {
                    let on = present.iter().find(|it| it.is_on(id))?;
                    let off = present.iter().find(|it| !it.is_on(id))?;
                    Some(format!("{} uses {}, but {} does not", self.name(on.id), resource(id), self.name(off.id)))
                })
            }
            Demand::Different(tasks, among) => {
                let present = self.present(tasks);
                among.iter().find_map(|&id| {
                    let mut on = present.iter().filter(|it| it.is_on(id));
                    let (first, second) = on.next().zip(on.next())?;
                    Some(format!("{} and {} both use {}", self.name(first.id), self.name(second.id), resource(id)))
                })
            }
            &Demand::Consecutive([first, second], machine) => {
                let places = self.places.get_or_insert_with(|| places_on_machines(model, schedule));
                let is_next = *places.get(&(machine, second))? == places.get(&(machine, first))? + 1;
                (!is_next).then(|| {
                    format!("on {}, {} is not next after {}", resource(machine), self.name(second), self.name(first))
                })
            }
            Demand::SameOrder(lists) => {
                let mut pairs =
                    lists.iter().enumerate().flat_map(|(at, a)| lists[at + 1..].iter().map(move |b| (a, b)));
                pairs.find_map(|(a, b)| self.inversion(a, b))
            }
        }
    }

    /// Two positions whose tasks start in one order in `a`, and in the other in `b`.
    fn inversion(&self, a: &[TaskId], b: &[TaskId]) -> Option<String> {
        let start = |task: TaskId| Some(self.schedule.get(task)?.start);
        let mut starts: Vec<(Time, Time, usize)> =
            (0..a.len()).filter_map(|at| Some((start(a[at])?, start(b[at])?, at))).collect();
        starts.sort_unstable();
        let pair = starts.windows(2).find(|pair| pair[1].1 < pair[0].1)?;
        let [i, j] = [pair[0].2, pair[1].2];
        Some(format!(
            "{} starts before {}, but {} after {}",
            self.name(a[i]),
            self.name(a[j]),
            self.name(b[i]),
            self.name(b[j])
        ))
    }
}

fn places_on_machines(model: &Model, schedule: &Schedule) -> HashMap<(ResourceId, TaskId), usize> {
    let mut places = HashMap::new();
    for (machine, _, users) in users_by_start(model, schedule, |rule| rule.capacity == 1) {
        places.extend(users.iter().enumerate().map(|(place, user)| ((machine, user.id), place)));
    }
    places
}
