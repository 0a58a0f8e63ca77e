//! Times as a person reads them: dates and working days if the model has a clock, and numbers if not.

use gantline_model::exhaustive::TermCase;
use gantline_model::{Clock, Model, Score, Term, Time};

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
        let [start, end] = self.start_and_end(start, end);
        if start == end { end } else { format!("{start} – {end}") }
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
