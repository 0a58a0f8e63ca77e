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
