//! The serial schedule generation scheme [Kolisch 1996], forwards or in mirrored time, for links that form no
//! cycle.

use gantline_model::{Feature, Features, Lists, Model, Placement, Point, Schedule, Time};

use super::fitting::{Fitting, NEVER};
use super::modes::Modes;
use super::span;
use crate::base::limits::Limits;
use crate::local::timeline::Timeline;
use crate::problem::profile::{Dense, Pack, Profile, Sparse, dense};
use crate::problem::project::{Cumulative, FOREVER};
use crate::problem::relaxation::{cumulatives_of, level_count};

/// The time of a task that is still to be placed; it shows through any lag.
const PENDING: Time = 2 * FOREVER;

/// Keys are times scaled by this, which leaves room to break ties at random.
pub const GRAIN: Time = 16;
const GROUP: usize = 4;
/// Scans of a dense profile grow with the horizon, so larger projects use the sparse one.
pub const MOST_TASKS_FOR_DENSE: usize = 2000;
/// What the decoder handles only with a fitting. It does without the capacity that tasks provide.
pub const FITTED: [Feature; 5] =
    [Feature::Breaks, Feature::Calendars, Feature::CapacityChanges, Feature::Setups, Feature::Providers];

/// A least distance from a point, numbered `2 * task` for a start and one more for an end.
#[derive(Clone, Copy)]
struct Arc {
    point: usize,
    lag: Time,
}

/// The links in one direction of time, listed under the point that they delay.
struct Direction {
    /// Those of each start come in full groups, which spares the loop over them most of its branches.
    starts: Lists<[Arc; GROUP]>,
    ends: Lists<Arc>,
    /// The least start of each task, and the least time after its end.
    margins: Vec<(Time, Time)>,
}

impl Direction {
    /// The least start and end that the links into a task allow.
    #[inline(always)]
    fn least(&self, task: usize, times: &[Time]) -> (Time, Time) {
        let later = |time: Time, arc: &Arc| time.max(times[arc.point] + arc.lag);
        let start = self.starts[task].iter().fold(self.margins[task].0, |time, group| group.iter().fold(time, later));
        (start, self.ends[task].iter().fold(0, later))
    }
}

/// A mode for each task, and the start and end of each.
#[derive(Clone, Default)]
pub struct Decoded {
    pub times: Vec<Time>,
    pub modes: Vec<usize>,
    pub makespan: Time,
}

impl Decoded {
    /// An absent task is put at time 0. Times are counted in `unit`s.
    pub fn of(schedule: &Schedule, modes: Vec<usize>, unit: Time) -> Self {
        let times = schedule.tasks.iter().flat_map(|row| row.as_ref().map_or([0; 2], |at| [at.start, at.end]));
        Self { times: times.map(|time| time / unit).collect(), modes, makespan: schedule.makespan() / unit }
    }

    /// The task's start, or its start in mirrored time.
    #[inline]
    pub fn start(&self, task: usize, mirrored: bool) -> Time {
        if mirrored { self.makespan - self.times[2 * task + 1] } else { self.times[2 * task] }
    }
}

enum AnyTimeline {
    Narrow(Timeline<Dense<u32>>),
    Wide(Timeline<Dense<u64>>),
    Sparse(Timeline<Sparse>),
}

/// Runs the same code on whichever timeline there is.
macro_rules! on_timeline {
    ($any:expr, |$timeline:ident| $body:expr) => {
        match $any.expect("every pass gives it back") {
            AnyTimeline::Narrow($timeline) => $body,
            AnyTimeline::Wide($timeline) => $body,
            AnyTimeline::Sparse($timeline) => $body,
        }
    };
}

pub struct Decoder {
    directions: [Direction; 2],
    pub modes: Modes,
    /// Criticality levels look different backwards.
    pub can_mirror: bool,
    /// Tasks, each with an end beyond which a pass in mirrored time does not push it.
    pub last_ends: Vec<(usize, Time)>,
    /// No schedule lasts this long.
    span: Time,
    /// Only for models with breaks, changing capacity or setups.
    fitting: Option<Fitting>,
    /// Lent out during a pass.
    timeline: Option<AnyTimeline>,
    /// The end of the last shortfall that [`Self::open`] has placed.
    last_load: Time,
    order: Vec<u64>,
    waiting: Vec<usize>,
    pub ticks: u64,
}

