//! Projects on renewable resources, with or without maximum lags.

use gantline_model::{Model, Resource, ResourceId, Task, Time};

use crate::Lags;
use crate::limits::{InvalidOption, LONGEST_DURATION, MOST_ENTRIES, MOST_RESOURCES, MOST_TASKS, at_most, within};
use crate::network::{Network, Wait};
use crate::random::Random;

const GREATEST_DEMAND: i64 = 10;

/// A project: linked tasks that share renewable resources.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Project {
    /// How many tasks.
    pub tasks: usize,
    /// How many resources.
    pub resources: usize,
    /// The mean share of the resources that a task uses, from 0 to 1. Each task uses at least one.
    pub resource_factor: f64,
    /// From 0, where a capacity is the largest single demand, to 1, where it delays no task.
    pub resource_strength: f64,
    /// Durations are drawn from 1 to this.
    pub max_duration: Time,
    /// A task's predecessors are among this many tasks before it. More lets more run side by side.
    pub width: usize,
    /// Without maximum lags, the default, links are plain precedences; with them, start-to-start lags.
    pub lags: Lags,
}

impl Default for Project {
    fn default() -> Self {
        Self {
            tasks: 30,
            resources: 4,
            resource_factor: 0.5,
            resource_strength: 0.3,
            max_duration: 10,
            width: 30,
            lags: Lags::with_share(0.0),
        }
    }
}

impl Project {
    /// The model for this seed. It has a schedule unless [`Lags::allow_infeasible`] is set.
    pub fn generate(&self, seed: u64) -> Result<Model, InvalidOption> {
        within("tasks", self.tasks, 1..=MOST_TASKS)?;
        within("resources", self.resources, 1..=MOST_RESOURCES)?;
        at_most("resources", self.resources, MOST_ENTRIES / self.tasks, &format!("{} tasks", self.tasks))?;
        within("resource_factor", self.resource_factor, 0.0..=1.0)?;
        within("resource_strength", self.resource_strength, 0.0..=1.0)?;
        within("max_duration", self.max_duration, 1..=LONGEST_DURATION)?;
        within("width", self.width, 1..=MOST_TASKS)?;
        self.lags.check()?;
        Ok(self.draw(seed).0)
    }

    pub(crate) fn draw(&self, seed: u64) -> (Model, Network) {
        let random = &mut Random::new(seed);
        let durations: Vec<Time> = (0..self.tasks).map(|_| random.number(1..=self.max_duration)).collect();
        let wait = if self.lags.max_lags > 0.0 { Wait::Lag } else { Wait::End };
        let network = Network::draw(random, &durations, self.width, wait);

        let mut model = Model::new();
        let mut load_changes = vec![Vec::new(); self.resources];
        for (index, (&duration, &start)) in durations.iter().zip(&network.earliest).enumerate() {
            let mut task = Task::new(format!("t{index}"), duration);
            for resource in self.draw_used_resources(random) {
                let amount = random.number(1..=GREATEST_DEMAND);
                task = task.uses(ResourceId::new(resource), amount);
                load_changes[resource].extend([(start, amount), (start + duration, -amount)]);
            }
            model.add_task(task);
        }
        for (index, changes) in load_changes.into_iter().enumerate() {
            model.add_resource(Resource::renewable(format!("r{index}"), self.capacity(changes)));
        }
        self.lags.link(&mut model, &network, random);
        (model, network)
    }

    fn draw_used_resources(&self, random: &mut Random) -> Vec<usize> {
        let certain = random.index(self.resources);
        // The certain one counts towards the factor.
        let chance = (self.resource_factor * self.resources as f64 - 1.0) / (self.resources - 1).max(1) as f64;
        (0..self.resources).filter(|&resource| resource == certain || random.chance(chance)).collect()
    }

    /// Between the largest demand and the peak load of the earliest schedule.
    fn capacity(&self, mut load_changes: Vec<(Time, i64)>) -> i64 {
        // At one instant, what is given back sorts before what is taken.
        load_changes.sort_unstable();
        let mut load = 0;
        let mut largest = 1;
        let mut peak = 1;
        for (_, change) in load_changes {
            load += change;
            largest = largest.max(change);
            peak = peak.max(load);
        }
        largest + (self.resource_strength * (peak - largest) as f64).round() as i64
    }
}
