//! Job shops: tabu search from dispatched schedules, then from points on the paths between the best.

mod dispatch;
mod graph;
mod tabu;

use fastrand::Rng;
use gantline_model::Time;

use self::dispatch::{balanced_modes, dispatch};
use self::graph::{Graph, Solution};
use self::tabu::Tabu;
use crate::portfolio::{Context, Turn, Worker};
use crate::problem::Problem;
use crate::problem::features::{Feature, may_stay_whole};
use crate::problem::project::starts_of;
use crate::problem::relaxation::level_count;
use crate::search::SLICE;

/// A point between two schedules leans to one or the other differently in each of this many stretches.
const STRETCHES: usize = 4;
/// The steps without a record, for each operation, after which the first runs end.
const FIRST_PATIENCE: u64 = 10;
const FIRST_ELITE_SIZE: usize = 6;
/// Two schedules are twins if their starts differ by less than this share of the makespan, on average.
const TWIN_DISTANCE: f64 = 0.01;

struct Shop<'a> {
    context: &'a Context<'a>,
    graph: Graph,
    tabu: Tabu,
    /// The best of the present run of the tabu search.
    record: Solution,
    /// The steps since that was found; `None` between runs.
    stale: Option<u64>,
    /// A run ends after this many steps without a record.
    patience: u64,
    elite: Vec<Solution>,
    elite_size: usize,
    /// The runs since one entered the elite.
    barren_runs: usize,
    /// Rounds of dispatching left before the first run.
    rounds_left: usize,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let Problem { model, features, goal, .. } = context.problem;
    let is_covered = features.are_among(&[Feature::Modes, Feature::Ranges, Feature::Splitting])
        && model.tasks.iter().all(may_stay_whole);
    let graph = (is_covered && level_count(model) == 1 && goal.is_only_makespan() && !model.tasks.is_empty())
        .then(|| Graph::new(model))??;
    let (tabu, record) = (Tabu::new(&graph), Solution { makespan: Time::MAX, ..Solution::default() });
    let (patience, elite_size) = (FIRST_PATIENCE * u64::from(graph.none()), FIRST_ELITE_SIZE);
    let rounds_left = (graph.none() as usize / 20).clamp(3, 40);
    Some(Box::new(Shop {
        context,
        graph,
        tabu,
        record,
        stale: None,
        patience,
        elite: Vec::new(),
        elite_size,
        barren_runs: 0,
        rounds_left,
        rng,
    }))
}

