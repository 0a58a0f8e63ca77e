//! On a resource with setups, each task or batch starts at least the setup time after the one directly before it
//! ends, and no forbidden changeover happens. An attached setup meets no break.

use std::collections::HashMap;

use super::breaks::Calendars;
use super::{Placed, Violation, users_by_start};
use crate::text::quoted;
use crate::{Interval, Model, Renewable, ResourceId, Schedule, Setup};

/// Two runs in a row may not overlap even if their pair is not listed.
static UNLISTED: Setup =
    Setup { from: String::new(), to: String::new(), time: 0, cost: 0, forbidden: false, is_first: false };

/// A setup that happens.
pub(super) struct Changeover<'a> {
    resource: ResourceId,
    rule: &'a Renewable,
    pub setup: &'a Setup,
    before: Option<Placed<'a>>,
    after: Placed<'a>,
}

pub(super) fn changeovers<'a>(model: &'a Model, schedule: &'a Schedule) -> Vec<Changeover<'a>> {
    let mut all = Vec::new();
    for (resource, rule, mut users) in users_by_start(model, schedule, |rule| !rule.setups.is_empty()) {
        if rule.batch {
            users.dedup_by_key(|user| user.at.start);
        }
        let listed: HashMap<_, _> =
            rule.setups.iter().map(|setup| ((setup.after(), setup.to.as_str()), setup)).collect();
        for (position, &after) in users.iter().enumerate() {
            let before = position.checked_sub(1).map(|last| users[last]);
            let from = before.map_or(Some(None), |before| before.task.family.as_deref().map(Some));
            let setup = from.zip(after.task.family.as_deref()).and_then(|pair| listed.get(&pair));
            let setup = setup.copied().or(before.map(|_| &UNLISTED));
            all.extend(setup.map(|setup| Changeover { resource, rule, setup, before, after }));
        }
    }
    all
}

pub(super) fn check(model: &Model, schedule: &Schedule, calendars: &Calendars, found: &mut Vec<Violation>) {
    for Changeover { resource, rule, setup, before, after } in changeovers(model, schedule) {
        let (start, time) = (after.at.start, setup.time);
        let fault = if setup.forbidden {
            "is forbidden".to_owned()
        } else if i128::from(start) - i128::from(before.map_or(0, |before| before.at.end)) < time.into() {
            format!("takes {time}")
        } else if rule.attached_setups && calendars.touches(resource, Interval::new(start.saturating_sub(time), start))
        {
            format!("takes {time}, and would meet a break")
        } else {
            continue;
        };
        let (pair, which) = match before {
            Some(before) => (format!("{} ends at {} and ", quoted(&before.task.name), before.at.end), "between them"),
            None => (String::new(), "before the first task"),
        };
        found.push(Violation(format!(
            "on {}, {pair}{} starts at {start}, but the setup {which} {fault}",
            quoted(&model[resource].name),
            quoted(&after.task.name),
        )));
    }
}
