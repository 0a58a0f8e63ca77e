//! Random changes to the list and the ways, most of them on a critical path to a task that has a cost.

use std::ops::Range;

use fastrand::Rng;
use gantline_model::Time;

use super::layout::NOBODY;
use super::timing::Timing;

/// No move spans more places than this, for each machine.
const MOST_PLACES: usize = 150;

/// The share of moves that take any task, where more counts than one path.
const AIMLESS: f64 = 0.15;
/// The shares of the longer jumps that exchange two tasks, and of the others that move a run, if there are setups.
const SWAPS: f64 = 0.3;
const RUNS: f64 = 0.7;
const LONGEST_RUN: usize = 24;
/// Where earliness counts, the share of the moves that change how long a task is held back.
const HOLDS: f64 = 0.15;

pub struct Moves {
    /// The tasks whose ends can have a cost of their own, and a critical path to one task, from its end.
    sinks: Vec<u32>,
    path: Vec<u32>,
    /// The moves that are still to be made on that path.
    uses_left: u32,
    /// What the move in hand has replaced: parts of the list by their first place, and ways by their task.
    old_lists: Vec<(usize, Range<usize>)>,
    old_tasks: Vec<u32>,
    old_ways: Vec<(usize, u32)>,
    old_release: Option<(usize, Time)>,
    pub changed: Range<usize>,
    /// A task or a machine is marked if it has the present stamp.
    stamp: u64,
    task_marks: Vec<u64>,
    machine_marks: Vec<u64>,
    carried: Vec<u32>,
}

/// From 1 up to `most`, with every scale as likely as another.
fn distance(most: usize, rng: &mut Rng) -> usize {
    let scale = rng.u32(..=most.max(1).ilog2());
    rng.usize(1 << scale..2 << scale).min(most.max(1))
}

impl Moves {
    pub fn new(timing: &Timing) -> Self {
        let layout = &timing.layout;
        let has_cost = |&task: &u32| {
            let own = &layout.model.tasks[task as usize];
            own.due.is_some() || own.deadline.is_some() || layout.weights.completion > 0.0 && own.weight > 0
        };
        Self {
            sinks: (0..layout.len() as u32).filter(has_cost).collect(),
            path: Vec::new(),
            uses_left: 0,
            old_lists: Vec::new(),
            old_tasks: Vec::new(),
            old_ways: Vec::new(),
            old_release: None,
            changed: 0..0,
            stamp: 0,
            task_marks: vec![0; layout.len()],
            machine_marks: vec![0; layout.machine_count],
            carried: Vec::new(),
        }
    }

    /// The schedule has changed.
    pub fn forget_path(&mut self) {
        self.uses_left = 0;
    }

    fn trace_path(&mut self, timing: &mut Timing, rng: &mut Rng) {
        let (weights, rows) = (&timing.layout.weights, &timing.rows);
        let mut sink = timing.totals.greatest.1;
        if (weights.sums_ends() || timing.totals.overrun > 0) && (weights.greatest == 0.0 || rng.bool()) {
            let drawn = (0..16).map_while(|_| rng.choice(&self.sinks));
            let mut costly = drawn.filter(|&&task| rows[task as usize].cost > 0.0 || rows[task as usize].overrun > 0);
            sink = costly.next().copied().unwrap_or(sink);
        }
        let cause = |&task: &u32| Some(rows[task as usize].cause).filter(|&cause| cause != NOBODY);
        // Paths to many tasks merge as they go back, so their beginnings would get more than their share of moves.
        let length = if weights.sums_ends() { 4 * distance(timing.list.len() / 4, rng) + 4 } else { usize::MAX };
        self.path.clear();
        self.path.extend(std::iter::successors(Some(sink), cause).take(length));
        self.uses_left = 4 + self.path.len() as u32 / 4;
        timing.ticks += 10 + self.path.len() as u64;
    }

    /// Changes the list or the ways, but not the times. False if it has changed nothing.
    pub fn make(&mut self, timing: &mut Timing, rng: &mut Rng) -> bool {
        self.old_lists.clear();
        self.old_tasks.clear();
        self.old_ways.clear();
        self.old_release = None;
        self.changed = Range { start: usize::MAX, end: 0 };
        timing.ticks += 15;
        if self.uses_left == 0 {
            self.trace_path(timing, rng);
        }
        self.uses_left -= 1;
        let is_aimless =
            rng.f64() < AIMLESS && (timing.toll > 0.0 || timing.layout.weights.sums_ends() || timing.totals.cost > 0.0);
        let step = rng.usize(..self.path.len());
        let task = if is_aimless { rng.u32(..timing.list.len() as u32) } else { self.path[step] };
        if timing.layout.weights.earliness > 0.0 && rng.f64() < HOLDS {
            let first = self.path[self.path.len() - 1];
            let held = if rng.bool() { first as usize } else { rng.usize(..timing.list.len()) };
            self.hold_back(timing, held, rng);
        } else if timing.layout.ways[task as usize].len() > 1 && rng.bool() {
            self.transfer(timing, task, rng);
        } else if is_aimless || timing.rows[task as usize].is_queued {
            self.reorder(timing, task, rng);
        }
        !self.changed.is_empty()
    }

