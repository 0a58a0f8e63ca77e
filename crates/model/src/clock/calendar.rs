//! When work goes on: a week that repeats, and the days that differ from it.

use std::collections::BTreeMap;

use super::date::{DAY_MINUTES, Date, DateTime};
use crate::{Interval, merge_intervals};

/// The working hours of one day, in minutes since midnight.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hours(Vec<Interval>);

impl Hours {
    /// The union of these shifts, as far as they lie within the day.
    pub fn new(shifts: impl IntoIterator<Item = Interval>) -> Self {
        let clipped = shifts.into_iter().map(|shift| Interval::new(shift.start.max(0), shift.end.min(DAY_MINUTES)));
        Self(merge_intervals(clipped))
    }

    /// 08:00 to 12:00 and 13:00 to 17:00.
    pub fn office() -> Self {
        Self(vec![Interval::new(8 * 60, 12 * 60), Interval::new(13 * 60, 17 * 60)])
    }

    /// Midnight to midnight.
    pub fn all_day() -> Self {
        Self(vec![Interval::new(0, DAY_MINUTES)])
    }

    /// In order, and neither empty nor touching.
    pub fn shifts(&self) -> &[Interval] {
        &self.0
    }

    /// Their total length.
    pub fn minutes(&self) -> i64 {
        self.minutes_before(DAY_MINUTES)
    }

    /// The hours that are in either.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(&other.0).copied())
    }

    /// The hours that are in both.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        Self::new(pairs.map(|(a, b)| Interval::new(a.start.max(b.start), a.end.min(b.end))))
    }

    pub(crate) fn minutes_before(&self, minute: i64) -> i64 {
        self.0.iter().map(|shift| minute.clamp(shift.start, shift.end) - shift.start).sum()
    }

    /// Where the working minute with this index, from 0, begins.
    fn nth_minute(&self, mut index: i64) -> i64 {
        for shift in &self.0 {
            if index < shift.end - shift.start {
                return shift.start + index;
            }
            index -= shift.end - shift.start;
        }
        DAY_MINUTES
    }
}

/// Working hours for every day, past and future. Two calendars are equal if they agree on every day.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Calendar {
    week: [Hours; 7],
    /// By date; each differs from its weekday.
    exceptions: Vec<(Date, Hours)>,
    /// The working minutes of a week before each weekday, and then in all.
    week_sums: [i64; 8],
    /// What the exceptions before each one add to the working minutes, and then all of them.
    exception_sums: Vec<i64>,
}

/// No answer lies further than this many days from 1970, so that no sum overflows.
const FARTHEST_DAY: i64 = 1 << 40;

impl Calendar {
    /// The `week` begins on Monday. Of several exceptions on one day, the last counts.
    pub fn new(week: [Hours; 7], exceptions: impl IntoIterator<Item = (Date, Hours)>) -> Self {
        let mut by_date = BTreeMap::new();
        by_date.extend(exceptions);
        let exceptions: Vec<(Date, Hours)> =
            by_date.into_iter().filter(|(date, hours)| *hours != week[date.weekday()]).collect();
        let week_sums = std::array::from_fn(|weekday| week[..weekday].iter().map(Hours::minutes).sum());
        let mut exception_sums = vec![0];
        for (index, (date, hours)) in exceptions.iter().enumerate() {
            exception_sums.push(exception_sums[index] + hours.minutes() - week[date.weekday()].minutes());
        }
        Self { week, exceptions, week_sums, exception_sums }
    }

    /// Monday to Friday, in [`Hours::office`].
    pub fn standard() -> Self {
        Self::new(std::array::from_fn(|weekday| if weekday < 5 { Hours::office() } else { Hours::default() }), [])
    }

    /// The same hours on every day.
    pub fn daily(hours: &Hours) -> Self {
        Self::new(std::array::from_fn(|_| hours.clone()), [])
    }

    /// The usual hours, from Monday.
    pub fn week(&self) -> &[Hours; 7] {
        &self.week
    }

