//! A known schedule in the terms of an encoding: as a guide, as the only solution, or as choices to keep.

use std::collections::HashSet;

use gantline_model::{Placement, Schedule};

use super::{Encoding, Order};
use crate::problem::Problem;
use crate::problem::project::starts_of;

impl Encoding {
    /// Steers decisions on the project's starts and orders towards a schedule.
    pub fn prefer_starts(&mut self, schedule: &Schedule) {
        let times = starts_of(schedule);
        for (&start, &time) in self.starts.iter().zip(&times) {
            self.engine.prefer(start.into(), time);
        }
        for &Order { pair, first_leads } in &self.orders {
            self.engine.prefer_true(if times[pair.first] <= times[pair.second] { first_leads } else { !first_leads });
        }
    }

    /// Steers all decisions towards a schedule.
    pub fn prefer(&mut self, problem: &Problem, schedule: &Schedule) {
        self.prefer_starts(schedule);
        for (task, placement) in self.tasks.iter().zip(&schedule.tasks) {
            task.values(placement.as_ref(), &problem.pools).for_each(|(view, value)| self.engine.prefer(view, value));
        }
        for &(lit, first, second) in &self.sequencings {
            let holds = |a: &Placement| schedule.tasks[second].as_ref().is_some_and(|b| a.end <= b.start);
            self.engine.prefer_true(if schedule.tasks[first].as_ref().is_some_and(holds) { lit } else { !lit });
        }
        let times = |task: usize| schedule.tasks[task].as_ref().map(|at| (at.start, at.end));
        for &(lit, a, b) in &self.batchings {
            self.engine.prefer_true(if times(a).is_some() && times(a) == times(b) { lit } else { !lit });
        }
        for &(lit, a, b) in &self.job_orders {
            self.engine.prefer_true(if times(a) <= times(b) { lit } else { !lit });
        }
        self.prefer_successions(problem, schedule);
        self.engine.spend(2 * (self.starts.len() + self.orders.len() + self.sequencings.len()) + 30 * self.tasks.len());
    }

    fn prefer_successions(&mut self, problem: &Problem, schedule: &Schedule) {
        let mut visits = Vec::new();
        for (task, row) in schedule.tasks.iter().enumerate().filter(|_| !self.successions.is_empty()) {
            let Some(at) = row.as_ref().filter(|at| at.start < at.end) else { continue };
            visits.extend(at.uses(&problem.model.tasks[task]).map(|(resource, _)| (resource, at.start, task)));
        }
        visits.sort_unstable();
        visits.dedup_by_key(|&mut (resource, start, _)| (resource, start));
        let mut arcs = HashSet::new();
        for (position, &(resource, _, task)) in visits.iter().enumerate() {
            arcs.insert((resource, visits[..position].last().filter(|it| it.0 == resource).map(|it| it.2), task));
        }
        for &(lit, resource, before, after) in &self.successions {
            self.engine.prefer_true(if arcs.contains(&(resource, before, after)) { lit } else { !lit });
        }
        self.engine.spend(10 * self.successions.len());
    }

    /// Leaves this schedule as the only solution.
    pub fn fix(&mut self, problem: &Problem, schedule: &Schedule) {
        let starts =
            self.starts.iter().zip(&schedule.tasks).filter_map(|(&start, at)| Some((start.into(), at.as_ref()?.start)));
        let others = self
            .tasks
            .iter()
            .zip(&schedule.tasks)
            .flat_map(|(task, placement)| task.values(placement.as_ref(), &problem.pools));
        for (view, value) in starts.chain(others) {
            self.engine.require(view.at_least(value));
            self.engine.require(view.at_most(value));
        }
    }

    /// Keeps the schedule's choice of tasks, modes and resources, and asks for no task to wait for its due date.
    pub fn keep_choices(&mut self, problem: &Problem, schedule: &Schedule) {
        for (task, placement) in self.tasks.iter_mut().zip(&schedule.tasks) {
            task.target = None;
            let counts: Vec<_> =
                task.variants.iter().flat_map(|variant| &variant.picks).map(|pick| pick.count).collect();
            for (count, value) in task.values(placement.as_ref(), &problem.pools).filter(|it| counts.contains(&it.0)) {
                self.engine.require(count.at_least(value));
            }
            self.engine.require(
                task.variants.get(task.variant_of(placement.as_ref())).map_or(!task.present, |variant| variant.lit),
            );
        }
    }
}
