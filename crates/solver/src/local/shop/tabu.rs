//! Tabu search on the blocks of a critical path.
//!
//! The neighbourhood is N7 [Zhang et al. 2007]: an operation moves to an end of its block, or an end moves
//! into the block. A move is tabu if it puts back a pair that a recent move reversed. Where there are modes,
//! a critical operation may also change machine, though not soon back.

use fastrand::Rng;
use gantline_model::Time;

use super::graph::Graph;
use super::sequence::Sequence;

/// A mode that was left stays tabu for this many iterations more than an order does.
const LONGER_BAN_ON_MODES: u64 = 10;

/// The operation at `from` on the critical path jumps over all up to `to`.
#[derive(Clone, Copy)]
struct Move {
    from: usize,
    to: usize,
}

/// An operation changes mode, and goes between two neighbours on the machine of the new one.
#[derive(Clone, Copy)]
struct Transfer {
    operation: u32,
    mode: usize,
    neighbours: [u32; 2],
}

/// The best of the moves offered, with ties broken evenly.
struct Pick<T> {
    choice: Option<T>,
    value: Time,
    ties: u32,
}

impl<T> Pick<T> {
    fn new() -> Self {
        Self { choice: None, value: Time::MAX, ties: 0 }
    }

    #[inline]
    fn offer(&mut self, choice: T, value: Time, rng: &mut Rng) {
        self.ties = if value < self.value { 1 } else { self.ties + u32::from(value == self.value) };
        if value < self.value || value == self.value && rng.u32(..self.ties) == 0 {
            self.choice = Some(choice);
            self.value = value;
        }
    }
}

pub struct Tabu {
    /// By a hash of two operations, the iteration until which the first may not go before the second.
    banned_until: Vec<u64>,
    iteration: u64,
    tenure: u64,
    path: Vec<u32>,
    /// Each with the longest path through the operations that it reorders, all else being as it is.
    moves: Vec<(Move, Time)>,
}

impl Tabu {
    pub fn new(graph: &Graph) -> Self {
        let tenure = 5 + (graph.last_operations.len() / graph.machine_count.max(1)).min(10) as u64;
        let (path, moves) = Default::default();
        Self { banned_until: vec![0; 1 << 13], iteration: 0, tenure, path, moves }
    }

    /// Lifts every ban.
    pub fn forget(&mut self) {
        self.iteration += 2 * self.tenure + LONGER_BAN_ON_MODES;
    }

