//! How much of each resource is taken over time, and how much there is.

use std::collections::BTreeMap;

use gantline_model::exhaustive::KindCase;
use gantline_model::{
    Energy, Interval, Model, Renewable, ResourceId, Stock, Time, WorkingTime, WorkingTimes, printable,
};

use crate::placed::Placed;
use crate::times::Times;

/// A value from each time on, beginning at 0. A period's energy can exceed 64 bits on the way.
pub(crate) type Steps = Vec<(Time, i128)>;

#[derive(Default)]
pub(crate) struct Load {
    pub(crate) name: String,
    /// What `used` measures.
    pub(crate) measure: &'static str,
    /// Such as `peak 3 of 4, 62% used`.
    pub(crate) summary: String,
    /// Empty for a state resource.
    pub(crate) used: Steps,
    /// Empty if there is no limit.
    pub(crate) capacity: Steps,
    /// The most in use, if the resource has a weight for it.
    pub(crate) peak: Option<i128>,
    /// For a state resource: the states that all its holders accept.
    pub(crate) states: Vec<(Interval, String)>,
}

impl Load {
    /// The value at the top of its chart.
    pub(crate) fn top(&self) -> i128 {
        let (used, capacity) = (peak(&self.used), peak(&self.capacity));
        used.max(capacity).max(1)
    }
}

