//! Tabu search on the blocks of a critical path.
//!
//! The neighbourhood is N7 [Zhang et al. 2007]: an operation moves to an end of its block, or an end moves
//! into the block. A move is tabu if it puts back a pair that a recent move reversed. Where there are modes,
//! a critical operation may also change machine, though not soon back. In a block with setups, a short move
//! between any two places counts too if it promises a gain.

use fastrand::Rng;
use gantline_model::Time;

use super::graph::Graph;
use super::sequence::Sequence;

/// A mode that was left stays tabu for this many iterations more than an order does.
const LONGER_BAN_ON_MODES: u64 = 10;
/// A move within a block with setups jumps at most so many operations, and one among breaks so many.
const LONGEST_INNER_JUMP: usize = 12;
const LONGEST_JUMP_AMONG_BREAKS: usize = 40;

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
        if graph.is_rich {
            self.trace_path::<true>(graph, rng);
            self.list_moves::<true>(graph);
        } else {
            self.trace_path::<false>(graph, rng);
            self.list_moves::<false>(graph);
        }
        let (mut best, mut any) = (Pick::new(), Pick::new());
        let has_breaks = graph.manners.has_breaks();
        for &(step, mut estimate) in &self.moves {
            if has_breaks && estimate <= best.value {
                let Some(exact) = self.estimate_among_breaks(graph, step, estimate) else { continue };
                estimate = exact;
            }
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
        let transfer = match graph.choices.total() > graph.choices.len() {
            true if graph.is_rich => self.best_transfer::<true>(graph, rng),
            true => self.best_transfer::<false>(graph, rng),
            false => Pick::new(),
        };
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
    fn trace_path<const RICH: bool>(&mut self, graph: &mut Graph, rng: &mut Rng) {
        let mut last = Pick::new();
        graph.exits().filter(|exit| exit.1 == graph.length).for_each(|(at, _)| last.offer(at, 0, rng));
        self.path.clear();
        let mut at = last.choice.unwrap_or(graph.none());
        while graph.is_in_focus(at) {
            self.path.push(at);
            if RICH {
                at = Self::latest_predecessor(graph, at, rng);
                continue;
            }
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

    /// The operation that this one waits for longest, unless it waits for its release.
    #[inline]
    fn latest_predecessor(graph: &Graph, operation: u32, rng: &mut Rng) -> u32 {
        let node = graph.node(operation);
        let by_machine = (node.machine[0], graph.reach(0, node.machine[0]) + graph.detail(operation).setups[0]);
        let by_job = (node.job[0], graph.reach(0, node.job[0]) + node.wait[0]);
        let mut latest = Pick::new();
        for (before, ready) in [by_machine, by_job].into_iter().chain(graph.tied(0, operation)) {
            if before != graph.none() && ready >= node.release {
                latest.offer(before, -ready, rng);
            }
        }
        latest.choice.unwrap_or(graph.none())
    }

    fn list_moves<const RICH: bool>(&mut self, graph: &mut Graph) {
        let Self { path, moves, .. } = self;
        moves.clear();
        let (mut first, mut unlisted) = (0, 0);
        for block in path.chunk_by(|&a, &b| graph.node(a).machine[1] == b) {
            let last = first + block.len() - 1;
            let has_setups = RICH && block.iter().any(|&at| graph.detail(at).setups != [0; 2]);
            for (side, end) in [first, last].into_iter().enumerate() {
                // Without setups, nothing is gained at the very start or the very end of the path.
                if block.len() > 1 && (has_setups || graph.reach(side, path[end]) != graph.node(path[end]).length) {
                    jumps::<RICH>(graph, path, side, end, last - first, |step, length| moves.push((step, length)));
                }
            }
            for end in (first + 1..last).filter(|_| has_setups) {
                let farthest = (last - 1 - end).min(LONGEST_INNER_JUMP);
                unlisted += 2 * farthest;
                jumps::<RICH>(graph, path, 0, end, farthest, |step, length| {
                    moves.extend((length < graph.length).then_some((step, length)))
                });
            }
            first += block.len();
        }
        graph.ticks += 6 * (moves.len() + unlisted) as u64;
    }

    /// The estimate of a move with the breaks that its operations then meet. `None` if that takes too long.
    fn estimate_among_breaks(&self, graph: &mut Graph, Move { from, to }: Move, unbroken: Time) -> Option<Time> {
        let stretch = &self.path[from.min(to)..=from.max(to)];
        let mut before = graph.node(stretch[0]).machine[0];
        let after = graph.node(stretch[stretch.len() - 1]).machine[1];
        let mut end = graph.reach(0, before);
        if !stretch.iter().take(LONGEST_JUMP_AMONG_BREAKS).any(|&at| graph.may_meet_break(at, end)) {
            return Some(unbroken);
        }
        (stretch.len() <= LONGEST_JUMP_AMONG_BREAKS).then_some(())?;
        graph.ticks += 10 * stretch.len() as u64;
        let (second, first) = stretch.split_at(if from < to { 1 } else { stretch.len() - 1 });
        let mut longest = 0;
        for &at in first.iter().chain(second) {
            end = graph.end_from(at, graph.linked_reach(0, at).max(end + graph.setup(0, before, at)));
            longest = longest.max(end + graph.linked_reach(1, at));
            before = at;
        }
        Some(longest.max(end + graph.setup(0, before, after) + graph.reach(1, after)))
    }

    /// The pairs that the move reverses, each in its present order.
    fn reversed(&self, Move { from, to }: Move) -> impl Iterator<Item = (u32, u32)> {
        let moved = self.path[from];
        let jumped = if from < to { &self.path[from + 1..=to] } else { &self.path[to..from] };
        jumped.iter().map(move |&other| if from < to { (moved, other) } else { (other, moved) })
    }

    /// The best way to put a critical operation in another mode, and the longest path through it then.
    fn best_transfer<const RICH: bool>(&self, graph: &mut Graph, rng: &mut Rng) -> Pick<Transfer> {
        let mut best = Pick::new();
        let mut looked_at = 0;
        let none = graph.none();
        for &operation in &self.path {
            let own = graph.choice(operation);
            let around = [0, 1]
                .map(|side| if RICH { graph.linked_reach(side, operation) } else { graph.job_reach(side, operation) });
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
                    let estimate = if RICH {
                        let manner = graph.manners.of_modes[operation as usize][mode];
                        let ready =
                            graph.reach(0, neighbours[0]) + graph.manners.setup(graph.manner(neighbours[0]), manner);
                        let after =
                            graph.reach(1, neighbours[1]) + graph.manners.setup(manner, graph.manner(neighbours[1]));
                        graph.end_in(manner, choice.length, start.max(ready)) + around[1].max(after)
                    } else {
                        start + choice.length + around[1].max(graph.reach(1, neighbours[1]))
                    };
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
        graph.ticks += if RICH { 4 } else { 2 } * looked_at;
        best
    }
}

/// Tells `found` of the moves between `path[end]` and each of the next `farthest` operations of its block, going away
/// from `side`: of the one to the far side of the other, and the reverse.
#[inline(always)]
fn jumps<const RICH: bool>(
    graph: &Graph,
    path: &[u32],
    side: usize,
    end: usize,
    farthest: usize,
    mut found: impl FnMut(Move, Time),
) {
    let setup = |near: u32, far: u32| if RICH { graph.setup(side, near, far) } else { 0 };
    let place = |distance: usize| if side == 0 { end + distance } else { end - distance };
    let outer = path[end];
    let previous = graph.node(outer).machine[side];
    let before = graph.reach(side, previous);
    let outermost = Sequence::of::<RICH>(graph, side, outer);
    let mut passed = Sequence::EMPTY;
    for distance in 1..=farthest {
        let (second, last, inner) = (path[place(1)], path[place(distance - 1)], path[place(distance)]);
        let own = Sequence::of::<RICH>(graph, side, inner);
        let next = graph.node(inner).machine[1 - side];
        let after = graph.reach(1 - side, next);
        let (leading, joining) = if distance > 1 { (setup(outer, second), setup(last, inner)) } else { (0, 0) };
        let outwards = own.then(outermost.after(setup(inner, outer))).then(passed.after(leading));
        let length = outwards.between(before + setup(previous, inner), after + setup(last, next));
        found(Move { from: place(distance), to: end }, length);
        passed = passed.then(own.after(joining));
        if distance > 1 {
            let inwards = passed.then(outermost.after(setup(inner, outer)));
            let length = inwards.between(before + setup(previous, second), after + setup(outer, next));
            found(Move { from: end, to: place(distance) }, length);
        }
    }
}