/// The cumulatives, with each mode as a holder if it can fit at all.
fn cumulatives(model: &Model, modes: &Modes) -> Vec<Cumulative> {
    let mut cumulatives =
        cumulatives_of(model, model.tasks.iter().flat_map(|task| &task.modes).zip(modes.durations.iter().copied()));
    cumulatives
        .iter_mut()
        .for_each(|cumulative| cumulative.holders.retain(|holder| holder.demand <= cumulative.capacity));
    cumulatives
}

impl Decoder {
    /// The model has no more than these `features`. `None` if some task has no mode that can be placed.
    pub fn new(model: &Model, features: Features) -> Option<Self> {
        let modes = Modes::new(model)?;
        let direction = |mirrored: bool| {
            let arcs = model.links.iter().map(|link| {
                let point = |task: usize, point: Point| 2 * task + usize::from((point == Point::Finish) != mirrored);
                let (from, to) =
                    (point(link.from.index(), link.kind.points().0), point(link.to.index(), link.kind.points().1));
                if mirrored {
                    (from, Arc { point: to, lag: link.min })
                } else {
                    (to, Arc { point: from, lag: link.min })
                }
            });
            let margins = model.tasks.iter().map(|task| if mirrored { (0, task.release) } else { (task.release, 0) });
            let count = model.tasks.len();
            let arcs = Lists::new(2 * model.tasks.len(), arcs);
            // The point after the last task's is always at time 0.
            let filled =
                |group: &[Arc]| std::array::from_fn(|at| *group.get(at).unwrap_or(&Arc { point: 2 * count, lag: 0 }));
            let groups = |task: usize| arcs[2 * task].chunks(GROUP).map(move |group| (task, filled(group)));
            let ends = (0..count).flat_map(|task| arcs[2 * task + 1].iter().map(move |&arc| (task, arc)));
            Direction {
                starts: Lists::new(count, (0..count).flat_map(groups)),
                ends: Lists::new(count, ends),
                margins: margins.collect(),
            }
        };
        let mut cumulatives = cumulatives(model, &modes);
        let fitting = features.has_any(&FITTED).then(|| Fitting::new(model, &mut cumulatives));
        cumulatives.retain(|cumulative| cumulative.can_overload());
        let shortfalls = fitting.as_ref().map_or(0, |fitting| fitting.shortfalls.len());
        let loads = modes.durations.len() + shortfalls;
        let span = span(model, &modes) + fitting.as_ref().map_or(0, Fitting::most_delay);
        let is_dense = model.tasks.len() <= MOST_TASKS_FOR_DENSE && dense::suits(modes.durations.iter().copied(), span);
        // In mirrored time, breaks and margins may take up a whole span before the first task.
        let timeline = if !is_dense {
            let mut timeline = Timeline::new(loads, &cumulatives, Sparse::new);
            timeline.limits_look_back &= shortfalls < 100;
            AnyTimeline::Sparse(timeline)
        } else if Pack::all(cumulatives.iter()).iter().all(|pack| pack.lanes.are_narrow()) {
            AnyTimeline::Narrow(Timeline::new(loads, &cumulatives, |lanes| Dense::new(lanes, 0, 2 * span)))
        } else {
            AnyTimeline::Wide(Timeline::new(loads, &cumulatives, |lanes| Dense::new(lanes, 0, 2 * span)))
        };
        let (last_ends, order, waiting) = Default::default();
        Some(Self {
            directions: [false, true].map(direction),
            modes,
            can_mirror: level_count(model) == 1,
            last_ends,
            span,
            fitting,
            timeline: Some(timeline),
            last_load: 0,
            order,
            waiting,
            ticks: 0,
        })
    }

    pub fn is_dense(&self) -> bool {
        !matches!(self.timeline, Some(AnyTimeline::Sparse(_)))
    }

    pub fn schedule(&self, decoded: &Decoded) -> Schedule {
        let placement = |(task, (times, &mode)): (usize, (&[Time], &usize))| {
            let mut placement = Placement::new(times[0], times[1]);
            placement.mode = mode;
            placement.pieces = self.modes.pieces(self.modes.number(task, mode), times[0]);
            if let Some(fitting) = self.fitting.as_ref().filter(|_| placement.pieces.is_empty()) {
                placement.pieces = fitting.pieces(self.modes.number(task, mode), times[0], times[1]);
            }
            Some(placement)
        };
        Schedule::new(decoded.times.chunks(2).zip(&decoded.modes).enumerate().map(placement).collect())
    }

