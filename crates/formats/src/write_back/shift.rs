//! The dates within a task, such as those of its assignments, move with it.

use std::rc::Rc;

use gantline_model::{Calendar, DateTime};

use super::Moments;

/// A move of some work, within which each date keeps its distance from the start in working time.
pub(crate) struct Shift {
    pub old: Moments,
    pub new: Moments,
    pub calendar: Rc<Calendar>,
}

impl Shift {
    /// Where work that started at `moment` starts now.
    pub fn start(&self, moment: DateTime) -> DateTime {
        match self.calendar.work_between(self.old.0, moment) {
            ..=0 => self.new.0,
            passed => self.calendar.start_after(self.new.0, passed).min(self.new.1),
        }
    }

    /// Where work that ended at `moment` ends now.
    pub fn finish(&self, moment: DateTime) -> DateTime {
        match self.calendar.work_between(self.old.0, moment) {
            _ if moment >= self.old.1 => self.new.1,
            ..=0 => self.new.0,
            passed => self.calendar.end_after(self.new.0, passed).min(self.new.1),
        }
    }

    /// Both ends of a stretch, which may hold no work.
    pub fn stretch(&self, (start, finish): Moments) -> Moments {
        let finish = self.finish(finish);
        (self.start(start).min(finish), finish)
    }
}
