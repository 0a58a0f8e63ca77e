//! Mirrors of the public enums, for the other crates to match on.
//!
//! The public ones are `#[non_exhaustive]`, which would force a wildcard arm on those crates, and a new variant
//! would fall into it unnoticed. These are not, so it fails to compile wherever it has no meaning yet.

#![allow(missing_docs, reason = "each variant is described in the enum that it mirrors")]

use crate::{Duration, Energy, Renewable, ResourceKind, Split, SplitLimits, Stock, TaskId, Term, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermCase {
    Makespan,
    Completion,
    Tardiness,
    Earliness,
    LateTasks,
    MaxLateness,
    Cost,
    End(TaskId),
    SetupTime,
    Peak,
    Measure(usize),
}

#[derive(Clone, Copy, Debug)]
pub enum KindCase<'a> {
    Renewable(&'a Renewable),
    Stock(&'a Stock),
    Energy(&'a Energy),
    State,
}

#[derive(Clone, Copy, Debug)]
pub enum DurationCase<'a> {
    Fixed(Time),
    Range { min: Time, max: Time },
    Levels(&'a [Time]),
    Uncertain { best: Time, worst: Time },
    AtLeast(Time),
}

#[derive(Clone, Copy, Debug)]
pub enum SplitCase<'a> {
    Never,
    OverBreaks,
    Anywhere(&'a SplitLimits),
}

impl Term {
    #[doc(hidden)]
    pub fn case(self) -> TermCase {
        match self {
            Self::Makespan => TermCase::Makespan,
            Self::Completion => TermCase::Completion,
            Self::Tardiness => TermCase::Tardiness,
            Self::Earliness => TermCase::Earliness,
            Self::LateTasks => TermCase::LateTasks,
            Self::MaxLateness => TermCase::MaxLateness,
            Self::Cost => TermCase::Cost,
            Self::End(task) => TermCase::End(task),
            Self::SetupTime => TermCase::SetupTime,
            Self::Peak => TermCase::Peak,
            Self::Measure(at) => TermCase::Measure(at),
        }
    }
}

impl ResourceKind {
    #[doc(hidden)]
    pub fn case(&self) -> KindCase<'_> {
        match self {
            Self::Renewable(rule) => KindCase::Renewable(rule),
            Self::Stock(rule) => KindCase::Stock(rule),
            Self::Energy(rule) => KindCase::Energy(rule),
            Self::State => KindCase::State,
        }
    }
}

impl Duration {
    #[doc(hidden)]
    pub fn case(&self) -> DurationCase<'_> {
        match *self {
            Self::Fixed(length) => DurationCase::Fixed(length),
            Self::AtLeast(min) => DurationCase::AtLeast(min),
            Self::Range { min, max } => DurationCase::Range { min, max },
            Self::Levels(ref levels) => DurationCase::Levels(levels),
            Self::Uncertain { best, worst } => DurationCase::Uncertain { best, worst },
        }
    }
}

impl Split {
    #[doc(hidden)]
    pub fn case(&self) -> SplitCase<'_> {
        match self {
            Self::Never => SplitCase::Never,
            Self::OverBreaks => SplitCase::OverBreaks,
            Self::Anywhere(limits) => SplitCase::Anywhere(limits),
        }
    }
}