    /// The place of the task that is so many turns before or after this place on a machine, or as far as there is one.
    fn neighbour(timing: &mut Timing, place: usize, lane: u32, turns: usize, is_later: bool) -> Option<usize> {
        let most = MOST_PLACES * timing.layout.machine_count;
        let room = if is_later { timing.list.len() - 1 - place } else { place };
        let places = (1..=room.min(most)).map(|step| if is_later { place + step } else { place - step });
        let holds = |&place: &usize| {
            timing.layout.machines(&timing.ways[timing.list[place] as usize]).iter().any(|hold| hold.lane == lane)
        };
        let found = places.filter(holds).take(turns).last();
        timing.ticks += found.map_or(room.min(most), |found| found.abs_diff(place)) as u64 / 2;
        found
    }

    /// How many turns on its machine a task jumps. Links keep most tasks near their place.
    fn turns(timing: &Timing, task: u32, rng: &mut Rng) -> usize {
        let layout = &timing.layout;
        let is_linked = !layout.predecessors[task as usize].is_empty() || !layout.successors[task as usize].is_empty();
        let most = (layout.len() / layout.machine_count).clamp(1, MOST_PLACES);
        distance(if is_linked { distance(most, rng) } else { most }, rng)
    }

    /// The task goes before the one that it waits for, or that one goes after it; either may jump further.
    fn reorder(&mut self, timing: &mut Timing, task: u32, rng: &mut Rng) {
        let row = timing.rows[task as usize];
        let own = timing.layout.machines(&timing.ways[task as usize]);
        let ahead =
            timing.ways.get(row.cause as usize).filter(|_| row.is_queued).map(|way| timing.layout.machines(way));
        let shared = own.iter().find(|hold| ahead.is_some_and(|ahead| ahead.iter().any(|it| it.lane == hold.lane)));
        let mut last = timing.places[task as usize] as usize;
        if shared.is_none() && ahead.is_some() {
            // It waits for a crew.
            let first = timing.places[row.cause as usize] as usize;
            let jump = distance(timing.layout.lane_count, rng) - 1;
            let is_later = rng.bool();
            let places = if is_later {
                (first, (last + jump).min(timing.list.len() - 1))
            } else {
                (first.saturating_sub(jump), last)
            };
            self.shift(timing, places, is_later, 1, true);
            return;
        }
        let Some(lane) = shared.or_else(|| rng.choice(own)).map(|hold| hold.lane) else { return };
        let (turns, is_later) = (Self::turns(timing, task, rng), rng.bool());
        let Some(first) = Self::neighbour(timing, last, lane, if is_later { 1 } else { turns }, false) else { return };
        if is_later && turns > 1 {
            last = Self::neighbour(timing, last, lane, turns - 1, true).unwrap_or(last);
        }
        let (other, keeps_orders) = (timing.list[if is_later { last } else { first }], rng.bool());
        let is_swap = turns > 1 && rng.f64() < SWAPS;
        let has_setups = timing.layout.changeovers.len() > 1;
        let run = if has_setups && !is_swap && rng.f64() < RUNS { 1 + rng.usize(..turns.min(LONGEST_RUN)) } else { 1 };
        let carried = self.shift(timing, (first, last), is_later, run, keeps_orders);
        let place = timing.places[other as usize] as usize;
        if is_swap && first + carried < last && (first..=last).contains(&place) {
            let places = if is_later { (first, place) } else { (place, last) };
            self.shift(timing, places, !is_later, 1, keeps_orders);
        }
    }

    /// The task takes another way, often at another place, and at times a task there takes its machine in exchange.
    fn transfer(&mut self, timing: &mut Timing, task: u32, rng: &mut Rng) {
        let (index, place) = (task as usize, timing.places[task as usize] as usize);
        let old_lane = timing.layout.machines(&timing.ways[index]).first().map(|hold| hold.lane);
        let ways = &timing.layout.ways[index];
        // The better of a few, since most ways are poor where there are many.
        let draws = distance(ways.len().min(8), rng);
        let drawn = (0..draws).map(|_| (timing.numbers[index] as usize + rng.usize(1..ways.len())) % ways.len());
        let number = drawn.min_by_key(|&number| ways[number].length).expect("one is drawn");
        self.set_way(timing, index, number as u32);
        let Some(lane) = timing.layout.machines(&timing.ways[index]).first().map(|hold| hold.lane) else { return };
        let (turns, is_later, kind) = (Self::turns(timing, task, rng), rng.bool(), rng.u8(..3));
        let Some(there) = (kind > 0).then(|| Self::neighbour(timing, place, lane, turns, is_later)).flatten() else {
            return;
        };
        let other = timing.list[there] as usize;
        self.shift(timing, (place.min(there), place.max(there)), is_later, 1, false);
        if kind == 1 || old_lane == Some(lane) {
            return;
        }
        let layout = &timing.layout;
        let ways = layout.ways[other].iter().zip(0..);
        let on_old = ways.filter(|(way, _)| layout.machines(way).first().map(|hold| hold.lane) == old_lane);
        if let Some((_, number)) = on_old.min_by_key(|(way, _)| way.length) {
            self.set_way(timing, other, number);
            let there = timing.places[other] as usize;
            self.shift(timing, (place.min(there), place.max(there)), there < place, 1, false);
        }
    }

