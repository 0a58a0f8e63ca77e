//! The tasks on one machine, each with the room that it has to shift.

use std::rc::Rc;
use std::sync::Arc;

use gantline_model::{ResourceId, Setup, Time, WorkingTime};

use super::ways::Way;
use crate::problem::families::{BEGINNING, Families, Family};
use crate::problem::project::FOREVER;

#[derive(Clone, Copy)]
pub struct Slot {
    pub way: Way,
    /// The starts that the tasks before it allow, and those after it.
    pub earliest: Time,
    latest: Time,
}

pub struct Sequence<'a> {
    id: ResourceId,
    setups: &'a [Setup],
    families: &'a Families,
    calendars: Rc<[Arc<WorkingTime>]>,
    pub slots: Vec<Slot>,
}

impl<'a> Sequence<'a> {
    pub fn new(id: ResourceId, setups: &'a [Setup], families: &'a Families, calendars: Rc<[Arc<WorkingTime>]>) -> Self {
        Self { id, setups, families, calendars, slots: Vec::new() }
    }

    /// A forbidden one takes forever.
    #[inline]
    fn setup(&self, from: Family, to: Family) -> Time {
        if self.setups.is_empty() {
            return 0;
        }
        let row = self.families.after(self.id, from);
        let found = row.binary_search_by_key(&to, |entry| entry.0).ok().map(|at| &self.setups[row[at].1 as usize]);
        found.map_or(0, |setup| if setup.forbidden { FOREVER } else { setup.time })
    }

    /// The first start of `way` after the first `position` tasks.
    #[inline]
    pub fn earliest(&self, way: &Way, position: usize) -> Time {
        let before = self.slots[..position].last();
        let (free, family) = before.map_or((0, BEGINNING), |slot| (slot.earliest + slot.way.length, slot.way.family));
        let start = way.release.max(free + self.setup(family, way.family)).min(FOREVER);
        way.calendar
            .filter(|_| start <= way.last_start)
            .map_or(start, |at| self.calendars[at as usize].first_gap(start, way.length))
    }

    /// The last start of `way` before the tasks from `position` on.
    #[inline]
    pub fn latest(&self, way: &Way, position: usize) -> Time {
        let room = |slot: &Slot| slot.latest - self.setup(way.family, slot.way.family) - way.length;
        let start = self.slots.get(position).map_or(FOREVER, room).clamp(-FOREVER, way.last_start);
        let calendar = way.calendar.filter(|_| start >= way.release);
        calendar.map_or(start, |at| self.calendars[at as usize].last_gap(start + way.length, way.length) - way.length)
    }

    /// The tasks before this position have to stay before `way`, or leave.
    pub fn first_position(&self, way: &Way) -> usize {
        self.slots.partition_point(|slot| slot.latest < way.release + way.length)
    }

    pub fn position_of(&self, way: &Way) -> usize {
        let from = self.slots.partition_point(|slot| slot.earliest < way.release);
        let is_own = |slot: &Slot| slot.way.task == way.task;
        from + self.slots[from..].iter().position(is_own).expect("it is on this machine")
    }

    /// Whether the neighbours of a task can do without it: a setup may be longer than a detour.
    pub fn can_spare(&self, position: usize) -> bool {
        self.slots.get(position + 1).is_none_or(|next| self.earliest(&next.way, position) <= next.latest)
    }

    /// These two give the number of slots that they have looked at.
    pub fn insert(&mut self, position: usize, way: Way) -> usize {
        self.slots.insert(position, Slot { way, earliest: -1, latest: Time::MAX });
        self.shift(position, position + 1)
    }

    pub fn remove(&mut self, position: usize) -> usize {
        self.slots.remove(position);
        self.shift(position, position)
    }

    /// Passes a change of the slots `from..to` on in both directions, as far as it has an effect.
    fn shift(&mut self, from: usize, to: usize) -> usize {
        let mut steps = 2 + self.slots.len() / 32;
        for position in from..self.slots.len() {
            let earliest = self.earliest(&self.slots[position].way, position);
            if std::mem::replace(&mut self.slots[position].earliest, earliest) == earliest {
                break;
            }
            steps += 1;
        }
        for position in (0..to).rev() {
            let latest = self.latest(&self.slots[position].way, position + 1);
            if std::mem::replace(&mut self.slots[position].latest, latest) == latest {
                break;
            }
            steps += 1;
        }
        steps
    }
}
