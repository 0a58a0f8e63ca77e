//! How a model's time axis maps to real dates.

mod calendar;
mod date;

use std::sync::Arc;

pub use calendar::{Calendar, Hours};
pub use date::{DAY_MINUTES, Date, DateTime};

use crate::{MAX_NUMBER, Placement, Task, Time};

/// The meaning of a model's times: time `t` lies `t` units of a calendar's working time after the start.
/// It has a bearing on which schedules are valid only through the calendars of tasks and resources.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clock {
    calendar: Arc<Calendar>,
    start: Option<DateTime>,
    /// Stands in for a start that is not known.
    assumed_start: Option<DateTime>,
    unit_minutes: i64,
    day_minutes: i64,
    is_in_days: bool,
}

impl Clock {
    /// The Monday on which a clock without dates begins.
    pub const NOTIONAL_START: DateTime = Date::from_days(10_959).at(0);

    /// A unit of time is `unit_minutes` of the calendar's working time. Lengths are told in days of
    /// `day_minutes`. Without a `start`, only lengths have a meaning.
    pub fn new(
        calendar: Calendar,
        start: Option<DateTime>,
        unit_minutes: i64,
        day_minutes: i64,
    ) -> Result<Self, String> {
        if calendar.week_minutes() == 0 {
            return Err("the working week has no working time".to_owned());
        }
        if !(1..=366 * DAY_MINUTES).contains(&unit_minutes) {
            return Err(format!("the unit of time is {unit_minutes} minutes, and must be from a minute to a year"));
        }
        if !(1..=DAY_MINUTES).contains(&day_minutes) {
            return Err(format!("a day of {day_minutes} minutes is impossible"));
        }
        let start = start.map(|start| calendar.start_after(start, 0));
        let lengths = || calendar.all_hours().map(Hours::minutes).filter(|&minutes| minutes > 0);
        let usual = lengths().next().unwrap_or(day_minutes);
        let is_in_days = unit_minutes % usual == 0
            && lengths().all(|minutes| minutes == usual)
            && start.is_none_or(|start| calendar.work_between(start.date().at(0), start) == 0);
        let calendar = Arc::new(calendar);
        Ok(Self { calendar, start, assumed_start: None, unit_minutes, day_minutes, is_in_days })
    }

    /// Without a start date, counts from this moment, which tells the calendars of tasks and resources where in
    /// the week time 0 lies. The dates are still not for people to see.
    #[must_use]
    pub fn assuming_start(mut self, moment: DateTime) -> Self {
        self.assumed_start = self.start.is_none().then_some(moment);
        self
    }

    /// The moment given to [`assuming_start`](Self::assuming_start), if there is no start date.
    pub fn assumed_start(&self) -> Option<DateTime> {
        self.assumed_start
    }

    /// Whether the start date is known. If not, dates count from [`NOTIONAL_START`](Self::NOTIONAL_START) and are
    /// not for people to see.
    pub fn has_dates(&self) -> bool {
        self.start.is_some()
    }

    /// The calendar whose working time is the axis.
    pub fn calendar(&self) -> &Calendar {
        &self.calendar
    }

    /// The working minutes in one unit of time.
    pub fn unit_minutes(&self) -> i64 {
        self.unit_minutes
    }

    /// The working minutes that count as a day.
    pub fn day_minutes(&self) -> i64 {
        self.day_minutes
    }

    /// Whether every time falls between two days, so that a date alone names it.
    pub fn is_in_days(&self) -> bool {
        self.is_in_days
    }

    /// When work that starts at `time` begins: Monday morning, not Friday evening.
    pub fn start_at(&self, time: Time) -> DateTime {
        self.calendar.start_after(self.origin(), time.saturating_mul(self.unit_minutes))
    }

    /// When work that ends at `time` is over: Friday evening, not Monday morning. At time 0 it is the start.
    pub fn end_at(&self, time: Time) -> DateTime {
        match time {
            0 => self.start_at(0),
            _ => self.calendar.end_after(self.origin(), time.saturating_mul(self.unit_minutes)),
        }
    }

    /// [`start_at`](Self::start_at) as `2027-03-01`, or as `2027-03-01T08:00` if the unit is not whole days.
    pub fn start_text(&self, time: Time) -> String {
        let moment = self.start_at(time);
        if self.is_in_days { moment.date().to_string() } else { moment.to_string() }
    }

    /// [`end_at`](Self::end_at) as text. A date alone is the last day of work.
    pub fn end_text(&self, time: Time) -> String {
        match time {
            0 => self.start_text(0),
            _ if self.is_in_days => self.end_at(time).plus(-1).date().to_string(),
            _ => self.end_at(time).to_string(),
        }
    }

    /// The texts of a task's start and end. A task of no length stands at the end of the work before it.
    pub fn texts(&self, start: Time, end: Time) -> (String, String) {
        (if start == end { self.end_text(end) } else { self.start_text(start) }, self.end_text(end))
    }

