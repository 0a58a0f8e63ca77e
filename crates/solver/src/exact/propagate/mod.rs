//! The propagators that the engine runs, each with its explanations and its tests.

pub mod breaks;
pub mod disjunctive;
pub mod elastic;
pub mod energetic;
pub mod energy;
#[cfg(test)]
mod harness;
pub mod linear;
pub mod minimum;
pub mod reservoir;
pub mod setups;
pub mod states;
pub mod team_breaks;
pub mod timetable;
pub mod variable_timetable;

use gantline_engine::{Conflict, Engine, Inference, Lit, Ranges, Var, View};
use gantline_model::Time;

/// An interval variable: the time that something occupies, if it is present.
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
    let parts: Vec<(Time, Time, i64)> = spans
        .clone()
        .filter_map(|(span, demand)| span.sure_part(ranges).map(|(from, to)| (from, to, demand)))
        .collect();
    let load_at =
        |time: Time| parts.iter().filter(|part| part.0 <= time && time < part.1).map(|part| part.2).sum::<i64>();
    parts.iter().any(|part| load_at(part.0) > capacity) || spans.into_iter().any(|(span, _)| span.is_squeezed(ranges))
}

/// For audits: the spans that must lie within some window hold more work than fits it. All values then
/// overload the resource, so this only spares the audit a search through every order of those spans.
fn is_overfull(spans: impl Iterator<Item = (Span, i64)>, capacity: i64, ranges: &Ranges) -> bool {
    let mut windows: Vec<(Time, Time, i64)> = spans
        .filter(|(span, _)| ranges.is_true(span.present))
        .map(|(span, demand)| (ranges.lb(span.start), ranges.ub(span.end), span.length * demand))
        .collect();
    windows.sort_unstable_by_key(|window| window.1);
    windows.iter().any(|&(from, ..)| {
        let mut total = 0;
        windows.iter().filter(|window| window.0 >= from).any(|&(_, to, work)| {
            total += work;
            total > capacity * (to - from).max(0)
        })
    })
}

/// Enforces `present` and `premise` → `conclusion`, where the premise holds.
fn imply(inference: &mut Inference, present: Lit, conclusion: Lit, premise: Lit) -> Result<(), Conflict> {
    if inference.is_true(present) {
        inference.set_because(conclusion, &[], &[premise, present])
    } else if inference.is_false(conclusion) {
        inference.set_because(!present, &[], &[premise, !conclusion])
    } else {
        Ok(())
    }
}

/// Whether any sum of demand × time over these spans fits 64 bits with room to spare.
fn work_fits(engine: &Engine, spans: &[(Span, i64)], capacity: i64) -> bool {
    let horizon = spans.iter().map(|(span, _)| engine.domains().ub(span.end).max(span.length)).max().unwrap_or(0);
    spans
        .iter()
        .fold(capacity, |sum, (_, demand)| sum.saturating_add(*demand))
        .checked_mul(4 * horizon.max(1))
        .is_some()
}
