//! A task lies between its release and its deadline, and within the horizon.

use super::{Placed, Violation};
use crate::Model;
use crate::text::quoted;

pub(super) fn check(model: &Model, placed: &Placed<'_>, found: &mut Vec<Violation>) {
    let task = placed.task;
    let start = placed.at.start;
    let end = placed.at.end;
    if start < task.release {
        let name = quoted(&task.name);
        let release = task.release;
        found.push(Violation(format!("{name} starts at {start}, before its release at {release}")));
    }
    if let Some(limit) = task.latest_start.filter(|&limit| start > limit) {
        found.push(placed.violation(format_args!("starts at {start}, after its latest start at {limit}")));
    }
    if let Some(limit) = task.earliest_end.filter(|&limit| end < limit) {
        found.push(placed.violation(format_args!("ends at {end}, before its earliest end at {limit}")));
    }
    for (what, limit) in [("its deadline", task.deadline), ("the horizon", model.horizon)] {
        if let Some(limit) = limit.filter(|&limit| end > limit) {
            found.push(Violation(format!("{} ends at {end}, after {what} at {limit}", quoted(&task.name))));
        }
    }
}
