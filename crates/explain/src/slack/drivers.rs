//! The tasks that can hold a task back, read from the arcs of the network.

use gantline_model::{Model, Point, TaskId, Time};

use super::network::{Network, Reason};
use crate::graph::Graph;

/// The most markers or helpers that lie between a task and the one that it is said to wait for.
pub const MOST_STEPS: usize = 64;

/// A task that holds another back.
#[derive(Clone, Copy)]
pub struct Driver {
    pub task: TaskId,
    /// Its point, and that of the task that waits.
    pub points: (Point, Point),
    pub reason: Reason,
    /// The time between the two in which the waiting task cannot work.
    pub idle: Time,
}

/// Follows arcs back through the network's markers.
pub struct Tracer<'a> {
    network: &'a Network,
    backwards: Graph,
    tasks: usize,
    /// For each marker, the arc into it that has the least gap.
    tightest: Vec<Option<usize>>,
}

impl<'a> Tracer<'a> {
    pub fn new(model: &Model, network: &'a Network) -> Self {
        let backwards = network.backwards();
        let tasks = model.tasks.len();
        let tightest = |node| backwards.leaving(node).iter().map(|it| it.1).min_by_key(|&arc| network.arcs[arc].gap);
        let tightest = (tasks..network.limits.len()).map(tightest).collect();
        Self { network, backwards, tasks, tightest }
    }

    /// The other tasks that come before `task`, however long before.
    pub fn candidates(&self, task: usize) -> impl Iterator<Item = Driver> + Clone {
        let all = self.backwards.leaving(task).iter().filter_map(|&(_, arc)| self.driver(arc));
        all.filter(move |it| it.task.index() != task)
    }

    fn driver(&self, mut position: usize) -> Option<Driver> {
        let own = self.network.arcs[position].to.side;
        let (mut reason, mut idle) = (Reason::Span, 0);
        for _ in 0..MOST_STEPS {
            let arc = &self.network.arcs[position];
            idle += arc.gap;
            if reason == Reason::Span {
                reason = self.network.reason(position);
            }
            match arc.from.node.checked_sub(self.tasks) {
                Some(marker) => position = self.tightest[marker]?,
                None => {
                    return Some(Driver {
                        task: TaskId::new(arc.from.node),
                        points: (arc.from.side, own),
                        reason,
                        idle,
                    });
                }
            }
        }
        None
    }
}
