//! Times as a person reads them: dates and working days if the model has a clock, and numbers if not.

use gantline_model::exhaustive::TermCase;
use gantline_model::{Clock, DateTime, Interval, Model, Score, Term, Time};

use crate::placed::Placed;

#[derive(Clone, Copy)]
pub(crate) struct Times<'a>(&'a Model);

impl<'a> Times<'a> {
    pub(crate) fn of(model: &'a Model) -> Self {
        Self(model)
    }

    /// The clock, if it knows the start date.
    pub(crate) fn dates(self) -> Option<&'a Clock> {
        self.0.clock.as_ref().filter(|clock| clock.has_dates())
    }

    pub(crate) fn start(self, time: Time) -> String {
        self.dates().map_or_else(|| time.to_string(), |clock| spaced(&clock.start_text(time)))
    }

    pub(crate) fn end(self, time: Time) -> String {
        self.dates().map_or_else(|| time.to_string(), |clock| spaced(&clock.end_text(time)))
    }

    pub(crate) fn start_and_end(self, start: Time, end: Time) -> [String; 2] {
        match self.dates().map(|clock| clock.texts(start, end)) {
            Some((start, end)) => [spaced(&start), spaced(&end)],
            None => [start.to_string(), end.to_string()],
        }
    }

    /// Such as `4 – 9`, or one time if both read the same.
    pub(crate) fn stretch(self, start: Time, end: Time) -> String {
        stretch_text(self.start_and_end(start, end))
    }

    /// A task's start and end, which are its actual ones where it has any.
    pub(crate) fn of_task(self, placed: Placed<'_>) -> [String; 2] {
        match self.dates().map(|clock| clock.task_texts(placed.task, placed.at)) {
            Some((start, end)) => [spaced(&start), spaced(&end)],
            None => self.start_and_end(placed.at.start, placed.at.end),
        }
    }

    /// The same on the axis.
    pub(crate) fn extent(self, Placed { task, at, .. }: Placed<'_>) -> Interval {
        let actual = |moment: Option<DateTime>| self.position(moment?);
        let start = actual(task.tracked().actual_start).unwrap_or(at.start);
        let end = actual(task.tracked().actual_finish).unwrap_or(at.end);
        Interval::new(start.min(end), end)
    }

    /// The time nearest to a moment, which is negative before the start.
    pub(crate) fn position(self, moment: DateTime) -> Option<Time> {
        let clock = self.dates()?;
        let minutes = clock.calendar().work_between(clock.start_at(0), moment);
        Some((minutes + clock.unit_minutes() / 2).div_euclid(clock.unit_minutes()))
    }

    /// Whether it is at most half of the axis's week, as a night or a weekend is.
    pub(crate) fn is_routine_pause(self, Interval { start, end }: Interval) -> bool {
        let clock = self.0.clock.as_ref();
        clock.is_some_and(|clock| end - start <= clock.calendar().week_minutes() / (2 * clock.unit_minutes()))
    }

    pub(crate) fn status(self) -> Option<Time> {
        self.position(self.0.status_date?)
    }

    /// As precise as the model's other dates. A date alone is the last day of work.
    pub(crate) fn moments(self, start: DateTime, end: DateTime) -> [String; 2] {
        match self.dates().is_some_and(Clock::is_in_days) {
            true => [start, end.plus(-1).max(start)].map(|moment| moment.date().to_string()),
            false => [start, end].map(|moment| spaced(&moment.to_string())),
        }
    }

    /// A due date, which may lie before the start.
    pub(crate) fn due(self, time: Time) -> String {
        if time < 0 { format!("{} before the start", self.length(-time)) } else { self.end(time) }
    }

    pub(crate) fn length(self, length: Time) -> String {
        self.0.clock.as_ref().map_or_else(|| length.to_string(), |clock| clock.span_text(length))
    }

    /// An objective or a bound, with each rank that is a length of time told as one.
    pub(crate) fn score(self, score: &Score) -> String {
        let ranks = score.values().iter().enumerate().map(|(rank, &value)| {
            match self.0.objective.ranks.get(rank).map(|sum| &sum.terms[..]) {
                Some(&[(term, 1)]) => self.term(term, value),
                _ => value.to_string(),
            }
        });
        ranks.collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn term(self, term: Term, value: i64) -> String {
        if is_length(term) { self.length(value) } else { value.to_string() }
    }

    /// What plain numbers count, for a clock without dates.
    pub(crate) fn unit(self) -> Option<String> {
        self.0.clock.as_ref().filter(|clock| !clock.has_dates()).map(|clock| clock.span_text(1))
    }
}

pub(crate) fn stretch_text([start, end]: [String; 2]) -> String {
    if start == end { end } else { format!("{start} – {end}") }
}

fn spaced(moment: &str) -> String {
    moment.replace('T', " ")
}

/// Whether a term's value is a length of time.
fn is_length(term: Term) -> bool {
    match term.case() {
        TermCase::Makespan | TermCase::MaxLateness | TermCase::End(_) | TermCase::SetupTime => true,
        TermCase::Completion
        | TermCase::Tardiness
        | TermCase::Earliness
        | TermCase::LateTasks
        | TermCase::Cost
        | TermCase::Peak
        | TermCase::Measure(_) => false,
    }
}
