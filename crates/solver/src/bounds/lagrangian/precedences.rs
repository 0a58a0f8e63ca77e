//! The links between the nodes of the network, and the spanning forest of them that is solved exactly.

use std::cmp::Reverse;

use gantline_model::{Demand, Model, Point, Time};

use super::network::Node;
use crate::problem::project::FOREVER;
use crate::problem::relaxation::arcs;

/// If both are present, `to` starts at least `lag` after the `point` of `from`.
#[derive(Clone, Copy)]
pub struct Precedence {
    pub from: usize,
    pub point: Point,
    pub to: usize,
    pub lag: Time,
    /// Whether `to` is present whenever `from` is, and the other way round.
    pub brings_to: bool,
    pub brings_from: bool,
    pub is_in_forest: bool,
}

/// `tails` has the least time from each task's start to the end of the schedule.
pub fn of(model: &Model, nodes: &[Node], tails: &[Time]) -> Vec<Precedence> {
    let longest = |node: usize| nodes[node].ways.iter().map(|way| way.longest).max().unwrap_or(0);
    let plain = |from, point, to, lag| Precedence {
        from,
        point,
        to,
        lag,
        brings_to: false,
        brings_from: false,
        is_in_forest: false,
    };
    let mut all = Vec::new();
    for arc in model.links.iter().flat_map(arcs) {
        let (from, to) = (arc.from.0.index(), arc.to.0.index());
        let lost = if arc.to.1 == Point::Finish { longest(to) } else { 0 };
        // The node of a span is its end, which says nothing of how early it starts.
        if from != to && lost < FOREVER && !(nodes[from].is_span && arc.from.1 == Point::Start) {
            all.push(plain(from, arc.from.1, to, arc.lag - lost));
        }
    }
    tie_presence(model, &mut all);
    // For each node, the nodes that are present with it and start after its end.
    let mut followers = vec![Vec::new(); nodes.len()];
    for it in all.iter().filter(|it| it.point == Point::Finish && it.lag >= 0) {
        followers[it.from].extend((it.brings_to || nodes[it.to].absence.is_none()).then_some(it.to));
    }
    for (span, task) in model.tasks.iter().enumerate() {
        let mut members: Vec<usize> = task.spans.iter().map(|member| member.index()).collect();
        members.sort_unstable();
        let is_last = |member: &&usize| followers[**member].iter().all(|next| members.binary_search(next).is_err());
        let closing = |&member: &usize| Precedence { brings_to: true, ..plain(member, Point::Finish, span, 0) };
        all.extend(members.iter().filter(is_last).map(closing));
    }
    if nodes.len() > model.tasks.len() {
        let last_tasks = (0..model.tasks.len()).filter(|&task| followers[task].is_empty());
        all.extend(last_tasks.map(|task| plain(task, Point::Finish, model.tasks.len(), 0)));
    }
    let last_point = |it: &Precedence| match it.point {
        Point::Start => nodes[it.from].starts.1,
        Point::Finish => nodes[it.from].ends.1.min(nodes[it.from].starts.1 + longest(it.from)),
    };
    all.retain(|it| it.brings_to || last_point(it) + it.lag > nodes[it.to].starts.0);
    all.sort_by_key(|it| Reverse(it.lag + tails.get(it.to).copied().unwrap_or(0)));
    pick_forest(&mut all, nodes.len());
    all
}

fn tie_presence(model: &Model, precedences: &mut [Precedence]) {
    let mut groups = Partition::new(model.tasks.len());
    for rule in model.rules.iter().filter(|rule| rule.when.is_empty()) {
        let Demand::AllOrNone(tasks) = &rule.demand else { continue };
        for pair in tasks.windows(2) {
            groups.join(pair[0].index(), pair[1].index());
        }
    }
    for it in precedences {
        it.brings_to = groups.find(it.from) == groups.find(it.to);
        it.brings_from = it.brings_to;
    }
}

/// Each node keeps its first way out, so that a delay always reaches a last task. Then the others follow.
fn pick_forest(precedences: &mut [Precedence], count: usize) {
    let mut trees = Partition::new(count);
    let mut has_way_out = vec![false; count];
    for it in precedences.iter_mut().filter(|it| it.lag >= 0) {
        it.is_in_forest = !has_way_out[it.from] && trees.join(it.from, it.to);
        has_way_out[it.from] |= it.is_in_forest;
    }
    for it in precedences {
        it.is_in_forest |= trees.join(it.from, it.to);
    }
}

/// Disjoint sets, with path halving.
struct Partition(Vec<usize>);

impl Partition {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn find(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    /// Says whether they were apart.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a] = b;
        a != b
    }
}
