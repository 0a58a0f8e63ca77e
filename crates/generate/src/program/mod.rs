//! Parallel programs mapped to a multiprocessor, after Lombardi and Milano (2009), section 5.

mod graph;
mod mapping;

use std::ops::RangeInclusive;

use gantline_model::{Duration, Link, Model, Resource, ResourceId, Task, TaskId, Time};

use crate::limits::{InvalidOption, MOST_TASKS, within};
use crate::random::Random;
use graph::Process;

const MOST_BRANCHES: usize = 100;
const PORT_CAPACITY: i64 = 10;
const BANDWIDTHS: RangeInclusive<i64> = 1..=9;
const BEST_CASE_PERCENT: RangeInclusive<Time> = 30..=70;

/// The programs drawn in search of one of the right size.
const MOST_ATTEMPTS: usize = 50;
const SIZE_TOLERANCE_PERCENT: usize = 2;

/// A multiprocessor. Each processor has a port for sending and one for receiving, of capacity 10.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Platform {
    /// 16 processors of one thread each.
    A,
    /// 4 processors of four threads each.
    B,
}

impl Platform {
    fn processors(self) -> usize {
        match self {
            Self::A => 16,
            Self::B => 4,
        }
    }

    fn threads_per_processor(self) -> usize {
        match self {
            Self::A => 1,
            Self::B => 4,
        }
    }
}

/// A program of nested parallel blocks with uncertain durations, mapped to a multiprocessor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Program {
    /// About how many tasks, processes and the transfers between processors together.
    pub tasks: usize,
    /// What it runs on.
    pub platform: Platform,
    /// How many branches a parallel block has.
    pub branching: RangeInclusive<usize>,
}

impl Default for Program {
    fn default() -> Self {
        Self { tasks: 60, platform: Platform::A, branching: 3..=5 }
    }
}

impl Program {
    /// The model for this seed. It always has a plan.
    pub fn generate(&self, seed: u64) -> Result<Model, InvalidOption> {
        let (fewest, most) = (*self.branching.start(), *self.branching.end());
        within("tasks", self.tasks, 1..=MOST_TASKS)?;
        within("branching", fewest, 2..=MOST_BRANCHES)?;
        within("branching", most, 2..=MOST_BRANCHES)?;
        if fewest > most {
            let reason = format!("must give the smaller number first, not {fewest} and then {most}");
            return Err(InvalidOption { option: "branching", reason });
        }
        let random = &mut Random::new(seed);
        Ok(self.draw_to_size(random).to_model(self.platform, random))
    }

    /// Only the mapping tells how many transfers a program needs, so each attempt corrects the last one's size.
    fn draw_to_size(&self, random: &mut Random) -> Mapped {
        let miss = |tasks: usize| if tasks > MOST_TASKS { usize::MAX } else { tasks.abs_diff(self.tasks) };
        let mut size = self.tasks.div_ceil(3);
        let mut closest = self.draw(size, random);
        let mut tasks = closest.tasks;
        for _ in 1..MOST_ATTEMPTS {
            if miss(closest.tasks) <= self.tasks * SIZE_TOLERANCE_PERCENT / 100 {
                break;
            }
            size = ((size as f64 * self.tasks as f64 / tasks as f64).round() as usize).max(1);
            let attempt = self.draw(size, random);
            tasks = attempt.tasks;
            if miss(tasks) < miss(closest.tasks) {
                closest = attempt;
            }
        }
        closest
    }

    fn draw(&self, size: usize, random: &mut Random) -> Mapped {
        let processes = graph::draw(size, self.branching.clone(), random);
        let hosts = mapping::hosts(&processes, self.platform);
        let transfers = processes
            .iter()
            .zip(&hosts)
            .map(|(process, &host)| process.inputs.iter().filter(|input| hosts[input.from] != host).count());
        Mapped { tasks: size + transfers.sum::<usize>(), processes, hosts }
    }
}

struct Mapped {
    processes: Vec<Process>,
    /// The processor of each process.
    hosts: Vec<usize>,
    /// The processes and the transfers together.
    tasks: usize,
}

impl Mapped {
    fn to_model(&self, platform: Platform, random: &mut Random) -> Model {
        let mut model = Model::new();
        let mut for_each_processor = |prefix: &str, capacity: i64| -> Vec<ResourceId> {
            let resource = |processor| Resource::renewable(format!("{prefix}{processor}"), capacity);
            (0..platform.processors()).map(|processor| model.add_resource(resource(processor))).collect()
        };
        let processors = for_each_processor("cpu", platform.threads_per_processor() as i64);
        let senders = for_each_processor("out", PORT_CAPACITY);
        let receivers = for_each_processor("in", PORT_CAPACITY);

        for (index, (process, &host)) in self.processes.iter().zip(&self.hosts).enumerate() {
            model.add_task(Task::new(format!("p{index}"), uncertain(process.worst, random)).uses(processors[host], 1));
        }
        for (to, process) in self.processes.iter().enumerate() {
            for input in &process.inputs {
                let (source, target) = (self.hosts[input.from], self.hosts[to]);
                let mut before = TaskId::new(input.from);
                if source != target {
                    let bandwidth = random.number(BANDWIDTHS);
                    let transfer = Task::new(format!("p{}-p{to}", input.from), uncertain(input.worst_transfer, random));
                    let transfer = transfer.uses(senders[source], bandwidth).uses(receivers[target], bandwidth);
                    let transfer = model.add_task(transfer);
                    model.add_link(Link::new(before, transfer));
                    before = transfer;
                }
                model.add_link(Link::new(before, TaskId::new(to)));
            }
        }
        model
    }
}

fn uncertain(worst: Time, random: &mut Random) -> Duration {
    Duration::Uncertain { best: (worst * random.number(BEST_CASE_PERCENT) / 100).max(1), worst }
}
