//! The search loop: propagate, learn, restart, decide.

mod completion;
mod restarts;

use gantline_engine::{Engine, Lit, Step};

use self::completion::{Cursor, at_lower_bound, earliest_start};
pub use self::restarts::Restarts;
use crate::base::limits::{Limits, SLICE};
use crate::exact::encode::Encoding;

/// A nogood is shared with other provers if it is within either of these limits.
const MOST_GLUE_SHARED: u32 = 4;
const MOST_LITS_SHARED: usize = 8;

/// How a search decides and restarts.
#[derive(Clone)]
pub struct Strategy {
    /// The number of decisions made by earliest start, before activity takes over with a restart.
    pub chronological_nodes: u64,
    /// Among tasks that can start equally early, those decisions take the widest window, not the most urgent.
    pub widest_first: bool,
    pub restarts: Restarts,
}

impl Strategy {
    /// Activity from the first conflict on, with quick restarts.
    pub fn active() -> Self {
        Self { chronological_nodes: 0, widest_first: false, restarts: Restarts::luby(50) }
    }
}

/// Why [`Searcher::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The engine stands at a solution.
    Solution,
    /// There is no solution.
    Refuted,
    /// The engine is back at the root.
    Restart,
    /// The tick limit was reached.
    Paused,
}

/// A nogood worth passing to other searches of the same encoding.
#[derive(Clone)]
pub struct SharedClause {
    pub lits: Box<[Lit]>,
    pub glue: u32,
}

pub struct Searcher {
    pub encoding: Encoding,
    strategy: Strategy,
    nodes: u64,
    order_cursor: Cursor,
    variable_cursor: Cursor,
    /// Collected only if this is `Some`.
    pub shared_clauses: Option<Vec<SharedClause>>,
}

impl Searcher {
    pub fn new(encoding: Encoding, strategy: Strategy) -> Self {
        Self {
            encoding,
            strategy,
            nodes: 0,
            order_cursor: Cursor::default(),
            variable_cursor: Cursor::default(),
            shared_clauses: None,
        }
    }

    pub fn ticks(&self) -> u64 {
        self.encoding.engine.ticks()
    }

    /// Decides by earliest start for `nodes` more decisions, or with 0 by activity from now on.
    pub fn dive(&mut self, nodes: u64) {
        self.strategy.chronological_nodes = self.nodes + nodes;
    }

    /// Searches until `ticks` reaches `tick_limit`.
    pub fn run(&mut self, tick_limit: u64) -> Stop {
        loop {
            let engine = &mut self.encoding.engine;
            match engine.step(tick_limit) {
                Step::Refuted => return Stop::Refuted,
                Step::Paused => return Stop::Paused,
                Step::Learnt { glue } => {
                    self.strategy.restarts.count_conflict(glue);
                    let nogood = engine.last_nogood();
                    if let Some(shared_clauses) = &mut self.shared_clauses
                        && (glue <= MOST_GLUE_SHARED || nogood.len() <= MOST_LITS_SHARED)
                    {
                        shared_clauses.push(SharedClause { lits: nogood.into(), glue });
                    }
                    continue;
                }
                Step::Fixpoint => {}
            }
            self.nodes += 1;
            let is_active = self.nodes > self.strategy.chronological_nodes;
            if is_active && self.strategy.restarts.is_due() || self.nodes == self.strategy.chronological_nodes {
                engine.backtrack(0);
                return Stop::Restart;
            }
            let Some(decision) = self.choose() else { return Stop::Solution };
            self.encoding.engine.decide(decision);
        }
    }

    /// Searches on through restarts, and pauses after `ticks` more or when `limits` are reached.
    pub fn run_within(&mut self, ticks: u64, limits: &Limits) -> Stop {
        let end = self.ticks().saturating_add(ticks);
        loop {
            match self.run(end.min(self.ticks() + SLICE)) {
                Stop::Restart | Stop::Paused if self.ticks() < end && !limits.is_reached() => {}
                Stop::Restart => return Stop::Paused,
                stop => return stop,
            }
        }
    }

    fn choose(&mut self) -> Option<Lit> {
        let Self { encoding, order_cursor, variable_cursor, .. } = self;
        let level = encoding.engine.domains().level();
        let is_chronological = self.nodes < self.strategy.chronological_nodes;
        order_cursor.retreat(level);
        variable_cursor.retreat(level);
        let first = if is_chronological {
            earliest_start(encoding, self.strategy.widest_first)
        } else {
            encoding.engine.most_active()
        };
        if first.is_some() {
            return first;
        }
        if encoding.tasks.is_empty() {
            let Encoding { engine, needed_orders, orders_suffice, .. } = encoding;
            let open =
                |engine: &Engine, at: usize| Some(needed_orders[at]).filter(|&lit| engine.domains().is_open(lit));
            let order = order_cursor.scan(engine, needed_orders.len(), open).map(|lit| engine.preferred_side(lit));
            return if *orders_suffice { order } else { order.or_else(|| earliest_start(encoding, false)) };
        }
        let Encoding { engine, wishes, .. } = encoding;
        let open = |engine: &Engine, at: usize| Some(wishes[at]).filter(|&lit| engine.domains().is_open(lit));
        if let Some(wish) = order_cursor.scan(engine, wishes.len(), open) {
            return Some(wish);
        }
        // Once the tasks are placed, whatever else is open takes its least value.
        let unfixed = |engine: &Engine, number: usize| at_lower_bound(engine.domains(), engine.var(number).into());
        let count = encoding.engine.var_count();
        earliest_start(encoding, false).or_else(|| variable_cursor.scan(&mut encoding.engine, count, unfixed))
    }
}
