//! A genetic algorithm for projects whose links form no cycle.
//!
//! A child takes a stretch of time from one parent and the order of the other tasks from the other.
//! It is then improved by justification [Valls et al. 2005]: scheduling it backwards and forwards. When the
//! population has converged, one twice as large starts afresh, so the method suits any time limit without knowing it.

use fastrand::Rng;
use gantline_model::{Feature, Features, Time};

use super::serial::{self, Decoded, Decoder, GRAIN, Modes};
use crate::base::limits::SLICE;
use crate::problem::PLAIN;
use crate::problem::profile::{Dense, Profile, Sparse, dense};
use crate::worker::{Context, Turn, Worker};

/// Scans of a dense profile grow with the horizon, so larger projects use the sparse one.
const MOST_TASKS_FOR_DENSE: usize = 2000;
/// The population's schedules hold no more tasks than this in all.
const MOST_STORED_TASKS: usize = 2_000_000;

const FIRST_SIZE: usize = 100;
/// The mutations of one child.
const MOST_SHIFTS: usize = 4;
const MOST_MODE_CHANGES: usize = 2;
/// Two schedules are twins if their times differ by less than this share of the makespan, on average.
const TWIN_DISTANCE: f64 = 0.012;

#[derive(Clone, Default)]
struct Individual {
    decoded: Decoded,
    /// By how much deadlines, budgets and caps are exceeded, and then the objective.
    fitness: (Time, Time),
}

struct Genetic<'a, P> {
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

/// What the decoder handles only with a fitting. It does without the capacity that tasks provide.
const FITTED: [Feature; 5] =
    [Feature::Breaks, Feature::Calendars, Feature::CapacityChanges, Feature::Setups, Feature::Providers];
const ACCEPTED: Features = PLAIN.and(&FITTED).and(&[
    Feature::Modes,
    Feature::Ranges,
    Feature::Stocks,
    Feature::StockCapacity,
    Feature::Splitting,
]);

pub fn worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let (model, features) = (context.problem.model, context.problem.features);
    let is_covered = features.are_among(ACCEPTED) && !context.problem.goal.is_tie_break();
    if !is_covered || model.tasks.is_empty() || !serial::links_lead_forward(model) {
        return None;
    }
    let modes = Modes::new(model)?;
    let needs_fitting = features.has_any(&FITTED);
    let span = serial::span(model, &modes);
    if needs_fitting || model.tasks.len() > MOST_TASKS_FOR_DENSE || !dense::suits(modes.durations.iter().copied(), span)
    {
        return Some(Genetic::boxed(context, Decoder::new(model, modes, needs_fitting, Sparse::new), rng));
    }
    Some(if serial::has_narrow_lanes(model, &modes) {
        Genetic::boxed(context, Decoder::new(model, modes, false, |lanes| Dense::<u32>::new(lanes, 0, span)), rng)
    } else {
        Genetic::boxed(context, Decoder::new(model, modes, false, |lanes| Dense::<u64>::new(lanes, 0, span)), rng)
    })
}

