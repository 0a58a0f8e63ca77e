//! Where a task can go, given its breaks.

use std::collections::HashMap;
use std::rc::Rc;

use gantline_model::{Interval, Model, Placement, Point, ResourceId, Schedule, Split, Time};

use super::pieces;

/// How much later a task starts and ends.
#[derive(Clone, Copy)]
pub struct Shift {
    pub start: Time,
    pub end: Time,
}

impl Shift {
    /// Beyond any time in a schedule, with room to add one.
    pub const ANY: Self = Self::both(Time::MAX / 2);

    pub const fn both(by: Time) -> Self {
        Self { start: by, end: by }
    }

    pub fn of(self, side: Point) -> Time {
        if side == Point::Start { self.start } else { self.end }
    }

    pub fn least(self) -> Time {
        self.start.min(self.end)
    }

    /// Says whether that is less than before.
    pub fn lower(&mut self, side: Point, to: Time) -> bool {
        let value = if side == Point::Start { &mut self.start } else { &mut self.end };
        let is_less = to < *value;
        *value = to.min(*value);
        is_less
    }
}

pub enum Mover {
    /// It keeps its shape, and no break is in its way.
    Rigid,
    /// It keeps its shape, and a break is this far ahead of one of its pieces.
    Stopped(Time),
    /// It works in one piece, between any two breaks that leave room.
    Hopping(Interval, Rc<Calendar>),
    /// It pauses over whichever breaks it meets.
    Stretching(Interval, Rc<Calendar>),
}

impl Mover {
    /// One for each task of the model.
    pub fn all(model: &Model, schedule: &Schedule) -> Vec<Self> {
        let breaks_of = |id: ResourceId| model[id].as_renewable().map_or(&[][..], |renewable| &renewable.breaks);
        let mut calendars = HashMap::new();
        let movers = model.tasks.iter().zip(&schedule.tasks).map(|(task, row)| {
            let Some(at) = row.as_ref().filter(|at| at.start < at.end) else { return Self::Rigid };
            let mode = &task.modes[at.mode];
            let resting = mode.uses.iter().filter(|&&(id, amount)| amount > 0 && !breaks_of(id).is_empty());
            let resting: Vec<_> = resting.map(|&(id, _)| id).collect();
            if resting.is_empty() && task.breaks.is_empty() {
                return Self::Rigid;
            }
            let calendar = calendars.entry((resting, &task.breaks)).or_insert_with_key(|(resting, own)| {
                Rc::new(Calendar::new(resting.iter().flat_map(|&id| breaks_of(id)).chain(*own).copied().collect()))
            });
            let span = Interval::new(at.start, at.end);
            match task.split {
                Split::Never => Self::Hopping(span, calendar.clone()),
                Split::OverBreaks if mode.provides.is_empty() => Self::Stretching(span, calendar.clone()),
                _ => Self::Stopped(pieces(at).map(|piece| calendar.room_after(piece.end)).min().unwrap_or(0)),
            }
        });
        movers.collect()
    }

    /// The greatest shift within `limit` that the task can take. Staying put is always possible.
    pub fn latest(&self, limit: Shift) -> Shift {
        match self {
            Self::Rigid | Self::Stopped(_) => Shift::both(limit.least()),
            Self::Hopping(span, calendar) => {
                Shift::both(calendar.last_fit(span.end + limit.least(), span.end - span.start) - span.end)
            }
            Self::Stretching(span, calendar) => {
                let work = calendar.work_before(span.end) - calendar.work_before(span.start);
                let by_start = calendar.work_before(span.start + limit.start + 1) - 1;
                let first = by_start.min(calendar.work_before(span.end + limit.end) - work);
                let (start, end) = (calendar.time_of(first), calendar.time_of(first + work - 1) + 1);
                Shift { start: start - span.start, end: end - span.end }
            }
        }
    }

    pub fn apply(&self, at: &mut Placement, shift: Shift) {
        (at.start, at.end) = (at.start + shift.start, at.end + shift.end);
        if let Self::Stretching(_, calendar) = self {
            at.pieces = calendar.pieces(at.start, at.end);
        } else {
            at.pieces.iter_mut().for_each(|it| *it = Interval::new(it.start + shift.start, it.end + shift.start));
        }
    }
}

pub struct Calendar {
    /// In order, and neither empty nor touching.
    breaks: Vec<Interval>,
    /// The working time before each break.
    worked: Vec<Time>,
}

impl Calendar {
    fn new(mut breaks: Vec<Interval>) -> Self {
        breaks.retain(|off| off.start < off.end);
        breaks.sort();
        breaks.dedup_by(|later, earlier| {
            let joins = later.start <= earlier.end;
            if joins {
                earlier.end = earlier.end.max(later.end);
            }
            joins
        });
        let worked = breaks.iter().scan(0, |idle, off| {
            let worked = off.start - *idle;
            *idle += off.end - off.start;
            Some(worked)
        });
        Self { worked: worked.collect(), breaks }
    }

    /// The number of breaks that start before `time`.
    fn begun(&self, time: Time) -> usize {
        self.breaks.partition_point(|off| off.start < time)
    }

    fn work_before(&self, time: Time) -> Time {
        let last = self.begun(time).checked_sub(1);
        last.map_or(time, |last| self.worked[last] + (time - self.breaks[last].end).max(0))
    }

    /// The working instant that has `work` before it.
    fn time_of(&self, work: Time) -> Time {
        let last = self.worked.partition_point(|&worked| worked <= work).checked_sub(1);
        last.map_or(work, |last| self.breaks[last].end + work - self.worked[last])
    }

    fn room_after(&self, time: Time) -> Time {
        self.breaks.get(self.begun(time)).map_or(Shift::ANY.start, |next| next.start - time)
    }

    /// The latest end, up to `end`, of `length` without a break.
    fn last_fit(&self, mut end: Time, length: Time) -> Time {
        for off in self.breaks[..self.begun(end)].iter().rev() {
            if off.end <= end - length {
                break;
            }
            end = off.start;
        }
        end
    }

    /// The work between a working `start` and `end`; empty if that is one piece.
    fn pieces(&self, start: Time, end: Time) -> Vec<Interval> {
        let pauses = &self.breaks[self.begun(start)..self.begun(end)];
        if pauses.is_empty() {
            return Vec::new();
        }
        let starts = [start].into_iter().chain(pauses.iter().map(|off| off.end));
        let ends = pauses.iter().map(|off| off.start).chain([end]);
        starts.zip(ends).map(|(start, end)| Interval::new(start, end)).collect()
    }
}
