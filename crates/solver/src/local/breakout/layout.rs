//! Start times that may overload resources and break lags, and a price on each such violation.
//!
//! Times are handled in blocks of a fixed length, which compiles to vector code.

use fastrand::Rng;
use gantline_model::{Lists, Time};

use crate::problem::presolve::windows::Windows;
use crate::problem::project::{Holder, Project};

const BLOCK: usize = 8;
type Block = [f32; BLOCK];
const OFFSETS: Block = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

/// A move looks at no more starts than this, so the number of one fits the low bits of its cost.
const MOST_STARTS: usize = 256;
const MOST_PRICE: f32 = 1e6;
/// In each round, a price is multiplied by 1 + `growth` and raised by `step` if it is violated, and else multiplied by `fade`.
struct Repricing {
    growth: f32,
    step: f32,
    fade: f32,
}
const OF_CUMULATIVES: Repricing = Repricing { growth: 0.4, step: 0.3, fade: 0.9 };
const OF_LAGS: Repricing = Repricing { growth: 0.45, step: 2.0, fade: 0.95 };
/// The cost of beginning an overload at some time, and of each unit by which a lag is broken, in mean demands.
const TOLL: f32 = 3.0;
const LAG_WEIGHT: f32 = 2.0;
/// How far beyond the room that its lags leave a task may look, in mean durations.
const REACH: Time = 4;
/// The trouble that is bearable: this share of the tasks, and no more than so many.
const BEARABLE: (f32, f32) = (0.45, 54.0);

impl Repricing {
    #[inline(always)]
    fn apply(&self, price: f32, is_violated: bool, heat: f32) -> f32 {
        let dearer = lesser(price * (1.0 + self.growth * heat) + self.step * heat, MOST_PRICE);
        let cheaper = greater(price * self.fade, 1.0);
        if is_violated { dearer } else { cheaper }
    }
}

/// A task's hold on a cumulative.
#[derive(Clone, Copy)]
struct Hold {
    cumulative: usize,
    length: usize,
    demand: f32,
}

/// A lag as one of its tasks sees it: `sign × (own start − other's start − distance)` must not be positive.
#[derive(Clone, Copy)]
struct Tie {
    other: usize,
    lag: usize,
    distance: f32,
    sign: f32,
}

/// One cumulative over time, with a block of padding.
#[derive(Default)]
struct Track {
    /// In units of the cumulative's mean demand.
    free: Vec<f32>,
    prices: Vec<f32>,
    /// What a unit of the model is worth in `free`; a power of two, so sums are exact.
    unit: f32,
}

pub struct Layout {
    pub project: Project,
    pub windows: Windows,
    holds: Lists<Hold>,
    ties: Lists<Tie>,
    lags: Vec<(usize, usize, Time)>,
    lag_prices: Vec<f32>,
    tracks: Vec<Track>,
    starts: Vec<Time>,
    end: Time,
    reach: Time,
    /// For each time, a bit for each cumulative that is overloaded then.
    overloads: Vec<u64>,
    troubled: Vec<usize>,
    usual_trouble: f32,
    /// Scratch: the cost of holding each time, and of each start.
    costs: [Vec<f32>; 2],
    pub ticks: u64,
}

#[inline(always)]
fn block(values: &[f32], from: usize) -> &Block {
    values[from..].first_chunk().expect("a block of padding")
}

/// Unlike `f32::max` and `f32::min`, these are single vector instructions.
#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

impl Layout {
    /// The project has at most 64 cumulatives, and the demands on each add up exactly as an `f32`.
    pub fn new(project: Project, windows: Windows) -> Self {
        let unit = |holders: &[Holder]| {
            let mean = holders.iter().map(|holder| holder.demand as f32).sum::<f32>() / holders.len() as f32;
            (-mean.log2().floor()).exp2()
        };
        let tracks: Vec<Track> = project
            .cumulatives
            .iter()
            .map(|cumulative| Track { unit: unit(&cumulative.holders), ..Track::default() })
            .collect();
        let holds = project.cumulatives.iter().zip(&tracks).enumerate().flat_map(|(cumulative, (own, track))| {
            let hold = move |holder: &Holder| Hold {
                cumulative,
                length: holder.length as usize,
                demand: holder.demand as f32 * track.unit,
            };
            own.holders.iter().map(move |holder| (holder.task, hold(holder)))
        });
        let lags: Vec<_> = project.lags().collect();
        let ties = lags.iter().enumerate().flat_map(|(lag, &(from, to, length))| {
            let distance = length as f32;
            [
                (from, Tie { other: to, lag, distance: -distance, sign: 1.0 }),
                (to, Tie { other: from, lag, distance, sign: -1.0 }),
            ]
        });
        let (starts, overloads, troubled, costs) = Default::default();
        Self {
            holds: Lists::new(project.len(), holds),
            ties: Lists::new(project.len(), ties),
            lag_prices: vec![1.0; lags.len()],
            lags,
            tracks,
            starts,
            end: 0,
            reach: 1 + REACH * project.durations.iter().sum::<Time>() / project.len().max(1) as Time,
            overloads,
            troubled,
            usual_trouble: 0.0,
            costs,
            project,
            windows,
            ticks: 0,
        }
    }

