//! Job shops: tabu search from dispatched schedules, then path relinking between the best [Peng et al. 2015].

mod aims;
mod choices;
mod decomposition;
mod dispatch;
mod elite;
mod floor;
mod graph;
mod manners;
mod sequence;
mod tabu;

use std::sync::{Mutex, MutexGuard, PoisonError};

use fastrand::Rng;
use gantline_model::{Feature, Time};

use self::decomposition::Decomposition;
use self::dispatch::{balanced_modes, dispatch};
pub use self::elite::Elite;
use self::floor::Floor;
use self::graph::Solution;
use self::tabu::Tabu;
use super::guide::modes_of;
use crate::base::limits::SLICE;
use crate::problem::Problem;
use crate::problem::project::starts_of;
use crate::worker::{Context, NONE, Turn, Worker};

/// A larger shop is only dispatched here, and then improved stretch by stretch.
const MOST_OPERATIONS_WHOLE: usize = 2500;
/// A shorter stretch gains nothing over the whole.
const LEAST_OPERATIONS_FOR_STRETCHES: usize = 300;

struct Shop<'a> {
    context: &'a Context<'a>,
    elite: &'a Mutex<Elite>,
    floor: Floor<'a>,
    tabu: Tabu,
    /// The best of the present run of the tabu search.
    record: Solution,
    /// The steps since that was found; `None` between runs.
    stale: Option<u64>,
    /// A run ends after this many steps without a record.
    patience: u64,
    /// Rounds of dispatching left before the first run.
    rounds_left: usize,
    rng: Rng,
}

/// A record that any schedule beats.
fn no_record() -> Solution {
    Solution { length: Time::MAX, ..Solution::default() }
}

pub fn worker<'a>(context: &'a Context<'a>, elite: &'a Mutex<Elite>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let floor = Floor::new(context)?;
    let tabu = Tabu::new(&floor.graph);
    let rounds_left = (floor.graph.none() as usize / 20).clamp(3, 40);
    Some(Box::new(Shop {
        context,
        elite,
        floor,
        tabu,
        record: no_record(),
        stale: None,
        patience: 0,
        rounds_left,
        rng,
    }))
}

/// The worker that improves the best schedule stretch by stretch, for a large shop without modes.
pub fn decomposition_worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    suits_stretches(context.problem).then_some(())?;
    let floor = Floor::new(context).filter(|floor| !floor.has_crews())?;
    Some(Box::new(Decomposition::new(context, floor, rng)))
}

/// Whether tabu search, if it applies, sees only a part of the resources.
pub fn overlooks_crews(problem: &Problem) -> bool {
    choices::Choices::new(problem.model).is_some_and(|choices| choices.has_crews)
}

fn suits_stretches(problem: &Problem) -> bool {
    !problem.features.has(Feature::Modes) && problem.project.len() >= LEAST_OPERATIONS_FOR_STRETCHES
}

impl<'a> Shop<'a> {
    fn elite(&self) -> MutexGuard<'a, Elite> {
        self.elite.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Dispatches by the most work left in the job, each job's weighted by up to `noise` percent more.
    fn dispatch_afresh(&mut self, noise: Time) {
        let graph = &mut self.floor.graph;
        let modes = balanced_modes(graph, &mut self.rng);
        let side = usize::from(self.rng.bool());
        let mut priorities = vec![0; modes.len()];
        for last in (0..graph.none()).filter(|&at| graph.node(at).job[1 - side] == graph.none()) {
            let mut at = last;
            let mut work = 0;
            let weight = 100 + self.rng.i64(0..=noise);
            let mut urgency = 0;
            while at != graph.none() {
                urgency = if side == 0 { graph.detail(at).delivery.max(urgency) } else { 0 };
                priorities[at as usize] = work * weight + 100 * urgency;
                work += graph.choices[at as usize][modes[at as usize]].length + graph.node(at).wait[side];
                at = graph.node(at).job[side];
            }
        }
        graph.load(&dispatch(graph, &modes, &priorities, side), &modes);
        graph.ticks += 100 * modes.len() as u64;
    }

    /// Stretches each job evenly over the same span, and orders each machine by that. Where the jobs are
    /// nearly as long as the schedule, it pays to keep a machine waiting, which dispatching never does.
    fn spread_jobs(&mut self) {
        let graph = &mut self.floor.graph;
        let (modes, mut keys) = (graph.modes.clone(), vec![0; graph.none() as usize]);
        for &last in &graph.last_operations {
            let job = || {
                std::iter::successors(Some(last), |&at| Some(graph.node(at).job[0]).filter(|&at| at != graph.none()))
            };
            let length = |at: u32| (graph.node(at).length + graph.node(at).wait[0]) as f64;
            let total = job().map(length).sum::<f64>().max(1.0);
            let mut after = 0.0;
            for at in job() {
                keys[at as usize] = -((after + length(at) / 2.0) / total * 1e12) as Time;
                after += length(at);
            }
        }
        graph.load(&keys, &modes);
    }

