//! A task works for as long as its mode says.

use super::{Placed, Violation, length};
use crate::UNLIMITED;

pub(super) fn check(placed: &Placed<'_>, found: &mut Vec<Violation>) {
    let worked: i128 = placed.pieces().map(length).sum();
    let (least, most) = (placed.mode.duration.least(), placed.mode.duration.most());
    if worked >= least.into() && (worked <= most.into() || most == UNLIMITED) {
        return;
    }
    let actual = match placed.at.pieces.len() {
        0 | 1 if placed.task.blocking => format!("works for {worked}"),
        0 | 1 => format!("runs from {} to {}", placed.at.start, placed.at.end),
        count => format!("works for {worked} in {count} pieces"),
    };
    let allowed = if least == most {
        least.to_string()
    } else if most == UNLIMITED {
        format!("at least {least}")
    } else {
        format!("from {least} to {most}")
    };
    found.push(placed.violation(format_args!("{actual}, but its duration is {allowed}")));
}
