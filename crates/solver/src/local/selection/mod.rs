//! Simulated annealing for overbooked machines: which of many independent tasks to take, where, and in what order.
//!
//! A move is an ejection chain [Glover 1996]. One task goes to a random place and ejects what is in its way. Each
//! ejected task goes where it ejects the least, until the loss is small enough to accept. Earliest and latest starts
//! tell in constant time whether a task fits, so the work of a move does not grow with the model.

mod sequence;
mod ways;

use fastrand::Rng;
use gantline_model::{Placement, ResourceId, Schedule};

use self::sequence::Sequence;
use self::ways::{Way, Ways};
use crate::base::limits::SLICE;
use crate::local::annealing::Cooling;
use crate::local::offers::Offers;
use crate::problem::families::Families;
use crate::worker::{Context, Turn, Worker};

/// The most tasks that one move places.
const LONGEST_CHAIN: usize = 5;
const MOST_EJECTED: usize = 3;
/// The most positions that are tried for one way, which matters where windows are wide.
const MOST_POSITIONS: usize = 24;
/// The first and the last temperature of a round, in mean gains of a task.
const TEMPERATURES: (f64, f64) = (0.12, 0.02);

/// A way, and the range of its machine's slots that it would replace.
#[derive(Clone, Copy)]
struct Place {
    way: Way,
    from: usize,
    to: usize,
}

struct Selection<'a> {
    context: &'a Context<'a>,
    ways: Ways,
    sequences: Vec<Sequence<'a>>,
    /// For each task.
    taken: Vec<Option<Way>>,
    cost: i64,
    /// The tasks that the first pass has yet to try; the last has the most gain for its length.
    untried: Vec<usize>,
    /// What this move has done: a way, its position, and whether it went in.
    journal: Vec<(Way, usize, bool)>,
    ejected: Vec<Way>,
    cooling: Cooling,
    offers: Offers,
    rng: Rng,
    ticks: u64,
}

pub fn worker<'a>(context: &'a Context<'a>, families: &'a Families, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let model = context.problem.model;
    let ways = Ways::new(context.problem, families)?;
    let sequence = |index: usize| {
        let setups = model.resources[index].as_renewable().map_or(&[][..], |rule| &rule.setups);
        Sequence::new(ResourceId::new(index), setups, families, ways.calendars.clone())
    };
    let density =
        |task: usize| ways.of_task[task].iter().map(|it| it.gain as f64 / it.length as f64).fold(0.0, f64::max);
    let mut untried: Vec<usize> = (0..model.tasks.len()).collect();
    untried.sort_by_cached_key(|&task| density(task).to_bits());
    let (first, last) = TEMPERATURES;
    Some(Box::new(Selection {
        context,
        sequences: (0..model.resources.len()).map(sequence).collect(),
        taken: vec![None; untried.len()],
        cost: ways.cost_of_none,
        journal: Vec::new(),
        ejected: Vec::new(),
        cooling: Cooling::new(first * ways.mean_gain, last * ways.mean_gain, 5000 * untried.len() as u64),
        offers: Offers::default(),
        untried,
        ways,
        rng,
        ticks: 0,
    }))
}