    /// Dispatches by the longest paths of the present schedule, which count the waits for machines too.
    fn dispatch_again(&mut self, side: usize) {
        let graph = &mut self.floor.graph;
        let priorities: Vec<Time> = (0..graph.none()).map(|at| graph.linked_reach(1 - side, at)).collect();
        let modes = graph.modes.clone();
        graph.load(&dispatch(graph, &modes, &priorities, side), &modes);
        graph.ticks += 100 * modes.len() as u64;
    }

    fn start_run(&mut self) {
        let elite = self.elite();
        let is_stuck = |best: &(_, i64)| elite.barren_runs > 2 && elite.is_beaten_by(best.1);
        if self.record.length < Time::MAX {
            self.floor.graph.load(&self.record.starts, &self.record.modes);
        } else if !elite.is_full() {
            self.dispatch_afresh(100);
        } else if let Some((best, _)) = self.context.incumbent.best().filter(is_stuck) {
            self.floor.graph.load(&starts_of(&best), &modes_of(&best, &self.floor.guide.skeleton));
        } else {
            let (keys, modes) = elite.relink(&mut self.rng);
            self.floor.graph.load(&keys, &modes);
        }
        self.floor.aims.tighten();
        // A due date may cost more than it is worth, so some runs only keep what they start with.
        if self.floor.aims.has_limits() && elite.is_full() && self.rng.bool() {
            self.floor.aims.loosen(&self.floor.graph);
        }
        self.keep_record();
        self.tabu.forget();
        self.stale = Some(0);
        self.patience = elite.patience * u64::from(self.floor.graph.none());
    }

    fn keep_record(&mut self) {
        self.floor.aims.retarget(&mut self.floor.graph, 1);
        self.floor.graph.store(&mut self.record);
    }

    /// Goes on from the record if due dates have held the run up. Says whether it does.
    fn give_up_due_dates(&mut self) -> bool {
        if !self.floor.aims.has_limits() {
            return false;
        }
        self.floor.graph.load(&self.record.starts, &self.record.modes);
        let goes_on = self.floor.aims.loosen(&self.floor.graph);
        if goes_on {
            self.keep_record();
            self.stale = Some(0);
        }
        goes_on
    }

    /// Says whether the run's record is the best schedule yet.
    fn end_run(&mut self) -> bool {
        let improved = self.offer_record();
        if !self.give_up_due_dates() {
            self.stale = None;
            self.floor.graph.ticks += 1000;
            self.elite().admit(std::mem::replace(&mut self.record, no_record()));
        }
        improved
    }

    fn offer_record(&mut self) -> bool {
        if self.record.length == Time::MAX || self.record.fitness.is_some() {
            return false;
        }
        let (fitness, improved) = self.floor.submit(&self.record, self.context.incumbent.objective());
        self.record.fitness = Some(fitness);
        improved
    }

    /// Says whether it has offered the best schedule yet.
    fn advance(&mut self) -> bool {
        if self.rounds_left > 0 {
            self.rounds_left -= 1;
            match self.rounds_left {
                _ if self.record.length == Time::MAX => {
                    self.dispatch_afresh(0);
                    self.floor.aims.retarget(&mut self.floor.graph, 1);
                }
                0 => self.spread_jobs(),
                left => self.dispatch_again(left % 2),
            }
            if self.floor.graph.length < self.record.length {
                self.floor.graph.store(&mut self.record);
            }
        } else if let Some(stale) = self.stale {
            if stale > self.patience || !self.tabu.step(&mut self.floor.graph, self.record.length, &mut self.rng) {
                return self.end_run();
            }
            self.stale = Some(stale + 1);
            if self.floor.graph.length < self.record.length {
                self.stale = Some(0);
                self.keep_record();
            }
        } else {
            self.start_run();
        }
        false
    }
}

impl Worker for Shop<'_> {
    fn take_turn(&mut self) -> Turn {
        let Context { problem, incumbent, .. } = self.context;
        let count = self.floor.graph.none() as usize;
        let Some(is_rebuilt) = self.floor.follow() else { return Turn { is_done: true, ..Turn::default() } };
        if is_rebuilt && self.record.length < Time::MAX {
            self.floor.graph.load(&self.record.starts, &self.record.modes);
            self.keep_record();
        }
        let mut improved = false;
        while self.floor.graph.ticks < SLICE.max(100 * count as u64) && (count < 1000 || !incumbent.limits.is_reached())
        {
            improved |= self.advance();
            if self.stale.is_none() || problem.goal.is_makespan() && self.record.length <= incumbent.bound() {
                break;
            }
        }
        improved |= self.offer_record();
        let leaves_it_to_stretches = self.rounds_left == 0
            && count > MOST_OPERATIONS_WHOLE
            && suits_stretches(problem)
            && !self.floor.has_crews()
            && self.record.fitness.is_some_and(|fitness| fitness.0 == 0)
            && incumbent.objective() != NONE;
        let is_done =
            leaves_it_to_stretches || self.floor.guide.is_hopeless() || !incumbent.limits.has_time_for(200 * count);
        Turn { ticks: self.floor.take_ticks(), improved, is_done }
    }
}
