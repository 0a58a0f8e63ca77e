//! Simulated annealing on the sequences of machines, with setups, calendars, crews, due dates and costs.
//!
//! One list of all tasks gives each machine its sequence, and each crew the order in which it serves. Every move
//! is timed exactly. Where earliness counts, a task may also be held back. The search begins from the best of many
//! dispatched lists, and then anneals in rounds, each from the best schedule that any worker has.

mod dispatch;
mod front;
mod layout;
mod moves;
mod reinsertion;
mod roster;
mod tails;
mod timing;

use fastrand::Rng;
use gantline_model::{Feature, Features, Model, Time};

use self::dispatch::{Outlook, Rule};
use self::layout::Layout;
use self::moves::Moves;
use self::reinsertion::Reinsertion;
use self::timing::Timing;
use crate::base::limits::SLICE;
use crate::local::annealing::{GROWTH, Thermostat};
use crate::problem::PLAIN;
use crate::problem::families::Families;
use crate::problem::lead::Lead;
use crate::problem::splitting::may_stay_whole;
use crate::worker::{Context, Turn, Worker};

/// Dispatching ends after this many rules in a row that are no better.
const PATIENCE: usize = 50;
/// The worsening moves of the first round; later ones are longer.
const FIRST_LENGTH: f64 = 20_000.0;
/// The share of those that is accepted as a round ends. Linked tasks on a path to the greatest end lose little by a
/// move. A sum feels every delay, and tasks without links jump further.
const SHARE_FOR_GREATEST: f64 = 0.014;
const SHARE_FOR_SUMS: f64 = 0.0015;
const SHARE_FOR_EARLINESS: f64 = 0.005;
const SHARE_WITHOUT_LINKS: f64 = 0.0002;
/// The greatest share, and the moves for each task from which a round can recover from it.
const HOTTEST: f64 = 0.2;
const LEAST_LENGTH_TO_HEAT: f64 = 400.0;
const GROWTH_WHEN_HOT: f64 = 1.2;
/// With more moves than this for each task, several rounds do better than one.
const LENGTH_TO_SETTLE: f64 = 1000.0;
/// A model with earliness and no more tasks than this is better served by exact times for each order.
const MOST_TASKS_FOR_EXACT_TIMES: usize = 120;
/// The list is sorted by time after this many accepted moves, so that neighbours in it stay neighbours in time.
const MOST_UNSORTED: usize = 60;

const ACCEPTED: Features = PLAIN.but(&[Feature::Levels]).and(&[
    Feature::Splitting,
    Feature::Needs,
    Feature::OpenRanges,
    Feature::Changeovers,
    Feature::Modes,
    Feature::Ranges,
    Feature::Breaks,
    Feature::Calendars,
    Feature::Setups,
]);

/// A list with its ways, and its energy.
#[derive(Clone, Default)]
struct Record {
    list: Vec<u32>,
    numbers: Vec<u32>,
    /// Only where earliness counts.
    releases: Vec<Time>,
    energy: f64,
}

impl Record {
    fn store(&mut self, timing: &Timing, energy: f64) {
        self.list.clone_from(&timing.list);
        self.numbers.clone_from(&timing.numbers);
        self.releases.clear();
        if timing.layout.weights.earliness > 0.0 {
            self.releases.extend(timing.layout.dates.iter().map(|dates| dates.release));
        }
        self.energy = energy;
    }
}

struct Sequences<'a> {
    context: &'a Context<'a>,
    timing: Timing<'a>,
    moves: Moves,
    /// Takes the place of those moves where it suits, while every rule is kept.
    reinsertion: Option<Reinsertion>,
    outlooks: Vec<Outlook>,
    /// The best rule so far, and the dispatches that are left unless one finds a better.
    rule: Rule,
    dispatches_left: usize,
    record: Record,
    /// Whether the record keeps every rule, and is still to be offered.
    is_record_new: bool,
    thermostat: Thermostat,
    /// The record as the last round began, and how many times its usual share that round began with.
    energy_before: f64,
    heat: f64,
    /// The moves that were accepted since the list was last sorted by time.
    unsorted: usize,
    rng: Rng,
}

