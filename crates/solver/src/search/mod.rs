//! The search loop: propagate, learn, restart, decide.

mod restarts;

use gantline_engine::{Lit, Step, tune};

pub use self::restarts::Restarts;
use crate::encode::Encoding;
use crate::limits::Limits;

/// Limits are looked at after about this many ticks, a millisecond's worth.
pub const SLICE: u64 = 200_000;

/// How a search decides and restarts.
#[derive(Clone)]
pub struct Strategy {
    /// The number of decisions made by earliest start, before activity takes over with a restart.
    pub chronological_nodes: u64,
    pub restarts: Restarts,
}

impl Strategy {
    /// Activity from the first conflict on, with quick restarts.
    pub fn active() -> Self {
        Self { chronological_nodes: 0, restarts: Restarts::luby(tune!("LUBY", 50) as u64) }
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
pub struct Lesson {
    pub lits: Box<[Lit]>,
    pub glue: u32,
}

pub struct Searcher {
    pub encoding: Encoding,
    strategy: Strategy,
    nodes: u64,
    /// Where the scan for an open order may begin, with the level from which that holds.
    order_cursors: Vec<(u32, usize)>,
    /// Collected only if this is `Some`.
    pub lessons: Option<Vec<Lesson>>,
}

impl Searcher {
    pub fn new(encoding: Encoding, strategy: Strategy) -> Self {
        Self { encoding, strategy, nodes: 0, order_cursors: Vec::new(), lessons: None }
    }

    pub fn ticks(&self) -> u64 {
        self.encoding.engine.ticks()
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
                    if let Some(lessons) = &mut self.lessons
                        && (glue <= tune!("SHGLUE", 4) as u32 || nogood.len() <= tune!("SHLEN", 8) as usize)
                    {
                        lessons.push(Lesson { lits: nogood.into(), glue });
                    }
                    continue;
                }
                Step::Fixpoint => {}
            }
            self.nodes += 1;
            if self.strategy.restarts.is_due() || self.nodes == self.strategy.chronological_nodes {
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
        let level = self.encoding.engine.domains().level();
        while self.order_cursors.pop_if(|cursor| cursor.0 >= level).is_some() {}
        if self.nodes < self.strategy.chronological_nodes {
            return self.earliest_start().or_else(|| self.open_order());
        }
        let decision = self.encoding.engine.most_active().or_else(|| self.open_order());
        if self.encoding.orders_suffice { decision } else { decision.or_else(|| self.earliest_start()) }
    }

    fn open_order(&mut self) -> Option<Lit> {
        let Encoding { engine, orders, needed_orders, .. } = &mut self.encoding;
        let from = self.order_cursors.last().map_or(0, |cursor| cursor.1);
        let skipped = needed_orders[from..].iter().take_while(|&&at| !engine.domains().is_open(orders[at].first_leads)).count();
        engine.spend(skipped);
        self.order_cursors.push((engine.domains().level(), from + skipped));
        needed_orders.get(from + skipped).map(|&at| engine.preferred_side(orders[at].first_leads))
    }

    /// Starts the task that can start first; among equals, the one with the widest window in
    /// Schutt's strategies, and otherwise the most urgent.
    fn earliest_start(&mut self) -> Option<Lit> {
        let Encoding { engine, starts, .. } = &mut self.encoding;
        engine.spend(starts.len());
        let sign = if self.nodes < self.strategy.chronological_nodes { -1 } else { 1 };
        let windows = starts.iter().map(|&start| (engine.domains().lb(start), engine.domains().ub(start), start));
        let (earliest, _, start) = windows.filter(|(lb, ub, _)| lb < ub).min_by_key(|&(lb, ub, _)| (lb, sign * ub))?;
        Some(start.at_most(earliest))
    }
}
