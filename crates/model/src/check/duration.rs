//! A task works for as long as its mode says.

use super::{Placed, Violation};
use crate::Duration;
use crate::text::quoted;

pub(super) fn check(placed: &Placed<'_>, found: &mut Vec<Violation>) {
    let (start, end) = (placed.at.start, placed.at.end);
    let Duration::Fixed(duration) = placed.mode.duration;
    if i128::from(end) - i128::from(start) != i128::from(duration) {
        let name = quoted(&placed.task.name);
        found.push(Violation(format!("{name} runs from {start} to {end}, but its duration is {duration}")));
    }
}