/// Whether each task needs one resource at most.
fn is_simple(model: &Model) -> bool {
    model.tasks.iter().flat_map(|task| &task.modes).all(|mode| mode.uses.len() <= 1 && mode.needs.is_empty())
}

pub fn worker<'a>(context: &'a Context<'a>, families: &Families, mut rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    let model = problem.model;
    let is_covered = problem.features.are_among(ACCEPTED) && model.tasks.iter().all(may_stay_whole);
    // The tabu search estimates the moves of a shop in constant time, flexible or not.
    let is_for_tabu =
        problem.goal.is_makespan() && problem.features.are_among(PLAIN.and(&[Feature::Modes])) && is_simple(model);
    if !is_covered || is_for_tabu || !problem.goal.caps.is_empty() || model.tasks.is_empty() {
        return None;
    }
    let layout = Layout::new(problem, families)?;
    let has_choices = layout.ways.total() > layout.len() || layout.changeovers.len() > 1;

    let outlooks = dispatch::outlooks(&layout);
    let mut timing = Timing::new(layout);
    let weights = &timing.layout.weights;
    let of_time: f64 = timing.layout.dates.iter().map(|dates| dates.weight).sum::<f64>()
        * (weights.completion + weights.tardiness + weights.late + weights.earliness);
    timing.penalty = 10.0 * (1.0 + weights.greatest + of_time);
    timing.toll = if has_choices { 0.5 * weights.greatest / timing.layout.machine_count as f64 } else { 0.0 };
    timing.ticks = 100 * timing.layout.ways.total() as u64;
    let mut thermostat = Thermostat::new([HOTTEST; 2], FIRST_LENGTH);
    thermostat.rounds.enough = LENGTH_TO_SETTLE * model.tasks.len() as f64;
    Some(Box::new(Sequences {
        context,
        moves: Moves::new(&timing),
        reinsertion: Reinsertion::new(&timing, &mut rng),
        outlooks,
        rule: Rule::USUAL,
        dispatches_left: PATIENCE,
        record: Record { energy: f64::INFINITY, ..Record::default() },
        is_record_new: false,
        thermostat,
        energy_before: f64::INFINITY,
        heat: 1.0,
        unsorted: 0,
        timing,
        rng,
    }))
}

