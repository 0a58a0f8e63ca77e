//! When a task in a given mode may work.

use gantline_model::{Interval, Mode, Model, Task, Time};

pub struct Calendar {
    /// In order, and neither empty nor touching.
    pub breaks: Vec<Interval>,
    /// The working time before each break.
    work_before: Vec<Time>,
}

impl Calendar {
    /// The task's own breaks and those of the resources that the mode uses, as far as they start before `horizon`.
    pub fn new(model: &Model, task: &Task, mode: &Mode, horizon: Time) -> Self {
        let used = mode.uses.iter().filter(|&&(_, amount)| amount > 0).filter_map(|&(id, _)| model[id].as_renewable());
        let all = used.flat_map(|resource| &resource.breaks).chain(&task.breaks);
        let mut unmerged: Vec<_> = all.filter(|off| off.start < off.end.min(horizon)).collect();
        unmerged.sort_unstable();
        let (mut breaks, mut work_before) = (Vec::<Interval>::new(), Vec::new());
        let mut work = 0;
        for &off in unmerged {
            match breaks.last_mut() {
                Some(last) if off.start <= last.end => last.end = last.end.max(off.end),
                last => {
                    work += off.start - last.map_or(0, |last| last.end);
                    work_before.push(work);
                    breaks.push(off);
                }
            }
        }
        Self { breaks, work_before }
    }

    /// The working time in `[0, time)`.
    pub fn work_until(&self, time: Time) -> Time {
        match self.breaks.partition_point(|off| off.start < time).checked_sub(1) {
            Some(last) => self.work_before[last] + (time - self.breaks[last].end).max(0),
            None => time,
        }
    }

    pub fn works_at(&self, time: Time) -> bool {
        self.work_until(time + 1) > self.work_until(time)
    }

    /// The end of `length` units of work from `start`, pausing over breaks. Work cannot start in one.
    pub fn end(&self, start: Time, length: Time) -> Option<Time> {
        if length == 0 {
            return Some(start);
        }
        let work = self.work_until(start) + length;
        let last = self.work_before.partition_point(|&before| before < work).checked_sub(1);
        self.works_at(start).then(|| last.map_or(work, |last| self.breaks[last].end + work - self.work_before[last]))
    }
}
