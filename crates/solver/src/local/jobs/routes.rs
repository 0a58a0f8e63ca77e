//! The jobs of a shop: chains of tasks, each task on one resource.

use gantline_model::{Demand, Feature, Features, Interval, LinkType, Model, Placement, Schedule, Time};

use crate::problem::{FOR_OBJECTIVES, Problem};

const ACCEPTED: Features = FOR_OBJECTIVES.and(&[
    Feature::Rules,
    Feature::Blocking,
    Feature::Ranges,
    Feature::OpenRanges,
    Feature::Setups,
    Feature::Changeovers,
    Feature::AttachedSetups,
]);

/// How a job gets from one operation to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passage {
    /// It may wait in between.
    Free,
    NoWait,
    /// It waits on the machine that it has finished with.
    Blocking,
}

#[derive(Clone, Copy)]
pub struct Operation {
    pub task: usize,
    pub machine: usize,
    pub length: Time,
    /// The least time from its end to the next start, and how that time is passed.
    pub lag: Time,
    pub passage: Passage,
}

pub struct Routes {
    pub jobs: Vec<Vec<Operation>>,
    pub releases: Vec<Time>,
    /// For each resource; 1 if it is not in use.
    pub capacities: Vec<usize>,
    pub has_setups: bool,
}

impl Routes {
    pub fn new(problem: &Problem) -> Option<Self> {
        let model = problem.model;
        let has_only_orders = model.rules.iter().all(|rule| matches!(rule.demand, Demand::SameOrder(_)));
        (problem.features.are_among(ACCEPTED) && has_only_orders && !model.links.is_empty()).then_some(())?;
        let count = model.tasks.len();
        let mut link_from = vec![None; count];
        let mut is_first = vec![true; count];
        for link in &model.links {
            let is_chain = link_from[link.from.index()].is_none() && is_first[link.to.index()];
            (is_chain && link.kind == LinkType::FinishToStart && link.min >= 0).then_some(())?;
            link_from[link.from.index()] = Some(link);
            is_first[link.to.index()] = false;
        }
        let mut routes = Self {
            jobs: Vec::new(),
            releases: Vec::new(),
            capacities: vec![1; model.resources.len()],
            has_setups: problem.features.has_any(&[Feature::Setups, Feature::Changeovers]),
        };
        for first in (0..count).filter(|&task| is_first[task]) {
            let release = model.tasks[first].release.max(0);
            let mut job = Vec::new();
            for index in std::iter::successors(Some(first), |&task| link_from[task].map(|link| link.to.index())) {
                let (task, link) = (&model.tasks[index], link_from[index]);
                let mode = &task.modes[0];
                let [(resource, amount @ 1..)] = mode.uses[..] else { return None };
                let capacity = model[resource].as_renewable()?.capacity;
                let length = mode.duration.least();
                (length > 0 && task.release <= release && amount == 1 && capacity > 0).then_some(())?;
                routes.capacities[resource.index()] = capacity.min(count as i64) as usize;
                let passage = match link.is_some_and(|link| link.max == Some(link.min)) {
                    false => Passage::Free,
                    true if task.blocking || mode.duration.most() > length => Passage::Blocking,
                    true => Passage::NoWait,
                };
                let lag = link.map_or(0, |link| link.min);
                job.push(Operation { task: index, machine: resource.index(), length, lag, passage });
            }
            routes.jobs.push(job);
            routes.releases.push(release);
        }
        // Tasks on a circle of links belong to no job.
        (routes.jobs.len() > 1 && routes.jobs.iter().map(Vec::len).sum::<usize>() == count).then_some(routes)
    }

    /// The passages between the operations of all jobs.
    pub fn passages(&self) -> impl Iterator<Item = Passage> {
        self.jobs.iter().flat_map(|job| &job[..job.len() - 1]).map(|operation| operation.passage)
    }

    /// `starts` are by job and operation.
    pub fn schedule(&self, model: &Model, starts: &[Vec<Time>]) -> Schedule {
        let mut rows = vec![None; model.tasks.len()];
        for (job, starts) in self.jobs.iter().zip(starts) {
            for (step, operation) in job.iter().enumerate() {
                let work = Interval::new(starts[step], starts[step] + operation.length);
                let end = match operation.passage {
                    Passage::Blocking => starts[step + 1] - operation.lag,
                    Passage::Free | Passage::NoWait => work.end,
                };
                let mut at = Placement::new(work.start, end);
                at.pieces.extend(model.tasks[operation.task].blocking.then_some(work));
                rows[operation.task] = Some(at);
            }
        }
        Schedule::new(rows)
    }
}
