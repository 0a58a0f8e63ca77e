//! States a problem in the engine's terms, and reads schedules back.
//!
//! The project comes first. Where it only relaxes the model, each feature is then added on top.

mod cumulatives;
mod machines;
mod objective;
mod renewables;
mod splits;
mod supplies;
mod tasks;

use gantline_engine::{Engine, Lit, Var, View};
use gantline_model::{Model, Placement, Schedule, Time};

pub use self::splits::Pieces;
pub use self::tasks::{Shape, TaskVars};
use crate::base::limits::{Interrupted, Limits};
use crate::base::options::Propagation;
use crate::problem::Problem;
use crate::problem::presolve::Presolved;
use crate::problem::presolve::pairs::Pair;
use crate::problem::project::{Project, starts_of};

/// A pair of tasks, and the literal that says that its first task goes first.
#[derive(Clone, Copy)]
pub struct Order {
    pub pair: Pair,
    pub first_leads: Lit,
}

/// An engine that holds a problem. Equal inputs give equal variables, so nogoods can be exchanged.
pub struct Encoding {
    pub engine: Engine,
    pub starts: Vec<Var>,
    pub makespan: Var,
    /// At least the objective.
    pub objective: Var,
    /// Sorted by pair.
    pub orders: Vec<Order>,
    /// The order literals that must be decided, since nothing else keeps their resource from overloading.
    pub needed_orders: Vec<Lit>,
    /// Whether the earliest starts are a schedule once the needed orders are decided.
    pub orders_suffice: bool,
    /// Empty if the project and its makespan are all that there is.
    pub tasks: Vec<TaskVars>,
    /// Literals that put one task's end before another's start.
    sequencings: Vec<(Lit, usize, usize)>,
    /// Literals to make true, in this order, before any task is placed.
    pub wishes: Vec<Lit>,
    /// Whether every schedule is a solution.
    pub is_complete: bool,
}

impl Encoding {
    /// The project alone, with its makespan as the objective.
    pub fn of_project(project: &Project, presolved: &Presolved, propagation: Propagation) -> Self {
        let mut engine = Engine::default();
        let windows = &presolved.windows;
        let starts: Vec<Var> =
            windows.earliest.iter().zip(&windows.latest).map(|(&lb, &ub)| engine.new_var(lb, ub)).collect();
        let makespan = engine.new_var(presolved.least_makespan.min(presolved.horizon + 1), presolved.horizon);
        engine.set_branchable(makespan, false);
        for (from, to, length) in project.lags().chain(presolved.forced.iter().copied()) {
            // A lag that a longer path implies would only be scanned in vain.
            if presolved.distances.as_ref().is_none_or(|distances| distances.get(from, to) <= length) {
                engine.add_edge(View::from(starts[from]) + length, starts[to].into(), Lit::TRUE);
            }
        }
        for (&start, &tail) in starts.iter().zip(&windows.tails) {
            engine.add_edge(View::from(start) + tail, makespan.into(), Lit::TRUE);
        }
        let (orders, needed_orders, tasks, sequencings, wishes) = Default::default();
        let mut encoding = Self {
            engine,
            starts,
            makespan,
            objective: makespan,
            orders,
            needed_orders,
            orders_suffice: false,
            tasks,
            sequencings,
            wishes,
            is_complete: true,
        };
        cumulatives::post(&mut encoding, project, presolved, propagation);
        encoding
    }

    pub fn new(
        problem: &Problem,
        presolved: &Presolved,
        propagation: Propagation,
        pieces: Pieces,
        limits: &Limits,
    ) -> Result<Self, Interrupted> {
        let mut encoding = Self::of_project(&problem.project, presolved, propagation);
        if problem.is_plain() && problem.goal.is_only_makespan() {
            return Ok(encoding);
        }
        encoding.orders_suffice = false;
        tasks::post(&mut encoding, problem.model, presolved.horizon, limits)?;
        splits::post(&mut encoding, problem, pieces, limits)?;
        splits::post_breaks(&mut encoding);
        tasks::post_links(&mut encoding, problem.model);
        renewables::post(&mut encoding, problem.model, presolved, propagation, limits)?;
        supplies::post(&mut encoding, problem.model);
        limits.check()?;
        objective::post(&mut encoding, problem, presolved.horizon);
        Ok(encoding)
    }

