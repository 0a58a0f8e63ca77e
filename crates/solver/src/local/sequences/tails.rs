//! The mirror image of the front: the longest paths from each task and each machine to the end of the schedule.
//!
//! They count no breaks and no crews, so they serve only to choose a move.

use gantline_model::{Lists, Time};

use super::front::Lane;
use super::layout::{Hold, Lag, Layout, Way};
use super::timing::Timing;

/// A machine, as the tasks before some place of the list see it.
#[derive(Clone, Copy)]
struct Back {
    /// From the start of its next task.
    tail: Time,
    /// That task's [`Hold::changeovers`].
    changeovers: Option<u32>,
}

pub struct Tails {
    /// For each task, the longest path from its start.
    of_task: Vec<Time>,
    /// For each task, the lags to its successors.
    onward: Lists<Lag>,
    backs: Vec<Back>,
    /// The backs after each stretch of the list.
    stored: Vec<Back>,
    /// What the steps of a scan have replaced.
    old_backs: Vec<Back>,
    old_tails: Vec<Time>,
}

impl Tails {
    pub fn new(timing: &Timing) -> Self {
        let layout = &timing.layout;
        let lags = layout.predecessors.iter().zip(0..);
        let onward =
            lags.flat_map(|(lags, other)| lags.iter().map(move |it| (it.other as usize, Lag { other, ..*it })));
        let backs = vec![Back { tail: Time::MIN / 4, changeovers: None }; layout.machine_count];
        Self {
            of_task: vec![0; layout.len()],
            onward: Lists::new(layout.len(), onward),
            stored: backs.repeat(layout.len().div_ceil(timing.stride)),
            backs,
            old_backs: Vec::new(),
            old_tails: Vec::new(),
        }
    }

    /// The longest path from the task's end that begins with a link, if it has this length.
    #[inline(always)]
    pub fn by_links(&self, timing: &Timing, task: usize, length: Time) -> Time {
        let through = |lag: &Lag| {
            let before_end = if lag.from_start { length } else { 0 };
            let after_start = if lag.to_end { timing.ways[lag.other as usize].length } else { 0 };
            lag.lag + self.of_task[lag.other as usize] - before_end - after_start
        };
        self.onward[task].iter().map(through).fold(timing.layout.dates[task].offset, Time::max)
    }

    /// The setup between a family and the next task on a machine.
    #[inline(always)]
    fn setup(&self, layout: &Layout, lane: u32, family: u32) -> Time {
        self.backs[lane as usize].changeovers.map_or(0, |row| layout.changeovers[(row + family) as usize].time)
    }

    /// The longest path from the end of a way that begins on one of its machines.
    #[inline(always)]
    pub fn by_machines(&self, layout: &Layout, way: &Way) -> Time {
        let through = |hold: &Hold| self.setup(layout, hold.lane, hold.family) + self.backs[hold.lane as usize].tail;
        layout.machines(way).iter().map(through).fold(Time::MIN / 4, Time::max)
    }

    /// By how much the setups of the next tasks grow if a way goes between them and these lanes.
    #[inline(always)]
    pub fn added_setups(&self, layout: &Layout, way: &Way, lanes: &[Lane]) -> Time {
        let added = |hold: &Hold| {
            self.setup(layout, hold.lane, hold.family) - self.setup(layout, hold.lane, lanes[hold.lane as usize].family)
        };
        if layout.changeovers.len() > 1 { layout.machines(way).iter().map(added).sum() } else { 0 }
    }

    /// Puts a task before the backs.
    #[inline(always)]
    fn prepend(&mut self, timing: &Timing, task: usize) {
        let (layout, way) = (&timing.layout, &timing.ways[task]);
        let tail = way.length + self.by_links(timing, task, way.length).max(self.by_machines(layout, way));
        self.of_task[task] = tail;
        for hold in layout.machines(way) {
            self.backs[hold.lane as usize] = Back { tail, changeovers: Some(hold.changeovers) };
        }
    }

    /// The same, in a way that [`Self::take_back`] can undo.
    #[inline]
    pub fn try_prepend(&mut self, timing: &Timing, task: usize) {
        let holds = timing.layout.machines(&timing.ways[task]);
        self.old_backs.extend(holds.iter().map(|hold| self.backs[hold.lane as usize]));
        self.old_tails.push(self.of_task[task]);
        self.prepend(timing, task);
    }

    #[inline]
    pub fn take_back(&mut self, timing: &Timing, task: usize) {
        self.of_task[task] = self.old_tails.pop().expect("it was prepended");
        for hold in timing.layout.machines(&timing.ways[task]).iter().rev() {
            self.backs[hold.lane as usize] = self.old_backs.pop().expect("it was prepended");
        }
    }

    /// Sets the backs to those after a place.
    pub fn go_after(&mut self, timing: &Timing, place: usize) {
        let (width, stretch) = (self.backs.len(), place / timing.stride);
        self.backs.copy_from_slice(&self.stored[stretch * width..][..width]);
        let end = timing.list.len().min((stretch + 1) * timing.stride);
        timing.list[place + 1..end].iter().rev().for_each(|&task| self.prepend(timing, task as usize));
    }

    /// Takes in changes up to a place of the list.
    pub fn refresh(&mut self, timing: &Timing, place: usize) {
        let (width, last) = (self.backs.len(), place / timing.stride);
        self.backs.copy_from_slice(&self.stored[last * width..][..width]);
        for (stretch, tasks) in timing.list.chunks(timing.stride).enumerate().take(last + 1).rev() {
            self.stored[stretch * width..][..width].copy_from_slice(&self.backs);
            tasks.iter().rev().for_each(|&task| self.prepend(timing, task as usize));
        }
    }
}
