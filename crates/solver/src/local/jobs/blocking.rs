//! A job shop with blocking as an alternative graph [Mascis and Pacciarelli 2002], and the insertion of a job into it.
//!
//! A node is the moment at which a job enters a step and leaves the one before. A step is on a machine, or in a
//! buffer. An arc of length 0 leads from the node at which a job leaves a machine to that at which the next enters it;
//! a cycle of those is a swap. Any other cycle that a new job closes has a shortcut that visits the job once
//! [Gröflin and Klinkert 2007], so the feasible positions follow from which nodes reach which. The job begins before all
//! others, and the step that bounds the makespan moves on, with all that must follow suit.

use std::ops::{Range, RangeInclusive};

use fastrand::Rng;
use gantline_model::Time;

use super::greedy::Shop;
use super::routes::{Passage, Routes};

/// Node 0 stands for none. Its head, tail and clocks are 0.
const NO_NODE: usize = 0;
const LANES: usize = 8;
const MOST_CLOCK_ENTRIES: usize = 4_000_000;
/// Heads and tails miss the paths that visit the new job twice, so the best few insertions are tried in full.
const MOST_TRIALS: usize = 3;

#[derive(Clone, Copy, Default)]
struct Node {
    job: usize,
    /// The machine and the least length of the step that begins here.
    machine: Option<usize>,
    length: Time,
    release: Time,
    is_first: bool,
    is_last: bool,
}

pub struct BlockingShop {
    nodes: Vec<Node>,
    of_job: Vec<Range<usize>>,
    /// For each machine, the nodes at which it is entered.
    sequences: Vec<Vec<usize>>,
    is_present: Vec<bool>,
    /// The other ends of the arcs of length 0 into and out of each node, and its place in its sequence, from 1.
    before: Vec<usize>,
    after: Vec<usize>,
    places: Vec<i16>,
    /// The nodes in forward order. Those of a swap are listed twice, so that one pass takes a value all round it.
    order: Vec<usize>,
    heads: Vec<Time>,
    tails: Vec<Time>,
    /// For each node and machine, how many of the machine's first entries reach the node: at all, and other than by
    /// arcs of length 0 alone.
    clocks: Vec<[[i16; LANES]; 2]>,
    /// For each job, its first node that is not yet in the order.
    fronts: Vec<usize>,
    ticks: u64,
}

impl BlockingShop {
    /// `None` unless some job blocks, all may wait somewhere, and none comes back to a machine.
    pub fn new(routes: &Routes) -> Option<Self> {
        let blocks = routes.passages().any(|it| it == Passage::Blocking);
        (blocks && routes.passages().all(|it| it != Passage::NoWait)).then_some(())?;
        let machines = routes.capacities.len();
        let mut nodes = vec![Node { is_last: true, ..Node::default() }];
        let mut of_job = Vec::new();
        let mut last_visitor = vec![None; machines];
        for (job, operations) in routes.jobs.iter().enumerate() {
            let first = nodes.len();
            let blank = Node { job, release: routes.releases[job], ..Node::default() };
            for operation in operations {
                (last_visitor[operation.machine].replace(job) != Some(job)).then_some(())?;
                nodes.push(Node { machine: Some(operation.machine), length: operation.length, ..blank });
                match operation.passage {
                    Passage::Free => nodes.push(Node { length: operation.lag, ..blank }),
                    Passage::Blocking | Passage::NoWait => (operation.lag == 0).then_some(())?,
                }
            }
            nodes[first].is_first = true;
            nodes.last_mut()?.is_last = true;
            of_job.push(first..nodes.len());
        }
        let count = nodes.len();
        (count * machines <= MOST_CLOCK_ENTRIES && of_job.len() < i16::MAX as usize).then_some(())?;
        Some(Self {
            nodes,
            sequences: vec![Vec::new(); machines],
            is_present: vec![false; of_job.len()],
            before: vec![NO_NODE; count],
            after: vec![NO_NODE; count],
            places: vec![0; count],
            order: Vec::new(),
            heads: vec![0; count],
            tails: vec![0; count],
            clocks: vec![[[0; LANES]; 2]; count * machines.div_ceil(LANES)],
            fronts: vec![0; of_job.len()],
            of_job,
            ticks: 0,
        })
    }

