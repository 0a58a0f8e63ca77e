//! Mixed criticality, after Cincibus (2015), section 5.2.2.

use gantline_model::{Duration, Model, Resource, ResourceId, Task, Time};

use crate::Lags;
use crate::limits::{InvalidOption, LONGEST_DURATION, MOST_RESOURCES, MOST_TASKS, at_most, within};
use crate::network::{Network, Wait};
use crate::random::Random;

const MOST_LEVELS: usize = 20;
const GREATEST_RATIO: f64 = 100.0;

/// How a task's levels come from the duration drawn for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stretch {
    /// That duration is the top level, and the levels below shrink.
    Shortening,
    /// That duration is the lowest level, and the levels above grow.
    Elongating,
}

/// Tasks with criticality levels, each on one machine, under start-to-start lags.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MixedCriticality {
    /// How many tasks.
    pub tasks: usize,
    /// How many machines.
    pub machines: usize,
    /// Criticalities are drawn from 1 to this.
    pub levels: usize,
    /// How the levels come from a task's duration.
    pub stretch: Stretch,
    /// The ratio of one level to the level below is drawn from 1 to this.
    pub max_ratio: f64,
    /// Durations are drawn from 1 to this, before they are stretched.
    pub max_duration: Time,
    /// A task's predecessors are among this many tasks before it. More lets more run side by side.
    pub width: usize,
    /// The maximum lags.
    pub lags: Lags,
}

impl Default for MixedCriticality {
    fn default() -> Self {
        Self {
            tasks: 30,
            machines: 1,
            levels: 3,
            stretch: Stretch::Shortening,
            max_ratio: 2.0,
            max_duration: 50,
            width: 30,
            lags: Lags::with_share(0.3),
        }
    }
}

impl MixedCriticality {
    /// The model for this seed. It has a schedule unless [`Lags::allow_infeasible`] is set.
    pub fn generate(&self, seed: u64) -> Result<Model, InvalidOption> {
        within("tasks", self.tasks, 1..=MOST_TASKS)?;
        within("machines", self.machines, 1..=MOST_RESOURCES)?;
        within("levels", self.levels, 1..=MOST_LEVELS)?;
        within("max_ratio", self.max_ratio, 1.0..=GREATEST_RATIO)?;
        within("max_duration", self.max_duration, 1..=LONGEST_DURATION)?;
        within("width", self.width, 1..=MOST_TASKS)?;
        self.lags.check()?;
        if self.stretch == Stretch::Elongating {
            let grown = std::iter::successors(Some(self.max_duration), |&time| Some(elongate(time, self.max_ratio)));
            let most = grown.take(MOST_LEVELS).take_while(|&time| time <= LONGEST_DURATION).count();
            let (duration, ratio) = (self.max_duration, self.max_ratio);
            let given = format!("durations of {duration} that grow by {ratio} and must stay within {LONGEST_DURATION}");
            at_most("levels", self.levels, most, &given)?;
        }
        Ok(self.draw(seed).0)
    }

    pub(crate) fn draw(&self, seed: u64) -> (Model, Network) {
        let random = &mut Random::new(seed);
        let durations: Vec<Time> = (0..self.tasks).map(|_| random.number(1..=self.max_duration)).collect();
        let network = Network::draw(random, &durations, self.width, Wait::Lag);

        let mut model = Model::new();
        for machine in 0..self.machines {
            model.add_resource(Resource::machine(format!("m{machine}")));
        }
        for (index, &duration) in durations.iter().enumerate() {
            let task = Task::new(format!("t{index}"), Duration::Levels(self.draw_levels(duration, random)));
            model.add_task(task.uses(ResourceId::new(random.index(self.machines)), 1));
        }
        self.lags.link(&mut model, &network, random);
        (model, network)
    }

    fn draw_levels(&self, mut time: Time, random: &mut Random) -> Vec<Time> {
        let mut levels = vec![time];
        for _ in 1..random.count(1..=self.levels) {
            let ratio = 1.0 + random.fraction() * (self.max_ratio - 1.0);
            time = match self.stretch {
                Stretch::Shortening => shorten(time, ratio),
                Stretch::Elongating => elongate(time, ratio),
            };
            levels.push(time);
        }
        levels.sort_unstable();
        levels
    }
}

/// Never 0, at which the task would not need its machine.
fn shorten(time: Time, ratio: f64) -> Time {
    ((time as f64 / ratio).floor() as Time).max(1)
}

fn elongate(time: Time, ratio: f64) -> Time {
    (time as f64 * ratio).ceil() as Time
}
