//! Serial schedule generation, forwards or in mirrored time, for links that form no cycle.

use gantline_model::{Model, Placement, Point, Schedule, Time};

use crate::heuristic::timeline::Timeline;
use crate::limits::Limits;
use crate::lists::Lists;
use crate::profile::{Lanes, Profile};
use crate::project::{FOREVER, pools_of};

/// The time of a task that is still to be placed; it shows through any lag.
const PENDING: Time = 2 * FOREVER;

/// A least distance from a point, numbered `2 * task` for a start and one more for an end.
#[derive(Clone, Copy)]
struct Arc {
    point: usize,
    lag: Time,
}

/// The links in one direction of time, listed under the point that they delay.
struct Direction {
    arcs: Lists<Arc>,
    /// The least start of each task, and the least time after its end.
    margins: Vec<(Time, Time)>,
}

/// A mode for each task, and the start and end of each.
#[derive(Clone, Default)]
pub struct Plan {
    pub times: Vec<Time>,
    pub modes: Vec<usize>,
    pub makespan: Time,
}

impl Plan {
    pub fn of(schedule: &Schedule) -> Self {
        let placements = schedule.tasks.iter().flatten();
        let times = placements.clone().flat_map(|placement| [placement.start, placement.end]).collect();
        Self { times, modes: placements.map(|placement| placement.mode).collect(), makespan: schedule.makespan() }
    }

    pub fn schedule(&self) -> Schedule {
        let placement = |(times, &mode): (&[Time], &usize)| {
            let mut placement = Placement::new(times[0], times[1]);
            placement.mode = mode;
            Some(placement)
        };
        Schedule::new(self.times.chunks(2).zip(&self.modes).map(placement).collect())
    }

    /// The task's start, or its start in mirrored time.
    #[inline]
    pub fn start(&self, task: usize, mirrored: bool) -> Time {
        if mirrored { self.makespan - self.times[2 * task + 1] } else { self.times[2 * task] }
    }
}

pub struct Decoder<P> {
    directions: [Direction; 2],
    /// For each task, the number of its first mode among all modes; then their count.
    first_mode: Vec<usize>,
    durations: Vec<Time>,
    timeline: Timeline<P>,
    order: Vec<u64>,
    waiting: Vec<usize>,
    pub ticks: u64,
}

impl<P: Profile> Decoder<P> {
    pub fn new(model: &Model, profile: impl Fn(&Lanes) -> P) -> Self {
        let direction = |mirrored: bool| {
            let arcs = model.links.iter().filter(|link| link.from != link.to).map(|link| {
                let point = |task: usize, point: Point| 2 * task + usize::from((point == Point::Finish) != mirrored);
                let (from, to) = (point(link.from.index(), link.kind.points().0), point(link.to.index(), link.kind.points().1));
                if mirrored { (from, Arc { point: to, lag: link.min }) } else { (to, Arc { point: from, lag: link.min }) }
            });
            let margins = model.tasks.iter().map(|task| if mirrored { (0, task.release) } else { (task.release, 0) });
            Direction { arcs: Lists::new(2 * model.tasks.len(), arcs), margins: margins.collect() }
        };
        let modes = model.tasks.iter().flat_map(|task| &task.modes);
        let durations: Vec<Time> = modes.clone().map(|mode| mode.duration.least()).collect();
        let mut pools = pools_of(model, modes);
        pools.retain(|pool| pool.can_overload());
        let mut first_mode = vec![0];
        model.tasks.iter().for_each(|task| first_mode.push(first_mode[first_mode.len() - 1] + task.modes.len()));
        let timeline = Timeline::new(durations.len(), &pools, profile);
        Self { directions: [false, true].map(direction), first_mode, durations, timeline, order: Vec::new(), waiting: Vec::new(), ticks: 0 }
    }

    /// Places the tasks in their modes by rising `keys`, each after its predecessors and as early as it
    /// fits. With `mirrored`, the plan's times run backwards. False if `limits` cut it short.
    pub fn decode(&mut self, keys: &[Time], mirrored: bool, plan: &mut Plan, limits: &Limits) -> bool {
        let Self { directions, first_mode, durations, timeline, order, waiting, .. } = self;
        let Direction { arcs, margins } = &directions[usize::from(mirrored)];
        sort_by_key(keys, order);
        plan.times.clear();
        plan.times.resize(2 * keys.len(), PENDING);
        plan.makespan = 0;
        let times = &mut plan.times[..];
        let mut is_whole = true;
        for (count, entry) in order.iter().enumerate() {
            if count % 1024 == 1023 && limits.is_reached() {
                is_whole = false;
                break;
            }
            let mut next = Some((entry & TASK_MASK) as usize);
            while let Some(task) = next {
                let least = |point: usize, floor: Time| arcs[point].iter().fold(floor, |time, arc| time.max(times[arc.point] + arc.lag));
                let (least_start, least_end) = (least(2 * task, margins[task].0), least(2 * task + 1, 0));
                if least_start.max(least_end) > FOREVER {
                    let incoming = arcs[2 * task].iter().chain(&arcs[2 * task + 1]);
                    waiting.push(task);
                    waiting.extend(incoming.filter(|arc| times[arc.point] == PENDING).map(|arc| arc.point / 2));
                } else if times[2 * task] == PENDING {
                    let mode = first_mode[task] + plan.modes[task];
                    let earliest = least_start.max(least_end - durations[mode]).max(timeline.recent_past(mode));
                    let start = timeline.first_fit(mode, earliest);
                    timeline.place(mode, start);
                    (times[2 * task], times[2 * task + 1]) = (start, start + durations[mode]);
                    plan.makespan = plan.makespan.max(start + durations[mode] + margins[task].1);
                    self.ticks += (start - earliest).min(600) as u64 / 2;
                }
                next = waiting.pop();
            }
        }
        timeline.clear(plan.makespan);
        self.ticks += (20 * keys.len() + arcs.total() / 2) as u64;
        is_whole
    }
}

const TASK_BITS: u32 = 24;
const TASK_MASK: u64 = (1 << TASK_BITS) - 1;

/// Fills `order` with the tasks by rising key, each in the low bits of a word, which sorts fastest.
fn sort_by_key(keys: &[Time], order: &mut Vec<u64>) {
    let (least, most) = keys.iter().fold((Time::MAX, Time::MIN), |(least, most), &key| (least.min(key), most.max(key)));
    let dropped_bits = TASK_BITS.saturating_sub(most.wrapping_sub(least).leading_zeros());
    order.clear();
    order.extend(keys.iter().zip(0..).map(|(key, task)| ((key - least) as u64 >> dropped_bits) << TASK_BITS | task));
    order.sort_unstable();
}
