//! Time-tabling [Schutt et al. 2011] for one cumulative resource whose capacity, demands and lengths may all vary.
//!
//! As in [`timetable`](super::timetable), the profile holds each item's compulsory part; here at its
//! least demand. An item that may be absent has a demand that may be 0.

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Past, Propagator, Ranges, Var, View};
use gantline_model::Time;

use super::Span;
use crate::problem::profile::{Dense, Lanes, Profile, Sparse, dense};

const MOST_STEPS: Time = 3;
/// The kinds of inference: on the start, on the end, and on the demand.
const KINDS: u32 = 3;
const ON_DEMAND: u32 = 2;

#[derive(Clone, Copy)]
pub struct Item {
    /// Its length holds if it is present and the demand is positive. It may be empty otherwise.
    pub span: Span,
    pub demand: View,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Part {
    from: Time,
    to: Time,
    demand: i64,
}

const NO_PART: Part = Part { from: Time::MAX, to: Time::MIN, demand: 0 };

struct VariableTimetable<P> {
    lanes: Lanes,
    /// The capacity from each time on; the first time is before all others.
    capacities: Vec<(Time, i64)>,
    items: Vec<Item>,
    parts: Vec<Part>,
    profile: P,
    /// The level at which a part grew, its item, and what it was before.
    grown: Vec<(u32, usize, Part)>,
    is_new: bool,
}

/// `capacities` gives the capacity from each time on, by rising time, from time 0.
pub fn post(engine: &mut Engine, items: Vec<Item>, capacities: Vec<(Time, i64)>) {
    let lanes = Lanes::single(capacities.iter().map(|step| step.1).max().unwrap_or(0));
    let end = items.iter().map(|item| engine.domains().ub(item.span.end) + item.span.length).max().unwrap_or(0).max(1);
    let usual_length = |item: &Item| if item.span.length == 0 { end } else { item.span.length };
    if dense::suits(items.iter().map(usual_length), end) {
        VariableTimetable::post(engine, Dense::<u64>::new(&lanes, 0, end), lanes, items, capacities, end);
    } else {
        VariableTimetable::post(engine, Sparse::new(&lanes), lanes, items, capacities, end);
    }
}

impl<P: Profile> VariableTimetable<P> {
    fn post(
        engine: &mut Engine,
        mut profile: P,
        lanes: Lanes,
        items: Vec<Item>,
        capacities: Vec<(Time, i64)>,
        end: Time,
    ) {
        let peak = (lanes.full ^ lanes.guards) as i64;
        for (at, &(from, capacity)) in capacities.iter().enumerate().take_while(|(_, step)| step.0 < end) {
            profile.take(from, capacities.get(at + 1).map_or(end, |next| next.0.min(end)), (peak - capacity) as u64);
        }
        let watches = |(item, at): (&Item, u32)| item.span.watched().chain([item.demand.var]).map(move |var| (var, at));
        let watched: Vec<(Var, u32)> = items.iter().zip(0..).flat_map(watches).collect();
        let parts = vec![NO_PART; items.len()];
        engine.add_propagator(
            Self { lanes, capacities, items, parts, profile, grown: Vec::new(), is_new: true },
            Effort::Cheap,
            watched,
        );
    }

    fn capacity_at(&self, time: Time) -> i64 {
        self.capacities[self.capacities.partition_point(|step| step.0 <= time).max(1) - 1].1
    }

    fn replace_part(&mut self, at: usize, part: Part) -> Part {
        let before = std::mem::replace(&mut self.parts[at], part);
        if before != NO_PART {
            self.profile.give(before.from, before.to, before.demand as u64);
        }
        if part != NO_PART {
            self.profile.take(part.from, part.to, part.demand as u64);
        }
        before
    }

    fn extend_part(
        &mut self,
        at: usize,
        changed: &mut (Time, Time),
        inference: &mut Inference,
    ) -> Result<(), Conflict> {
        let Item { span, demand } = self.items[at];
        let part = Part { from: inference.ub(span.start), to: inference.lb(span.end), demand: inference.lb(demand) };
        if part.from >= part.to || part.demand == 0 || part == self.parts[at] {
            return Ok(());
        }
        inference.spend(50);
        let before = self.replace_part(at, NO_PART);
        if let Some((blocked, _)) = self.profile.first_blocked(&self.lanes, part.from, part.to, part.demand as u64) {
            self.replace_part(at, before);
            return inference.set(
                span.start.at_least(blocked.max(part.from) + 1),
                KINDS * at as u32,
                blocked.max(part.from),
            );
        }
        self.replace_part(at, part);
        self.grown.push((inference.level(), at, before));
        *changed = (changed.0.min(part.from), changed.1.max(part.to));
        Ok(())
    }

