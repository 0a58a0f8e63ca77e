//! Adaptive large neighbourhood search.
//!
//! Each turn frees some tasks of the best schedule, keeps the order of the others, and hands that
//! to a new engine as a small model. Building one costs less than a few conflicts, and presolve then
//! removes the choices that the kept order has settled.

mod operators;
mod scope;
mod submodel;

use fastrand::Rng;
use gantline_engine::{MAX_VALUE, tune};
use gantline_model::{Model, Schedule, score};

use self::operators::Operator;
use self::scope::Scope;
use self::submodel::Submodel;
use crate::encode::Encoding;
use crate::limits::Limits;
use crate::options::Propagation;
use crate::portfolio::{Context, Turn, Worker};
use crate::presolve::Facts;
use crate::project::Project;
use crate::search::{SLICE, Searcher, Stop, Strategy};

struct Arm {
    operator: Operator,
    /// The number of tasks that it frees.
    size: f64,
    /// Its improvements and its ticks, both fading with time.
    gain: f64,
    cost: f64,
}

pub struct Lns<'a> {
    context: &'a Context<'a>,
    arms: Vec<Arm>,
    /// Turns since the last improvement; the search of each grows longer with it.
    stale: u64,
    rng: Rng,
}

impl<'a> Lns<'a> {
    pub fn new(context: &'a Context<'a>, rng: Rng) -> Self {
        let size = (context.model.tasks.len() as f64 / 3.0).min(20.0);
        let arms = Operator::ALL.into_iter().map(|operator| Arm { operator, size, gain: 0.0, cost: 0.0 }).collect();
        Self { context, arms, stale: 0, rng }
    }

    /// Draws an operator with odds in proportion to its gain for each tick.
    fn draw_arm(&mut self) -> usize {
        let odds = |arm: &Arm| (arm.gain + 0.5) / (arm.cost + 10.0 * SLICE as f64);
        let mut draw = self.rng.f64() * self.arms.iter().map(odds).sum::<f64>();
        let is_drawn = |arm: &Arm| {
            draw -= odds(arm);
            draw <= 0.0
        };
        self.arms.iter().position(is_drawn).unwrap_or(0)
    }
}

/// What the search of one neighbourhood gave.
#[derive(Default)]
struct Exploration {
    best: Option<Schedule>,
    is_exhausted: bool,
    ticks: u64,
    conflicts: u64,
}

/// Looks for any schedule as good as `present`, which lets the search drift, and then for better ones.
fn explore(model: &Model, present: &Schedule, budget: u64, limits: &Limits) -> Exploration {
    let (project, mut ceiling) = (Project::new(model), score(model, present).value());
    let setup = (model.tasks.len() * (600 + model.tasks.len().min(300) * 4) + 100 * model.links.len()) as u64;
    let Ok(facts) = Facts::new(&project, ceiling.min(MAX_VALUE), limits) else { return Exploration { ticks: setup, ..Exploration::default() } };
    let propagation = if tune!("LNSPROP", 0) > 0.0 { Propagation::Auto } else { Propagation::Basic };
    let mut searcher = Searcher::new(Encoding::new(&project, &facts, propagation), Strategy::active());
    let mut found = Exploration::default();
    let mut stop = searcher.run_within(budget / 3, limits);
    searcher.encoding.engine.set_phase_saving(false);
    while stop != Stop::Refuted {
        if stop == Stop::Solution {
            let schedule = project.schedule(&searcher.encoding.read_starts());
            ceiling = score(model, &schedule).value();
            found.best = Some(schedule);
        }
        let encoding = &mut searcher.encoding;
        encoding.engine.require(encoding.objective.at_most(ceiling - 1));
        encoding.prefer(found.best.as_ref().unwrap_or(present));
        stop = searcher.run_within(budget.saturating_sub(searcher.ticks()), limits);
        if stop == Stop::Paused {
            break;
        }
    }
    let conflicts = searcher.encoding.engine.conflicts();
    Exploration { is_exhausted: stop == Stop::Refuted, ticks: setup + searcher.ticks(), conflicts, ..found }
}

impl Worker for Lns<'_> {
    fn take_turn(&mut self) -> Turn {
        let Context { model, board, project, .. } = self.context;
        let Some((best, objective)) = board.best().filter(|_| !model.tasks.is_empty()) else { return Turn { ticks: SLICE / 10, ..Turn::default() } };
        if !self.context.has_time_to_encode() {
            return Turn { is_done: true, ..Turn::default() };
        }
        let arm = self.draw_arm();
        let arm = &mut self.arms[arm];
        let scope = Scope::draw(self.context, &best, arm.size as usize, &mut self.rng);
        let is_free = arm.operator.free(model, &scope, arm.size as usize, &mut self.rng);
        let submodel = Submodel::new(model, &scope, &is_free);
        let budget = (tune!("LNSB", 6) * SLICE as f64 * (1.0 + self.stale as f64 / tune!("LNSG", 100)).sqrt()) as u64;
        let found = explore(&submodel.model, &submodel.present, budget, board.limits);
        board.count_conflicts(found.conflicts);

        let schedule = found.best.map(|best| submodel.merge(&scope, &best));
        let improved = schedule.is_some_and(|schedule| score(model, &schedule).value() <= objective && board.offer(schedule));
        let mut ticks = found.ticks + (20 * model.tasks.len() + 4 * model.links.len()) as u64;
        ticks += if scope.tasks.len() < project.len() { (300 * project.len() + 30 * project.successors.total()) as u64 } else { 0 };
        arm.size = (arm.size * if found.is_exhausted { 1.06 } else { 0.94 }).min(scope.tasks.len() as f64).max(2.0);
        (arm.gain, arm.cost) = (0.97 * arm.gain + f64::from(improved), 0.97 * arm.cost + ticks as f64);
        self.stale = if improved { 0 } else { self.stale + 1 };
        if tune!("LOG", 0) > 2.0 { eprintln!("{:?} size {:.0} scope {} sub {} exhausted {} conflicts {} ticks {} {}", arm.operator, arm.size, scope.tasks.len(), submodel.model.tasks.len(), found.is_exhausted, found.conflicts, ticks / 1000, board.objective()); }
        Turn { ticks, improved, is_done: false }
    }
}
