//! A shop with an order on each machine, as a graph with heads and tails.
//!
//! One extra node, the last, stands for "no operation": its end and its tail are always 0. The
//! operations are kept in an order that every arc follows, so a move recomputes only what lies
//! beyond it. The graph can focus on a range of that order: the ends before it and the tails after it
//! cannot change, so nothing outside is recomputed.

mod rich;

use std::cell::RefCell;
use std::ops::Range;

use gantline_model::{LinkType, Lists, Model, Placement, Point, Schedule, Time};

use self::rich::{Detail, NEVER, Tie, Trail};
use super::choices::{Choice, Choices};
use super::manners::{Manner, Manners};
use crate::local::guide::Fitness;

#[derive(Clone, Copy, Default)]
pub struct Node {
    /// The operations before and after it in its job.
    pub job: [u32; 2],
    /// The operations before and after it on its machine.
    pub machine: [u32; 2],
    pub length: Time,
    /// The least waits before and after it in its job.
    pub wait: [Time; 2],
    pub release: Time,
}

/// A schedule of the shop.
#[derive(Clone, Default)]
pub struct Solution {
    /// Each end less the length, which for an operation that pauses lies after its start.
    pub starts: Vec<Time>,
    pub modes: Vec<usize>,
    pub makespan: Time,
    /// The longest path, with the delivery times that held when it was stored.
    pub length: Time,
    /// Set once it has been judged.
    pub fitness: Option<Fitness>,
}

#[derive(Clone)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub choices: Lists<Choice>,
    pub modes: Vec<usize>,
    /// For each operation, its earliest end; then the longest path from its start on.
    pub reach: [Vec<Time>; 2],
    /// The longest path through the focus.
    pub length: Time,
    pub machine_count: usize,
    /// The last operation of each job.
    pub last_operations: Vec<u32>,
    /// The first operation on each machine.
    pub first_on: Vec<u32>,
    /// Whether there are ties, setups, breaks or delivery times. Without them the details are not kept up.
    pub is_rich: bool,
    pub manners: Manners,
    present_manners: Vec<Manner>,
    details: Vec<Detail>,
    /// The links that the jobs leave over, into and out of each operation.
    ties: [Lists<Tie>; 2],
    /// Whether a link lets its operations overlap, so that heads and tails cannot rule out a path.
    has_overlaps: bool,
    anchor: Time,
    trail: RefCell<Trail>,
    /// The most links on a path to each operation.
    steps: Vec<u32>,
    /// The operations in an order that every link follows.
    by_links: Vec<u32>,
    order: Vec<u32>,
    places: Vec<u32>,
    focus: Range<usize>,
    /// The last operation of each job within the focus, and the time that the job needs after it.
    job_exits: Vec<(u32, Time)>,
    /// The first operation after the focus on each machine that has one within.
    machine_exits: Vec<u32>,
    is_carried: Vec<bool>,
    carried: Vec<u32>,
    pub ticks: u64,
}

impl Graph {
    /// The links must form no cycle. Plain ones are strung into jobs as far as they go, and the others become ties.
    pub fn new(model: &Model) -> Option<Self> {
        let (count, none) = (model.tasks.len(), model.tasks.len() as u32);
        let choices = Choices::new(model)?.of_tasks;
        let manners = Manners::new(model, &choices)?;
        let mut nodes = vec![Node { job: [none; 2], machine: [none; 2], ..Node::default() }; count + 1];
        nodes.iter_mut().zip(&model.tasks).for_each(|(node, task)| node.release = task.release);
        let (mut ties, mut has_overlaps) = ([Vec::new(), Vec::new()], false);
        for link in &model.links {
            let (from, to) = (link.from.index(), link.to.index());
            let is_plain = link.kind == LinkType::FinishToStart && link.min >= 0;
            has_overlaps |= !is_plain;
            if is_plain && nodes[from].job[1] == none && nodes[to].job[0] == none {
                nodes[from].job[1] = to as u32;
                nodes[from].wait[1] = link.min;
                nodes[to].job[0] = from as u32;
                nodes[to].wait[0] = link.min;
            } else {
                let overlaps = [link.kind.points().0 == Point::Start, link.kind.points().1 == Point::Finish];
                ties[0].push((to, Tie { other: from as u32, lag: link.min, overlaps }));
                ties[1].push((from, Tie { other: to as u32, lag: link.min, overlaps }));
            }
        }
        let mut graph = Self {
            last_operations: (0..none).filter(|&at| nodes[at as usize].job[1] == none).collect(),
            is_rich: !ties[0].is_empty() || manners.has_setups() || manners.has_breaks(),
            manners,
            present_manners: vec![Manner::default(); count + 1],
            details: vec![Detail::default(); count + 1],
            ties: ties.map(|ties| Lists::new(count, ties.into_iter())),
            has_overlaps,
            anchor: 0,
            trail: RefCell::default(),
            by_links: Vec::new(),
            nodes,
            choices,
            modes: vec![0; count],
            reach: [vec![0; count + 1], vec![0; count + 1]],
            length: 0,
            machine_count: model.resources.len(),
            first_on: vec![none; model.resources.len()],
            steps: vec![0; count],
            order: (0..none).collect(),
            places: vec![0; count],
            focus: 0..count,
            job_exits: Vec::new(),
            machine_exits: Vec::new(),
            is_carried: vec![false; count + 1],
            carried: Vec::new(),
            ticks: 0,
        };
        graph.rank_by_links();
        Some(graph)
    }

