//! Time-tabling for the cumulative constraint, with the pointwise explanations of [Schutt et al. 2011]. It takes
//! tasks of fixed length, on all the resources of a pack at once.
//!
//! The profile holds each task's compulsory part, from its latest start to its earliest end. Parts
//! only grow along a branch, and are taken back on backtracking. A push is explained at one instant
//! where it can be, which gives the most general nogoods.

use std::cell::RefCell;

use gantline_engine::{Conflict, Domains, Effort, Engine, Inference, Lit, Past, Propagator, Ranges, Var};
use gantline_model::Time;

use super::{Span, is_overloaded};
use crate::problem::profile::{Dense, Lanes, Pack, Profile, Sparse, dense};

/// A blocked stretch longer than this many lengths of the task is crossed in one push.
const MOST_STEPS: Time = 3;
const NO_PART: (Time, Time) = (Time::MAX, Time::MIN);

#[derive(Clone, Copy)]
struct Item {
    start: Var,
    length: Time,
    demand: u64,
}

/// Part of an item's compulsory part, taken from the profile at some level.
struct Taken {
    level: u32,
    item: usize,
    stretch: (Time, Time),
    part_before: (Time, Time),
}

struct Timetable<P> {
    lanes: Lanes,
    items: Vec<Item>,
    parts: Vec<(Time, Time)>,
    profile: P,
    taken: Vec<Taken>,
    is_new: bool,
    /// Scratch for explanations: price and item.
    covering: RefCell<Vec<(u32, u32)>>,
}

/// Keeps the pack's loads, which start at `starts[task]`, within its capacities.
pub fn post(engine: &mut Engine, pack: &Pack, starts: &[Var]) {
    let item = |load: &crate::problem::profile::Load| Item {
        start: starts[load.task],
        length: load.length,
        demand: load.demand,
    };
    let items: Vec<Item> = pack.loads.iter().map(item).collect();
    let domains = engine.domains();
    let origin = items.iter().map(|item| domains.lb(item.start)).min().unwrap_or(0);
    let end = items.iter().map(|item| domains.ub(item.start) + item.length).max().unwrap_or(0);
    if !dense::suits(items.iter().map(|item| item.length), end - origin) {
        Timetable::post(engine, pack, items, Sparse::new(&pack.lanes));
    } else if pack.lanes.are_narrow() {
        Timetable::post(engine, pack, items, Dense::<u32>::new(&pack.lanes, origin, end));
    } else {
        Timetable::post(engine, pack, items, Dense::<u64>::new(&pack.lanes, origin, end));
    }
}

impl<P: Profile> Timetable<P> {
    fn post(engine: &mut Engine, pack: &Pack, items: Vec<Item>, profile: P) {
        let sides = items.iter().zip(0..).flat_map(|(item, at)| [(item.start, 2 * at), (-item.start, 2 * at + 1)]);
        let watched: Vec<(Var, u32)> = sides.collect();
        let (lanes, parts) = (pack.lanes.clone(), vec![NO_PART; items.len()]);
        let rule = Self { lanes, items, parts, profile, taken: Vec::new(), is_new: true, covering: RefCell::default() };
        engine.add_propagator(rule, Effort::Cheap, watched);
    }

    /// Brings the item's compulsory part up to date, and widens `grown` to cover what is new.
    #[inline]
    fn extend_part(&mut self, at: usize, grown: &mut (Time, Time), inference: &mut Inference) -> Result<(), Conflict> {
        let Item { start, length, demand } = self.items[at];
        let part = (inference.ub(start), inference.lb(start) + length);
        let before = self.parts[at];
        if part.0 >= part.1 || part == before {
            return Ok(());
        }
        let stretches = if before == NO_PART { [part, NO_PART] } else { [(part.0, before.0), (before.1, part.1)] };
        for (from, to) in stretches.into_iter().filter(|(from, to)| from < to) {
            if let Some((blocked, _)) = self.profile.first_blocked(&self.lanes, from, to, demand) {
                let time = blocked.max(from);
                return inference.set(start.at_least(time + 1), 2 * at as u32, time);
            }
            self.profile.take(from, to, demand);
            let part_before = self.parts[at];
            self.parts[at] = (part_before.0.min(from), part_before.1.max(to));
            self.taken.push(Taken { level: inference.level(), item: at, stretch: (from, to), part_before });
            *grown = (grown.0.min(from), grown.1.max(to));
            inference.spend(30);
        }
        Ok(())
    }

