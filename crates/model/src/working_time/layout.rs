//! A calendar's breaks on a model's axis: whole weeks that repeat one pattern, and single breaks between them.
//!
//! A holiday of the axis shifts the pattern, so there is one run of weeks between each two exceptions.

use crate::{Calendar, DAY_MINUTES, Date, DateTime, Hours, Interval, Time, merge_intervals};

/// Breaks that go on for ever are taken to stop here, far beyond any schedule.
pub const ENDLESS: Time = 1 << 59;

#[derive(Default)]
pub(super) struct Layout {
    /// The length of a week on the axis.
    pub period: Time,
    /// The breaks of a week that is cut so that it begins with work and ends with a break.
    pub pattern: Vec<Interval>,
    /// Runs of such weeks, in order. The last is endless.
    pub weeks: Vec<Interval>,
    pub singles: Vec<Interval>,
}

impl Layout {
    /// In minutes of `axis` since `origin`.
    pub fn new(axis: &Calendar, origin: DateTime, calendar: &Calendar) -> Self {
        let before_weekday = |weekday: usize| axis.week()[..weekday].iter().map(Hours::minutes).sum::<i64>();
        let of_weekday = |day: usize| breaks_of_day(&axis.week()[day], &calendar.week()[day], before_weekday(day));
        let from_monday = merge_intervals((0..7).flat_map(of_weekday));
        let period = axis.week_minutes();
        let cut = from_monday.first().map_or(0, |first| first.end);
        let rotated = from_monday.iter().map(|off| shifted(*off, if off.start < cut { period - cut } else { -cut }));
        let mut layout = Self { period, pattern: merge_intervals(rotated), ..Self::default() };

        let position = |date: Date| axis.work_between(origin, date.at(0));
        let mut dates: Vec<Date> = axis.exceptions().iter().chain(calendar.exceptions()).map(|it| it.0).collect();
        dates.retain(|&date| date >= origin.date());
        dates.sort_unstable();
        dates.dedup();
        let mut usual_from = origin.date();
        for exception in dates.into_iter().map(Some).chain([None]) {
            let from = position(usual_from);
            let usual = Interval::new(from.max(0), exception.map_or(ENDLESS, position));
            layout.add_usual(usual, from - before_weekday(usual_from.weekday()) + cut);
            if let Some(date) = exception {
                layout.singles.extend(breaks_of_day(axis.hours_on(date), calendar.hours_on(date), usual.end));
                usual_from = date.plus(1);
            }
        }
        layout.singles = merge_intervals(layout.singles.iter().map(|off| Interval::new(off.start.max(0), off.end)));
        layout
    }

    /// Covers a stretch without exceptions, in which one of the weeks begins at `week_start`.
    fn add_usual(&mut self, stretch: Interval, week_start: Time) {
        if stretch.start >= stretch.end || self.pattern.is_empty() {
            return;
        }
        if self.pattern == [Interval::new(0, self.period)] {
            self.singles.push(stretch);
            return;
        }
        // Both lie strictly inside the stretch, so that a break really ends at each.
        let first = stretch.start + self.period - (stretch.start - week_start).rem_euclid(self.period);
        let last = match stretch.end {
            ENDLESS => ENDLESS,
            end => end - 1 - (end - 1 - week_start).rem_euclid(self.period),
        };
        self.spell_out(first - self.period, stretch);
        if first < last {
            self.weeks.push(Interval::new(first, last));
        }
        if first <= last && last != ENDLESS {
            self.spell_out(last, stretch);
        }
    }

    /// Adds the breaks of the week that begins at `start` as single ones, as far as they lie `within`.
    fn spell_out(&mut self, start: Time, within: Interval) {
        let breaks = self.pattern.iter().map(|&off| shifted(off, start));
        self.singles.extend(breaks.map(|off| Interval::new(off.start.max(within.start), off.end.min(within.end))));
    }

    /// Times at which work stops or starts. Any divisor of these divides all the others.
    pub fn edges(&self) -> impl Iterator<Item = Time> {
        let first_weeks = self.weeks.iter().flat_map(|run| self.pattern.iter().map(|&off| shifted(off, run.start)));
        let intervals = self.singles.iter().chain(&self.weeks).copied().chain(first_weeks);
        intervals.flat_map(|it| [it.start, it.end]).filter(|&edge| edge != ENDLESS)
    }

    /// Counts in units of so many minutes, which must divide every edge.
    pub fn divide(&mut self, unit: i64) {
        self.period /= unit;
        for interval in self.pattern.iter_mut().chain(&mut self.weeks).chain(&mut self.singles) {
            interval.start /= unit;
            if interval.end != ENDLESS {
                interval.end /= unit;
            }
        }
        if let Some(endless) = self.weeks.last_mut() {
            endless.end += (endless.start - ENDLESS).rem_euclid(self.period);
        }
    }

    /// Adds breaks that are in order and apart. A week in which one starts or ends is spelt out.
    pub fn overlay(&mut self, breaks: Vec<Interval>) {
        for run in std::mem::take(&mut self.weeks) {
            let period = self.period;
            let week_of = |time: Time| time - (time - run.start) % period;
            let mut from = run.start;
            let later = &breaks[breaks.partition_point(|off| off.end <= run.start)..];
            for off in later.iter().take_while(|off| off.start < run.end) {
                let first = week_of(off.start.max(run.start));
                let last = week_of(off.end.min(run.end) - 1);
                if from < first {
                    self.weeks.push(Interval::new(from, first));
                }
                for week in [first, last] {
                    if week >= from {
                        self.spell_out(week, run);
                        from = week + period;
                    }
                }
            }
            if from < run.end {
                self.weeks.push(Interval::new(from, run.end));
            }
        }
        self.singles = merge_intervals(self.singles.iter().copied().chain(breaks));
    }
}

/// The minutes of `axis` since `origin` at which `calendar` stops or starts work, enough of them to find their
/// greatest common divisor. There are none if it works whenever the axis does.
pub fn break_edges(axis: &Calendar, origin: DateTime, calendar: &Calendar) -> Vec<i64> {
    Layout::new(axis, origin, calendar).edges().collect()
}

/// The parts of a day of the axis, which begins at `position`, that are outside `own`. Some may be empty.
fn breaks_of_day(axis: &Hours, own: &Hours, position: i64) -> impl Iterator<Item = Interval> {
    let starts = [0].into_iter().chain(own.shifts().iter().map(|shift| shift.end));
    let ends = own.shifts().iter().map(|shift| shift.start).chain([DAY_MINUTES]);
    let on_axis = move |minute: i64| position + axis.minutes_before(minute);
    starts.zip(ends).map(move |(start, end)| Interval::new(on_axis(start), on_axis(end)))
}

pub(super) fn shifted(interval: Interval, by: Time) -> Interval {
    Interval::new(interval.start + by, interval.end + by)
}