    fn rank_by_links(&mut self) {
        let mut waiting_for: Vec<usize> = (0..self.none()).map(|at| self.links(0, at).count()).collect();
        let mut order: Vec<u32> = (0..self.none()).filter(|&at| waiting_for[at as usize] == 0).collect();
        let mut steps = vec![0; waiting_for.len()];
        for place in 0..waiting_for.len() {
            let at = order[place];
            for (next, _) in self.links(1, at) {
                steps[next as usize] = steps[next as usize].max(steps[at as usize] + 1);
                waiting_for[next as usize] -= 1;
                order.extend((waiting_for[next as usize] == 0).then_some(next));
            }
        }
        self.steps = steps;
        self.by_links = order;
    }

    /// The node that stands for no operation; also the number of operations.
    #[inline]
    pub fn none(&self) -> u32 {
        self.order.len() as u32
    }

    #[inline]
    pub fn node(&self, operation: u32) -> &Node {
        &self.nodes[operation as usize]
    }

    /// On side 0 the operation's earliest end; on side 1 its tail, with its own length.
    #[inline]
    pub fn reach(&self, side: usize, operation: u32) -> Time {
        self.reach[side][operation as usize]
    }

    /// On side 0 the earliest start that its job allows; on side 1 the time that its job needs after it.
    #[inline]
    pub fn job_reach(&self, side: usize, operation: u32) -> Time {
        let node = self.node(operation);
        (self.reach(side, node.job[side]) + node.wait[side]).max(if side == 0 { node.release } else { 0 })
    }

    /// Whether there is surely no path between `target` and the operations that are linked to this one: from
    /// the successors on side 1, to the predecessors on side 0.
    #[inline]
    pub fn is_clear_of(&self, side: usize, operation: u32, target: u32) -> bool {
        let is_clear = |next: u32| {
            let may_lead_there = self.reach(side, next) - self.node(next).length >= self.reach(side, target)
                && self.reach(1 - side, next) <= self.reach(1 - side, target) - self.node(target).length;
            next == self.none() || next != target && !may_lead_there
        };
        if target == self.none() {
            true
        } else if !self.is_rich {
            is_clear(self.node(operation).job[side])
        } else if self.has_overlaps {
            !self.has_path(side, operation, target)
        } else {
            is_clear(self.node(operation).job[side])
                && self.ties[side][operation as usize].iter().all(|tie| is_clear(tie.other))
        }
    }

