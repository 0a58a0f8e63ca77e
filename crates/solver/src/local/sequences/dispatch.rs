//! First lists by dispatching: the machine that is free first takes the waiting task of the highest index.
//!
//! The index is that of the rule "apparent tardiness cost with setups" [Lee et al. 1997], with the
//! slack and the work left of a task's whole job. Without due dates it favours the most work left.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use fastrand::Rng;
use gantline_model::Time;

use super::front::Front;
use super::layout::Layout;
use super::timing::Timing;
use crate::base::limits::Limits;
use crate::problem::project::FOREVER;

/// A machine looks at this many of its waiting tasks, the best by their standing index.
const MOST_LOOKED_AT: usize = 60;

/// What follows a task, itself included: the most work on a path, the latest start, and the weight at stake.
#[derive(Clone, Copy)]
pub struct Outlook {
    shortest: Time,
    work: f64,
    latest: f64,
    weight: f64,
}

pub fn outlooks(layout: &Layout) -> Vec<Outlook> {
    let mut all = vec![Outlook { shortest: 0, work: 0.0, latest: 0.0, weight: 0.0 }; layout.len()];
    for task in layout.forward.iter().rev().map(|&task| task as usize) {
        let (dates, weights) = (&layout.dates[task], &layout.weights);
        let due = if weights.completion > 0.0 {
            0
        } else {
            dates.due.min(layout.model.tasks[task].deadline.unwrap_or(FOREVER))
        };
        let shortest = layout.ways[task].iter().map(|way| way.length).min().unwrap_or(0);
        let mut own =
            Outlook { shortest, work: 0.0, latest: due as f64, weight: if due < FOREVER { dates.weight } else { 0.0 } };
        for next in layout.successors[task].iter().map(|&next| all[next as usize]) {
            own.work = own.work.max(next.work);
            own.latest = own.latest.min(next.latest);
            own.weight = own.weight.max(next.weight);
        }
        own.work += shortest as f64;
        own.latest -= shortest as f64;
        all[task] = own;
    }
    all
}

/// The logarithms of the rule's scales: of the slack, of the time that a machine loses, and of the waits to come.
/// The last is the share of the job's work, and not the task's, in what its weight is divided by.
#[derive(Clone, Copy)]
pub struct Rule([f64; 4]);

impl Rule {
    pub const USUAL: Self = Self([2.0, -1.0, 0.0, 0.7]);

    pub fn near(self, rng: &mut Rng) -> Self {
        let [slack, loss, waits, share] = self.0.map(|value| value + (rng.f64() - rng.f64()) * rng.f64() * 2.0);
        Self([slack, loss, waits, (0.7 * self.0[3] + 0.3 * share).clamp(0.0, 1.0)])
    }

    /// Fills the list and the ways. False if a limit has cut that short, and left the list as it was.
    pub fn dispatch(self, timing: &mut Timing, outlooks: &[Outlook], limits: &Limits) -> bool {
        let Timing { layout, rows, ticks, .. } = timing;
        let mean = outlooks.iter().map(|it| it.shortest as f64).sum::<f64>().max(1.0) / layout.len() as f64;
        let ([slack_scale, loss_scale, waits], share) = ([0, 1, 2].map(|at| self.0[at].exp()), self.0[3]);
        let sums_ends = layout.weights.sums_ends();
        let standing = |it: &Outlook| match sums_ends {
            true => ((it.weight + 0.01) / (share * it.work + (1.0 - share) * it.shortest as f64 + 0.1)).ln(),
            false => (it.work - share * it.shortest as f64) / (slack_scale * mean),
        };
        let standings: Vec<f64> = outlooks.iter().map(standing).collect();
        let index = |task: usize, now: Time| {
            let it = &outlooks[task];
            let slack = (it.latest - waits * (it.work - it.shortest as f64) - now as f64).max(0.0);
            standings[task] - if it.latest < (FOREVER / 2) as f64 { slack / (slack_scale * mean) } else { 0.0 }
        };

        let mut front = Front::new(layout);
        let mut waiting_for: Vec<usize> = layout.predecessors.iter().map(<[_]>::len).collect();
        // Tasks that hold no machine share a last queue.
        let spare = layout.machine_count;
        let queue_of = |task: usize, way: usize| {
            layout.machines(&layout.ways[task][way]).first().map_or(spare, |it| it.lane as usize)
        };
        let mut queues = vec![BTreeSet::new(); spare + 1];
        let mut is_called = vec![false; spare + 1];
        let mut keys = vec![0; layout.len()];
        // A task arrives a little before it is ready, so that a machine may wait for it. Or a machine is free.
        let notice = (mean * loss_scale.min(1.0)) as Time;
        let firsts = (0..layout.len()).filter(|&task| waiting_for[task] == 0);
        let mut events: BinaryHeap<_> =
            firsts.map(|task| Reverse((layout.dates[task].release - notice, false, task))).collect();
        let mut picks = Vec::with_capacity(layout.len());
        while let Some(Reverse((now, is_machine, id))) = events.pop() {
            if !is_machine {
                keys[id] = -(index(id, now) * 1e6) as i64;
                for way in 0..layout.ways[id].len() {
                    let queue = queue_of(id, way);
                    queues[queue].insert((keys[id], id, way));
                    if !std::mem::replace(&mut is_called[queue], true) {
                        events.push(Reverse((now + notice, true, queue)));
                    }
                }
                *ticks += 40 * layout.ways[id].len() as u64;
                continue;
            }
            let options =
                queues[id].iter().take(if id == spare { 1 } else { MOST_LOOKED_AT }).map(|&(_, task, way)| {
                    let row = front.time(layout, rows, task, &layout.ways[task][way]);
                    *ticks += 6;
                    let loss = (row.end - outlooks[task].shortest - now) as f64 / (loss_scale * mean);
                    (index(task, now) - loss - row.overrun.min(1) as f64, task, way)
                });
            let Some((_, task, _)) = options.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                is_called[id] = false;
                continue;
            };
            // Another machine may serve the task better still.
            let ways = &layout.ways[task];
            let timed = ways.iter().enumerate().map(|(number, way)| (front.time(layout, rows, task, way), number));
            let (row, number) =
                timed.min_by_key(|(row, _)| (row.overrun, row.end + row.load)).expect("a task has a way");
            front.advance(layout, task as u32, &ways[number], &row);
            rows[task] = row;
            picks.push((task as u32, number as u32));
            for way in 0..ways.len() {
                queues[queue_of(task, way)].remove(&(keys[task], task, way));
            }
            events.push(Reverse((if id == spare { now } else { front.lanes[id].free.max(now) }, true, id)));
            for next in layout.successors[task].iter().map(|&next| next as usize) {
                waiting_for[next] -= 1;
                if waiting_for[next] == 0 {
                    let ready = layout.predecessors[next].iter().map(|lag| {
                        let other = &rows[lag.other as usize];
                        lag.lag + if lag.from_start { other.start } else { other.end }
                    });
                    events.push(Reverse((ready.fold(layout.dates[next].release, Time::max) - notice, false, next)));
                }
            }
            *ticks += 30 + 30 * ways.len() as u64;
            if picks.len() % 1024 == 0 && limits.is_reached() {
                return false;
            }
        }
        for (place, (task, number)) in picks.into_iter().enumerate() {
            timing.list[place] = task;
            timing.set_way(task as usize, number);
        }
        timing.time_afresh();
        true
    }
}
