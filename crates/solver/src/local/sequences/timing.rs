//! A list of tasks with their ways, and the times that follow when each is put behind those before it.
//!
//! The front is stored after each stretch of the list. A trial begins at the last stored front before its change.
//! It ends as soon as the front is the stored one again, or the trial has lost and its front is behind.

use std::hint::select_unpredictable;
use std::ops::Range;

use gantline_model::{Schedule, Time};

use super::front::{Front, Lane, Row};
use super::layout::{Layout, NOBODY, Way};

/// A trial that has lost seldom makes up for it after so many stretches, unless its front is earlier on the whole.
const STRETCHES_TO_RECOVER: usize = 2;
const MOST_STRETCHES_TO_RECOVER: usize = 8;

/// The greatest end or lateness of some tasks, and the task that has it.
type Greatest = (Time, u32);

#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub cost: f64,
    pub overrun: Time,
    pub load: Time,
    pub greatest: Greatest,
}

pub struct Timing<'a> {
    pub layout: Layout<'a>,
    pub list: Vec<u32>,
    pub places: Vec<u32>,
    /// For each task, the number of its way and a copy of that.
    pub numbers: Vec<u32>,
    pub ways: Vec<Way>,
    /// The last stands for no task.
    pub rows: Vec<Row>,
    pub totals: Totals,
    /// What a unit of load adds to the energy. It tells schedules apart whose objective is the same.
    pub toll: f64,
    /// The same for a unit of overrun.
    pub penalty: f64,
    /// For each task, the least that the greatest end or lateness exceeds its end.
    tails: Vec<Time>,
    pub front: Front,
    /// The length of a stretch.
    pub stride: usize,
    /// The lanes before each stretch, and the greatest within each: as they are, and as a trial finds them.
    stored: [(Vec<Lane>, Vec<Greatest>); 2],
    /// The rows that a trial has replaced.
    replaced: Vec<(u32, Row)>,
    pub ticks: u64,
}

impl<'a> Timing<'a> {
    pub fn new(layout: Layout<'a>) -> Self {
        let count = layout.len();
        let mut tails: Vec<Time> = layout.dates.iter().map(|dates| dates.offset).collect();
        for task in layout.forward.iter().rev().map(|&task| task as usize) {
            let shortest = layout.ways[task].iter().map(|way| way.length).min().unwrap_or(0);
            for lag in layout.predecessors[task].iter().filter(|lag| !lag.from_start && !lag.to_end) {
                tails[lag.other as usize] = tails[lag.other as usize].max(lag.lag + shortest + tails[task]);
            }
        }
        let front = Front::new(&layout);
        let stride = layout.lane_count.max(8);
        let stretches = count.div_ceil(stride);
        let stored = (front.lanes.repeat(stretches + 1), vec![(0, NOBODY); stretches]);
        Self {
            list: layout.forward.clone(),
            places: vec![0; count],
            numbers: vec![0; count],
            ways: layout.ways.iter().map(|ways| ways[0]).collect(),
            rows: vec![Row::default(); count + 1],
            totals: Totals::default(),
            toll: 0.0,
            penalty: 0.0,
            tails,
            front,
            stride,
            stored: [stored.clone(), stored],
            replaced: Vec::new(),
            ticks: 0,
            layout,
        }
    }

    pub fn set_way(&mut self, task: usize, number: u32) {
        self.numbers[task] = number;
        self.ways[task] = self.layout.ways[task][number as usize];
    }

    pub fn objective(&self) -> f64 {
        self.totals.cost + self.layout.weights.greatest * self.totals.greatest.0 as f64
    }

    pub fn energy(&self) -> f64 {
        self.energy_of(&self.totals)
    }

    fn energy_of(&self, totals: &Totals) -> f64 {
        let of_greatest = self.layout.weights.greatest * totals.greatest.0 as f64;
        totals.cost + of_greatest + self.toll * totals.load as f64 + self.penalty * totals.overrun as f64
    }

    /// Orders the list by these times, as far as the links allow, and times it afresh.
    pub fn sort_by(&mut self, mut keys: Vec<Time>) {
        for &task in &self.list {
            let before = self.layout.predecessors[task as usize].iter().map(|lag| keys[lag.other as usize]);
            keys[task as usize] = before.fold(keys[task as usize], Time::max);
        }
        self.list.sort_by_key(|&task| keys[task as usize]);
        self.ticks += 6 * keys.len() as u64;
        self.time_afresh();
    }

    pub fn time_afresh(&mut self) {
        self.rows.fill(Row::default());
        self.totals = Totals::default();
        self.renumber(0..self.list.len());
        self.try_change(0..self.list.len(), f64::INFINITY);
    }

    pub fn renumber(&mut self, places: Range<usize>) {
        places.for_each(|place| self.places[self.list[place] as usize] = place as u32);
    }

    /// Gives a task another way and place, and leaves the times alone.
    pub fn relocate(&mut self, task: usize, number: u32, place: usize) {
        let old = self.places[task] as usize;
        self.set_way(task, number);
        if place < old {
            self.list[place..=old].rotate_right(1);
        } else {
            self.list[old..=place].rotate_left(1);
        }
        self.renumber(old.min(place)..old.max(place) + 1);
    }

    /// Sets the front to that before a place.
    pub fn go_before(&mut self, place: usize) {
        let (width, stretch) = (self.layout.lane_count, place / self.stride);
        self.front.lanes.copy_from_slice(&self.stored[0].0[stretch * width..][..width]);
        for &task in &self.list[stretch * self.stride..place] {
            self.front.advance(&self.layout, task, &self.ways[task as usize], &self.rows[task as usize]);
        }
    }

