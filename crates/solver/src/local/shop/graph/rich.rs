//! Heads and tails under setups, breaks, delivery times and links outside the jobs.
//!
//! Heads are exact. A tail is the time from the operation's latest start to the anchor, a time near the longest path,
//! so that it counts the breaks that a good schedule would meet.

use gantline_model::{Point, Time};

use super::Graph;
use crate::local::shifts::Shifts;
use crate::local::shop::manners::Manner;
use crate::problem::project::FOREVER;

/// Work for which a calendar has no room is put after this time.
pub const NEVER: Time = 1 << 42;

/// A link that is not part of a job, as one of its operations sees it.
#[derive(Clone, Copy)]
pub struct Tie {
    pub other: u32,
    pub lag: Time,
    /// Whether it counts from the earlier operation's start, and whether up to the later one's end.
    pub overlaps: [bool; 2],
}

#[derive(Clone, Copy)]
pub struct Detail {
    /// The setups before and after it.
    pub setups: [Time; 2],
    /// A path may end with this time after it.
    pub delivery: Time,
    /// If it starts at this time or later, it has no ties and meets no break.
    plain_from: Time,
}

impl Default for Detail {
    fn default() -> Self {
        Self { setups: [0; 2], delivery: 0, plain_from: -FOREVER }
    }
}

/// Scratch for the search for a path.
#[derive(Clone, Default)]
pub struct Trail {
    is_seen: Vec<bool>,
    seen: Vec<u32>,
    pub ticks: u64,
}

impl Graph {
    #[inline]
    pub fn detail(&self, operation: u32) -> &Detail {
        &self.details[operation as usize]
    }

    #[inline]
    pub fn manner(&self, operation: u32) -> Manner {
        self.present_manners[operation as usize]
    }

    #[inline]
    fn shifts(&self, operation: u32) -> Option<&Shifts> {
        self.manners.shifts(self.manner(operation))
    }

    /// The setup if `near` lay directly on that side of `far`.
    #[inline]
    pub fn setup(&self, side: usize, near: u32, far: u32) -> Time {
        let (before, after) = if side == 0 { (near, far) } else { (far, near) };
        self.manners.setup(self.manner(before), self.manner(after))
    }

    /// Takes up the manner of the operation's present mode.
    pub(super) fn refresh_manner(&mut self, operation: u32) {
        let at = operation as usize;
        self.present_manners[at] = self.manners.of_modes[at][self.modes[at]];
        let has_ties = self.ties.iter().any(|ties| !ties[at].is_empty());
        let unbroken_from = self.shifts(operation).map_or(-FOREVER, |shifts| shifts.unbroken_from);
        self.details[at].plain_from = if has_ties { FOREVER } else { unbroken_from };
    }

    pub(super) fn refresh_setups(&mut self, operation: u32) {
        if operation != self.none() {
            let setups = [0, 1].map(|side| self.setup(side, self.node(operation).machine[side], operation));
            self.details[operation as usize].setups = setups;
        }
    }

    /// The least time between the operation and the other end of its tie on that side, if neither pauses.
    #[inline]
    fn wait(&self, side: usize, operation: u32, tie: &Tie) -> Time {
        let overlap = |at: u32, counts: bool| if counts { self.node(at).length } else { 0 };
        tie.lag - overlap(tie.other, tie.overlaps[side]) - overlap(operation, tie.overlaps[1 - side])
    }

    /// The operations that are linked to this one on that side, each with the least time between the two.
    pub fn links(&self, side: usize, operation: u32) -> impl Iterator<Item = (u32, Time)> {
        let node = self.node(operation);
        let in_job = (node.job[side] != self.none()).then_some((node.job[side], node.wait[side]));
        let ties = self.ties[side][operation as usize].iter();
        in_job.into_iter().chain(ties.map(move |tie| (tie.other, self.wait(side, operation, tie))))
    }

    /// The start of the operation, in its present mode, that has this end.
    fn start_for(&self, operation: u32, end: Time) -> Time {
        let length = self.node(operation).length;
        self.shifts(operation).filter(|_| end < NEVER).map_or(end - length, |shifts| shifts.last(end, length).0)
    }

    pub fn time(&self, operation: u32, point: Point) -> Time {
        match point {
            Point::Start => self.start_for(operation, self.reach(0, operation)),
            Point::Finish => self.reach(0, operation),
        }
    }

    /// The least start that a tie from an earlier operation allows.
    fn start_by(&self, operation: u32, tie: &Tie) -> Time {
        let least = self.time(tie.other, if tie.overlaps[0] { Point::Start } else { Point::Finish }) + tie.lag;
        let length = self.node(operation).length;
        match self.shifts(operation) {
            _ if !tie.overlaps[1] => least,
            Some(shifts) if least < NEVER => shifts.start_to_reach(least, length).min(NEVER),
            _ => least - length,
        }
    }

    /// Each operation that this one is tied to on that side, and the reach that it demands.
    pub fn tied(&self, side: usize, operation: u32) -> impl Iterator<Item = (u32, Time)> {
        let demand = move |tie: &Tie| match side {
            0 => self.start_by(operation, tie),
            _ => self.reach(1, tie.other) + self.wait(1, operation, tie),
        };
        self.ties[side][operation as usize].iter().map(move |tie| (tie.other, demand(tie)))
    }

    /// As [`Self::job_reach`], with ties and the delivery time.
    #[inline]
    pub fn linked_reach(&self, side: usize, operation: u32) -> Time {
        let detail = self.detail(operation);
        let by_job = self.job_reach(side, operation).max(if side == 0 { 0 } else { detail.delivery });
        if detail.plain_from < FOREVER {
            return by_job;
        }
        self.tied(side, operation).fold(by_job, |reach, tied| reach.max(tied.1))
    }

