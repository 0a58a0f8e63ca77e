//! A model's tasks as numbered activities between a dummy source and a dummy sink.

use std::collections::BTreeMap;

use gantline_model::{MAX_NUMBER, Mode, Model, Point, Task, Time};

use crate::coverage::{task_title, uncovered};
use crate::windows::{Lag, lags, lengthen};

pub struct Network<'a> {
    /// `None` is a dummy that the model lacks.
    pub activities: Vec<Option<&'a Task>>,
    /// For each activity, its successors with their lags from start to start, where the format has those.
    pub successors: Vec<BTreeMap<usize, Time>>,
    /// The position of the model's first task.
    pub offset: usize,
}

fn is_instant(task: &Task) -> bool {
    task.modes.iter().all(|mode| mode.duration.most() == 0)
}

impl<'a> Network<'a> {
    fn new(model: &'a Model, has_source: bool) -> Self {
        let offset = usize::from(!has_source);
        let activities: Vec<_> = [None].into_iter().take(offset).chain(model.tasks.iter().map(Some)).collect();
        Self { successors: vec![BTreeMap::new(); activities.len()], activities, offset }
    }

    /// The last task is the sink if it takes no time and nothing depends on it. Returns the sink's position.
    fn ensure_sink(&mut self) -> usize {
        let last = self.activities.len() - 1;
        if last == 0 || !self.activities[last].is_some_and(is_instant) || !self.successors[last].is_empty() {
            self.activities.push(None);
            self.successors.push(BTreeMap::new());
        }
        self.activities.len() - 1
    }

    pub fn modes(&self, activity: usize) -> impl Iterator<Item = Option<&'a Mode>> + use<'a> {
        let task = self.activities[activity];
        task.into_iter().flat_map(|task| &task.modes).map(Some).chain(task.is_none().then_some(None))
    }

    pub fn durations(&self, activity: usize) -> impl Iterator<Item = Time> {
        self.modes(activity).map(|mode| mode.map_or(0, |mode| mode.duration.most()))
    }

    fn least(&self, activity: usize) -> Time {
        self.durations(activity).min().unwrap_or(0)
    }

    /// With plain precedences. Also returns the length of the critical path.
    pub fn of_precedences(model: &'a Model) -> Result<(Self, Time), String> {
        let waits = model.links.iter().any(|link| link.to.index() == 0);
        let has_source = !waits && model.tasks.first().is_some_and(is_instant);
        super::refuse_timing(model, usize::from(has_source))?;
        let mut network = Self::new(model, has_source);
        for link in &model.links {
            network.successors[link.from.index() + network.offset].insert(link.to.index() + network.offset, 0);
        }
        let sink = network.ensure_sink();
        for successors in network.successors[1..sink].iter_mut().filter(|successors| successors.is_empty()) {
            successors.insert(sink, 0);
        }
        let mut waiting = vec![0_usize; sink + 1];
        network.successors.iter().flat_map(BTreeMap::keys).for_each(|&successor| waiting[successor] += 1);
        for (activity, count) in waiting.iter_mut().enumerate().skip(1).filter(|(_, count)| **count == 0) {
            network.successors[0].insert(activity, 0);
            *count = 1;
        }

        let (mut ready, mut starts) = (vec![0], vec![0; sink + 1]);
        while let Some(activity) = ready.pop() {
            let end = starts[activity] + network.least(activity);
            for &successor in network.successors[activity].keys() {
                starts[successor] = end.max(starts[successor]);
                waiting[successor] -= 1;
                ready.extend((waiting[successor] == 0).then_some(successor));
            }
        }
        if waiting.iter().any(|&count| count > 0) {
            return Err(uncovered("links that form a cycle", "the model"));
        }
        Ok((network, starts[sink]))
    }

    /// With every link, release and deadline as a lag between starts. Each task has one fixed duration.
    pub fn of_lags(model: &'a Model) -> Result<Self, String> {
        let is_source = |task: &Task| is_instant(task) && task.release == 0 && task.deadline == Some(0);
        let mut network = Self::new(model, model.tasks.first().is_some_and(is_source));
        let offset = network.offset;
        for Lag { from, to, lag } in lags(model) {
            let after_start = |(task, point)| if point == Point::Start { 0 } else { network.least(task + offset) };
            network.add_lag(from.0 + offset, to.0 + offset, lag + after_start(from) - after_start(to))?;
        }
        for (activity, task) in (offset..).zip(&model.tasks) {
            if task.release > 0 {
                network.add_lag(0, activity, task.release)?;
            }
            if let Some(deadline) = task.deadline.into_iter().chain(model.horizon).min() {
                network.add_lag(activity, 0, network.least(activity) - deadline)?;
            }
        }
        // Other programs know that a task starts after the source and ends before the sink only from the lags.
        let sink = network.ensure_sink();
        for (activity, tail) in network.distances(sink, true).into_iter().enumerate().take(sink).skip(1) {
            if tail < network.least(activity) {
                network.add_lag(activity, sink, network.least(activity))?;
            }
        }
        for (activity, head) in network.distances(0, false).into_iter().enumerate() {
            if head < 0 && (activity < sink || sink == 1) {
                network.add_lag(0, activity, 0)?;
            }
        }
        Ok(network)
    }

    fn add_lag(&mut self, from: usize, to: usize, lag: Time) -> Result<(), String> {
        let owner = || self.activities[from].map_or_else(|| "the model".to_owned(), task_title);
        if from == to && lag > 0 {
            return Err(uncovered("a link to itself that cannot be met", &owner()));
        } else if lag.abs() > MAX_NUMBER {
            return Err(uncovered(&format!("a lag between starts beyond {MAX_NUMBER}"), &owner()));
        } else if from != to {
            self.successors[from].entry(to).and_modify(|known| *known = lag.max(*known)).or_insert(lag);
        }
        Ok(())
    }

    /// Lower bounds on the longest paths from `origin`, or to it.
    fn distances(&self, origin: usize, is_towards: bool) -> Vec<Time> {
        let arcs = self.successors.iter().enumerate().flat_map(|(from, successors)| {
            successors.iter().map(move |(&to, &lag)| if is_towards { (to, from, lag) } else { (from, to, lag) })
        });
        let mut arcs: Vec<_> = arcs.collect();
        if is_towards {
            arcs.reverse();
        }
        let mut distances = vec![Time::MIN; self.activities.len()];
        distances[origin] = 0;
        lengthen(&mut distances, &arcs, Time::MAX);
        distances
    }
}
