//! A span starts with the first of its present members and ends with the last, and is absent if they all are.

use super::Violation;
use crate::text::quoted;
use crate::{Model, Schedule, Time};

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    let extent = |extent: Option<(Time, Time)>| match extent {
        Some((start, end)) => format!("from {start} to {end}"),
        None => "absent".to_owned(),
    };
    for (task, row) in model.tasks.iter().zip(&schedule.tasks).filter(|(task, _)| task.is_span()) {
        let members = task.spans.iter().filter_map(|&member| schedule.get(member));
        let right = members.map(|at| (at.start, at.end)).reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)));
        let given = row.as_ref().map(|at| (at.start, at.end));
        if given != right {
            let name = quoted(&task.name);
            found.push(Violation(format!("{name} is {}, but its members are {}", extent(given), extent(right))));
        }
    }
}
