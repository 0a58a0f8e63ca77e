//! Frees a resource while one of its tasks waits for someone else's time off.
//!
//! A task holds its resources through its pauses. So for that time the resource gets room for the paused tasks, and a
//! helper resource, which only the other tasks use, has its true capacity. The schedules are exactly those in which
//! paused tasks hold nothing.

use std::collections::{BTreeMap, BTreeSet};

use gantline_model::{
    Calendar, CapacityChange, DAY_MINUTES, Interval, MAX_NUMBER, Model, Renewable, Resource, ResourceId, TaskId, Time,
    merge_intervals,
};

use super::axis::Axis;
use super::notes::UniqueNames;

/// The users of one resource, by the position of the calendar that they work by. Those under `None` never wait.
pub(super) type Users = BTreeMap<Option<usize>, Vec<TaskId>>;

/// The whole breaks of a `shared` calendar that hold time which an exception takes off and a resource's `own` works,
/// in minutes of the axis.
pub(super) fn waits(shared: &Calendar, own: &Calendar, axis: &Axis) -> Vec<Interval> {
    let gaps = shared.exceptions().iter().flat_map(|(date, hours)| {
        let ends = [0].into_iter().chain(hours.shifts().iter().map(|shift| shift.end));
        let starts = hours.shifts().iter().map(|shift| shift.start).chain([DAY_MINUTES]);
        ends.zip(starts).map(|(from, to)| (date.at(from), date.at(to)))
    });
    let breaks = gaps.filter(|&(from, to)| own.work_between(from, to) > 0).map(|(off, _)| {
        let (from, to) = (shared.end_after(off, 0), shared.start_after(off, 0));
        Interval::new(axis.position(from), axis.position(to))
    });
    // No task has begun before a break that holds time 0.
    merge_intervals(breaks.filter(|off| off.start > 0))
}

/// `waits` gives the intervals in which the users of each calendar are paused while the resource could work.
pub(super) fn free(
    model: &mut Model,
    resource: ResourceId,
    users: &Users,
    waits: &BTreeMap<usize, Vec<Interval>>,
    names: &mut UniqueNames,
) {
    let Some(rule) = model[resource].as_renewable().cloned() else { return };
    let most = rule.changes.iter().map(|change| change.capacity).fold(rule.capacity, i64::max);
    // The paused tasks of one calendar were all at work just before its break, so they fit the resource together.
    let room = |calendars: usize| most.saturating_mul(calendars as i64);
    let ample = room(waits.len() + 1);
    if ample > MAX_NUMBER {
        return;
    }
    let periods = waits.values().flatten().chain(rule.changes.iter().map(|change| &change.during));
    let edges: BTreeSet<Time> = periods.flat_map(|period| [period.start, period.end]).collect();
    let mut changes = Vec::new();
    let mut has_room = false;
    let mut by_paused: BTreeMap<Vec<usize>, Vec<CapacityChange>> = BTreeMap::new();
    for (&start, &end) in edges.iter().zip(edges.iter().skip(1)) {
        let is_paused = |own: &[Interval]| {
            own.get(own.partition_point(|off| off.end <= start)).is_some_and(|off| off.start <= start)
        };
        let paused: Vec<usize> =
            waits.iter().filter(|(_, own)| is_paused(own)).map(|(&calendar, _)| calendar).collect();
        let mut change = change_at(&rule, start, end);
        let extra = room(paused.len());
        let has_others = (1..users.len()).contains(&paused.len());
        if has_others {
            by_paused.entry(paused).or_default().push(CapacityChange::new(start, end, change.capacity));
        }
        if has_others || change.capacity < extra {
            has_room = true;
            change.capacity += extra;
            change.adjustment += extra;
        }
        changes.extend((change.capacity != rule.capacity || change.adjustment != 0).then_some(change));
    }
    if !has_room {
        return;
    }
    model[resource].as_renewable_mut().into_iter().for_each(|rule| rule.changes.clone_from(&changes));
    for (paused, changes) in by_paused {
        let mut helper =
            Resource::renewable(names.take(format!("{} while others are off", model[resource].name)), ample);
        if let Some(own) = helper.as_renewable_mut() {
            own.changes = changes;
            own.whole = rule.whole;
            own.helper = true;
        }
        let helper = model.add_resource(helper);
        let at_work = users.iter().filter(|(calendar, _)| calendar.is_none_or(|calendar| !paused.contains(&calendar)));
        for &task in at_work.flat_map(|(_, tasks)| tasks) {
            let uses = &mut model[task].modes[0].uses;
            let amount = uses.iter().find(|(used, _)| *used == resource).map_or(0, |&(_, amount)| amount);
            uses.push((helper, amount));
        }
    }
}

/// The capacity in a period that no change begins or ends in. The changes are in order.
fn change_at(rule: &Renewable, start: Time, end: Time) -> CapacityChange {
    let next = rule.changes.get(rule.changes.partition_point(|change| change.during.end <= start));
    let mut change =
        next.copied().filter(|it| it.during.start <= start).unwrap_or(CapacityChange::new(0, 0, rule.capacity));
    change.during = Interval::new(start, end);
    change
}