    fn link(&mut self) {
        for sequence in &self.sequences {
            let mut left = NO_NODE;
            for (place, &node) in sequence.iter().enumerate() {
                self.before[node] = left;
                self.after[left] = node;
                self.places[node] = place as i16 + 1;
                left = node + 1;
            }
            self.after[left] = NO_NODE;
        }
    }

    /// Orders the nodes and sets their heads. Gives the makespan, or `Time::MAX` for a deadlock.
    fn time(&mut self) -> Time {
        self.link();
        let Self { nodes, of_job, before, after, order, fronts, heads, .. } = self;
        order.clear();
        fronts.iter_mut().zip(&*of_job).for_each(|(front, own)| *front = own.start);
        let mut open: Vec<usize> = (0..of_job.len()).filter(|&job| self.is_present[job]).collect();
        while let Some(job) = open.pop() {
            while fronts[job] < of_job[job].end {
                let node = fronts[job];
                let mut other = before[node];
                if other < fronts[nodes[other].job] {
                    order.push(node);
                    fronts[job] += 1;
                    let next = after[node];
                    open.extend((fronts[nodes[next].job] == next).then_some(nodes[next].job));
                    continue;
                }
                while other != node && fronts[nodes[other].job] == other {
                    other = before[other];
                }
                if other != node {
                    break;
                }
                let first = order.len();
                while order.len() == first || other != node {
                    order.push(other);
                    fronts[nodes[other].job] += 1;
                    open.push(nodes[other].job);
                    other = after[other];
                }
                order.extend_from_within(first..);
            }
        }
        self.ticks += 30 + 4 * order.len() as u64;
        if (0..of_job.len()).any(|job| self.is_present[job] && fronts[job] < of_job[job].end) {
            return Time::MAX;
        }
        heads.fill(0);
        let mut makespan = 0;
        for &node in &*order {
            let own = if nodes[node].is_first { nodes[node].release } else { heads[node - 1] + nodes[node - 1].length };
            heads[node] = own.max(heads[before[node]]);
            makespan = makespan.max(heads[node]);
        }
        makespan
    }

    /// Sets the tails and the clocks, once the nodes are in order.
    fn survey(&mut self) {
        self.tails.fill(0);
        for &node in self.order.iter().rev() {
            let own = if self.nodes[node].is_last { 0 } else { self.tails[node + 1] + self.nodes[node].length };
            self.tails[node] = own.max(self.tails[self.after[node]]);
        }
        let words = self.sequences.len().div_ceil(LANES);
        let most = |a: [i16; LANES], b: [i16; LANES]| std::array::from_fn(|lane| a[lane].max(b[lane]));
        self.clocks.fill([[0; LANES]; 2]);
        for &node in &self.order {
            let in_job = if self.nodes[node].is_first { NO_NODE } else { node - 1 };
            for word in 0..words {
                let [by_job, _] = self.clocks[in_job * words + word];
                let [any, lasting] = self.clocks[self.before[node] * words + word];
                self.clocks[node * words + word] = [most(by_job, any), most(by_job, lasting)];
            }
            if let Some(machine) = self.nodes[node].machine {
                let own = &mut self.clocks[node * words + machine / LANES][0][machine % LANES];
                *own = self.places[node].max(*own);
            }
        }
        self.ticks += (self.order.len() * (2 + words)) as u64;
    }

