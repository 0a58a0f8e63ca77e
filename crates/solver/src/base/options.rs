//! What a caller may ask of a solve.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use gantline_model::{Outcome, Schedule, Status};

/// How the exact search branches and restarts. All but `Auto` follow Schutt et al. (2010).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// The portfolio: activity branching guided by the best schedule, beside the heuristics.
    #[default]
    Auto,
    /// Starts the task that can start first, the one with the widest window among equals.
    Mslf,
    /// Branches on what took part in recent conflicts, and never restarts.
    Vsids,
    /// `Vsids`, restarting after 250 nodes and then twice as many each time.
    Restart,
    /// `Mslf` for 500 nodes, then `Vsids`.
    HotStart,
    /// `Mslf` for 500 nodes, then `Restart`.
    HotRestart,
}

/// How much the exact search infers at each node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Propagation {
    /// The rules of `EdgeFinding`, and energetic reasoning on resources that are not machines. Each rule beyond
    /// `Basic` runs for as long as it pays.
    #[default]
    Auto,
    /// Links, time-tabling and the order of incompatible pairs.
    Basic,
    /// Also overload checking, edge-finding, detectable precedences and not-first/not-last on machines.
    EdgeFinding,
    /// Also energetic reasoning on every resource.
    Energetic,
}

/// The algorithm that solves a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Provers and heuristics side by side.
    #[default]
    Auto,
    /// Iterative resource scheduling (Cincibus 2015) alone: a heuristic for maximum lags.
    Irs {
        /// Which of the three variants.
        variant: IrsVariant,
        /// The placements that one attempt may make, for each task.
        budget_ratio: u32,
    },
    /// Precedence constraint posting (Lombardi and Milano 2009): a complete search for a plan, without learning.
    Pcp,
    /// A Boolean for each task and period, with cover clauses found during propagation (Horbach 2009).
    Sat,
    /// Branch and bound on the order of pairs of tasks, for machines (Cincibus 2015).
    Disjunctive,
    /// Branch and bound on the earliest resource conflict, for machines (Cincibus 2015).
    Conflict,
    /// Propagation without learning, and bisection on the makespan (Baptiste 1994).
    Ranking,
}

impl Method {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Irs { .. } => "irs",
            Self::Pcp => "pcp",
            Self::Sat => "sat",
            Self::Disjunctive => "disjunctive",
            Self::Conflict => "conflict",
            Self::Ranking => "ranking",
        }
    }
}

/// The variants of iterative resource scheduling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IrsVariant {
    /// Heuristic 1: a task that has no room within its lags pushes its linked tasks along.
    #[default]
    Bulldozing,
    /// Heuristic 2: such a task takes its linked tasks out of the schedule.
    Unscheduling,
    /// Heuristic 3: as `Unscheduling`, over the distances between all tasks. Slower, and more sure.
    AllPairs,
}

/// Stops a solve from another thread. The solve returns the best that it has.
#[derive(Clone, Debug, Default)]
pub struct StopHandle(Arc<AtomicBool>);

