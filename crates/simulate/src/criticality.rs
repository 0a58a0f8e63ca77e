//! A mixed-criticality schedule at run time: every task keeps its start, or is dropped.
//!
//! Where a resource runs short, its tasks are admitted again from the most critical down, and each
//! that no longer fits is dropped. Some admitted task is then in a level above the dropped one's
//! criticality, for otherwise they would all lie within a level that the schedule was checked at.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use gantline_model::{Model, Placement, Schedule, TaskId, Time};

use crate::{Dropped, Run, Switch};

pub(crate) struct Levels<'a> {
    model: &'a Model,
    schedule: &'a Schedule,
    /// For each task: its levels, if it has any, and its demands on renewable resources.
    levels: Vec<&'a [Time]>,
    demands: Vec<Vec<(usize, i64)>>,
}

/// Within an instant, they happen in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    End { task: usize },
    Capacity { resource: usize, by: i64 },
    Start { task: usize },
    Overrun { task: usize, level: usize },
}

/// A run at one instant.
struct State<'a> {
    of: &'a Levels<'a>,
    /// For each task; 0 unless it is running.
    current_levels: Vec<usize>,
    /// For each resource.
    capacities: Vec<i64>,
    loads: Vec<i64>,
    holders: Vec<BTreeSet<usize>>,
    run: Run,
}

impl<'a> Levels<'a> {
    pub fn new(model: &'a Model, schedule: &'a Schedule) -> Self {
        let modes =
            model.tasks.iter().zip(&schedule.tasks).map(|(task, at)| &task.modes[at.as_ref().map_or(0, |at| at.mode)]);
        let (levels, demands) = modes
            .map(|mode| {
                let uses = mode.uses.iter().filter(|&&(_, amount)| amount > 0);
                (mode.duration.levels(), uses.map(|&(resource, amount)| (resource.index(), amount)).collect())
            })
            .unzip();
        Self { model, schedule, levels, demands }
    }

    pub fn play(&self, lengths: &[Time]) -> Run {
        let resources = &self.model.resources;
        let mut state = State {
            of: self,
            current_levels: vec![0; lengths.len()],
            capacities: resources.iter().map(|it| it.as_renewable().map_or(0, |rule| rule.capacity)).collect(),
            loads: vec![0; resources.len()],
            holders: vec![BTreeSet::new(); resources.len()],
            run: Run::default(),
        };
        let undisturbed = |(at, length): (&Option<Placement>, &Time)| {
            at.clone().map(|mut at| {
                at.end = at.start + length;
                at
            })
        };
        state.run.schedule.tasks = self.schedule.tasks.iter().zip(lengths).map(undisturbed).collect();
        for instant in self.events(lengths).chunk_by(|a, b| a.0 == b.0) {
            state.pass(instant);
        }
        state.run
    }

    fn events(&self, lengths: &[Time]) -> Vec<(Time, Event)> {
        let mut events = Vec::with_capacity(2 * lengths.len());
        for (task, (at, &length)) in self.schedule.tasks.iter().zip(lengths).enumerate() {
            let Some(at) = at.as_ref().filter(|_| length > 0) else { continue };
            events.extend([(at.start, Event::Start { task }), (at.start + length, Event::End { task })]);
            for (lower, pair) in self.levels[task].windows(2).enumerate() {
                if pair[0] < length && pair[0] < pair[1] {
                    events.push((at.start + pair[0], Event::Overrun { task, level: lower + 2 }));
                }
            }
        }
        for (resource, rule) in self.model.resources.iter().enumerate() {
            let Some(rule) = rule.as_renewable() else { continue };
            for change in &rule.changes {
                let by = change.capacity - rule.capacity;
                events.push((change.during.start, Event::Capacity { resource, by }));
                events.push((change.during.end, Event::Capacity { resource, by: -by }));
            }
        }
        events.sort_unstable();
        events
    }

    fn criticality(&self, task: usize) -> usize {
        self.levels[task].len().max(1)
    }
}

impl State<'_> {
    /// Plays the events of one instant.
    fn pass(&mut self, events: &[(Time, Event)]) {
        let now = events[0].0;
        let mut strained = Vec::new();
        for &(_, event) in events {
            match event {
                Event::End { task } => self.stop(task, now),
                Event::Capacity { resource, by } => {
                    self.capacities[resource] += by;
                    strained.push(resource);
                }
                Event::Start { task } => {
                    self.current_levels[task] = 1;
                    for &(resource, amount) in &self.of.demands[task] {
                        self.loads[resource] += amount;
                        self.holders[resource].insert(task);
                        strained.push(resource);
                    }
                }
                Event::Overrun { task, level } if self.current_levels[task] > 0 => {
                    self.current_levels[task] = level;
                    self.run.switches.push(Switch { time: now, task: TaskId::new(task), level });
                }
                Event::Overrun { .. } => {}
            }
        }
        strained.retain(|&resource| self.loads[resource] > self.capacities[resource]);
        self.relieve(&strained, now);
    }

    fn stop(&mut self, task: usize, now: Time) {
        let level = std::mem::take(&mut self.current_levels[task]);
        if level > 0 {
            for &(resource, amount) in &self.of.demands[task] {
                self.loads[resource] -= amount;
                self.holders[resource].remove(&task);
            }
        }
        if level > 1 {
            self.run.switches.push(Switch { time: now, task: TaskId::new(task), level: 1 });
        }
    }

    fn relieve(&mut self, overloaded: &[usize], now: Time) {
        let of = self.of;
        // For each: the units left, and the highest level among the admitted tasks, with its task.
        let mut room: BTreeMap<usize, (i64, (usize, usize))> =
            overloaded.iter().map(|&resource| (resource, (self.capacities[resource], (0, 0)))).collect();
        let mut contenders: Vec<usize> = room.keys().flat_map(|&resource| &self.holders[resource]).copied().collect();
        // Among equals, work that is already under way is kept.
        let start = |task: usize| of.schedule.tasks[task].as_ref().map(|at| at.start);
        contenders.sort_unstable_by_key(|&task| (Reverse(of.criticality(task)), start(task), task));
        contenders.dedup();
        for task in contenders {
            let demands = &of.demands[task];
            let short = demands.iter().find_map(|(resource, amount)| room.get(resource).filter(|it| it.0 < *amount));
            if let Some(&(_, (_, cause))) = short {
                self.drop_task(task, cause, now);
                continue;
            }
            for (resource, amount) in demands {
                if let Some((left, highest)) = room.get_mut(resource) {
                    *left -= amount;
                    *highest = (self.current_levels[task], task).max(*highest);
                }
            }
        }
    }

    fn drop_task(&mut self, task: usize, cause: usize, now: Time) {
        self.stop(task, now);
        let row = &mut self.run.schedule.tasks[task];
        row.take_if(|at| {
            at.end = now;
            at.start == now
        });
        self.run.dropped.push(Dropped { time: now, task: TaskId::new(task), cause: TaskId::new(cause) });
    }
}
