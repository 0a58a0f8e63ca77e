//! Orders between tasks: made from schedules, tested against the resources, and thinned out.

use gantline_model::{LinkType, Model, Schedule};

use super::flow::{Flow, Network};
use crate::base::limits::Limits;
use crate::problem::chaining::chain;
use crate::problem::project::{Cumulative, starts_of};
use crate::problem::relaxation::cumulatives_of;

/// The most resources × (tasks + links) for which flows are made.
const MOST_FLOW_ARCS: usize = 2_000_000;

/// Pairs `(before, after)`: the second starts no earlier than the first ends.
pub type Order = Vec<(usize, usize)>;

/// The resources of a model as flows along its plain precedences, and along the pairs added since.
pub struct Resources {
    pub network: Network,
    pub flows: Vec<Flow>,
    pub capacities: Vec<i64>,
    /// For each resource, each task's demand.
    pub demands: Vec<Vec<i64>>,
}

/// The links that order two tasks whatever their durations.
pub fn precedences(model: &Model) -> impl Iterator<Item = (usize, usize)> {
    let plain = model.links.iter().filter(|link| link.kind == LinkType::FinishToStart && link.min >= 0);
    plain.map(|link| (link.from.index(), link.to.index()))
}

fn cumulatives(model: &Model) -> Vec<Cumulative> {
    let mut cumulatives =
        cumulatives_of(model, model.tasks.iter().map(|task| (&task.modes[0], task.modes[0].duration.most())));
    cumulatives.retain(Cumulative::can_overload);
    cumulatives
}

/// An order that settles the resources and that the schedule keeps.
pub fn chained(model: &Model, schedule: &Schedule) -> Order {
    let mut known: Order = precedences(model).collect();
    known.sort_unstable();
    let handovers = chain(&cumulatives(model), &starts_of(schedule), |_| true)
        .into_iter()
        .map(|(before, after, _)| (before, after));
    handovers.filter(|pair| known.binary_search(pair).is_err()).collect()
}

/// The plan of an ordinary model's schedule, in its modes and with its tasks.
pub fn of_schedule(
    model: &Model,
    schedule: &Schedule,
    limits: &Limits,
) -> Vec<(gantline_model::TaskId, gantline_model::TaskId)> {
    let mut settled = model.clone();
    for (task, row) in settled.tasks.iter_mut().zip(&schedule.tasks) {
        task.modes = vec![task.modes.swap_remove(row.as_ref().map_or(0, |at| at.mode))];
        task.modes[0].duration = row.as_ref().map_or(0, |at| at.end - at.start).into();
    }
    settled.links.retain(|link| schedule.get(link.from).is_some() && schedule.get(link.to).is_some());
    super::named(&Resources::new(&settled).needed(chained(&settled, schedule), limits))
}

impl Resources {
    pub fn new(model: &Model) -> Self {
        let cumulatives = cumulatives(model);
        let mut network = Network::new(model.tasks.len());
        let demands_of = |cumulative: &Cumulative| {
            let mut demands = vec![0; model.tasks.len()];
            cumulative.holders.iter().for_each(|holder| demands[holder.task] = holder.demand);
            demands
        };
        // A flow takes memory for every task, so beyond this size the pairs stay as they were chained.
        let is_affordable = cumulatives.len() * (model.tasks.len() + model.links.len()) <= MOST_FLOW_ARCS;
        let demands: Vec<Vec<i64>> = cumulatives.iter().filter(|_| is_affordable).map(demands_of).collect();
        let mut flows: Vec<Flow> = demands.iter().map(|demands| network.separate_flow(demands)).collect();
        precedences(model).for_each(|(before, after)| _ = network.add(before, after, &mut flows));
        Self { network, flows, capacities: cumulatives.iter().map(|cumulative| cumulative.capacity).collect(), demands }
    }

    /// Whether the flows were made.
    pub fn is_whole(&self) -> bool {
        self.flows.len() == self.capacities.len()
    }

    /// Of an order that settles the resources, the pairs that are needed for that, as far as `limits` allow.
    pub fn needed(mut self, mut order: Order, limits: &Limits) -> Order {
        let arcs: Vec<usize> =
            order.iter().map(|&(before, after)| self.network.add(before, after, &mut self.flows)).collect();
        let may_go_on = |network: &mut Network| {
            limits.spend(std::mem::take(&mut network.ticks));
            !limits.is_reached()
        };
        for (flow, &capacity) in self.flows.iter_mut().zip(&self.capacities) {
            // In steps, so that the limits are looked at.
            while flow.total > capacity && may_go_on(&mut self.network) {
                if !matches!(self.network.overload(flow, flow.total - 1, limits), Ok(None)) {
                    break;
                }
            }
        }
        if !self.is_whole() || self.flows.iter().zip(&self.capacities).any(|(flow, &capacity)| flow.total > capacity) {
            return order;
        }
        let mut arcs = arcs.into_iter();
        order.retain(|_| {
            arcs.next().is_none_or(|arc| {
                !may_go_on(&mut self.network)
                    || !self.network.try_remove(arc, &mut self.flows, &self.capacities, limits)
            })
        });
        order
    }
}