    /// The starts of the solution at which the engine stands.
    pub fn read_starts(&self) -> Vec<Time> {
        self.starts.iter().map(|&start| self.engine.domains().lb(start)).collect()
    }

    /// The schedule at which the engine stands; `None` if that is only a solution of a relaxation.
    pub fn read(&self, problem: &Problem) -> Option<Schedule> {
        if self.tasks.is_empty() {
            return Some(problem.project.schedule(&self.read_starts()));
        }
        let mut schedule = Schedule::new(self.tasks.iter().map(|task| task.read(self.engine.domains())).collect());
        splits::fill_in(&mut schedule, &self.tasks, problem.model).then_some(schedule)
    }

    /// Steers decisions towards a schedule.
    pub fn prefer(&mut self, schedule: &Schedule) {
        let times = starts_of(schedule);
        for (&start, &time) in self.starts.iter().zip(&times) {
            self.engine.prefer(start.into(), time);
        }
        for &Order { pair, first_leads } in &self.orders {
            self.engine.prefer_true(if times[pair.first] <= times[pair.second] { first_leads } else { !first_leads });
        }
        for (task, placement) in self.tasks.iter().zip(&schedule.tasks) {
            task.values(placement.as_ref()).for_each(|(view, value)| self.engine.prefer(view, value));
        }
        for &(lit, first, second) in &self.sequencings {
            let holds = |a: &Placement| schedule.tasks[second].as_ref().is_some_and(|b| a.end <= b.start);
            self.engine.prefer_true(if schedule.tasks[first].as_ref().is_some_and(holds) { lit } else { !lit });
        }
        self.engine.spend(2 * (self.starts.len() + self.orders.len() + self.sequencings.len()) + 30 * self.tasks.len());
    }

    /// Leaves this schedule as the only solution.
    pub fn fix(&mut self, schedule: &Schedule) {
        let starts =
            self.starts.iter().zip(&schedule.tasks).filter_map(|(&start, at)| Some((start.into(), at.as_ref()?.start)));
        let others =
            self.tasks.iter().zip(&schedule.tasks).flat_map(|(task, placement)| task.values(placement.as_ref()));
        for (view, value) in starts.chain(others) {
            self.engine.require(view.at_least(value));
            self.engine.require(view.at_most(value));
        }
    }

    /// Keeps the schedule's choice of tasks and modes, and asks for no task to wait for its due date.
    pub fn keep_choices(&mut self, schedule: &Schedule) {
        for (task, placement) in self.tasks.iter_mut().zip(&schedule.tasks) {
            task.target = None;
            self.engine.require(
                task.variants.get(task.variant_of(placement.as_ref())).map_or(!task.present, |variant| variant.lit),
            );
        }
    }

    /// A literal that holds exactly if both do.
    fn both(&mut self, a: Lit, b: Lit) -> Lit {
        match (self.engine.domains().is_true(a), self.engine.domains().is_true(b)) {
            (true, _) => b,
            (_, true) => a,
            _ => {
                let both = self.engine.new_bool();
                self.engine.set_branchable(both.var(), false);
                self.engine.add_clause([!a, !b, both]);
                [a, b].into_iter().for_each(|part| self.engine.add_clause([!both, part]));
                both
            }
        }
    }
}

/// For each resource, the tasks that name it in the part of a mode that `named` picks.
fn tasks_by_resource<'a, I: Iterator<Item = gantline_model::ResourceId>>(
    model: &'a Model,
    named: impl Fn(&'a gantline_model::Mode) -> I,
) -> Vec<Vec<usize>> {
    let mut tasks = vec![Vec::new(); model.resources.len()];
    for (index, task) in model.tasks.iter().enumerate() {
        task.modes.iter().flat_map(&named).for_each(|resource| tasks[resource.index()].push(index));
    }
    tasks.iter_mut().for_each(Vec::dedup);
    tasks
}
