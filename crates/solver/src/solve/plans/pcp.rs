//! Precedence constraint posting [Lombardi and Milano 2009]: a complete search without learning.
//!
//! Each node finds a critical set on each resource by minimum flow, shrinks it to a minimal one by
//! preserved space, and branches on the resolvers of the tightest. Four-value windows filter; since
//! they see only absolute times, controllability is decided at the leaves by the complete algorithm.

use std::collections::VecDeque;

use gantline_model::{Model, Point, Time};

use super::flow::{Flow, Interrupted};
use super::orders::{Order, Resources, chained};
use super::{Refusal, Standing};
use crate::base::error::SolveError;
use crate::base::options::Options;
use crate::problem::presolve::windows::Windows as ProjectWindows;
use crate::problem::presolve::{Halt, bounds};
use crate::problem::relaxation::{self, arcs};
use crate::solve::methods::MOST_TASKS_UNAIDED;

/// The search gives up before the nodes of one path take more memory.
const MOST_PATH_BYTES: usize = 700 << 20;
/// The search recurses once for each pair that it posts. Each adds to a flow in all later nodes, so the limit
/// above keeps the depth below 10,000.
const STACK_BYTES: usize = 64 << 20;
/// A first plan for a large model gets so many units of work, and no more than one in so many parts of the time.
const FIRST_PLAN_WORK: u64 = 50_000;
const FIRST_PLAN_PARTS: u32 = 4;

const BEST: usize = 0;
const WORST: usize = 1;

/// A least distance between two starts, when all durations are best and when all are worst.
#[derive(Clone, Copy)]
struct Lag {
    task: usize,
    lengths: [Time; 2],
}

/// The four values of each start. It is never before `earliest[BEST]` nor after `latest[WORST]`: the
/// possible span. In some run it is at `earliest[WORST]` or later, and in some at `latest[BEST]` or sooner.
#[derive(Clone, Copy)]
struct Window {
    earliest: [Time; 2],
    latest: [Time; 2],
}

struct Node {
    windows: Vec<Window>,
    flows: Vec<Flow>,
    /// The memory of the nodes above it.
    bytes_above: usize,
}

impl Node {
    fn child(&self) -> Self {
        let bytes = size_of_val(&self.windows[..]) + self.flows.iter().map(Flow::bytes).sum::<usize>();
        let flows = self.flows.iter().map(Flow::copy_to_extend).collect();
        Self { windows: self.windows.clone(), flows, bytes_above: self.bytes_above + bytes }
    }
}

struct Posting<'a, 'b> {
    standing: &'a mut Standing<'b>,
    durations: Vec<[Time; 2]>,
    /// For each task, the lags from it and the lags to it.
    lags: Vec<[Vec<Lag>; 2]>,
    resources: Resources,
    order: Order,
    /// The resolvers of earlier branches, whose plans have all been seen.
    forbidden: Order,
}

pub fn search(standing: &mut Standing) -> Result<(), SolveError> {
    let model = standing.run.model;
    let project = relaxation::project(standing.worst);
    match ProjectWindows::new(&project, standing.run.limits)
        .and_then(|windows| bounds::least_makespan(&project, &windows))
    {
        Ok(bound) => standing.raise_bound(bound),
        Err(Halt::Infeasible) => standing.raise_bound(Time::MAX),
        Err(Halt::Interrupted) => return Ok(()),
    }
    if project.len() > MOST_TASKS_UNAIDED && standing.best.is_none() && !standing.is_settled() {
        offer_first_plan(standing);
    }
    let resources = Resources::new(standing.worst);
    if !resources.is_whole() && standing.best.is_some() {
        return Ok(());
    } else if !resources.is_whole() {
        return Err(SolveError::Unsupported("the model has too many resources and links for method pcp".to_owned()));
    }
    let durations =
        model.tasks.iter().map(|task| [task.modes[0].duration.best(), task.modes[0].duration.most()]).collect();
    let (lags, order, forbidden) = (vec![Default::default(); project.len()], Vec::new(), Vec::new());
    let mut posting = Posting { standing, durations, lags, resources, order, forbidden };
    let root = posting.root(model);
    let search = || {
        if posting.explore(root, (0..project.len()).collect()) {
            posting.standing.raise_bound(posting.standing.ceiling() + 1);
        }
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, search).map(drop)
    })
    .map_err(|error| SolveError::Internal(format!("cannot start the search: {error}")))
}

