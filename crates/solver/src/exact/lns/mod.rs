//! Large neighbourhood search (LNS) [Shaw 1998] on partial orders [Godard et al. 2005], with an adaptive choice of
//! operator [Ropke and Pisinger 2006].
//!
//! Each turn frees some tasks of the best schedule, keeps the order of the others, and hands that
//! to a new engine as a small model. Building one costs less than a few conflicts, and presolve then
//! removes the choices that the kept order has settled.

mod cast;
mod operators;
mod scope;
mod submodel;
mod ties;

use fastrand::Rng;
use gantline_model::{Schedule, check_schedule};

use self::operators::Operator;
use self::scope::Scope;
use self::submodel::Submodel;
use self::ties::Ties;
use crate::base::limits::{Limits, SLICE};
use crate::base::options::Propagation;
use crate::exact::encode::{Encoding, Pieces};
use crate::exact::search::{Searcher, Stop, Strategy};
use crate::problem::Problem;
use crate::problem::presolve::Presolved;
use crate::worker::{Context, Turn, Worker};

/// The ticks for one neighbourhood, a few hundred conflicts, while improvements keep coming.
const FIRST_BUDGET: u64 = 8 * SLICE;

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
    ties: Ties,
    arms: Vec<Arm>,
    /// Turns since the last improvement; the search of each grows longer with it.
    stale: u64,
    rng: Rng,
}

impl<'a> Lns<'a> {
    pub fn new(context: &'a Context<'a>, rng: Rng) -> Self {
        let size = (context.problem.model.tasks.len() as f64 / 3.0).min(20.0);
        let arms = Operator::ALL.into_iter().map(|operator| Arm { operator, size, gain: 0.0, cost: 0.0 }).collect();
        Self { context, ties: Ties::new(context.problem.model), arms, stale: 0, rng }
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
fn explore(submodel: &Submodel, budget: u64, limits: &Limits) -> Exploration {
    let Submodel { present, goal, .. } = submodel;
    let model = submodel.model();
    let mut ceiling = goal.value(model, present);
    let setup = (model.tasks.len() * (300 + 2 * model.tasks.len()) + 50 * model.links.len()) as u64;
    let prepared = Problem::new(model, goal.clone()).ok().and_then(|problem| {
        problem.can_encode(1, limits).then_some(())?;
        let presolved = Presolved::new(&problem.project, problem.horizon_under(ceiling), limits).ok()?;
        Some((Encoding::new(&problem, &presolved, Propagation::Basic, Pieces::Near(present), limits).ok()?, problem))
    });
    let Some((mut encoding, problem)) = prepared else { return Exploration { ticks: setup, ..Exploration::default() } };
    encoding.engine.require(encoding.objective.at_most(ceiling));
    if !problem.is_plain() {
        encoding.prefer(&problem, present);
    }
    let mut searcher = Searcher::new(encoding, Strategy::active());
    // A large model takes long to complete even without a conflict.
    let budget = budget
        + searcher.ticks()
        + if problem.goal.is_only_makespan() && problem.is_plain() { 0 } else { 20 * model.tasks.len().pow(2) as u64 };
    let mut found = Exploration::default();
    let mut stop = searcher.run_within(budget / 3, limits);
    searcher.encoding.engine.set_phase_saving(false);
    while stop != Stop::Refuted {
        if stop == Stop::Solution {
            let schedule = searcher.encoding.read(&problem).expect("nothing is relaxed");
            ceiling = goal.value(model, &schedule);
            found.best = Some(schedule);
        }
        let encoding = &mut searcher.encoding;
        encoding.engine.require(encoding.objective.at_most(ceiling - 1));
        encoding.prefer(&problem, found.best.as_ref().unwrap_or(present));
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
        let (incumbent, Problem { model, project, goal, .. }) = (self.context.incumbent, self.context.problem);
        let Some((best, objective)) = incumbent.best().filter(|_| !model.tasks.is_empty()) else {
            return Turn { ticks: SLICE / 10, ..Turn::default() };
        };
        if !self.context.has_time_for_a_pass() {
            return Turn { is_done: true, ..Turn::default() };
        }
        let arm = self.draw_arm();
        let arm = &mut self.arms[arm];
        let scope = Scope::draw(self.context, &best, arm.size as usize, &mut self.rng);
        let is_free = arm.operator.free(model, &scope, arm.size as usize, &mut self.rng);
        let submodel = Submodel::new(self.context.problem, &self.ties, &scope, &is_free);
        let budget = (FIRST_BUDGET as f64 * (1.0 + self.stale as f64 / 100.0).sqrt()) as u64;
        let found = explore(&submodel, budget, incumbent.limits);
        incumbent.limits.count_conflicts(found.conflicts);

        let schedule = found.best.map(|best| submodel.merge(&scope, &best));
        // A part of a model with features is a close copy, but setups and providers can reach in from beyond it.
        let is_valid =
            |schedule: &Schedule| self.context.problem.is_plain() || check_schedule(model, schedule).is_empty();
        let improved = schedule.is_some_and(|schedule| {
            goal.value(model, &schedule) <= objective && is_valid(&schedule) && incumbent.offer(schedule)
        });
        let mut ticks = found.ticks + (20 * model.tasks.len() + 4 * model.links.len()) as u64;
        ticks += if scope.tasks.len() < model.tasks.len() {
            (300 * project.len() + 30 * project.successors.total()) as u64
        } else {
            0
        };
        arm.size = (arm.size * if found.is_exhausted { 1.06 } else { 0.94 }).min(scope.tasks.len() as f64).max(2.0);
        (arm.gain, arm.cost) = (0.97 * arm.gain + f64::from(improved), 0.97 * arm.cost + ticks as f64);
        self.stale = if improved { 0 } else { self.stale + 1 };
        Turn { ticks, improved, is_done: false }
    }
}