    #[inline]
    fn slot(first: u32, second: u32) -> usize {
        ((u64::from(first) << 32 | u64::from(second)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 51) as usize
    }

    /// Makes the best move that is not tabu or promises to beat `record`. False if there is no move.
    pub fn step(&mut self, graph: &mut Graph, record: Time, rng: &mut Rng) -> bool {
        self.iteration += 1;
        self.trace_path(graph, rng);
        self.list_moves(graph);
        graph.ticks += 6 * self.moves.len() as u64;
        let (mut best, mut any) = (Pick::new(), Pick::new());
        for &(step, estimate) in &self.moves {
            if estimate <= best.value
                && graph.is_clear_of(usize::from(step.from < step.to), self.path[step.from], self.path[step.to])
            {
                let is_banned = |(first, second)| self.banned_until[Self::slot(second, first)] > self.iteration;
                if estimate >= record && self.reversed(step).any(is_banned) {
                    any.offer(step, 0, rng)
                } else {
                    best.offer(step, estimate, rng)
                }
            }
        }
        let until = self.iteration + self.tenure + rng.u64(0..=self.tenure);
        let transfer =
            if graph.choices.total() > graph.choices.len() { self.best_transfer(graph, rng) } else { Pick::new() };
        if let Some(Transfer { operation, mode, neighbours }) = transfer.choice.filter(|_| transfer.value < best.value)
        {
            self.banned_until[Self::slot(operation, !(graph.modes[operation as usize] as u32))] =
                until + LONGER_BAN_ON_MODES;
            graph.reinsert(operation, mode, neighbours);
            return true;
        }
        let Some(step) = best.choice.or(any.choice) else { return false };

        let mut banned_until = std::mem::take(&mut self.banned_until);
        self.reversed(step).for_each(|(first, second)| banned_until[Self::slot(first, second)] = until);
        self.banned_until = banned_until;
        let (target, side) = (self.path[step.to], usize::from(step.from < step.to));
        let mut neighbours = [target; 2];
        neighbours[side] = graph.node(target).machine[side];
        graph.reinsert(self.path[step.from], graph.modes[self.path[step.from] as usize], neighbours);
        true
    }

    /// One critical path, chosen at random where it forks.
    fn trace_path(&mut self, graph: &mut Graph, rng: &mut Rng) {
        let mut last = Pick::new();
        graph.exits().filter(|exit| exit.1 == graph.makespan).for_each(|(at, _)| last.offer(at, 0, rng));
        self.path.clear();
        let mut at = last.choice.unwrap_or(graph.none());
        while graph.is_in_focus(at) {
            self.path.push(at);
            let node = graph.node(at);
            let start = graph.reach(0, at) - node.length;
            let by_machine = node.machine[0] != graph.none() && graph.reach(0, node.machine[0]) == start;
            let by_job = node.job[0] != graph.none() && graph.reach(0, node.job[0]) + node.wait[0] == start;
            at = match (by_machine, by_job) {
                (true, true) => [node.machine[0], node.job[0]][usize::from(rng.bool())],
                (true, false) => node.machine[0],
                (false, true) => node.job[0],
                (false, false) => graph.none(),
            };
        }
        self.path.reverse();
        graph.ticks += 6 * self.path.len() as u64;
    }

    fn list_moves(&mut self, graph: &Graph) {
        self.moves.clear();
        let mut first = 0;
        for block in self.path.chunk_by(|&a, &b| graph.node(a).machine[1] == b) {
            for (side, end) in [first, first + block.len() - 1].into_iter().enumerate() {
                let outer = self.path[end];
                // Nothing is gained at the very start or the very end of the path.
                if block.len() == 1 || graph.reach(side, outer) == graph.node(outer).length {
                    continue;
                }
                let before = graph.reach(side, graph.node(outer).machine[side]);
                let outermost = Sequence::of(graph, side, outer);
                let mut passed = Sequence::EMPTY;
                for distance in 1..block.len() {
                    let inner = if side == 0 { end + distance } else { end - distance };
                    let own = Sequence::of(graph, side, self.path[inner]);
                    let after = graph.reach(1 - side, graph.node(self.path[inner]).machine[1 - side]);
                    let outwards = own.then(outermost).then(passed).between(before, after);
                    self.moves.push((Move { from: inner, to: end }, outwards));
                    passed = passed.then(own);
                    if distance > 1 {
                        self.moves.push((Move { from: end, to: inner }, passed.then(outermost).between(before, after)));
                    }
                }
            }
            first += block.len();
        }
    }

    /// The pairs that the move reverses, each in its present order.
    fn reversed(&self, Move { from, to }: Move) -> impl Iterator<Item = (u32, u32)> {
        let moved = self.path[from];
        let jumped = if from < to { &self.path[from + 1..=to] } else { &self.path[to..from] };
        jumped.iter().map(move |&other| if from < to { (moved, other) } else { (other, moved) })
    }

    /// The best way to put a critical operation in another mode, and the longest path through it then.
    fn best_transfer(&self, graph: &mut Graph, rng: &mut Rng) -> Pick<Transfer> {
        let mut best = Pick::new();
        let mut looked_at = 0;
        let none = graph.none();
        for &operation in &self.path {
            let own = graph.choice(operation);
            let around = [0, 1].map(|side| graph.job_reach(side, operation));
            for (mode, choice) in graph.choices[operation as usize]
                .iter()
                .enumerate()
                .filter(|(mode, _)| *mode != graph.modes[operation as usize])
            {
                if self.banned_until[Self::slot(operation, !(mode as u32))] > self.iteration {
                    continue;
                }
                let stays = choice.machine == own.machine;
                let mut neighbours = if stays {
                    graph.node(operation).machine
                } else {
                    [none, choice.machine.map_or(none, |machine| graph.first_on[machine])]
                };
                // Work added anywhere is paid for sooner or later, which the longest path does not show.
                let toll = (choice.length - own.length) / 2;
                loop {
                    let start = around[0].max(graph.reach(0, neighbours[0]));
                    if start + choice.length + around[1] + toll > best.value
                        || !stays && !graph.is_clear_of(1, operation, neighbours[0])
                    {
                        break;
                    }
                    let estimate = start + choice.length + around[1].max(graph.reach(1, neighbours[1]));
                    looked_at += 1;
                    if estimate + toll <= best.value && (stays || graph.is_clear_of(0, operation, neighbours[1])) {
                        best.offer(Transfer { operation, mode, neighbours }, estimate + toll, rng);
                    }
                    if stays
                        || neighbours[1] == none
                        || graph.reach(1, neighbours[1]) <= around[1] && graph.is_clear_of(0, operation, neighbours[1])
                    {
                        break;
                    }
                    neighbours = [neighbours[1], graph.node(neighbours[1]).machine[1]];
                }
            }
        }
        graph.ticks += 2 * looked_at;
        best
    }
}
