//! A model's breaks and changes of capacity, by dates.

use std::collections::{BTreeMap, HashMap};

use gantline_model::{Calendar, Clock, Date, DateTime, Hours, Interval, Model, Placement, Renewable, Schedule, Task};

/// Makes calendars of breaks.
#[derive(Clone, Copy)]
pub(crate) struct Dater<'a> {
    pub clock: &'a Clock,
    /// The first day for which the breaks may be unknown.
    until: Date,
}

impl<'a> Dater<'a> {
    /// Breaks are laid out for a year past the schedule, but not beyond `last_day`.
    pub fn new(model: &Model, clock: &'a Clock, schedule: &Schedule, last_day: Date) -> Self {
        let finish = clock.end_at(schedule.makespan()).date();
        let a_year_on = finish.plus(366).min(last_day.plus(1));
        let by_horizon = |horizon| clock.start_at(horizon).date().max(finish.plus(1)).min(a_year_on);
        Self { clock, until: model.horizon.map_or(a_year_on, by_horizon) }
    }

    /// The time outside the breaks that the calendars share with the project's.
    pub fn within<'c>(&self, breaks: &[Interval], calendars: impl IntoIterator<Item = &'c Calendar>) -> Calendar {
        calendars.into_iter().fold(self.without(breaks), |all, one| all.combine(one, Hours::intersection))
    }

    /// The project's calendar less the breaks. Its week has the commonest hours of each weekday.
    fn without(&self, breaks: &[Interval]) -> Calendar {
        let (clock, base) = (self.clock, self.clock.calendar());
        if breaks.is_empty() {
            return base.clone();
        }
        let mut days: HashMap<Date, Hours> = HashMap::new();
        for off in breaks.iter().filter(|off| off.start < off.end) {
            let (start, end) = (clock.start_at(off.start), clock.end_at(off.end));
            for date in (start.date().days()..=end.date().min(self.until).days()).map(Date::from_days) {
                let minute = |moment: DateTime| moment.minutes() - date.at(0).minutes();
                let rest = Hours::new([Interval::new(0, minute(start)), Interval::new(minute(end), i64::MAX)]);
                let hours = days.entry(date).or_insert_with(|| base.hours_on(date).clone());
                *hours = hours.intersection(&rest);
            }
        }
        let first = clock.start_at(0).date();
        let covered = || (first.days()..self.until.days()).map(Date::from_days);
        let hours_on = |date| days.get(&date).unwrap_or_else(|| base.hours_on(date));
        let week = std::array::from_fn(|weekday| {
            let mut counts = HashMap::new();
            covered()
                .filter(|date| date.weekday() == weekday)
                .for_each(|date| *counts.entry(hours_on(date)).or_insert(0) += 1);
            let commonest = counts.into_iter().max_by_key(|&(hours, count)| (count, hours.minutes(), hours.shifts()));
            commonest.map_or(&base.week()[weekday], |(hours, _)| hours).clone()
        });
        let later = base.exceptions().iter().filter(|(date, _)| *date >= self.until).cloned();
        Calendar::new(week, covered().map(|date| (date, hours_on(date).clone())).chain(later))
    }

    /// From when a resource has which capacity, in order.
    pub fn capacities(&self, rule: &Renewable) -> Vec<(DateTime, i64)> {
        let mut changes: Vec<_> =
            rule.changes.iter().filter(|change| change.during.start < change.during.end).collect();
        changes.sort_by_key(|change| change.during);
        let mut steps = BTreeMap::from([(0, rule.capacity)]);
        for change in changes {
            steps.extend([(change.during.start, change.capacity), (change.during.end, rule.capacity)]);
        }
        // A change between two days begins at midnight, as planners enter it.
        let begins = |(time, capacity)| (self.clock.start_at(time).date().at(0).max(self.clock.end_at(time)), capacity);
        steps.into_iter().map(begins).collect()
    }
}

/// What makes a task pause.
pub(crate) struct Pauses<'a> {
    pub breaks: Vec<Interval>,
    pub calendars: Vec<&'a Calendar>,
    /// Whether the calendar of one resource explains them all.
    pub are_one_resources: bool,
}

impl<'a> Pauses<'a> {
    pub fn of(model: &'a Model, task: &'a Task, placement: &Placement) -> Self {
        let mut breaks = task.breaks.clone();
        if task.split.limits().is_some() {
            breaks.extend(placement.pieces.windows(2).map(|pair| Interval::new(pair[0].end, pair[1].start)));
        }
        let held = super::held(model, task, placement);
        let mut of_resources: Vec<_> = held.into_iter().map(|(_, it, _)| (&it.breaks, &it.calendar)).collect();
        of_resources.dedup();
        let are_one_resources = breaks.is_empty() && task.calendar.is_none() && of_resources.len() <= 1;
        breaks.extend(of_resources.iter().flat_map(|(breaks, _)| *breaks));
        let calendars = of_resources.iter().map(|(_, calendar)| *calendar).chain([&task.calendar]);
        Self { breaks, calendars: calendars.filter_map(Option::as_deref).collect(), are_one_resources }
    }

    /// The same for tasks that pause alike.
    pub fn key(&self) -> PausesKey {
        let mut addresses: Vec<_> = self.calendars.iter().map(|&calendar| std::ptr::from_ref(calendar)).collect();
        addresses.sort_unstable();
        (self.breaks.clone(), addresses)
    }
}

/// The breaks, and the addresses of the calendars.
pub(crate) type PausesKey = (Vec<Interval>, Vec<*const Calendar>);