    pub fn starts(&self) -> impl Iterator<Item = Time> {
        self.starts.iter().copied()
    }

    fn window(&self, task: usize) -> (Time, Time) {
        (self.windows.earliest[task], self.windows.latest[task].min(self.end - self.windows.tails[task]))
    }

    /// Starts afresh, as near to `starts` as the windows allow. `end` is no less than the critical path.
    pub fn load(&mut self, starts: impl Iterator<Item = Time>, end: Time) {
        let length = end as usize + 2 * BLOCK;
        self.end = end;
        self.usual_trouble = 0.0;
        self.starts =
            starts.zip(0..).map(|(start, task)| start.clamp(self.window(task).0, self.window(task).1)).collect();
        for (track, cumulative) in self.tracks.iter_mut().zip(&self.project.cumulatives) {
            (track.free, track.prices) = (vec![cumulative.capacity as f32 * track.unit; length], vec![1.0; length]);
        }
        self.lag_prices.fill(1.0);
        self.overloads = vec![0; length];
        self.costs = [vec![0.0; length + BLOCK], vec![0.0; MOST_STARTS + BLOCK]];
        (0..self.starts.len()).for_each(|task| self.add_free(task, -1.0));
        self.ticks += (10 * self.holds.total() + length * self.tracks.len()) as u64;
    }

    /// Until the next `load`.
    pub fn add_capacity(&mut self, cumulative: usize, amount: i64) {
        let Track { free, unit, .. } = &mut self.tracks[cumulative];
        free.iter_mut().for_each(|free| *free += amount as f32 * *unit);
        self.ticks += 5 + free.len() as u64 / 8;
    }

    /// The capacity less the peak.
    pub fn spare_capacity(&self, cumulative: usize) -> i64 {
        let Track { free, unit, .. } = &self.tracks[cumulative];
        (free.iter().copied().fold(f32::MAX, lesser) / unit) as i64
    }

    /// About what one more unit of capacity would save.
    pub fn price_of_overloads(&mut self, cumulative: usize) -> f64 {
        let Track { prices, unit, .. } = &self.tracks[cumulative];
        self.ticks += prices.len() as u64 / 4;
        f64::from(prices.iter().map(|price| price - 1.0).sum::<f32>() * unit)
    }

    fn add_free(&mut self, task: usize, sign: f32) {
        let start = self.starts[task] as usize;
        for hold in &self.holds[task] {
            for done in (0..hold.length).step_by(BLOCK) {
                let free: &mut Block =
                    self.tracks[hold.cumulative].free[start + done..].first_chunk_mut().expect("padded");
                let left = (hold.length - done) as f32;
                let amount = sign * hold.demand;
                (0..BLOCK).for_each(|at| free[at] += if OFFSETS[at] < left { amount } else { 0.0 });
            }
        }
    }

    /// Reprices everything, and moves each task that is in trouble. False if none is: the starts are a schedule.
    pub fn round(&mut self, rng: &mut Rng) -> bool {
        self.troubled.clear();
        // Prices rise more slowly while much is violated, or the trouble would spread without end.
        let bearable = lesser(BEARABLE.0 * self.starts.len() as f32, BEARABLE.1);
        let heat = lesser(1.0, (bearable / self.usual_trouble).powi(2));
        self.reprice_cumulatives(heat);
        self.reprice_lags(heat);
        let mut troubled = std::mem::take(&mut self.troubled);
        rng.shuffle(&mut troubled);
        self.usual_trouble += (troubled.len() as f32 - self.usual_trouble) / 10.0;
        troubled.iter().for_each(|&task| self.move_to_cheapest(task, rng.u8(..)));
        self.troubled = troubled;
        !self.troubled.is_empty()
    }

    fn reprice_cumulatives(&mut self, heat: f32) {
        self.overloads.fill(0);
        for (cumulative, Track { free, prices, .. }) in self.tracks.iter_mut().enumerate() {
            for ((&free, price), overloads) in free.iter().zip(prices).zip(&mut self.overloads) {
                *price = OF_CUMULATIVES.apply(*price, free < 0.0, heat);
                *overloads |= u64::from(free < 0.0) << cumulative;
            }
        }
        for (task, holds) in self.holds.iter().enumerate() {
            let during = &self.overloads[self.starts[task] as usize..][..self.project.durations[task] as usize];
            let overloaded = during.iter().fold(0, |cumulatives, more| cumulatives | more);
            if overloaded != 0 && holds.iter().any(|hold| overloaded >> hold.cumulative & 1 == 1) {
                self.troubled.push(task);
            }
        }
        self.ticks += (self.overloads.len() * self.tracks.len() / 4 + 3 * self.starts.len()) as u64;
    }

