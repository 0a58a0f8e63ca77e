//! The rules that the engine runs, each with its explanations.

pub mod energetic;
pub mod machine;
pub mod timetable;

use gantline_engine::{Lit, Ranges, Var, View};
use gantline_model::Time;

/// A stretch of time that something occupies, if it is present.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: View,
    pub end: View,
    /// The least of `end - start`.
    pub length: Time,
    pub present: Lit,
}

impl Span {
    pub fn fixed(start: View, length: Time) -> Self {
        Self { start, end: start + length, length, present: Lit::TRUE }
    }

    /// The same span with time running backwards.
    pub fn mirrored(self) -> Self {
        Self { start: -self.end, end: -self.start, ..self }
    }

    /// Every bound that can shrink its freedom.
    pub fn watched(self) -> impl Iterator<Item = Var> {
        let ends = (self.end.var != self.start.var).then_some([self.end.var, -self.end.var]);
        [self.start.var, -self.start.var, self.present.var()].into_iter().chain(ends.into_iter().flatten())
    }

    /// The times that it surely covers, for audits. `None` if it is absent or may be.
    fn sure_part(self, ranges: &Ranges) -> Option<(Time, Time)> {
        ranges.is_true(self.present).then(|| (ranges.ub(self.start), ranges.lb(self.end)))
    }

    /// Whether the ranges leave it no room for its length, for audits.
    fn is_squeezed(self, ranges: &Ranges) -> bool {
        ranges.is_true(self.present) && ranges.lb(self.start) + self.length > ranges.ub(self.end)
    }
}

/// The naive statement of a resource, for audits: at some instant the sure parts overload it.
fn is_overloaded(spans: impl Iterator<Item = (Span, i64)> + Clone, capacity: i64, ranges: &Ranges) -> bool {
    let parts: Vec<(Time, Time, i64)> =
        spans.clone().filter_map(|(span, demand)| span.sure_part(ranges).map(|(from, to)| (from, to, demand))).collect();
    let load_at = |time: Time| parts.iter().filter(|part| part.0 <= time && time < part.1).map(|part| part.2).sum::<i64>();
    parts.iter().any(|part| load_at(part.0) > capacity) || spans.into_iter().any(|(span, _)| span.is_squeezed(ranges))
}
