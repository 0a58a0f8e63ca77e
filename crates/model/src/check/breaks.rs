//! A task works in none of its own breaks or those of the resources that it uses, and one that
//! pauses over breaks pauses at no other time. Calendars are judged by their dates.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::{Placed, Violation};
use crate::text::quoted;
use crate::{Calendar, Clock, Hours, Interval, Model, ResourceId, Split, Time, merge_intervals};

/// The breaks of each resource, prepared once for all tasks.
pub(super) struct Calendars<'a> {
    clock: Option<&'a Clock>,
    of_resources: Vec<TimeOff<'a>>,
    /// By a calendar's address, its hours within those of the clock.
    on_clock: HashMap<*const Calendar, Rc<Calendar>>,
}

struct TimeOff<'a> {
    owner: &'a str,
    /// In order, and neither empty nor touching.
    breaks: Vec<Interval>,
    calendar: Option<(&'a Clock, Rc<Calendar>)>,
}

impl<'a> Calendars<'a> {
    pub(super) fn of(model: &'a Model) -> Self {
        let mut all = Self { clock: model.clock.as_ref(), of_resources: Vec::new(), on_clock: HashMap::new() };
        for resource in &model.resources {
            let rule = resource.as_renewable();
            let breaks = rule.map_or(&[][..], |rule| &rule.breaks);
            let time_off = all.time_off(&resource.name, breaks, rule.and_then(|rule| rule.calendar.as_ref()));
            all.of_resources.push(time_off);
        }
        all
    }

    fn time_off(&mut self, owner: &'a str, breaks: &[Interval], calendar: Option<&Arc<Calendar>>) -> TimeOff<'a> {
        let calendar = self.clock.zip(calendar).map(|(clock, calendar)| {
            let within = || Rc::new(calendar.combine(clock.calendar(), Hours::intersection));
            (clock, self.on_clock.entry(Arc::as_ptr(calendar)).or_insert_with(within).clone())
        });
        TimeOff { owner, breaks: merge_intervals(breaks.iter().copied()), calendar }
    }

    /// Whether `stretch` meets a break of the resource.
    pub(super) fn touches(&self, resource: ResourceId, stretch: Interval) -> bool {
        stretch.start < stretch.end && self.of_resources[resource.index()].clash(stretch).is_some()
    }

    pub(super) fn check(&mut self, placed: &Placed<'a>, found: &mut Vec<Violation>) {
        if placed.task.is_span() {
            return;
        }
        let own = self.time_off(&placed.task.name, &placed.task.breaks, placed.task.calendar.as_ref());
        let used = placed.uses().map(|(id, _)| &self.of_resources[id.index()]);
        let all = used.chain([&own]).filter(|it| !it.breaks.is_empty() || it.calendar.is_some());
        for time_off in all.clone() {
            if let Some(fault) = placed.pieces().find_map(|piece| time_off.clash(piece)) {
                found.push(placed.violation(fault));
            }
        }
        if matches!(placed.task.split, Split::OverBreaks)
            && let Some(time) = placed.pauses().find_map(|pause| first_free_instant(all.clone(), pause))
        {
            found.push(placed.violation(format_args!("pauses at {time}, but may pause only over breaks")));
        }
    }
}

impl TimeOff<'_> {
    fn first_ending_after(&self, time: Time) -> Option<Interval> {
        self.breaks.get(self.breaks.partition_point(|off| off.end <= time)).copied()
    }

    /// Says how `piece` meets a break.
    fn clash(&self, piece: Interval) -> Option<String> {
        let owner = || quoted(self.owner);
        if let Some(Interval { start, end }) = self.first_ending_after(piece.start).filter(|off| off.start < piece.end)
        {
            return Some(format!(
                "works at {}, in a break of {} from {start} to {end}",
                start.max(piece.start),
                owner()
            ));
        }
        let (clock, calendar) = self.calendar.as_ref()?;
        let worked = calendar.work_between(clock.start_at(piece.start), clock.start_at(piece.end));
        (i128::from(worked) != super::length(piece) * i128::from(clock.unit_minutes())).then(|| {
            format!("works from {} to {}, not all of it in the calendar of {}", piece.start, piece.end, owner())
        })
    }

    /// A time up to which it is off without a pause from `time` on; `time` itself only if it works then.
    fn off_until(&self, time: Time) -> Time {
        let listed = self.first_ending_after(time).filter(|off| off.start <= time).map_or(time, |off| off.end);
        let by_calendar = self.calendar.as_ref().map_or(time, |(clock, calendar)| {
            let now = clock.start_at(time);
            let idle = clock.calendar().work_between(now, calendar.start_after(now, 0));
            time.saturating_add(idle / clock.unit_minutes())
        });
        listed.max(by_calendar)
    }
}

/// The first instant of `pause` that lies in nobody's break.
fn first_free_instant<'a>(all: impl Iterator<Item = &'a TimeOff<'a>> + Clone, pause: Interval) -> Option<Time> {
    let mut time = pause.start;
    for _ in 0..MOST_BREAKS_IN_A_PAUSE {
        if time >= pause.end {
            return None;
        }
        let until = all.clone().map(|it| it.off_until(time)).fold(time, Time::max);
        if until == time {
            break;
        }
        time = until;
    }
    Some(time)
}

/// Calendars that never work together would cover a pause of any length, a week at a time. A pause that
/// crosses more breaks than this is rejected.
const MOST_BREAKS_IN_A_PAUSE: usize = 10_000_000;
