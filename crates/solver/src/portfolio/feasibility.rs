//! Feasibility under maximum lags, one strongly connected component at a time.
//!
//! A component that has no schedule of its own proves that the project has none. If each has one,
//! they are placed as rigid blocks, which gives a schedule unless a deadline is in the way. A
//! component is searched with one task pinned, so the search cannot creep along a long horizon.

use fastrand::Rng;
use gantline_engine::MAX_VALUE;
use gantline_model::Time;

use crate::base::limits::{Limits, SLICE};
use crate::base::options::{IrsVariant, Method, Propagation};
use crate::exact::encode::Encoding;
use crate::exact::search::{Searcher, Stop, Strategy};
use crate::local::blocks;
use crate::local::irs::Irs;
use crate::problem::chaining;
use crate::problem::presolve::components::components;
use crate::problem::presolve::windows::longest_paths;
use crate::problem::presolve::{Halt, Presolved};
use crate::problem::project::{FOREVER, Project};
use crate::worker::{Context, NONE, Turn, Worker};

/// Maximum lags this many times longer than the next shorter ones may hide a tight component.
const SCALE_GAP: Time = 256;

/// The search gives tighter blocks than the heuristic, so it goes first on a component of up to this many
/// tasks, unless the project has more than the second number.
const MOST_TASKS_TO_SEARCH_FIRST: (usize, usize) = (50, 5000);
/// Where the heuristic works alone, it gives a component up after this many attempts.
const MOST_LONE_ATTEMPTS: u32 = 200;

/// How the components are scheduled.
#[derive(Clone, Copy)]
struct Means {
    variant: IrsVariant,
    budget_ratio: u32,
    may_search: bool,
    /// The search goes first on a component of up to this many tasks.
    searched_first: usize,
}

struct Component {
    project: Project,
    /// Its tasks in the whole project; empty if it serves only as a test.
    members: Vec<usize>,
    presolved: Option<Presolved>,
    searcher: Option<Searcher>,
    attempts: u32,
    /// How far the heuristic is ahead of its share of the work.
    heuristic_lead: i64,
}

pub struct Feasibility<'a> {
    context: &'a Context<'a>,
    open: std::collections::VecDeque<Component>,
    /// Each task's start within its component.
    offsets: Vec<Time>,
    means: Means,
    rng: Rng,
}

impl<'a> Feasibility<'a> {
    pub fn new(context: &'a Context<'a>, rng: Rng) -> Option<Self> {
        if context.windows.is_acyclic() || context.incumbent.objective() != NONE {
            return None;
        }
        let project = &context.problem.project;
        let cyclic: Vec<&[usize]> = context.windows.order.iter().filter(|members| members.len() > 1).collect();
        let parts = project.split(&cyclic).into_iter().zip(cyclic.iter().map(|members| members.to_vec()));
        let tests = tight_components(project).into_iter().map(|part| (part, Vec::new()));
        let open = tests.chain(parts).map(|(project, members)| Component::new(project, members));
        let (variant, budget_ratio, may_search) = match context.options.method {
            Method::Irs { variant, budget_ratio } => (variant, budget_ratio, false),
            _ => (IrsVariant::Bulldozing, 10, true),
        };
        let (component, whole) = MOST_TASKS_TO_SEARCH_FIRST;
        let means = Means {
            variant,
            budget_ratio,
            may_search,
            searched_first: if project.len() <= whole { component } else { 0 },
        };
        Some(Self { context, open: open.collect(), offsets: vec![0; project.len()], means, rng })
    }
}

/// The components that remain without the maximum lags of each far greater scale.
fn tight_components(project: &Project) -> Vec<Project> {
    let mut lengths: Vec<Time> = project.lags().map(|lag| -lag.2).filter(|&length| length > 0).chain([1]).collect();
    lengths.sort_unstable();
    let mut found = Vec::new();
    for longest in lengths.windows(2).filter(|pair| pair[1] > SCALE_GAP * pair[0].max(4)).map(|pair| pair[0]) {
        let lags: Vec<_> = project.lags().filter(|lag| -lag.2 <= longest).collect();
        let Project { durations, releases, last_starts, cumulatives, .. } = project.clone();
        let relaxed = Project::from_parts(durations, releases, last_starts, &lags, cumulatives);
        let order = components(&relaxed);
        found.extend(relaxed.split(&order.iter().filter(|members| members.len() > 1).collect::<Vec<_>>()));
    }
    found
}

