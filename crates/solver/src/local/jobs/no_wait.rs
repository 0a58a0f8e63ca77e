//! A job shop in which no job waits, and the best insertion of a job into it [Bürgy and Gröflin 2013].
//!
//! The distance between the starts of two jobs lies in one of a few gaps. A schedule picks a gap for each pair, and
//! longest paths give the starts. A new job begins before all others. The job whose gap bounds the makespan then moves
//! to its next gap, with all that must follow suit, which meets the best insertion on the way.

use std::ops::RangeInclusive;

use fastrand::Rng;
use gantline_model::{Lists, Time};

use super::greedy::Shop;
use super::routes::Routes;

/// Each removal costs the cube of the jobs.
const MOST_JOBS: usize = 200;
const MOST_TASKS: usize = 5000;
/// Beyond every time, and three of it still fit.
const FAR: i32 = 1 << 29;

pub struct NoWaitShop {
    /// For each job, the starts of its operations after its own.
    offsets: Vec<Vec<Time>>,
    lengths: Vec<i32>,
    releases: Vec<i32>,
    /// For each pair, the rising ranges in which the second's start less the first's may lie.
    gaps: Lists<(i32, i32)>,
    present: Vec<usize>,
    /// By job.
    starts: Vec<i32>,
    /// By position in `present`: the longest paths, in rows as long as there are jobs, and those to the end.
    paths: Vec<i32>,
    tails: Vec<i32>,
    ticks: u64,
}

impl NoWaitShop {
    pub fn new(routes: &Routes) -> Option<Self> {
        let jobs = &routes.jobs;
        let total: Time = jobs.iter().flatten().map(|it| it.length + it.lag).sum();
        let fits = total + routes.releases.iter().max()? < Time::from(FAR / 8);
        (fits && jobs.len() <= MOST_JOBS && jobs.iter().map(Vec::len).sum::<usize>() <= MOST_TASKS).then_some(())?;
        let offsets: Vec<Vec<Time>> = (jobs.iter())
            .map(|job| {
                job.iter().scan(0, |time, it| Some(std::mem::replace(time, *time + it.length + it.lag))).collect()
            })
            .collect();
        let mut gaps = Vec::new();
        let mut ticks = 0;
        for pair in 0..jobs.len().pow(2) {
            let (first, second) = (pair / jobs.len(), pair % jobs.len());
            let mut clashes = Vec::new();
            for (own, start) in jobs[first].iter().zip(&offsets[first]) {
                let rivals =
                    jobs[second].iter().zip(&offsets[second]).filter(|(other, _)| other.machine == own.machine);
                clashes.extend(rivals.map(|(other, at)| (start - at - other.length, start - at + own.length)));
                ticks += 4 + jobs[second].len() as u64 / 4;
            }
            clashes.sort_unstable();
            let mut from = -FAR;
            for (before, after) in clashes {
                gaps.extend((from <= before as i32).then_some((pair, (from, before as i32))));
                from = from.max(after as i32);
            }
            gaps.push((pair, (from, FAR)));
        }
        Some(Self {
            offsets,
            lengths: jobs.iter().map(|job| job.iter().map(|it| (it.length + it.lag) as i32).sum()).collect(),
            releases: routes.releases.iter().map(|&release| release as i32).collect(),
            gaps: Lists::new(jobs.len().pow(2), gaps.into_iter()),
            present: Vec::new(),
            starts: vec![0; jobs.len()],
            paths: vec![0; jobs.len().pow(2)],
            tails: Vec::new(),
            ticks,
        })
    }

    /// Lets the paths lead through one more position.
    fn pass_through(&mut self, via: usize) {
        let (count, width) = (self.present.len(), self.starts.len());
        let mut onward = [0; MOST_JOBS];
        onward[..count].copy_from_slice(&self.paths[via * width..][..count]);
        for row in self.paths.chunks_mut(width).take(count) {
            let to_via = row[via];
            if to_via > -FAR / 2 {
                row[..count].iter_mut().zip(&onward).for_each(|(path, on)| *path = (to_via + on).max(*path));
            }
        }
        self.ticks += (count * (count + 16) / 16) as u64;
    }

    /// Sets the starts and the tails from the paths, and gives the makespan.
    fn shift_left(&mut self) -> i32 {
        let (count, width) = (self.present.len(), self.starts.len());
        let mut heads = [0; MOST_JOBS];
        let mut lengths = [0; MOST_JOBS];
        self.present.iter().zip(&mut lengths).for_each(|(&job, length)| *length = self.lengths[job]);
        self.tails.clear();
        for (row, &job) in self.paths.chunks(width).zip(&self.present) {
            let release = self.releases[job];
            heads.iter_mut().zip(&row[..count]).for_each(|(head, path)| *head = (release + path).max(*head));
            self.tails.push(row[..count].iter().zip(&lengths).map(|(path, length)| path + length).fold(0, i32::max));
        }
        self.present.iter().zip(heads).for_each(|(&job, head)| self.starts[job] = head);
        self.ticks += (30 + count * (count + 16) / 8) as u64;
        heads.iter().zip(&self.tails).map(|(head, tail)| head + tail).fold(0, i32::max)
    }

