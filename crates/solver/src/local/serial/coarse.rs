//! A project in a coarser unit of time, in which the dense profile serves, and the way back to its own.
//!
//! Serial generation in the order of a schedule's starts delays no task by more than what rounding took off.

use gantline_model::{Duration, Model, Resource, Task, Time};

use super::{Decoded, Decoder, GRAIN, MOST_TASKS_FOR_DENSE};
use crate::base::limits::Limits;
use crate::local::guide::Guide;
use crate::problem::profile::dense;

/// The units that are tried go up to so many times into the shortest duration, and into the median.
const MOST_PARTS: Time = 24;
/// Rounding may change the durations by one part in so many, in all.
const PRECISION: Time = 200;

/// To the nearest unit, but a positive time stays positive.
fn rounded(time: Time, unit: Time) -> Time {
    (time + unit / 2).div_euclid(unit).max(if time > 0 { 1 } else { Time::MIN })
}

/// A unit in which the durations are short and nearly whole, if there is one: 1 if they are short already.
pub fn coarse_unit(model: &Model) -> Option<Time> {
    (model.tasks.len() <= MOST_TASKS_FOR_DENSE).then_some(())?;
    let mut lengths: Vec<Time> =
        model.tasks.iter().flat_map(|task| &task.modes).map(|it| it.duration.least()).collect();
    let are_short = |lengths: &[Time], unit| dense::suits(lengths.iter().map(|&length| rounded(length, unit)), 0);
    if are_short(&lengths, 1) {
        return Some(1);
    }
    let is_fixed =
        |task: &Task| task.split.limits().is_none() && task.modes.iter().all(|it| it.duration.levels().is_empty());
    model.tasks.iter().all(is_fixed).then_some(())?;
    lengths.sort_unstable();
    let positive = &lengths[lengths.partition_point(|&length| length == 0)..];
    let samples = [0, positive.len() / 4, positive.len() / 2].map(|at| positive[at]);
    let units = samples.into_iter().flat_map(|length| (1..=MOST_PARTS).map(move |parts| rounded(length, parts)));
    let error = |unit: Time| positive.iter().map(|&length| (length - unit * rounded(length, unit)).abs()).sum::<Time>();
    let bearable = positive.iter().sum::<Time>() / PRECISION;
    units.filter(|&unit| error(unit) <= bearable && are_short(&lengths, unit)).max()
}

/// The model's modes, least lags, releases and constant capacities, with times in `unit`s.
pub fn coarsened(model: &Model, unit: Time) -> Model {
    let mut coarse = Model::new();
    let plain = |resource: &Resource| match resource.as_renewable() {
        Some(rule) => Resource::renewable("", rule.capacity),
        None => resource.clone(),
    };
    coarse.resources = model.resources.iter().map(plain).collect();
    for task in &model.tasks {
        let mut modes = task.modes.clone();
        for mode in modes.iter_mut().filter(|mode| mode.duration.levels().is_empty()) {
            mode.duration = Duration::Fixed(rounded(mode.duration.least(), unit));
        }
        coarse.tasks.push(Task::with_modes("", modes).release(rounded(task.release, unit)));
    }
    coarse.links.clone_from(&model.links);
    for link in &mut coarse.links {
        link.min = rounded(link.min, unit);
        link.max = None;
    }
    coarse
}

/// Decodes the order of a coarse schedule in full.
pub struct Refiner {
    decoder: Decoder,
    decoded: Decoded,
    pub unit: Time,
}

impl Refiner {
    pub fn new(decoder: Decoder, unit: Time) -> Self {
        Self { decoder, decoded: Decoded::default(), unit }
    }

    /// Submits the result, justified, and says whether it is the best schedule yet.
    pub fn submit(&mut self, coarse: &Decoded, guide: &mut Guide, limits: &Limits, ceiling: i64) -> bool {
        let key = |times: &[Time]| GRAIN * times[0] + Time::from(times[0] < times[1]);
        let mut keys: Vec<Time> = coarse.times.chunks(2).map(key).collect();
        self.decoded.modes.clone_from(&coarse.modes);
        self.decoder.modes.count(&coarse.modes);
        let is_whole = self.decoder.justify(&mut keys, false, &mut self.decoded, || false, limits);
        guide.ticks += std::mem::take(&mut self.decoder.ticks);
        is_whole && self.decoder.modes.excess == 0 && guide.submit(self.decoder.schedule(&self.decoded), ceiling).1
    }
}
