//! Takes out a critical task, and puts it back in any way at any place [Dauzère-Pérès et al. 1998].
//!
//! Heads and tails without the task give the longest path through it for each choice, in constant time. The choice
//! is drawn with the odds that annealing would give it in the long run. Where a task has many ways, nearly all of them
//! poor, that finds the few good ones far sooner than trying them at random.

use std::ops::RangeInclusive;

use fastrand::Rng;
use gantline_model::Time;

use super::front::Row;
use super::layout::{Layout, NOBODY, Way};
use super::tails::Tails;
use super::timing::Timing;
use crate::local::annealing::Cooling;

/// The first and the last temperature of a round, in mean lengths of a task.
const TEMPERATURES: (f64, f64) = (0.12, 0.025);
/// Paths that are shorter than the longest by more than so many mean lengths are all equally good.
const FLOOR: f64 = 0.3;
/// What each unit of time that is taken from a machine counts, beside a unit of the path.
const TOLL: f64 = 0.1;
/// The share of moves that take any task, so that it makes room.
const AIMLESS: f64 = 0.1;
/// A task goes at most so many places from its own, for each machine.
const REACH: usize = 2;
/// The tails overlook breaks and deadlines, so a move is undone if it loses more than so many mean lengths.
const GREATEST_LOSS: f64 = 1.0;
const TICKS_OF_FIRST_ROUND: u64 = 40_000;

/// The number of a way, and how many of the other tasks go before it.
type Choice = (u32, usize);

pub struct Reinsertion {
    tails: Tails,
    /// The mean length of a task, at the weight of the greatest end.
    unit: f64,
    pub cooling: Cooling,
    /// A critical path; empty if the schedule has changed.
    path: Vec<u32>,
    /// Draws from a Gumbel distribution. The least of scores with these added is drawn at Boltzmann's odds.
    noise: Vec<f32>,
    masks: Vec<u64>,
    old_rows: Vec<Row>,
}

/// A bit for each machine of a way. Machines may share one.
fn mask(layout: &Layout, way: &Way) -> u64 {
    layout.machines(way).iter().fold(0, |mask, hold| mask | 1 << (hold.lane % u64::BITS))
}

impl Reinsertion {
    /// `None` unless one longest path decides the objective, and the tasks are linked and have a choice of machines.
    pub fn new(timing: &Timing, rng: &mut Rng) -> Option<Self> {
        let (layout, count) = (&timing.layout, timing.layout.len());
        let is_led_by_path = layout.weights.greatest > 0.0 && !layout.weights.sums_ends();
        let is_flexible_shop = layout.ways.total() >= 2 * count && 2 * layout.successors.total() > count;
        (is_led_by_path && is_flexible_shop && !layout.has_crews()).then_some(())?;
        let shortest = layout.ways.iter().filter_map(|ways| ways.iter().map(|way| way.length).min());
        let unit = layout.weights.greatest * shortest.sum::<Time>().max(1) as f64 / count as f64;
        let (first, last) = TEMPERATURES;
        Some(Self {
            tails: Tails::new(timing),
            unit,
            cooling: Cooling::new(first * unit, last * unit, TICKS_OF_FIRST_ROUND * count as u64),
            path: Vec::new(),
            noise: (0..1 << 12).map(|_| (-(1.0 - rng.f64()).ln()).ln() as f32).collect(),
            masks: Vec::new(),
            old_rows: Vec::new(),
        })
    }

    /// The list has changed up to this place.
    pub fn refresh(&mut self, timing: &mut Timing, place: usize) {
        self.tails.refresh(timing, place);
        self.path.clear();
        timing.ticks += 2 * place as u64;
    }

