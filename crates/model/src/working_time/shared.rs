//! Each distinct working time of a model, built once.

use std::collections::HashMap;
use std::sync::Arc;

use super::WorkingTime;
use crate::{Calendar, Hours, Interval, Mode, Model, Placement, ResourceId, Task};

/// A task's own breaks, the resources whose breaks it obeys, and the addresses of its calendars.
type Key<'a> = (&'a [Interval], Vec<ResourceId>, Vec<usize>);

/// The working times of the tasks and resources of one valid model.
pub struct WorkingTimes<'a> {
    model: &'a Model,
    known: HashMap<Key<'a>, Arc<WorkingTime>>,
    unbroken: Arc<WorkingTime>,
}

impl<'a> WorkingTimes<'a> {
    /// Nothing is built until it is asked for.
    pub fn new(model: &'a Model) -> Self {
        Self { model, known: HashMap::new(), unbroken: Arc::default() }
    }

    /// When the task may work in this mode: by its own breaks and calendar, and those of the resources that it uses.
    pub fn of_mode(&mut self, task: &'a Task, mode: &Mode) -> Arc<WorkingTime> {
        self.of(Some(task), mode.uses.iter().filter(|(_, amount)| *amount > 0).map(|&(resource, _)| resource))
    }

    /// The same for the mode of a placement, and the resources that are assigned to it.
    pub fn of_placement(&mut self, task: &'a Task, placement: &Placement) -> Arc<WorkingTime> {
        self.of(Some(task), placement.uses(task).map(|(resource, _)| resource))
    }

    /// By the task's own breaks and calendar alone.
    pub fn of_task(&mut self, task: &'a Task) -> Arc<WorkingTime> {
        self.of(Some(task), [])
    }

    /// By the breaks and the calendar of one resource.
    pub fn of_resource(&mut self, resource: ResourceId) -> Arc<WorkingTime> {
        self.of(None, [resource])
    }

    fn of(&mut self, task: Option<&'a Task>, resources: impl IntoIterator<Item = ResourceId>) -> Arc<WorkingTime> {
        if task.is_some_and(Task::is_span) {
            return self.unbroken.clone();
        }
        let model = self.model;
        let own = task.map_or(&[][..], |task| &task.breaks);
        let mut calendars: Vec<&Arc<Calendar>> = task.iter().flat_map(|task| &task.calendar).collect();
        let mut resting = Vec::new();
        for (id, rule) in resources.into_iter().filter_map(|id| Some((id, model[id].as_renewable()?))) {
            calendars.extend(&rule.calendar);
            resting.extend((!rule.breaks.is_empty()).then_some(id));
        }
        if own.is_empty() && resting.is_empty() && calendars.is_empty() {
            return self.unbroken.clone();
        }
        let address = |calendar: &&Arc<Calendar>| Arc::as_ptr(calendar).addr();
        calendars.sort_unstable_by_key(address);
        calendars.dedup_by_key(|calendar| address(calendar));
        let build = |(own, resting, _): &Key| {
            let of_resources = resting.iter().filter_map(|&id| model[id].as_renewable()).flat_map(|rule| &rule.breaks);
            let all = calendars.iter().map(|&calendar| calendar.clone());
            let common = all.reduce(|a, b| Arc::new(a.combine(&b, Hours::intersection)));
            let breaks = own.iter().chain(of_resources).copied();
            Arc::new(WorkingTime::new(breaks, model.clock.as_ref().zip(common.as_deref())))
        };
        self.known.entry((own, resting, calendars.iter().map(address).collect())).or_insert_with_key(build).clone()
    }
}
