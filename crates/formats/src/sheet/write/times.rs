//! Lengths and times as cells that read back.

use gantline_model::{Calendar, Clock, DAY_MINUTES, DateTime, Hours, Model, Placement, Task, Time};

use super::{Value, elapsed};

/// Whether each working day has the hours that a sheet is read with.
pub(super) fn keeps_office_hours(clock: &Clock) -> bool {
    clock.calendar().all_hours().all(|hours| hours.minutes() == 0 || *hours == Hours::office())
}

#[derive(Clone, Copy)]
pub(super) struct Times<'a> {
    clock: Option<&'a Clock>,
    pub counts_days_off: bool,
}

impl<'a> Times<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { clock: model.clock.as_ref(), counts_days_off: elapsed::counts_days_off(model) }
    }

    pub fn dates(self) -> Option<&'a Clock> {
        self.clock.filter(|clock| clock.has_dates())
    }

    pub fn working(self, length: Time) -> String {
        self.minutes(i128::from(length) * i128::from(self.clock.map_or(1, Clock::unit_minutes)))
    }

    /// A day of other than 8 hours is not mixed with hours, since it would be read back as 8.
    pub fn minutes(self, minutes: i128) -> String {
        let Some(clock) = self.clock else { return minutes.to_string() };
        let office = Hours::office().minutes();
        let day = if self.counts_days_off && clock.day_minutes() == DAY_MINUTES { office } else { clock.day_minutes() };
        let has_days = day == office || clock.unit_minutes() % day == 0;
        let day = i128::from(day);
        let (count, unit) = match minutes {
            _ if has_days && minutes % day == 0 => (minutes / day, "day"),
            _ if minutes % 60 == 0 => (minutes / 60, "hr"),
            _ => (minutes, "min"),
        };
        format!("{count} {unit}{}", if count.abs() == 1 { "" } else { "s" })
    }

    /// A length that passes whenever the model's clock runs.
    pub fn unpaused(self, length: Time) -> String {
        let text = self.clock.filter(|_| self.counts_days_off).and_then(|clock| elapsed::text(clock, length));
        text.unwrap_or_else(|| self.working(length))
    }

    pub fn length(self, length: Time) -> Value {
        if self.clock.is_some() { Value::Text(self.working(length)) } else { Value::Number(length) }
    }

    pub fn start(self, time: Time) -> Value {
        self.moment(time, Clock::start_text)
    }

    pub fn end(self, time: Time) -> Value {
        self.moment(time, Clock::end_text)
    }

    /// A task's start and finish, each after a number that orders it: its minute, or else its time.
    pub fn ends(self, task: &Task, at: &Placement) -> [(i64, Value); 2] {
        let Some(clock) = self.dates() else { return [(at.start, self.start(at.start)), (at.end, self.end(at.end))] };
        let (start, finish) = clock.task_moments(task, at);
        let texts = clock.task_texts(task, at);
        [(start.minutes(), date(texts.0)), (finish.minutes(), date(texts.1))]
    }

    /// A number of days, or of units if the model has no days.
    pub fn slack(self, slack: Time) -> Value {
        let days = |clock: &Clock| slack as f64 * clock.unit_minutes() as f64 / clock.day_minutes() as f64;
        self.clock.map_or(Value::Number(slack), |clock| Value::Decimal((days(clock) * 1000.0).ceil() / 1000.0))
    }

    fn moment(self, time: Time, text: fn(&Clock, Time) -> String) -> Value {
        match self.dates().map(|clock| text(clock, time)) {
            Some(text) => date(text),
            None if self.clock.is_some_and(|clock| clock.unit_minutes() != clock.day_minutes()) => self.length(time),
            None => Value::Number(time),
        }
    }

    /// A date only if reading it back gives the same time.
    pub fn limit(self, time: Time, date: fn(Self, Time) -> Value) -> Value {
        if time > 0 && self.dates().is_some_and(|clock| self.counts_days_off || keeps_office_hours(clock)) {
            return date(self, time);
        }
        match self.clock.filter(|_| self.counts_days_off && time != 0) {
            // A limit without a date is read as working time.
            Some(clock) => {
                let minutes = Calendar::standard().work_between(clock.start_at(0), clock.start_at(time));
                Value::Text(format!("{minutes} mins"))
            }
            None => self.length(time),
        }
    }

    pub fn stretch(self, start: Time, end: Time) -> String {
        match self.dates() {
            Some(clock) => format!("{} to {}", clock.start_text(start), clock.end_text(end)),
            None => format!("{} to {}", self.working(start), self.working(end)),
        }
    }
}

fn date(text: String) -> Value {
    DateTime::parse_start(&text).map_or(Value::Text(text), Value::Date)
}
