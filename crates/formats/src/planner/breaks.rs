//! Calendars as breaks on an axis, laid out as far as any best schedule can reach.

use gantline_model::{Calendar, Date, DateTime, Hours, Interval};

use super::Project;
use super::axis::Axis;

/// Leaves room to replan from a later date.
const SPARE_DAYS: i64 = 366;
const MOST_DAYS: i64 = 200 * 366;
/// Over all tasks and resources.
const MOST_BREAKS: i64 = 4_000_000;

/// What a schedule may have to fit, one piece after another.
pub(crate) struct Workload<'a> {
    /// No release, due date or change of capacity lies later.
    pub last_date: DateTime,
    /// Each duration and each wait, in working minutes of its calendar.
    pub pieces: Vec<(&'a Calendar, i64)>,
    /// Whether work never waits for a better place in the week, as it does under a maximum lag or if it cannot pause.
    pub flows: bool,
    /// A deadline for all of it.
    pub horizon: Option<DateTime>,
}

/// How far breaks are laid out.
pub(crate) struct Cover {
    /// The first day that is not covered.
    pub until: Date,
    /// Whether breaks would go on after it, so that the model needs a horizon there.
    pub is_horizon: bool,
}

impl Workload<'_> {
    /// `holders` has each calendar that becomes breaks, and the number of tasks and resources that get them.
    pub fn cover(&self, axis: &Axis, holders: &[(&Calendar, usize)], notes: &mut Vec<String>) -> Cover {
        let first_day = axis.origin.date();
        let calendars = || holders.iter().map(|(calendar, _)| *calendar).chain([&axis.calendar]);
        let last_exceptions = calendars().filter_map(|calendar| calendar.exceptions().last());
        let regular_from = last_exceptions.map(|(date, _)| date.plus(1)).fold(first_day, Date::max);
        let weekly = holders.iter().filter(|(calendar, _)| calendar.week() != axis.calendar.week());
        let breaks_a_week: i64 = weekly.map(|(calendar, count)| weekly_breaks(axis, calendar) * *count as i64).sum();
        if breaks_a_week == 0 {
            return Cover { until: regular_from, is_horizon: false };
        }
        // Once the weeks repeat, an idle week can be cut out of any schedule.
        let weeks = self.pieces.iter().map(|(calendar, minutes)| minutes / calendar.week_minutes().max(1) + 2);
        let weeks = weeks.fold(0, i64::saturating_add).min(MOST_DAYS);
        let mut reach = regular_from.max(self.last_date.date()).plus(7 * weeks);
        // Where work flows, some task or lag advances in each minute that all calendars share.
        let shared = calendars().fold(axis.calendar.clone(), |all, one| all.combine(one, Hours::intersection));
        if self.flows && shared.week_minutes() > 0 {
            let minutes = self.pieces.iter().map(|(_, minutes)| *minutes).fold(0, i64::saturating_add);
            reach = reach.min(shared.start_after(self.last_date, minutes).date());
        }
        reach = self.horizon.map_or(reach, |horizon| reach.min(horizon.date()));
        let farthest = first_day.plus((MOST_BREAKS / breaks_a_week * 7).clamp(SPARE_DAYS, MOST_DAYS));
        if reach >= farthest {
            notes.push(format!("the calendars are laid out until {farthest}, and no task may end later"));
        }
        Cover { until: reach.plus(SPARE_DAYS).min(farthest), is_horizon: true }
    }
}

/// At least 1, for a calendar whose week differs from the axis's.
fn weekly_breaks(axis: &Axis, calendar: &Calendar) -> i64 {
    let usual = |calendar: &Calendar| Calendar::new(calendar.week().clone(), []);
    let plain = Axis { calendar: usual(&axis.calendar), ..*axis };
    lay_out(&plain, &usual(calendar), axis.origin.date().plus(7)).len().max(1) as i64
}

/// The stretches of the axis before `until` in which `calendar` does not work, in minutes.
pub(crate) fn lay_out(axis: &Axis, calendar: &Calendar, until: Date) -> Vec<Interval> {
    let first = axis.origin.date();
    let mut days: Vec<_> = if calendar.week() == axis.calendar.week() {
        calendar.exceptions().iter().chain(axis.calendar.exceptions()).map(|(date, _)| *date).collect()
    } else {
        (first.days()..until.days()).map(Date::from_days).collect()
    };
    days.sort_unstable();
    days.dedup();
    let mut breaks: Vec<Interval> = Vec::new();
    for date in days.into_iter().filter(|date| (first..until).contains(date)) {
        let shifts = calendar.hours_on(date).shifts();
        let starts = [date.at(0)].into_iter().chain(shifts.iter().map(|shift| date.at(shift.end)));
        let ends = shifts.iter().map(|shift| date.at(shift.start)).chain([date.plus(1).at(0)]);
        for (start, end) in starts.zip(ends) {
            let (start, end) = (axis.position(start).max(0), axis.position(end));
            match breaks.last_mut() {
                _ if end <= start => {}
                Some(last) if last.end == start => last.end = end,
                _ => breaks.push(Interval::new(start, end)),
            }
        }
    }
    breaks
}

/// For each resource, the calendar that it can carry as breaks: its own, if every task that uses it obeys that.
pub(super) fn carried(project: &Project, leaves: &[usize]) -> Vec<Option<usize>> {
    let mut carried = vec![None; project.resources.len()];
    let tasks = || leaves.iter().map(|&leaf| &project.tasks[leaf]);
    for &(resource, _) in tasks().flat_map(|task| &task.uses) {
        carried[resource] = project.resources[resource].calendar;
    }
    for task in tasks().filter(|task| task.ignores_resource_calendars || task.duration.is_elapsed) {
        task.uses.iter().for_each(|&(resource, _)| carried[resource] = None);
    }
    carried
}
