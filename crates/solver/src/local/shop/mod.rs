//! Job shops: tabu search from dispatched schedules, then path relinking between the best [Peng et al. 2015].

mod decomposition;
mod dispatch;
mod elite;
mod graph;
mod sequence;
mod tabu;

use std::sync::{Mutex, MutexGuard, PoisonError};

use fastrand::Rng;
use gantline_model::{Schedule, Time};

use self::decomposition::Decomposition;
use self::dispatch::{balanced_modes, dispatch};
pub use self::elite::Elite;
use self::graph::{Graph, Solution};
use self::tabu::Tabu;
use crate::problem::Problem;
use crate::problem::project::starts_of;
use crate::problem::splitting::may_stay_whole;
use crate::worker::{Context, NONE, Turn, Worker};
use gantline_model::{Feature, Features};

use crate::base::limits::SLICE;

const ACCEPTED: Features = Features::PROJECT.and(&[Feature::Modes, Feature::Ranges, Feature::Splitting]);
/// A larger shop is only dispatched here, and then improved stretch by stretch.
const MOST_OPERATIONS_WHOLE: usize = 2500;
/// A shorter stretch gains nothing over the whole.
const LEAST_OPERATIONS_FOR_STRETCHES: usize = 300;

struct Shop<'a> {
    context: &'a Context<'a>,
    elite: &'a Mutex<Elite>,
    graph: Graph,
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

fn graph_of(context: &Context) -> Option<Graph> {
    let Problem { model, features, goal, .. } = context.problem;
    let is_covered = features.are_among(ACCEPTED) && model.tasks.iter().all(may_stay_whole);
    (is_covered && goal.is_only_makespan() && !model.tasks.is_empty()).then(|| Graph::new(model))?
}

pub fn worker<'a>(context: &'a Context<'a>, elite: &'a Mutex<Elite>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let graph = graph_of(context)?;
    let tabu = Tabu::new(&graph);
    let record = Solution { makespan: Time::MAX, ..Solution::default() };
    let rounds_left = (graph.none() as usize / 20).clamp(3, 40);
    Some(Box::new(Shop { context, elite, graph, tabu, record, stale: None, patience: 0, rounds_left, rng }))
}

/// The worker that improves the best schedule stretch by stretch, for a large shop without choices.
pub fn decomposition_worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    suits_stretches(context.problem).then_some(())?;
    Some(Box::new(Decomposition::new(context, graph_of(context)?, rng)))
}

fn suits_stretches(problem: &Problem) -> bool {
    problem.is_plain() && problem.project.len() >= LEAST_OPERATIONS_FOR_STRETCHES
}

/// Offers a schedule unless it misses a deadline. Says whether it is the best yet.
fn offer(context: &Context, schedule: Schedule) -> bool {
    let model = context.problem.model;
    let mut ends = schedule.tasks.iter().flatten().map(|placement| placement.end).zip(&model.tasks);
    ends.all(|(end, task)| task.deadline.into_iter().chain(model.horizon).all(|last| end <= last))
        && context.incumbent.offer(schedule)
}

impl<'a> Shop<'a> {
    fn elite(&self) -> MutexGuard<'a, Elite> {
        self.elite.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Dispatches by the most work left in the job, each job's weighted by up to `noise` percent more.
    fn dispatch_afresh(&mut self, noise: Time) {
        let graph = &mut self.graph;
        let modes = balanced_modes(graph, &mut self.rng);
        let side = usize::from(self.rng.bool());
        let mut priorities = vec![0; modes.len()];
        for last in (0..graph.none()).filter(|&at| graph.node(at).job[1 - side] == graph.none()) {
            let mut at = last;
            let mut work = 0;
            let weight = 100 + self.rng.i64(0..=noise);
            while at != graph.none() {
                priorities[at as usize] = work * weight;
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
        let graph = &mut self.graph;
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
        let graph = &mut self.graph;
        let priorities: Vec<Time> = (0..graph.none()).map(|at| graph.job_reach(1 - side, at)).collect();
        let modes = graph.modes.clone();
        graph.load(&dispatch(graph, &modes, &priorities, side), &modes);
        graph.ticks += 100 * modes.len() as u64;
    }

    fn start_run(&mut self) {
        let elite = self.elite();
        if self.record.makespan < Time::MAX {
            self.graph.load(&self.record.starts, &self.record.modes);
        } else if !elite.is_full() {
            self.dispatch_afresh(100);
        } else if let Some((best, _)) =
            self.context.incumbent.best().filter(|best| elite.barren_runs > 2 && best.1 < elite.least_makespan())
        {
            let modes: Vec<usize> = best.tasks.iter().flatten().map(|placement| placement.mode).collect();
            self.graph.load(&starts_of(&best), &modes);
        } else {
            let (keys, modes) = elite.relink(&mut self.rng);
            self.graph.load(&keys, &modes);
        }
        self.graph.store(&mut self.record);
        self.tabu.forget();
        self.stale = Some(0);
        self.patience = elite.patience * u64::from(self.graph.none());
    }

    /// Says whether the run's record is the best schedule yet.
    fn end_run(&mut self) -> bool {
        let improved = self.offer_record();
        self.stale = None;
        self.graph.ticks += 1000;
        self.elite()
            .admit(std::mem::replace(&mut self.record, Solution { makespan: Time::MAX, ..Solution::default() }));
        improved
    }

    fn offer_record(&self) -> bool {
        self.record.makespan < self.context.incumbent.objective()
            && offer(self.context, self.graph.schedule(&self.record))
    }

    /// Says whether it has offered the best schedule yet.
    fn advance(&mut self) -> bool {
        if self.rounds_left > 0 {
            self.rounds_left -= 1;
            match self.rounds_left {
                _ if self.record.makespan == Time::MAX => self.dispatch_afresh(0),
                0 => self.spread_jobs(),
                left => self.dispatch_again(left % 2),
            }
        } else if let Some(stale) = self.stale {
            if stale > self.patience || !self.tabu.step(&mut self.graph, self.record.makespan, &mut self.rng) {
                return self.end_run();
            }
            self.stale = Some(if self.graph.makespan < self.record.makespan { 0 } else { stale + 1 });
        } else {
            self.start_run();
        }
        if self.graph.makespan < self.record.makespan {
            self.graph.store(&mut self.record);
        }
        false
    }
}

impl Worker for Shop<'_> {
    fn take_turn(&mut self) -> Turn {
        let incumbent = self.context.incumbent;
        let count = self.graph.none() as usize;
        let mut improved = false;
        while self.graph.ticks < SLICE.max(100 * count as u64) && (count < 1000 || !incumbent.limits.is_reached()) {
            improved |= self.advance();
            if self.stale.is_none() || self.record.makespan <= incumbent.bound() {
                break;
            }
        }
        improved |= self.offer_record();
        let leaves_it_to_stretches = self.rounds_left == 0
            && count > MOST_OPERATIONS_WHOLE
            && suits_stretches(self.context.problem)
            && incumbent.objective() != NONE;
        let is_done = leaves_it_to_stretches || !incumbent.limits.has_time_for(200 * count);
        Turn { ticks: std::mem::take(&mut self.graph.ticks), improved, is_done }
    }
}
