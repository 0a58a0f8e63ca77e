//! The limits that get prices: capacities at each instant, and budgets for the whole schedule.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use gantline_model::exhaustive::KindCase;
use gantline_model::{
    Candidates, Demand, Eligible, Fact, Mode, Model, ResourceId, Split, Task, Time, WorkingTime, WorkingTimes,
};

use super::tariff::least_of_fact;
use crate::problem::relaxation::capacity_steps;

/// Each pair of pools is compared, so further ones are left out.
const MOST_POOLS: usize = 64;
/// A resource is also counted in up to this many parts, where that keeps this share of its load.
const MOST_PARTS: i64 = 4;
const LEAST_FILL: f64 = 0.85;

/// A resource that counts towards a row.
pub struct Member {
    steps: Vec<(Time, i64)>,
    /// Nothing holds it in these breaks.
    working: Option<Arc<WorkingTime>>,
}

/// A limit on the load at each instant.
pub enum Row {
    /// The sum of these capacities.
    Capacity(Vec<Member>),
    /// A resource of at most `capacity`, counted in `parts` equal parts, of which a task has those that it overfills.
    /// Together the tasks overfill fewer than all [Fekete and Schepers 2001].
    Parts { capacity: i64, parts: i64 },
    /// The peak, each unit of which adds this much to the objective.
    Peak(i128),
}

impl Row {
    pub fn capacity_at(&self, time: Time) -> i64 {
        let members = match self {
            Self::Capacity(members) => members,
            Self::Parts { parts, .. } => return parts - 1,
            Self::Peak(_) => return 0,
        };
        let at_work = members.iter().filter(|it| it.working.as_ref().is_none_or(|working| working.works_at(time)));
        at_work.map(|it| it.steps[it.steps.partition_point(|step| step.0 <= time) - 1].1).sum()
    }

    /// What this amount of its resource takes of it.
    fn load(&self, amount: i64) -> i128 {
        match *self {
            Self::Parts { capacity, parts } => ((amount * parts - 1).max(0) / capacity).into(),
            Self::Capacity(_) | Self::Peak(_) => amount.into(),
        }
    }

    /// The number of resources in it.
    pub fn size(&self) -> usize {
        if let Self::Capacity(members) = self { members.len() } else { 1 }
    }

    /// Whether it never has more than one unit.
    pub fn is_machine(&self) -> bool {
        matches!(self, Self::Capacity(members) if members.len() == 1 && members[0].steps.iter().all(|it| it.1 <= 1))
    }
}

/// Amounts by the position of a row or a budget, each at most once.
pub type Amounts = Vec<(usize, i128)>;

pub struct Supplies<'a> {
    pub rows: Vec<Row>,
    /// The most that all tasks together may draw from each budget.
    pub budgets: Vec<i128>,
    rows_of_resources: Vec<Vec<usize>>,
    /// The rows that hold every resource that is eligible.
    rows_of_needs: HashMap<&'a Eligible, Vec<usize>>,
    /// For each stock, its budgets, and the sign with which consumption draws on each.
    budgets_of_stocks: Vec<Amounts>,
    /// For each task, the facts on it that draw on a budget, and how much.
    facts: Vec<Vec<(usize, Fact, i128)>>,
}

impl<'a> Supplies<'a> {
    pub fn new(model: &'a Model, peak_weight: i128, working: &mut WorkingTimes) -> Self {
        let mut supplies = Self {
            rows: Vec::new(),
            budgets: Vec::new(),
            rows_of_resources: vec![Vec::new(); model.resources.len()],
            rows_of_needs: HashMap::new(),
            budgets_of_stocks: vec![Vec::new(); model.resources.len()],
            facts: vec![Vec::new(); model.tasks.len()],
        };
        supplies.add_rows(model, peak_weight, working);
        supplies.add_stocks(model);
        supplies.add_rules(model);
        supplies
    }

