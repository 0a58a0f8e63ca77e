//! A genetic algorithm for projects whose links form no cycle.
//!
//! A child takes a stretch of time from one parent and the order of the other tasks from the other.
//! It is then improved by justification [Valls et al. 2005]: scheduling it backwards and forwards. When the
//! population has converged, one twice as large starts afresh, so the method suits any time limit without knowing it.

use fastrand::Rng;
use gantline_model::{Feature, Features, Point, Term, Time};

use super::guide::{Fitness, Guide, modes_of};
use super::serial::{Decoded, Decoder, FITTED, GRAIN, Refiner, coarse_unit, coarsened};
use crate::base::limits::SLICE;
use crate::problem::PLAIN;
use crate::problem::lead::wishes;
use crate::worker::{Context, Turn, Worker};

/// The population's schedules hold no more tasks than this in all.
const MOST_STORED_TASKS: usize = 2_000_000;

const FIRST_SIZE: usize = 100;
/// The mutations of one child.
const MOST_SHIFTS: usize = 4;
const MOST_MODE_CHANGES: usize = 2;
/// Two schedules are twins if their times differ by less than this share of the makespan, on average.
const TWIN_DISTANCE: f64 = 0.012;
/// Where no more than one task in so many has an end that counts, justification can move the others.
const TASKS_PER_COUNTED_END: usize = 8;

#[derive(Clone, Default)]
struct Individual {
    decoded: Decoded,
    /// Overdrawn budgets count among the faults.
    fitness: Fitness,
}

struct Genetic<'a> {
    context: &'a Context<'a>,
    guide: Guide<'a>,
    decoder: Decoder,
    /// Only if the decoder counts time in a coarser unit than the model.
    refiner: Option<Refiner>,
    is_led_by_makespan: bool,
    justifies: bool,
    members: Vec<Individual>,
    size: usize,
    /// Children since the best member last improved.
    stale: usize,
    record: Fitness,
    child: Individual,
    keys: Vec<Time>,
    rng: Rng,
}

pub(super) const ACCEPTED: Features = PLAIN.and(&FITTED).and(&[
    Feature::Modes,
    Feature::Ranges,
    Feature::OpenRanges,
    Feature::Stocks,
    Feature::StockCapacity,
    Feature::Splitting,
]);

pub fn worker<'a>(context: &'a Context<'a>, rng: Rng) -> Option<Box<dyn Worker + 'a>> {
    let problem = context.problem;
    let guide = Guide::new(context, ACCEPTED)?;
    let count = problem.model.tasks.len();
    let mut decoder = decoder_for(context, &guide)?;
    let mut refiner = None;
    let may_round = guide.is_idle() && !problem.features.has_any(&FITTED) && !decoder.is_dense();
    if let Some(unit) = may_round.then(|| coarse_unit(problem.model)).flatten().filter(|&unit| unit > 1) {
        let coarse = Decoder::new(&coarsened(problem.model, unit), PLAIN)?;
        refiner = Some(Refiner::new(std::mem::replace(&mut decoder, coarse), unit));
    }
    let is_led_by_makespan = problem.goal.is_makespan() || guide.lead.is_some_and(|lead| lead.term == Term::Makespan);
    let counted_ends = wishes(&problem.goal, None, problem.model).len();
    let rests_on_few_ends = !is_led_by_makespan
        && (1..=count / TASKS_PER_COUNTED_END).contains(&counted_ends)
        && !problem.goal.rewards_delay(problem.model);
    Some(Box::new(Genetic {
        context,
        is_led_by_makespan,
        justifies: is_led_by_makespan || rests_on_few_ends,
        guide,
        decoder,
        refiner,
        members: Vec::new(),
        size: FIRST_SIZE.min(40_000 / count).min(count).max(2),
        stale: 0,
        record: (Time::MAX, 0),
        child: Individual::default(),
        keys: Vec::new(),
        rng,
    }))
}

/// A decoder of the guide's skeleton, whose justification minds deadlines and due dates.
pub(super) fn decoder_for(context: &Context, guide: &Guide) -> Option<Decoder> {
    let mut decoder = Decoder::new(&guide.skeleton, context.problem.features)?;
    let model = &*guide.skeleton;
    decoder.last_ends = wishes(&context.problem.goal, guide.lead.filter(|lead| lead.term == Term::Makespan), model);
    decoder.last_ends.extend(model.tasks.iter().enumerate().filter_map(|(at, task)| Some((at, task.deadline?))));
    decoder.last_ends.sort_unstable();
    decoder.last_ends.dedup_by_key(|entry| entry.0);
    Some(decoder)
}

