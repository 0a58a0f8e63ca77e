//! Simulated annealing on a list of tasks and their modes, for sums over the ends of tasks on shared crews.
//!
//! Serial generation decodes the list [Kolisch 1996]. A cursor sweeps over it, with the tasks before it in place, so a
//! trial decodes only from its change on. Each task bears a small part of the cost of its subproject's end. That tells
//! schedules of the same objective apart, and shows after a few tasks whether a trial is worth finishing.

mod moves;
mod stagger;
mod stakes;

use fastrand::Rng;
use gantline_model::{Feature, Features, Time};

use self::moves::Moves;
use self::stagger::Stagger;
use self::stakes::Stakes;
use super::annealing::{Cooling, allowance};
use super::genetic;
use super::offers::Offers;
use super::serial::{Decoded, Decoder, NEVER};
use crate::base::limits::SLICE;
use crate::worker::{Context, Turn, Worker};

const ACCEPTED: Features = genetic::ACCEPTED.but(&[Feature::Setups]);
/// A trial that is kept decodes all later tasks, which must not take much longer than a turn.
const MOST_TASKS: usize = 20_000;
/// The first and the last temperature of a round, in what it costs a mean subproject to end a mean task later.
const TEMPERATURES: (f64, f64) = (0.15, 0.025);
const TICKS_OF_FIRST_ROUND: u64 = 40_000;
/// A trial that is behind so many tasks after its last change is given up.
const PATIENCE: usize = 5;
/// The cursor moves on once in so many trials.
const TRIALS_PER_PLACE: u8 = 3;

/// A list with its modes and times.
struct Plan {
    list: Vec<u32>,
    places: Vec<u32>,
    modes: Vec<usize>,
    /// The start and the end of each task, and a last 0.
    times: Vec<Time>,
    /// The tasks before this place are on the decoder's timeline.
    cursor: usize,
}

struct ListSearch<'a> {
    context: &'a Context<'a>,
    decoder: Decoder,
    stakes: Stakes,
    /// The search for a first list, while it lasts.
    stagger: Option<Stagger>,
    moves: Moves,
    plan: Plan,
    /// The times that a trial has replaced, from the cursor on.
    replaced: Vec<(Time, Time)>,
    /// Its best schedule, and the value of that.
    record: (Decoded, f64),
    is_record_new: bool,
    cooling: Cooling,
    offers: Offers,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, mut rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let (problem, model) = (context.problem, context.problem.model);
    let count = model.tasks.len();
    let is_covered = problem.features.are_among(ACCEPTED)
        && problem.goal.caps.is_empty()
        && model.links.iter().all(|link| link.max.is_none())
        && (2..=MOST_TASKS).contains(&count);
    let stakes = is_covered.then(|| Stakes::new(problem))??;
    let moves = Moves::new(model)?;
    let mut decoder = Decoder::new(model, problem.features)?;
    let (first, last) = TEMPERATURES;
    Some(Box::new(ListSearch {
        context,
        stagger: Some(Stagger::new(context, &stakes, &mut decoder, &mut rng)),
        decoder,
        moves,
        plan: Plan { list: Vec::new(), places: vec![0; count], modes: Vec::new(), times: Vec::new(), cursor: 0 },
        replaced: Vec::new(),
        record: (Decoded::default(), f64::INFINITY),
        is_record_new: false,
        cooling: Cooling::new(first * stakes.unit, last * stakes.unit, TICKS_OF_FIRST_ROUND * count as u64),
        stakes,
        offers: Offers::default(),
        rng,
    }))
}

impl Plan {
    fn times_of(&self, task: usize) -> (Time, Time) {
        (self.times[2 * task], self.times[2 * task + 1])
    }

    fn set_times(&mut self, task: usize, times: (Time, Time)) {
        (self.times[2 * task], self.times[2 * task + 1]) = times;
    }

    fn makespan(&self) -> Time {
        self.times.iter().copied().fold(0, Time::max)
    }
}

