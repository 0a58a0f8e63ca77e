//! The linear case: only finish-to-start lags of 0 or more, without a maximum and without a cycle.
//! An early end then never hurts, so the run with the worst durations decides.

use super::{Cause, END_OF_TIME, latest_end, span};
use crate::lists::Lists;
use crate::{LinkType, Model, TaskId, Time};

#[derive(Clone, Copy)]
pub(super) struct Successor {
    pub task: usize,
    pub lag: Time,
    cause: Cause,
}

pub(super) struct Precedences {
    pub successors: Lists<Successor>,
    /// Each task comes before its successors.
    sorted: Vec<usize>,
}

impl Precedences {
    /// `None` unless this is the linear case.
    pub fn of(model: &Model, order: &[(TaskId, TaskId)]) -> Option<Self> {
        if !model.links.iter().all(|link| link.kind == LinkType::FinishToStart && link.min >= 0 && link.max.is_none()) {
            return None;
        }
        let links = model.links.iter().enumerate().map(|(at, link)| (link.from, link.to, link.min, Cause::MinLag(at)));
        let pairs = order.iter().enumerate().map(|(at, &(from, to))| (from, to, 0, Cause::Pair(at)));
        let arcs: Vec<_> = links
            .chain(pairs)
            .map(|(from, to, lag, cause)| (from.index(), Successor { task: to.index(), lag, cause }))
            .collect();
        let count = model.tasks.len();
        let successors = Lists::new(count, arcs.iter().copied());
        let mut predecessors_left = vec![0_usize; count];
        arcs.iter().for_each(|(_, successor)| predecessors_left[successor.task] += 1);
        let mut sorted = Vec::with_capacity(count);
        sorted.extend((0..count).filter(|&task| predecessors_left[task] == 0));
        for position in 0..count {
            for successor in &successors[*sorted.get(position)?] {
                predecessors_left[successor.task] -= 1;
                if predecessors_left[successor.task] == 0 {
                    sorted.push(successor.task);
                }
            }
        }
        Some(Self { successors, sorted })
    }

    /// The error is a chain that ends too late.
    pub fn check(&self, model: &Model, makespan: Option<Time>) -> Result<(), Vec<Cause>> {
        let mut starts: Vec<_> =
            model.tasks.iter().map(|task| Start { time: task.release, pairs: 0, pushed_by: None }).collect();
        for &task in &self.sorted {
            let end = starts[task].time + span(model, task).1;
            if let Some((_, limit)) = latest_end(model, task, makespan).filter(|&(latest, _)| end > latest) {
                return Err(chain(model, &starts, task, limit));
            }
            for successor in &self.successors[task] {
                let time = end + successor.lag;
                let pairs = starts[task].pairs + usize::from(matches!(successor.cause, Cause::Pair(_)));
                let known = &mut starts[successor.task];
                // Of equally long chains, the one with the fewest pairs rules out the most plans.
                if time > known.time || time == known.time && pairs < known.pairs {
                    *known = Start { time, pairs, pushed_by: Some((task, successor.cause)) };
                }
            }
        }
        Ok(())
    }

    /// The last start of each task from which the worst durations still keep every limit.
    pub fn latest_starts(&self, model: &Model, makespan: Time) -> Vec<Time> {
        let mut latest = vec![0; model.tasks.len()];
        for &task in self.sorted.iter().rev() {
            let own = latest_end(model, task, Some(makespan)).map_or(END_OF_TIME, |(time, _)| time);
            let end = self.successors[task].iter().map(|next| latest[next.task] - next.lag).fold(own, Time::min);
            latest[task] = end - span(model, task).1;
        }
        latest
    }
}

/// A task's earliest start under the worst durations, and the chain that leads to it.
struct Start {
    time: Time,
    pairs: usize,
    pushed_by: Option<(usize, Cause)>,
}

fn chain(model: &Model, starts: &[Start], mut task: usize, limit: Cause) -> Vec<Cause> {
    let mut causes = vec![limit];
    loop {
        let (best, worst) = span(model, task);
        causes.extend((best < worst).then_some(Cause::Duration(task)));
        let Some((earlier, cause)) = starts[task].pushed_by else {
            causes.push(Cause::Release(task));
            return causes;
        };
        causes.push(cause);
        task = earlier;
    }
}
