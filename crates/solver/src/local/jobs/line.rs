//! Flow shops, in which all jobs pass the same stages, and their schedules with one order of jobs.

use std::ops::RangeInclusive;

use fastrand::Rng;
use gantline_model::{Model, ResourceId, Time};

use super::greedy::Shop;
use super::routes::Routes;
use crate::problem::families::{BEGINNING, Families};

/// The most entries in a table for each pair of jobs.
const LARGEST_TABLE: usize = 4_000_000;

/// The lengths and lags are by job and then by stage.
#[derive(Clone)]
pub struct Line {
    pub stages: usize,
    pub lengths: Vec<Time>,
    pub lags: Vec<Time>,
    pub releases: Vec<Time>,
    /// By earlier job, later job and stage. The job after the last stands for none. Without setups, one row of zeros.
    setups: Vec<Time>,
}

impl Line {
    pub fn new(model: &Model, routes: &Routes, families: &Families) -> Option<Self> {
        let (jobs, route) = (&routes.jobs, &routes.jobs[0]);
        let machines: Vec<usize> = route.iter().map(|it| it.machine).collect();
        jobs.iter().all(|job| job.iter().map(|it| it.machine).eq(machines.iter().copied())).then_some(())?;
        let mut distinct = machines.clone();
        distinct.sort_unstable();
        distinct.dedup();
        (distinct.len() == route.len()).then_some(())?;
        let mut setups = vec![0; route.len()];
        if routes.has_setups {
            (jobs.len().pow(2) * route.len() <= LARGEST_TABLE).then_some(())?;
            setups.clear();
            for (before, job) in (0..=jobs.len()).flat_map(|before| jobs.iter().map(move |job| (before, job))) {
                for (stage, operation) in job.iter().enumerate() {
                    let machine = ResourceId::new(operation.machine);
                    let from = jobs.get(before).map_or(BEGINNING, |job| families.of_task[job[stage].task]);
                    let row = families.after(machine, from);
                    let found = row.binary_search_by_key(&families.of_task[operation.task], |entry| entry.0);
                    let listed = &model[machine].as_renewable()?.setups;
                    let setup = found.ok().map(|at| &listed[row[at].1 as usize]);
                    setup.is_none_or(|setup| !setup.forbidden).then_some(())?;
                    setups.push(setup.map_or(0, |setup| setup.time));
                }
            }
        }
        Some(Self {
            stages: route.len(),
            lengths: jobs.iter().flatten().map(|it| it.length).collect(),
            lags: jobs.iter().flatten().map(|it| it.lag).collect(),
            releases: routes.releases.clone(),
            setups,
        })
    }

    pub fn jobs(&self) -> usize {
        self.releases.len()
    }

    /// The lengths and the lags of a job.
    #[inline]
    fn times(&self, job: usize) -> (&[Time], &[Time]) {
        (&self.lengths[job * self.stages..][..self.stages], &self.lags[job * self.stages..][..self.stages])
    }

    #[inline]
    fn setups(&self, before: Option<usize>, job: usize) -> &[Time] {
        let pair = if self.setups.len() == self.stages { 0 } else { before.unwrap_or(self.jobs()) * self.jobs() + job };
        &self.setups[pair * self.stages..][..self.stages]
    }

    /// The ends of a job that follows one with the ends `free`.
    #[inline]
    pub fn follow(&self, before: Option<usize>, job: usize, free: &[Time], ends: &mut [Time]) {
        let ((lengths, lags), setups) = (self.times(job), self.setups(before, job));
        let (free, ends) = (&free[..self.stages], &mut ends[..self.stages]);
        let mut ready = self.releases[job];
        for stage in 0..self.stages {
            ends[stage] = ready.max(free[stage] + setups[stage]) + lengths[stage];
            ready = ends[stage] + lags[stage];
        }
    }

    /// The earliest starts, by job and stage, for one order on all stages.
    pub fn starts(&self, order: &[usize]) -> Vec<Vec<Time>> {
        let mut starts = vec![Vec::new(); self.jobs()];
        let mut free = vec![0; self.stages];
        let mut ends = free.clone();
        for (position, &job) in order.iter().enumerate() {
            self.follow(order[..position].last().copied(), job, &free, &mut ends);
            starts[job] = ends.iter().zip(self.times(job).0).map(|(end, length)| end - length).collect();
            std::mem::swap(&mut free, &mut ends);
        }
        starts
    }
}

