//! States a project in the engine's terms, and reads schedules back.

mod resources;

use gantline_engine::{Engine, Lit, Var, View};
use gantline_model::{Schedule, Time};

use crate::options::Propagation;
use crate::presolve::Facts;
use crate::presolve::pairs::Pair;
use crate::project::{Project, starts_of};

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
    pub objective: Var,
    /// Sorted by pair.
    pub orders: Vec<Order>,
    /// The positions in `orders` of those that alone keep some machine from overloading.
    pub needed_orders: Vec<usize>,
    /// Whether the earliest starts are a schedule once the needed orders are decided.
    pub orders_suffice: bool,
}

impl Encoding {
    pub fn new(project: &Project, facts: &Facts, propagation: Propagation) -> Self {
        let mut engine = Engine::default();
        let windows = &facts.windows;
        let starts: Vec<Var> = windows.earliest.iter().zip(&windows.latest).map(|(&lb, &ub)| engine.new_var(lb, ub)).collect();
        let objective = engine.new_var(facts.least_makespan, facts.horizon);
        engine.set_branchable(objective, false);
        for (from, to, length) in project.lags().chain(facts.forced.iter().copied()) {
            // A lag that a longer path implies would only be scanned in vain.
            if facts.distances.as_ref().is_none_or(|distances| distances.get(from, to) <= length) {
                engine.add_edge(View::from(starts[from]) + length, starts[to].into(), Lit::TRUE);
            }
        }
        for (&start, &tail) in starts.iter().zip(&windows.tails) {
            engine.add_edge(View::from(start) + tail, objective.into(), Lit::TRUE);
        }
        let mut encoding = Self { engine, starts, objective, orders: Vec::new(), needed_orders: Vec::new(), orders_suffice: false };
        resources::post(&mut encoding, project, facts, propagation);
        encoding
    }

    /// The starts of the solution at which the engine stands.
    pub fn read_starts(&self) -> Vec<Time> {
        self.starts.iter().map(|&start| self.engine.domains().lb(start)).collect()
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
        self.engine.spend(2 * (self.starts.len() + self.orders.len()));
    }

    /// Leaves this schedule as the only solution.
    pub fn fix(&mut self, schedule: &Schedule) {
        for (&start, time) in self.starts.iter().zip(starts_of(schedule)) {
            self.engine.require(start.at_least(time));
            self.engine.require(start.at_most(time));
        }
    }
}
