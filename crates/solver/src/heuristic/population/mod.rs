//! A genetic algorithm for projects whose links form no cycle.
//!
//! A child takes a stretch of time from one parent and the order of the other tasks from the other.
//! It is then improved by scheduling it backwards and forwards. When the population has converged,
//! one twice as large starts afresh, so the method suits any time limit without knowing it.

mod decoder;

use fastrand::Rng;
use gantline_engine::tune;
use gantline_model::Time;

use self::decoder::{Decoder, Plan};
use crate::portfolio::{Context, Turn, Worker};
use crate::profile::{Dense, Profile, Sparse};
use crate::search::SLICE;

/// Scans of a dense profile grow with the horizon, so larger projects use the sparse one.
const MOST_TASKS_FOR_DENSE: usize = 2000;
/// The population's plans hold no more tasks than this in all.
const MOST_STORED_TASKS: usize = 2_000_000;
/// Keys are times scaled by this, which leaves room to break ties at random.
const GRAIN: Time = 16;

#[derive(Clone, Default)]
struct Individual {
    plan: Plan,
    /// The time by which deadlines are missed, and then the makespan.
    fitness: (Time, Time),
}

struct Population<'a, P> {
    context: &'a Context<'a>,
    decoder: Decoder<P>,
    members: Vec<Individual>,
    size: usize,
    /// Children since the best member last improved.
    stale: usize,
    record: (Time, Time),
    child: Individual,
    keys: Vec<Time>,
    deadlines: Vec<(usize, Time)>,
    rng: Rng,
}

pub fn worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let Context { model, project, .. } = context;
    if model.links.iter().any(|link| link.max.is_some()) || !context.windows.is_acyclic() || project.len() < 3 {
        return None;
    }
    let longest = model.tasks.iter().map(|task| task.modes.iter().map(|mode| mode.duration.most()).max().unwrap_or(0));
    let lags: Time = model.links.iter().map(|link| link.min.max(0)).sum();
    let span = longest.clone().sum::<Time>() + lags + project.releases.iter().max().unwrap_or(&0) + 1;
    Some(if project.len() <= MOST_TASKS_FOR_DENSE && Dense::suits(longest, span) {
        Box::new(Population::new(context, Decoder::new(model, |lanes| Dense::new(lanes, 0, span)), rng))
    } else {
        Box::new(Population::new(context, Decoder::new(model, Sparse::new), rng))
    })
}

impl<'a, P: Profile> Population<'a, P> {
    fn new(context: &'a Context<'a>, decoder: Decoder<P>, rng: Rng) -> Self {
        let model = context.model;
        let deadline = |task: usize| model.tasks[task].deadline.into_iter().chain(model.horizon).min().map(|end| (task, end));
        let deadlines = (0..model.tasks.len()).filter_map(deadline).collect();
        let size = (tune!("POP", 40) as usize).min(40_000 / model.tasks.len()).max(2);
        let (members, child, keys) = Default::default();
        Self { context, decoder, members, size, stale: 0, record: (Time::MAX, 0), child, keys, deadlines, rng }
    }

    /// Keys by latest start, with noise.
    fn draw_keys(&mut self) {
        let Context { windows, project, horizon, .. } = self.context;
        let noise = if self.members.is_empty() { 0 } else { GRAIN * windows.critical_path() / self.rng.i64(2..12) };
        let latest = (0..project.len()).map(|task| windows.latest[task].min(horizon - windows.tails[task]));
        self.keys.clear();
        self.keys.extend(latest.map(|start| GRAIN * start + self.rng.i64(0..=noise)));
        self.child.plan.modes = vec![0; project.len()];
    }

    fn pick_parent(&mut self) -> usize {
        let [a, b] = [(); 2].map(|()| self.rng.usize(..self.members.len()));
        if self.members[a].fitness <= self.members[b].fitness { a } else { b }
    }