/// The best of some positions, with ties broken at random.
struct BestPosition {
    makespan: Time,
    position: usize,
    ties: u32,
}

impl BestPosition {
    const NONE: Self = Self { makespan: Time::MAX, position: 0, ties: 0 };

    #[inline]
    fn consider(&mut self, position: usize, makespan: Time, rng: &mut Rng) {
        if makespan < self.makespan {
            *self = Self { makespan, position, ties: 1 };
        } else if makespan == self.makespan {
            self.ties += 1;
            if rng.u32(..self.ties) == 0 {
                self.position = position;
            }
        }
    }
}

/// Heads and tails price all positions of a job at the cost of one schedule [Taillard 1990].
pub struct PermutationLine {
    line: Line,
    order: Vec<usize>,
    /// Row `k` has the ends of the `k`th job, and the times from the starts of the `k`th last. Row 0 is zeros.
    heads: Vec<Time>,
    tails: Vec<Time>,
    /// For each row of `tails`, the makespan that the releases of those last jobs force.
    floors: Vec<Time>,
    /// The last rows that are up to date.
    known_heads: usize,
    known_tails: usize,
    ticks: u64,
}

impl PermutationLine {
    pub fn new(line: Line) -> Self {
        let rows = vec![0; (line.jobs() + 1) * line.stages];
        let floors = vec![0; line.jobs() + 1];
        Self {
            line,
            order: Vec::new(),
            heads: rows.clone(),
            tails: rows,
            floors,
            known_heads: 0,
            known_tails: 0,
            ticks: 0,
        }
    }

    fn refresh(&mut self) {
        let Self { line, order, .. } = self;
        let (count, stages) = (order.len(), line.stages);
        self.ticks += ((2 * count - self.known_heads - self.known_tails) * (stages + 4) / 3) as u64;
        for position in self.known_heads..count {
            let (free, ends) = self.heads[position * stages..].split_at_mut(stages);
            line.follow(order[..position].last().copied(), order[position], free, ends);
        }
        for row in self.known_tails..count {
            let job = order[count - 1 - row];
            let (later, own) = self.tails[row * stages..].split_at_mut(stages);
            let (own, (lengths, lags)) = (&mut own[..stages], line.times(job));
            let setups = if row == 0 { &*later } else { line.setups(Some(job), order[count - row]) };
            let mut tail = 0;
            for stage in (0..stages).rev() {
                tail = (tail + lags[stage]).max(later[stage] + setups[stage]) + lengths[stage];
                own[stage] = tail;
            }
            self.floors[row + 1] = self.floors[row].max(line.releases[job] + tail);
        }
        self.known_heads = count;
        self.known_tails = count;
    }
}

impl Shop for PermutationLine {
    type State = Vec<usize>;
    const REMOVED: RangeInclusive<usize> = 2..=5;
    const DESCENDS: bool = true;
    const TEMPERATURES: (f64, f64) = (0.08, 0.03);

    fn remove(&mut self, jobs: &[usize]) {
        for job in jobs {
            let position = self.order.iter().position(|other| other == job).expect("it is in the order");
            self.order.remove(position);
            self.known_heads = self.known_heads.min(position);
            self.known_tails = self.known_tails.min(self.order.len() - position);
        }
    }

    fn insert(&mut self, job: usize, rng: &mut Rng) -> Time {
        self.refresh();
        let Self { line, order, .. } = self;
        let (count, stages, (lengths, lags)) = (order.len(), line.stages, line.times(job));
        let mut best = BestPosition::NONE;
        for position in 0..=count {
            let free = &self.heads[position * stages..][..stages];
            let tails = &self.tails[(count - position) * stages..][..stages];
            let before = line.setups(order[..position].last().copied(), job);
            let after = order.get(position).map_or(tails, |&next| line.setups(Some(job), next));
            let mut ready = line.releases[job];
            let mut makespan = self.floors[count - position];
            for stage in 0..stages {
                let end = ready.max(free[stage] + before[stage]) + lengths[stage];
                ready = end + lags[stage];
                makespan = makespan.max(end + after[stage] + tails[stage]);
                if makespan > best.makespan {
                    break;
                }
            }
            best.consider(position, makespan, rng);
        }
        self.ticks += (count * (stages + 12) / 3) as u64;
        order.insert(best.position, job);
        self.known_heads = best.position;
        self.known_tails = count - best.position;
        best.makespan
    }

