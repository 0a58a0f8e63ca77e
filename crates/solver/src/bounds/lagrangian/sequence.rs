//! The best order on one machine, by dynamic programming over sets of tasks, which closes the gap that prices leave.
//!
//! A label is a set of tasks that is done by some time at some cost. The prices bound what the other tasks cost after
//! that time, and a label that cannot stay below a target is dropped [Tanaka et al. 2009]. If none is
//! left, the target is a bound, and the search starts over with a higher one.

use gantline_model::Time;

use super::grid::{BARRED, Grid, Item};
use super::network::Network;
use super::prices::Prices;

const MOST_TASKS: usize = u64::BITS as usize;
const MOST_ENTRIES: usize = 500_000;
const MOST_LABELS_IN_A_LAYER: usize = 200_000;
const MOST_LABELS: usize = 1_000_000;

/// What a task does if it starts at one time.
#[derive(Clone, Copy)]
struct Entry {
    cost: i64,
    end: usize,
    /// The cost with the prices, and the least of that from this time on.
    priced: i64,
    least: i64,
}

#[derive(Clone, Copy, Default)]
struct Label {
    set: u64,
    time: u32,
    cost: i64,
    /// The label before it, and the start of the task that was added.
    parent: u32,
    start: u32,
}

pub enum Progress {
    GoesOn,
    /// No schedule has a lower objective.
    Bound(i64),
    /// The same, with the modes and starts that reach it in the relaxation.
    Solved(i64, Vec<Option<(usize, Time)>>),
    TooLarge,
}

pub struct Sequence {
    /// The nodes on the machine. For each time, an entry for each of them.
    members: Vec<usize>,
    entries: Vec<Entry>,
    /// For each time, the cost of the other nodes less the prices from then on.
    rest: Vec<i64>,
    /// The cheapest pick of each other node.
    picks: Vec<Option<(usize, Time)>>,
    scale: i64,
    /// The scaled bound before any task is placed, and the objective that this pass must reach.
    root: i64,
    target: i64,
    /// By layer, set and time. The costs of one set fall with the time.
    labels: Vec<Label>,
    next: usize,
    candidates: Vec<Label>,
    pub ticks: u64,
}

fn is_on(item: &Item, row: usize) -> bool {
    let [variant] = &item.variants[..] else { return false };
    item.absence.is_none() && variant.hold > 0 && variant.uses.iter().any(|&(used, _)| used == row)
}

/// The machine with the most tasks that are sure to hold it, if they are few enough.
fn machine(network: &Network, grid: &Grid) -> Option<(usize, Vec<usize>)> {
    let mut members = vec![Vec::new(); network.rows.len()];
    for (node, item) in grid.items.iter().enumerate() {
        let rows = item.variants.iter().take(1).flat_map(|variant| &variant.uses).map(|it| it.0);
        rows.filter(|&row| network.rows[row].is_machine() && is_on(item, row)).for_each(|row| members[row].push(node));
    }
    let fullest = members.into_iter().enumerate().max_by_key(|(_, members)| members.len());
    fullest.filter(|(_, members)| (2..=MOST_TASKS).contains(&members.len()))
}

impl Sequence {
    /// `None` unless the grid is exact and has a machine of few enough tasks.
    pub fn new(network: &Network, grid: &Grid, prices: &Prices) -> Option<Self> {
        let (row, members) = machine(network, grid).filter(|_| grid.step == 1)?;
        let windows = members.iter().map(|&node| grid.items[node].window);
        // This time stands for all later ones.
        let top = windows.map(|window| window.first + window.count).max()?;
        if top * members.len() > MOST_ENTRIES {
            return None;
        }
        let before = &prices.before[row];
        let mut entries =
            vec![Entry { cost: BARRED, end: top, priced: BARRED, least: BARRED }; (top + 1) * members.len()];
        for (member, &node) in members.iter().enumerate() {
            let (window, variant) = (grid.items[node].window, &grid.items[node].variants[0]);
            let mut least = BARRED;
            for time in (0..=top).rev() {
                let entry = &mut entries[time * members.len() + member];
                if let Some(cell) = time.checked_sub(window.first).filter(|&cell| cell < window.count || window.is_open)
                {
                    entry.cost = variant.cost_at(cell.min(window.count - 1)).min(BARRED);
                    entry.end = (window.first + variant.held(cell).end).min(top);
                    entry.priced = entry.cost + before[entry.end] - before[time];
                }
                least = least.min(entry.priced);
                entry.least = least;
            }
        }
        let (mut others, mut picks) = (grid.floor, vec![None; grid.items.len()]);
        for (node, item) in grid.items.iter().enumerate().filter(|(node, _)| !members.contains(node)) {
            let present = item.variants.iter().enumerate().flat_map(|(at, variant)| {
                (0..item.window.count)
                    .map(move |cell| (variant.cost_at(cell), Some((at, (item.window.first + cell) as Time))))
            });
            let (cost, pick) = present.chain(item.absence.iter().map(|it| (it.0, None))).min()?;
            others = (others + cost).min(BARRED);
            picks[node] = pick;
        }
        let rest: Vec<i64> = (0..=top).map(|time| others - (before[top] - before[time])).collect();
        let root = entries[..members.len()].iter().fold(rest[0], |sum, entry| (sum + entry.least).min(BARRED));
        let (labels, candidates) = (vec![Label::default()], Vec::new());
        let (scale, target, ticks) = (grid.scale, grid.unscaled(root), entries.len() as u64);
        let sequence = Self { members, entries, rest, picks, scale, root, target, labels, next: 0, candidates, ticks };
        (root < BARRED / 2).then_some(sequence)
    }

