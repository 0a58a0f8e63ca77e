//! Random changes to the order and to the way in which tasks are placed.

use gantline_model::Feature;

use super::Insertion;
use super::blocks::Step;
use super::builder::Gene;

/// The shares of the moves that exchange two blocks, and that change a task or its presence.
const SWAPS: f32 = 0.2;
const CHANGES: f32 = 0.25;

/// What a move has replaced.
pub enum Undo {
    /// The order from a position on, as far as it changed.
    Order(usize, Vec<usize>),
    Gene(usize, Gene),
    Flips(Vec<usize>),
    /// The order, the genes and the wanted classes.
    All(Vec<usize>, Vec<Gene>, Vec<bool>),
}

impl Insertion<'_> {
    pub(super) fn make_move(&mut self) -> Option<Undo> {
        let (count, draw) = (self.order.len(), self.rng.f32());
        self.last_change = 0;
        if draw < CHANGES
            && let Some(undo) = self.change_task()
        {
            return Some(undo);
        }
        if count < 2 {
            return None;
        }
        // Every scale of distance is as likely as another.
        let distance = ((count as f64).powf(self.rng.f64()) as usize).clamp(1, count - 1);
        // Moves sweep over the order, since the builder has to get from each to the next.
        self.cursor = (self.cursor + self.rng.usize(..3)) % count;
        let first = if self.rng.bool() || self.cursor < distance { self.cursor } else { self.cursor - distance };
        let distance = distance.min(count - 1 - first);
        if distance == 0 {
            return None;
        }
        let last = first + distance;
        let undo = Undo::Order(first, self.order[first..=last].to_vec());
        let is_forward = self.rng.bool();
        let carried = self.shift(first, last, is_forward);
        if draw > 1.0 - SWAPS && first + carried < last {
            if is_forward {
                self.shift(first, last - carried, false)
            } else {
                self.shift(first + carried, last, true)
            };
        }
        self.builder.ticks += 4 * distance as u64 + count as u64 / 16;
        self.reopen(first);
        self.last_change = last;
        Some(undo)
    }

    /// Moves the block at one end of a range to the other, with all that must stay beyond it. Returns their number.
    fn shift(&mut self, first: usize, last: usize, is_forward: bool) -> usize {
        let blocks = &self.builder.blocks;
        let range = &mut self.order[first..=last];
        if !is_forward {
            range.reverse();
        }
        let behind = if is_forward { &blocks.predecessors } else { &blocks.successors };
        let mut is_carried = vec![false; behind.len()];
        let mut carried = Vec::new();
        let mut staying = 0;
        for position in 0..range.len() {
            let block = range[position];
            if position == 0 || behind[block].iter().any(|&other| is_carried[other]) {
                is_carried[block] = true;
                carried.push(block);
            } else {
                range[staying] = block;
                staying += 1;
            }
        }
        range[staying..].copy_from_slice(&carried);
        if !is_forward {
            range.reverse();
        }
        carried.len()
    }

    fn change_task(&mut self) -> Option<Undo> {
        let (problem, builder) = (self.context.problem, &mut self.builder);
        let steps = &builder.blocks.steps[*self.order.get(self.cursor)?];
        let (Step::Task(index) | Step::Open(index) | Step::Close(index)) = steps[self.rng.usize(..steps.len())];
        let task = &problem.model.tasks[index];
        let class = builder.presence.class_of[index];
        if builder.presence.is_open(class) && !task.is_span() && (!builder.wanted[class] || self.rng.u8(..4) == 0) {
            let flips = builder.presence.flips(class, &builder.wanted);
            self.flip(&flips);
            return (!flips.is_empty()).then_some(Undo::Flips(flips));
        }
        let before = builder.genes[index];
        let may_wait =
            problem.features.has(Feature::Batches) || builder.prices.has_earliness && task.earliness().is_some();
        let mut gene = before;
        match self.rng.u8(..3) {
            0 if may_wait => gene.waits = !gene.waits,
            0 | 1 if task.modes.iter().any(|mode| !mode.needs.is_empty()) => {
                gene.taste = if gene.taste != 0 && self.rng.bool() { 0 } else { self.rng.u32(1..) };
            }
            _ if gene.mode.is_some() => gene.mode = None,
            _ if task.modes.len() > 1 => gene.mode = Some(self.rng.u32(..task.modes.len() as u32)),
            _ => gene.waits ^= may_wait,
        }
        (gene != before).then(|| {
            self.set_gene(index, gene);
            Undo::Gene(index, before)
        })
    }

    fn reopen_at(&mut self, task: usize) {
        let block = self.builder.blocks.first_step[task].0;
        self.builder.ticks += self.order.len() as u64 / 4;
        let position = self.order.iter().position(|&other| other == block).unwrap_or(0);
        self.last_change = self.last_change.max(position);
        self.reopen(position);
    }

    fn set_gene(&mut self, task: usize, gene: Gene) {
        self.reopen_at(task);
        self.builder.genes[task] = gene;
    }

    fn flip(&mut self, classes: &[usize]) {
        for &class in classes {
            self.builder.wanted[class] ^= true;
            for at in 0..self.builder.presence.classes[class].len() {
                self.reopen_at(self.builder.presence.classes[class][at]);
            }
        }
    }

    pub(super) fn undo(&mut self, undo: Undo) {
        match undo {
            Undo::Order(first, blocks) => {
                self.reopen(first);
                let last = (first + blocks.len()).min(self.order.len());
                self.order.splice(first..last, blocks);
            }
            Undo::Gene(task, gene) => self.set_gene(task, gene),
            Undo::Flips(classes) => self.flip(&classes),
            Undo::All(order, genes, wanted) => {
                self.reopen(0);
                self.order = order;
                self.builder.genes = genes;
                self.builder.wanted = wanted;
            }
        }
    }
}
