//! What a caller may ask of a simulation.

use gantline_model::{TaskId, Time};

/// The durations under which to play a result.
///
/// A task's normal duration is its first level, its best case, or else what the schedule gives it.
/// If some durations are given, and neither runs nor a probability, there is one run in which all
/// other tasks take their normal durations. Otherwise the other durations are random.
#[derive(Clone, Debug, Default)]
pub struct Scenario {
    pub(crate) runs: Option<usize>,
    pub(crate) seed: u64,
    pub(crate) overrun_probability: Option<f64>,
    pub(crate) given: Vec<(TaskId, Given)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Given {
    Duration(Time),
    Overrun(Time),
}

impl Scenario {
    /// 1,000 runs with random durations.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of random runs, from 1 to 1,000,000.
    #[must_use]
    pub fn runs(mut self, count: usize) -> Self {
        self.runs = Some(count);
        self
    }

    /// Seeds the random durations.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets the chance that a task overruns its normal duration, and each further level that it reaches.
    ///
    /// Without it the chance is 0.1, except that an uncertain duration is drawn evenly from its whole range.
    #[must_use]
    pub fn overrun_probability(mut self, probability: f64) -> Self {
        self.overrun_probability = Some(probability);
        self
    }

    /// In every run, `task` takes `length`.
    #[must_use]
    pub fn duration(mut self, task: TaskId, length: Time) -> Self {
        self.given.push((task, Given::Duration(length)));
        self
    }

    /// In every run, `task` takes `extra` more than its normal duration.
    #[must_use]
    pub fn overrun(mut self, task: TaskId, extra: Time) -> Self {
        self.given.push((task, Given::Overrun(extra)));
        self
    }
}
