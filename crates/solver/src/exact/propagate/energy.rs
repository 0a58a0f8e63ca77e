//! A limit on demand × time worked in each period.
//!
//! Between two periods in which some span's sure work starts or stops, all periods carry the same
//! load. So only those periods and the next are looked at, however many a span covers.

use std::sync::Arc;

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Propagator, Ranges};
use gantline_model::{Energy, Time, WorkingTime};

use super::Span;

#[derive(Clone)]
pub struct Item {
    /// It works whenever its calendar does, and for at least the span's length.
    pub span: Span,
    pub demand: i64,
    pub calendar: Arc<WorkingTime>,
}

impl Item {
    fn worked(&self, from: Time, to: Time) -> Time {
        (self.calendar.count(to) - self.calendar.count(from)).max(0)
    }
}

struct Periods {
    items: Vec<Item>,
    length: Time,
    capacity: i64,
    /// The periods looked at, by their starts, with the sure load on each.
    loads: Vec<(Time, i64)>,
    /// Each item's compulsory part when the loads were counted.
    parts: Vec<(Time, Time)>,
    premises: Vec<Lit>,
}

pub fn post(engine: &mut Engine, items: Vec<Item>, rule: &Energy) {
    // An unbroken span works in at most two periods without filling one.
    for item in &items {
        let most = rule.capacity / item.demand;
        if most == 0 || item.calendar.is_unbroken() && most < rule.period && item.span.length > 2 * most {
            engine.require(!item.span.present);
        }
    }
    let watched: Vec<_> = items.iter().flat_map(|item| item.span.watched()).map(|var| (var, 0)).collect();
    let (loads, parts, premises) = Default::default();
    engine.add_propagator(
        Periods { items, length: rule.period, capacity: rule.capacity, loads, parts, premises },
        Effort::Dear,
        watched,
    );
}

/// The times in `[from, to]` at which an item on this calendar starts or stops working.
fn turning_points(calendar: &WorkingTime, from: Time, to: Time) -> impl Iterator<Item = Time> {
    let breaks = calendar.breaks_within(from, to);
    breaks.flat_map(move |off| [off.start.max(from), off.end.min(to)]).chain([from, to])
}

impl Periods {
    fn load_of(&self, at: usize, period: Time) -> i64 {
        let (item, (from, to)) = (&self.items[at], self.parts[at]);
        item.worked(from.max(period), to.min(period + self.length)).saturating_mul(item.demand).min(self.capacity + 1)
    }

    /// The positions in `loads` of the periods that meet `[from, to)`.
    fn meeting(&self, from: Time, to: Time) -> std::ops::Range<usize> {
        self.loads.partition_point(|load| load.0 + self.length <= from)..self.loads.partition_point(|load| load.0 < to)
    }

    fn count_loads(&mut self, inference: &mut Inference) {
        self.loads.clear();
        self.parts.clear();
        for Item { span, calendar, .. } in &self.items {
            let is_present = inference.is_true(span.present);
            let (start, part) = (inference.lb(span.start), (inference.ub(span.start), inference.lb(span.end)));
            self.parts.push(if is_present && part.0 < part.1 { part } else { (0, 0) });
            if is_present {
                let periods = turning_points(calendar, start, part.1).chain((part.0 < part.1).then_some(part.0));
                self.loads.extend(
                    periods
                        .map(|time| time - time % self.length)
                        .flat_map(|period| [(period, 0), (period + self.length, 0)]),
                );
            }
        }
        inference.spend(10 * self.loads.len() + self.items.len());
        self.loads.sort_unstable();
        self.loads.dedup();
        for at in (0..self.items.len()).filter(|&at| self.parts[at] != (0, 0)) {
            for slot in self.meeting(self.parts[at].0, self.parts[at].1) {
                self.loads[slot].1 += self.load_of(at, self.loads[slot].0);
                inference.spend(8);
            }
        }
    }

    /// Says what the items other than `except` surely do in a period.
    fn account(&mut self, period: Time, except: usize, inference: &mut Inference) {
        self.premises.clear();
        inference.spend(2 * self.items.len());
        for (at, (item, &(from, to))) in self.items.iter().zip(&self.parts).enumerate() {
            let from = from.max(period);
            let to = to.min(period + self.length);
            if at != except && from < to {
                self.premises.extend([item.span.start.at_most(from), item.span.end.at_least(to), item.span.present]);
            }
        }
    }