impl Component {
    fn new(project: Project, members: Vec<usize>) -> Self {
        Self { project, members, presolved: None, searcher: None, attempts: 0, heuristic_lead: 0 }
    }

    /// Gives a turn to the heuristic or the search, whichever has worked less. Returns the starts once it has them.
    fn advance(
        &mut self,
        turn: &mut Turn,
        means: Means,
        rng: &mut Rng,
        limits: &Limits,
    ) -> Result<Option<Vec<Time>>, Halt> {
        if self.presolved.is_none() {
            turn.ticks += 2000 + (self.project.len() * self.project.successors.total().min(4000)) as u64;
            self.pin(limits)?;
            self.presolved = Some(Presolved::new(&self.project, self.project.horizon(), limits)?);
        }
        let presolved = self.presolved.as_ref().expect("just derived");
        let has_time_to_search =
            self.searcher.is_some() || limits.has_time_for(1000 * self.project.len() + 100 * presolved.pairs.len());
        if !means.may_search && self.attempts == MOST_LONE_ATTEMPTS {
            return Err(Halt::Interrupted);
        } else if !(means.may_search && has_time_to_search)
            || self.heuristic_lead < 0
            || self.attempts == 0 && self.project.len() > means.searched_first
        {
            self.attempts += 1;
            let project = self.project.with_lags(&presolved.forced);
            let distances = presolved.distances.as_ref().filter(|_| means.variant == IrsVariant::AllPairs);
            let mut irs = Irs::new(&project, &presolved.windows, means.variant, distances, rng.fork());
            irs.shake_priorities(self.attempts.min(8) - 1);
            let starts = irs.attempt(presolved.horizon, means.budget_ratio, limits);
            turn.ticks += irs.ticks;
            self.heuristic_lead += irs.ticks as i64;
            return Ok(starts.and_then(|starts| chaining::shift_left(&project, &starts, limits)));
        }
        let new_searcher =
            || Searcher::new(Encoding::of_project(&self.project, presolved, Propagation::Auto), Strategy::active());
        let began = self.searcher.as_ref().map_or(0, Searcher::ticks);
        let searcher = self.searcher.get_or_insert_with(new_searcher);
        let stop = searcher.run_within(SLICE, limits);
        turn.ticks += searcher.ticks() - began;
        self.heuristic_lead -= (searcher.ticks() - began) as i64 / 2;
        match stop {
            Stop::Solution => Ok(Some(searcher.encoding.read_starts())),
            Stop::Refuted => Err(Halt::Infeasible),
            _ => Ok(None),
        }
    }

    /// Fixes the first task late enough that no other is held up by time 0.
    fn pin(&mut self, limits: &Limits) -> Result<(), Halt> {
        let project = &mut self.project;
        let (mut from_first, all) = (vec![-FOREVER; project.len()], (0..project.len()).collect::<Vec<_>>());
        from_first[0] = 0;
        let from_first = longest_paths(from_first, [&all[..]].into_iter(), &project.successors, limits)?;
        let pinned = -from_first.into_iter().min().unwrap_or(0);
        (project.releases[0], project.last_starts[0]) = (pinned, pinned);
        if project.horizon() > MAX_VALUE { Err(Halt::Interrupted) } else { Ok(()) }
    }
}

impl Worker for Feasibility<'_> {
    fn take_turn(&mut self) -> Turn {
        let (Context { incumbent, windows, .. }, project) = (self.context, &self.context.problem.project);
        let mut turn = Turn::default();
        while turn.ticks < SLICE && incumbent.objective() == NONE {
            let Some(mut component) = self.open.pop_front() else {
                if self.context.problem.is_plain()
                    && let Some(starts) = blocks::place(project, windows, &self.offsets, incumbent.limits)
                {
                    let shifted = chaining::shift_left(project, &starts, incumbent.limits);
                    turn.improved = self.context.offer_starts(&shifted.unwrap_or(starts));
                }
                return Turn { is_done: true, ..turn };
            };
            match component.advance(&mut turn, self.means, &mut self.rng, incumbent.limits) {
                Ok(Some(starts)) => {
                    component.members.iter().zip(starts).for_each(|(&task, start)| self.offsets[task] = start)
                }
                Ok(None) => self.open.push_back(component),
                Err(halt) => {
                    if halt == Halt::Infeasible {
                        incumbent.raise_root_bound(NONE);
                    }
                    return Turn { is_done: true, ..turn };
                }
            }
        }
        Turn { is_done: incumbent.objective() != NONE, ..turn }
    }
}
