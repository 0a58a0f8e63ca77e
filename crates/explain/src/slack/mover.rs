//! Where a task can go, given its breaks.

use std::sync::Arc;

use gantline_model::exhaustive::SplitCase;
use gantline_model::{Interval, Model, Placement, Point, Schedule, Time, WorkingTime, WorkingTimes};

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
    Hopping(Interval, Arc<WorkingTime>),
    /// It pauses over whichever breaks it meets.
    Stretching(Interval, Arc<WorkingTime>),
}

impl Mover {
    /// One for each task of the model.
    pub fn all(model: &Model, schedule: &Schedule) -> Vec<Self> {
        let mut calendars = WorkingTimes::new(model);
        let movers = model.tasks.iter().zip(&schedule.tasks).map(|(task, row)| {
            let Some(at) = row.as_ref().filter(|at| at.start < at.end) else { return Self::Rigid };
            let mode = &task.modes[at.mode];
            let calendar = calendars.of_placement(task, at);
            if calendar.is_unbroken() {
                return Self::Rigid;
            }
            let room_after =
                |piece: Interval| calendar.next_break(piece.end).map_or(Shift::ANY.start, |off| off.start - piece.end);
            let span = Interval::new(at.start, at.end);
            match task.split.case() {
                SplitCase::Never | SplitCase::OverBreaks if task.blocking => {
                    Self::Stopped(at.work(task).map(room_after).min().unwrap_or(Shift::ANY.start))
                }
                SplitCase::Never => Self::Hopping(span, calendar),
                SplitCase::OverBreaks if mode.provides.is_empty() => Self::Stretching(span, calendar),
                SplitCase::OverBreaks | SplitCase::Anywhere(_) => {
                    Self::Stopped(at.work(task).map(room_after).min().unwrap_or(0))
                }
            }
        });
        movers.collect()
    }

    /// The greatest shift within `limit` that the task can take. Staying put is always possible.
    pub fn latest(&self, limit: Shift) -> Shift {
        match self {
            Self::Rigid | Self::Stopped(_) => Shift::both(limit.least()),
            Self::Hopping(span, calendar) => {
                Shift::both(calendar.last_gap(span.end + limit.least(), span.end - span.start) - span.end)
            }
            Self::Stretching(span, calendar) => {
                let work = calendar.count(span.end) - calendar.count(span.start);
                let by_start = calendar.count(span.start + limit.start + 1) - 1;
                let first = by_start.min(calendar.count(span.end + limit.end) - work);
                let (start, end) = (calendar.instant(first), calendar.instant(first + work - 1) + 1);
                Shift { start: start - span.start, end: end - span.end }
            }
        }
    }

    /// Whether the task's start or end could come earlier at all, if it had so much room.
    pub fn can_advance(&self, side: Point, room: Time) -> bool {
        match self {
            Self::Rigid | Self::Stopped(_) => room > 0,
            Self::Hopping(span, calendar) => {
                calendar.first_gap((span.start - room).max(0), span.end - span.start) < span.start
            }
            Self::Stretching(span, calendar) => {
                let instant = if side == Point::Start { span.start } else { span.end - 1 };
                calendar.count((instant - room).max(0)) < calendar.count(instant)
            }
        }
    }

    /// The length of the break that ends just where the task starts, or before its last unit of work.
    pub fn time_off_before(&self, side: Point) -> Time {
        let (instant, calendar) = match self {
            Self::Rigid | Self::Stopped(_) => return 0,
            Self::Stretching(span, calendar) if side == Point::Finish => (span.end - 1, calendar),
            Self::Hopping(span, calendar) | Self::Stretching(span, calendar) => (span.start, calendar),
        };
        match calendar.count(instant) {
            0 => instant,
            worked => instant - 1 - calendar.instant(worked - 1),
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
