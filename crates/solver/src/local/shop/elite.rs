//! The elite set: the best schedules of all threads' tabu searches, kept at a distance from each other.

use fastrand::Rng;
use gantline_model::Time;

use super::graph::Solution;

/// A point between two schedules leans to one or the other differently in each of this many stretches.
const STRETCHES: usize = 4;
/// The steps without a record, for each operation, after which the first runs end.
const FIRST_PATIENCE: u64 = 10;
const FIRST_SIZE: usize = 6;
const MOST_SIZE: usize = 30;
/// Two schedules are twins if their starts differ by less than this share of the makespan, on average.
const TWIN_DISTANCE: f64 = 0.01;

pub struct Elite {
    members: Vec<Solution>,
    size: usize,
    /// A run ends after this many steps without a record, for each operation.
    pub patience: u64,
    /// The runs since one brought an improvement.
    pub barren_runs: usize,
}

impl Default for Elite {
    fn default() -> Self {
        Self { members: Vec::new(), size: FIRST_SIZE, patience: FIRST_PATIENCE, barren_runs: 0 }
    }
}

impl Elite {
    pub fn is_full(&self) -> bool {
        self.members.len() >= self.size
    }

    /// Whether a valid schedule with this objective is better than every member.
    pub fn is_beaten_by(&self, objective: i64) -> bool {
        self.members.iter().all(|member| Some((0, objective)) < member.fitness)
    }

    /// The keys and modes of a schedule between two members. The keys are a sum of rising functions of
    /// their starts, so they keep every order that the two share, those of the jobs among them.
    pub fn relink(&self, rng: &mut Rng) -> (Vec<Time>, Vec<usize>) {
        let first = rng.usize(..self.members.len());
        let second = (first + rng.usize(1..self.members.len())) % self.members.len();
        let parents = [&self.members[first], &self.members[second]];
        let leanings: [Time; STRETCHES] = std::array::from_fn(|_| rng.i64(1..16));
        let stretch = parents[0].makespan.max(parents[1].makespan) / STRETCHES as Time + 1;
        let warp = |time: Time, parent: usize| {
            let slopes = leanings.iter().map(|leaning| if parent == 0 { *leaning } else { 16 - leaning });
            slopes.zip(0..).map(|(slope, at)| slope * (time - at * stretch).clamp(0, stretch)).sum::<Time>()
        };
        let keys: Vec<Time> =
            parents[0].starts.iter().zip(&parents[1].starts).map(|(&a, &b)| warp(a, 0) + warp(b, 1)).collect();
        let modes = (0..keys.len()).map(|at| parents[usize::from(rng.bool())].modes[at]).collect();
        (keys, modes)
    }

    /// A run's record replaces its near twin, or else the worst member, if it is better. Once that has
    /// stopped, a larger and more patient elite starts from the best member alone.
    pub fn admit(&mut self, record: Solution) {
        if !self.is_full() {
            return self.members.push(record);
        }
        let distance =
            |member: &Solution| member.starts.iter().zip(&record.starts).map(|(a, b)| (a - b).abs()).sum::<Time>();
        let near = (TWIN_DISTANCE * record.makespan as f64 * record.starts.len() as f64) as Time;
        let twin = self.members.iter().map(distance).zip(0..).min().filter(|twin| twin.0 <= near);
        let worst = (0..self.size).max_by_key(|&at| self.members[at].fitness).expect("the elite is full");
        let replaced = &mut self.members[twin.map_or(worst, |twin| twin.1)];
        self.barren_runs = if record.fitness < replaced.fitness { 0 } else { self.barren_runs + 1 };
        if record.fitness <= replaced.fitness {
            *replaced = record;
        }
        if self.barren_runs > 3 * self.size {
            self.members.sort_by_key(|member| member.fitness);
            self.members.truncate(1);
            self.size = (self.size * 3 / 2).min(MOST_SIZE);
            self.patience = self.patience * 3 / 2;
            self.barren_runs = 0;
        }
    }
}
