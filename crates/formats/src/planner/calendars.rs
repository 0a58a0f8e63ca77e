//! The distinct calendars by which a project's tasks work and its lags pass.

use std::collections::HashMap;

use gantline_model::{Calendar, ENDLESS, Hours, Model, ResourceId, WorkingTime};

use super::{Project, Task};

impl Project {
    /// The project's calendars that a task obeys. With none, it works by the project's own.
    pub(crate) fn calendars_of(&self, task: &Task) -> Vec<usize> {
        let obeyed = task.uses.iter().filter(|_| !task.ignores_resource_calendars);
        let of_resources = obeyed.filter_map(|&(resource, _)| self.resources[resource].calendar);
        let mut calendars: Vec<_> = of_resources.chain(task.calendar).collect();
        calendars.sort_unstable();
        calendars.dedup();
        calendars
    }

    /// The time that these calendars share.
    pub(crate) fn shared_calendar(&self, calendars: &[usize]) -> Calendar {
        let all = calendars.iter().map(|&index| self.calendars[index].clone());
        all.reduce(|a, b| a.combine(&b, Hours::intersection)).unwrap_or_else(|| self.calendar.clone())
    }
}

#[derive(Default)]
pub(super) struct Calendars {
    pub distinct: Vec<Calendar>,
    by_parts: HashMap<Vec<usize>, usize>,
}

impl Calendars {
    /// The position in `distinct` of the time that these calendars of the project share.
    pub fn find(&mut self, project: &Project, parts: Vec<usize>) -> usize {
        *self.by_parts.entry(parts).or_insert_with_key(|parts| {
            let shared = project.shared_calendar(parts);
            self.distinct.iter().position(|known| *known == shared).unwrap_or_else(|| {
                self.distinct.push(shared);
                self.distinct.len() - 1
            })
        })
    }
}

/// For each resource, the calendar that it can carry: its own, if every task that uses it obeys that.
pub(super) fn carried(project: &Project, leaves: &[usize]) -> Vec<Option<usize>> {
    let mut carried = vec![None; project.resources.len()];
    let tasks = || leaves.iter().map(|&leaf| &project.tasks[leaf]).filter(|task| !task.is_finished());
    for &(resource, _) in tasks().flat_map(|task| &task.uses) {
        carried[resource] = project.resources[resource].calendar;
    }
    for task in tasks().filter(|task| task.ignores_resource_calendars || task.duration.is_elapsed) {
        task.uses.iter().for_each(|&(resource, _)| carried[resource] = None);
    }
    carried
}

/// If a resource of a valid model only takes leave, and has the usual week, its calendar becomes plain breaks.
/// They are as few as its exceptions, and any program that reads breaks understands them.
pub(crate) fn spell_out_leave(model: &mut Model, resource: ResourceId) {
    let (Some(clock), Some(rule)) = (&model.clock, model.resources[resource.index()].as_renewable_mut()) else {
        return;
    };
    if let Some(calendar) = rule.calendar.take_if(|calendar| calendar.week() == clock.calendar().week()) {
        rule.breaks.extend(WorkingTime::new([], Some((clock, &calendar))).breaks_within(0, ENDLESS));
    }
}
