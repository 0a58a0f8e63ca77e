//! Separation of minimal cover clauses [Horbach 2009, section 5].
//!
//! When an item becomes true, each item that no longer fits becomes false. The cover clause that says
//! why is written when conflict analysis asks for it.

use std::sync::Arc;

use gantline_engine::{Conflict, Effort, Engine, Inference, Lit, Past, Propagator, Ranges};

/// Amounts of resources, by the resource's number.
pub type Weights = Arc<[(usize, i64)]>;

#[derive(Clone)]
pub struct Item {
    pub lit: Lit,
    pub weights: Weights,
}

/// The items that are true must fit each capacity.
pub struct Knapsack {
    pub capacities: Vec<i64>,
    pub items: Vec<Item>,
}

struct Covers {
    knapsacks: Vec<Knapsack>,
    /// For each tag, the knapsack and the item.
    places: Vec<(usize, usize)>,
    /// For each knapsack, what is left of each capacity.
    residuals: Vec<Vec<i64>>,
    is_packed: Vec<bool>,
    /// The level and the tag of each item that has been taken from the residuals.
    packed: Vec<(u32, usize)>,
}

fn weight(item: &Item, resource: usize) -> i64 {
    item.weights.iter().find(|entry| entry.0 == resource).map_or(0, |entry| entry.1)
}

fn short_resource(item: &Item, residuals: &[i64]) -> Option<usize> {
    item.weights.iter().find(|&&(resource, weight)| weight > residuals[resource]).map(|entry| entry.0)
}

/// Only before the engine's first step, which then reports the items that are true already.
pub fn post(engine: &mut Engine, mut knapsacks: Vec<Knapsack>) {
    let (mut places, mut watched) = (Vec::new(), Vec::new());
    for (index, Knapsack { capacities, items }) in knapsacks.iter_mut().enumerate() {
        items.retain(|item| !item.weights.is_empty());
        for (at, item) in items.iter().enumerate() {
            if short_resource(item, capacities).is_some() {
                engine.require(!item.lit);
            }
            watched.push((item.lit.var(), places.len() as u32));
            places.push((index, at));
        }
    }
    let residuals = knapsacks.iter().map(|knapsack| knapsack.capacities.clone()).collect();
    let covers = Covers { knapsacks, is_packed: vec![false; places.len()], places, residuals, packed: Vec::new() };
    engine.add_propagator(covers, Effort::Cheap, watched);
}

impl Propagator for Covers {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        for &tag in inference.changed() {
            let (index, at) = self.places[tag as usize];
            let (items, residuals) = (&self.knapsacks[index].items, &mut self.residuals[index]);
            if !self.is_packed[tag as usize] {
                if let Some(resource) = short_resource(&items[at], residuals) {
                    return inference.set(!items[at].lit, tag, resource as i64);
                }
                items[at].weights.iter().for_each(|&(resource, weight)| residuals[resource] -= weight);
                self.is_packed[tag as usize] = true;
                self.packed.push((inference.level(), tag as usize));
            }
            inference.spend(4 * items.len());
            for (item, other_tag) in items.iter().zip(tag - at as u32..) {
                if inference.is_open(item.lit)
                    && let Some(resource) = short_resource(item, residuals)
                {
                    inference.set(!item.lit, other_tag, resource as i64)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&self, past: &Past, _wanted: Lit, tag: u32, resource: i64, premises: &mut Vec<Lit>) {
        let (index, at) = self.places[tag as usize];
        let resource = resource as usize;
        let Knapsack { capacities, items } = &self.knapsacks[index];
        let others = items.iter().filter(|item| item.lit != items[at].lit);
        let mut cover: Vec<(u32, Lit, i64)> =
            others.filter_map(|item| Some((past.price(item.lit)?, item.lit, weight(item, resource)))).collect();
        cover.sort_unstable();
        let load = weight(&items[at], resource) + cover.iter().map(|member| member.2).sum::<i64>();
        let mut excess = load - capacities[resource];
        for &(_, lit, weight) in cover.iter().rev() {
            if weight < excess {
                excess -= weight;
            } else {
                premises.push(lit);
            }
        }
    }

    fn backtrack(&mut self, level: u32) {
        while let Some((_, tag)) = self.packed.pop_if(|packed| packed.0 > level) {
            let (index, at) = self.places[tag];
            let weights = &self.knapsacks[index].items[at].weights;
            weights.iter().for_each(|&(resource, weight)| self.residuals[index][resource] += weight);
            self.is_packed[tag] = false;
        }
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        self.knapsacks.iter().any(|Knapsack { capacities, items }| {
            let load = |resource| {
                items.iter().filter(|item| ranges.is_true(item.lit)).map(|item| weight(item, resource)).sum::<i64>()
            };
            capacities.iter().enumerate().any(|(resource, &capacity)| load(resource) > capacity)
        })
    }
}
