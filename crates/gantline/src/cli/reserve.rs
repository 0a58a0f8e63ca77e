//! The time that is kept back from a search, to write its answer and to hand the memory back.

use std::ops::{Add, Mul};
use std::time::Duration;

use crate::{Model, OutputFormat, Schedule};

/// What writing takes, in nanoseconds for each thing. The figures leave room for a slower machine.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reserve {
    task: u64,
    /// More for each task, if its times are told as dates.
    dated_task: u64,
    /// Of a task's mode that uses most resources.
    demand: u64,
    link: u64,
    /// Picked or not.
    mode: u64,
    piece: u64,
}

impl Reserve {
    /// The report for a terminal, or the JSON result.
    pub const TEXT: Self = Self { task: 1_200, dated_task: 8_000, demand: 200, link: 0, mode: 100, piece: 1_500 };

    /// The slack of each task, and its table.
    pub const EXPLANATION: Self =
        Self { task: 3_000, dated_task: 2_000, demand: 1_000, link: 500, mode: 100, piece: 500 };

    /// A file, with the check that comes before it and any slack that it shows.
    pub fn file(format: Option<OutputFormat>) -> Self {
        let [task, demand, link, piece] = match format {
            None => return Self::default(),
            Some(OutputFormat::Json) => return Self::TEXT,
            Some(OutputFormat::Csv) => [10_000, 1_000, 1_000, 500],
            Some(OutputFormat::Xlsx) => [60_000, 4_000, 3_000, 500],
            Some(OutputFormat::Mspdi | OutputFormat::Xer) => [30_000, 10_000, 3_000, 5_000],
            Some(OutputFormat::Svg) => [10_000, 2_000, 1_000, 4_000],
            Some(_) => [20_000, 4_000, 3_000, 4_000],
        };
        Self { task, dated_task: 8_000, demand, link, mode: 200, piece }
    }

    /// For all that is known before the search.
    pub fn for_model(self, model: &Model) -> Duration {
        let (mut demands, mut modes) = (0, 0);
        for task in &model.tasks {
            demands += task.modes.iter().map(|mode| mode.uses.len()).max().unwrap_or(0);
            modes += task.modes.len();
        }
        let task = self.task + if model.clock.is_some() { self.dated_task } else { 0 };
        // A plan lists about one pair of tasks for each demand.
        let demand = self.demand + if model.is_uncertain() { self.task } else { 0 };
        let counts = [(task, model.tasks.len()), (demand, demands), (self.link, model.links.len()), (self.mode, modes)];
        Duration::from_nanos(counts.into_iter().map(|(each, count)| each * count as u64).sum())
    }

    /// What the pieces of tasks that pause add to that.
    pub fn for_pieces(self, schedule: &Schedule) -> Duration {
        let pieces: usize = schedule.tasks.iter().flatten().map(|at| at.pieces.len()).sum();
        Duration::from_nanos(self.piece * pieces as u64)
    }
}

impl Add for Reserve {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            task: self.task + other.task,
            dated_task: self.dated_task + other.dated_task,
            demand: self.demand + other.demand,
            link: self.link + other.link,
            mode: self.mode + other.mode,
            piece: self.piece + other.piece,
        }
    }
}

impl Mul<u64> for Reserve {
    type Output = Self;

    fn mul(self, copies: u64) -> Self {
        (0..copies).fold(Self::default(), |sum, _| sum + self)
    }
}

/// What is left of `time` for a search. A reserve is only an estimate, so it never takes all.
pub fn left_for_search(time: Duration, reserve: Duration) -> Duration {
    time.saturating_sub(reserve).max(time / 5)
}

/// What is left of `time` for [`explain`](crate::explain()), if its answer is then to be put into words.
pub fn left_for_explaining(time: Duration, model: &Model) -> Duration {
    left_for_search(time, Reserve::EXPLANATION.for_model(model))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Interval, Placement, Task};

    #[test]
    fn a_reserve_grows_with_the_format_and_the_pieces() {
        let mut model = Model::new();
        model.add_task(Task::new("dig", 4));
        let [json, xml] = [OutputFormat::Json, OutputFormat::Mspdi].map(|format| Reserve::file(Some(format)));
        assert_eq!(Reserve::file(None).for_model(&model), Duration::ZERO);
        assert!(xml.for_model(&model) > json.for_model(&model));
        assert_eq!((json * 3).for_model(&model), 3 * json.for_model(&model));

        let mut at = Placement::new(0, 5);
        assert_eq!(xml.for_pieces(&Schedule::new(vec![Some(at.clone())])), Duration::ZERO);
        at.pieces = vec![Interval::new(0, 2), Interval::new(3, 5)];
        assert!(xml.for_pieces(&Schedule::new(vec![Some(at)])) > Duration::ZERO);
    }

    #[test]
    fn a_reserve_leaves_time_to_search() {
        let second = Duration::from_secs(1);
        assert_eq!(left_for_search(5 * second, second), 4 * second);
        assert_eq!(left_for_search(5 * second, 9 * second), second);
    }
}