    /// Moves the earliest start past whatever has no room for the item.
    #[inline]
    fn push_later(&self, at: usize, inference: &mut Inference) -> Result<(), Conflict> {
        let Item { start, length, demand } = self.items[at];
        loop {
            let earliest = inference.lb(start);
            let end = (earliest + length).min(self.parts[at].0);
            inference.spend(8);
            let blocked = (earliest < end).then(|| self.profile.last_blocked(&self.lanes, earliest, end, demand));
            let Some((_, free_from)) = blocked.flatten() else { return Ok(()) };
            let time = free_from.min(end) - 1;
            let pushed = if free_from - earliest > MOST_STEPS * length { free_from } else { time + 1 };
            inference.set(start.at_least(pushed.min(inference.ub(start).max(time) + 1)), 2 * at as u32, time)?;
        }
    }

    /// Moves the latest end before whatever has no room for the item.
    #[inline]
    fn push_earlier(&self, at: usize, inference: &mut Inference) -> Result<(), Conflict> {
        let Item { start, length, demand } = self.items[at];
        loop {
            let end = inference.ub(start) + length;
            let from = (end - length).max(self.parts[at].1);
            inference.spend(8);
            let blocked = (from < end).then(|| self.profile.first_blocked(&self.lanes, from, end, demand));
            let Some((free_until, _)) = blocked.flatten() else { return Ok(()) };
            let time = free_until.max(from);
            let pushed = if end - free_until > MOST_STEPS * length { free_until } else { time };
            let pushed = pushed.max((inference.lb(start) + length - 1).min(time));
            inference.set(start.at_most(pushed - length), 2 * at as u32 + 1, time)?;
        }
    }

    fn covers(&self, at: usize, from: Time, to: Time) -> [Lit; 2] {
        let item = &self.items[at];
        [item.start.at_most(from), item.start.at_least(to - item.length)]
    }
}

/// The least and the greatest start.
#[inline]
fn window(domains: &Domains, item: &Item) -> (Time, Time) {
    (domains.lb(item.start), domains.ub(item.start))
}

impl<P: Profile> Propagator for Timetable<P> {
    fn propagate(&mut self, inference: &mut Inference) -> Result<(), Conflict> {
        let mut grown = NO_PART;
        if std::mem::take(&mut self.is_new) {
            (0..self.items.len()).try_for_each(|at| self.extend_part(at, &mut grown, inference))?;
            grown = (Time::MIN, Time::MAX);
        }
        for &side in inference.changed() {
            self.extend_part(side as usize / 2, &mut grown, inference)?;
        }
        for &side in inference.changed() {
            let at = side as usize / 2;
            if side % 2 == 0 { self.push_later(at, inference) } else { self.push_earlier(at, inference) }?;
        }
        if grown == NO_PART {
            return Ok(());
        }
        inference.spend(self.items.len());
        for (chunk, items) in self.items.chunks(32).enumerate() {
            // Gathering the few sides to look at in a mask keeps branches out of the long loop.
            let mut sides = 0u64;
            for item in items.iter().rev() {
                let (earliest, latest) = window(inference, item);
                let meets =
                    |start: Time| u64::from((start < grown.1) & (start + item.length > grown.0) & (earliest < latest));
                sides = sides << 2 | meets(latest) << 1 | meets(earliest);
            }
            while sides != 0 {
                let side = sides.trailing_zeros() as usize;
                let at = 32 * chunk + side / 2;
                if side.is_multiple_of(2) { self.push_later(at, inference) } else { self.push_earlier(at, inference) }?;
                sides &= sides - 1;
            }
        }
        Ok(())
    }

    fn explain(&self, past: &Past, wanted: Lit, side: u32, time: Time, premises: &mut Vec<Lit>) {
        let (pushed, item) = (side as usize / 2, &self.items[side as usize / 2]);
        let (from, to) = if side.is_multiple_of(2) {
            premises.push(item.start.at_least(time + 1 - item.length));
            (time, wanted.value().max(time + 1))
        } else {
            premises.push(item.start.at_most(time));
            ((item.length - wanted.value()).min(time), time + 1)
        };

        let mut covering = self.covering.borrow_mut();
        covering.clear();
        for (at, part) in self.parts.iter().enumerate() {
            if (part.0 <= from) & (to <= part.1) && at != pushed {
                let [started, running] = self.covers(at, from, to);
                if let Some(price) = past.price(started).and_then(|price| Some(price.max(past.price(running)?))) {
                    covering.push((price, at as u32));
                }
            }
        }
        covering.sort_unstable();

        // The cheapest items that overload a resource, less those that it is overloaded without.
        let demand_of = |&(_, at): &(u32, u32)| self.items[at as usize].demand;
        let mut free = self.lanes.full - item.demand;
        let mut count = 0;
        while self.lanes.short(free, demand_of(&covering[count])) == 0 {
            free -= demand_of(&covering[count]);
            count += 1;
        }
        let short = self.lanes.short(free, demand_of(&covering[count]));
        let guard = short & short.wrapping_neg();
        let lane = self.lanes.mask(guard) ^ guard;
        let mut excess = (demand_of(&covering[count]) & lane) - (free & lane);
        for entry in covering[..=count].iter().rev() {
            if demand_of(entry) & lane < excess {
                excess -= demand_of(entry) & lane;
            } else {
                premises.extend(self.covers(entry.1 as usize, from, to));
            }
        }
    }

