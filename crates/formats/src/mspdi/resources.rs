//! Resources and their availability.

use std::collections::{HashMap, HashSet};

use gantline_model::{DAY_MINUTES, DateTime};

use super::Reader;
use super::xml::Element;
use crate::error::Fault;
use crate::planner::{Availability, Resource};

/// By UID: a position among the project's resources, or none for one that does not limit work.
pub(super) type ResourceTable = HashMap<i64, Option<usize>>;

impl Reader<'_> {
    pub(super) fn read_resources(&mut self, root: Element) -> Result<ResourceTable, Fault> {
        let mut assigned = HashSet::new();
        for assignment in root.list("Assignments", "Assignment") {
            // A fault in it is judged with the assignment.
            assigned.extend(assignment.integer("ResourceUID").ok().flatten());
        }
        let mut table = HashMap::new();
        for element in root.list("Resources", "Resource") {
            let name = element.text("Name");
            let notes = &mut self.notes;
            let Ok(Some(uid)) = element.integer("UID") else {
                notes.add("resources without a UID are passed over", &name.unwrap_or_default());
                continue;
            };
            let is_nobody = uid < 0 || (uid == 0 && name.is_none());
            let name = name.unwrap_or_else(|| format!("resource {uid}"));
            let is_used = assigned.contains(&uid) && !is_nobody;
            let is_blank =
                is_nobody || element.strict_if(is_used, "IsNull", Element::flag, &name, notes)? == Some(true);
            let kind = element.strict_if(is_used, "Type", |it, field| it.integer_in(field, 0..=2), &name, notes)?;
            let is_cost = element.strict_if(is_used, "IsCostResource", Element::flag, &name, notes)? == Some(true);
            let is_work = kind.unwrap_or(1) == 1 && !is_cost;
            let position = (is_work && !is_blank).then_some(self.project.resources.len());
            if table.insert(uid, position).is_some() {
                if is_used {
                    return Err(element.fault(format!("another resource has the UID {uid}")));
                }
                notes.add("resources that no task uses repeat the UID of another", &name);
            }
            if position.is_some() {
                let capacity = element.strict_if(is_used, "MaxUnits", Element::decimal, &name, notes)?;
                let read = |resource, _| read_availability(resource, capacity.unwrap_or(1.0)).map(Some);
                let availability = element.strict_if(is_used, "AvailabilityPeriods", read, &name, notes)?;
                let availability = availability.unwrap_or_default();
                let calendar = if is_used { self.calendar_of(element)? } else { None };
                self.project.resources.push(Resource { name, capacity, availability, calendar, ..Resource::default() });
            } else if !is_blank && assigned.contains(&uid) {
                self.notes.add("material and cost resources do not limit the schedule", &name);
            }
        }
        Ok(table)
    }
}

fn read_availability(resource: Element, usual: f64) -> Result<Vec<Availability>, Fault> {
    let read = |period: Element| {
        let from = period.optional_moment("AvailableFrom")?.filter(|from| from.date().parts() > (1984, 1, 1));
        let until = period.optional_moment("AvailableTo")?.filter(|to| !means_for_ever(*to));
        // "To 23:59" includes that minute.
        let until = until.map(|to| to.plus(i64::from(to.minute_of_day() == DAY_MINUTES - 1)));
        Ok(Availability { from, until, units: period.decimal("AvailableUnits")?.unwrap_or(usual) })
    };
    let mut periods =
        resource.list("AvailabilityPeriods", "AvailabilityPeriod").map(read).collect::<Result<Vec<_>, _>>()?;
    if periods.is_empty() {
        periods.extend(Some(read(resource)?).filter(|own| own.from.is_some() || own.until.is_some()));
    }
    Ok(periods)
}

/// The last days of Project's calendar, before and since its 2013 version.
fn means_for_ever(moment: DateTime) -> bool {
    let day = moment.date().parts();
    day == (2049, 12, 31) || day >= (2149, 12, 31)
}
