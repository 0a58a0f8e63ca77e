//! Simulated annealing on the sequences of machines, with setups, calendars, crews and any regular objective.
//!
//! One list of all tasks gives each machine its sequence, and each crew the order in which it serves. Every move
//! is timed exactly. The search begins from the best of many dispatched lists, and then anneals in rounds of
//! growing length, each from the best schedule that any worker has.

mod dispatch;
mod front;
mod layout;
mod moves;
mod shifts;
mod timing;

use fastrand::Rng;
use gantline_model::{Feature, Features};

use self::dispatch::{Outlook, Rule};
use self::layout::Layout;
use self::moves::Moves;
use self::timing::Timing;
use crate::base::limits::SLICE;
use crate::problem::PLAIN;
use crate::problem::families::Families;
use crate::problem::splitting::may_stay_whole;
use crate::worker::{Context, Turn, Worker};

pub fn knob(at: usize, usual: f64) -> f64 {
    static KNOBS: std::sync::LazyLock<Vec<Option<f64>>> =
        std::sync::LazyLock::new(|| (0..20).map(|at| std::env::var(format!("K{at}")).ok()?.parse().ok()).collect());
    KNOBS[at].unwrap_or(usual)
}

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
#[derive(Clone)]
struct Record {
    list: Vec<u32>,
    numbers: Vec<u32>,
    energy: f64,
}

struct Sequences<'a> {
    context: &'a Context<'a>,
    timing: Timing<'a>,
    moves: Moves,
    outlooks: Vec<Outlook>,
    /// The best rule so far, and the dispatches that are left unless one finds a better.
    rule: Rule,
    dispatches_left: usize,
    record: Record,
    /// The objective of the record, if that keeps every rule and is still to be offered.
    is_record_new: bool,
    record_objective: f64,
    temperature: f64,
    /// Whether a worsening move has been accepted yet. Until then the temperature rises fast.
    is_warm: bool,
    /// The share of worsening moves to accept, the factor by which each lowers it, and their number in this round.
    share: f64,
    last_share: f64,
    decay: f64,
    length: f64,
    /// The moves that were accepted since the list was last sorted by time.
    unsorted: usize,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, families: &Families, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    let model = problem.model;
    let is_covered = problem.features.are_among(ACCEPTED) && model.tasks.iter().all(may_stay_whole);
    if !is_covered || !problem.goal.caps.is_empty() || model.tasks.is_empty() {
        return None;
    }
    let layout = Layout::new(problem, families)?;
    let has_choices = layout.ways.total() > layout.len() || layout.changeovers.len() > 1;
    // The tabu search estimates such moves in constant time.
    if problem.goal.is_makespan() && problem.is_plain() && layout.is_simple() {
        return None;
    }
    let outlooks = dispatch::outlooks(&layout);
    let mut timing = Timing::new(layout);
    let weights = &timing.layout.weights;
    let of_time: f64 = timing.layout.dates.iter().map(|dates| dates.weight).sum::<f64>()
        * (weights.completion + weights.tardiness + weights.late);
    timing.penalty = 10.0 * (1.0 + weights.greatest + of_time);
    timing.toll = if has_choices { knob(4, 0.5) * weights.greatest / timing.layout.machine_count as f64 } else { 0.0 };
    timing.ticks = 200 * timing.layout.ways.total() as u64;
    Some(Box::new(Sequences {
        context,
        moves: Moves::new(&timing),
        outlooks,
        rule: Rule::USUAL,
        dispatches_left: knob(5, 20.0) as usize,
        record: Record { list: Vec::new(), numbers: Vec::new(), energy: f64::INFINITY },
        is_record_new: false,
        record_objective: f64::INFINITY,
        temperature: 0.1,
        is_warm: false,
        share: 0.0,
        last_share: 0.0,
        decay: 0.0,
        length: knob(6, 10000.0),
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
        self.record.list.clone_from(&timing.list);
        self.record.numbers.clone_from(&timing.numbers);
        self.record.energy = energy;
        self.record_objective = timing.objective();
        self.is_record_new = timing.totals.overrun == 0;
        timing.ticks += timing.list.len() as u64 / 16;
        true
    }

    fn load(&mut self, record: &Record) {
        self.timing.list.clone_from(&record.list);
        record.numbers.iter().enumerate().for_each(|(task, &number)| self.timing.set_way(task, number));
        self.timing.time_afresh();
        self.moves.forget_path();
    }

    /// Says whether the record is the best schedule yet.
    fn offer_record(&mut self) -> bool {
        let incumbent = self.context.incumbent;
        if !std::mem::take(&mut self.is_record_new) || self.record_objective >= incumbent.objective() as f64 {
            return false;
        }
        let present = Record { list: self.timing.list.clone(), numbers: self.timing.numbers.clone(), energy: 0.0 };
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
            self.dispatches_left = knob(5, 20.0) as usize;
        }
    }

    /// A longer round can afford to begin hotter.
    fn begin_round(&mut self) {
        match self.context.incumbent.best().filter(|best| (best.1 as f64) < self.record.energy) {
            Some((best, _)) => self.timing.adopt(&best),
            None => self.load(&self.record.clone()),
        }
        self.moves.forget_path();
        self.length *= knob(7, 2.0);
        let per_task = self.length / self.timing.list.len() as f64;
        let layout = &self.timing.layout;
        // Moves on critical paths lose little. Free tasks jump further, and a sum feels every delay.
        let level = match (2 * layout.successors.total() > layout.len(), layout.weights.sums_ends()) {
            (true, false) => knob(8, 0.008),
            (true, true) => knob(13, 0.002),
            (false, _) => knob(14, 0.0005),
        };
        self.last_share = level * (self.rng.f64() - 0.5).exp();
        self.share = self.last_share * (knob(9, 0.7) * per_task.sqrt()).clamp(1.5, knob(10, 15.0));
        self.decay = (self.last_share / self.share).powf(1.0 / self.length);
    }

    fn anneal(&mut self) {
        let Self { timing, moves, rng, .. } = self;
        if !moves.make(timing, rng) {
            return;
        }
        let energy = timing.energy();
        let is_accepted = timing.try_change(moves.changed.clone(), energy - self.temperature * rng.f64().ln());
        if !is_accepted {
            moves.undo(timing);
            self.temperature =
                (self.temperature * (1.0 + 0.05 * self.share + if self.is_warm { 0.0 } else { 0.02 })).min(1e30);
            self.share *= self.decay;
            return;
        }
        if timing.energy() > energy + 1e-6 {
            self.temperature *= 0.95;
            self.is_warm = true;
        }
        moves.forget_path();
        self.unsorted += 1;
        self.keep_if_best();
        if self.unsorted > knob(11, 60.0) as usize {
            self.unsorted = 0;
            self.timing.sort_by(self.timing.rows.iter().map(|row| row.start).collect());
        }
    }
}

impl Worker for Sequences<'_> {
    fn take_turn(&mut self) -> Turn {
        let limits = self.context.incumbent.limits;
        let count = self.timing.list.len();
        let mut improved = false;
        while self.timing.ticks < SLICE.max(200 * count as u64) && (count < 1000 || !limits.is_reached()) {
            if self.dispatches_left > 0 {
                self.dispatch();
                improved |= self.offer_record();
            } else if self.share <= self.last_share {
                self.begin_round();
            } else {
                self.anneal();
            }
        }
        improved |= self.offer_record();
        Turn { ticks: std::mem::take(&mut self.timing.ticks), improved, is_done: !limits.has_time_for(200 * count) }
    }
}
