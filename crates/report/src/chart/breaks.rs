//! Lists of breaks. Many tasks share few calendars, so each distinct list is kept once.

use std::collections::HashMap;
use std::sync::Arc;

use gantline_model::{Interval, Model, ResourceId, Time, WorkingTime, WorkingTimes};

use crate::placed::Placed;

/// So many breaks of one calendar are too close together to be seen, and are not drawn.
const MOST_DRAWN: i64 = 20_000;

pub(crate) struct Breaks<'a> {
    /// Each in order, disjoint, within the span and not empty.
    pub(crate) calendars: Vec<Vec<Interval>>,
    shared: WorkingTimes<'a>,
    by_address: HashMap<*const WorkingTime, Option<usize>>,
    by_value: HashMap<Vec<Interval>, usize>,
    of_resources: Vec<Option<usize>>,
    span: Time,
}

impl<'a> Breaks<'a> {
    pub(super) fn of_resources(model: &'a Model, span: Time) -> Self {
        let (calendars, by_address, by_value, of_resources) = Default::default();
        let mut breaks = Self { calendars, shared: WorkingTimes::new(model), by_address, by_value, of_resources, span };
        for resource in 0..model.resources.len() {
            let time = breaks.shared.of_resource(ResourceId::new(resource));
            let calendar = breaks.position(&time);
            breaks.of_resources.push(calendar);
        }
        breaks
    }

    pub(crate) fn of_resource(&self, resource: ResourceId) -> Option<usize> {
        self.of_resources[resource.index()]
    }

    /// Its own calendar and those of the resources that it uses. A span ignores them.
    pub(super) fn of_task(&mut self, placed: Placed<'a>) -> Vec<usize> {
        if placed.task.is_span() {
            return Vec::new();
        }
        let own = self.shared.of_task(placed.task);
        let own = self.position(&own);
        let mut calendars: Vec<_> = placed.uses().filter_map(|(id, _)| self.of_resource(id)).chain(own).collect();
        calendars.sort_unstable();
        calendars.dedup();
        calendars
    }

    fn position(&mut self, time: &Arc<WorkingTime>) -> Option<usize> {
        *self.by_address.entry(Arc::as_ptr(time)).or_insert_with(|| {
            if time.period() > 1 && time.most_breaks_before(self.span) > MOST_DRAWN {
                return None;
            }
            let within = time.breaks_within(0, self.span).map(|off| Interval::new(off.start, off.end.min(self.span)));
            let calendar = Some(within.collect::<Vec<_>>()).filter(|calendar| !calendar.is_empty())?;
            Some(*self.by_value.entry(calendar).or_insert_with_key(|calendar| {
                self.calendars.push(calendar.clone());
                self.calendars.len() - 1
            }))
        })
    }
}
