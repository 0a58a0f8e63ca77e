//! Resources that nothing in a model tells apart.
//!
//! The search takes only a count from such a pool, which spares it every permutation of the members. They are named
//! afterwards by colouring the users' intervals, which never takes more members than are in use at one time.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use gantline_model::{Candidates, Constraint, Eligible, Model, Need, Renewable, ResourceId, Schedule};

use super::splitting::lets_go;

/// A partition of the resources. The first member of a pool, its leader, stands for all.
#[derive(Default)]
pub struct Pools {
    /// For each resource; empty if the model has no needs.
    leaders: Vec<ResourceId>,
    /// For each leader of several; empty for any other resource.
    members: Vec<Vec<ResourceId>>,
    /// By the eligible resources of a need, their leaders.
    of_needs: HashMap<Eligible, Vec<ResourceId>>,
}

impl Pools {
    pub fn new(model: &Model) -> Self {
        let mut pools = Self::default();
        let modes = || model.tasks.iter().flat_map(|task| task.modes.iter().map(move |mode| (task, mode)));
        if modes().all(|(_, mode)| mode.needs.is_empty()) {
            return pools;
        }
        let candidates = Candidates::new(model);
        let mut is_apart = named_by_rules(model);
        // For each resource, the numbers of the distinct needs that it can meet.
        let mut roles = vec![Vec::new(); model.resources.len()];
        let mut traits = HashMap::new();
        for (task, mode) in modes() {
            mode.uses.iter().chain(&mode.provides).for_each(|(id, _)| is_apart[id.index()] = true);
            for need in &mode.needs {
                let (is_odd, has_range) = traits.entry(&need.eligible).or_insert((false, false));
                *is_odd |= need.amount != 1 || lets_go(task);
                *has_range |= mode.duration.least() < mode.duration.most();
                if !pools.of_needs.contains_key(&need.eligible) {
                    candidates.of(need).iter().for_each(|id| roles[id.index()].push(pools.of_needs.len()));
                    pools.of_needs.insert(need.eligible.clone(), candidates.of(need).to_vec());
                }
            }
        }
        for (eligible, (is_odd, has_range)) in traits {
            for id in &pools.of_needs[eligible] {
                // The cost of a count over a variable length would be a product.
                is_apart[id.index()] |= is_odd || has_range && model[*id].as_renewable().is_some_and(|it| it.rate > 0);
            }
        }
        let mut by_likeness = HashMap::new();
        pools.members = vec![Vec::new(); model.resources.len()];
        for (index, resource) in model.resources.iter().enumerate() {
            let id = ResourceId::new(index);
            let is_plain = |rule: &&Renewable| {
                rule.capacity == 1
                    && rule.changes.is_empty()
                    && rule.setups.is_empty()
                    && !rule.batch
                    && rule.peak_weight == 0
            };
            let leader = match resource.as_renewable().filter(is_plain) {
                Some(rule) if !is_apart[index] && !roles[index].is_empty() => {
                    *by_likeness.entry((&roles[index], &rule.breaks, &rule.calendar, rule.rate)).or_insert(id)
                }
                _ => id,
            };
            pools.leaders.push(leader);
            pools.members[leader.index()].push(id);
        }
        pools.members.iter_mut().filter(|members| members.len() == 1).for_each(Vec::clear);
        pools.of_needs.values_mut().for_each(|ids| ids.retain(|id| pools.leaders[id.index()] == *id));
        pools
    }

    /// The leaders of the pools that can meet a need.
    pub fn of_need(&self, need: &Need) -> &[ResourceId] {
        &self.of_needs[&need.eligible]
    }

    pub fn leader(&self, resource: ResourceId) -> ResourceId {
        self.leaders.get(resource.index()).copied().unwrap_or(resource)
    }

    /// The number of resources for which a leader stands.
    pub fn size(&self, leader: ResourceId) -> i64 {
        self.members.get(leader.index()).map_or(1, |members| members.len().max(1) as i64)
    }

    /// Replaces each leader in the schedule's assignments, where it stands once for each member that is needed.
    pub fn name_members(&self, schedule: &mut Schedule) {
        if self.members.iter().all(Vec::is_empty) {
            return;
        }
        let mut idle: Vec<Vec<ResourceId>> =
            self.members.iter().map(|all| all.iter().rev().copied().collect()).collect();
        let mut busy = BinaryHeap::new();
        let mut rows: Vec<_> = schedule.tasks.iter_mut().flatten().filter(|at| !at.assigned.is_empty()).collect();
        rows.sort_by_key(|at| at.start);
        for at in rows {
            while let Some(&Reverse((_, member))) = busy.peek().filter(|Reverse((end, _))| *end <= at.start) {
                idle[self.leader(member).index()].push(member);
                busy.pop();
            }
            let mut named: Vec<ResourceId> = Vec::new();
            for slot in at.assigned.iter_mut().flatten().filter(|leader| self.size(**leader) > 1) {
                // A task of no length holds nobody, and may have whoever is busy.
                let member = if at.start == at.end {
                    self.members[slot.index()].iter().copied().find(|member| !named.contains(member))
                } else {
                    idle[slot.index()].pop().inspect(|&member| busy.push(Reverse((at.end, member))))
                };
                *slot = member.expect("the pool is not overloaded");
                named.push(*slot);
            }
            at.assigned.iter_mut().for_each(|resources| resources.sort_unstable());
        }
    }
}

fn named_by_rules(model: &Model) -> Vec<bool> {
    let mut is_named = vec![false; model.resources.len()];
    let counted = model.measures.iter().flat_map(|measure| &measure.summands).filter_map(|summand| summand.fact());
    let facts = counted.chain(model.conditional_links.iter().flat_map(|link| link.when.iter().copied()));
    let named = model.rules.iter().flat_map(Constraint::resources).chain(facts.filter_map(|fact| fact.resource()));
    named.for_each(|resource| is_named[resource.index()] = true);
    is_named
}
