//! Users that overlap on a batch resource have the same start, end and family. Their load is for `renewable`.

use super::{Violation, users_by_start};
use crate::text::quoted;
use crate::{Model, Schedule};

pub(super) fn check(model: &Model, schedule: &Schedule, found: &mut Vec<Violation>) {
    for (resource, _, users) in users_by_start(model, schedule, |rule| rule.batch) {
        for (a, b) in users.iter().zip(users.iter().skip(1)).filter(|(a, b)| b.at.start < a.at.end) {
            let fault = if (a.at.start, a.at.end) != (b.at.start, b.at.end) {
                "do not start and end together"
            } else if a.task.family != b.task.family {
                "are of different families"
            } else {
                continue;
            };
            let [resource, a, b] = [&model[resource].name, &a.task.name, &b.task.name].map(|name| quoted(name));
            found.push(Violation(format!("on {resource}, {a} and {b} overlap, but {fault}")));
        }
    }
}