/// One for each resource, in the model's order, from 0 to `span`.
pub(crate) fn of_resources(model: &Model, placed: &[Placed<'_>], span: Time) -> Vec<Load> {
    of_first_resources(model, placed, span, model.resources.len())
}

/// The same for no more than `count` resources.
pub(crate) fn of_first_resources(model: &Model, placed: &[Placed<'_>], span: Time, count: usize) -> Vec<Load> {
    let mut users: Vec<Vec<Placed<'_>>> = vec![Vec::new(); count];
    for &it in placed {
        let amounts =
            [&it.mode.provides, &it.mode.consumes, &it.mode.produces].into_iter().flatten().copied().chain(it.uses());
        for resource in amounts.map(|entry| entry.0).chain(it.mode.states.iter().map(|entry| entry.0)) {
            let Some(users) = users.get_mut(resource.index()) else { continue };
            if users.last().is_none_or(|last| last.id != it.id) {
                users.push(it);
            }
        }
    }
    let mut calendars = WorkingTimes::new(model);
    let ahead = Interval::new(Times::of(model).status().unwrap_or(0).clamp(0, span), span);
    let loads = model.resources.iter().zip(&users).enumerate().map(|(index, (resource, users))| {
        let id = ResourceId::new(index);
        let load = match resource.kind.case() {
            KindCase::Renewable(rule) => renewable(id, rule, &calendars.of_resource(id), users, ahead),
            KindCase::Stock(rule) => stock(id, rule, users, span),
            KindCase::Energy(rule) => energy(id, rule, users, Times::of(model)),
            KindCase::State => state(id, users),
        };
        Load { name: printable(&resource.name).into_owned(), ..load }
    });
    loads.collect()
}

pub(crate) fn of_tasks_at_work(placed: &[Placed<'_>]) -> Load {
    let work = placed.iter().filter(|it| !it.task.is_span()).flat_map(|it| it.pieces());
    let used = accumulated(0, work.flat_map(|piece| during(piece, 1)).collect());
    Load { name: "tasks at work".to_owned(), used, ..Load::default() }
}

/// With criticality levels, the load is that of the level that needs most. The share used is of the time `ahead`
/// of the status date, since past work holds nothing.
fn renewable(id: ResourceId, rule: &Renewable, calendar: &WorkingTime, users: &[Placed<'_>], ahead: Interval) -> Load {
    let mut events = Vec::new();
    let mut changes = Vec::new();
    for change in &rule.changes {
        changes.extend(during(change.during, (change.capacity - rule.capacity).into()));
    }
    for &it in users {
        let used = it.uses().find(|&(resource, _)| resource == id).map_or(0, |(_, amount)| amount.into());
        let provided = amount(&it.mode.provides, id);
        for level in 0..it.criticality() {
            let held = it.held().filter_map(|held| it.at_level(held, level));
            events.extend(held.flat_map(|held| during(held, used)).map(|(time, by)| (time, level, by as i64)));
        }
        changes.extend(it.pieces().filter(|_| provided > 0).flat_map(|piece| during(piece, provided)));
    }
    events.sort_unstable_by_key(|event| event.0);
    let mut levels = vec![0; users.iter().map(|it| it.criticality()).max().unwrap_or(1)];
    let mut used = vec![(0, 0)];
    for instant in events.chunk_by(|a, b| a.0 == b.0) {
        instant.iter().for_each(|&(_, level, by)| levels[level] += by);
        set(&mut used, instant[0].0, levels.iter().copied().max().unwrap_or(0).into());
    }
    let mut capacity = accumulated(rule.capacity.into(), changes);
    capacity.retain(|&(time, _)| time < ahead.end);
    let worked = |during: Interval| (calendar.count(during.end) - calendar.count(during.start)) as f64;
    let outside_breaks =
        |steps| stretches(steps, ahead).fold(0.0, |sum, (during, value)| sum + worked(during) * value as f64);
    let share = 100.0 * outside_breaks(&used) / outside_breaks(&capacity).max(1.0);
    let summary = format!("peak {} of {}, {share:.0}% used", peak(&used), peak(&capacity));
    let peak = (rule.peak_weight > 0).then(|| peak(&used));
    Load { measure: "In use", summary, peak, used, capacity, ..Load::default() }
}

fn stock(id: ResourceId, rule: &Stock, users: &[Placed<'_>], span: Time) -> Load {
    let changes = users
        .iter()
        .flat_map(|it| [(it.at.start, -amount(&it.mode.consumes, id)), (it.at.end, amount(&it.mode.produces, id))]);
    let deliveries = rule.deliveries.iter().filter(|it| it.time <= span).map(|it| (it.time, it.amount.into()));
    let used = accumulated(rule.initial.into(), changes.chain(deliveries).collect());
    let summary = format!("stock, {} at first, {} left", rule.initial, used.last().map_or(0, |step| step.1));
    let capacity = rule.capacity.map(|capacity| (0, capacity.into())).into_iter().collect();
    Load { measure: "In stock", summary, used, capacity, ..Load::default() }
}

/// Each period stands at the amount spent in it.
fn energy(id: ResourceId, rule: &Energy, users: &[Placed<'_>], times: Times<'_>) -> Load {
    let mut changes = Vec::new();
    for it in users {
        // A piece is work from its start on, less work from its end on.
        for (time, rate) in it.pieces().flat_map(|piece| during(piece, amount(&it.mode.uses, id))) {
            let passed = time % rule.period;
            changes.push((time - passed, rate * i128::from(rule.period - passed)));
            changes.push((time - passed + rule.period, rate * i128::from(passed)));
        }
    }
    let used = accumulated(0, changes);
    let summary = format!("peak {} of {} per {}", peak(&used), rule.capacity, times.length(rule.period));
    let capacity = vec![(0, rule.capacity.into())];
    Load { measure: "Spent in this period", summary, used, capacity, ..Load::default() }
}

fn state(id: ResourceId, users: &[Placed<'_>]) -> Load {
    let mut events = Vec::new();
    for it in users {
        for (_, accepted) in it.mode.states.iter().filter(|(resource, _)| *resource == id) {
            events.extend(it.held().flat_map(|held| during(held, 1)).map(|(time, by)| (time, by, accepted)));
        }
    }
    events.sort_by_key(|event| event.0);
    let (mut holders, mut acceptors) = (0, BTreeMap::<&str, i128>::new());
    let mut states: Vec<(Interval, String)> = Vec::new();
    for (&(start, by, accepted), &(end, ..)) in events.iter().zip(events.iter().skip(1)) {
        holders += by;
        accepted.iter().for_each(|state| *acceptors.entry(state).or_default() += by);
        if start == end || holders == 0 {
            continue;
        }
        acceptors.retain(|_, count| *count > 0);
        let common = acceptors.iter().filter(|(_, count)| **count >= holders).map(|(state, _)| printable(state));
        let label = common.collect::<Vec<_>>().join(" or ");
        match states.last_mut() {
            Some((last, same)) if last.end == start && *same == label => last.end = end,
            _ => states.push((Interval::new(start, end), label)),
        }
    }
    Load { measure: "State", summary: "state".to_owned(), states, ..Load::default() }
}

fn amount(amounts: &[(ResourceId, i64)], id: ResourceId) -> i128 {
    amounts.iter().find(|(resource, _)| *resource == id).map_or(0, |&(_, amount)| amount.into())
}

fn during(interval: Interval, by: i128) -> [(Time, i128); 2] {
    [(interval.start, by), (interval.end, -by)]
}

fn accumulated(mut value: i128, mut changes: Vec<(Time, i128)>) -> Steps {
    changes.sort_unstable_by_key(|change| change.0);
    let mut steps = vec![(0, value)];
    for instant in changes.chunk_by(|a, b| a.0 == b.0) {
        value += instant.iter().map(|change| change.1).sum::<i128>();
        set(&mut steps, instant[0].0, value);
    }
    steps
}

fn set(steps: &mut Steps, time: Time, value: i128) {
    match steps.last_mut() {
        Some(last) if last.0 >= time => last.1 = value,
        Some(last) if last.1 == value => {}
        _ => steps.push((time, value)),
    }
}

fn peak(steps: &Steps) -> i128 {
    steps.iter().map(|step| step.1).max().unwrap_or(0)
}

/// Each step as the part of `within` that it covers, and its value.
pub(crate) fn stretches(steps: &Steps, within: Interval) -> impl Iterator<Item = (Interval, i128)> {
    let steps = &steps[steps.partition_point(|step| step.0 <= within.start).saturating_sub(1)..];
    let ends = steps.iter().skip(1).map(|step| step.0).chain([within.end]);
    let in_range = steps.iter().zip(ends).take_while(move |(step, _)| step.0 < within.end);
    in_range.map(move |(&(start, value), end)| (Interval::new(start.max(within.start), end.min(within.end)), value))
}

/// Value × time.
pub(crate) fn area(steps: &Steps, within: Interval) -> f64 {
    stretches(steps, within).fold(0.0, |sum, (during, value)| sum + (during.end - during.start) as f64 * value as f64)
}
