//! The duration of every task in each run of a scenario.

use fastrand::Rng;
use gantline_model::exhaustive::DurationCase;
use gantline_model::{Duration, MAX_NUMBER, Model, Placement, Schedule, Time, printable};

use crate::scenario::{Given, Scenario};

const DEFAULT_RUNS: usize = 1000;
const MOST_RUNS: usize = 1_000_000;
const DEFAULT_PROBABILITY: f64 = 0.1;

#[derive(Clone, Copy)]
enum Source<'a> {
    Exactly(Time),
    Levels(&'a [Time]),
    /// An overrun ends evenly anywhere after `normal`, up to `longest`.
    Stretching {
        normal: Time,
        longest: Time,
    },
    Even {
        best: Time,
        worst: Time,
    },
}

/// Yields the durations of one run at a time, in the model's order.
pub(crate) struct Durations<'a> {
    sources: Vec<Source<'a>>,
    probability: f64,
    random: Rng,
    runs_left: usize,
}

impl<'a> Durations<'a> {
    /// With `allows_delays`, a task may take longer than the model says.
    pub fn new(
        model: &'a Model,
        schedule: &Schedule,
        scenario: &Scenario,
        allows_delays: bool,
    ) -> Result<Self, String> {
        let is_random = scenario.given.is_empty() || scenario.runs.is_some() || scenario.overrun_probability.is_some();
        let runs = scenario.runs.unwrap_or(if is_random { DEFAULT_RUNS } else { 1 });
        if !(1..=MOST_RUNS).contains(&runs) {
            return Err(format!("the number of runs must be from 1 to {MOST_RUNS}, not {runs}"));
        }
        let probability = scenario.overrun_probability.unwrap_or(if is_random { DEFAULT_PROBABILITY } else { 0.0 });
        if !(0.0..=1.0).contains(&probability) {
            return Err(format!("the overrun probability must be from 0 to 1, not {probability}"));
        }
        let is_even = is_random && scenario.overrun_probability.is_none();
        let source = |duration: &'a Duration, at: &Placement| match duration.case() {
            DurationCase::Levels(levels) => Source::Levels(levels),
            DurationCase::Uncertain { best, worst } if is_even => Source::Even { best, worst },
            DurationCase::Uncertain { best, worst } => Source::Stretching { normal: best, longest: worst },
            DurationCase::Fixed(_) | DurationCase::Range { .. } | DurationCase::AtLeast(_) if allows_delays => {
                Source::Stretching { normal: time_worked(at), longest: 2 * time_worked(at) }
            }
            DurationCase::Fixed(_) | DurationCase::Range { .. } | DurationCase::AtLeast(_) => {
                Source::Exactly(time_worked(at))
            }
        };
        let mut sources: Vec<_> = (model.tasks.iter().zip(&schedule.tasks))
            .map(|(task, at)| at.as_ref().map_or(Source::Exactly(0), |at| source(&task.modes[at.mode].duration, at)))
            .collect();

        let is_uncertain = model.is_uncertain();
        let mut is_given = vec![false; sources.len()];
        for &(id, given) in &scenario.given {
            let index = id.index();
            let task = model.tasks.get(index).ok_or_else(|| format!("the model has no task at index {index}"))?;
            let name = printable(&task.name);
            let at = schedule.get(id).ok_or_else(|| format!("\"{name}\" is absent, so it has no duration"))?;
            if std::mem::replace(&mut is_given[index], true) {
                return Err(format!("the duration of \"{name}\" is given twice"));
            }
            let length = match given {
                Given::Duration(length) => length,
                Given::Overrun(extra) => sources[index].normal().saturating_add(extra),
            };
            let duration = &task.modes[at.mode].duration;
            let (least, most) = match duration.case() {
                DurationCase::Fixed(_) | DurationCase::Range { .. } | DurationCase::AtLeast(_) if allows_delays => {
                    (0, MAX_NUMBER)
                }
                DurationCase::Uncertain { best, worst } => (best, worst),
                DurationCase::Fixed(_)
                | DurationCase::Range { .. }
                | DurationCase::AtLeast(_)
                | DurationCase::Levels(_)
                    if is_uncertain =>
                {
                    (duration.best(), duration.most())
                }
                DurationCase::Fixed(_)
                | DurationCase::Range { .. }
                | DurationCase::AtLeast(_)
                | DurationCase::Levels(_) => (0, time_worked(at)),
            };
            if !(least..=most).contains(&length) {
                return Err(format!("\"{name}\" may take from {least} to {most}, not {length}"));
            }
            sources[index] = Source::Exactly(length);
        }
        Ok(Self { sources, probability, random: Rng::with_seed(scenario.seed), runs_left: runs })
    }
}

impl Iterator for Durations<'_> {
    type Item = Vec<Time>;

    fn next(&mut self) -> Option<Vec<Time>> {
        self.runs_left = self.runs_left.checked_sub(1)?;
        Some(self.sources.iter().map(|source| source.draw(self.probability, &mut self.random)).collect())
    }
}

impl Source<'_> {
    fn normal(self) -> Time {
        match self {
            Self::Exactly(normal) | Self::Stretching { normal, .. } | Self::Even { best: normal, .. } => normal,
            Self::Levels(levels) => levels[0],
        }
    }

    fn draw(self, probability: f64, random: &mut Rng) -> Time {
        match self {
            Self::Levels(levels) => levels[(1..levels.len()).take_while(|_| random.f64() < probability).count()],
            Self::Even { best, worst } => random.i64(best..=worst),
            Self::Stretching { normal, longest } if normal < longest && random.f64() < probability => {
                random.i64(normal + 1..=longest)
            }
            _ => self.normal(),
        }
    }
}

pub(crate) fn time_worked(at: &Placement) -> Time {
    if at.pieces.is_empty() { at.end - at.start } else { at.pieces.iter().map(|piece| piece.end - piece.start).sum() }
}
