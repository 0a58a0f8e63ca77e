use crate::Time;

/// The times from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interval {
    /// The first instant.
    pub start: Time,
    /// The first instant after it.
    pub end: Time,
}

impl Interval {
    /// `[start, end)`.
    pub const fn new(start: Time, end: Time) -> Self {
        Self { start, end }
    }
}

/// The same instants, as intervals that are in order and neither empty nor touching.
pub fn merge_intervals(intervals: impl IntoIterator<Item = Interval>) -> Vec<Interval> {
    let mut merged: Vec<Interval> = intervals.into_iter().filter(|it| it.start < it.end).collect();
    merged.sort_unstable();
    merged.dedup_by(|later, earlier| {
        let joins = later.start <= earlier.end;
        if joins {
            earlier.end = earlier.end.max(later.end);
        }
        joins
    });
    merged
}