    /// As [`texts`](Self::texts), but a task of no length that waits for its release stands on that date, and work
    /// that has been done has its actual dates.
    pub fn task_texts(&self, task: &Task, placement: &Placement) -> (String, String) {
        if task.has_started() || self.stored_instant(task, placement).is_some() {
            let (start, end) = self.task_moments(task, placement);
            if !self.is_in_days {
                return (start.to_string(), end.to_string());
            }
            return (start.date().to_string(), end.plus(-1).max(start).date().to_string());
        }
        if opens_work(task, placement) {
            return (self.start_text(placement.start), self.start_text(placement.start));
        }
        self.texts(placement.start, placement.end)
    }

    /// The moments that [`task_texts`](Self::task_texts) names.
    pub fn task_moments(&self, task: &Task, placement: &Placement) -> (DateTime, DateTime) {
        let (start, end) = (self.start_at(placement.start), self.end_at(placement.end));
        let end = if opens_work(task, placement) { start } else { end };
        let (start, end) = self.stored_instant(task, placement).map_or((start, end), |moment| (moment, moment));
        let tracked = task.tracked();
        let end = tracked.actual_finish.unwrap_or(end);
        tracked.actual_start.map_or((start.min(end), end), |start| (start, end.max(start)))
    }

    /// Friday evening and Monday morning are one time, so a milestone that has not moved keeps its file's choice.
    fn stored_instant(&self, task: &Task, placement: &Placement) -> Option<DateTime> {
        let (start, finish) = task.tracked().stored.filter(|_| placement.start == placement.end)?;
        (start == finish && self.calendar.work_between(start, self.start_at(placement.start)) == 0).then_some(start)
    }

    /// A length of time in words, such as `26 working days` or `2 working days 3 hours`.
    pub fn span_text(&self, length: Time) -> String {
        let minutes = (i128::from(length) * i128::from(self.unit_minutes)).abs();
        let day = i128::from(self.day_minutes);
        let counts = [(minutes / day, "day"), (minutes % day / 60, "hour"), (minutes % day % 60, "minute")];
        let mut parts: Vec<_> = counts.into_iter().filter(|(count, _)| *count > 0).collect();
        if parts.is_empty() {
            parts.push((0, if self.unit_minutes >= self.day_minutes { "day" } else { "hour" }));
        }
        let has_days_off = self.calendar.all_hours().any(|hours| hours.minutes() == 0);
        let words = parts.iter().enumerate().map(|(index, &(count, noun))| {
            let skips_time = has_days_off || (noun != "day" && self.day_minutes < DAY_MINUTES);
            let kind = if index == 0 && skips_time { "working " } else { "" };
            format!("{count} {kind}{noun}{}", if count == 1 { "" } else { "s" })
        });
        format!("{}{}", if length < 0 { "-" } else { "" }, words.collect::<Vec<_>>().join(" "))
    }

    /// The first time at which work starts no earlier than a date (`2027-03-01`) or a moment (`2027-03-01T08:00`).
    pub fn parse_time(&self, text: &str) -> Result<Time, String> {
        let minutes = self.minutes_until(DateTime::parse_start(text)?, text)?.max(0);
        Ok((minutes + self.unit_minutes - 1) / self.unit_minutes)
    }

    /// The last time at which work ends no later than a moment, or than the end of a date. It is negative for one
    /// that lies working time before the start.
    pub fn parse_end_time(&self, text: &str) -> Result<Time, String> {
        Ok(self.minutes_until(DateTime::parse_end(text)?, text)?.div_euclid(self.unit_minutes))
    }

    /// The last time at which work starts no later than a moment, or on a date. It is negative if none does.
    #[doc(hidden)]
    pub fn parse_latest_start(&self, text: &str) -> Result<Time, String> {
        let (first, last) = (DateTime::parse_start(text)?, DateTime::parse_end(text)?);
        let time = self.parse_end_time(text)?;
        // The end of one working day is the start of the next, which is too late.
        let start = self.start_at(time.max(0));
        Ok(time - Time::from(start > first && start >= last))
    }

    /// The first time at which work ends no earlier than a moment, or on a date.
    #[doc(hidden)]
    pub fn parse_earliest_end(&self, text: &str) -> Result<Time, String> {
        let (first, last) = (DateTime::parse_start(text)?, DateTime::parse_end(text)?);
        let time = self.parse_time(text)?;
        // The start of one working day is the end of the one before, which is too early.
        let end = self.end_at(time);
        Ok(time + Time::from(time > 0 && end <= first && end < last))
    }

    fn minutes_until(&self, moment: DateTime, text: &str) -> Result<i64, String> {
        let start = self.start.ok_or_else(|| format!("the date {} needs a start date to count from", text.trim()))?;
        Ok(self.calendar.work_between(start, moment).min(MAX_NUMBER * self.unit_minutes))
    }

    fn origin(&self) -> DateTime {
        self.start.or(self.assumed_start).unwrap_or(Self::NOTIONAL_START)
    }
}

/// Whether a task of no length is a start milestone, or waits for its release.
fn opens_work(task: &Task, placement: &Placement) -> bool {
    let is_due = task.tracking.is_some() && task.due == Some(placement.end);
    let waits = placement.end == task.release && task.deadline != Some(placement.end) && !is_due;
    waits || (task.start_milestone && placement.start == placement.end)
}