    fn add_rows(&mut self, model: &'a Model, peak_weight: i128, working: &mut WorkingTimes) {
        let modes = || model.tasks.iter().flat_map(|task| &task.modes);
        let mut is_provided = vec![false; model.resources.len()];
        modes().flat_map(|mode| &mode.provides).for_each(|(id, _)| is_provided[id.index()] = true);
        let mut demands = vec![Vec::new(); model.resources.len()];
        for mode in modes() {
            mode.uses.iter().for_each(|&(id, amount)| demands[id.index()].push((amount, mode.duration.least())));
        }
        let rests_in_breaks = model.tasks.iter().all(|task| task.split == Split::Never && !task.blocking);
        let mut member = |id: ResourceId| {
            let rule = model[id].as_renewable().filter(|_| !is_provided[id.index()])?;
            let working = (rests_in_breaks && rule.has_breaks()).then(|| working.of_resource(id));
            Some(Member { steps: capacity_steps(rule), working })
        };
        for (index, resource) in model.resources.iter().enumerate().filter(|(index, _)| !demands[*index].is_empty()) {
            let demand: i128 = demands[index].iter().map(|it| i128::from(it.0)).sum();
            let binds = |it: &Member| it.steps.iter().any(|step| i128::from(step.1) < demand);
            let own = member(ResourceId::new(index)).filter(binds);
            let in_parts = own.as_ref().map_or(Vec::new(), |own| rows_of_parts(own, &demands[index]));
            let capacity = own.map(|own| Row::Capacity(vec![own]));
            let weight = resource.as_renewable().map_or(0, |rule| i128::from(rule.peak_weight) * peak_weight);
            for row in capacity.into_iter().chain(in_parts).chain((weight > 0).then_some(Row::Peak(weight))) {
                self.rows_of_resources[index].push(self.rows.len());
                self.rows.push(row);
            }
        }

        let candidates = Candidates::new(model);
        let mut sets: HashMap<&Eligible, BTreeSet<ResourceId>> = HashMap::new();
        for need in modes().flat_map(|mode| &mode.needs) {
            sets.entry(&need.eligible).or_insert_with(|| candidates.of(need).iter().copied().collect());
        }
        for pool in pools(sets.values().collect()) {
            let Some(members) = pool.iter().map(|&id| member(id)).collect() else { continue };
            let row = self.rows.len();
            self.rows.push(Row::Capacity(members));
            pool.iter().for_each(|id| self.rows_of_resources[id.index()].push(row));
            for (&eligible, _) in sets.iter().filter(|(_, set)| set.is_subset(&pool)) {
                self.rows_of_needs.entry(eligible).or_default().push(row);
            }
        }
    }

    /// The level after the last event lies between 0 and the capacity.
    fn add_stocks(&mut self, model: &Model) {
        for (index, resource) in model.resources.iter().enumerate() {
            let KindCase::Stock(stock) = resource.kind.case() else { continue };
            let delivered: i128 = stock.deliveries.iter().map(|delivery| i128::from(delivery.amount)).sum();
            let supply = i128::from(stock.initial) + delivered;
            let room = stock.capacity.map(|capacity| (-1, i128::from(capacity) - supply));
            for (sign, limit) in [(1, supply)].into_iter().chain(room) {
                self.budgets_of_stocks[index].push((self.budgets.len(), sign));
                self.budgets.push(limit);
            }
        }
    }

    fn add_rules(&mut self, model: &Model) {
        for group in &model.one_of {
            self.add_sum(&group.iter().map(|&task| (Fact::present(task), 1)).collect::<Vec<_>>(), Some(1), Some(1));
        }
        for rule in model.rules.iter().filter(|rule| rule.when.is_empty()) {
            match &rule.demand {
                Demand::AnyOf(facts) => {
                    self.add_sum(&facts.iter().map(|&fact| (fact, 1)).collect::<Vec<_>>(), Some(1), None);
                }
                Demand::Sum { summands, min, max } => {
                    let facts: Option<Vec<_>> = summands.iter().map(|it| Some((it.fact()?, it.times))).collect();
                    facts.into_iter().for_each(|facts| self.add_sum(&facts, *min, *max));
                }
                Demand::AllOrNone(_)
                | Demand::Same(..)
                | Demand::Different(..)
                | Demand::Consecutive(..)
                | Demand::SameOrder(_) => {}
            }
        }
    }

