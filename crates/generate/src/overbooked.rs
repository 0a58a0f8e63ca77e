//! More requests than fit.

use gantline_model::{Mode, Model, Resource, ResourceId, Task, Term, Time};

use crate::limits::{InvalidOption, LONGEST_DURATION, MOST_ENTRIES, MOST_RESOURCES, MOST_TASKS, at_most, within};
use crate::random::Random;

const GREATEST_COST: i64 = 1_000_000;
const LAST_RELEASE: Time = 1_000_000_000;

/// Optional requests, each for one of a few stations within a window. The objective is the cost of those left out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overbooked {
    /// How many requests.
    pub requests: usize,
    /// How many stations. Each serves one request at a time.
    pub stations: usize,
    /// From 1 to this many stations can serve a request, as far as there are so many.
    pub alternatives: usize,
    /// The time that is requested, over the time that the stations have while requests are released.
    pub load: f64,
    /// Durations are drawn from a quarter of this to this.
    pub max_duration: Time,
    /// A window is longer than its request by 0 to this.
    pub max_slack: Time,
    /// The cost of leaving a request out is drawn from 1 to this.
    pub max_cost: i64,
}

impl Default for Overbooked {
    fn default() -> Self {
        Self { requests: 120, stations: 2, alternatives: 3, load: 1.5, max_duration: 40, max_slack: 150, max_cost: 20 }
    }
}

impl Overbooked {
    /// The model for this seed. It has a schedule, and each request would fit if it were alone.
    pub fn generate(&self, seed: u64) -> Result<Model, InvalidOption> {
        self.check()?;
        let random = &mut Random::new(seed);
        let shortest = (self.max_duration / 4).max(1);
        let durations: Vec<Time> = (0..self.requests).map(|_| random.number(shortest..=self.max_duration)).collect();
        let last_release = self.last_release(durations.iter().sum())?;

        let mut model = Model::new();
        let mut stations: Vec<ResourceId> =
            (0..self.stations).map(|station| model.add_resource(Resource::machine(format!("s{station}")))).collect();
        for (number, duration) in durations.into_iter().enumerate() {
            let count = random.count(1..=self.most_alternatives());
            let modes = random.sample(&mut stations, count).iter().map(|&it| Mode::new(duration).uses(it, 1));
            let request = Task::with_modes(format!("r{number}"), modes.collect()).optional();
            let release = random.number(0..=last_release);
            let deadline = release + duration + random.number(0..=self.max_slack);
            let cost = random.number(1..=self.max_cost);
            model.add_task(request.release(release).deadline(deadline).skip_cost(cost));
        }
        model.objective = Term::Cost.into();
        Ok(model)
    }

    fn check(&self) -> Result<(), InvalidOption> {
        within("requests", self.requests, 1..=MOST_TASKS)?;
        within("stations", self.stations, 1..=MOST_RESOURCES)?;
        within("alternatives", self.alternatives, 1..=MOST_RESOURCES)?;
        let requests = format!("{} requests", self.requests);
        at_most("alternatives", self.most_alternatives(), MOST_ENTRIES / self.requests, &requests)?;
        within("load", self.load, 0.01..=100.0)?;
        within("max_duration", self.max_duration, 1..=LONGEST_DURATION)?;
        within("max_slack", self.max_slack, 0..=LONGEST_DURATION)?;
        within("max_cost", self.max_cost, 1..=GREATEST_COST)
    }

    fn most_alternatives(&self) -> usize {
        self.alternatives.min(self.stations)
    }

    fn last_release(&self, work: Time) -> Result<Time, InvalidOption> {
        let last = (work as f64 / (self.stations as f64 * self.load)) as Time;
        if last <= LAST_RELEASE {
            return Ok(last);
        }
        let reason = format!(
            "would be released until time {last}, past {LAST_RELEASE}: give fewer, more stations, a higher load or \
             shorter durations"
        );
        Err(InvalidOption { option: "requests", reason })
    }
}
