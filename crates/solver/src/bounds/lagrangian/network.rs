//! What the relaxation keeps of a model, in the model's own unit of time.
//!
//! Each schedule within the horizon is a solution of the network, at no greater cost. Setups, states, energy,
//! conditional links, most rules and the caps of the goal are left out, and so is what spans and pausing tasks hold.

use std::sync::Arc;

use gantline_model::{
    Candidates, Interval, Mode, Model, Placement, ResourceId, Schedule, Split, Sum, Task, Time, UNLIMITED, WorkingTime,
    WorkingTimes, check_schedule,
};

use super::precedences::{self, Precedence};
use super::supplies::{Amounts, Row, Supplies};
use super::tariff::{Between, Shares, Tariff, least_of_fact};
use crate::problem::Problem;
use crate::problem::presolve::windows::Windows;
use crate::problem::project::FOREVER;
use crate::problem::relaxation::length_at;
use crate::problem::splitting::{lets_go, may_pause};

/// A mode of a task.
#[derive(Default)]
pub struct Way {
    /// The least work, and the most time from start to end.
    pub length: Time,
    pub longest: Time,
    /// It holds its rows for at least this long.
    pub hold: Time,
    pub cost: i128,
    pub uses: Amounts,
    pub draws: Amounts,
    /// Only for a positive length.
    pub working: Option<Arc<WorkingTime>>,
    pub may_pause: bool,
}

/// A task, the end of a span, or the end of the schedule.
pub struct Node {
    pub starts: Between,
    pub ends: Between,
    /// The part of its earliest start that is due to its predecessors.
    pub head: Time,
    pub is_span: bool,
    pub tariff: Tariff,
    /// In the order of the modes.
    pub ways: Vec<Way>,
    /// Its cost and its draws if it may be left out.
    pub absence: Option<(i128, Amounts)>,
}

pub struct Network {
    /// The tasks in their order, and then the makespan if it counts.
    pub nodes: Vec<Node>,
    /// The most critical first.
    pub precedences: Vec<Precedence>,
    pub rows: Vec<Row>,
    pub budgets: Vec<i128>,
    pub floor: i128,
    pub horizon: Time,
}

impl Network {
    /// `None` if no schedule ends within the horizon.
    pub fn new(problem: &Problem, windows: &Windows, sum: &Sum) -> Option<Self> {
        let (model, horizon) = (problem.model, problem.horizon);
        let mut windows = windows.clone();
        windows.end_by(horizon).ok()?;
        let shares = Shares::new(model, sum, horizon);
        let mut working = WorkingTimes::new(model);
        let supplies = Supplies::new(model, shares.peak, &mut working);
        let candidates = Candidates::new(model);
        let may_be_absent = model.may_be_absent();
        let mut nodes = Vec::with_capacity(model.tasks.len() + 1);
        for (index, task) in model.tasks.iter().enumerate() {
            let of_facts = |mode: Option<(usize, &Mode)>| -> i128 {
                shares.facts[index].iter().map(|&(fact, factor)| least_of_fact(fact, factor, mode)).sum()
            };
            let way = |(at, mode): (usize, &Mode)| {
                let length = mode.duration.least();
                let is_open = task.blocking || mode.duration.most() == UNLIMITED || may_pause(model, task);
                let hold = if lets_go(task) { 0 } else { length_at(mode, 0, length) };
                let has_breaks = |working: &Arc<WorkingTime>| length > 0 && !working.is_unbroken();
                let cost = i128::from(mode.cost).saturating_add(running_cost(model, &candidates, mode));
                Way {
                    length,
                    longest: if task.is_span() {
                        0
                    } else if is_open {
                        FOREVER
                    } else {
                        mode.duration.most()
                    },
                    hold,
                    cost: shares.cost.saturating_mul(cost).saturating_add(of_facts(Some((at, mode)))),
                    uses: if hold > 0 { supplies.uses(mode) } else { Vec::new() },
                    draws: supplies.draws(index, task, Some(at)),
                    working: Some(working.of_mode(task, mode)).filter(has_breaks),
                    may_pause: task.split != Split::Never,
                }
            };
            let ways: Vec<Way> = task.modes.iter().enumerate().map(way).collect();
            let ends = (task.earliest_end.unwrap_or(0).max(0), task.deadline.map_or(horizon, |end| end.min(horizon)));
            let starts = starts_of(problem, &windows, index, &ways, ends);
            let skip_cost = shares.cost * i128::from(task.skip_cost) + of_facts(None);
            nodes.push(Node {
                starts,
                ends,
                head: (starts.0 - task.release).max(0),
                is_span: task.is_span(),
                tariff: shares.tariffs[index].clone(),
                ways,
                absence: may_be_absent[index].then(|| (skip_cost, supplies.draws(index, task, None))),
            });
        }
        if shares.makespan > 0 {
            let head = windows.critical_path();
            let (tariff, ways) = (Tariff::per_end(shares.makespan), vec![Way::default()]);
            let times = (head, horizon);
            nodes.push(Node { starts: times, ends: times, head, is_span: false, tariff, ways, absence: None });
        }
        let precedences = precedences::of(model, &nodes, &windows.tails);
        Some(Self { nodes, precedences, rows: supplies.rows, budgets: supplies.budgets, floor: shares.floor, horizon })
    }

