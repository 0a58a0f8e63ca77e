//! Maximum lags, and the links that a network becomes.

use gantline_model::{Link, LinkType, MAX_NUMBER, Model, TaskId, Time};

use crate::hidden;
use crate::limits::{InvalidOption, within};
use crate::network::{Network, Wait};
use crate::random::Random;

/// A maximum lag spans a path of at most this many minimum lags.
const LONGEST_PATH: usize = 3;

/// The most slack at tightness 0, in mean durations.
const LOOSEST_SLACK: f64 = 10.0;

/// How maximum lags are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lags {
    /// The chance, from 0 to 1, that a task must start within some time of an earlier one.
    pub max_lags: f64,
    /// From 0 to 1. At 1, each maximum lag is just what the schedule that it is drawn around needs.
    pub tightness: f64,
    /// Draws them around a schedule that ignores the resources, so that the model may have none.
    pub allow_infeasible: bool,
}

impl Lags {
    pub(crate) fn with_share(max_lags: f64) -> Self {
        Self { max_lags, tightness: 0.5, allow_infeasible: false }
    }

    pub(crate) fn check(&self) -> Result<(), InvalidOption> {
        within("max_lags", self.max_lags, 0.0..=1.0)?;
        within("tightness", self.tightness, 0.0..=1.0)
    }

    /// Adds the network's links and the maximum lags to a model that has its tasks and resources.
    pub(crate) fn link(&self, model: &mut Model, network: &Network, random: &mut Random) {
        let starts = if self.allow_infeasible { network.earliest.clone() } else { hidden::starts(model, network) };
        let work: Time = model.tasks.iter().map(|task| task.modes[0].duration.most()).sum();
        let most_slack = (1.0 - self.tightness) * LOOSEST_SLACK * work as f64 / starts.len() as f64;

        for (task, predecessors) in network.predecessors.iter().enumerate() {
            let first_link = model.links.len();
            let link_from = |from| Link::new(TaskId::new(from), TaskId::new(task));
            let lag_from = |from, min| link_from(from).kind(LinkType::StartToStart).min(min);
            model.links.extend(predecessors.iter().map(|before| match network.wait {
                Wait::End => link_from(before.from),
                Wait::Lag => lag_from(before.from, before.delay),
            }));
            if predecessors.is_empty() || !random.chance(self.max_lags) {
                continue;
            }
            let from = draw_ancestor(network, task, random);
            let max = starts[task] - starts[from] + (random.fraction() * most_slack).round() as Time;
            // No model may hold such a number, and a smaller one would cut off the hidden schedule.
            if max > MAX_NUMBER {
                continue;
            }
            match predecessors.iter().position(|before| before.from == from) {
                Some(direct) => model.links[first_link + direct].max = Some(max),
                None => model.add_link(lag_from(from, 0).max(max)),
            }
        }
    }
}

fn draw_ancestor(network: &Network, mut task: usize, random: &mut Random) -> usize {
    for _ in 0..random.count(1..=LONGEST_PATH) {
        let predecessors = &network.predecessors[task];
        if predecessors.is_empty() {
            break;
        }
        task = predecessors[random.index(predecessors.len())].from;
    }
    task
}
