//! Job shops.

use gantline_model::{Link, Model, Resource, ResourceId, Task, Time};

use crate::limits::{InvalidOption, LONGEST_DURATION, MOST_RESOURCES, MOST_TASKS, at_most, within};
use crate::random::Random;

/// A job shop: each job visits every machine once, in an order of its own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct JobShop {
    /// How many jobs.
    pub jobs: usize,
    /// How many machines.
    pub machines: usize,
    /// Durations are drawn from 1 to this.
    pub max_duration: Time,
}

impl Default for JobShop {
    fn default() -> Self {
        Self { jobs: 10, machines: 10, max_duration: 99 }
    }
}

impl JobShop {
    /// The model for this seed. Its tasks go job by job.
    pub fn generate(&self, seed: u64) -> Result<Model, InvalidOption> {
        within("jobs", self.jobs, 1..=MOST_TASKS)?;
        within("machines", self.machines, 1..=MOST_RESOURCES)?;
        at_most("jobs", self.jobs, MOST_TASKS / self.machines, &format!("{} machines", self.machines))?;
        within("max_duration", self.max_duration, 1..=LONGEST_DURATION)?;

        let mut random = Random::new(seed);
        let mut model = Model::new();
        let mut route: Vec<ResourceId> =
            (0..self.machines).map(|machine| model.add_resource(Resource::machine(format!("m{machine}")))).collect();
        for job in 0..self.jobs {
            random.shuffle(&mut route);
            let mut previous = None;
            for (step, &machine) in route.iter().enumerate() {
                let duration = random.number(1..=self.max_duration);
                let operation = model.add_task(Task::new(format!("j{job}.{step}"), duration).uses(machine, 1));
                if let Some(previous) = previous.replace(operation) {
                    model.add_link(Link::new(previous, operation));
                }
            }
        }
        Ok(model)
    }
}
