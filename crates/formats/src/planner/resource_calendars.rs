//! Calendars for the resources of a model that already has its clock.

use std::collections::HashMap;

use gantline_model::{Calendar, Clock, Hours, Interval, Model, ResourceId, ResourceKind, Split, Task, Time};

use super::axis::{Axis, gcd};
use super::breaks::{self, Workload};

/// Turns each calendar into breaks of its resource. The error is a position in `calendars`, and the cause.
pub(crate) fn add_as_breaks(
    model: &mut Model,
    clock: &Clock,
    calendars: &[(ResourceId, Calendar)],
    notes: &mut Vec<String>,
) -> Result<(), (usize, String)> {
    let axis = Axis { calendar: clock.calendar().clone(), origin: clock.start_at(0), day_minutes: clock.day_minutes() };
    let unit = clock.unit_minutes();
    let by_resource: HashMap<_, _> = calendars.iter().map(|(resource, calendar)| (*resource, calendar)).collect();
    let mut shared = HashMap::new();
    let mut work = Vec::new();
    for mode in model.tasks.iter().flat_map(|task| &task.modes) {
        let held = mode.uses.iter().filter(|(resource, amount)| *amount > 0 && by_resource.contains_key(resource));
        let held: Vec<_> = held.map(|(resource, _)| *resource).collect();
        shared.entry(held.clone()).or_insert_with(|| {
            held.iter().fold(axis.calendar.clone(), |all, one| all.combine(by_resource[one], Hours::intersection))
        });
        work.push((held, mode.duration.most()));
    }
    let (waits, flows) = waits(model, axis.calendar.week_minutes() / unit + 1);
    let work = work.iter().map(|(held, length)| (&shared[held], *length));
    let pieces = work.chain(waits.into_iter().filter(|&wait| wait > 0).map(|wait| (&axis.calendar, wait)));
    let workload = Workload {
        last_date: clock.start_at(last_time(model)),
        pieces: pieces.map(|(calendar, length)| (calendar, length.saturating_mul(unit))).collect(),
        flows,
        horizon: model.horizon.map(|horizon| clock.start_at(horizon)),
    };
    let holders: Vec<_> = calendars.iter().map(|(_, calendar)| (calendar, 1)).collect();
    let cover = workload.cover(&axis, &holders, notes);
    let end = axis.position(cover.until.at(0));
    if cover.is_horizon {
        model.horizon = Some(model.horizon.unwrap_or(Time::MAX).min(end / unit));
    }
    for (index, (resource, calendar)) in calendars.iter().enumerate() {
        let breaks = breaks::lay_out(&axis, calendar, cover.until);
        let mut edges =
            breaks.iter().flat_map(|off| [off.start, off.end]).filter(|&edge| !cover.is_horizon || edge != end);
        if let Some(edge) = edges.find(|edge| edge % unit != 0) {
            let (moment, length) = (axis.moment(edge), clock.span_text(1));
            return Err((
                index,
                format!(
                    "the resource stops or starts at {moment}, inside a unit of {length}; choose a shorter \"unit\""
                ),
            ));
        }
        if let Some(renewable) = model[*resource].as_renewable_mut() {
            renewable.breaks.extend(breaks.iter().map(|off| Interval::new(off.start / unit, off.end / unit)));
        }
    }
    Ok(())
}

/// The last time that the model names, other than as a deadline.
fn last_time(model: &Model) -> Time {
    let rules = model.resources.iter().filter_map(|resource| resource.as_renewable());
    let of_resources = rules.flat_map(|rule| rule.changes.iter().map(|change| &change.during).chain(&rule.breaks));
    let required = model.tasks.iter().filter_map(|task| task.split.limits()).flat_map(|limits| &limits.required);
    let intervals = of_resources.chain(required).chain(model.tasks.iter().flat_map(|task| &task.breaks));
    let dates = model.tasks.iter().flat_map(|task| [task.release, task.due.unwrap_or(0)]);
    intervals.map(|interval| interval.end).chain(dates).max().unwrap_or(0)
}

/// The longest wait that each link and task can cause, and whether work flows.
fn waits(model: &Model, week: Time) -> (Vec<Time>, bool) {
    let rules = model.resources.iter().filter_map(|resource| resource.as_renewable());
    let setup = rules.flat_map(|rule| &rule.setups).map(|setup| setup.time).max().unwrap_or(0);
    // Energy is counted by period, so idle time can be cut only in whole cycles of all periods and the week.
    let periods = model.resources.iter().filter_map(|resource| match &resource.kind {
        ResourceKind::Energy(energy) => Some(energy.period),
        _ => None,
    });
    let cycle = periods.reduce(|a, b| (a / gcd(a, b)).saturating_mul(b)).map_or(0, |cycle| cycle.saturating_mul(week));
    let of_task = |task: &Task| {
        let work = task.modes.iter().map(|mode| mode.duration.most()).max().unwrap_or(0);
        let (pieces, pause) =
            task.split.limits().map_or((1, 0), |limits| (work / limits.min_piece.max(1), limits.min_pause + week));
        pieces.saturating_mul(cycle.saturating_add(pause)).saturating_add(setup)
    };
    let of_links = model.links.iter().map(|link| link.min.max(0) + link.max.map_or(0, |max| (-max).max(0)));
    let is_simple =
        |task: &Task| task.split == Split::OverBreaks && task.modes.iter().all(|mode| mode.provides.is_empty());
    let flows = model.tasks.iter().all(is_simple)
        && model.links.iter().all(|link| link.max.is_none())
        && model.resources.iter().all(|resource| resource.as_renewable().is_some());
    (of_links.chain(model.tasks.iter().map(of_task)).collect(), flows)
}
