use std::collections::HashSet;

use super::{Verdict, non_negative, non_negative_if_given, validate_interval, within_limit};
use crate::text::quoted;
use crate::{Renewable, Resource, ResourceKind};

pub(super) fn validate<'a>(resource: &'a Resource, names: &mut HashSet<&'a str>) -> Verdict {
    if !names.insert(&resource.name) {
        return Err("another resource has the same name".to_owned());
    }
    match &resource.kind {
        ResourceKind::Renewable(renewable) => {
            non_negative("capacity", renewable.capacity)?;
            validate_changes(renewable)?;
            non_negative("rate", renewable.rate)?;
            non_negative("peak weight", renewable.peak_weight)?;
            if renewable.batch && !renewable.changes.is_empty() {
                return Err("a batch resource has no changes of capacity".to_owned());
            }
            let mut skills = HashSet::new();
            if let Some(skill) = renewable.skills.iter().find(|&skill| !skills.insert(skill)) {
                return Err(format!("the skill {} is listed twice", quoted(skill)));
            }
            renewable.breaks.iter().try_for_each(|interval| validate_interval("break", interval))?;
            validate_setups(renewable)
        }
        ResourceKind::Stock(stock) => {
            non_negative("initial level", stock.initial)?;
            for delivery in &stock.deliveries {
                non_negative("time of a delivery", delivery.time)?;
                within_limit("amount of a delivery", delivery.amount)?;
            }
            non_negative_if_given("capacity", stock.capacity)
        }
        ResourceKind::Energy(energy) if energy.period < 1 => {
            Err(format!("the period is {}, and must be at least 1", energy.period))
        }
        ResourceKind::Energy(energy) => {
            non_negative("period", energy.period)?;
            non_negative("capacity", energy.capacity)
        }
        ResourceKind::State => Ok(()),
    }
}

fn validate_changes(renewable: &Renewable) -> Verdict {
    for change in &renewable.changes {
        validate_interval("change", &change.during)?;
        non_negative("capacity of a change", change.capacity)?;
    }
    let mut stretches: Vec<_> =
        renewable.changes.iter().map(|change| change.during).filter(|during| during.start < during.end).collect();
    stretches.sort_unstable();
    match stretches.windows(2).find(|pair| pair[1].start < pair[0].end) {
        Some([a, b]) => {
            Err(format!("the changes from {} to {} and from {} to {} overlap", a.start, a.end, b.start, b.end))
        }
        _ => Ok(()),
    }
}

fn validate_setups(renewable: &Renewable) -> Verdict {
    if renewable.setups.is_empty() {
        return Ok(());
    }
    if renewable.capacity != 1 && !renewable.batch {
        return Err(format!("setups need a capacity of 1, not {}", renewable.capacity));
    }
    if let Some(change) = renewable.changes.iter().find(|it| it.capacity > 1 && it.during.start < it.during.end) {
        return Err(format!("setups need a capacity of 1, but one of its changes raises it to {}", change.capacity));
    }
    let mut pairs = HashSet::with_capacity(renewable.setups.len());
    for setup in &renewable.setups {
        let title = || match setup.after() {
            Some(from) => format!("the setup from {} to {}", quoted(from), quoted(&setup.to)),
            None => format!("the first setup for {}", quoted(&setup.to)),
        };
        if !pairs.insert((setup.after(), &setup.to)) {
            return Err(format!("{} is listed twice", title()));
        }
        non_negative("time", setup.time)
            .and_then(|()| non_negative("cost", setup.cost))
            .map_err(|cause| format!("for {}, {cause}", title()))?;
    }
    Ok(())
}