    fn push(&mut self, at: usize, inference: &mut Inference) -> Result<(), Conflict> {
        let Item { span, demand, .. } = self.items[at];
        let (start, end) = (inference.lb(span.start), inference.lb(span.end));
        for slot in self.meeting(start, end).rev() {
            let (period, load) = self.loads[slot];
            let item = &self.items[at];
            let most = (self.capacity - load + self.load_of(at, period)) / demand;
            let until = end.min(period + self.length);
            inference.spend(12);
            if item.worked(start.max(period), until) > most {
                // A span that must work longer than that anyway has to work the rest after the period.
                let last = if span.length > most { period + self.length } else { until };
                let pushed = item.calendar.instant(item.calendar.count(last) - most - 1) + 1;
                self.account(period, at, inference);
                self.premises.extend([span.end.at_least(until), span.present]);
                return inference.set_because(span.start.at_least(pushed), &[], &self.premises);
            }
        }
        Ok(())
    }
}

impl Propagator for Periods {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        self.count_loads(inference);
        if let Some(&(period, _)) = self.loads.iter().find(|load| load.1 > self.capacity) {
            self.account(period, usize::MAX, inference);
            return inference.fail(&self.premises);
        }
        for at in 0..self.items.len() {
            let span = self.items[at].span;
            if inference.is_true(span.present) && inference.lb(span.start) < inference.ub(span.start) {
                self.push(at, inference)?;
            }
        }
        Ok(())
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let parts: Vec<_> = self.items.iter().filter_map(|item| Some((item, item.span.sure_part(ranges)?))).collect();
        let load = |period: Time| {
            let work = |(item, part): &(&Item, (Time, Time))| {
                item.demand * item.worked(part.0.max(period), part.1.min(period + self.length))
            };
            parts.iter().map(work).sum::<i64>()
        };
        let is_short =
            |item: &Item| item.worked(ranges.lb(item.span.start), ranges.ub(item.span.end)) < item.span.length;
        let end = parts.iter().map(|(_, part)| part.1).max().unwrap_or(0);
        (0..=end / self.length).any(|period| load(period * self.length) > self.capacity)
            || parts.iter().any(|(item, _)| is_short(item))
    }
}

#[cfg(test)]
mod tests {
    use gantline_model::{Interval, Resource, ResourceKind};

    use super::*;
    use crate::exact::propagate::harness::{Case, Task};

    /// At most 6 in each period of 10, for two tasks of demand 1. The second has the breaks.
    fn post_pair(case: &mut Case, first: Task, second: Task, breaks: Option<Interval>) {
        let ResourceKind::Energy(rule) = Resource::energy("power", 10, 6).kind else { unreachable!() };
        let item = |task: Task, breaks| Item {
            span: task.span,
            demand: 1,
            calendar: Arc::new(WorkingTime::new(breaks, None)),
        };
        post(&mut case.engine, vec![item(first, None), item(second, breaks)], &rule);
    }

    #[test]
    fn a_task_works_in_a_period_only_what_is_left_of_it() {
        let case = &mut Case::default();
        let [a, b] = [case.task(4, 11, 15), case.task(4, 10, 30)];
        post_pair(case, a, b, None);
        case.prunes();
        assert_eq!(case.window(b), (18, 30));
        case.needs_exactly(&[a.start.at_least(10), a.end.at_most(20), b.start.at_least(9)], b.start.at_least(18));
    }

    #[test]
    fn a_break_uses_no_energy() {
        let case = &mut Case::default();
        let [a, b] = [case.task(4, 11, 15), case.stretchable(4, 10, 30)];
        post_pair(case, a, b, Some(Interval::new(18, 20)));
        case.prunes();
        assert_eq!(case.window(b), (16, 30));
    }

    #[test]
    fn an_overloaded_period_fails_once_its_tasks_are_present() {
        let case = &mut Case::default();
        let [a, b] = [case.task(4, 11, 15), case.optional(4, 15, 19)];
        post_pair(case, a, b, None);
        case.prunes_nothing();
        case.assume(&[b.span.present]);
        case.fails();
    }
}