    fn cross(&mut self, mirrored: bool) {
        let (father, mother) = (self.pick_parent(), self.pick_parent());
        let (father, mother, rng) = (&self.members[father].plan, &self.members[mother].plan, &mut self.rng);
        let width = rng.i64(father.makespan / 4..=3 * father.makespan / 4);
        let from = rng.i64(-width / 2..=father.makespan - width / 2);
        let keeps_stretch = rng.f64() < tune!("PEAK", 0.5);
        let span = father.makespan.max(mother.makespan) + 1;
        self.keys.clear();
        for task in 0..father.modes.len() {
            let own = father.start(task, mirrored);
            let section = Time::from(own >= from) + Time::from(own > from + width);
            let parent = if (section == 1) == keeps_stretch { father } else { mother };
            self.keys.push(GRAIN * (section * span + parent.start(task, mirrored)) + rng.i64(0..GRAIN));
            self.child.plan.modes[task] = parent.modes[task];
        }
        let reach = GRAIN * span / tune!("REACH", 6) as i64;
        for _ in 0..rng.usize(0..=tune!("MUT", 4) as usize) {
            self.keys[rng.usize(..father.modes.len())] += rng.i64(-reach..=reach);
        }
    }

    /// Decodes the keys, then in the other direction, and so on until it has gone forwards again.
    fn develop(&mut self, mut mirrored: bool) -> bool {
        let plan = &mut self.child.plan;
        for pass in 0.. {
            if !self.decoder.decode(&self.keys, mirrored, plan, self.context.board.limits) {
                return false;
            }
            if pass > 0 && !mirrored {
                break;
            }
            // Whatever ends last goes first in the other direction.
            let key = |times: &[Time]| -GRAIN * times[1] + (GRAIN - 1) * Time::from(times[0] < times[1]);
            self.keys.iter_mut().zip(plan.times.chunks(2)).for_each(|(slot, times)| *slot = key(times));
            mirrored = !mirrored;
        }
        let lateness = self.deadlines.iter().map(|&(task, deadline)| (plan.times[2 * task + 1] - deadline).max(0));
        self.child.fitness = (lateness.sum(), plan.makespan);
        true
    }

    /// The child replaces its near twin, or else the worst member, unless it is worse.
    fn admit(&mut self) {
        if self.members.len() < self.size {
            return self.members.push(self.child.clone());
        }
        let worst = (0..self.size).max_by_key(|&at| self.members[at].fitness).expect("there are members");
        self.decoder.ticks += self.size as u64 / 2;
        if self.child.fitness > self.members[worst].fitness {
            return;
        }
        let times = &self.child.plan.times;
        let near = (tune!("NEAR", 0.01) * times.len() as f64 * self.child.plan.makespan as f64) as Time;
        let is_twin = |member: &Individual| {
            let mut distance = 0;
            times.chunks(32).zip(member.plan.times.chunks(32)).all(|(own, other)| {
                distance += own.iter().zip(other).map(|(a, b)| (a - b).abs()).sum::<Time>();
                distance <= near
            })
        };
        let replaced = self.members.iter().position(is_twin).unwrap_or(worst);
        self.decoder.ticks += (self.size * times.len() / 8) as u64;
        if self.child.fitness <= self.members[replaced].fitness {
            std::mem::swap(&mut self.members[replaced], &mut self.child);
        }
    }

    /// Takes in the best schedule if another worker found it, once this population has had its chance.
    fn adopt_best(&mut self) -> bool {
        let Some((best, _)) = self.context.board.best().filter(|(_, makespan)| (0, *makespan) < self.record) else { return false };
        self.child.plan = Plan::of(&best);
        self.child.fitness = (0, best.makespan());
        self.record = self.child.fitness;
        self.admit();
        true
    }
}

impl<P: Profile> Worker for Population<'_, P> {
    fn take_turn(&mut self) -> Turn {
        let (board, mut improved) = (self.context.board, false);
        while self.decoder.ticks < SLICE {
            let mirrored = self.members.len() == self.size && self.rng.f64() < tune!("MIRROR", 0.5);
            if self.members.len() < self.size { self.draw_keys() } else { self.cross(mirrored) }
            if !self.develop(mirrored) {
                break;
            }
            let fitness = self.child.fitness;
            if fitness < (0, board.objective()) {
                improved |= board.offer(self.child.plan.schedule());
            }
            self.stale = if fitness < self.record { 0 } else { self.stale + 1 };
            self.record = self.record.min(fitness);
            self.admit();
            if self.stale > tune!("STALE", 1) as usize * self.size * self.keys.len().min(300) {
                self.stale = 0;
                if !self.adopt_best() {
                    self.members.clear();
                    self.size = (2 * self.size).min(MOST_STORED_TASKS / self.keys.len()).clamp(2, 1000);
                    self.record = (Time::MAX, 0);
                }
            }
        }
        Turn { ticks: std::mem::take(&mut self.decoder.ticks), improved, is_done: false }
    }
}