    /// An early task waits longer, and one that is held back less long.
    fn hold_back(&mut self, timing: &mut Timing, task: usize, rng: &mut Rng) {
        let (row, own) = (timing.rows[task], timing.layout.model.tasks[task].release);
        let dates = &mut timing.layout.dates[task];
        let early = if dates.earliness.1 > 0.0 { dates.earliness.0 - row.end } else { 0 };
        let step = 1 + (rng.f64() * rng.f64() * 2.0 * timing.ways[task].length as f64) as Time;
        let release = match (early > 0, row.start == dates.release && row.start > own) {
            (true, is_held) if !is_held || rng.bool() => row.start + if rng.bool() { early } else { step.min(early) },
            (_, true) if rng.u8(..4) == 0 => own,
            (_, true) => (row.start - step).max(own),
            (_, false) => return,
        };
        self.old_release = Some((task, std::mem::replace(&mut dates.release, release)));
        self.note(timing.places[task] as usize..timing.places[task] as usize + 1);
    }

    fn note(&mut self, places: Range<usize>) {
        self.changed = self.changed.start.min(places.start)..self.changed.end.max(places.end);
    }

    fn set_way(&mut self, timing: &mut Timing, task: usize, number: u32) {
        let place = timing.places[task] as usize;
        self.old_ways.push((task, timing.numbers[task]));
        self.note(place..place + 1);
        timing.set_way(task, number);
    }

    /// Moves the task at one of two places beyond the other, with the next `run - 1` of its machine and all that are
    /// linked behind them. If `keeps_orders`, those take along what is behind them on their own machines, too.
    /// Gives the number that have moved.
    fn shift(
        &mut self,
        timing: &mut Timing,
        (first, last): (usize, usize),
        is_later: bool,
        run: usize,
        keeps_orders: bool,
    ) -> usize {
        let Timing { layout, list, ways, .. } = timing;
        let tasks = &mut list[first..=last];
        self.old_lists.push((first, self.old_tasks.len()..self.old_tasks.len() + tasks.len()));
        self.old_tasks.extend_from_slice(tasks);
        self.note(first..last + 1);
        if !is_later {
            tasks.reverse();
        }
        self.stamp += 1;
        self.carried.clear();
        let own_lane = layout.machines(&ways[tasks[0] as usize]).first().map(|hold| hold.lane);
        let mut run_left = run;
        let mut staying = 0;
        for step in 0..tasks.len() {
            let task = tasks[step] as usize;
            let holds = layout.machines(&ways[task]);
            let is_in_run = run_left > 0 && holds.first().map(|hold| hold.lane) == own_lane;
            let is_tied = self.task_marks[task] == self.stamp
                || holds.iter().any(|hold| self.machine_marks[hold.lane as usize] == self.stamp);
            if !is_in_run && !is_tied {
                tasks[staying] = task as u32;
                staying += 1;
                continue;
            }
            run_left -= usize::from(is_in_run);
            self.carried.push(task as u32);
            if is_later {
                layout.successors[task].iter().for_each(|&next| self.task_marks[next as usize] = self.stamp);
            } else {
                layout.predecessors[task].iter().for_each(|lag| self.task_marks[lag.other as usize] = self.stamp);
            }
            for hold in holds.iter().filter(|hold| keeps_orders && Some(hold.lane) != own_lane) {
                self.machine_marks[hold.lane as usize] = self.stamp;
            }
        }
        tasks[staying..].copy_from_slice(&self.carried);
        if !is_later {
            tasks.reverse();
        }
        timing.renumber(first..last + 1);
        timing.ticks += 10 + 3 * (last - first) as u64 / 2;
        self.carried.len()
    }

    pub fn undo(&mut self, timing: &mut Timing) {
        for (first, tasks) in self.old_lists.drain(..).rev() {
            timing.list[first..][..tasks.len()].copy_from_slice(&self.old_tasks[tasks]);
        }
        timing.renumber(self.changed.clone());
        self.old_release.take().into_iter().for_each(|(task, release)| timing.layout.dates[task].release = release);
        self.old_ways.drain(..).rev().for_each(|(task, number)| timing.set_way(task, number));
    }
}