    #[inline(always)]
    fn first_fit(&mut self, timeline: &Timeline<impl Profile>, mode: usize, least: (Time, Time)) -> (Time, Time) {
        first_fit(timeline, self.fitting.as_ref(), (mode, self.modes.durations[mode]), least, &mut self.ticks)
    }

    /// Places a task, with `may_switch` in whichever affordable mode ends first.
    #[inline]
    fn place(
        &mut self,
        timeline: &mut Timeline<impl Profile>,
        task: usize,
        picked: &mut [usize],
        least: (Time, Time),
        may_switch: bool,
    ) -> (Time, Time) {
        let (own, mut times) = (picked[task], self.first_fit(timeline, self.modes.number(task, picked[task]), least));
        for at in 0..if may_switch { self.modes.usable[task].len() } else { 0 } {
            let (other, number) = (self.modes.usable[task][at], self.modes.number(task, self.modes.usable[task][at]));
            if other != own && least.0 + self.modes.durations[number] < times.1 {
                let alternative = self.first_fit(timeline, number, least);
                if alternative.1 < times.1 && self.modes.try_switch(picked, task, other) {
                    times = alternative;
                }
            }
        }
        let mode = self.modes.number(task, picked[task]);
        match &mut self.fitting {
            Some(fitting) if times.0 < times.1 && !fitting.is_plain(mode, times.0, times.1) => {
                fitting.place(timeline, mode, self.modes.durations[mode], times)
            }
            _ => timeline.place(mode, times.0),
        }
        times
    }

    /// Prepares for [`Self::push`] and [`Self::pop`]. No pass may run until [`Self::close`].
    pub fn open(&mut self) {
        if let Some(fitting) = &mut self.fitting {
            self.last_load = on_timeline!(self.timeline.as_mut(), |timeline| fitting.reset(timeline, None));
        }
    }

    /// Undoes [`Self::open`], and takes off every task, of which none ends after `end`.
    pub fn close(&mut self, end: Time) {
        on_timeline!(self.timeline.as_mut(), |timeline| timeline.clear(end.max(self.last_load)));
    }

    /// Places one more task as early as it fits. `times` has those of its predecessors, and a last 0.
    #[inline]
    pub fn push(&mut self, task: usize, mode: usize, times: &[Time]) -> (Time, Time) {
        let (least, number) = (self.directions[0].least(task, times), self.modes.number(task, mode));
        let length = self.modes.durations[number];
        let times = on_timeline!(self.timeline.as_ref(), |timeline| {
            first_fit(timeline, self.fitting.as_ref(), (number, length), least, &mut self.ticks)
        });
        self.put(task, mode, times);
        times
    }

    /// Places a task at times that have room.
    #[inline(always)]
    pub fn put(&mut self, task: usize, mode: usize, (start, end): (Time, Time)) {
        let number = self.modes.number(task, mode);
        let is_whole = end - start == self.modes.durations[number];
        on_timeline!(self.timeline.as_mut(), |timeline| {
            if is_whole { timeline.place(number, start) } else { timeline.place_until(number, start, end) }
        });
    }

    /// Takes a task off again. The model must have no setups.
    #[inline]
    pub fn pop(&mut self, task: usize, mode: usize, (start, end): (Time, Time)) {
        let number = self.modes.number(task, mode);
        let is_whole = end - start == self.modes.durations[number];
        on_timeline!(self.timeline.as_mut(), |timeline| {
            if is_whole { timeline.remove(number, start) } else { timeline.remove_until(number, start, end) }
        });
    }