    /// The bound that the prices give before any task is placed.
    pub fn root_bound(&self) -> i64 {
        (self.root + self.scale - 1).div_euclid(self.scale)
    }

    /// Extends one label, or closes a layer. No target needs to be above `ceiling`.
    pub fn advance(&mut self, ceiling: i64) -> Progress {
        if self.candidates.len() > MOST_LABELS_IN_A_LAYER || self.labels.len() > MOST_LABELS {
            return Progress::TooLarge;
        }
        if self.next < self.labels.len() {
            self.extend();
            return Progress::GoesOn;
        }
        self.ticks += 10 * self.candidates.len() as u64 + 1;
        self.candidates.sort_unstable_by_key(|label| (label.set, label.time, label.cost));
        self.candidates.dedup_by(|later, kept| later.set == kept.set && later.cost >= kept.cost);
        let Some(&cheapest) = self.candidates.last() else {
            let bound = self.target + 1;
            let raised = bound + (bound - self.root_bound()) / 2 + bound.abs() / 500;
            self.target = raised.min(ceiling).max(bound);
            self.labels.truncate(1);
            self.next = 0;
            return if self.target > BARRED / 2 / self.scale { Progress::TooLarge } else { Progress::Bound(bound) };
        };
        if cheapest.set.count_ones() as usize == self.members.len() {
            return self.solution(cheapest);
        }
        self.labels.append(&mut self.candidates);
        Progress::GoesOn
    }

    fn extend(&mut self) {
        let (label, count) = (self.labels[self.next], self.members.len());
        let cheaper = self.labels.get(self.next + 1).filter(|next| next.set == label.set);
        let until = cheaper.map_or(self.rest.len(), |next| next.time as usize);
        let waiting = (0..count).filter(|member| label.set >> member & 1 == 0);
        for time in label.time as usize..until {
            self.ticks += count as u64 / 2 + 1;
            let entries = &self.entries[time * count..][..count];
            let bound =
                waiting.clone().fold(label.cost + self.rest[time], |sum, at| (sum + entries[at].least).min(BARRED));
            // The bound only rises with the time.
            let slack = self.target * self.scale - bound;
            if slack < 0 {
                break;
            }
            for member in waiting.clone().filter(|&at| entries[at].priced - entries[at].least <= slack) {
                let Entry { cost, end, .. } = entries[member];
                let (set, cost) = (label.set | 1 << member, label.cost + cost);
                self.candidates.push(Label {
                    set,
                    time: end as u32,
                    cost,
                    parent: self.next as u32,
                    start: time as u32,
                });
            }
        }
        self.next += 1;
    }

    fn solution(&self, last: Label) -> Progress {
        let (mut picks, mut label) = (self.picks.clone(), last);
        while label.set != 0 {
            let parent = self.labels[label.parent as usize];
            picks[self.members[(label.set ^ parent.set).trailing_zeros() as usize]] = Some((0, label.start.into()));
            label = parent;
        }
        // Every order within the target is still there, so the cheapest that is left is the best or beyond the target.
        let value = (last.cost + self.rest[self.rest.len() - 1]).div_euclid(self.scale);
        Progress::Solved(value.min(self.target + 1), picks)
    }
}
