//! What a model's times mean in real dates.

use gantline_model::{DateTime, Time};
use pyo3::prelude::*;

use crate::error::ModelError;

#[pyclass(frozen, module = "gantline._native")]
pub struct Clock(pub gantline_model::Clock);

#[pymethods]
impl Clock {
    fn unit_minutes(&self) -> i64 {
        self.0.unit_minutes()
    }

    fn day_minutes(&self) -> i64 {
        self.0.day_minutes()
    }

    fn has_dates(&self) -> bool {
        self.0.has_dates()
    }

    /// The first and the last time at which a task starts on a date, or at a moment.
    fn starts_on(&self, text: &str) -> PyResult<(Time, Time)> {
        both(self.0.parse_time(text), self.0.parse_latest_start(text))
    }

    /// The first and the last time at which a task ends on a date, or at a moment.
    fn ends_on(&self, text: &str) -> PyResult<(Time, Time)> {
        both(self.0.parse_earliest_end(text), self.0.parse_end_time(text))
    }

    /// The whole units that cover the time from one date or moment to another. A date alone stands for its whole day.
    fn covering(&self, first: &str, last: &str) -> PyResult<(Time, Time)> {
        let (start, end) = both(DateTime::parse_start(first), DateTime::parse_end(last))?;
        if end < start || end == start && DateTime::parse_start(last) != Ok(end) {
            return Err(ModelError::new_err(format!("the time from {first} to {last} ends before it starts")));
        }
        let minutes = |moment| self.0.calendar().work_between(self.0.start_at(0), moment).max(0);
        let (start, end, unit) = (minutes(start), minutes(end), self.0.unit_minutes());
        // Time in which nobody works anyway takes no unit away.
        Ok((start / unit, if start == end { start / unit } else { (end + unit - 1) / unit }))
    }

    /// The dates of each stretch of time, as a result gives them for a task.
    fn texts(&self, stretches: Vec<(Time, Time)>) -> Vec<(String, String)> {
        stretches.into_iter().map(|(start, end)| self.0.texts(start, end)).collect()
    }
}

fn both<T>(first: Result<T, String>, last: Result<T, String>) -> PyResult<(T, T)> {
    first.and_then(|first| Ok((first, last?))).map_err(ModelError::new_err)
}