    /// The end of the operation if it starts as soon as it can from `ready` on.
    #[inline]
    pub fn end_from(&self, operation: u32, ready: Time) -> Time {
        self.end_in(self.manner(operation), self.node(operation).length, ready)
    }

    /// The same for any mode.
    #[inline]
    pub fn end_in(&self, manner: Manner, length: Time, ready: Time) -> Time {
        let Some(shifts) = self.manners.shifts(manner).filter(|_| ready < NEVER) else { return ready + length };
        shifts.first(ready, length).1.min(NEVER + length)
    }

    /// Whether the operation could meet a break if it started at this time or later.
    #[inline]
    pub fn may_meet_break(&self, operation: u32, time: Time) -> bool {
        time < self.detail(operation).plain_from && self.shifts(operation).is_some()
    }

    #[inline(never)]
    fn end_in_full(&self, operation: u32, ready: Time) -> Time {
        self.end_from(operation, self.tied(0, operation).fold(ready, |ready, tied| ready.max(tied.1)))
    }

    #[inline(never)]
    fn tail_in_full(&self, operation: u32, after: Time) -> Time {
        let after = self.tied(1, operation).fold(after, |after, tied| after.max(tied.1));
        let length = self.node(operation).length;
        self.shifts(operation).map_or(after + length, |shifts| self.anchor - shifts.last(self.anchor - after, length).0)
    }

    /// Recomputes the ends from `order[from]` on, and the tails before `order[to]`.
    pub(super) fn update_in_full(&mut self, from: usize, to: usize) {
        let mut detours = 0;
        for place in from..self.focus.end {
            let at = self.order[place];
            let (node, detail) = (self.node(at), self.detail(at));
            let ready = self.job_reach(0, at).max(self.reach(0, node.machine[0]) + detail.setups[0]);
            self.reach[0][at as usize] = if ready >= detail.plain_from {
                ready + node.length
            } else {
                detours += 1;
                self.end_in_full(at, ready)
            };
        }
        for place in (self.focus.start..to).rev() {
            let at = self.order[place];
            let (node, detail) = (self.node(at), self.detail(at));
            let by_job = (self.reach(1, node.job[1]) + node.wait[1]).max(detail.delivery);
            let after = by_job.max(self.reach(1, node.machine[1]) + detail.setups[1]);
            self.reach[1][at as usize] = if self.anchor - after - node.length >= detail.plain_from {
                after + node.length
            } else {
                detours += 1;
                self.tail_in_full(at, after)
            };
        }
        let searched = std::mem::take(&mut self.trail.get_mut().ticks);
        self.ticks += 8 * detours + searched + (self.focus.len() + to - from) as u64 / 4;
    }

    /// The operations of the focus at which a path may end or leave by a link, each with the longest such path.
    pub(super) fn linked_exits(&self) -> Vec<(u32, Time)> {
        let exit = |&at: &u32| {
            let leaving = self.links(1, at).filter(|link| !self.is_in_focus(link.0));
            let delivery = self.detail(at).delivery;
            let own = (delivery > 0 || self.node(at).job[1] == self.none()).then_some(delivery);
            Some((at, leaving.map(|(next, wait)| wait + self.reach(1, next)).chain(own).max()?))
        };
        self.focused().iter().filter_map(exit).collect()
    }

    /// Sets delivery times and the anchor of the tails. The focus must be on the whole shop.
    pub fn aim(&mut self, anchor: Time, deliveries: impl Iterator<Item = (u32, Time)> + Clone) {
        self.anchor = anchor.min(NEVER);
        deliveries.clone().for_each(|(at, _)| self.details[at as usize].delivery = 0);
        for (at, time) in deliveries {
            self.details[at as usize].delivery = self.detail(at).delivery.max(time);
        }
        self.job_exits = self.linked_exits();
        self.ticks += 3 * self.order.len() as u64;
        self.update(self.order.len(), self.order.len());
    }

    /// Lets each of these operations start no earlier than its time.
    pub fn hold_back(&mut self, releases: &[(u32, Time)]) {
        for &(at, release) in releases {
            self.nodes[at as usize].release = self.node(at).release.max(release);
        }
        self.update(0, 0);
    }

    /// Whether a path runs towards `side` from an operation that is linked to this one, and reaches `target`.
    pub(super) fn has_path(&self, side: usize, operation: u32, target: u32) -> bool {
        let Trail { is_seen, seen, ticks } = &mut *self.trail.borrow_mut();
        is_seen.resize(self.order.len(), false);
        let limit = self.places[target as usize];
        let is_before = |place: u32| if side == 1 { place <= limit } else { place >= limit };
        let (mut at, mut visited) = (operation, 0);
        loop {
            let on_machine = Some(self.node(at).machine[side]).filter(|&next| at != operation && next != self.none());
            for next in self.links(side, at).map(|link| link.0).chain(on_machine) {
                if is_before(self.places[next as usize]) && !std::mem::replace(&mut is_seen[next as usize], true) {
                    seen.push(next);
                }
            }
            let Some(&next) = seen.get(visited).filter(|_| !is_seen[target as usize]) else { break };
            at = next;
            visited += 1;
        }
        let is_found = is_seen[target as usize];
        *ticks += 4 * seen.len() as u64;
        seen.drain(..).for_each(|at| is_seen[at as usize] = false);
        is_found
    }
}
