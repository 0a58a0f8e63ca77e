//! The plan of an ordinary model under delays.
//!
//! No task starts before its planned time. A delay is passed on along the order, and along the
//! minimum lags that lead to a task with the same or a later planned start, and tasks keep out of
//! breaks. Whatever else a delay upsets is left for the checker to find.

use std::sync::Arc;

use gantline_model::{
    ENDLESS, Link, Model, Placement, Point, Schedule, Split, TaskId, Time, WorkingTime, WorkingTimes, printable,
};

use crate::durations::time_worked;

pub(crate) struct Delays<'a> {
    model: &'a Model,
    schedule: &'a Schedule,
    /// For each task, the links and pairs that may push it.
    pushes: Vec<Vec<Link>>,
    /// Each task comes after those that may push it, except within a cycle of tasks that start together.
    sequence: Vec<usize>,
    /// For each task, when it may work in its planned mode.
    calendars: Vec<Arc<WorkingTime>>,
}

impl<'a> Delays<'a> {
    pub fn new(model: &'a Model, schedule: &'a Schedule, order: &[(TaskId, TaskId)]) -> Result<Self, String> {
        if let Some(task) = model.tasks.iter().find(|task| task.split.limits().is_some()) {
            let name = printable(&task.name);
            return Err(format!("a plan cannot be simulated with a \"split\" object, which \"{name}\" has"));
        }
        let mut pushes = vec![Vec::new(); model.tasks.len()];
        for link in model.links.iter().copied().chain(order.iter().map(|&(first, second)| Link::new(first, second))) {
            if schedule.get(link.from).zip(schedule.get(link.to)).is_some_and(|(from, to)| from.start <= to.start) {
                pushes[link.to.index()].push(link);
            }
        }
        let mut shared = WorkingTimes::new(model);
        let planned = model.tasks.iter().zip(&schedule.tasks);
        let calendars =
            planned.map(|(task, row)| shared.of_mode(task, &task.modes[row.as_ref().map_or(0, |at| at.mode)]));
        Ok(Self { model, schedule, sequence: pushers_first(&pushes), pushes, calendars: calendars.collect() })
    }

    pub fn play(&self, lengths: &[Time]) -> Schedule {
        let mut run = Schedule::new(vec![None; lengths.len()]);
        for &task in &self.sequence {
            let Some(planned) = &self.schedule.tasks[task] else { continue };
            // A task cannot count on its own delay to end late enough.
            let span = planned.end - planned.start - (time_worked(planned) - lengths[task]).max(0);
            let starts = self.pushes[task].iter().filter_map(|link| {
                let from = run.get(link.from)?;
                let (from_point, to_point) = link.kind.points();
                let time = link.min + if from_point == Point::Start { from.start } else { from.end };
                Some(if to_point == Point::Start { time } else { time - span })
            });
            let earliest = starts.fold(planned.start, Time::max);
            run.tasks[task] = Some(self.place(task, planned.mode, earliest, lengths[task]));
        }
        run
    }

    /// The first placement from `earliest` on that does no work in a break. If there is none, it works through them.
    fn place(&self, index: usize, mode: usize, earliest: Time, length: Time) -> Placement {
        let calendar = &self.calendars[index];
        let mut at = if length == 0 {
            Placement::new(earliest, earliest)
        } else if self.model.tasks[index].split == Split::OverBreaks {
            Placement::new(calendar.instant(calendar.count(earliest)), calendar.end_of(earliest, length))
        } else {
            let start = calendar.first_gap(earliest, length);
            Placement::new(start, start + length)
        };
        if at.end >= ENDLESS {
            at = Placement::new(earliest, earliest + length);
        } else {
            at.pieces = calendar.pieces(at.start, at.end);
        }
        at.mode = mode;
        at
    }
}

/// The order in which a depth-first search leaves the tasks.
fn pushers_first(pushes: &[Vec<Link>]) -> Vec<usize> {
    let (mut sequence, mut is_seen) = (Vec::with_capacity(pushes.len()), vec![false; pushes.len()]);
    let mut pending: Vec<_> = (0..pushes.len()).map(|task| (task, false)).collect();
    while let Some((task, is_leaving)) = pending.pop() {
        if is_leaving {
            sequence.push(task);
        } else if !std::mem::replace(&mut is_seen[task], true) {
            pending.push((task, true));
            pending.extend(pushes[task].iter().map(|link| (link.from.index(), false)));
        }
    }
    sequence
}