    fn reprice_lags(&mut self, heat: f32) {
        for (&(from, to, length), price) in self.lags.iter().zip(&mut self.lag_prices) {
            let is_broken = self.starts[from] + length > self.starts[to];
            *price = OF_LAGS.apply(*price, is_broken, heat);
            if is_broken {
                self.troubled.extend([from, to]);
            }
        }
        self.ticks += self.lags.len() as u64 / 2;
    }

    /// The first start that the task may try, and how many.
    fn candidates(&self, task: usize) -> (usize, usize) {
        let (start, (earliest, latest)) = (self.starts[task], self.window(task));
        let (mut first, mut last) = (earliest as f32, latest as f32);
        for tie in &self.ties[task] {
            let limit = self.starts[tie.other] as f32 + tie.distance;
            first = greater(first, limit - (1.0 + tie.sign) * MOST_PRICE);
            last = lesser(last, limit + (1.0 - tie.sign) * MOST_PRICE);
        }
        let half = MOST_STARTS as Time / 2;
        let first = ((first as Time).min(start) - self.reach).max(earliest).max(start - half);
        let last = ((last as Time).max(start) + self.reach).min(latest).min(start + half - 1);
        (first as usize, (last - first + 1) as usize)
    }

    /// `salt` breaks ties.
    fn move_to_cheapest(&mut self, task: usize, salt: u8) {
        let (first, count) = self.candidates(task);
        let starts = &self.starts;
        let blocks = count.div_ceil(BLOCK);
        let [of_time, of_start] = &mut self.costs;
        let of_start = &mut of_start.as_chunks_mut::<BLOCK>().0[..blocks];
        of_start.fill([1.0; BLOCK]);

        for holds in self.holds[task].chunk_by(|a, b| a.length == b.length) {
            let length = holds[0].length;
            let own = (starts[task] as f32, (starts[task] as usize + length) as f32);
            let times = &mut of_time.as_chunks_mut::<BLOCK>().0[..(count + length - 1).div_ceil(BLOCK)];
            for (costs, from) in times.iter_mut().zip((first..).step_by(BLOCK)) {
                let (mut sum, mut is_elsewhere) = ([0.0; BLOCK], [0.0; BLOCK]);
                for at in 0..BLOCK {
                    let time = from as i32 as f32 + OFFSETS[at];
                    is_elsewhere[at] = if (time < own.0) | (time >= own.1) { 1.0 } else { 0.0 };
                }
                for hold in holds {
                    let track = &self.tracks[hold.cumulative];
                    let (free, prices) = (block(&track.free, from), block(&track.prices, from));
                    for at in 0..BLOCK {
                        let excess = hold.demand * is_elsewhere[at] - free[at];
                        let toll = if (excess > 0.0) & (excess <= hold.demand) { TOLL } else { 0.0 };
                        sum[at] += prices[at] * (lesser(greater(excess, 0.0), hold.demand) + toll);
                    }
                }
                *costs = sum;
            }
            self.ticks += (times.len() * (2 * holds.len() + length / 2)) as u64;
            for (costs, from) in of_start.iter_mut().zip((0..).step_by(BLOCK)) {
                let mut sum = *costs;
                for times in of_time[from..from + length + BLOCK - 1].windows(BLOCK) {
                    (0..BLOCK).for_each(|at| sum[at] += times[at]);
                }
                *costs = sum;
            }
        }

        for tie in &self.ties[task] {
            let slope = LAG_WEIGHT * tie.sign * self.lag_prices[tie.lag];
            let mut beyond = first as i32 as f32 - starts[tie.other] as f32 - tie.distance;
            if greater(tie.sign * beyond, tie.sign * (beyond + count as i32 as f32)) <= 0.0 {
                continue;
            }
            for costs in of_start.iter_mut() {
                (0..BLOCK).for_each(|at| costs[at] += greater(slope * (beyond + OFFSETS[at]), 0.0));
                beyond += BLOCK as f32;
            }
            self.ticks += blocks as u64;
        }

        of_start.as_flattened_mut()[count..].fill(f32::MAX);
        let mut least = [f32::MAX; BLOCK];
        for (costs, from) in of_start.iter().zip((0u32..).step_by(BLOCK)) {
            for at in 0..BLOCK {
                let numbered = costs[at].to_bits() & !0xFF | (from + at as u32) ^ u32::from(salt);
                least[at] = lesser(least[at], f32::from_bits(numbered));
            }
        }
        let start = first as Time + Time::from(least.into_iter().fold(f32::MAX, lesser).to_bits() as u8 ^ salt);
        self.ticks += 20 + 2 * self.ties[task].len() as u64;
        if start != self.starts[task] {
            self.add_free(task, 1.0);
            self.starts[task] = start;
            self.add_free(task, -1.0);
        }
    }
}
