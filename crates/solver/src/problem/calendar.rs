//! Breaks, and the count of working time between them. Each question costs one binary search.

use std::collections::HashMap;
use std::sync::Arc;

use gantline_model::{Interval, Mode, Model, ResourceId, Task, Time};

#[derive(Debug, Default)]
pub struct Calendar {
    /// Sorted, and neither overlapping nor touching.
    breaks: Vec<Interval>,
    /// For each break, the length of it and all before it.
    time_off: Vec<Time>,
}

impl Calendar {
    pub fn new(breaks: impl IntoIterator<Item = Interval>) -> Self {
        let mut breaks: Vec<Interval> = breaks.into_iter().filter(|off| off.start < off.end).collect();
        breaks.sort_unstable();
        breaks.dedup_by(|later, kept| {
            let touches = later.start <= kept.end;
            kept.end = if touches { kept.end.max(later.end) } else { kept.end };
            touches
        });
        let mut total = 0;
        let time_off = breaks.iter().map(|off| (total += off.end - off.start, total).1).collect();
        Self { breaks, time_off }
    }

    /// The same calendar with time running backwards.
    pub fn mirrored(&self) -> Self {
        Self::new(self.breaks.iter().map(|off| Interval::new(-off.end, -off.start)))
    }

    pub fn is_empty(&self) -> bool {
        self.breaks.is_empty()
    }

    /// The breaks that end after `time`.
    pub fn breaks_from(&self, time: Time) -> &[Interval] {
        &self.breaks[self.breaks.partition_point(|off| off.end <= time)..]
    }

    /// The number of the first working instant from `time` on; such instants are numbered without gaps.
    pub fn count(&self, time: Time) -> Time {
        let begun = self.breaks.partition_point(|off| off.start < time);
        begun.checked_sub(1).map_or(time, |last| time.max(self.breaks[last].end) - self.time_off[last])
    }

    /// The working instant with this number.
    pub fn instant(&self, count: Time) -> Time {
        let (mut low, mut high) = (0, self.breaks.len());
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if self.breaks[middle].end - self.time_off[middle] <= count {
                (middle + 1, high)
            } else {
                (low, middle)
            };
        }
        count + low.checked_sub(1).map_or(0, |last| self.time_off[last])
    }

    /// The first start from `earliest` on that has no break within `length`.
    pub fn first_gap(&self, earliest: Time, length: Time) -> Time {
        let mut start = earliest;
        for off in self.breaks_from(earliest) {
            if start + length <= off.start {
                break;
            }
            start = off.end;
        }
        start
    }

    /// The pieces of a task that starts and ends in working time; none if it meets no break.
    pub fn pieces(&self, start: Time, end: Time) -> Vec<Interval> {
        let inside = self.breaks_from(start).iter().take_while(|off| off.start < end);
        let (starts, ends) =
            ([start].into_iter().chain(inside.clone().map(|off| off.end)), inside.map(|off| off.start).chain([end]));
        let pieces: Vec<Interval> = starts.zip(ends).map(|(start, end)| Interval::new(start, end)).collect();
        if pieces.len() > 1 && start < end { pieces } else { Vec::new() }
    }
}

/// A calendar and its mirror image.
pub type TwoWay = Arc<[Calendar; 2]>;

/// Builds each distinct calendar of a model once.
#[derive(Default)]
pub struct Calendars<'a> {
    known: HashMap<(&'a [Interval], Vec<ResourceId>), TwoWay>,
}

impl<'a> Calendars<'a> {
    /// The breaks of the task and of the resources that it uses in this mode.
    pub fn of(&mut self, model: &Model, task: &'a Task, mode: &Mode) -> TwoWay {
        let breaks = |resource: ResourceId| model[resource].as_renewable().map_or(&[][..], |rule| &rule.breaks);
        let used = mode.uses.iter().filter(|&&(resource, demand)| demand > 0 && !breaks(resource).is_empty());
        let build = |(own, resources): &(&[Interval], Vec<ResourceId>)| {
            let calendar =
                Calendar::new(own.iter().chain(resources.iter().flat_map(|&resource| breaks(resource))).copied());
            let mirrored = calendar.mirrored();
            Arc::new([calendar, mirrored])
        };
        self.known.entry((&task.breaks, used.map(|entry| entry.0).collect())).or_insert_with_key(build).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_agree_with_walking_through_time() {
        let breaks = [(3, 5), (4, 6), (6, 7), (9, 9), (12, 14)].map(|(start, end)| Interval::new(start, end));
        let calendar = Calendar::new(breaks);
        let working: Vec<Time> =
            (0..20).filter(|time| breaks.iter().all(|off| !(off.start..off.end).contains(time))).collect();
        for time in 0..20 {
            assert_eq!(calendar.count(time), working.partition_point(|&instant| instant < time) as Time);
        }
        working.iter().zip(0..).for_each(|(&time, count)| assert_eq!(calendar.instant(count), time));
        assert_eq!((calendar.first_gap(1, 5), calendar.first_gap(1, 6)), (7, 14));
        assert_eq!(calendar.pieces(2, 15), [(2, 3), (7, 12), (14, 15)].map(|(start, end)| Interval::new(start, end)));
    }
}