    /// Moves the start later; with `side` 1 the same in mirrored time, where instant `t` is `-t - 1`.
    fn push(&self, at: usize, side: u32, inference: &mut Inference) -> Result<(), Conflict> {
        let (item, own) = (self.items[at], self.parts[at]);
        let (span, own_from) =
            if side == 0 { (item.span, own.from) } else { (item.span.mirrored(), own.to.saturating_neg()) };
        let demand = inference.lb(item.demand) as u64;
        let length = if inference.is_true(span.present) { span.length } else { 0 };
        loop {
            let start = inference.lb(span.start);
            let end = inference.lb(span.end).max(start + length).min(own_from);
            inference.spend(10);
            let free_from = match side {
                _ if start >= end || side == 1 && start >= 0 => None,
                0 => self.profile.last_blocked(&self.lanes, start, end, demand).map(|stretch| stretch.1),
                _ => self.profile.first_blocked(&self.lanes, (-end).max(0), -start, demand).map(|stretch| -stretch.0),
            };
            let Some(free_from) = free_from else { return Ok(()) };
            let time = free_from.min(end) - 1;
            let pushed = if length > 0 && free_from - start > MOST_STEPS * length { free_from } else { time + 1 };
            inference.set(
                span.start.at_least(pushed.min(inference.ub(span.start).max(time) + 1)),
                KINDS * at as u32 + side,
                time,
            )?;
        }
    }

    /// Rules out the greatest demand if the compulsory part has no room for it.
    fn limit_demand(&self, at: usize, inference: &mut Inference) -> Result<(), Conflict> {
        let (Item { span, demand }, own) = (self.items[at], self.parts[at]);
        let (from, to) =
            if own == NO_PART { (inference.ub(span.start), inference.lb(span.end)) } else { (own.from, own.to) };
        let most = inference.ub(demand);
        if from >= to || most <= own.demand {
            return Ok(());
        }
        inference.spend(10);
        let Some((blocked, _)) = self.profile.first_blocked(&self.lanes, from, to, (most - own.demand) as u64) else {
            return Ok(());
        };
        inference.set(demand.at_most(most - 1), KINDS * at as u32 + ON_DEMAND, blocked.max(from))
    }

    fn filter(&self, at: usize, inference: &mut Inference) -> Result<(), Conflict> {
        if inference.lb(self.items[at].demand) > 0 {
            self.push(at, 0, inference)?;
            self.push(at, 1, inference)?;
        }
        self.limit_demand(at, inference)
    }
}

impl<P: Profile> Propagator for VariableTimetable<P> {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        let mut changed = (Time::MAX, Time::MIN);
        if std::mem::take(&mut self.is_new) {
            changed = (Time::MIN, Time::MAX);
            (0..self.items.len()).try_for_each(|at| self.extend_part(at, &mut changed, inference))?;
        }
        inference.changed().iter().try_for_each(|&at| self.extend_part(at as usize, &mut changed, inference))?;
        inference.changed().iter().try_for_each(|&at| self.filter(at as usize, inference))?;
        if changed.0 >= changed.1 {
            return Ok(());
        }
        inference.spend(3 * self.items.len());
        for (at, Item { span, demand }) in self.items.iter().enumerate() {
            let meets = |start: Time, end: Time| (start < changed.1) & (end > changed.0);
            let is_near = meets(inference.lb(span.start), inference.lb(span.end))
                | meets(inference.ub(span.start), inference.ub(span.end));
            if is_near & (inference.ub(*demand) > 0) {
                self.filter(at, inference)?;
            }
        }
        Ok(())
    }

