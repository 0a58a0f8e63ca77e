//! What a simulation found.

use gantline_model::{Schedule, TaskId, Time, Violation};

/// The runs of one result, summed up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// The number of runs, at least 1.
    pub runs: usize,
    /// The result's own makespan; for uncertain durations, the guaranteed one.
    pub planned: Time,
    /// The makespans of the runs.
    pub makespans: Spread,
    /// For mixed criticality: in how many runs each task was dropped, in the model's order.
    pub drops: Option<Vec<usize>>,
    /// The number of runs with a violation.
    pub failed_runs: usize,
    /// The first run with a violation, or else the first run.
    pub sample: Run,
}

/// How some times are distributed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The least.
    pub min: Time,
    /// The least that half of them do not exceed.
    pub median: Time,
    /// The least that 95% of them do not exceed.
    pub p95: Time,
    /// The greatest.
    pub max: Time,
    /// Their average.
    pub mean: f64,
}

/// What happened under one choice of durations.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// When each task ran. A dropped task ends when it is dropped, and is left out if it never started.
    pub schedule: Schedule,
    /// The changes of criticality level, in order of time.
    pub switches: Vec<Switch>,
    /// The dropped tasks, in order of time.
    pub dropped: Vec<Dropped>,
    /// For a plan: the rules of the model that the run broke.
    pub violations: Vec<Violation>,
}

/// A task overruns into a higher criticality level, or its overrun is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Switch {
    /// When.
    pub time: Time,
    /// The task.
    pub task: TaskId,
    /// Its level from then on, counted from 1. A switch to 1 is the end of its overrun.
    pub level: usize,
}

/// A task gives way to a more critical one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dropped {
    /// When: at its start, or later if it was cut short.
    pub time: Time,
    /// The task.
    pub task: TaskId,
    /// A task on one of its resources that had overrun into a level above its criticality.
    pub cause: TaskId,
}

impl Simulation {
    /// There is at least one run.
    pub(crate) fn of(planned: Time, counts_drops: bool, runs: impl Iterator<Item = Run>) -> Self {
        let mut makespans = Vec::new();
        let mut drops = Vec::new();
        let mut failed_runs = 0;
        let mut sample = Run::default();
        for run in runs {
            makespans.push(run.schedule.makespan());
            drops.resize(run.schedule.tasks.len(), 0);
            run.dropped.iter().for_each(|dropped| drops[dropped.task.index()] += 1);
            let has_failed = !run.violations.is_empty();
            if makespans.len() == 1 || has_failed && failed_runs == 0 {
                sample = run;
            }
            failed_runs += usize::from(has_failed);
        }
        let runs = makespans.len();
        let drops = counts_drops.then_some(drops);
        Self { runs, planned, makespans: Spread::of(makespans), drops, failed_runs, sample }
    }
}

impl Spread {
    fn of(mut times: Vec<Time>) -> Self {
        times.sort_unstable();
        let percentile = |percent: usize| times[(percent * times.len()).div_ceil(100) - 1];
        let mean = times.iter().map(|&time| time as f64).sum::<f64>() / times.len() as f64;
        Self { min: times[0], median: percentile(50), p95: percentile(95), max: percentile(100), mean }
    }
}

#[cfg(test)]
mod tests {
    use super::Spread;

    #[test]
    fn percentiles_are_times_that_occurred() {
        assert_eq!(Spread::of((1..=40).rev().collect()), Spread { min: 1, median: 20, p95: 38, max: 40, mean: 20.5 });
        assert_eq!(Spread::of(vec![7]), Spread { min: 7, median: 7, p95: 7, max: 7, mean: 7.0 });
    }
}