    /// For each position, the gap that gives the shortest longest path through the job.
    fn best_gaps(&mut self, job: usize, rng: &mut Rng) -> Vec<(i32, i32)> {
        let (count, width) = (self.present.len(), self.starts.len());
        let gaps_of = |position: usize| &self.gaps[self.present[position] * width + job];
        let mut picked = vec![0; count];
        let mut current: Vec<(i32, i32)> = (0..count).map(|position| gaps_of(position)[0]).collect();
        let mut best = (i32::MAX, 0);
        let mut best_gaps = current.clone();
        let mut head = self.releases[job];
        let mut moved = Vec::new();
        while head + self.lengths[job] <= best.0 {
            let tails = self.tails.iter().zip(&current).map(|(tail, gap)| tail - gap.1);
            let (tail, critical) = tails.zip(0..).max().unwrap_or((0, 0));
            let length = (head + tail.max(self.lengths[job]), rng.u32(..));
            if length < best {
                best = length;
                best_gaps.copy_from_slice(&current);
            }
            if tail <= self.lengths[job] {
                break;
            }
            picked[critical] += 1;
            current[critical] = gaps_of(critical)[picked[critical]];
            moved.push(critical);
            while let Some(position) = moved.pop() {
                let least = current[position].0;
                head = head.max(self.starts[self.present[position]] + least);
                for other in 0..count {
                    let needed = self.paths[other * width + position] + least;
                    if current[other].1 < needed {
                        picked[other] += gaps_of(other)[picked[other]..].partition_point(|gap| gap.1 < needed);
                        current[other] = gaps_of(other)[picked[other]];
                        moved.push(other);
                    }
                }
                self.ticks += 5 + count as u64 / 3;
            }
            self.ticks += 3 + count as u64 / 4;
        }
        best_gaps
    }
}

impl Shop for NoWaitShop {
    type State = Vec<i32>;
    const REMOVED: RangeInclusive<usize> = 2..=6;
    const DESCENDS: bool = false;
    const TEMPERATURES: (f64, f64) = (1.2, 0.25);

    fn remove(&mut self, jobs: &[usize]) {
        self.present.retain(|job| !jobs.contains(job));
        let width = self.starts.len();
        for (from, &first) in self.present.iter().enumerate() {
            self.paths[from * width + from] = 0;
            for (to, &second) in self.present[..from].iter().enumerate() {
                let distance = self.starts[second] - self.starts[first];
                let gap = self.gaps[first * width + second].iter().find(|gap| gap.1 >= distance);
                let (least, most) = gap.expect("the last gap has no end");
                self.paths[from * width + to] = *least;
                self.paths[to * width + from] = -most;
            }
        }
        self.ticks += self.present.len().pow(2) as u64 / 2;
        (0..self.present.len()).for_each(|via| self.pass_through(via));
        self.shift_left();
    }

    fn insert(&mut self, job: usize, rng: &mut Rng) -> Time {
        let gaps = self.best_gaps(job, rng);
        let (count, width) = (self.present.len(), self.starts.len());
        let (rows, own) = self.paths.split_at_mut(count * width);
        own[..count].fill(-FAR);
        own[count] = 0;
        for (row, &(_, most)) in rows.chunks_mut(width).zip(&gaps) {
            row[count] = row.iter().zip(&gaps).map(|(path, gap)| path + gap.0).fold(-FAR, i32::max);
            own[..count].iter_mut().zip(&*row).for_each(|(path, on)| *path = (on - most).max(*path));
        }
        self.ticks += (30 + count * count / 6) as u64;
        self.present.push(job);
        self.pass_through(count);
        self.shift_left().into()
    }

    fn save(&self) -> Vec<i32> {
        self.starts.clone()
    }

    fn restore(&mut self, starts: &Vec<i32>) {
        self.starts.clone_from(starts);
        self.present.clear();
        self.present.extend(0..starts.len());
    }

    fn starts(&mut self) -> Vec<Vec<Time>> {
        let jobs = self.offsets.iter().zip(&self.starts);
        jobs.map(|(offsets, &start)| offsets.iter().map(|offset| offset + Time::from(start)).collect()).collect()
    }

    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.ticks)
    }

    fn time_of(&self, job: usize) -> Option<Time> {
        Some(self.starts[job].into())
    }
}
