//! How much later each task of a schedule could start.
//!
//! Each unit of a resource is handed from task to task in the schedule's order. Those handovers and the links form
//! a network in which any delays that keep the arcs keep every rule, so one backward pass finds the latest times.

mod chain;
mod drivers;
mod handovers;
mod limits;
mod mover;
mod network;
mod spans;
mod waits;

use gantline_model::{Model, Placement, Schedule, TaskId, Time};

use self::mover::Mover;
use self::network::Network;
pub(crate) use self::waits::Step;
pub use self::waits::Waits;

/// How much room the tasks of a schedule have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slack {
    /// For each task in the model's order, how much later it can start, pushing others along, without breaking a
    /// rule or harming the objective or the makespan. `None` for a task that is left out.
    pub slack: Vec<Option<Time>>,
    /// Tasks without slack, each held up by the one before it through a link or a resource, up to the last end.
    /// Finished tasks and helpers are left out.
    pub critical_chain: Vec<TaskId>,
    /// The schedule in which every task has used all of its slack.
    pub latest: Schedule,
}

/// The slack of a schedule that has passed the checker, in near-linear time.
pub fn slack(model: &Model, schedule: &Schedule) -> Slack {
    let movers = Mover::all(model, schedule);
    in_network(model, schedule, &network(model, schedule, &movers), &movers)
}

/// The [`slack`], and what each task waits for.
pub fn slack_and_waits<'a>(model: &'a Model, schedule: &'a Schedule) -> (Slack, Waits<'a>) {
    let movers = Mover::all(model, schedule);
    let network = network(model, schedule, &movers);
    let slack = in_network(model, schedule, &network, &movers);
    let waits = Waits::in_network(model, schedule, &network, movers, &slack.critical_chain);
    (slack, waits)
}

fn network(model: &Model, schedule: &Schedule, movers: &[Mover]) -> Network {
    let mut network = Network::new(limits::of_tasks(model, schedule, movers));
    spans::add(model, schedule, &mut network);
    network.add_links(model, schedule);
    // A plan's order settles its resources.
    if schedule.order.is_none() || !model.is_uncertain() {
        let by_links = network.latest_shifts(movers);
        handovers::add(model, schedule, &by_links, &mut network);
    }
    network
}

fn in_network(model: &Model, schedule: &Schedule, network: &Network, movers: &[Mover]) -> Slack {
    let shifts = network.latest_shifts(movers);
    let mut latest = schedule.clone();
    for ((row, mover), shift) in latest.tasks.iter_mut().zip(movers).zip(&shifts) {
        row.iter_mut().for_each(|at: &mut Placement| mover.apply(at, *shift));
    }
    spans::fit(model, &mut latest);
    let slack = schedule
        .tasks
        .iter()
        .zip(&latest.tasks)
        .map(|(early, late)| Some(late.as_ref()?.start - early.as_ref()?.start))
        .collect();
    Slack { slack, critical_chain: chain::critical(model, schedule, network, movers), latest }
}

/// The present tasks, by their positions.
fn placed(schedule: &Schedule) -> impl Iterator<Item = (usize, &Placement)> {
    schedule.tasks.iter().enumerate().filter_map(|(index, row)| Some((index, row.as_ref()?)))
}
