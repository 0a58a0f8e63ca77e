//! The longest paths through operations that follow each other on a machine, composed in constant time.

use gantline_model::Time;

use super::graph::Graph;

/// Seen from one side: paths enter by the jobs, or from that side, and leave towards the other.
#[derive(Clone, Copy)]
pub struct Sequence {
    length: Time,
    /// The longest path that enters by a job and runs to the end.
    end: Time,
    /// The longest path that runs from the beginning and leaves by a job.
    tail: Time,
    /// The longest path that enters and leaves by a job.
    through: Time,
}

impl Sequence {
    pub const EMPTY: Self = Self { length: 0, end: 0, tail: 0, through: 0 };

    #[inline]
    pub fn of<const RICH: bool>(graph: &Graph, side: usize, operation: u32) -> Self {
        let reach = |side| if RICH { graph.linked_reach(side, operation) } else { graph.job_reach(side, operation) };
        let (before, after) = (reach(side), reach(1 - side));
        let length = graph.node(operation).length;
        Self { length, end: before + length, tail: length + after, through: before + length + after }
    }

    /// The same with a setup before it.
    #[inline]
    pub fn after(self, setup: Time) -> Self {
        Self { length: self.length + setup, tail: self.tail + setup, ..self }
    }

    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            length: self.length + next.length,
            end: (self.end + next.length).max(next.end),
            tail: self.tail.max(self.length + next.tail),
            through: self.through.max(next.through).max(self.end + next.tail),
        }
    }

    /// The longest path, where the machine needs so long before it and so long after it.
    #[inline]
    pub fn between(self, before: Time, after: Time) -> Time {
        self.through.max(before + self.tail).max(self.end.max(before + self.length) + after)
    }
}
