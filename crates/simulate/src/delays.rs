//! The plan of an ordinary model under delays.
//!
//! No task starts before its planned time. A delay is passed on along the order, and along the
//! minimum lags that lead to a task with the same or a later planned start, and tasks keep out of
//! breaks. Whatever else a delay upsets is left for the checker to find.

use gantline_model::{Interval, Link, Model, Placement, Point, Schedule, Split, TaskId, Time, printable};

use crate::durations::time_worked;

pub(crate) struct Delays<'a> {
    model: &'a Model,
    schedule: &'a Schedule,
    /// For each task, the links and pairs that may push it.
    pushes: Vec<Vec<Link>>,
    /// Each task comes after those that may push it, except within a cycle of tasks that start together.
    sequence: Vec<usize>,
    task_breaks: Vec<Vec<Interval>>,
    resource_breaks: Vec<Vec<Interval>>,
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
        let rules = model.resources.iter().map(|resource| resource.as_renewable());
        Ok(Self {
            model,
            schedule,
            sequence: pushers_first(&pushes),
            pushes,
            task_breaks: model.tasks.iter().map(|task| merged(&task.breaks)).collect(),
            resource_breaks: rules.map(|rule| rule.map_or_else(Vec::new, |rule| merged(&rule.breaks))).collect(),
        })
    }

    pub fn play(&self, lengths: &[Time]) -> Schedule {
        let mut run = Schedule::new(vec![None; lengths.len()]);
        for &task in &self.sequence {
            let Some(planned) = &self.schedule.tasks[task] else { continue };
            // A task cannot count on its own delay to end late enough.
            let span = planned.end - planned.start - (time_worked(planned) - lengths[task]).max(0);
            let starts = self.pushes[task].iter().filter_map(|link| {
                let (from, (from_point, to_point)) = (run.get(link.from)?, link.kind.points());
                let time = link.min + if from_point == Point::Start { from.start } else { from.end };
                Some(if to_point == Point::Start { time } else { time - span })
            });
            let earliest = starts.fold(planned.start, Time::max);
            run.tasks[task] = Some(self.place(task, planned.mode, earliest, lengths[task]));
        }
        run
    }

    /// The first placement from `earliest` on that does no work in a break.
    fn place(&self, index: usize, mode: usize, earliest: Time, length: Time) -> Placement {
        let task = &self.model.tasks[index];
        let used = task.modes[mode].uses.iter().filter(|&&(_, amount)| amount > 0);
        let calendars = used.map(|(it, _)| &self.resource_breaks[it.index()]).chain([&self.task_breaks[index]]);
        let (mut pieces, mut now, mut left) = (Vec::new(), earliest, length);
        while left > 0 {
            let coming = calendars.clone().filter_map(|breaks| breaks.get(breaks.partition_point(|it| it.end <= now)));
            let Some(next) = coming.min().filter(|next| next.start < now + left) else {
                pieces.push(Interval::new(now, now + left));
                break;
            };
            if task.split == Split::OverBreaks && next.start > now {
                pieces.push(Interval::new(now, next.start));
                left -= next.start - now;
            }
            now = next.end;
        }
        let mut at = Placement::new(pieces.first().map_or(now, |it| it.start), pieces.last().map_or(now, |it| it.end));
        at.mode = mode;
        if pieces.len() > 1 {
            at.pieces = pieces;
        }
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

/// The same times, as intervals that are in order, apart and not empty.
fn merged(breaks: &[Interval]) -> Vec<Interval> {
    let mut breaks: Vec<_> = breaks.iter().copied().filter(|it| it.start < it.end).collect();
    breaks.sort_unstable();
    breaks.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        if touches {
            earlier.end = earlier.end.max(later.end);
        }
        touches
    });
    breaks
}
