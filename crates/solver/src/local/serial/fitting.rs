//! Finds room for a task under breaks, capacity changes and setups.

use std::collections::HashMap;

use gantline_model::{Interval, Model, ResourceId, Time, WorkingTimes};

use crate::local::shifts::Shifts;
use crate::local::timeline::Timeline;
use crate::problem::profile::Profile;
use crate::problem::project::{Cumulative, FOREVER, Holder};
use crate::problem::relaxation::capacity_steps;

/// Capacity that is short of the peak is taken until this time. A task that must wait for it has no room.
pub const NEVER: Time = FOREVER / 4;

struct Manner {
    shifts: Shifts,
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
    /// For each mode, the time from which it meets no break; `FOREVER` if it has setups.
    plain_from: Vec<Time>,
    /// The time of each load that stands for missing capacity; they are numbered after the modes.
    pub shortfalls: Vec<Interval>,
    /// While time runs backwards, the time at which it starts.
    mirror: Option<Time>,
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
            manners.push(Manner {
                shifts: Shifts::new(task, calendars.of_mode(task, mode)),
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
                    shortfalls.push(Interval::new(start, end));
                }
            }
        }
        let plain_from =
            |manner: &Manner| if manner.machines.is_empty() { manner.shifts.unbroken_from } else { FOREVER };
        let plain_from = manners.iter().map(plain_from).collect();
        Self { manners, setups, last: vec![(0, None); model.resources.len()], plain_from, shortfalls, mirror: None }
    }

    /// The most that breaks, shortfalls and setups can add to a schedule; `NEVER` or more if there is no limit.
    pub fn most_delay(&self) -> Time {
        let breaks = self.manners.iter().map(|manner| manner.shifts.unbroken_from);
        let last = breaks.chain(self.shortfalls.iter().map(|it| it.end)).fold(0, Time::max);
        let setups = self.manners.iter().filter(|manner| !manner.machines.is_empty()).count() as Time;
        last.saturating_add(setups.saturating_mul(self.setups.values().copied().fold(0, Time::max))).min(NEVER)
    }

    /// Prepares an empty timeline, on which time may run backwards from `mirror`. Returns the end of its last load.
    pub fn reset(&mut self, timeline: &mut Timeline<impl Profile>, mirror: Option<Time>) -> Time {
        self.last.fill((0, None));
        self.mirror = mirror;
        let mut last = 0;
        for (&Interval { start, end }, load) in self.shortfalls.iter().zip(self.manners.len()..) {
            let (start, end) = mirror.map_or((start, end), |origin| ((origin - end).max(0), origin - start));
            if start < end {
                timeline.place_until(load, start, end);
                last = last.max(end);
            }
        }
        last
    }

    /// Whether a mode has no setups and meets no break, either at these times or between them and `earliest`.
    #[inline(always)]
    pub fn is_plain(&self, mode: usize, earliest: Time, end: Time) -> bool {
        self.mirror.map_or(earliest, |origin| origin - end) >= self.plain_from[mode]
    }

    /// The first start and end, no earlier than those in `least`, at which a mode of positive length has room.
    pub fn first_fit(
        &self,
        timeline: &Timeline<impl Profile>,
        mode: usize,
        length: Time,
        least: (Time, Time),
    ) -> (Time, Time) {
        let Manner { shifts, family, machines } = &self.manners[mode];
        let ready = |&machine: &usize| {
            let (end, other) = self.last[machine];
            let pair = if self.mirror.is_some() { family.zip(other) } else { other.zip(*family) };
            end + pair.and_then(|(before, after)| self.setups.get(&(machine, before, after))).unwrap_or(&0)
        };
        // A schedule in mirrored time only gives an order, so there the pauses may be left out of this.
        let by_end = if self.mirror.is_some() { least.1 - length } else { shifts.start_to_reach(least.1, length) };
        let mut start = machines.iter().map(ready).fold(least.0.max(by_end), Time::max);
        loop {
            // Where the work alone has no room, the longer span has none either.
            start = timeline.first_fit(mode, start);
            let (first, end) = match self.mirror {
                None => shifts.first(start, length),
                Some(origin) => {
                    let (first, end) = shifts.last(origin - start, length);
                    (origin - end, origin - first)
                }
            };
            if end == start + length {
                return (first, end);
            }
            match timeline.blocked_until(mode, first, end) {
                Some(free_from) => start = free_from,
                None => return (first, end),
            }
        }
    }

    pub fn place(
        &mut self,
        timeline: &mut Timeline<impl Profile>,
        mode: usize,
        length: Time,
        (start, end): (Time, Time),
    ) {
        if end - start == length {
            timeline.place(mode, start);
        } else {
            timeline.place_until(mode, start, end);
        }
        self.manners[mode].machines.iter().for_each(|&machine| self.last[machine] = (end, self.manners[mode].family));
    }

    pub fn pieces(&self, mode: usize, start: Time, end: Time) -> Vec<Interval> {
        self.manners[mode].shifts.pieces(start, end)
    }
}