    /// Decodes, then in the other direction, and so on until it has gone forwards again. To begin in mirrored time,
    /// `decoded` must hold the makespan that is expected.
    pub fn justify(
        &mut self,
        keys: &mut [Time],
        mut mirrored: bool,
        decoded: &mut Decoded,
        mut may_switch: impl FnMut() -> bool,
        limits: &Limits,
    ) -> bool {
        for pass in 0.. {
            for &(task, last) in self.last_ends.iter().filter(|_| mirrored) {
                let last = if pass > 0 { last.max(decoded.times[2 * task + 1]) } else { last.max(0) };
                self.directions[1].margins[task].0 = (decoded.makespan.min(self.span) - last).max(0);
            }
            if !self.decode(keys, mirrored, decoded, &mut may_switch, limits) {
                return false;
            }
            if !mirrored && (pass > 0 || !self.can_mirror) {
                break;
            }
            // Whatever ends last goes first in the other direction.
            let key = |times: &[Time]| -GRAIN * times[1] + (GRAIN - 1) * Time::from(times[0] < times[1]);
            keys.iter_mut().zip(decoded.times.chunks(2)).for_each(|(slot, times)| *slot = key(times));
            mirrored = !mirrored;
        }
        true
    }

    /// Places the tasks by rising `keys`, each after its predecessors and as early as it fits. With
    /// `mirrored`, the schedule's times run backwards. The modes of the schedule must have been counted; those of
    /// the tasks that `may_switch` may change. False if `limits` cut it short or a task has no room.
    pub fn decode(
        &mut self,
        keys: &[Time],
        mirrored: bool,
        decoded: &mut Decoded,
        may_switch: impl FnMut() -> bool,
        limits: &Limits,
    ) -> bool {
        let mut lent = self.timeline.take();
        let is_whole =
            on_timeline!(lent.as_mut(), |timeline| self.pass(timeline, keys, mirrored, decoded, may_switch, limits));
        self.timeline = lent;
        is_whole
    }

    fn pass(
        &mut self,
        timeline: &mut Timeline<impl Profile>,
        keys: &[Time],
        mirrored: bool,
        decoded: &mut Decoded,
        mut may_switch: impl FnMut() -> bool,
        limits: &Limits,
    ) -> bool {
        let Decoded { times, modes: picked, makespan } = decoded;
        sort_by_key(keys, &mut self.order);
        times.clear();
        times.resize(2 * keys.len(), PENDING);
        times.push(0);
        let mirror = mirrored.then_some(self.span.min(*makespan));
        let last_load = self.fitting.as_mut().map_or(0, |fitting| fitting.reset(timeline, mirror));
        *makespan = 0;
        let is_whole = (0..keys.len()).all(|count| {
            let mut next = Some((self.order[count] & TASK_MASK) as usize);
            while let Some(task) = next {
                let direction @ Direction { starts, ends, margins } = &self.directions[usize::from(mirrored)];
                let least = direction.least(task, times);
                let margin = margins[task].1;
                if least.0.max(least.1) > FOREVER {
                    let incoming = starts[task].as_flattened().iter().chain(&ends[task]);
                    self.waiting.push(task);
                    self.waiting.extend(incoming.filter(|arc| times[arc.point] == PENDING).map(|arc| arc.point / 2));
                } else if times[2 * task] == PENDING {
                    (times[2 * task], times[2 * task + 1]) = self.place(timeline, task, picked, least, may_switch());
                    *makespan = (*makespan).max(times[2 * task + 1] + margin);
                }
                next = self.waiting.pop();
            }
            count % 512 != 511 || !limits.is_reached()
        });
        times.pop();
        timeline.clear(last_load.max(*makespan));
        self.ticks += (12 * keys.len() + self.directions[0].starts.total()) as u64;
        is_whole && *makespan < NEVER
    }
}

/// The first start and end with room for a mode of some length, no earlier than those in `least`.
#[inline(always)]
fn first_fit(
    timeline: &Timeline<impl Profile>,
    fitting: Option<&Fitting>,
    (mode, length): (usize, Time),
    least: (Time, Time),
    ticks: &mut u64,
) -> (Time, Time) {
    let earliest = least.0.max(timeline.recent_past(mode));
    let start = timeline.first_fit(mode, earliest.max(least.1 - length));
    *ticks += 4 + (start - earliest).min(600) as u64 / 3;
    let soonest = if least.1 > earliest { earliest } else { start };
    match fitting {
        Some(fitting) if length > 0 && !fitting.is_plain(mode, soonest, start + length) => {
            *ticks += 25;
            fitting.first_fit(timeline, mode, length, (soonest, least.1))
        }
        _ => (start, start + length),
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
