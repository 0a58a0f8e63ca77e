//! States a problem in the engine's terms, and reads schedules back.
//!
//! The project comes first. Where it only relaxes the model, each feature is then added on top.

mod changeovers;
mod costs;
mod cumulatives;
mod hints;
mod machines;
mod needs;
mod objective;
mod renewables;
mod rules;
mod spans;
mod splits;
mod supplies;
mod tasks;

use std::collections::HashMap;

use gantline_engine::{Engine, Lit, Var, View};
use gantline_model::{Detail, Mode, Model, ResourceId, Schedule, Time};

pub use self::splits::Pieces;
pub use self::tasks::{Shape, TaskVars};
use crate::base::limits::{Interrupted, Limits};
use crate::base::options::Propagation;
use crate::problem::Problem;
use crate::problem::presolve::Presolved;
use crate::problem::presolve::pairs::Pair;
use crate::problem::project::Project;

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
    /// Literals that put two tasks in one batch, and that start one no later than another in every list of a rule.
    batchings: Vec<(Lit, usize, usize)>,
    job_orders: Vec<(Lit, usize, usize)>,
    /// Literals that have a task come directly after another on a resource, or first.
    successions: Vec<(Lit, ResourceId, Option<usize>, usize)>,
    /// For each user of a batch resource, the literal that makes it the first of its batch.
    batch_leaders: Vec<(ResourceId, usize, Lit)>,
    /// At least the time, and the cost, of the setup before each run on a resource with successions.
    setup_times: Vec<View>,
    setup_costs: Vec<View>,
    facts: HashMap<(usize, Detail), Lit>,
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
            batchings: Vec::new(),
            job_orders: Vec::new(),
            successions: Vec::new(),
            batch_leaders: Vec::new(),
            setup_times: Vec::new(),
            setup_costs: Vec::new(),
            facts: HashMap::new(),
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
        let users = users(problem);
        tasks::post(&mut encoding, problem, presolved.horizon, limits)?;
        spans::post(&mut encoding, problem.model);
        splits::post(&mut encoding, problem, pieces, limits)?;
        splits::post_breaks(&mut encoding);
        tasks::post_links(&mut encoding, problem.model);
        renewables::post(&mut encoding, problem, &users, presolved, propagation, limits)?;
        supplies::post(&mut encoding, problem.model);
        rules::post(&mut encoding, problem.model, &users, limits)?;
        limits.check()?;
        objective::post(&mut encoding, problem, &users, presolved.horizon);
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
        let rows =
            self.tasks.iter().zip(&problem.model.tasks).map(|(vars, task)| vars.read(self.engine.domains(), task));
        let mut schedule = Schedule::new(rows.collect());
        problem.pools.name_members(&mut schedule);
        splits::fill_in(&mut schedule, &self.tasks, problem.model).then_some(schedule)
    }

    /// A literal that holds exactly if both do.
    fn both(&mut self, a: Lit, b: Lit) -> Lit {
        self.all(&[a, b])
    }

    /// A literal that holds exactly if all of these do.
    fn all(&mut self, lits: &[Lit]) -> Lit {
        let open: Vec<Lit> = lits.iter().copied().filter(|&lit| !self.engine.domains().is_true(lit)).collect();
        match open[..] {
            [] => Lit::TRUE,
            [only] => only,
            _ => {
                let all = self.engine.new_bool();
                self.engine.set_branchable(all.var(), false);
                self.engine.add_clause(open.iter().map(|&lit| !lit).chain([all]));
                open.into_iter().for_each(|part| self.engine.add_clause([!all, part]));
                all
            }
        }
    }
}

/// For each resource, the tasks that may use it. The leader of a pool has those of all its members.
fn users(problem: &Problem) -> Vec<Vec<usize>> {
    tasks_by_resource(problem.model, |mode| {
        let used = mode.uses.iter().filter(|entry| entry.1 > 0).map(|entry| entry.0);
        used.chain(mode.needs.iter().flat_map(|need| problem.pools.of_need(need)).copied())
    })
}

/// For each resource, the tasks that name it in the part of a mode that `named` picks.
fn tasks_by_resource<'a, I: Iterator<Item = ResourceId>>(
    model: &'a Model,
    named: impl Fn(&'a Mode) -> I,
) -> Vec<Vec<usize>> {
    let mut tasks = vec![Vec::new(); model.resources.len()];
    for (index, task) in model.tasks.iter().enumerate() {
        task.modes.iter().flat_map(&named).for_each(|resource| tasks[resource.index()].push(index));
    }
    tasks.iter_mut().for_each(Vec::dedup);
    tasks
}
