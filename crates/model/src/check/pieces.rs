//! A task's pieces are in order, neither empty nor touching, and reach from its start to its end.
//! Those of a blocking task may stop sooner.

use super::{Placed, Violation};

/// Says whether the rule holds, since the other rules about pieces mean nothing otherwise.
pub(super) fn check(placed: &Placed<'_>, found: &mut Vec<Violation>) -> bool {
    let start = placed.at.start;
    let end = placed.at.end;
    let pieces = &placed.at.pieces;
    let fault = if end < start {
        format!("ends at {end}, before its start at {start}")
    } else if let Some(piece) = pieces.iter().find(|piece| piece.end <= piece.start) {
        format!("has a piece from {} to {}, which takes no time", piece.start, piece.end)
    } else if let Some(pause) = placed.pauses().find(|pause| pause.end <= pause.start) {
        format!("has a piece that starts at {}, though the one before it lasts until {}", pause.end, pause.start)
    } else if let Some((first, last)) = pieces.first().zip(pieces.last())
        && (first.start != start || last.end > end || last.end < end && !placed.task.blocking)
    {
        format!("runs from {start} to {end}, but its pieces from {} to {}", first.start, last.end)
    } else {
        return true;
    };
    found.push(placed.violation(fault));
    false
}