    fn backtrack(&mut self, level: u32) {
        while let Some(Taken { item, stretch, part_before, .. }) = self.taken.pop_if(|taken| taken.level > level) {
            self.profile.give(stretch.0, stretch.1, self.items[item].demand);
            self.parts[item] = part_before;
        }
    }

    fn is_violated(&self, ranges: &Ranges) -> bool {
        (0..u64::BITS).map(|bit| 1 << bit).filter(|guard| self.lanes.guards & guard != 0).any(|guard| {
            let lane = self.lanes.mask(guard) ^ guard;
            let amount = |packed: u64| ((packed & lane) >> lane.trailing_zeros().min(63)) as i64;
            let spans =
                self.items.iter().map(|item| (Span::fixed(item.start.into(), item.length), amount(item.demand)));
            is_overloaded(spans, amount(self.lanes.full), ranges)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::propagate::harness::{Case, Task, both_ways};
    use crate::problem::project::{Cumulative, Holder};

    /// Posts resources of capacity 3, each with a demand for each task, as one pack.
    type Post = fn(&mut Case, &[Task], &[&[i64]]);

    fn pack_of(tasks: &[Task], demands: &[&[i64]]) -> Pack {
        let holder = |(task, &demand): (usize, &i64)| Holder { task, length: tasks[task].span.length, demand };
        let cumulative = |demands: &&[i64]| Cumulative {
            capacity: 3,
            holders: demands.iter().enumerate().map(holder).collect(),
            is_exact: true,
        };
        let cumulatives: Vec<Cumulative> = demands.iter().map(cumulative).collect();
        let [pack] = Pack::all(cumulatives.iter()).try_into().expect("they share a word");
        pack
    }

    fn on_both_profiles(test: impl Fn(&mut Case, Post)) {
        let dense: Post = |case, tasks, demands| {
            let starts: Vec<Var> = tasks.iter().map(|task| task.span.start.var).collect();
            post(&mut case.engine, &pack_of(tasks, demands), &starts);
        };
        let sparse: Post = |case, tasks, demands| {
            let pack = pack_of(tasks, demands);
            let item = |(task, load): (&Task, &crate::problem::profile::Load)| Item {
                start: task.span.start.var,
                length: load.length,
                demand: load.demand,
            };
            let items = tasks.iter().zip(&pack.loads).map(item).collect();
            Timetable::post(&mut case.engine, &pack, items, Sparse::new(&pack.lanes));
        };
        both_ways(|case| test(case, dense));
        both_ways(|case| test(case, sparse));
    }

    #[test]
    fn a_task_moves_past_a_compulsory_part() {
        on_both_profiles(|case, post| {
            let [a, b, c] = [case.task(5, 3, 10), case.task(3, 3, 25), case.task(3, 3, 25)];
            post(case, &[a, b, c], &[&[2, 2, 1]]);
            case.prunes();
            assert_eq!([a, b, c].map(|task| case.window(task)), [(3, 10), (8, 25), (3, 25)]);
            case.needs_exactly(&[a.start.at_most(5), a.end.at_least(8), b.start.at_least(3)], b.start.at_least(8));
        });
    }

    #[test]
    fn each_resource_of_a_pack_pushes() {
        on_both_profiles(|case, post| {
            let [a, b, c] = [case.task(4, 3, 7), case.task(12, 8, 20), case.task(2, 3, 28)];
            post(case, &[a, b, c], &[&[3, 1, 1], &[1, 3, 1]]);
            case.prunes();
            assert_eq!(case.window(c), (20, 28));
            case.needs_exactly(&[b.start.at_most(8), b.end.at_least(20), c.start.at_least(7)], c.start.at_least(20));
        });
    }

    #[test]
    fn compulsory_parts_may_fill_the_capacity_but_not_exceed_it() {
        on_both_profiles(|case, post| {
            let [a, b, c] = [case.task(4, 3, 8), case.task(4, 4, 9), case.task(2, 1, 20)];
            post(case, &[a, b, c], &[&[2, 1, 1]]);
            case.prunes_nothing();
            case.assume(&[c.start.at_least(5), c.end.at_most(8)]);
            case.fails();
        });
    }
}
