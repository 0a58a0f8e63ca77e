//! Destructive lower bounds [Klein and Scholl 1999]: proves that no schedule reaches a target, then raises the
//! target.
//!
//! Each attempt on a target, a probe, has an engine of its own, with the target as a root bound. Nothing that it
//! learns would hold for the next target, and root bounds make for shorter nogoods than an assumption.

use std::sync::PoisonError;

use gantline_engine::MAX_VALUE;
use gantline_model::Feature;

use crate::base::limits::SLICE;
use crate::exact::encode::{Encoding, Pieces};
use crate::exact::search::{Searcher, Stop, Strategy};
use crate::problem::presolve::bounds;
use crate::problem::project::Cumulative;
use crate::worker::{Context, Turn, Worker};

/// A probe runs energetic reasoning on each cumulative whose own bound is at least this share of the best.
const TIGHT_SHARE: f64 = 0.94;

struct Probe {
    searcher: Searcher,
    target: i64,
}

pub struct DestructiveBound<'a> {
    context: &'a Context<'a>,
    probe: Option<Probe>,
    /// How far above the bound the next target lies, plus one.
    stride: i64,
    /// No target from here on can be refuted, since a relaxation has reached it.
    reached: i64,
    /// The ticks of all probes that have ended.
    spent: u64,
}

impl<'a> DestructiveBound<'a> {
    pub fn new(context: &'a Context<'a>) -> Option<Self> {
        let mut prober =
            Self { context, probe: None, stride: 0, reached: context.problem.range.1.min(MAX_VALUE) + 1, spent: 0 };
        prober.stride = (prober.gap() / 8).max(1);
        (!context.problem.goal.is_tie_break()).then_some(prober)
    }

    fn gap(&self) -> i64 {
        self.context.incumbent.objective().min(self.reached).saturating_sub(self.context.incumbent.bound())
    }

    fn start(&mut self) -> Option<Probe> {
        let (Context { incumbent, problem, options, .. }, presolved) = (self.context, self.context.presolved()?);
        let bound = incumbent.bound();
        let gap = self.gap();
        let surrogate = self.context.surrogate.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let is_tight = |cumulative: &&Cumulative| {
            let own_bound = || bounds::of_cumulative(cumulative, &presolved.windows).unwrap_or(bound);
            problem.goal.is_makespan() && !cumulative.is_machine() && own_bound() as f64 >= TIGHT_SHARE * bound as f64
        };
        let tight: Vec<&Cumulative> = problem.project.cumulatives.iter().chain(&surrogate).filter(is_tight).collect();
        // The last step is the provers' own, unless they may be short of pieces or of reasoning on energy.
        if gap <= i64::from(!problem.features.has(Feature::Splitting) && tight.is_empty()) {
            return None;
        }
        self.stride = self.stride.min(gap / 2).max(1);
        let target = bound + self.stride - 1;
        let mut encoding =
            Encoding::new(problem, presolved, options.propagation, Pieces::Relaxed, incumbent.limits).ok()?;
        encoding.engine.require(encoding.objective.at_most(target));
        tight.into_iter().for_each(|cumulative| encoding.watch_energy(cumulative));
        if problem.is_plain() {
            encoding.engine.fail_first();
        }
        if options.audit.explanations {
            encoding.engine.audit_explanations();
        }
        Some(Probe { searcher: Searcher::new(encoding, Strategy::active()), target })
    }
}

impl Worker for DestructiveBound<'_> {
    fn take_turn(&mut self) -> Turn {
        let incumbent = self.context.incumbent;
        let began = self.probe.as_ref().map_or(0, |probe| probe.searcher.ticks());
        let Some(mut probe) = self.probe.take().or_else(|| self.start()) else {
            return Turn { is_done: true, ..Turn::default() };
        };
        let conflicts = probe.searcher.encoding.engine.conflicts();
        let stop = probe.searcher.run_within(SLICE, incumbent.limits);
        incumbent.limits.count_conflicts(probe.searcher.encoding.engine.conflicts() - conflicts);
        let cost = probe.searcher.ticks();
        let mut turn = Turn { ticks: cost - began, ..Turn::default() };
        match stop {
            Stop::Refuted => {
                incumbent.raise_bound(probe.target + 1);
                // A probe should cost about as much as all those before it.
                if cost < self.spent / 2 + SLICE {
                    self.stride *= 2;
                } else if cost > 2 * self.spent {
                    self.stride = (self.stride / 2).max(1);
                }
            }
            Stop::Solution => {
                self.reached = probe.target;
                turn.improved = probe
                    .searcher
                    .encoding
                    .read(self.context.problem)
                    .is_some_and(|schedule| incumbent.offer(schedule));
            }
            _ if probe.target < incumbent.bound() || probe.target >= incumbent.objective() => {}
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
