//! At 0 and at each instant with events, once all of them are counted, a stock's level lies
//! between 0 and its capacity.

use super::{Violation, placed_tasks};
use crate::text::quoted;
use crate::{Model, ResourceKind, Schedule, Time};

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    let mut events: Vec<Vec<(Time, i64)>> = vec![Vec::new(); model.resources.len()];
    for placed in placed_tasks(model, schedule) {
        for &(stock, amount) in &placed.mode.consumes {
            events[stock.index()].push((placed.at.start, -amount));
        }
        for &(stock, amount) in &placed.mode.produces {
            events[stock.index()].push((placed.at.end, amount));
        }
    }
    for (resource, mut events) in model.resources.iter().zip(events) {
        let ResourceKind::Stock(stock) = &resource.kind else { continue };
        events.push((0, 0));
        events.extend(stock.deliveries.iter().map(|delivery| (delivery.time, delivery.amount)));
        events.sort_unstable();
        let mut level = stock.initial;
        for instant in events.chunk_by(|a, b| a.0 == b.0) {
            level += instant.iter().map(|(_, amount)| amount).sum::<i64>();
            let fault = match stock.capacity {
                _ if level < 0 => "below 0".to_owned(),
                Some(capacity) if level > capacity => format!("above its capacity of {capacity}"),
                _ => continue,
            };
            found.push(Violation(format!(
                "at {}, the level of {} is {level}, {fault}",
                instant[0].0,
                quoted(&resource.name)
            )));
        }
    }
}