    fn add_sum(&mut self, facts: &[(Fact, i64)], min: Option<i64>, max: Option<i64>) {
        for (sign, limit) in [(1, max), (-1, min)] {
            let Some(limit) = limit else { continue };
            for &(fact, factor) in facts {
                self.facts[fact.task.index()].push((self.budgets.len(), fact, sign * i128::from(factor)));
            }
            self.budgets.push(sign * i128::from(limit));
        }
    }

    /// The least that a mode holds of each row.
    pub fn uses(&self, mode: &Mode) -> Amounts {
        let used = mode.uses.iter().flat_map(|&(id, amount)| {
            self.rows_of_resources[id.index()].iter().map(move |&row| (row, self.rows[row].load(amount)))
        });
        let needed = mode.needs.iter().flat_map(|need| {
            let rows = self.rows_of_needs.get(&need.eligible).into_iter().flatten();
            rows.map(|&row| (row, i128::from(need.count) * i128::from(need.amount)))
        });
        merged(used.chain(needed))
    }

    /// The least that the task at `index` draws from each budget in a mode, or if it is absent.
    pub fn draws(&self, index: usize, task: &Task, mode: Option<usize>) -> Amounts {
        let mode = mode.map(|at| (at, &task.modes[at]));
        let taken = mode.iter().flat_map(|(_, mode)| {
            mode.consumes.iter().copied().chain(mode.produces.iter().map(|&(id, amount)| (id, -amount)))
        });
        let of_stocks = taken.flat_map(|(id, amount)| {
            self.budgets_of_stocks[id.index()].iter().map(move |&(budget, sign)| (budget, sign * i128::from(amount)))
        });
        let facts = self.facts[index].iter();
        merged(of_stocks.chain(facts.map(|&(budget, fact, factor)| (budget, least_of_fact(fact, factor, mode)))))
    }
}

/// The rows in parts that the `(amount, length)` demands fill nearly as much as they do the resource, or more.
fn rows_of_parts(member: &Member, demands: &[(i64, Time)]) -> Vec<Row> {
    let capacity = member.steps.iter().map(|step| step.1).max().unwrap_or(0);
    let work = |load: &dyn Fn(i64) -> f64| demands.iter().map(|it| load(it.0) * it.1 as f64).sum::<f64>();
    let plain = work(&|amount| amount as f64 / capacity as f64);
    let is_full = |row: &Row| work(&|amount| row.load(amount) as f64 / row.capacity_at(0) as f64) > LEAST_FILL * plain;
    (2..=MOST_PARTS.min(capacity)).map(|parts| Row::Parts { capacity, parts }).filter(is_full).collect()
}

/// The unions of the sets that overlap, and then the sets themselves.
fn pools(sets: BTreeSet<&BTreeSet<ResourceId>>) -> Vec<BTreeSet<ResourceId>> {
    let mut pools: Vec<BTreeSet<ResourceId>> = Vec::new();
    let sets = sets.iter().copied().filter(|set| !set.is_empty());
    for set in sets.clone().take(MOST_POOLS * MOST_POOLS) {
        let met: Vec<_> = pools.extract_if(.., |pool| !pool.is_disjoint(set)).collect();
        pools.push(met.iter().flatten().chain(set).copied().collect());
        pools.truncate(MOST_POOLS);
    }
    let parts: Vec<_> = sets.filter(|set| !pools.contains(set)).take(MOST_POOLS - pools.len()).cloned().collect();
    pools.extend(parts);
    pools
}

fn merged(amounts: impl Iterator<Item = (usize, i128)>) -> Amounts {
    let mut amounts: Amounts = amounts.collect();
    amounts.sort_unstable();
    let sums = amounts.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|it| it.1).sum()));
    sums.filter(|sum| sum.1 != 0).collect()
}
