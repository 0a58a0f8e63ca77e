//! What has been placed on one resource so far, and where there is room for more.

use std::sync::Arc;

use gantline_model::{Renewable, ResourceId, Setup, Stock, Time, WorkingTime};

use crate::problem::families::{BEGINNING, Families, Family};
use crate::problem::profile::{Lanes, Profile, Sparse};
use crate::problem::project::FOREVER;
use crate::problem::relaxation::capacity_steps;

/// No task is placed this late.
pub const NEVER: Time = FOREVER / 8;
/// Gaps more than this many tasks before the last are left unfilled, which bounds the work for each task.
const LOOK_BACK: usize = 500;

/// A task on a machine, or a batch.
#[derive(Clone, Copy)]
struct Run {
    start: Time,
    end: Time,
    family: Family,
    load: i64,
}

/// What a task asks of a resource.
#[derive(Clone, Copy)]
pub struct Request {
    pub start: Time,
    pub end: Time,
    /// The least and the most time that it would take at another start.
    pub lengths: (Time, Time),
    pub family: Family,
    pub amount: i64,
    /// It would rather wait for a batch to join than open one.
    pub waits: bool,
}

/// What a placement adds to the terms `cost` and `setup_time`.
#[derive(Clone, Copy, Default)]
pub struct Expense {
    pub cost: i64,
    pub setup_time: i64,
}

pub struct Site<'a> {
    id: ResourceId,
    pub rule: &'a Renewable,
    families: &'a Families,
    pub calendar: Arc<WorkingTime>,
    pub peak: i64,
    /// Unless its runs say it all.
    profile: Option<(Lanes, Sparse)>,
    /// By start, if no two overlap.
    runs: Option<Vec<Run>>,
}

impl<'a> Site<'a> {
    pub fn new(id: ResourceId, rule: &'a Renewable, families: &'a Families, calendar: Arc<WorkingTime>) -> Self {
        let steps = capacity_steps(rule);
        let peak = steps.iter().map(|step| step.1).fold(0, i64::max);
        let has_runs = rule.batch || peak == 1;
        let profile = (!has_runs || !rule.changes.is_empty()).then(|| {
            let lanes = Lanes::single(peak);
            let mut profile = Sparse::new(&lanes);
            for (&(start, capacity), end) in steps.iter().zip(steps.iter().skip(1).map(|step| step.0).chain([NEVER])) {
                profile.take(start, end, (peak - capacity) as u64);
            }
            (lanes, profile)
        });
        Self { id, rule, families, calendar, peak, profile, runs: has_runs.then(Vec::new) }
    }

