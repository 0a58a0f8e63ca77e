//! Finds room for a task under breaks, capacity changes and setups.

use std::collections::HashMap;
use std::sync::Arc;

use gantline_model::{Interval, Model, ResourceId, Split, Time, WorkingTime, WorkingTimes};

use crate::local::timeline::Timeline;
use crate::problem::profile::Profile;
use crate::problem::project::{Cumulative, FOREVER, Holder};
use crate::problem::relaxation::capacity_steps;
use crate::problem::splitting::splits_freely;

/// Capacity that is short of the peak is taken until this time. A task that must wait for it has no room.
pub const NEVER: Time = FOREVER / 4;

struct Manner {
    calendar: Arc<WorkingTime>,
    pauses: bool,
    family: Option<usize>,
    /// The resources with setups that it uses.
    machines: Vec<usize>,
}

pub struct Fitting {
    /// One for each mode.
    manners: Vec<Manner>,
    /// By resource and two families.
    setups: HashMap<(usize, usize, usize), Time>,
    /// For each resource, the end and the family of its last task. Tasks with setups are only appended.
    last: Vec<(Time, Option<usize>)>,
    /// The start of each load that stands for missing capacity; they are numbered after the modes.
    pub shortfalls: Vec<Time>,
}

impl Fitting {
    /// Adds the shortfalls to `cumulatives`, which are at their peaks and held by the modes.
    pub fn new(model: &Model, cumulatives: &mut [Cumulative]) -> Self {
        let mut calendars = WorkingTimes::new(model);
        let mut families = HashMap::new();
        let mut family = |name: &'_ String| {
            let next = families.len();
            *families.entry(name.clone()).or_insert(next)
        };
        let mut manners = Vec::new();
        for (task, mode) in model.tasks.iter().flat_map(|task| task.modes.iter().map(move |mode| (task, mode))) {
            let has_setups = |&&(resource, demand): &&(ResourceId, i64)| {
                demand > 0 && model[resource].as_renewable().is_some_and(|rule| !rule.setups.is_empty())
            };
            let machines = mode.uses.iter().filter(has_setups).map(|entry| entry.0.index()).collect();
            let pauses = task.split == Split::OverBreaks || splits_freely(task);
            manners.push(Manner {
                calendar: calendars.of_mode(task, mode),
                pauses,
                family: task.family.as_ref().map(&mut family),
                machines,
            });
        }
        let (mut setups, mut shortfalls) = (HashMap::new(), Vec::new());
        for (index, (resource, cumulative)) in model.resources.iter().cycle().zip(cumulatives).enumerate() {
            let Some(rule) = resource.as_renewable() else { continue };
            setups
                .extend(rule.setups.iter().map(|setup| ((index, family(&setup.from), family(&setup.to)), setup.time)));
            let steps = capacity_steps(rule);
            for (&(start, capacity), end) in steps.iter().zip(steps.iter().skip(1).map(|step| step.0).chain([NEVER])) {
                if capacity < cumulative.capacity {
                    let task = manners.len() + shortfalls.len();
                    let demand = cumulative.capacity - capacity;
                    cumulative.holders.push(Holder { task, length: end - start, demand });
                    shortfalls.push(start);
                }
            }
        }
        Self { manners, setups, last: vec![(0, None); model.resources.len()], shortfalls }
    }

    /// Prepares an empty timeline.
    pub fn reset(&mut self, timeline: &mut Timeline<impl Profile>) {
        self.last.fill((0, None));
        self.shortfalls.iter().zip(self.manners.len()..).for_each(|(&start, load)| timeline.place(load, start));
    }

    /// The first start and end, no earlier than those in `least`, at which a mode of positive length has room.
    pub fn first_fit(
        &self,
        timeline: &Timeline<impl Profile>,
        mode: usize,
        length: Time,
        least: (Time, Time),
    ) -> (Time, Time) {
        let Manner { calendar, pauses, family, machines } = &self.manners[mode];
        let ready = |&machine: &usize| {
            let (end, before) = self.last[machine];
            end + before.zip(*family).and_then(|(before, own)| self.setups.get(&(machine, before, own))).unwrap_or(&0)
        };

        let by_end =
            if *pauses { calendar.instant(calendar.count(least.1 - 1) + 1 - length) } else { least.1 - length };
        let mut start = machines.iter().map(ready).fold(least.0.max(by_end), Time::max);
        loop {
            // Where the work alone has no room, the longer span has none either.
            start = timeline.first_fit(mode, start);
            let (first, end) = if *pauses {
                let count = calendar.count(start);
                (calendar.instant(count), calendar.instant(count + length - 1) + 1)
            } else {
                let first = calendar.first_gap(start, length);
                (first, first + length)
            };
            match timeline.blocked_until(mode, first, end) {
                Some(free_from) => start = free_from,
                None => return (first, end),
            }
        }
    }

    pub fn place(&mut self, timeline: &mut Timeline<impl Profile>, mode: usize, start: Time, end: Time) {
        timeline.place_until(mode, start, end);
        self.manners[mode].machines.iter().for_each(|&machine| self.last[machine] = (end, self.manners[mode].family));
    }

    pub fn pieces(&self, mode: usize, start: Time, end: Time) -> Vec<Interval> {
        self.manners[mode].calendar.pieces(start, end)
    }
}
