//! The time that several working times share, found by walking through their breaks.
//!
//! Which calendars a task obeys depends on who is assigned to it, and there are too many teams to merge each in advance.

use gantline_model::{Interval, Time, WorkingTime};

#[derive(Clone)]
pub struct Joint<I> {
    pub calendars: I,
    /// Walks stop here, since calendars may never work together. An answer beyond it only says "later than that".
    pub limit: Time,
}

impl<'a, I: Iterator<Item = &'a WorkingTime> + Clone> Joint<I> {
    /// The time from which all repeat, and a stretch that shows all that they do together from then on.
    fn rhythm(&self) -> (Time, Time) {
        let all = self.calendars.clone();
        (
            all.clone().map(WorkingTime::repeats_from).fold(0, Time::max),
            2 * all.map(WorkingTime::period).fold(1, Time::max),
        )
    }

    /// Moves `time` by each calendar in turn, until none moves it.
    fn settle(&self, first: Time, step: impl Fn(&WorkingTime, Time) -> Time) -> Time {
        let mut time = first;
        loop {
            let moved = self.calendars.clone().fold(time, |time, calendar| step(calendar, time));
            if moved == time || moved > self.limit || moved < 0 {
                return moved;
            }
            let (repeats_from, stretch) = self.rhythm();
            if moved > first.max(repeats_from) + stretch {
                return self.limit + 1;
            }
            time = moved;
        }
    }

    /// The first working instant from `time` on.
    pub fn next_work(&self, time: Time) -> Time {
        self.settle(time, |calendar, time| calendar.instant(calendar.count(time)))
    }

    /// The last end of a working instant, up to `time`.
    pub fn previous_work(&self, time: Time) -> Time {
        let mut end = time;
        loop {
            let step = |end, calendar: &WorkingTime| calendar.instant(calendar.count(end) - 1) + 1;
            let moved = self.calendars.clone().fold(end, step);
            if moved == end {
                return end;
            }
            let (repeats_from, stretch) = self.rhythm();
            end = if moved < time - stretch { moved.min(repeats_from) } else { moved };
        }
    }

    /// The first start from `earliest` on that has no break within `length`.
    pub fn first_gap(&self, earliest: Time, length: Time) -> Time {
        self.settle(earliest, |calendar, time| calendar.first_gap(time, length))
    }

    /// The stretches of work from `time` on, up to the limit.
    pub fn shifts(&self, time: Time) -> impl Iterator<Item = Interval> {
        let shift_from = |time: Time| {
            let start = Some(self.next_work(time)).filter(|&start| start <= self.limit)?;
            let breaks = self.calendars.clone().filter_map(|calendar| calendar.next_break(start));
            Some(Interval::new(start, breaks.map(|off| off.start).fold(self.limit + 1, Time::min)))
        };
        std::iter::successors(shift_from(time), move |shift| shift_from(shift.end))
    }

    /// The end of `work` units, which is positive, from `start` on.
    pub fn end_of(&self, start: Time, mut work: Time) -> Time {
        for shift in self.shifts(start) {
            if work <= shift.end - shift.start {
                return shift.start + work;
            }
            work -= shift.end - shift.start;
        }
        self.limit + 1
    }

    /// The start of `work` units, which is positive, that end by `end`.
    pub fn start_of(&self, mut end: Time, mut work: Time) -> Time {
        loop {
            end = self.previous_work(end);
            let last_break =
                self.calendars.clone().filter_map(|calendar| calendar.previous_break(end)).map(|off| off.end).max();
            match last_break.filter(|&resumed| end - resumed < work) {
                Some(resumed) => (end, work) = (resumed, work - (end - resumed)),
                None => return end - work,
            }
        }
    }

    /// The work in `[start, end)`, piece by piece.
    pub fn pieces(&self, start: Time, end: Time) -> impl Iterator<Item = Interval> {
        let begun = self.shifts(start).take_while(move |shift| shift.start < end && start < end);
        begun.map(move |shift| Interval::new(shift.start, shift.end.min(end)))
    }
}
