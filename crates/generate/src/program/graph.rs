//! A program before it is mapped: nested parallel blocks, with some arcs from one branch into the next.

use std::ops::{Range, RangeInclusive};

use gantline_model::Time;

use crate::random::Random;

const WORST_RUNS: RangeInclusive<Time> = 20..=100;
const WORST_TRANSFERS: RangeInclusive<Time> = 5..=30;

/// That a part with room for two blocks becomes two parts in a row.
const SEQUENCE_CHANCE: f64 = 0.25;

/// That a branch sends data to the next branch of its block.
const CROSS_ARC_CHANCE: f64 = 0.25;

const FORK_AND_JOIN: usize = 2;

pub struct Process {
    pub worst: Time,
    pub inputs: Vec<Input>,
}

/// Data from an earlier process.
pub struct Input {
    pub from: usize,
    /// The longest that it takes to reach another processor.
    pub worst_transfer: Time,
}

/// Exactly `size` processes. The first is the only source, and the last the only sink.
pub fn draw(size: usize, branching: RangeInclusive<usize>, random: &mut Random) -> Vec<Process> {
    let processes = (0..size).map(|_| Process { worst: random.number(WORST_RUNS), inputs: Vec::new() }).collect();
    let mut builder = Builder { processes, branching, random, open_parts: Vec::new() };
    builder.open_parts.push(0..size);
    while let Some(part) = builder.open_parts.pop() {
        builder.shape(part);
    }
    builder.processes
}

/// A part is a run of processes that is entered at its first and left at its last.
struct Builder<'a> {
    processes: Vec<Process>,
    branching: RangeInclusive<usize>,
    random: &'a mut Random,
    open_parts: Vec<Range<usize>>,
}

impl Builder<'_> {
    fn shape(&mut self, part: Range<usize>) {
        let smallest_block = self.branching.start() + FORK_AND_JOIN;
        if part.len() < smallest_block {
            (part.start + 1..part.end).for_each(|next| self.connect(next - 1, next));
        } else if part.len() >= 2 * smallest_block && self.random.chance(SEQUENCE_CHANCE) {
            let cut = self.random.count(part.start + smallest_block..=part.end - smallest_block);
            self.connect(cut - 1, cut);
            self.open_parts.extend([part.start..cut, cut..part.end]);
        } else {
            self.shape_block(part.start, part.end - 1);
        }
    }

    fn shape_block(&mut self, fork: usize, join: usize) {
        let branches = self.draw_branches(fork + 1..join);
        for branch in &branches {
            self.connect(fork, branch.start);
            self.connect(branch.end - 1, join);
        }
        for pair in branches.windows(2) {
            if self.random.chance(CROSS_ARC_CHANCE) {
                let [from, to] = [&pair[0], &pair[1]].map(|branch| branch.start + self.random.index(branch.len()));
                self.connect(from, to);
            }
        }
        self.open_parts.extend(branches);
    }

    /// Cuts `inside` into parts, none of them empty.
    fn draw_branches(&mut self, inside: Range<usize>) -> Vec<Range<usize>> {
        let count = self.random.count(*self.branching.start()..=inside.len().min(*self.branching.end()));
        let spare = inside.len() - count;
        let mut spare_before: Vec<usize> = (1..count).map(|_| self.random.count(0..=spare)).chain([0, spare]).collect();
        spare_before.sort_unstable();
        let start_of = |branch: usize| inside.start + branch + spare_before[branch];
        (0..count).map(|branch| start_of(branch)..start_of(branch + 1)).collect()
    }

    fn connect(&mut self, from: usize, to: usize) {
        self.processes[to].inputs.push(Input { from, worst_transfer: self.random.number(WORST_TRANSFERS) });
    }
}