    /// Says whether the schedule has changed.
    pub fn try_move(&mut self, timing: &mut Timing, rng: &mut Rng) -> bool {
        if self.path.is_empty() {
            let cause = |&task: &u32| Some(timing.rows[task as usize].cause).filter(|&cause| cause != NOBODY);
            self.path.extend(std::iter::successors(Some(timing.totals.greatest.1), cause));
        }
        let is_aimless = rng.f64() < AIMLESS;
        let task =
            if is_aimless { rng.usize(..timing.list.len()) } else { self.path[rng.usize(..self.path.len())] as usize };
        let floor = timing.layout.weights.greatest * timing.totals.greatest.0 as f64;
        let (number, cut) = self.choose(timing, task, if is_aimless { floor } else { floor - FLOOR * self.unit }, rng);
        let (old_number, place) = (timing.numbers[task], timing.places[task] as usize);
        let changed = cut.min(place)..cut.max(place) + 1;
        let own = mask(&timing.layout, &timing.ways[task]);
        let is_rival =
            |&other: &u32| other as usize != task && mask(&timing.layout, &timing.ways[other as usize]) & own != 0;
        if number == old_number && !timing.list[changed.clone()].iter().any(is_rival) {
            return false;
        }
        let ceiling = timing.energy() + GREATEST_LOSS * self.unit;
        timing.relocate(task, number, cut);
        if !timing.try_change(changed.clone(), ceiling) {
            timing.relocate(task, old_number, place);
            return false;
        }
        self.refresh(timing, changed.end - 1);
        true
    }

    /// The places that the task's links allow, as far as they are near.
    fn window(timing: &Timing, task: usize) -> RangeInclusive<usize> {
        let (layout, place) = (&timing.layout, |task: u32| timing.places[task as usize] as usize);
        let (own, reach) = (place(task as u32), REACH * timing.stride);
        let first = layout.predecessors[task].iter().map(|lag| place(lag.other) + 1);
        let last = layout.successors[task].iter().map(|&next| place(next) - 1);
        first.fold(own.saturating_sub(reach), usize::max)..=last.fold((own + reach).min(layout.len() - 1), usize::min)
    }

    fn choose(&mut self, timing: &mut Timing, task: usize, floor: f64, rng: &mut Rng) -> Choice {
        let (first, last) = Self::window(timing, task).into_inner();
        let place = timing.places[task] as usize;
        let other = |timing: &Timing, cut: usize| timing.list[cut + usize::from(cut >= place)] as usize;
        self.tails.go_after(timing, last);
        (first..last).rev().for_each(|cut| self.tails.try_prepend(timing, other(timing, cut)));
        timing.go_before(first);
        self.masks.clear();
        self.masks.extend(timing.layout.ways[task].iter().map(|way| mask(&timing.layout, way)));
        self.old_rows.clear();

        let (weight, temperature) = (timing.layout.weights.greatest, self.cooling.temperature());
        let toll = weight * TOLL;
        let mut best = (f64::INFINITY, (timing.numbers[task], place));
        let (first_draw, mut draws) = (rng.usize(..self.noise.len()), 0);
        // The machines of the task that was passed last. For a way without any of them, this place is as the last.
        let mut passed = u64::MAX;
        for cut in first..=last {
            for (number, _) in self.masks.iter().enumerate().filter(|(_, mask)| cut == first || *mask & passed != 0) {
                let (layout, way) = (&timing.layout, &timing.layout.ways[task][number]);
                let row = timing.front.time(layout, &timing.rows, task, way);
                let tail = self.tails.by_links(timing, task, way.length).max(self.tails.by_machines(layout, way));
                let load = row.load + self.tails.added_setups(layout, way, &timing.front.lanes);
                let of_path = (weight * (row.end + tail) as f64).max(floor);
                let noise = temperature * f64::from(self.noise[(first_draw + draws) % self.noise.len()]);
                let score = of_path + row.cost + toll * load as f64 + timing.penalty * row.overrun as f64 + noise;
                draws += 1;
                if score < best.0 {
                    best = (score, (number as u32, cut));
                }
            }
            if cut < last {
                let next = other(timing, cut);
                self.tails.take_back(timing, next);
                let Timing { layout, front, rows, ways, .. } = timing;
                let row = front.time(layout, rows, next, &ways[next]);
                front.advance(layout, next as u32, &ways[next], &row);
                self.old_rows.push(std::mem::replace(&mut rows[next], row));
                passed = mask(layout, &ways[next]);
            }
        }
        for (cut, &row) in (first..).zip(&self.old_rows) {
            let next = other(timing, cut);
            timing.rows[next] = row;
        }
        timing.ticks += (30 + 2 * timing.stride + (last - first) * (8 + self.masks.len() / 6) + 4 * draws) as u64;
        best.1
    }
}