impl StopHandle {
    /// A handle that has not been used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every solve that was given this handle or a clone of it.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`stop`](Self::stop) has been called.
    pub fn is_stopped(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The limits and settings of a solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most time to take; 60 seconds by default, `None` for no limit.
    pub time_limit: Option<Duration>,
    /// The most counted work to do, over all threads; a unit is roughly a microsecond. One thread
    /// with the same seed and work limit gives the same schedule every time.
    pub work_limit: Option<u64>,
    /// The number of threads; 0, the default, takes one for each core.
    pub threads: usize,
    /// Seeds every random choice.
    pub seed: u64,
    /// The algorithm.
    pub method: Method,
    /// How the exact search branches.
    pub search: Search,
    /// How much the exact search infers.
    pub propagation: Propagation,
    /// Also gives the schedule of an ordinary model an order, under which it can absorb delays.
    pub plan: bool,
    /// Spends a little work on saying why an infeasible model has no schedule; on by default.
    pub why: bool,
    /// Where the model cannot be met, gives a schedule that misses the fewest hard dates: see [`Outcome::unmet`].
    pub best_effort: bool,
    /// Stops the solve from another thread.
    pub stop: StopHandle,
    /// Set by replanning: a schedule to start from and to keep close to.
    #[doc(hidden)]
    pub earlier: Option<Arc<Schedule>>,
    /// Set by [`resume`](Self::resume).
    #[doc(hidden)]
    pub resumed: Option<Arc<Outcome>>,
    #[doc(hidden)]
    pub audit: Audit,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            time_limit: Some(Duration::from_secs(60)),
            work_limit: None,
            threads: 0,
            seed: 0,
            method: Method::Auto,
            search: Search::Auto,
            propagation: Propagation::Auto,
            plan: false,
            why: true,
            best_effort: false,
            stop: StopHandle::new(),
            earlier: None,
            resumed: None,
            audit: Audit::default(),
        }
    }
}

impl Options {
    /// The defaults: 60 seconds on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the time limit.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Sets the work limit.
    #[must_use]
    pub fn work_limit(mut self, units: u64) -> Self {
        self.work_limit = Some(units);
        self
    }

    /// Sets the number of threads.
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.threads = count;
        self
    }

    /// Sets the seed.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets the algorithm.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Sets the branching strategy.
    #[must_use]
    pub fn search(mut self, search: Search) -> Self {
        self.search = search;
        self
    }

    /// Sets how much is inferred.
    #[must_use]
    pub fn propagation(mut self, propagation: Propagation) -> Self {
        self.propagation = propagation;
        self
    }

    /// Asks for a plan beside the schedule.
    #[must_use]
    pub fn plan(mut self, plan: bool) -> Self {
        self.plan = plan;
        self
    }

    /// Sets whether an infeasible outcome says why.
    #[must_use]
    pub fn why(mut self, why: bool) -> Self {
        self.why = why;
        self
    }

    /// Sets whether a model that cannot be met gets a schedule that misses some hard dates.
    #[must_use]
    pub fn best_effort(mut self, best_effort: bool) -> Self {
        self.best_effort = best_effort;
        self
    }

    /// Goes on from the schedule and the bound of an earlier solve.
    ///
    /// The schedule is checked, but the bound is taken on trust, so `earlier` must be of the very same model.
    /// After a change to the model, replan instead.
    ///
    /// Of a replanned outcome or a point of a trade-off only the schedule is used, since its bound holds only
    /// under the conditions of that search. A JSON result records this as `"conditional": true`. If such an
    /// outcome comes from an older file without that key, set its bound to `None` and its status to
    /// [`Status::Feasible`]. A schedule that misses hard dates is nothing to go on from.
    #[must_use]
    pub fn resume(mut self, earlier: &Outcome) -> Self {
        let mut earlier = if earlier.unmet.is_some() { Outcome::new(Status::Unknown) } else { earlier.clone() };
        if earlier.conditional.0 {
            earlier.bound = None;
            earlier.status = if earlier.schedule.is_some() { Status::Feasible } else { Status::Unknown };
        }
        self.resumed = Some(Arc::new(earlier));
        self
    }

    /// Lets `handle` stop the solve.
    #[must_use]
    pub fn stop_with(mut self, handle: &StopHandle) -> Self {
        self.stop = handle.clone();
        self
    }
}

/// Slow self-checks for tests, which panic on a mistake. No part of the stable interface.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Audit {
    /// Holds each explanation against a naive statement of its rule.
    pub explanations: bool,
    /// A valid schedule, which nothing learnt may exclude while it is better than the best found.
    pub witness: Option<Schedule>,
    /// A second opinion must find every schedule itself, so that a wrong refutation shows.
    pub without_heuristics: bool,
}
