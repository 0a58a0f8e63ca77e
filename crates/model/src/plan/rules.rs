//! What each event means for the tasks that have not started.
//!
//! The rules are closed: a dispatcher that heeds only those of past events never gets stuck.

use super::{Cause, Network, ORIGIN, Precedences, end_of, event_count, propagation, task_started_by};
use crate::lists::Lists;
use crate::{Model, TaskId, Time};

/// For each event, tasks and a time since that event.
#[derive(Debug)]
pub(super) struct Rules {
    /// The task starts no earlier.
    pub after: Lists<(usize, Time)>,
    /// For the start of an uncertain task: the task starts no earlier, unless that one has ended.
    pub waits: Lists<(usize, Time)>,
    /// The task starts no later.
    pub within: Lists<(usize, Time)>,
}

impl Rules {
    pub fn new(
        model: &Model,
        order: &[(TaskId, TaskId)],
        makespan: Time,
        stop: super::Stop,
    ) -> Result<Self, Vec<Cause>> {
        let mut after = Vec::new();
        let mut waits = Vec::new();
        let mut within = Vec::new();
        if let Some(precedences) = Precedences::of(model, order) {
            precedences.check(model, Some(makespan))?;
            for (task, latest) in precedences.latest_starts(model, makespan).into_iter().enumerate() {
                after.push((ORIGIN, (task, model.tasks[task].release)));
                after.extend(precedences.successors[task].iter().map(|next| (end_of(task), (next.task, next.lag))));
                within.push((ORIGIN, (task, latest)));
            }
        } else {
            let mut network = Network::new(model, order, Some(makespan));
            propagation::close(&mut network, stop, |delay| {
                let list = if delay.is_wait { &mut waits } else { &mut after };
                list.extend(task_started_by(delay.later).map(|task| (delay.earlier, (task, delay.lag))));
            })?;
            for (node, incoming) in network.incoming.iter().enumerate() {
                let Some(task) = task_started_by(node) else { continue };
                within.extend(network.list(incoming.non_negative).map(|(_, edge)| (edge.source, (task, edge.weight))));
            }
        }
        let [after, waits, within] =
            [after, waits, within].map(|rules| Lists::new(event_count(model), rules.iter().copied()));
        Ok(Self { after, waits, within })
    }
}
