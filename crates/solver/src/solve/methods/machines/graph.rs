//! The disjunctive graph of a project on machines: the longest path between every two tasks, kept up to
//! date as edges are added and taken back [Cincibus 2015, section 4.1].

use std::collections::BinaryHeap;
use std::rc::Rc;

use gantline_model::Time;

use crate::base::limits::Limits;
use crate::problem::presolve::Halt;
use crate::problem::project::{Cumulative, FOREVER, Holder, Project};

/// The search gives up before the record of its changes takes 400 MB.
const MOST_CHANGES: usize = 23_000_000;
/// With fewer nodes, each step is so short that reading the clock would slow it.
const LARGE: usize = 100;
const NO_PATH: Time = -FOREVER;

/// Two tasks that share a machine.
#[derive(Clone, Copy)]
pub struct Disjunction {
    pub tasks: [usize; 2],
    /// For each, the least time from its start to the other's if it goes first.
    pub gaps: [Time; 2],
}

/// Says that `to` starts at least `length` after `from`.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub length: Time,
}

/// Puts `first` before each other task of `among`. The branches of a node share that list, since their edges
/// would take memory that is quadratic in it.
pub struct Branch {
    pub first: usize,
    pub among: Rc<[usize]>,
}

impl Branch {
    /// One for each of the tasks, in their order.
    pub fn for_each_of(among: Rc<[usize]>) -> Vec<Self> {
        among.iter().map(|&first| Self { first, among: Rc::clone(&among) }).collect()
    }

    pub fn followers(&self) -> impl Iterator<Item = usize> {
        self.among.iter().copied().filter(|&task| task != self.first)
    }
}

impl Disjunction {
    pub fn edge(&self, first: usize) -> Edge {
        Edge { from: self.tasks[first], to: self.tasks[1 - first], length: self.gaps[first] }
    }
}

/// The nodes are the tasks, then time 0, then the end of the schedule.
pub struct Graph<'a> {
    pub project: &'a Project,
    limits: &'a Limits,
    size: usize,
    paths: Vec<Time>,
    /// At `a * tasks + b`, the longest that `a` holds a machine, at any level, that `b` needs too.
    gaps: Vec<Time>,
    changes: Vec<(usize, Time)>,
    /// Scratch: the nodes that a new edge leads further to, and how far from its tail.
    reached: Vec<(usize, Time)>,
    pub ticks: u64,
}

impl<'a> Graph<'a> {
    pub fn new(project: &'a Project, limits: &'a Limits) -> Result<Self, Halt> {
        let (tasks, size) = (project.len(), project.len() + 2);
        let (paths, gaps) = (vec![NO_PATH; size * size], vec![0; tasks * tasks]);
        let mut graph = Self { project, limits, size, paths, gaps, changes: Vec::new(), reached: Vec::new(), ticks: 0 };
        (0..size).for_each(|node| graph.paths[node * size + node] = 0);
        let (source, sink) = (graph.source(), graph.sink());
        let windows = (0..tasks).flat_map(|task| {
            let last_start = project.last_starts[task];
            [(source, task, project.releases[task]), (task, sink, project.durations[task])]
                .into_iter()
                .chain((last_start < FOREVER).then_some((task, source, -last_start)))
        });
        for (from, to, length) in windows.chain(project.lags()).chain([(source, sink, 0)]) {
            graph.add(Edge { from, to, length })?;
            graph.changes.clear();
        }
        for cumulative in &project.cumulatives {
            graph.heed_limits()?;
            for (a, b) in cumulative.holders.iter().flat_map(|a| cumulative.holders.iter().map(move |b| (a, b))) {
                graph.gaps[a.task * tasks + b.task] = graph.gaps[a.task * tasks + b.task].max(a.length);
            }
        }
        Ok(graph)
    }

    fn heed_limits(&self) -> Result<(), Halt> {
        if self.size > LARGE && self.limits.is_reached() { Err(Halt::Interrupted) } else { Ok(()) }
    }

    pub fn source(&self) -> usize {
        self.size - 2
    }

    pub fn sink(&self) -> usize {
        self.size - 1
    }

    #[inline]
    pub fn path(&self, from: usize, to: usize) -> Time {
        self.paths[from * self.size + to]
    }

    pub fn earliest_start(&self, task: usize) -> Time {
        self.path(self.source(), task)
    }

    pub fn earliest_starts(&self) -> Vec<Time> {
        (0..self.project.len()).map(|task| self.earliest_start(task)).collect()
    }

    pub fn disjunction(&self, [a, b]: [usize; 2]) -> Disjunction {
        let tasks = self.project.len();
        Disjunction { tasks: [a, b], gaps: [self.gaps[a * tasks + b], self.gaps[b * tasks + a]] }
    }

