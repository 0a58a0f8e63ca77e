//! Each miss that an outcome owns up to is of a hard date, and is as large as it says.

use std::collections::HashSet;

use super::Violation;
use crate::{Model, Outcome};

pub(super) fn check(model: &Model, outcome: &Outcome, found: &mut Vec<Violation>) {
    let Some((unmet, schedule)) = outcome.unmet.as_ref().zip(outcome.schedule.as_ref()) else { return };
    if unmet.misses.is_empty() {
        found.push(Violation("the status is unmet, but no miss is listed".to_owned()));
    }
    let mut listed = HashSet::new();
    for (index, miss) in unmet.misses.iter().enumerate() {
        let mut report = |fault: String| found.push(Violation(format!("the miss at index {index} {fault}")));
        let Some(date) = miss.rule.hard_date(model) else {
            report("is of no hard date of the model".to_owned());
            continue;
        };
        // A plan must keep its dates in other runs too, which may need more room than this one.
        let actual = miss.rule.limited_time(schedule).filter(|_| !model.is_uncertain());
        let late = actual.map_or(miss.by, |time| time.saturating_sub(date));
        if !listed.insert(miss.rule) {
            report("is listed twice".to_owned());
        } else if late != miss.by || late < 1 {
            report(format!("is given as {}, but the schedule's is {}", miss.by, late.max(0)));
        }
    }
}