impl Genetic<'_> {
    /// The model's units of time in one of the decoder's.
    fn unit(&self) -> Time {
        self.refiner.as_ref().map_or(1, |refiner| refiner.unit)
    }

    /// Keeps up with the skeleton, and keeps the population. `None` if the new one cannot be decoded.
    fn follow(&mut self) -> Option<()> {
        if self.guide.follow() {
            self.decoder = decoder_for(self.context, &self.guide)?;
            self.members.iter_mut().for_each(|member| self.decoder.modes.make_usable(&mut member.decoded.modes));
        }
        Some(())
    }

    /// Keys by latest start, by due date or by length for its weight, with noise.
    fn draw_keys(&mut self) {
        let Context { windows, problem, .. } = self.context;
        let span = windows.critical_path();
        let rule = if self.is_led_by_makespan { 0 } else { self.members.len() % 3 };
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
        self.child.decoded.makespan = father.makespan;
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
        let incumbent = self.context.incumbent;
        self.decoder.ticks += 10 * self.decoder.modes.repair(&mut decoded.modes, &mut self.rng) as u64;
        // Out of 256, the tasks that try their other modes as they are placed.
        let switches =
            if self.decoder.modes.flexible.is_empty() || self.members.is_empty() { 0 } else { self.rng.u8(..160) };
        let may_switch = || switches > 0 && self.rng.u8(..) < switches;
        if self.justifies {
            self.decoder.justify(&mut self.keys, mirrored, decoded, may_switch, incumbent.limits)
        } else {
            self.decoder.decode(&self.keys, false, decoded, may_switch, incumbent.limits)
        }
    }

    /// Sets the child's fitness, and offers it if it may be the best schedule yet. Says whether it is.
    fn judge(&mut self) -> bool {
        let Context { problem, incumbent, .. } = self.context;
        let decoded = &self.child.decoded;
        let overdraft = self.decoder.modes.excess;
        let overrun = self.guide.overrun(|task, point| decoded.times[2 * task + usize::from(point == Point::Finish)]);
        let faults = overrun.saturating_add(overdraft);
        let best = incumbent.objective();
        if problem.goal.is_only_makespan() {
            self.child.fitness = (faults, decoded.makespan);
            if let Some(refiner) = &mut self.refiner {
                let is_promising = self.child.fitness < self.record.min((0, best / refiner.unit + 1));
                return is_promising && refiner.submit(decoded, &mut self.guide, incumbent.limits, best);
            }
            if self.child.fitness >= (0, best) {
                return false;
            }
        } else if let Some(lead) = self.guide.lead.filter(|lead| lead.term == Term::Makespan) {
            // Most children are too long to join the population, whatever the other terms come to.
            self.child.fitness = (faults, lead.weight.saturating_mul(decoded.makespan).saturating_add(problem.range.0));
            if self.members.len() == self.size && self.members.iter().all(|member| member.fitness < self.child.fitness)
            {
                return false;
            }
        }
        let ceiling = if overdraft > 0 { i64::MIN } else { best };
        let ((faults, objective), improved) = self.guide.submit(self.decoder.schedule(decoded), ceiling);
        self.child.fitness = (faults.saturating_add(overdraft), objective);
        improved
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
        let unit = self.unit();
        let Some((best, objective)) = self.context.incumbent.best().filter(|best| (0, best.1 / unit) < self.record)
        else {
            return false;
        };
        self.child.decoded = Decoded::of(&best, modes_of(&best, &self.guide.skeleton), unit);
        self.decoder.modes.make_usable(&mut self.child.decoded.modes);
        self.child.fitness = (0, objective / unit);
        self.record = self.child.fitness;
        self.admit();
        true
    }
}

impl Worker for Genetic<'_> {
    fn take_turn(&mut self) -> Turn {
        let incumbent = self.context.incumbent;
        let mut improved = false;
        if self.follow().is_none() {
            return Turn { is_done: true, ..Turn::default() };
        }
        while self.decoder.ticks == 0 || self.decoder.ticks + self.guide.ticks < SLICE {
            let mirrored = self.members.len() == self.size
                && self.decoder.can_mirror
                && self.is_led_by_makespan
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
            improved |= self.judge();
            let fitness = self.child.fitness;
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
        let ticks = std::mem::take(&mut self.decoder.ticks) + std::mem::take(&mut self.guide.ticks);
        Turn { ticks, improved, is_done: self.guide.is_hopeless() }
    }
}