    /// The schedule with these modes and starts, if it happens to be valid.
    pub fn schedule(&self, model: &Model, picks: &[Option<(usize, Time)>]) -> Option<Schedule> {
        let place = |((task, node), pick): ((&Task, &Node), &Option<(usize, Time)>)| {
            let (mode, start) = (*pick)?;
            let way = &node.ways[mode];
            let end = way.working.as_ref().map_or(start + way.length, |working| working.end_of(start, way.length));
            let mut placement = Placement::new(start, end.min(self.horizon));
            placement.mode = mode;
            placement.pieces = way.working.as_ref().map_or(Vec::new(), |it| it.pieces(start, placement.end));
            if task.blocking && placement.pieces.is_empty() && start < end {
                placement.pieces.push(Interval::new(start, end));
            }
            Some(placement)
        };
        let schedule = Schedule::new(model.tasks.iter().zip(&self.nodes).zip(picks).map(place).collect());
        check_schedule(model, &schedule).is_empty().then_some(schedule)
    }
}

impl Node {
    /// For a start within `starts`: a time before which it does not end, and at most the cost of its times.
    /// `None` if it cannot start then in this way.
    pub fn timing(&self, way: &Way, starts: Between) -> Option<(Time, i128)> {
        let last = starts.1.min(self.starts.1).min(self.ends.1 - way.length);
        let mut first = starts.0.max(self.starts.0);
        let mut least_end = first + way.length;
        if let Some(working) = way.working.as_ref().filter(|_| first <= last) {
            first = working.first_gap(first, if way.may_pause { 1 } else { way.length });
            if first > last {
                return None;
            }
            least_end = working.end_of(first, way.length);
        }
        let ends = (least_end.max(self.ends.0), (last + way.longest).min(self.ends.1));
        let starts = (if self.is_span { 0 } else { first }, last);
        (first <= last && ends.0 <= ends.1).then(|| (least_end, self.tariff.least(starts, ends)))
    }
}

/// The window of a node's time: the start of a task, or the end of a span.
fn starts_of(problem: &Problem, windows: &Windows, index: usize, ways: &[Way], ends: Between) -> Between {
    let task = &problem.model.tasks[index];
    if task.is_span() {
        let by_members = problem.project.span_ends.get(&index).map_or(0, |&end| windows.earliest[end]);
        return (by_members.max(task.release).max(ends.0), ends.1);
    }
    let shortest = ways.iter().map(|way| way.length).min().unwrap_or(0);
    let last = task.latest_start.unwrap_or(FOREVER).min(windows.latest[index]).min(ends.1 - shortest);
    (windows.earliest[index].max(task.release).max(0), last)
}

/// The least that the rates of its resources cost a mode. A batch may be paid for by another task.
fn running_cost(model: &Model, candidates: &Candidates, mode: &Mode) -> i128 {
    let rate = |id: ResourceId| i128::from(model[id].as_renewable().filter(|it| !it.batch).map_or(0, |it| it.rate));
    let used = mode.uses.iter().map(|&(id, amount)| rate(id) * i128::from(amount));
    let needed = mode.needs.iter().map(|need| {
        let cheapest = candidates.of(need).iter().map(|&id| rate(id)).min().unwrap_or(0);
        cheapest * i128::from(need.count) * i128::from(need.amount)
    });
    used.chain(needed).sum::<i128>().saturating_mul(mode.duration.least().into())
}