    /// Times the list after a change within these places. It keeps the times if the energy is at most `ceiling`.
    pub fn try_change(&mut self, changed: Range<usize>, ceiling: f64) -> bool {
        let (width, first) = (self.layout.lane_count, changed.start / self.stride);
        self.go_before(first * self.stride);
        self.replaced.clear();
        let mut totals = self.totals;
        // The least that the greatest will be.
        totals.greatest = self.stored[0].1[..first].iter().copied().max().unwrap_or((Time::MIN / 2, NOBODY));
        // Before these places some task may follow one whose times have changed, or one whose times have fallen.
        let mut reach = [changed.end; 2];
        let mut next = first;
        let mut is_lost = false;
        while next < self.stored[0].1.len() && !is_lost {
            self.stored[1].1[next] = self.time_stretch(next, &mut totals, &mut reach);
            next += 1;
            self.stored[1].0[next * width..][..width].copy_from_slice(&self.front.lanes);
            let place = next * self.stride;
            let pairs = self.front.lanes.iter().zip(&self.stored[0].0[next * width..]);
            if place >= reach[0] && pairs.clone().all(|(new, old)| new == old) {
                break;
            }
            let is_behind = || match place.saturating_sub(changed.end) / self.stride {
                0..STRETCHES_TO_RECOVER => place >= reach[1] && pairs.clone().all(|(new, old)| new.free >= old.free),
                STRETCHES_TO_RECOVER..MOST_STRETCHES_TO_RECOVER => {
                    pairs.clone().map(|(new, old)| new.free - old.free).fold(0, Time::saturating_add) >= 0
                }
                _ => true,
            };
            is_lost = place >= changed.end
                && self.energy_of(&totals) > ceiling
                && (!self.layout.weights.sums_ends() && self.totals.overrun == 0 || is_behind());
        }
        let [(_, greatest), (_, new_greatest)] = &self.stored;
        let ticks_per_task = if self.layout.has_crews() { 9 } else { 4 };
        self.ticks += (20 + self.replaced.len() * ticks_per_task + greatest.len() / 4) as u64;
        let all = greatest[..first].iter().chain(&new_greatest[first..next]).chain(&greatest[next..]);
        totals.greatest = all.copied().max().expect("there are tasks");
        if is_lost || self.energy_of(&totals) > ceiling {
            self.replaced.iter().for_each(|&(task, row)| self.rows[task as usize] = row);
            return false;
        }
        let [(lanes, greatest), (new_lanes, new_greatest)] = &mut self.stored;
        let after = (first + 1) * width..(next + 1) * width;
        lanes[after.clone()].copy_from_slice(&new_lanes[after]);
        greatest[first..next].copy_from_slice(&new_greatest[first..next]);
        self.totals = totals;
        true
    }

    #[inline]
    fn time_stretch(&mut self, stretch: usize, all_totals: &mut Totals, all_reach: &mut [usize; 2]) -> Greatest {
        let (mut totals, mut reach) = (*all_totals, *all_reach);
        let Self { layout, list, rows, front, .. } = self;
        let mut greatest = (Time::MIN / 2, NOBODY);
        for &task in &list[stretch * self.stride..list.len().min((stretch + 1) * self.stride)] {
            let (index, way) = (task as usize, &self.ways[task as usize]);
            let row = front.time(layout, rows, index, way);
            front.advance(layout, task, way, &row);
            let old = std::mem::replace(&mut rows[index], row);
            self.replaced.push((task, old));
            totals.cost += row.cost - old.cost;
            totals.overrun += row.overrun - old.overrun;
            totals.load += row.load - old.load;
            totals.greatest.0 = totals.greatest.0.max(row.end + self.tails[index]);
            let dates = &layout.dates[index];
            greatest =
                select_unpredictable(row.end + dates.offset >= greatest.0, (row.end + dates.offset, task), greatest);
            let place = |next: &u32| self.places[*next as usize] as usize;
            let beyond = 1 + match dates.only_after {
                NOBODY => layout.successors[index].iter().map(place).fold(0, usize::max),
                next => place(&next),
            };
            reach[0] = reach[0].max(beyond * usize::from((row.start != old.start) | (row.end != old.end)));
            reach[1] = reach[1].max(beyond * usize::from((row.start < old.start) | (row.end < old.end)));
        }
        (*all_totals, *all_reach) = (totals, reach);
        greatest
    }

    pub fn schedule(&self) -> Schedule {
        let placement = |(row, way): (&Row, &Way)| Some(self.layout.placement(way, row.start, row.end));
        Schedule::new(self.rows.iter().zip(&self.ways).map(placement).collect())
    }

    /// Takes the ways and the order of a schedule.
    pub fn adopt(&mut self, schedule: &Schedule) {
        for (task, at) in schedule.tasks.iter().flatten().enumerate() {
            self.set_way(task, self.layout.way_of(task, at) as u32);
        }
        let starts: Vec<Time> = schedule.tasks.iter().flatten().map(|at| at.start).collect();
        self.hold_until(&starts);
        self.sort_by(starts);
        self.drop_idle_holds();
    }

    /// Where earliness counts, holds each task back until its start.
    pub fn hold_until(&mut self, starts: &[Time]) {
        if self.layout.weights.earliness > 0.0 {
            self.layout.dates.iter_mut().zip(starts).for_each(|(dates, &start)| dates.release = start);
        }
    }

    /// A task that waits for another need not be held back.
    pub fn drop_idle_holds(&mut self) {
        if self.layout.weights.earliness > 0.0 {
            let tasks = self.layout.dates.iter_mut().zip(&self.layout.model.tasks).zip(&self.rows);
            tasks.filter(|(_, row)| row.cause != NOBODY).for_each(|((dates, task), _)| dates.release = task.release);
        }
    }
}