impl<'a, P: Profile> Genetic<'a, P> {
    fn boxed(context: &'a Context<'a>, decoder: Decoder<P>, rng: Rng) -> Box<dyn Worker + 'a> {
        let model = context.problem.model;
        let deadline =
            |task: usize| model.tasks[task].deadline.into_iter().chain(model.horizon).min().map(|end| (task, end));
        let deadlines = (0..model.tasks.len()).filter_map(deadline).collect();
        let size = FIRST_SIZE.min(40_000 / model.tasks.len()).min(model.tasks.len()).max(2);
        let (members, child, keys) = Default::default();
        Box::new(Self {
            context,
            decoder,
            members,
            size,
            stale: 0,
            record: (Time::MAX, 0),
            child,
            keys,
            deadlines,
            rng,
        })
    }

    /// Keys by latest start, by due date or by length for its weight, with noise.
    fn draw_keys(&mut self) {
        let Context { windows, problem, .. } = self.context;
        let span = windows.critical_path();
        let rule = if problem.goal.is_makespan() { 0 } else { self.members.len() % 3 };
        let key = |(index, task): (usize, &gantline_model::Task)| {
            let latest = windows.latest[index].min(span - windows.tails[index]);
            let length = problem.project.durations[index];
            match rule {
                0 => GRAIN * latest,
                1 => GRAIN * task.due.map_or(latest, |due| due - length),
                _ => GRAIN * (windows.earliest[index] + 4 * length / task.weight.max(1)),
            }
        };
        let noise = if self.members.len() < 3 { 0 } else { GRAIN * span / self.rng.i64(2..12) };
        self.keys = problem.model.tasks.iter().enumerate().map(|task| key(task) + self.rng.i64(0..=noise)).collect();
        self.decoder.modes.choose(&mut self.child.decoded.modes, &mut self.rng);
        self.decoder.ticks += 100 * self.decoder.modes.flexible.len() as u64;
        // The first member follows an earlier schedule, as far as that goes.
        let earlier = self.context.options.earlier.as_ref().filter(|_| self.members.is_empty());
        for (task, row) in earlier.iter().flat_map(|earlier| earlier.tasks.iter().enumerate()) {
            self.keys[task] =
                GRAIN * row.as_ref().map_or(windows.latest[task].min(span - windows.tails[task]), |at| at.start);
            if let Some(at) = row.as_ref().filter(|at| self.decoder.modes.usable[task].contains(&at.mode)) {
                self.decoder.modes.switch(&mut self.child.decoded.modes, task, at.mode);
            }
        }
    }

    fn pick_parent(&mut self) -> usize {
        let [a, b] = [(); 2].map(|()| self.rng.usize(..self.members.len()));
        if self.members[a].fitness <= self.members[b].fitness { a } else { b }
    }

    fn cross(&mut self, mirrored: bool) {
        let (father, mother) = (self.pick_parent(), self.pick_parent());
        let father = &self.members[father].decoded;
        let mother = &self.members[mother].decoded;
        let rng = &mut self.rng;
        let width = rng.i64(father.makespan / 4..=3 * father.makespan / 4);
        let from = rng.i64(-width / 2..=father.makespan - width / 2);
        let keeps_stretch = rng.f64() < 0.9;
        let span = father.makespan.max(mother.makespan) + 1;
        self.keys.clear();
        for task in 0..father.modes.len() {
            let own = father.start(task, mirrored);
            let section = Time::from(own >= from) + Time::from(own > from + width);
            let parent = if (section == 1) == keeps_stretch { father } else { mother };
            self.keys.push(GRAIN * (section * span + parent.start(task, mirrored)) + rng.i64(0..GRAIN));
            self.child.decoded.modes[task] = parent.modes[task];
        }
        let reach = GRAIN * span / 6;
        for _ in 0..rng.usize(0..=MOST_SHIFTS) {
            self.keys[rng.usize(..father.modes.len())] += rng.i64(-reach..=reach);
        }
        let (modes, picked) = (&mut self.decoder.modes, &mut self.child.decoded.modes);
        modes.count(picked);
        for _ in 0..rng.usize(0..=MOST_MODE_CHANGES) {
            modes.any(rng).into_iter().for_each(|(task, mode)| modes.switch(picked, task, mode));
        }
    }

    /// Makes the child from the keys.
    fn develop(&mut self, mirrored: bool) -> bool {
        let decoded = &mut self.child.decoded;
        let Context { problem, incumbent, .. } = self.context;
        self.decoder.ticks += 10 * self.decoder.modes.repair(&mut decoded.modes, &mut self.rng) as u64;
        // Out of 256, the tasks that try their other modes as they are placed.
        let switches =
            if self.decoder.modes.flexible.is_empty() || self.members.is_empty() { 0 } else { self.rng.u8(..160) };
        let may_switch = || switches > 0 && self.rng.u8(..) < switches;
        let is_whole = if problem.goal.is_makespan() {
            self.decoder.justify(&mut self.keys, mirrored, decoded, may_switch, incumbent.limits)
        } else {
            self.decoder.decode(&self.keys, false, decoded, may_switch, incumbent.limits)
        };
        if !is_whole {
            return false;
        }
        let lateness = self.deadlines.iter().map(|&(task, deadline)| (decoded.times[2 * task + 1] - deadline).max(0));
        self.child.fitness = (lateness.sum::<Time>() + self.decoder.modes.excess, decoded.makespan);
        if !problem.goal.is_only_makespan() {
            let schedule = self.decoder.schedule(decoded);
            let (excess, _) = self.child.fitness;
            self.child.fitness = (
                excess.saturating_add(problem.goal.excess(problem.model, &schedule)),
                problem.goal.value(problem.model, &schedule),
            );
            self.decoder.ticks += 10 * self.keys.len() as u64;
        }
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
        let times = &self.child.decoded.times;
        let near = (TWIN_DISTANCE * times.len() as f64 * self.child.decoded.makespan as f64) as Time;
        let is_twin = |member: &Individual| {
            let mut distance = 0;
            times.chunks(32).zip(member.decoded.times.chunks(32)).all(|(own, other)| {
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
        let Some((best, objective)) = self.context.incumbent.best().filter(|best| (0, best.1) < self.record) else {
            return false;
        };
        self.child.decoded = Decoded::of(&best);
        self.child.fitness = (0, objective);
        self.record = self.child.fitness;
        self.admit();
        true
    }
}

impl<P: Profile> Worker for Genetic<'_, P> {
    fn take_turn(&mut self) -> Turn {
        let incumbent = self.context.incumbent;
        let mut improved = false;
        while self.decoder.ticks < SLICE {
            let mirrored = self.members.len() == self.size
                && self.decoder.can_mirror
                && self.context.problem.goal.is_makespan()
                && self.rng.bool();
            if self.members.len() < self.size {
                self.draw_keys()
            } else {
                self.cross(mirrored)
            }
            if !self.develop(mirrored) {
                self.decoder.ticks += SLICE / 10;
                break;
            }
            let fitness = self.child.fitness;
            if fitness < (0, incumbent.objective()) {
                improved |= incumbent.offer(self.decoder.schedule(&self.child.decoded));
            }
            self.stale = if fitness < self.record { 0 } else { self.stale + 1 };
            self.record = self.record.min(fitness);
            self.admit();
            if incumbent.bound() == incumbent.objective() {
                break;
            }
            if self.stale > self.size * self.keys.len().min(300) {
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