    fn setup(&self, from: Family, to: Family) -> Option<&'a Setup> {
        let row = self.families.after(self.id, from);
        row.binary_search_by_key(&to, |entry| entry.0).ok().map(|at| &self.rule.setups[row[at].1 as usize])
    }

    /// The first start from `start` on that the setup after `before` allows.
    fn ready(&self, before: Option<&Run>, family: Family, start: Time) -> Time {
        let free_from = before.map_or(0, |run| run.end);
        match self.setup(before.map_or(BEGINNING, |run| run.family), family) {
            None => start.max(free_from),
            Some(setup) if setup.forbidden => NEVER,
            Some(setup) if self.rule.attached_setups && setup.time > 0 => {
                self.calendar.first_gap(free_from.max(start - setup.time), setup.time) + setup.time
            }
            Some(setup) => start.max(free_from + setup.time),
        }
    }

    /// The request's own start if there is room then, and otherwise a later one that is worth trying, or `NEVER`.
    /// With it comes the end of the batch to join, if that is the way.
    pub fn room_for(&self, request: &Request, ticks: &mut u64) -> (Time, Option<Time>) {
        let &Request { start, end, lengths, amount, .. } = request;
        *ticks += 15;
        if amount > self.peak {
            return (NEVER, None);
        }
        if let Some((lanes, profile)) = &self.profile
            && let Some((_, free_from)) = profile.last_blocked(lanes, start, end, amount as u64)
        {
            *ticks += 30;
            let from = if self.rule.changes.is_empty() {
                free_from.max(profile.recent_past(2 * LOOK_BACK))
            } else {
                free_from
            };
            return (profile.first_fit(lanes, from, lengths.0, amount as u64), None);
        }
        let Some(runs) = &self.runs else { return (start, None) };
        let can_join = |run: &&Run| {
            self.rule.batch
                && run.start >= start
                && run.family == request.family
                && run.load + amount <= self.peak
                && (lengths.0..=lengths.1).contains(&(run.end - run.start))
        };
        let first = runs.partition_point(|run| run.end <= start).max(runs.len().saturating_sub(LOOK_BACK));
        if let Some(run) = runs[first..].iter().take_while(|_| request.waits).find(can_join) {
            return (run.start, Some(run.end));
        }
        for next in first..=runs.len() {
            *ticks += 2;
            let before = runs[..next].last();
            let has_gap = |after: &Run| after.start - before.map_or(0, |run| run.end).max(start) >= lengths.0;
            if runs.get(next).is_none_or(has_gap) {
                *ticks += 8;
                let from = self.ready(before, request.family, start);
                let own = Run {
                    start: from,
                    end: if from == start { end } else { from + lengths.0 },
                    family: request.family,
                    load: amount,
                };
                if runs.get(next).is_none_or(|after| {
                    from < NEVER && self.ready(Some(&own), after.family, after.start) == after.start
                }) {
                    return (from, None);
                }
            }
            if let Some(run) = runs.get(next).filter(can_join) {
                return (run.start, Some(run.end));
            }
        }
        (NEVER, None)
    }

    /// For a request that has room, and `worked` units of work.
    pub fn expense(&self, request: &Request, worked: Time) -> Expense {
        let units = if self.rule.batch { 1 } else { request.amount };
        let mut expense = Expense { cost: self.rule.rate.saturating_mul(units).saturating_mul(worked), setup_time: 0 };
        let Some(runs) = self.runs.as_ref().filter(|_| self.rule.batch || !self.rule.setups.is_empty()) else {
            return expense;
        };
        let next = runs.partition_point(|run| run.start < request.start);
        if runs.get(next).is_some_and(|run| run.start == request.start) {
            return Expense::default();
        }
        let before = runs[..next].last().map_or(BEGINNING, |run| run.family);
        let onward =
            runs.get(next).into_iter().flat_map(|run| [(request.family, run.family, 1), (before, run.family, -1)]);
        for (from, to, sign) in onward.chain([(before, request.family, 1)]) {
            if let Some(setup) = self.setup(from, to) {
                expense.cost = expense.cost.saturating_add(sign * setup.cost);
                expense.setup_time += sign * setup.time;
            }
        }
        expense
    }

    pub fn take(&mut self, &Request { start, end, family, amount, .. }: &Request) {
        self.profile.iter_mut().for_each(|(_, profile)| profile.take(start, end, amount as u64));
        if let Some(runs) = &mut self.runs {
            match runs.binary_search_by_key(&start, |run| run.start) {
                Ok(at) => runs[at].load += amount,
                Err(at) => runs.insert(at, Run { start, end, family, load: amount }),
            }
        }
    }

    pub fn give(&mut self, start: Time, end: Time, amount: i64) {
        self.profile.iter_mut().for_each(|(_, profile)| profile.give(start, end, amount as u64));
        if let Some(runs) = &mut self.runs {
            let at = runs.partition_point(|run| run.start < start);
            runs[at].load -= amount;
            if runs[at].load == 0 {
                runs.remove(at);
            }
        }
    }
}

/// The events of a stock, by time.
#[derive(Default)]
pub struct Ledger {
    events: Vec<(Time, i64)>,
    last_level: i64,
}

impl Ledger {
    pub fn new(stock: &Stock) -> Self {
        let mut ledger = Self { events: Vec::new(), last_level: stock.initial };
        stock.deliveries.iter().for_each(|delivery| ledger.book(delivery.time, delivery.amount));
        ledger
    }

    /// The first time from which the level never falls below `amount`, or `NEVER`.
    pub fn first_with(&self, amount: i64) -> Time {
        let (mut level, mut from) = (self.last_level, NEVER);
        for instant in self.events.chunk_by(|a, b| a.0 == b.0).rev() {
            if level < amount {
                return from;
            }
            from = instant[0].0;
            level -= instant.iter().map(|event| event.1).sum::<i64>();
        }
        if level < amount { from } else { 0 }
    }

    pub fn book(&mut self, time: Time, amount: i64) {
        self.events.insert(self.events.partition_point(|event| event.0 <= time), (time, amount));
        self.last_level += amount;
    }

    /// Undoes the last booking at this time.
    pub fn cancel(&mut self, time: Time) {
        self.last_level -= self.events.remove(self.events.partition_point(|event| event.0 <= time) - 1).1;
    }
}