/// Chains a quick schedule of the worst durations. Its bound is not taken, so that every proof is this method's own.
fn offer_first_plan(standing: &mut Standing) {
    let (given, limits) = (standing.run.options, standing.run.limits);
    let mut options = Options::new().threads(1).seed(given.seed).stop_with(&given.stop);
    options.work_limit = Some(given.work_limit.map_or(FIRST_PLAN_WORK, |limit| limit.min(FIRST_PLAN_WORK)));
    options.time_limit = given.time_limit.map(|limit| limit.saturating_sub(limits.elapsed()) / FIRST_PLAN_PARTS);
    if let Some(schedule) = crate::solve(standing.worst, &options, None).ok().and_then(|outcome| outcome.schedule) {
        _ = standing.offer(chained(standing.worst, &schedule));
    }
}

impl Posting<'_, '_> {
    fn root(&mut self, model: &Model) -> Node {
        for arc in model.links.iter().flat_map(arcs) {
            let offset = |(task, point): (gantline_model::TaskId, Point), case: usize| {
                if point == Point::Finish { self.durations[task.index()][case] } else { 0 }
            };
            let lengths = [BEST, WORST].map(|case| arc.lag + offset(arc.from, case) - offset(arc.to, case));
            self.connect(arc.from.0.index(), arc.to.0.index(), lengths);
        }
        let window = |(task, durations): (&gantline_model::Task, &[Time; 2])| Window {
            earliest: [task.release; 2],
            latest: [task.deadline.unwrap_or(self.standing.horizon) - durations[WORST]; 2],
        };
        Node {
            windows: model.tasks.iter().zip(&self.durations).map(window).collect(),
            flows: self.resources.flows.clone(),
            bytes_above: 0,
        }
    }

    fn connect(&mut self, from: usize, to: usize, lengths: [Time; 2]) {
        self.lags[from][0].push(Lag { task: to, lengths });
        self.lags[to][1].push(Lag { task: from, lengths });
    }

    /// Narrows the windows from the `changed` tasks on, and under the present ceiling. False if one empties.
    fn filter(&mut self, windows: &mut [Window], mut changed: VecDeque<usize>) -> Result<bool, Interrupted> {
        for (task, window) in windows.iter_mut().enumerate() {
            if window.latest[WORST] > self.standing.ceiling() - self.durations[task][WORST] {
                window.latest[WORST] = self.standing.ceiling() - self.durations[task][WORST];
                changed.push_back(task);
            }
        }
        let (mut is_queued, mut visits) = (vec![false; windows.len()], vec![0; windows.len()]);
        changed.retain(|&task| !std::mem::replace(&mut is_queued[task], true));
        while let Some(task) = changed.pop_front() {
            let own = &mut windows[task];
            (own.earliest[WORST], own.latest[BEST]) =
                (own.earliest[WORST].max(own.earliest[BEST]), own.latest[BEST].min(own.latest[WORST]));
            let own = *own;
            (is_queued[task], visits[task]) = (false, visits[task] + 1);
            // A longest path has each task at most once in each case, so more rounds mean a positive cycle.
            if (0..2).any(|case| own.earliest[case] > own.latest[case]) || visits[task] > 2 * windows.len() + 2 {
                return Ok(false);
            }
            if visits[task] % 16 == 0 && self.standing.run.limits.is_reached() {
                return Err(Interrupted);
            }
            self.resources.network.ticks += 10 + 4 * self.lags[task].iter().map(Vec::len).sum::<usize>() as u64;
            for (side, lag) in (0..2).flat_map(|side| self.lags[task][side].iter().map(move |lag| (side, lag))) {
                let other = &mut windows[lag.task];
                let mut moved = false;
                for case in [BEST, WORST] {
                    let (earliest, latest) =
                        (own.earliest[case] + lag.lengths[case], own.latest[case] - lag.lengths[case]);
                    if side == 0 && earliest > other.earliest[case] {
                        other.earliest[case] = earliest;
                        moved = true;
                    } else if side == 1 && latest < other.latest[case] {
                        other.latest[case] = latest;
                        moved = true;
                    }
                }
                changed.extend((moved && !std::mem::replace(&mut is_queued[lag.task], true)).then_some(lag.task));
            }
        }
        Ok(true)
    }

    /// The share of the pairs of times in two spans that a resolver keeps: in the worst case, then over
    /// the possible spans. Zero if it cannot be posted.
    fn preserved(&self, windows: &[Window], (before, after): (usize, usize)) -> [f64; 2] {
        let first = windows[before];
        let second = windows[after];
        let durations = self.durations[before];
        if (0..2).any(|case| first.earliest[case] + durations[case] > second.latest[case])
            || self.forbidden.contains(&(before, after))
        {
            return [0.0; 2];
        }
        [WORST, BEST].map(|case| {
            let [a, b, c, d] = [
                first.earliest[case] + durations[case],
                first.latest[WORST] + durations[WORST],
                second.earliest[case],
                second.latest[WORST],
            ];
            let triangle = |side: Time| (side.max(0) as f64) * (side.max(0) as f64 + 1.0) / 2.0;
            let kept = triangle(d - a + 1) - triangle(c - a) - triangle(d - b) + triangle(c - b - 1);
            (kept / ((b - a + 1) as f64 * (d - c + 1) as f64)).max(f64::MIN_POSITIVE)
        })
    }

