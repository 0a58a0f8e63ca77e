//! The start that P6 computes for each activity if those before it keep their dates. One that starts later needs a pin.

use std::collections::VecDeque;

use gantline_model::{Link, Model, Placement, Point, Schedule, Task, TaskId, Time, WorkingTime, WorkingTimes};

/// For each task, the earliest start that `links` and its `release` allow, up to its scheduled one.
///
/// Lags and tasks that are as late as possible cannot be pinned, so they hold others up from their earliest dates.
pub(super) fn linked_starts(
    model: &Model,
    schedule: &Schedule,
    links: &[Link],
    release: impl Fn(&Task) -> Time,
) -> Vec<Time> {
    let mut outgoing = vec![Vec::new(); model.tasks.len()];
    links.iter().for_each(|link| outgoing[link.from.index()].push(link));
    let mut shared = WorkingTimes::new(model);
    let rows = model.tasks.iter().zip(&schedule.tasks);
    let times: Vec<_> = rows.map(|(task, at)| Some(shared.of_placement(task, at.as_ref()?))).collect();
    let work = |id: TaskId| Some(Work::new(schedule.get(id)?, times[id.index()].as_deref()?));
    let floats = |task: &Task| !task.is_span() && (task.helper || task.as_late_as_possible.is_some());
    let ids = || (0..model.tasks.len()).map(TaskId::new);
    let first_start = |id| work(id).map_or(0, |work| work.start_for(Point::Start, release(&model[id])));
    let mut starts: Vec<_> = ids().map(first_start).collect();

    // Starts only rise, and never past those of the schedule.
    let mut open: VecDeque<_> = ids().collect();
    while let Some(from) = open.pop_front() {
        let Some(source) = work(from) else { continue };
        let start = if floats(&model[from]) { starts[from.index()] } else { source.at.start };
        for link in &outgoing[from.index()] {
            let (from_point, to_point) = link.kind.points();
            let bound = link.min + if from_point == Point::Start { start } else { source.end_from(start) };
            let mut targets = vec![link.to];
            while let Some(to) = targets.pop() {
                targets.extend(model[to].spans.iter().filter(|_| to_point == Point::Start));
                let earliest = work(to).map_or(0, |work| work.start_for(to_point, bound));
                if earliest > starts[to.index()] {
                    starts[to.index()] = earliest;
                    open.extend(floats(&model[to]).then_some(to));
                }
            }
        }
    }
    starts
}

/// A task's placement, as so much of its working time.
struct Work<'a> {
    at: &'a Placement,
    time: &'a WorkingTime,
    length: Time,
}

impl<'a> Work<'a> {
    fn new(at: &'a Placement, time: &'a WorkingTime) -> Self {
        Self { at, time, length: time.count(at.end) - time.count(at.start) }
    }

    fn end_from(&self, start: Time) -> Time {
        match self.length {
            _ if start == self.at.start => self.at.end,
            0 => start,
            length => self.time.end_of(start, length),
        }
    }

    /// The first start, up to the scheduled one, with which `point` lies no earlier than `bound`.
    fn start_for(&self, point: Point, bound: Time) -> Time {
        let count = |time: Time| self.time.count(time.max(0));
        let start = match point {
            _ if self.length == 0 => bound,
            Point::Start => self.time.instant(count(bound)),
            Point::Finish => self.time.instant((count(bound - 1) + 1 - self.length).max(0)),
        };
        start.clamp(0, self.at.start)
    }
}
