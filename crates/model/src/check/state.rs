//! At each instant, all tasks that hold a state resource accept one common state.

use std::collections::{BTreeSet, HashMap};

use super::{Violation, name_some, placed_tasks};
use crate::text::quoted;
use crate::{Model, Schedule, TaskId, Time};

/// A task takes a resource or gives it back.
#[derive(Clone)]
struct Event<'a> {
    time: Time,
    takes: bool,
    /// The task, and which of its stretches this is.
    holder: (TaskId, usize),
    accepted: &'a [String],
}

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    let mut events = vec![Vec::new(); model.resources.len()];
    for placed in placed_tasks(model, schedule) {
        for (resource, accepted) in &placed.mode.states {
            for (position, held) in placed.held().enumerate() {
                let event = |time, takes| Event { time, takes, holder: (placed.id, position), accepted };
                events[resource.index()].extend([event(held.start, true), event(held.end, false)]);
            }
        }
    }
    for (resource, mut events) in model.resources.iter().zip(events) {
        events.sort_unstable_by_key(|event| event.time);
        let mut holders = BTreeSet::new();
        let mut acceptors: HashMap<&str, isize> = HashMap::new();
        for instant in events.chunk_by(|a, b| a.time == b.time) {
            for event in instant {
                if event.takes {
                    holders.insert(event.holder);
                } else {
                    holders.remove(&event.holder);
                }
                for state in event.accepted {
                    *acceptors.entry(state).or_default() += if event.takes { 1 } else { -1 };
                }
            }
            // Only a newcomer can start a conflict, and a common state is among those that it accepts.
            let Some(newcomer) = instant.iter().find(|event| event.takes) else { continue };
            if newcomer.accepted.iter().all(|state| acceptors[state.as_str()] < holders.len() as isize) {
                found.push(Violation(format!(
                    "{} is held at {} by {}, which accept no common state",
                    quoted(&resource.name),
                    newcomer.time,
                    name_some(model, holders.iter().map(|&(task, _)| task), holders.len()),
                )));
            }
        }
    }
}
