//! The heaviest set of tasks of which none precedes another, by flow.
//!
//! Each task takes its units from tasks that precede it, which have as many to hand on as they
//! used. What cannot be had that way weighs as much as the heaviest antichain (Dilworth). Augmenting
//! paths are sought from one task at a time, so in a real plan most searches stay close to it.

use crate::lists::Lists;

/// A step along an arc, from a later event to an earlier one, or back against its flow.
#[derive(Clone, Copy)]
struct Move {
    to: usize,
    arc: usize,
    is_back: bool,
}

#[derive(Clone, Copy, Default)]
struct Event {
    /// The last search that reached it.
    search: u64,
    /// Whence that search came, and by which move.
    via: Option<(usize, Move)>,
    /// At a task's end: the units that it has not handed on.
    spare: i64,
    /// Nothing spare can be reached from it, and no later flow changes that.
    is_exhausted: bool,
}

pub(super) struct Antichains {
    moves: Lists<Move>,
    events: Vec<Event>,
    flows: Vec<i64>,
    searches: u64,
    /// What to clear before the next resource.
    used_arcs: Vec<usize>,
    exhausted: Vec<usize>,
}

fn start_of(task: usize) -> usize {
    2 * task
}

fn end_of(task: usize) -> usize {
    2 * task + 1
}

impl Antichains {
    /// In each of `precedences`, the first task precedes the second.
    pub fn new(tasks: usize, precedences: impl Iterator<Item = (usize, usize)>) -> Self {
        let through = (0..tasks).map(|task| (end_of(task), start_of(task)));
        let between = precedences.map(|(first, second)| (start_of(second), end_of(first)));
        let mut moves = Vec::new();
        for (arc, (later, earlier)) in through.chain(between).enumerate() {
            moves.push((later, Move { to: earlier, arc, is_back: false }));
            moves.push((earlier, Move { to: later, arc, is_back: true }));
        }
        Self {
            flows: vec![0; moves.len() / 2],
            moves: Lists::new(2 * tasks, moves.iter().copied()),
            events: vec![Event::default(); 2 * tasks],
            searches: 0,
            used_arcs: Vec::new(),
            exhausted: Vec::new(),
        }
    }

    /// The heaviest antichain among these tasks and demands. It is found fastest if they come in order of time.
    pub fn heaviest(&mut self, demands: &[(usize, i64)]) -> Vec<(usize, i64)> {
        demands.iter().for_each(|&(task, amount)| self.events[end_of(task)].spare = amount);
        let mut reached = Vec::new();
        for &(task, amount) in demands {
            let mut wanted = amount;
            while wanted > 0 && !self.events[start_of(task)].is_exhausted {
                let found = self.search(start_of(task), wanted, &mut reached);
                if found == 0 {
                    reached.iter().for_each(|&event| self.events[event].is_exhausted = true);
                    self.exhausted.append(&mut reached);
                }
                wanted -= found;
            }
        }
        let is_cut = |task| self.events[start_of(task)].is_exhausted && !self.events[end_of(task)].is_exhausted;
        let antichain = demands.iter().copied().filter(|&(task, _)| is_cut(task)).collect();
        demands.iter().for_each(|&(task, _)| self.events[end_of(task)].spare = 0);
        self.used_arcs.drain(..).for_each(|arc| self.flows[arc] = 0);
        self.exhausted.drain(..).for_each(|event| self.events[event].is_exhausted = false);
        antichain
    }

    /// Brings up to `wanted` units to `root`, breadth first, and says how many.
    fn search(&mut self, root: usize, wanted: i64, reached: &mut Vec<usize>) -> i64 {
        self.searches += 1;
        self.events[root].search = self.searches;
        self.events[root].via = None;
        reached.clear();
        reached.push(root);
        let (mut found, mut position) = (0, 0);
        while let Some(&event) = reached.get(position) {
            position += 1;
            if self.events[event].spare > 0 {
                found += self.augment(event, wanted - found);
                // With units left over, either enough were found or the path has run dry.
                if found == wanted || self.events[event].spare > 0 {
                    break;
                }
            }
            for &step in &self.moves[event] {
                let next = &mut self.events[step.to];
                if next.search != self.searches && !next.is_exhausted && (!step.is_back || self.flows[step.arc] > 0) {
                    next.search = self.searches;
                    next.via = Some((event, step));
                    reached.push(step.to);
                }
            }
        }
        found
    }

    fn augment(&mut self, supplier: usize, wanted: i64) -> i64 {
        let path = || std::iter::successors(self.events[supplier].via, |&(event, _)| self.events[event].via);
        let limits = path().filter(|(_, step)| step.is_back).map(|(_, step)| self.flows[step.arc]);
        let amount = limits.fold(wanted.min(self.events[supplier].spare), i64::min);
        for (_, step) in path() {
            if self.flows[step.arc] == 0 {
                self.used_arcs.push(step.arc);
            }
            self.flows[step.arc] += if step.is_back { -amount } else { amount };
        }
        self.events[supplier].spare -= amount;
        amount
    }
}

#[cfg(test)]
mod tests {
    use super::Antichains;

    #[test]
    fn matches_a_search_through_all_subsets() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let count = random.usize(1..=9);
            let pairs = (0..count).flat_map(|second| (0..second).map(move |first| (first, second)));
            let precedences: Vec<_> = pairs.filter(|_| random.u8(..10) < 3).collect();
            let mut earlier = vec![0_u32; count];
            precedences.iter().for_each(|&(first, second)| earlier[second] |= earlier[first] | 1 << first);
            let is_antichain = |set: u32| (0..count).all(|task| set >> task & 1 == 0 || earlier[task] & set == 0);
            let mut antichains = Antichains::new(count, precedences.into_iter());
            for _ in 0..3 {
                let mut demands: Vec<_> = (0..count).map(|task| (task, random.i64(0..6))).collect();
                demands.retain(|&(_, amount)| amount > 0);
                random.shuffle(&mut demands);
                let weight = |set: u32| demands.iter().map(|&(task, it)| it * i64::from(set >> task & 1)).sum::<i64>();
                let found = antichains.heaviest(&demands).iter().map(|&(task, _)| 1 << task).sum();
                assert!(is_antichain(found));
                assert_eq!(Some(weight(found)), (0..1 << count).filter(|&set| is_antichain(set)).map(weight).max());
            }
        }
    }
}