impl ListSearch<'_> {
    fn keep_if_best(&mut self) {
        let Plan { times, modes, .. } = &self.plan;
        let times = &times[..times.len() - 1];
        let value = self.stakes.value(&self.decoder.modes, modes, times);
        self.decoder.ticks += modes.len() as u64;
        if value < self.record.1 {
            self.record =
                (Decoded { times: times.to_vec(), modes: modes.clone(), makespan: self.plan.makespan() }, value);
            self.is_record_new = true;
        }
    }

    /// Begins a sweep, with the list in the order of the starts. False if a task finds no room.
    fn rewind(&mut self) -> bool {
        let Self { decoder, plan, .. } = self;
        decoder.close(plan.makespan());
        self.moves.sort(plan);
        plan.cursor = 0;
        decoder.open();
        // Only where lags let tasks overlap can the new order change a time.
        for place in 0..plan.list.len() {
            let task = plan.list[place] as usize;
            plan.set_times(task, decoder.push(task, plan.modes[task], &plan.times));
            if plan.times_of(task).1 >= NEVER {
                return false;
            }
        }
        decoder.close(plan.makespan());
        decoder.open();
        decoder.ticks += 20 * plan.list.len() as u64;
        true
    }

    /// Goes back to the best schedule that any worker has.
    fn begin_round(&mut self) -> bool {
        if let Some((best, objective)) = self.context.incumbent.best().filter(|best| (best.1 as f64) < self.record.1) {
            let mut modes = best.tasks.iter().flatten().map(|at| at.mode).collect::<Vec<_>>();
            self.decoder.modes.make_usable(&mut modes);
            self.record = (Decoded::of(&best, modes, 1), objective as f64);
        }
        if self.record.1 == f64::INFINITY {
            return false;
        }
        self.decoder.close(self.plan.makespan());
        self.plan.times = [&self.record.0.times[..], &[0]].concat();
        self.plan.modes.clone_from(&self.record.0.modes);
        self.decoder.modes.count(&self.plan.modes);
        self.rewind()
    }

    /// Decodes the list from the cursor on, after changes up to place `last`, and keeps the times unless they cost more
    /// than `allowance` more.
    fn try_change(&mut self, last: usize, allowance: f64) -> bool {
        let Self { decoder, plan, stakes, replaced, .. } = self;
        replaced.clear();
        let (mut loss, mut has_changed) = (0.0, self.moves.has_switched());
        let mut is_lost = false;

        for place in plan.cursor..plan.list.len() {
            let task = plan.list[place] as usize;
            let (old, new) = (plan.times_of(task), decoder.push(task, plan.modes[task], &plan.times));
            replaced.push(old);
            plan.set_times(task, new);
            loss += stakes.energy(task, new.1) - stakes.energy(task, old.1);
            has_changed |= new != old;
            is_lost = new.1 >= NEVER || place >= last + PATIENCE && loss > allowance;
            if is_lost || place >= last && !has_changed {
                break;
            }
        }
        let is_kept = !is_lost && loss <= allowance;
        for (place, &old) in (plan.cursor..).zip(&*replaced) {
            let task = plan.list[place] as usize;
            decoder.pop(task, plan.modes[task], plan.times_of(task));
            if !is_kept {
                plan.set_times(task, old);
            }
        }
        decoder.ticks += 10 + 5 * replaced.len() as u64;
        if is_kept && has_changed {
            self.keep_if_best();
        }
        is_kept
    }

    /// False if it cannot go on.
    fn anneal(&mut self) -> bool {
        let Self { decoder, plan, stakes, moves, rng, .. } = self;
        decoder.ticks += 15;
        if rng.u8(..TRIALS_PER_PLACE) == 0 {
            let task = plan.list[plan.cursor] as usize;
            decoder.put(task, plan.modes[task], plan.times_of(task));
            plan.cursor += 1;
            return plan.cursor < plan.list.len() || self.rewind();
        }
        let Some((last, price)) = moves.make(plan, stakes, &mut decoder.modes, rng) else { return true };
        let allowance = allowance(self.cooling.temperature(), &mut self.rng);
        if !self.try_change(last, allowance - price) {
            self.moves.undo(&mut self.plan, &mut self.decoder.modes);
        }
        true
    }

    fn advance(&mut self) -> bool {
        let Some(stagger) = &mut self.stagger else { return self.anneal() };
        let limits = self.context.incumbent.limits;
        if let Some(better) = stagger.try_offsets(self.context, &self.stakes, &mut self.decoder, &mut self.rng) {
            self.record = better;
            self.is_record_new = true;
        }
        if !stagger.is_settled(limits) {
            return true;
        }
        self.stagger = None;
        self.begin_round()
    }
}

impl Worker for ListSearch<'_> {
    fn take_turn(&mut self) -> Turn {
        let incumbent = self.context.incumbent;
        let mut goes_on = true;
        while goes_on && self.decoder.ticks < SLICE {
            goes_on = self.advance();
        }
        if goes_on && self.stagger.is_none() && self.cooling.advance(self.decoder.ticks, incumbent.limits) {
            goes_on = self.begin_round();
        }
        let is_worth_offering = std::mem::take(&mut self.is_record_new)
            && self.record.1 < incumbent.objective() as f64
            && self.stakes.meets_deadlines(&self.record.0.times);
        let found = is_worth_offering.then(|| self.decoder.schedule(&self.record.0));
        let turn = self.offers.end_turn(self.context, std::mem::take(&mut self.decoder.ticks), found);
        Turn { is_done: turn.is_done || !goes_on, ..turn }
    }

    fn generality(&self) -> i32 {
        if self.stakes.subprojects.len() > 1 { -1 } else { 0 }
    }
}