impl Selection<'_> {
    fn apply(&mut self, way: Way, position: usize, goes_in: bool) {
        let sequence = &mut self.sequences[way.machine];
        let steps = if goes_in { sequence.insert(position, way) } else { sequence.remove(position) };
        self.ticks += 2 * steps as u64;
        self.taken[way.task] = goes_in.then_some(way);
        self.cost += if goes_in { -way.gain } else { way.gain };
    }

    fn change(&mut self, way: Way, position: usize, goes_in: bool) {
        self.apply(way, position, goes_in);
        self.journal.push((way, position, goes_in));
    }

    fn occupy(&mut self, Place { way, from, to }: Place) {
        for position in (from..to).rev() {
            let other = self.sequences[way.machine].slots[position].way;
            self.change(other, position, false);
            self.ejected.push(other);
        }
        self.change(way, from, true);
    }

    /// The positions that are worth trying.
    fn positions(&mut self, way: &Way) -> std::ops::Range<usize> {
        let sequence = &self.sequences[way.machine];
        let first = sequence.first_position(way).saturating_sub(1);
        let is_open = |slot: &sequence::Slot| slot.earliest + slot.way.length <= way.last_start;
        let end = (sequence.slots.partition_point(is_open) + 1).max(first + 1);
        self.ticks += 14;
        let first = if end - first > MOST_POSITIONS { self.rng.usize(first..=end - MOST_POSITIONS) } else { first };
        first..end.min(first + MOST_POSITIONS)
    }

    /// The place that begins at `from`, and the gain that it ejects, if that is at most `most`.
    /// What this move has put in is not ejected again.
    fn place_at(&mut self, way: &Way, from: usize, most: i64) -> Option<(Place, i64)> {
        let sequence = &self.sequences[way.machine];
        let start = sequence.earliest(way, from);
        self.ticks += 3;
        (start <= way.last_start).then_some(())?;
        let mut loss = 0;
        for to in from..=from + MOST_EJECTED {
            self.ticks += 3;
            if start <= sequence.latest(way, to) {
                return (loss <= most).then_some((Place { way: *way, from, to }, loss));
            }
            let other = &sequence.slots.get(to)?.way;
            loss += other.gain;
            (loss <= most && self.journal.iter().all(|entry| entry.0.task != other.task)).then_some(())?;
        }
        None
    }

    /// The place that gains most, net of what it ejects, if that is at least `least`.
    fn best_place(&mut self, task: usize, mut least: i64, may_eject: bool) -> Option<Place> {
        let mut best = None;
        let mut ties = 0;
        for index in 0..self.ways.of_task[task].len() {
            let way = self.ways.of_task[task][index];
            for from in self.positions(&way) {
                let most = if may_eject { way.gain - least } else { 0.min(way.gain - least) };
                let Some((place, loss)) = self.place_at(&way, from, most) else { continue };
                ties = if way.gain - loss > least { 1 } else { ties + 1 };
                least = way.gain - loss;
                if self.rng.u32(..ties) == 0 {
                    best = Some(place);
                }
            }
        }
        best
    }

    fn try_move(&mut self, allowance: i64) {
        let ceiling = self.cost.saturating_add(allowance);
        let task = self.rng.usize(..self.taken.len());
        self.ticks += 15;
        let Some(&way) = self.rng.choice(&self.ways.of_task[task]) else { return };
        self.journal.clear();
        self.ejected.clear();
        if let Some(own) = self.taken[task] {
            let position = self.sequences[own.machine].position_of(&own);
            self.ticks += 10;
            if !self.sequences[own.machine].can_spare(position) {
                return;
            }
            self.change(own, position, false);
        }
        let positions = self.positions(&way);
        let from = self.rng.usize(positions);
        if let Some((place, _)) = self.place_at(&way, from, i64::MAX) {
            self.occupy(place);
        }
        for _ in 1..LONGEST_CHAIN {
            let Some(index) = (0..self.ejected.len()).max_by_key(|&index| self.ejected[index].gain) else { break };
            let next = self.ejected.swap_remove(index);
            if let Some(place) = self.best_place(next.task, 0, true) {
                self.occupy(place);
            }
        }
        if self.cost > ceiling {
            while let Some((way, position, went_in)) = self.journal.pop() {
                self.apply(way, position, !went_in);
            }
        }
    }

    fn schedule(&self) -> Schedule {
        let mut rows = vec![None; self.taken.len()];
        for slot in self.sequences.iter().flat_map(|sequence| &sequence.slots) {
            let at = rows[slot.way.task].insert(Placement::new(slot.earliest, slot.earliest + slot.way.length));
            at.mode = slot.way.mode;
        }
        Schedule::new(rows)
    }

    fn is_record(&self) -> bool {
        self.cost < self.ways.ruinous && self.cost * self.ways.weight < self.context.incumbent.objective()
    }
}

impl Worker for Selection<'_> {
    fn take_turn(&mut self) -> Turn {
        // An offer costs as much as many moves, so a record is only improved upon until the turn is over.
        let least_ticks = 200 * self.taken.len() as u64;
        while self.ticks < if self.is_record() { least_ticks.min(20 * SLICE) } else { SLICE } {
            if let Some(task) = self.untried.pop() {
                self.journal.clear();
                self.ticks += 10;
                self.best_place(task, 0, false).into_iter().for_each(|place| self.occupy(place));
            } else {
                let allowance = if self.is_record() { 0 } else { self.cooling.allowance(&mut self.rng) };
                self.try_move(allowance);
            }
        }
        self.cooling.advance(self.ticks, self.context.incumbent.limits);
        let found = self.is_record().then(|| self.schedule());
        self.offers.end_turn(self.context, std::mem::take(&mut self.ticks), found)
    }
}