    /// Orders each machine by `keys`, which are raised where they fall along a link.
    pub fn load(&mut self, keys: &[Time], modes: &[usize]) {
        let none = self.none();
        self.modes.copy_from_slice(modes);
        let mut keys = keys.to_vec();
        for &at in &self.by_links {
            keys[at as usize] = self.links(0, at).map(|link| keys[link.0 as usize]).fold(keys[at as usize], Time::max);
            // The modes may stem from another skeleton.
            self.modes[at as usize] = modes[at as usize].min(self.choices[at as usize].len() - 1);
        }
        self.order.sort_unstable_by_key(|&at| (keys[at as usize], self.steps[at as usize], at));
        let mut last_on = vec![none; self.machine_count];
        self.first_on.fill(none);
        for (place, &at) in self.order.iter().enumerate() {
            let Choice { machine, length } = self.choice(at);
            let previous = machine.map_or(none, |machine| std::mem::replace(&mut last_on[machine], at));
            self.nodes[previous as usize].machine[1] = at;
            machine.filter(|_| previous == none).into_iter().for_each(|machine| self.first_on[machine] = at);
            self.nodes[at as usize].machine = [previous, none];
            self.nodes[at as usize].length = length;
            self.places[at as usize] = place as u32;
        }
        self.ticks += 40 * u64::from(none);
        self.focus = 0..self.order.len();
        self.job_exits = self.last_operations.iter().map(|&at| (at, 0)).collect();
        if self.is_rich {
            (0..none).for_each(|at| self.refresh_manner(at));
            (0..none).for_each(|at| self.refresh_setups(at));
            self.job_exits = self.linked_exits();
        }
        self.machine_exits.clear();
        self.update(0, self.order.len());
    }

    /// Narrows the focus from the whole shop, until the next `load`. Modes must not change meanwhile.
    pub fn focus(&mut self, places: Range<usize>) {
        self.focus = places;
        let leaves = |next: u32| !self.is_in_focus(next);
        let job_exits = self.focused().iter().filter(|&&at| leaves(self.node(at).job[1]));
        let job_exits = job_exits.map(|&at| (at, self.job_reach(1, at))).collect();
        let next_on_machines = self.focused().iter().map(|&at| self.node(at).machine[1]);
        let machine_exits = next_on_machines.filter(|&next| next != self.none() && leaves(next)).collect();
        self.job_exits = if self.is_rich { self.linked_exits() } else { job_exits };
        self.machine_exits = machine_exits;
        self.update(self.focus.end, self.focus.start);
    }

    /// The operations in the focus, in an order that every arc follows.
    pub fn focused(&self) -> &[u32] {
        &self.order[self.focus.clone()]
    }

    #[inline]
    pub fn is_in_focus(&self, operation: u32) -> bool {
        self.places.get(operation as usize).is_some_and(|&place| self.focus.contains(&(place as usize)))
    }

    /// The operations from which a path leaves the focus, each with the longest such path.
    #[inline]
    pub fn exits(&self) -> impl Iterator<Item = (u32, Time)> {
        let after = |next: u32| self.reach(1, next) + if self.is_rich { self.detail(next).setups[0] } else { 0 };
        let by_machine = self.machine_exits.iter().map(move |&next| (self.node(next).machine[0], after(next)));
        self.job_exits.iter().copied().chain(by_machine).map(|(at, after)| (at, self.reach(0, at) + after))
    }

    /// Loads the operations of the focus in this order, and those on either side as in `rest`.
    pub fn splice(&mut self, focused: &[u32], rest: &Solution) {
        let after_focus = rest.makespan + focused.len() as Time + 1;
        let key = |(&start, &place): (&Time, &u32)| start + Time::from(place as usize >= self.focus.end) * after_focus;
        let mut keys: Vec<Time> = rest.starts.iter().zip(&self.places).map(key).collect();
        focused.iter().zip(rest.makespan + 1..).for_each(|(&at, key)| keys[at as usize] = key);
        self.load(&keys, &rest.modes);
    }

    pub fn store(&self, solution: &mut Solution) {
        solution.starts.clear();
        solution.starts.extend((0..self.none()).map(|at| self.reach(0, at) - self.node(at).length));
        solution.modes.clone_from(&self.modes);
        solution.makespan = if self.is_rich { self.latest_end() } else { self.length };
        solution.length = self.length;
        solution.fitness = None;
    }

    pub fn latest_end(&self) -> Time {
        self.last_operations.iter().map(|&at| self.reach(0, at)).fold(0, Time::max)
    }

    /// `None` if some calendar has no room for it.
    pub fn schedule(&self, solution: &Solution) -> Option<Schedule> {
        let placement = |(at, (&start, &mode)): (usize, (&Time, &usize))| {
            let length = self.choices[at][mode].length;
            let mut placement = Placement::new(start, start + length);
            placement.mode = mode;
            if let Some(shifts) = self.manners.shifts(self.manners.of_modes[at][mode]) {
                placement.start = shifts.last(placement.end, length).0;
                placement.pieces = shifts.pieces(placement.start, placement.end);
            }
            Some(placement)
        };
        let rows = solution.starts.iter().zip(&solution.modes).enumerate();
        (solution.makespan < NEVER || !self.manners.has_breaks()).then(|| Schedule::new(rows.map(placement).collect()))
    }

