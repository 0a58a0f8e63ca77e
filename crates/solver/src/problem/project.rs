//! A model reduced to fixed durations, start-to-start lags and resources of constant capacity.

use std::collections::HashMap;

use gantline_model::{Lists, Placement, Schedule, Time};

/// Stands for "no limit", and leaves room to add any lag or duration.
pub const FOREVER: Time = i64::MAX / 4;

/// A least distance between the starts of two tasks, as one of them sees it.
#[derive(Clone, Copy, Debug)]
pub struct Lag {
    /// The other task.
    pub task: usize,
    pub length: Time,
}

/// A task's hold on a resource, from its start. The length and the demand are positive.
#[derive(Clone, Copy, Debug)]
pub struct Holder {
    pub task: usize,
    pub length: Time,
    pub demand: i64,
}

/// A resource that its holders could overload.
#[derive(Clone, Debug)]
pub struct Cumulative {
    pub capacity: i64,
    /// By rising task.
    pub holders: Vec<Holder>,
    /// False if it only relaxes a resource that is enforced in full elsewhere.
    pub is_exact: bool,
}

impl Cumulative {
    pub fn can_overload(&self) -> bool {
        self.holders.iter().map(|holder| holder.demand).sum::<i64>() > self.capacity
    }

    /// Whether no two holders fit side by side.
    pub fn is_machine(&self) -> bool {
        let (least, second) = self.holders.iter().fold((FOREVER, FOREVER), |(least, second), holder| {
            (least.min(holder.demand), second.min(least.max(holder.demand)))
        });
        least + second > self.capacity
    }
}

#[derive(Clone, Debug)]
pub struct Project {
    pub durations: Vec<Time>,
    pub releases: Vec<Time>,
    /// The latest start that each task's own deadline allows, or `FOREVER`.
    pub last_starts: Vec<Time>,
    pub successors: Lists<Lag>,
    pub predecessors: Lists<Lag>,
    pub cumulatives: Vec<Cumulative>,
    /// The node of each sure span's end, by task. These nodes take no time, and come after those of the tasks.
    pub span_ends: HashMap<usize, usize>,
}

impl Project {
    /// `lags` holds `(from, to, length)`. Cumulatives that cannot be overloaded are dropped.
    pub fn from_parts(
        durations: Vec<Time>,
        releases: Vec<Time>,
        last_starts: Vec<Time>,
        lags: &[(usize, usize, Time)],
        mut cumulatives: Vec<Cumulative>,
    ) -> Self {
        cumulatives.retain(Cumulative::can_overload);
        let lags = lags.iter().filter(|&&(from, to, length)| from != to || length > 0);
        Self {
            successors: Lists::new(
                durations.len(),
                lags.clone().map(|&(from, task, length)| (from, Lag { task, length })),
            ),
            predecessors: Lists::new(durations.len(), lags.map(|&(task, to, length)| (to, Lag { task, length }))),
            durations,
            releases,
            last_starts,
            cumulatives,
            span_ends: HashMap::new(),
        }
    }

    /// The same project with more lags.
    pub fn with_lags(&self, more: &[(usize, usize, Time)]) -> Self {
        let lags: Vec<_> = self.lags().chain(more.iter().copied()).collect();
        Self::from_parts(
            self.durations.clone(),
            self.releases.clone(),
            self.last_starts.clone(),
            &lags,
            self.cumulatives.clone(),
        )
    }

    /// The number of tasks.
    pub fn len(&self) -> usize {
        self.durations.len()
    }

    /// The task's earliest end, by the earliest starts of the nodes.
    pub fn end_of(&self, task: usize, starts: &[Time]) -> Time {
        self.span_ends.get(&task).map_or(starts[task] + self.durations[task], |&node| starts[node])
    }

    /// Every lag, as `(from, to, length)`.
    pub fn lags(&self) -> impl Iterator<Item = (usize, usize, Time)> + Clone {
        self.successors
            .iter()
            .enumerate()
            .flat_map(|(from, lags)| lags.iter().map(move |lag| (from, lag.task, lag.length)))
    }

