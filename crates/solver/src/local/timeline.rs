//! The resources of a project, as a schedule is built up task by task.

use gantline_model::{Lists, Time};

use crate::problem::profile::{Lanes, Pack, Profile};
use crate::problem::project::Cumulative;

/// In a large project, gaps more than this many changes of load before the end are left unfilled,
/// which bounds the work for each task.
const LOOK_BACK: usize = 400;

#[derive(Clone, Copy)]
struct Need {
    pack: usize,
    length: Time,
    demand: u64,
}

pub struct Timeline<P> {
    packs: Vec<(Lanes, P)>,
    needs: Lists<Need>,
    /// False if loads that were placed in advance lie far ahead, so that the last ones say nothing of the front.
    pub limits_look_back: bool,
}

impl<P: Profile> Timeline<P> {
    pub fn new(tasks: usize, cumulatives: &[Cumulative], profile: impl Fn(&Lanes) -> P) -> Self {
        let packs = Pack::all(cumulatives.iter());
        let needs = packs.iter().enumerate().flat_map(|(pack, Pack { loads, .. })| {
            loads.iter().map(move |load| (load.task, Need { pack, length: load.length, demand: load.demand }))
        });
        let needs = Lists::new(tasks, needs);
        Self {
            packs: packs.into_iter().map(|pack| (pack.lanes.clone(), profile(&pack.lanes))).collect(),
            needs,
            limits_look_back: tasks > 5 * LOOK_BACK,
        }
    }

    /// The first start from `earliest` on at which the task has room.
    #[inline(always)]
    pub fn first_fit(&self, task: usize, earliest: Time) -> Time {
        let needs = &self.needs[task];
        if let [need] = needs {
            let (lanes, profile) = &self.packs[need.pack];
            return profile.first_fit(lanes, earliest, need.length, need.demand);
        }
        self.first_fit_on_all(needs, earliest)
    }

    fn first_fit_on_all(&self, needs: &[Need], earliest: Time) -> Time {
        let (mut start, mut agreed) = (earliest, 0);
        for need in needs.iter().cycle() {
            let (lanes, profile) = &self.packs[need.pack];
            let fit = profile.first_fit(lanes, start, need.length, need.demand);
            (start, agreed) = (fit, if fit == start { agreed + 1 } else { 1 });
            if agreed == needs.len() {
                break;
            }
        }
        start
    }

    /// The last start up to `latest` at which the task has room. There must be one.
    pub fn last_fit(&self, task: usize, latest: Time) -> Time {
        let clears = |need: &Need, start: Time| {
            let (lanes, profile) = &self.packs[need.pack];
            Some(profile.first_blocked(lanes, start, start + need.length, need.demand)?.0 - need.length)
        };
        let mut start = latest;
        while let Some(earlier) = self.needs[task].iter().find_map(|need| clears(need, start)) {
            start = earlier;
        }
        start
    }

    /// The time from which it is affordable to look for room for the task.
    #[inline]
    pub fn recent_past(&self, task: usize) -> Time {
        let needs = if self.limits_look_back { &self.needs[task] } else { &[] };
        needs.iter().map(|need| self.packs[need.pack].1.recent_past(LOOK_BACK)).max().unwrap_or(0)
    }

    /// The end of the last stretch of `[start, end)` that has no room for the task's demands, if any.
    pub fn blocked_until(&self, task: usize, start: Time, end: Time) -> Option<Time> {
        let blocked =
            |need: &Need| self.packs[need.pack].1.last_blocked(&self.packs[need.pack].0, start, end, need.demand);
        self.needs[task].iter().filter_map(blocked).map(|stretch| stretch.1).max()
    }

    /// Places a task that has room up to `end`, however long it works.
    pub fn place_until(&mut self, task: usize, start: Time, end: Time) {
        self.needs[task].iter().for_each(|need| self.packs[need.pack].1.take(start, end, need.demand));
    }

    /// Undoes [`Self::place_until`].
    pub fn remove_until(&mut self, task: usize, start: Time, end: Time) {
        self.needs[task].iter().for_each(|need| self.packs[need.pack].1.give(start, end, need.demand));
    }

    /// Whether two tasks, at these starts, are both on some pack at once.
    pub fn meet(&self, (a, a_start): (usize, Time), (b, b_start): (usize, Time)) -> bool {
        self.needs[a].iter().any(|own| {
            let overlaps = |other: &Need| a_start < b_start + other.length && b_start < a_start + own.length;
            self.needs[b].iter().any(|other| other.pack == own.pack && overlaps(other))
        })
    }

    /// Removes every task; none ends after `end`.
    pub fn clear(&mut self, end: Time) {
        self.packs.iter_mut().for_each(|(lanes, profile)| profile.clear(lanes, end));
    }

    /// Places a task that has room.
    #[inline]
    pub fn place(&mut self, task: usize, start: Time) {
        for need in &self.needs[task] {
            self.packs[need.pack].1.take(start, start + need.length, need.demand);
        }
    }

    #[inline]
    pub fn remove(&mut self, task: usize, start: Time) {
        for need in &self.needs[task] {
            self.packs[need.pack].1.give(start, start + need.length, need.demand);
        }
    }
}
