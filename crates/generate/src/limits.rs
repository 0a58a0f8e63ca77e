//! What options may be, and the error for those that are not.

use std::fmt;
use std::ops::RangeInclusive;

use gantline_model::Time;

/// As many as the readers accept.
pub const MOST_TASKS: usize = 1_000_000;

pub const MOST_RESOURCES: usize = 1000;

/// Of one kind, such as demands, modes or setups. It bounds the memory.
pub const MOST_ENTRIES: usize = 10_000_000;

pub const LONGEST_DURATION: Time = 1_000_000;

/// An option from which no model can be generated.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidOption {
    /// The name of its field.
    pub option: &'static str,
    /// What is wrong, worded to follow the name.
    pub reason: String,
}

impl fmt::Display for InvalidOption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.option, self.reason)
    }
}

impl std::error::Error for InvalidOption {}

pub fn within<T: PartialOrd + fmt::Display>(
    option: &'static str,
    value: T,
    allowed: RangeInclusive<T>,
) -> Result<(), InvalidOption> {
    if allowed.contains(&value) {
        return Ok(());
    }
    Err(InvalidOption { option, reason: format!("must be from {} to {}, not {value}", allowed.start(), allowed.end()) })
}

/// As [`within`], for a count whose limit follows from another option, which `given` spells out.
pub fn at_most(option: &'static str, value: usize, most: usize, given: &str) -> Result<(), InvalidOption> {
    if value <= most {
        return Ok(());
    }
    Err(InvalidOption { option, reason: format!("must be at most {most} with {given}, not {value}") })
}