    /// Shrinks a critical set to a minimal one, each time without the task that leaves the least preserved
    /// space. Returns its resolvers that can be posted, with their spaces.
    fn minimal(&self, windows: &[Window], mut tasks: Vec<usize>, resource: usize) -> Vec<([f64; 2], (usize, usize))> {
        let demands = &self.resources.demands[resource];
        tasks.retain(|&task| demands[task] > 0);
        let mut excess = tasks.iter().map(|&task| demands[task]).sum::<i64>() - self.resources.capacities[resource];
        let between = |a: usize, b: usize| {
            let (forward, backward) = (self.preserved(windows, (a, b)), self.preserved(windows, (b, a)));
            [0, 1].map(|kind| if a == b { 0.0 } else { forward[kind] + backward[kind] })
        };
        let add = |sum: [f64; 2], part: [f64; 2], sign: f64| [0, 1].map(|kind| sum[kind] + sign * part[kind]);
        let mut shares: Vec<(usize, [f64; 2])> =
            tasks.iter().map(|&a| (a, tasks.iter().fold([0.0; 2], |sum, &b| add(sum, between(a, b), 1.0)))).collect();
        while let Some(at) = (0..shares.len())
            .filter(|&at| demands[shares[at].0] < excess)
            .max_by(|&a, &b| compare(shares[a].1, shares[b].1))
        {
            let (gone, _) = shares.swap_remove(at);
            excess -= demands[gone];
            shares.iter_mut().for_each(|(task, share)| *share = add(*share, between(*task, gone), -1.0));
        }
        let pairs = shares.iter().flat_map(|a| shares.iter().map(move |b| (a.0, b.0))).filter(|(a, b)| a != b);
        pairs.map(|pair| (self.preserved(windows, pair), pair)).filter(|resolver| resolver.0[0] > 0.0).collect()
    }

    /// Searches below a node. False if a limit cut that short.
    fn explore(&mut self, mut node: Node, changed: VecDeque<usize>) -> bool {
        let limits = self.standing.run.limits;
        limits.spend(std::mem::take(&mut self.resources.network.ticks) + 100 * self.durations.len() as u64);
        if node.bytes_above > MOST_PATH_BYTES {
            return false;
        }
        let is_open = if self.standing.is_settled() { Ok(false) } else { self.filter(&mut node.windows, changed) };
        let Ok(is_open) = is_open else { return false };
        if !is_open {
            limits.count_conflicts(1);
            return true;
        }
        let mut sets = Vec::new();
        for (resource, flow) in node.flows.iter_mut().enumerate() {
            if limits.is_reached() {
                return false;
            }
            let capacity = self.resources.capacities[resource];
            let Ok(overload) = self.resources.network.overload(flow, capacity, limits) else { return false };
            if let Some(tasks) = overload {
                self.resources.network.ticks += 30 * tasks.len().pow(2) as u64;
                sets.push(self.minimal(&node.windows, tasks, resource));
            }
        }
        let total = |resolvers: &[([f64; 2], (usize, usize))]| {
            [0, 1].map(|kind| resolvers.iter().map(|resolver| resolver.0[kind]).sum())
        };
        let Some(mut resolvers) = sets.into_iter().min_by(|a, b| compare(total(a), total(b))) else {
            return !matches!(self.standing.offer(self.order.clone()), Err(Refusal::NoVerdict));
        };

        // The resolver that keeps the most space is the likeliest to lead to a good plan.
        resolvers.sort_by(|a, b| compare(b.0, a.0));
        limits.count_conflicts(resolvers.is_empty().into());
        let forbidden_before = self.forbidden.len();
        let is_whole = resolvers.into_iter().all(|(_, (before, after))| {
            let mut child = node.child();
            self.resources.network.add(before, after, &mut child.flows);
            self.connect(before, after, self.durations[before]);
            self.order.push((before, after));
            let is_whole = self.explore(child, [before, after].into());
            self.forbidden.extend(self.order.pop());
            self.lags[before][0].pop();
            self.lags[after][1].pop();
            self.resources.network.undo();
            is_whole
        });
        self.forbidden.truncate(forbidden_before);
        is_whole
    }
}

fn compare(a: [f64; 2], b: [f64; 2]) -> std::cmp::Ordering {
    a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
}