impl Shop<'_> {
    /// Dispatches by the most work left in the job, each job's weighted by up to `noise` percent more.
    fn dispatch_afresh(&mut self, noise: Time) {
        let graph = &mut self.graph;
        let (modes, side) = (balanced_modes(graph, &mut self.rng), usize::from(self.rng.bool()));
        let mut priorities = vec![0; modes.len()];
        for last in (0..graph.none()).filter(|&at| graph.node(at).job[1 - side] == graph.none()) {
            let (mut at, mut work, weight) = (last, 0, 100 + self.rng.i64(0..=noise));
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
            let (total, mut after) = (job().map(length).sum::<f64>().max(1.0), 0.0);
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

    /// Goes to a schedule between two of the elite. Its keys are a sum of rising functions of their
    /// starts, so it keeps every order that they share, those of the jobs among them.
    fn relink(&mut self) {
        let first = self.rng.usize(..self.elite.len());
        let second = (first + self.rng.usize(1..self.elite.len())) % self.elite.len();
        let parents = [&self.elite[first], &self.elite[second]];
        let leanings: [Time; STRETCHES] = std::array::from_fn(|_| self.rng.i64(1..16));
        let stretch = parents[0].makespan.max(parents[1].makespan) / STRETCHES as Time + 1;
        let warp = |time: Time, parent: usize| {
            let slopes = leanings.iter().map(|leaning| if parent == 0 { *leaning } else { 16 - leaning });
            slopes.zip(0..).map(|(slope, at)| slope * (time - at * stretch).clamp(0, stretch)).sum::<Time>()
        };
        let keys: Vec<Time> =
            parents[0].starts.iter().zip(&parents[1].starts).map(|(&a, &b)| warp(a, 0) + warp(b, 1)).collect();
        let modes: Vec<usize> = (0..keys.len()).map(|at| parents[usize::from(self.rng.bool())].modes[at]).collect();
        self.graph.load(&keys, &modes);
    }

    fn start_run(&mut self) {
        let best_known = self.elite.iter().map(|member| member.makespan).min();
        if self.elite.is_empty() && self.record.makespan < Time::MAX {
            self.graph.load(&self.record.starts, &self.record.modes);
        } else if self.elite.len() < self.elite_size {
            self.dispatch_afresh(100);
        } else if let Some((best, _)) =
            self.context.board.best().filter(|best| self.barren_runs > 2 && Some(best.1) < best_known)
        {
            let modes: Vec<usize> = best.tasks.iter().flatten().map(|placement| placement.mode).collect();
            self.graph.load(&starts_of(&best), &modes);
        } else {
            self.relink();
        }
        self.graph.store(&mut self.record);
        self.tabu.forget();
        self.stale = Some(0);
    }

    /// The run's record replaces its near twin, or else the worst of the elite, if it is better.
    fn end_run(&mut self) {
        self.stale = None;
        let record = std::mem::replace(&mut self.record, Solution { makespan: Time::MAX, ..Solution::default() });
        if self.elite.len() < self.elite_size {
            return self.elite.push(record);
        }
        let distance =
            |member: &Solution| member.starts.iter().zip(&record.starts).map(|(a, b)| (a - b).abs()).sum::<Time>();
        let near = (TWIN_DISTANCE * record.makespan as f64 * record.starts.len() as f64) as Time;
        let twin = (0..self.elite.len()).map(|at| (distance(&self.elite[at]), at)).min().filter(|twin| twin.0 <= near);
        let worst = (0..self.elite.len()).max_by_key(|&at| self.elite[at].makespan).expect("the elite is full");
        let replaced = &mut self.elite[twin.map_or(worst, |twin| twin.1)];
        self.barren_runs = if record.makespan < replaced.makespan { 0 } else { self.barren_runs + 1 };
        if record.makespan <= replaced.makespan {
            *replaced = record;
        }
        if self.barren_runs > 3 * self.elite_size {
            self.elite.sort_by_key(|member| member.makespan);
            self.elite.truncate(1);
            (self.elite_size, self.patience, self.barren_runs) =
                ((self.elite_size * 3 / 2).min(30), self.patience * 3 / 2, 0);
        }
    }

    fn advance(&mut self) {
        if self.rounds_left > 0 {
            self.rounds_left -= 1;
            match self.rounds_left {
                _ if self.record.makespan == Time::MAX => self.dispatch_afresh(0),
                0 => self.spread_jobs(),
                left => self.dispatch_again(left % 2),
            }
        } else if let Some(stale) = self.stale {
            if stale > self.patience || !self.tabu.step(&mut self.graph, self.record.makespan, &mut self.rng) {
                self.graph.ticks += 1000;
                return self.end_run();
            }
            self.stale = Some(if self.graph.makespan < self.record.makespan { 0 } else { stale + 1 });
        } else {
            self.start_run();
        }
        if self.graph.makespan < self.record.makespan {
            self.graph.store(&mut self.record);
        }
    }
}

impl Worker for Shop<'_> {
    fn take_turn(&mut self) -> Turn {
        let (board, model) = (self.context.board, self.context.problem.model);
        while self.graph.ticks < SLICE.max(100 * u64::from(self.graph.none()))
            && (self.graph.none() < 1000 || !board.limits.is_reached())
        {
            self.advance();
            if self.stale.is_none() || self.record.makespan <= board.bound() {
                break;
            }
        }
        let best = self.elite.iter().chain([&self.record]).min_by_key(|solution| solution.makespan);
        let schedule = best.filter(|best| best.makespan < board.objective()).map(|best| self.graph.schedule(best));
        let is_on_time = |schedule: &gantline_model::Schedule| {
            let ends = schedule.tasks.iter().flatten().map(|placement| placement.end);
            ends.zip(&model.tasks)
                .all(|(end, task)| task.deadline.into_iter().chain(model.horizon).all(|last| end <= last))
        };
        let improved = schedule.filter(is_on_time).is_some_and(|schedule| board.offer(schedule));
        Turn {
            ticks: std::mem::take(&mut self.graph.ticks),
            improved,
            is_done: !board.limits.has_time_for(200 * model.tasks.len()),
        }
    }
}