    pub fn disjunctions(&self) -> Vec<Disjunction> {
        let pairs = (0..self.project.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        pairs.map(|pair| self.disjunction(pair)).filter(|disjunction| disjunction.gaps[0] > 0).collect()
    }

    /// A branch for each order of the pair, that with the shorter path through it first.
    pub fn both_orders(&self, pair: Disjunction) -> Vec<Branch> {
        let mut edges = [pair.edge(0), pair.edge(1)];
        edges.sort_by_key(|edge| self.earliest_start(edge.from) + edge.length + self.path(edge.to, self.sink()));
        Branch::for_each_of(edges.map(|edge| edge.from).into())
    }

    pub fn implies(&self, edge: Edge) -> bool {
        self.path(edge.from, edge.to) >= edge.length
    }

    fn would_close_a_cycle(&self, edge: Edge) -> bool {
        edge.length + self.path(edge.to, edge.from) > 0
    }

    /// Fails if the edge closes a positive cycle.
    pub fn add(&mut self, edge: Edge) -> Result<(), Halt> {
        let Edge { from, to, length } = edge;
        let size = self.size;
        if self.implies(edge) {
            return Ok(());
        }
        if self.would_close_a_cycle(edge) {
            return Err(Halt::Infeasible);
        }
        if self.changes.len() > MOST_CHANGES {
            return Err(Halt::Interrupted);
        }
        self.heed_limits()?;
        // A path grows only if both its part up to the edge's head and its part from the edge's tail do.
        let mut reached = std::mem::take(&mut self.reached);
        reached.clear();
        let onward = (0..size).filter(|&node| self.path(to, node) > NO_PATH);
        reached.extend(onward.map(|node| (node, length + self.path(to, node))).filter(|r| r.1 > self.path(from, r.0)));
        for node in 0..size {
            let before = self.path(node, from);
            if before == NO_PATH || before + length <= self.path(node, to) {
                continue;
            }
            self.ticks += reached.len() as u64;
            for &(end, after) in &reached {
                let cell = node * size + end;
                if before + after > self.paths[cell] {
                    self.changes.push((cell, std::mem::replace(&mut self.paths[cell], before + after)));
                }
            }
        }
        self.ticks += 2 * size as u64;
        self.reached = reached;
        Ok(())
    }

    pub fn mark(&self) -> usize {
        self.changes.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.changes.drain(mark..).rev().for_each(|(cell, length)| self.paths[cell] = length);
    }

    /// Immediate selection: fixes each of the first `open` disjunctions that has one order left, and moves
    /// it behind them. Returns how many stay open.
    pub fn select(&mut self, disjunctions: &mut [Disjunction], mut open: usize) -> Result<usize, Halt> {
        loop {
            self.heed_limits()?;
            let (mark, mut at) = (self.mark(), 0);
            self.ticks += 4 * open as u64;
            while at < open {
                let disjunction = disjunctions[at];
                match (0..2).find(|&first| self.would_close_a_cycle(disjunction.edge(first))) {
                    Some(cannot_lead) => {
                        self.add(disjunction.edge(1 - cannot_lead))?;
                        open -= 1;
                        disjunctions.swap(at, open);
                    }
                    None => at += 1,
                }
            }
            if self.mark() == mark {
                return Ok(open);
            }
        }
    }

    /// If tasks could be interrupted: over each machine and level alone, the least value of the latest
    /// end plus path to `node`. For the sink that bounds the makespan; for the source it is the lateness.
    pub fn preemptive_bound(&mut self, node: usize) -> Time {
        let cumulatives = &self.project.cumulatives;
        self.ticks += 30 * cumulatives.iter().map(|cumulative| cumulative.holders.len() as u64).sum::<u64>();
        cumulatives
            .iter()
            .map(|cumulative| self.jackson(cumulative, node))
            .fold(self.path(self.source(), node), Time::max)
    }

    /// Always works on the released task with the longest tail.
    fn jackson(&self, cumulative: &Cumulative, node: usize) -> Time {
        let job = |holder: &Holder| {
            (self.earliest_start(holder.task), self.path(holder.task, node) - holder.length, holder.length)
        };
        let mut arrivals: Vec<(Time, Time, Time)> = cumulative.holders.iter().map(job).collect();
        arrivals.sort_unstable_by_key(|&(release, ..)| -release);
        let mut released = BinaryHeap::new();
        let mut now = 0;
        let mut bound = NO_PATH;
        while let Some((release, tail, length)) = arrivals.pop() {
            now = release.max(now);
            released.push((tail, length));
            let next_release = arrivals.last().map_or(FOREVER, |arrival| arrival.0);
            while now < next_release
                && let Some((tail, left)) = released.pop()
            {
                let worked = left.min(next_release - now);
                now += worked;
                if worked < left {
                    released.push((tail, left - worked));
                } else {
                    bound = bound.max(now + tail);
                }
            }
        }
        bound
    }
}