impl Sequences<'_> {
    /// Says whether the present list is a record.
    fn keep_if_best(&mut self) -> bool {
        let timing = &mut self.timing;
        let energy = timing.objective() + timing.penalty * timing.totals.overrun as f64;
        if energy >= self.record.energy {
            return false;
        }
        self.record.store(timing, energy);

        self.is_record_new = timing.totals.overrun == 0;
        timing.ticks += timing.list.len() as u64 / 16;
        true
    }

    fn load(&mut self, record: &Record) {
        self.timing.list.clone_from(&record.list);
        self.timing.hold_until(&record.releases);
        record.numbers.iter().enumerate().for_each(|(task, &number)| self.timing.set_way(task, number));
        self.timing.time_afresh();
        self.forget_paths();
    }

    fn forget_paths(&mut self) {
        self.moves.forget_path();
        if let Some(reinsertion) = &mut self.reinsertion {
            let last = self.timing.list.len() - 1;
            reinsertion.refresh(&mut self.timing, last);
        }
    }

    /// Says whether the record is the best schedule yet.
    fn offer_record(&mut self) -> bool {
        let incumbent = self.context.incumbent;
        if !std::mem::take(&mut self.is_record_new) || self.record.energy >= incumbent.objective() as f64 {
            return false;
        }
        let mut present = Record::default();
        present.store(&self.timing, 0.0);
        self.load(&self.record.clone());
        let improved = incumbent.offer(self.timing.schedule());
        self.load(&present);
        self.timing.ticks += 20 * present.list.len() as u64;
        improved
    }

    fn dispatch(&mut self) {
        let rule = if self.record.list.is_empty() { self.rule } else { self.rule.near(&mut self.rng) };
        self.dispatches_left -= 1;
        if rule.dispatch(&mut self.timing, &self.outlooks, self.context.incumbent.limits) && self.keep_if_best() {
            self.rule = rule;
            self.dispatches_left = PATIENCE;
        }
    }

    fn go_back_to_best(&mut self) {
        match self.context.incumbent.best().filter(|best| (best.1 as f64) < self.record.energy) {
            Some((best, _)) => self.timing.adopt(&best),
            None => self.load(&self.record.clone()),
        }
        self.forget_paths();
    }

    /// A longer round can afford to begin hotter. After one that gained nothing it must, to leave the record behind.
    fn begin_round(&mut self) {
        self.go_back_to_best();

        self.thermostat.rounds.begin(if self.heat > 1.0 { GROWTH_WHEN_HOT } else { GROWTH });
        let per_task = self.thermostat.rounds.length / self.timing.list.len() as f64;
        let layout = &self.timing.layout;
        let level = match (2 * layout.successors.total() > layout.len(), layout.weights.sums_ends()) {
            (true, false) => SHARE_FOR_GREATEST,
            (true, true) if layout.weights.earliness > 0.0 => SHARE_FOR_EARLINESS,
            (true, true) => SHARE_FOR_SUMS,
            (false, _) => SHARE_WITHOUT_LINKS,
        };
        let last = level * (self.rng.f64() - 0.5).exp();
        let is_barren = std::mem::replace(&mut self.energy_before, self.record.energy) == self.record.energy;
        self.heat =
            if is_barren && per_task > LEAST_LENGTH_TO_HEAT { (3.0 * self.heat).min(HOTTEST / last) } else { 1.0 };
        let first = last * (0.7 * per_task.sqrt()).clamp(1.5, 15.0) * self.heat;
        self.thermostat.shares = [first.min(HOTTEST), last];
    }

    /// Says whether it has kept a random move.
    fn try_any_move(&mut self) -> bool {
        let Self { timing, moves, rng, .. } = self;
        if !moves.make(timing, rng) {
            return false;
        }
        let energy = timing.energy();
        if !timing.try_change(moves.changed.clone(), energy + self.thermostat.allowance(rng)) {
            moves.undo(timing);
            self.thermostat.record(false);
            return false;
        }
        if timing.energy() > energy + 1e-6 {
            self.thermostat.record(true);
        }
        self.forget_paths();
        true
    }

    fn anneal(&mut self) {
        let has_changed = match &mut self.reinsertion {
            Some(reinsertion) if self.timing.totals.overrun == 0 => {
                reinsertion.try_move(&mut self.timing, &mut self.rng)
            }
            _ => self.try_any_move(),
        };
        if !has_changed {
            return;
        }
        self.unsorted += 1;
        self.keep_if_best();
        if self.unsorted > MOST_UNSORTED {
            self.unsorted = 0;
            self.timing.drop_idle_holds();
            self.timing.sort_by(self.timing.rows.iter().map(|row| row.start).collect());
            self.forget_paths();
        }
    }
}

impl Worker for Sequences<'_> {
    fn generality(&self) -> i32 {
        let (problem, layout) = (self.context.problem, &self.timing.layout);
        let is_linked = !problem.model.links.is_empty();
        if layout.weights.earliness > 0.0 && problem.is_plain() {
            if layout.len() <= MOST_TASKS_FOR_EXACT_TIMES { 1 } else { -1 }
        } else if Lead::of(problem).is_some() && (problem.is_plain() || is_linked && layout.has_one_machine_each()) {
            // Tabu search or the engine does better on one longest path through fixed ways.
            i32::from(!layout.has_crews())
        } else {
            -1
        }
    }

    fn take_turn(&mut self) -> Turn {
        let limits = self.context.incumbent.limits;
        let count = self.timing.list.len();
        self.thermostat.watch(limits);

        let mut improved = false;
        let end = self.timing.ticks + SLICE.max(100 * count as u64);
        while self.timing.ticks < end && (count < 1000 || !limits.is_reached()) {
            if self.dispatches_left > 0 {
                self.dispatch();
                improved |= self.offer_record();
            } else if self.thermostat.rounds.is_over() {
                self.begin_round();
            } else {
                self.anneal();
            }
        }
        improved |= self.offer_record();
        if let Some(reinsertion) = self.reinsertion.as_mut().filter(|_| self.dispatches_left == 0)
            && reinsertion.cooling.advance(self.timing.ticks, limits)
        {
            self.go_back_to_best();
        }
        Turn { ticks: std::mem::take(&mut self.timing.ticks), improved, is_done: !limits.has_time_for(200 * count) }
    }
}