    /// The best few insertions: a lower bound on the longest path through the job, and the position of each step.
    fn candidates(&mut self, job: usize, rng: &mut Rng) -> Vec<(Time, Vec<usize>)> {
        let steps = &self.nodes[self.of_job[job].clone()];
        let words = self.sequences.len().div_ceil(LANES);
        let sequence = |step: usize| steps[step].machine.map_or(&[][..], |machine| &self.sequences[machine]);
        let mut positions = vec![0; steps.len()];
        // For each step, the node at which the machine is left to it.
        let mut entries = vec![NO_NODE; steps.len()];
        let mut best: Vec<(Time, Vec<usize>)> = Vec::new();
        let mut moved = Vec::new();
        loop {
            let mut head = steps[0].release.max(self.heads[entries[0]]);
            let mut critical = (0, 0);
            for step in 0..steps.len() - 1 {
                head = (head + steps[step].length).max(self.heads[entries[step + 1]]);
                if let Some(&next) = sequence(step).get(positions[step]) {
                    critical = critical.max((head + self.tails[next], step));
                }
            }
            self.ticks += 5 + steps.len() as u64;
            let length = critical.0.max(head);
            let worst = best.get(MOST_TRIALS - 1).map_or(Time::MAX, |it| it.0);
            if length < worst {
                let mut kept = if best.len() == MOST_TRIALS { best.pop().unwrap_or_default().1 } else { Vec::new() };
                kept.clone_from(&positions);
                let goes_first = rng.bool();
                best.insert(best.partition_point(|it| it.0 < length + Time::from(!goes_first)), (length, kept));
            }
            if critical.0 <= head || head >= worst {
                return best;
            }
            positions[critical.1] += 1;
            moved.push(critical.1);
            while let Some(step) = moved.pop() {
                entries[step] = sequence(step)[positions[step] - 1] + 1;
                let clocks = &self.clocks[entries[step] * words..][..words];
                for other in step.saturating_sub(1)..steps.len() {
                    let Some(machine) = steps[other].machine else { continue };
                    let least = clocks[machine / LANES][usize::from(other < step)][machine % LANES] as usize;
                    if positions[other] < least {
                        positions[other] = least;
                        moved.push(other);
                    }
                }
                self.ticks += 3 + (steps.len() - step) as u64 / 2;
            }
        }
    }

    fn put(&mut self, job: usize, positions: &[usize]) {
        for (node, &position) in self.of_job[job].clone().zip(positions) {
            self.nodes[node].machine.iter().for_each(|&machine| self.sequences[machine].insert(position, node));
        }
        self.is_present[job] = true;
    }

    fn take(&mut self, job: usize) {
        for node in self.of_job[job].clone() {
            self.nodes[node].machine.iter().for_each(|&machine| self.sequences[machine].retain(|&it| it != node));
        }
        self.is_present[job] = false;
        self.ticks += self.nodes.len() as u64 / 4;
    }
}

impl Shop for BlockingShop {
    type State = (Vec<Vec<usize>>, Vec<Time>);
    const REMOVED: RangeInclusive<usize> = 2..=5;
    const DESCENDS: bool = false;
    const TEMPERATURES: (f64, f64) = (1.1, 0.2);

    fn remove(&mut self, jobs: &[usize]) {
        jobs.iter().for_each(|&job| self.take(job));
        self.time();
    }

    fn insert(&mut self, job: usize, rng: &mut Rng) -> Time {
        let without = self.order.iter().map(|&node| self.heads[node]).fold(0, Time::max);
        self.survey();
        let candidates = self.candidates(job, rng);
        let mut best = (Time::MAX, 0);
        let mut tried = 0;
        for (index, (least, positions)) in candidates.iter().enumerate() {
            if without.max(*least) >= best.0 {
                break;
            }
            if index > 0 {
                self.take(job);
            }
            self.put(job, positions);
            best = best.min((self.time(), index));
            tried = index;
        }
        if best.0 == Time::MAX {
            // A swap by way of a buffer counts as a deadlock. After all others there is none.
            self.take(job);
            let machines = self.nodes[self.of_job[job].clone()].iter().map(|node| node.machine);
            let ends: Vec<usize> = machines.map(|it| it.map_or(0, |machine| self.sequences[machine].len())).collect();
            self.put(job, &ends);
            return self.time();
        }
        if best.1 != tried {
            self.take(job);
            self.put(job, &candidates[best.1].1);
            self.time();
        }
        best.0
    }

    fn save(&self) -> Self::State {
        (self.sequences.clone(), self.heads.clone())
    }

    fn restore(&mut self, (sequences, heads): &Self::State) {
        self.sequences.clone_from(sequences);
        self.heads.clone_from(heads);
        self.is_present.fill(true);
    }

    fn starts(&mut self) -> Vec<Vec<Time>> {
        let entries = |nodes: &Range<usize>| nodes.clone().filter(|&node| self.nodes[node].machine.is_some());
        self.of_job.iter().map(|nodes| entries(nodes).map(|node| self.heads[node]).collect()).collect()
    }

    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.ticks)
    }

    fn time_of(&self, job: usize) -> Option<Time> {
        Some(self.heads[self.of_job[job].start])
    }
}