    /// The days that differ from the week, in order.
    pub fn exceptions(&self) -> &[(Date, Hours)] {
        &self.exceptions
    }

    /// The hours of each weekday, and then of each exception.
    pub fn all_hours(&self) -> impl Iterator<Item = &Hours> {
        self.week.iter().chain(self.exceptions.iter().map(|(_, hours)| hours))
    }

    /// The working minutes of a usual week.
    pub fn week_minutes(&self) -> i64 {
        self.week_sums[7]
    }

    /// The hours of one day.
    pub fn hours_on(&self, date: Date) -> &Hours {
        match self.exceptions.binary_search_by_key(&date, |(date, _)| *date) {
            Ok(index) => &self.exceptions[index].1,
            Err(_) => &self.week[date.weekday()],
        }
    }

    /// The calendar that has, on each day, `merge` of the hours of the two.
    #[must_use]
    pub fn combine(&self, other: &Self, merge: fn(&Hours, &Hours) -> Hours) -> Self {
        let dates = self.exceptions.iter().chain(&other.exceptions).map(|(date, _)| *date);
        Self::new(
            std::array::from_fn(|weekday| merge(&self.week[weekday], &other.week[weekday])),
            dates.map(|date| (date, merge(self.hours_on(date), other.hours_on(date)))),
        )
    }

    /// The working minutes from one moment to another; negative if `to` is the earlier.
    pub fn work_between(&self, from: DateTime, to: DateTime) -> i64 {
        self.work_before(to) - self.work_before(from)
    }

    /// The last moment that lies so many working minutes after `from`: when further work would start.
    pub fn start_after(&self, from: DateTime, minutes: i64) -> DateTime {
        let wanted = self.work_before(from).saturating_add(minutes);
        let (mut low, mut high) = self.days_around(wanted);
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            if self.work_before_day(Date::from_days(middle)) <= wanted {
                low = middle;
            } else {
                high = middle;
            }
        }
        let date = Date::from_days(low);
        date.at(self.hours_on(date).nth_minute(wanted.saturating_sub(self.work_before_day(date)).max(0)))
    }

    /// The first moment that lies so many working minutes after `from`: when that work ends.
    pub fn end_after(&self, from: DateTime, minutes: i64) -> DateTime {
        self.start_after(from, minutes.saturating_sub(1)).plus(1)
    }

    /// Two days close around the one in which the work before it reaches `wanted`.
    fn days_around(&self, wanted: i64) -> (i64, i64) {
        let reached = self.exceptions.partition_point(|(date, _)| self.work_before_day(*date) <= wanted);
        let floor = reached.checked_sub(1).map_or(-FARTHEST_DAY, |last| self.exceptions[last].0.days());
        let ceiling = self.exceptions.get(reached).map_or(FARTHEST_DAY, |next| next.0.days());
        let Some(weeks) = wanted.saturating_sub(self.exception_sums[reached]).checked_div_euclid(self.week_minutes())
        else {
            return (floor, ceiling);
        };
        // Week 0 begins on the first Monday from 1970 on.
        let monday = weeks.saturating_mul(7).saturating_add(4);
        // Only the exception at the floor can make the usual weeks overshoot.
        if self.work_before_day(Date::from_days(floor + 1)) > wanted {
            return (floor, floor + 1);
        }
        (monday.clamp(floor, ceiling - 1), monday.saturating_add(7).clamp(floor + 1, ceiling))
    }

    fn work_before(&self, moment: DateTime) -> i64 {
        self.work_before_day(moment.date()) + self.hours_on(moment.date()).minutes_before(moment.minute_of_day())
    }

    /// Counted from an arbitrary origin.
    fn work_before_day(&self, date: Date) -> i64 {
        let weeks = (date.days() - date.weekday() as i64).div_euclid(7);
        let earlier = self.exceptions.partition_point(|(exception, _)| *exception < date);
        weeks * self.week_minutes() + self.week_sums[date.weekday()] + self.exception_sums[earlier]
    }
}