    /// The operation's present machine and length.
    #[inline]
    pub fn choice(&self, operation: u32) -> Choice {
        self.choices[operation as usize][self.modes[operation as usize]]
    }

    /// Moves an operation to between two neighbours on the machine of `mode`. That must close no cycle.
    pub fn reinsert(&mut self, operation: u32, mode: usize, neighbours: [u32; 2]) {
        let old = self.node(operation).machine;
        let none = self.none();
        self.choice(operation)
            .machine
            .filter(|_| old[0] == none)
            .into_iter()
            .for_each(|machine| self.first_on[machine] = old[1]);
        self.modes[operation as usize] = mode;
        self.choice(operation)
            .machine
            .filter(|_| neighbours[0] == none)
            .into_iter()
            .for_each(|machine| self.first_on[machine] = operation);
        self.nodes[operation as usize].length = self.choice(operation).length;
        for side in 0..2 {
            self.nodes[old[side] as usize].machine[1 - side] = old[1 - side];
        }
        self.nodes[operation as usize].machine = neighbours;
        let place = self.places[operation as usize] as usize;
        let (mut from, mut to) = (place, place + 1);
        for (side, neighbour) in neighbours.into_iter().enumerate() {
            self.nodes[neighbour as usize].machine[1 - side] = operation;
        }
        if self.is_rich {
            self.refresh_manner(operation);
            [operation, old[0], old[1], neighbours[0], neighbours[1]]
                .into_iter()
                .for_each(|at| self.refresh_setups(at));
        }
        match neighbours.map(|neighbour| self.places.get(neighbour as usize).map(|&place| place as usize)) {
            [Some(before), _] if before > place => {
                to = before + 1;
                self.carry(operation, from, to, 0);
            }
            [_, Some(after)] if after < place => {
                from = after;
                self.carry(operation, from, to, 1);
            }
            _ => {}
        }
        self.update(from, to);
    }

    /// Within `order[from..to]`, carries `operation` to the far end, with all that must stay beyond it.
    fn carry(&mut self, operation: u32, from: usize, to: usize, side: usize) {
        let place = |step: usize| if side == 0 { from + step } else { to - 1 - step };
        let has_ties = self.ties[0].total() > 0;
        let mut filled = 0;
        for step in 0..to - from {
            let at = self.order[place(step)];
            let Node { job, machine, .. } = self.nodes[at as usize];
            let is_carried = |other: u32| self.is_carried[other as usize];
            let is_tied = has_ties && self.ties[side][at as usize].iter().any(|tie| is_carried(tie.other));
            if at == operation || is_carried(job[side]) || is_carried(machine[side]) || is_tied {
                self.is_carried[at as usize] = true;
                self.carried.push(at);
            } else {
                (self.order[place(filled)], self.places[at as usize]) = (at, place(filled) as u32);
                filled += 1;
            }
        }
        for (at, step) in self.carried.drain(..).zip(filled..) {
            (self.order[place(step)], self.places[at as usize]) = (at, place(step) as u32);
            self.is_carried[at as usize] = false;
        }
        self.ticks += 2 * (to - from) as u64;
    }

    /// Recomputes the ends from `order[from]` on, and the tails before `order[to]`.
    fn update(&mut self, from: usize, to: usize) {
        if self.is_rich {
            self.update_in_full(from, to);
        } else {
            self.update_plainly(from, to);
        }
        self.length = self.exits().map(|exit| exit.1).max().unwrap_or(0);
        self.ticks += (self.focus.len() + to + 2 * self.job_exits.len() - from) as u64;
    }

    fn update_plainly(&mut self, from: usize, to: usize) {
        let [ends, tails] = &mut self.reach;
        for &at in &self.order[from..self.focus.end] {
            let node = &self.nodes[at as usize];
            let by_job = (ends[node.job[0] as usize] + node.wait[0]).max(node.release);
            ends[at as usize] = by_job.max(ends[node.machine[0] as usize]) + node.length;
        }
        for &at in self.order[self.focus.start..to].iter().rev() {
            let node = &self.nodes[at as usize];
            tails[at as usize] =
                (tails[node.job[1] as usize] + node.wait[1]).max(tails[node.machine[1] as usize]) + node.length;
        }
    }
}
