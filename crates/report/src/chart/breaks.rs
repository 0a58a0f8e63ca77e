//! Lists of breaks. Many tasks share few calendars, so each distinct list is kept once.

use std::collections::HashMap;

use gantline_model::{Interval, Model, ResourceId, Time};

use crate::placed::Placed;

pub(crate) struct Breaks {
    /// Each in order, disjoint, within the span and not empty.
    pub(crate) calendars: Vec<Vec<Interval>>,
    positions: HashMap<Vec<Interval>, usize>,
    of_resources: Vec<Option<usize>>,
    span: Time,
}

impl Breaks {
    pub(super) fn of_resources(model: &Model, span: Time) -> Self {
        let mut breaks = Self { calendars: Vec::new(), positions: HashMap::new(), of_resources: Vec::new(), span };
        for resource in &model.resources {
            let calendar = resource.as_renewable().and_then(|renewable| breaks.position(&renewable.breaks));
            breaks.of_resources.push(calendar);
        }
        breaks
    }

    pub(crate) fn of_resource(&self, resource: ResourceId) -> Option<usize> {
        self.of_resources[resource.index()]
    }

    /// Its own calendar and those of the resources that it uses.
    pub(super) fn of_task(&mut self, placed: Placed<'_>) -> Vec<usize> {
        let own = self.position(&placed.task.breaks);
        let mut calendars: Vec<_> = placed.uses().filter_map(|(id, _)| self.of_resource(id)).chain(own).collect();
        calendars.sort_unstable();
        calendars.dedup();
        calendars
    }

    fn position(&mut self, breaks: &[Interval]) -> Option<usize> {
        let calendar = merged(breaks, self.span);
        (!calendar.is_empty()).then(|| {
            *self.positions.entry(calendar).or_insert_with_key(|calendar| {
                self.calendars.push(calendar.clone());
                self.calendars.len() - 1
            })
        })
    }
}

/// The union of `breaks` from 0 to `span`, in order.
pub(super) fn merged(breaks: &[Interval], span: Time) -> Vec<Interval> {
    let clipped = breaks.iter().map(|off| Interval::new(off.start.max(0), off.end.min(span)));
    let mut calendar: Vec<_> = clipped.filter(|off| off.start < off.end).collect();
    calendar.sort_unstable();
    calendar.dedup_by(|later, earlier| {
        let joins = later.start <= earlier.end;
        if joins {
            earlier.end = earlier.end.max(later.end);
        }
        joins
    });
    calendar
}
