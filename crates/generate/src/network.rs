//! The minimum lags of a project.

use gantline_model::Time;

use crate::random::Random;

const MOST_PREDECESSORS: usize = 3;

/// How far a draw may reach before the first task. Such a draw lapses, so a few tasks can start at once.
const REACH_BEFORE_FIRST: usize = 3;

/// What a task waits for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wait {
    /// The end of each predecessor.
    End,
    /// A lag after the start of each predecessor, shorter or longer than its duration.
    Lag,
}

/// The task starts at least `delay` after `from` starts. The delay is positive.
pub struct Predecessor {
    pub from: usize,
    pub delay: Time,
}

/// A graph in which every task comes after its predecessors.
pub struct Network {
    pub wait: Wait,
    pub predecessors: Vec<Vec<Predecessor>>,
    /// The starts if resources were unlimited.
    pub earliest: Vec<Time>,
}

impl Network {
    /// Each task's predecessors are among the `width` tasks before it.
    pub fn draw(random: &mut Random, durations: &[Time], width: usize, wait: Wait) -> Self {
        let mut network = Self { wait, predecessors: Vec::new(), earliest: Vec::new() };
        for task in 0..durations.len() {
            let mut predecessors: Vec<Predecessor> = Vec::new();
            for _ in 0..random.count(1..=MOST_PREDECESSORS) {
                let from = task.checked_sub(random.count(1..=width.min(task + REACH_BEFORE_FIRST)));
                if let Some(from) = from.filter(|&from| predecessors.iter().all(|known| known.from != from)) {
                    let delay = match wait {
                        Wait::End => durations[from],
                        Wait::Lag => random.number(1..=2 * durations[from]),
                    };
                    predecessors.push(Predecessor { from, delay });
                }
            }
            network.earliest.push(ready_time(&predecessors, &network.earliest));
            network.predecessors.push(predecessors);
        }
        network
    }
}

/// When a task may start, given the `starts` of its predecessors.
pub fn ready_time(predecessors: &[Predecessor], starts: &[Time]) -> Time {
    predecessors.iter().map(|before| starts[before.from] + before.delay).max().unwrap_or(0)
}
