//! A task pauses only if it may, and within its limits. Pauses over breaks are for `breaks` to judge.

use super::{Placed, Violation, length};
use crate::{Interval, Split, SplitLimits};

pub(super) fn check(placed: &Placed<'_>, found: &mut Vec<Violation>) {
    match &placed.task.split {
        Split::Never => {
            if let Some(Interval { start, end }) = placed.pauses().next() {
                found.push(placed.violation(format_args!("pauses from {start} to {end}, but may not be split")));
            }
        }
        Split::OverBreaks => {}
        Split::Anywhere(limits) => check_limits(placed, limits, found),
    }
}

fn check_limits(placed: &Placed<'_>, limits: &SplitLimits, found: &mut Vec<Violation>) {
    let mut report = |fault: String| found.push(placed.violation(fault));
    for piece in placed.pieces() {
        if let Some(limit) = broken_limit("piece", length(piece), limits.min_piece, limits.max_piece) {
            report(format!("works from {} to {}, but its {limit}", piece.start, piece.end));
        }
    }
    for pause in placed.pauses() {
        if let Some(limit) = broken_limit("pause", length(pause), limits.min_pause, limits.max_pause) {
            report(format!("pauses from {} to {}, but its {limit}", pause.start, pause.end));
        }
    }
    let count = placed.pauses().count();
    if let Some(limit) = broken_limit("pauses", count as i128, limits.min_pauses, limits.max_pauses) {
        report(format!("has {count} pause{}, but its {limit}", if count == 1 { "" } else { "s" }));
    }
    let pieces: Vec<_> = placed.pieces().collect();
    for required in limits.required.iter().filter(|required| required.start < required.end) {
        let candidate = pieces.get(pieces.partition_point(|piece| piece.end < required.end));
        if candidate.is_none_or(|piece| piece.start > required.start) {
            report(format!("is required to work from {} to {}, but does not throughout", required.start, required.end));
        }
    }
}

fn broken_limit(key: &str, actual: i128, min: i64, max: Option<i64>) -> Option<String> {
    match max {
        _ if actual < min.into() => Some(format!("min_{key} is {min}")),
        Some(max) if actual > max.into() => Some(format!("max_{key} is {max}")),
        _ => None,
    }
}
