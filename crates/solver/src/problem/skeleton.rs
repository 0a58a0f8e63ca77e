//! A model with its logic settled as in one schedule, so that only modes, orders and times are left to choose.
//!
//! An absent task becomes one without length or links. A replenished stock becomes links from the tasks that
//! produce to those that consume, first in, first out. A schedule that keeps those links never runs short.

use std::borrow::Cow;
use std::collections::VecDeque;

use gantline_model::{Feature, Link, Model, ResourceKind, Schedule, Task, TaskId, Time};

use super::{Problem, REPLENISHMENT};

/// What a skeleton takes from a schedule.
#[derive(Default, PartialEq)]
pub struct Settlement {
    absent: Vec<usize>,
    /// A producer and a consumer.
    supplies: Vec<(usize, usize)>,
    /// A consumer and the time of a delivery that it needs.
    arrivals: Vec<(usize, Time)>,
}

/// A change of a stock's level, by a task or by the stock itself.
#[derive(Clone, Copy)]
struct Event {
    time: Time,
    amount: i64,
    task: Option<usize>,
}

/// For each resource, whether it is a stock whose level matters at times, and not only in the end.
fn replenished(model: &Model) -> Vec<bool> {
    let is_delivered = |kind: &ResourceKind| matches!(kind, ResourceKind::Stock(stock) if !stock.deliveries.is_empty());
    let mut found: Vec<bool> = model.resources.iter().map(|resource| is_delivered(&resource.kind)).collect();
    for (stock, _) in model.tasks.iter().flat_map(|task| &task.modes).flat_map(|mode| &mode.produces) {
        found[stock.index()] = true;
    }
    found
}

impl Settlement {
    /// Whether schedules of the problem can differ in what they settle.
    pub fn matters(problem: &Problem) -> bool {
        problem.features.has(Feature::Optional) || problem.features.has_any(&REPLENISHMENT)
    }

    /// For want of a schedule: of the optional tasks only the first of each list, and no links for stocks.
    pub fn guess(model: &Model) -> Self {
        let mut is_present: Vec<bool> = model.tasks.iter().map(|task| !task.optional).collect();
        for first in model.one_of.iter().filter_map(|list| list.first()) {
            is_present[first.index()] = true;
        }
        Self { absent: (0..is_present.len()).filter(|&task| !is_present[task]).collect(), ..Self::default() }
    }

    /// That of a valid schedule.
    pub fn of(model: &Model, schedule: &Schedule) -> Self {
        let absent = (0..model.tasks.len()).filter(|&task| schedule.tasks[task].is_none()).collect();
        let mut settlement = Self { absent, ..Self::default() };
        let mut events = vec![Vec::new(); model.resources.len()];
        for (index, (task, row)) in model.tasks.iter().zip(&schedule.tasks).enumerate() {
            let Some(at) = row else { continue };
            for &(stock, amount) in &task.modes[at.mode].produces {
                events[stock.index()].push(Event { time: at.end, amount, task: Some(index) });
            }
            for &(stock, amount) in &task.modes[at.mode].consumes {
                events[stock.index()].push(Event { time: at.start, amount: -amount, task: Some(index) });
            }
        }
        for ((resource, mut events), is_replenished) in model.resources.iter().zip(events).zip(replenished(model)) {
            let (ResourceKind::Stock(stock), true) = (&resource.kind, is_replenished) else { continue };
            events.push(Event { time: -1, amount: stock.initial, task: None });
            events.extend(stock.deliveries.iter().map(|it| Event { time: it.time, amount: it.amount, task: None }));
            events.sort_by_key(|event| (event.time, event.amount < 0));
            settlement.supply(&events);
        }
        settlement.supplies.sort_unstable();
        settlement.supplies.dedup();
        settlement
    }

    /// Meets each demand on one stock from the oldest lots.
    fn supply(&mut self, events: &[Event]) {
        let mut lots = VecDeque::new();
        for event in events {
            if event.amount > 0 {
                lots.push_back(*event);
            }
            let mut wanted = -event.amount;
            while let Some(lot) = lots.front_mut().filter(|_| wanted > 0) {
                let taken = wanted.min(lot.amount);
                wanted -= taken;
                lot.amount -= taken;
                match (lot.task, event.task) {
                    (Some(from), Some(to)) if from != to => self.supplies.push((from, to)),
                    (None, Some(to)) if lot.time > 0 => self.arrivals.push((to, lot.time)),
                    _ => {}
                }
                if lot.amount == 0 {
                    lots.pop_front();
                }
            }
        }
    }

    /// The model so settled. Only its tasks, links and resources count.
    pub fn skeleton<'a>(&self, problem: &Problem<'a>) -> Cow<'a, Model> {
        if !Self::matters(problem) {
            return Cow::Borrowed(problem.model);
        }
        let mut model = problem.model.clone();
        let is_replenished = replenished(&model);
        for &task in &self.absent {
            model.tasks[task] = Task::new("", 0).weight(0);
        }
        for task in &mut model.tasks {
            task.optional = false;
            for mode in &mut task.modes {
                mode.produces.clear();
                mode.consumes.retain(|(stock, _)| !is_replenished[stock.index()]);
            }
        }
        let is_present = |task: TaskId| self.absent.binary_search(&task.index()).is_err();
        model.links.retain(|link| is_present(link.from) && is_present(link.to));
        model.links.extend(self.supplies.iter().map(|&(from, to)| Link::new(TaskId::new(from), TaskId::new(to))));
        for &(task, time) in &self.arrivals {
            model.tasks[task].release = model.tasks[task].release.max(time);
        }
        Cow::Owned(model)
    }

    /// Turns a schedule of the skeleton into one of the model.
    pub fn restore(&self, schedule: &mut Schedule) {
        self.absent.iter().for_each(|&task| schedule.tasks[task] = None);
    }
}
