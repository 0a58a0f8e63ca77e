//! The least total time of sets that covers each task's duration, by the revised simplex method.
//!
//! Rounding can make its duals worse, but never wrong: any weights are valid.

use fastrand::Rng;
use gantline_model::Time;

const EPSILON: f64 = 1e-7;
/// Between two scans of all sets, only so many of the most promising are tried.
const SHORT_LIST: usize = 40;
/// When the sets are this many for each task, the lighter half goes.
const MOST_SETS_PER_TASK: usize = 20;
/// A program that takes more pivots than this for each task is left as it is.
const MOST_PIVOTS_PER_TASK: usize = 300;

pub type Set = Vec<u16>;

pub struct Simplex {
    /// The inverse of the basis, column by column.
    inverse: Vec<f64>,
    /// The time of each member of the basis.
    times: Vec<f64>,
    duals: Vec<f64>,
    value: f64,
    sets: Vec<Set>,
    short_list: Vec<usize>,
    direction: Vec<f64>,
    pivots_left: usize,
    pub ticks: u64,
}

impl Simplex {
    /// Starts with each task alone.
    pub fn new(durations: &[Time], rng: &mut Rng) -> Self {
        let size = durations.len();
        // Unequal times keep the method from cycling.
        let times: Vec<f64> = durations.iter().map(|&duration| duration as f64 + 1e-3 * rng.f64()).collect();
        Self {
            inverse: (0..size * size).map(|cell| f64::from(cell / size == cell % size)).collect(),
            value: times.iter().sum(),
            times,
            duals: vec![1.0; size],
            sets: Vec::new(),
            short_list: Vec::new(),
            direction: vec![0.0; size],
            pivots_left: MOST_PIVOTS_PER_TASK * size,
            ticks: 0,
        }
    }

    /// No weights give a higher bound than this.
    pub fn value(&self) -> f64 {
        if self.pivots_left == 0 { 0.0 } else { self.value }
    }

    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    pub fn add(&mut self, set: Set) {
        self.sets.push(set);
    }

    fn gain(&self, set: &Set) -> f64 {
        set.iter().map(|&task| self.duals[usize::from(task)]).sum::<f64>() - 1.0
    }

    fn best_set(&mut self) -> Option<(f64, usize)> {
        let best = |simplex: &Self| {
            let gains = simplex.short_list.iter().map(|&at| (simplex.gain(&simplex.sets[at]), at));
            gains.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > 1e-6)
        };
        self.ticks += 4 * SHORT_LIST as u64;
        best(self).or_else(|| {
            self.ticks += 5 * self.sets.len() as u64;
            if self.sets.len() > MOST_SETS_PER_TASK * self.duals.len() {
                let mut sets = std::mem::take(&mut self.sets);
                sets.sort_by_cached_key(|set| (-1e9 * self.gain(set)) as i64);
                sets.truncate(sets.len() / 2);
                self.sets = sets;
            }
            let gains = self.sets.iter().map(|set| self.gain(set)).zip(0..);
            let mut gainful: Vec<(f64, usize)> = gains.filter(|gain| gain.0 > 1e-6).collect();
            gainful.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            self.short_list = gainful.iter().take(SHORT_LIST).map(|gain| gain.1).collect();
            best(self)
        })
    }

    /// Lets one set, or the surplus of one task, enter the basis. False if none would gain.
    pub fn pivot(&mut self) -> bool {
        let size = self.duals.len();
        let surplus = self.duals.iter().zip(0..).map(|(dual, task)| (-dual, task)).max_by(|a, b| a.0.total_cmp(&b.0));
        let (gain, tasks, sign) = match (surplus.filter(|surplus| surplus.0 > EPSILON), self.pivots_left) {
            (_, 0) => return false,
            (Some((gain, task)), _) => (gain, vec![task], -1.0),
            (None, _) => match self.best_set() {
                Some((gain, at)) => (gain, self.sets[at].clone(), 1.0),
                None => return false,
            },
        };
        self.pivots_left -= 1;
        self.ticks += (size * size / 6 + 4 * size) as u64;
        self.direction.fill(0.0);
        for task in tasks {
            let column = &self.inverse[usize::from(task) * size..][..size];
            self.direction.iter_mut().zip(column).for_each(|(sum, entry)| *sum += sign * entry);
        }
        let rows = (0..size).filter(|&row| self.direction[row] > EPSILON);
        let steps = rows.map(|row| (self.times[row].max(0.0) / self.direction[row], row));
        let Some((step, leaving)) = steps.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            self.pivots_left = 0;
            return false;
        };
        let eliminate = |column: &mut [f64]| {
            let factor = column[leaving] / self.direction[leaving];
            if factor.abs() > 1e-12 {
                column.iter_mut().zip(&self.direction).for_each(|(entry, change)| *entry -= factor * change);
            }
            column[leaving] = factor;
            factor
        };
        eliminate(&mut self.times);
        self.inverse.chunks_mut(size).zip(&mut self.duals).for_each(|(column, dual)| *dual -= gain * eliminate(column));
        self.value -= gain * step;
        true
    }
}