    fn explain(&self, past: &Past, wanted: Lit, index: u32, time: Time, premises: &mut Vec<Lit>) {
        let (own, kind) = ((index / KINDS) as usize, index % KINDS);
        let Item { span, demand } = self.items[own];
        let (from, to, needed) = if kind == ON_DEMAND {
            premises.extend([span.start.at_most(time), span.end.at_least(time + 1)]);
            (time, time + 1, demand.offset + 1 - wanted.value())
        } else {
            let span = if kind == 0 { span } else { span.mirrored() };
            let until = (wanted.value() + span.start.offset).max(time + 1);
            let ends_later = span.end.at_least(time + 1);
            let is_by_end = past.is_true(ends_later);
            premises.push(if is_by_end { ends_later } else { span.start.at_least(time + 1 - span.length) });
            premises.extend((until > time + 1 || !is_by_end).then_some(span.present));
            premises.push(demand.at_least(past.lb(demand)));
            if kind == 0 { (time, until, past.lb(demand)) } else { (-until, -time, past.lb(demand)) }
        };

        let covers = |item: &Item| {
            [item.span.start.at_most(from), item.span.end.at_least(to), item.demand.at_least(past.lb(item.demand))]
        };
        let mut covering: Vec<(u32, &Item)> = Vec::new();
        for (at, item) in
            self.items.iter().enumerate().filter(|&(at, _)| self.parts[at].from <= from && to <= self.parts[at].to)
        {
            let price = covers(item).into_iter().try_fold(0, |price, lit| Some(price.max(past.price(lit)?)));
            covering.extend(price.filter(|_| at != own).map(|price| (price, item)));
        }
        covering.sort_unstable_by_key(|entry| entry.0);
        let mut excess = needed - self.capacity_at(from);
        let mut count = 0;
        while excess <= 0 {
            excess += past.lb(covering[count].1.demand);
            count += 1;
        }
        for (_, item) in covering[..count].iter().rev() {
            if past.lb(item.demand) < excess {
                excess -= past.lb(item.demand);
            } else {
                premises.extend(covers(item));
            }
        }
    }

    fn backtrack(&mut self, level: u32) {
        while let Some((_, at, before)) = self.grown.pop_if(|growth| growth.0 > level) {
            self.replace_part(at, before);
        }
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        let part = |item: &Item| Part {
            from: ranges.ub(item.span.start),
            to: ranges.lb(item.span.end),
            demand: ranges.lb(item.demand),
        };
        let parts: Vec<Part> = self.items.iter().map(part).collect();
        let load_at = |time: Time| {
            parts.iter().filter(|part| part.from <= time && time < part.to).map(|part| part.demand).sum::<i64>()
        };
        let mut times = parts.iter().map(|part| part.from).chain(self.capacities.iter().map(|step| step.0));
        times.any(|time| load_at(time) > self.capacity_at(time))
            || self.items.iter().any(|item| item.span.is_squeezed(ranges) && ranges.lb(item.demand) > 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::{Case, Task, both_ways};

    /// On a capacity of 3, `a` needs 2 and `b` up to 3. Returns the demand of `b`.
    fn post_pair(case: &mut Case, a: Task, b: Task) -> View {
        let demand = case.var(0, 3);
        let items = vec![Item { span: a.span, demand: View::constant(2) }, Item { span: b.span, demand }];
        post(&mut case.engine, items, vec![(0, 3)]);
        demand
    }

    #[test]
    fn a_task_is_pushed_by_its_least_demand() {
        both_ways(|case| {
            let [a, b] = [case.stretchable(5, 3, 10), case.task(3, 3, 25)];
            let demand = post_pair(case, a, b);
            case.assume(&[demand.at_least(1)]);
            case.prunes_nothing();
            case.assume(&[demand.at_least(2)]);
            case.prunes();
            assert_eq!([a, b].map(|task| case.window(task)), [(3, 10), (8, 25)]);
            let premises = [a.start.at_most(5), a.end.at_least(8), b.start.at_least(3), demand.at_least(2)];
            case.needs_exactly(&premises, b.start.at_least(8));
        });
    }

    #[test]
    fn a_demand_is_cut_to_the_room_over_its_compulsory_part() {
        both_ways(|case| {
            let [a, b] = [case.task(5, 5, 10), case.task(3, 6, 9)];
            let demand = post_pair(case, a, b);
            case.prunes();
            assert_eq!(case.bounds(demand), (0, 1));
            case.needs_exactly(
                &[a.start.at_most(6), a.end.at_least(7), b.start.at_most(6), b.end.at_least(7)],
                demand.at_most(1),
            );
            case.assume(&[demand.at_least(2)]);
            case.fails();
        });
    }

    #[test]
    fn a_task_moves_past_a_drop_in_capacity() {
        both_ways(|case| {
            let task = case.task(3, 6, 28);
            let drop = case.interval(8, 20);
            let items = vec![Item { span: task.span, demand: View::constant(2) }];
            post(&mut case.engine, items, vec![(0, 3), (drop.start, 1), (drop.end, 3)]);
            case.prunes();
            assert_eq!(case.window(task), (20, 28));
            case.needs_exactly(&[task.start.at_least(6)], task.start.at_least(20));
        });
    }
}