    /// The sub-project of each group of tasks: their durations, cumulatives and mutual lags, and no windows.
    pub fn split(&self, groups: &[&[usize]]) -> Vec<Self> {
        let mut places = vec![(usize::MAX, 0); self.len()];
        for (group, members) in groups.iter().enumerate() {
            members.iter().enumerate().for_each(|(at, &task)| places[task] = (group, at));
        }
        let mut cumulatives: Vec<Vec<(usize, Cumulative)>> = vec![Vec::new(); groups.len()];
        for (index, cumulative) in self.cumulatives.iter().enumerate() {
            for holder in &cumulative.holders {
                let (group, task) = places[holder.task];
                let Some(own) = cumulatives.get_mut(group) else { continue };
                if own.last().is_none_or(|last| last.0 != index) {
                    own.push((
                        index,
                        Cumulative { capacity: cumulative.capacity, holders: Vec::new(), is_exact: true },
                    ));
                }
                own.last_mut().expect("just pushed").1.holders.push(Holder { task, ..*holder });
            }
        }
        let part = |(group, cumulatives): (usize, Vec<(usize, Cumulative)>)| {
            let members = groups[group];
            let lags = members
                .iter()
                .enumerate()
                .flat_map(|(from, &task)| self.successors[task].iter().map(move |lag| (from, lag)));
            let inner = lags
                .filter(|(_, lag)| places[lag.task].0 == group)
                .map(|(from, lag)| (from, places[lag.task].1, lag.length));
            let mut cumulatives: Vec<Cumulative> = cumulatives.into_iter().map(|(_, cumulative)| cumulative).collect();
            cumulatives.iter_mut().for_each(|cumulative| cumulative.holders.sort_unstable_by_key(|holder| holder.task));
            let count = members.len();
            let durations = members.iter().map(|&task| self.durations[task]).collect();
            Self::from_parts(durations, vec![0; count], vec![FOREVER; count], &inner.collect::<Vec<_>>(), cumulatives)
        };
        cumulatives.into_iter().enumerate().map(part).collect()
    }

    pub fn makespan(&self, starts: &[Time]) -> Time {
        starts.iter().zip(&self.durations).map(|(start, length)| start + length).max().unwrap_or(0)
    }

    pub fn meets_deadlines(&self, starts: &[Time]) -> bool {
        starts.iter().zip(&self.last_starts).all(|(start, last)| start <= last)
    }

    pub fn schedule(&self, starts: &[Time]) -> Schedule {
        let placements =
            starts.iter().zip(&self.durations).map(|(&start, length)| Placement::new(start, start + length));
        Schedule::new(placements.map(Some).collect())
    }

    /// If there is a schedule, a shortest one ends by this time: after the last release, any stretch
    /// that no task spans with its duration or one of its lags can be cut out.
    pub fn horizon(&self) -> Time {
        let reach =
            |task: usize| self.successors[task].iter().map(|lag| lag.length).fold(self.durations[task], Time::max);
        let last_release = self.releases.iter().copied().max().unwrap_or(0);
        (0..self.len()).fold(last_release, |sum, task| (sum + reach(task)).min(FOREVER))
    }
}

/// The start of each task; 0 for one that is left out.
pub fn starts_of(schedule: &Schedule) -> Vec<Time> {
    schedule.tasks.iter().map(|placement| placement.as_ref().map_or(0, |placement| placement.start)).collect()
}

/// Of items that together overload a capacity, those of the greatest demands, as few as do.
pub fn fewest_to_overload<T>(mut items: Vec<T>, demand: impl Fn(&T) -> i64, capacity: i64) -> Vec<T> {
    items.sort_by_key(|item| -demand(item));
    let mut load = 0;
    let is_needed = |item: &T| {
        load += demand(item);
        load - demand(item) <= capacity
    };
    items.into_iter().take_while(is_needed).collect()
}

/// Whether a clause that orders two of so many tasks is affordable, where that makes so many order literals in all.
pub fn can_order(tasks: usize, literals: usize) -> bool {
    tasks <= 100 && literals <= 200_000
}