    fn save(&self) -> Vec<usize> {
        self.order.clone()
    }

    fn restore(&mut self, order: &Vec<usize>) {
        self.order.clone_from(order);
        self.known_heads = 0;
        self.known_tails = 0;
    }

    fn starts(&mut self) -> Vec<Vec<Time>> {
        self.ticks += 3 * self.heads.len() as u64;
        self.line.starts(&self.order)
    }

    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.ticks)
    }
}

/// Without waiting, the least distance between two starts depends only on the two jobs, so an order is a tour.
pub struct NoWaitLine {
    /// For each job, the starts of its operations after its own.
    offsets: Vec<Vec<Time>>,
    /// By earlier and later job. The job after the last stands for the beginning and the end.
    distances: Vec<Time>,
    order: Vec<usize>,
    ticks: u64,
}

impl NoWaitLine {
    /// Not if there are releases, or too many jobs.
    pub fn suits(line: &Line) -> bool {
        line.jobs().pow(2) <= LARGEST_TABLE && line.releases.iter().all(|&release| release == 0)
    }

    pub fn new(line: &Line) -> Self {
        let count = line.jobs();
        let offsets_of = |job: usize| {
            let (lengths, lags) = line.times(job);
            let steps = lengths.iter().zip(lags);
            steps.scan(0, |time, (length, lag)| Some(std::mem::replace(time, *time + length + lag))).collect()
        };
        let offsets: Vec<Vec<Time>> = (0..count).map(offsets_of).collect();
        let mut distances = Vec::new();
        for before in (0..count).map(Some).chain([None]) {
            let end = |stage: usize| before.map_or(0, |job| offsets[job][stage] + line.times(job).0[stage]);
            for (job, own) in offsets.iter().enumerate() {
                let setups = line.setups(before, job);
                distances.push((0..line.stages).map(|at| end(at) + setups[at] - own[at]).fold(0, Time::max));
            }
            distances.push(end(line.stages - 1));
        }
        Self { offsets, ticks: (distances.len() * line.stages / 2) as u64, distances, order: Vec::new() }
    }

    fn distance(&self, from: usize, to: usize) -> Time {
        self.distances[from * (self.offsets.len() + 1) + to]
    }
}

impl Shop for NoWaitLine {
    type State = Vec<usize>;
    const REMOVED: RangeInclusive<usize> = 4..=12;
    const DESCENDS: bool = true;
    const TEMPERATURES: (f64, f64) = (0.3, 0.05);

    fn remove(&mut self, jobs: &[usize]) {
        self.order.retain(|job| !jobs.contains(job));
    }

    fn insert(&mut self, job: usize, rng: &mut Rng) -> Time {
        let depot = self.offsets.len();
        let mut best = BestPosition::NONE;
        let mut before = depot;
        let mut total = 0;
        for (position, &next) in self.order.iter().chain([&depot]).enumerate() {
            let direct = self.distance(before, next);
            best.consider(position, self.distance(before, job) + self.distance(job, next) - direct, rng);
            total += direct;
            before = next;
        }
        self.ticks += self.order.len() as u64;
        self.order.insert(best.position, job);
        total + best.makespan
    }

    fn save(&self) -> Vec<usize> {
        self.order.clone()
    }

    fn restore(&mut self, order: &Vec<usize>) {
        self.order.clone_from(order);
    }

    fn starts(&mut self) -> Vec<Vec<Time>> {
        let mut starts = self.offsets.clone();
        let mut before = starts.len();
        let mut time = 0;
        for &job in &self.order {
            time += self.distance(before, job);
            starts[job].iter_mut().for_each(|start| *start += time);
            self.ticks += 10 + starts[job].len() as u64;
            before = job;
        }
        starts
    }

    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.ticks)
    }
}
