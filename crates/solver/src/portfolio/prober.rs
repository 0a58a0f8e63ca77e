//! Destructive lower bounds: proves that nothing reaches a target, then raises the target.
//!
//! Each probe has an engine of its own, with the target as a root bound. Nothing that it learns
//! would hold for the next target, and root bounds make for shorter nogoods than an assumption.

use super::context::Context;
use super::{Turn, Worker};
use crate::encode::Encoding;
use crate::search::{SLICE, Searcher, Stop, Strategy};

struct Probe {
    searcher: Searcher,
    target: i64,
}

pub struct Prober<'a> {
    context: &'a Context<'a>,
    probe: Option<Probe>,
    /// How far above the bound the next target lies, plus one.
    stride: i64,
    /// The ticks of all probes that have ended.
    spent: u64,
}

impl<'a> Prober<'a> {
    pub fn new(context: &'a Context<'a>) -> Option<Self> {
        let gap = context.board.objective().min(context.facts()?.horizon + 1) - context.board.bound();
        Some(Self { context, probe: None, stride: (gap / 8).max(1), spent: 0 })
    }

    fn start(&mut self) -> Option<Probe> {
        let (Context { board, project, options, .. }, facts) = (self.context, self.context.facts()?);
        let gap = board.objective().min(facts.horizon + 1) - board.bound();
        // The last step is the provers' own.
        if gap <= 1 {
            return None;
        }
        self.stride = self.stride.min(gap / 2);
        let target = board.bound() + self.stride - 1;
        let mut encoding = Encoding::new(project, facts, options.propagation);
        encoding.engine.require(encoding.objective.at_most(target));
        if options.audit.explanations {
            encoding.engine.audit_explanations();
        }
        Some(Probe { searcher: Searcher::new(encoding, Strategy::active()), target })
    }
}

impl Worker for Prober<'_> {
    fn take_turn(&mut self) -> Turn {
        let board = self.context.board;
        let began = self.probe.as_ref().map_or(0, |probe| probe.searcher.ticks());
        let Some(mut probe) = self.probe.take().or_else(|| self.start()) else {
            return Turn { is_done: true, ..Turn::default() };
        };
        let conflicts = probe.searcher.encoding.engine.conflicts();
        let stop = probe.searcher.run_within(SLICE, board.limits);
        board.count_conflicts(probe.searcher.encoding.engine.conflicts() - conflicts);
        let cost = probe.searcher.ticks();
        let mut turn = Turn { ticks: cost - began, ..Turn::default() };
        match stop {
            Stop::Refuted => {
                self.context.nothing_up_to(probe.target);
                // A probe should cost about as much as all those before it.
                if cost < self.spent / 2 + SLICE {
                    self.stride *= 2;
                } else if cost > 2 * self.spent {
                    self.stride = (self.stride / 2).max(1);
                }
            }
            Stop::Solution => turn.improved = self.context.offer_starts(&probe.searcher.encoding.read_starts()),
            _ if probe.target < board.bound() || probe.target >= board.objective() => {}
            _ if self.stride > 1 && cost > 3 * self.spent + 20 * SLICE => self.stride = (self.stride / 4).max(1),
            _ => {
                self.probe = Some(probe);
                return turn;
            }
        }
        self.spent += cost;
        turn
    }
}
