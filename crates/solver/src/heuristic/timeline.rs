//! The resources of a project, as a schedule is built up task by task.

use gantline_model::Time;

use crate::lists::Lists;
use crate::profile::{Lanes, Pack, Profile};
use crate::project::Project;

#[derive(Clone, Copy)]
struct Need {
    pack: usize,
    length: Time,
    demand: u64,
}

pub struct Timeline<P> {
    packs: Vec<(Lanes, P)>,
    needs: Lists<Need>,
}

impl<P: Profile> Timeline<P> {
    pub fn new(project: &Project, profile: impl Fn(&Lanes) -> P) -> Self {
        let packs = Pack::all(project.pools.iter());
        let needs = packs.iter().enumerate().flat_map(|(pack, Pack { loads, .. })| {
            loads.iter().map(move |load| (load.task, Need { pack, length: load.length, demand: load.demand }))
        });
        let needs = Lists::new(project.len(), needs);
        Self { packs: packs.into_iter().map(|pack| (pack.lanes.clone(), profile(&pack.lanes))).collect(), needs }
    }

    /// The first start from `earliest` on at which the task has room.
    #[inline]
    pub fn first_fit(&self, task: usize, earliest: Time) -> Time {
        let needs = &self.needs[task];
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

    /// A time before which the task would have more than `steps` changes of load ahead of it.
    pub fn recent_past(&self, task: usize, steps: usize) -> Time {
        self.needs[task].iter().map(|need| self.packs[need.pack].1.recent_past(steps)).max().unwrap_or(0)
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
