//! Schedule or postpone [Baptiste 1994, section 4.3.3].
//!
//! Among the schedules within the target, take one with the least sum of starts. On the branches that
//! agree with it, not every open task can be postponed: the first of them could start earlier. That holds
//! only if no lag is negative and none lies on a cycle.

use gantline_model::Time;

use super::network::{Mark, Network};
use crate::problem::presolve::Halt;
use crate::solve::methods::tree::Tree;

pub enum Choice {
    Schedule(usize),
    Postpone(usize),
}

pub struct Postponing<'a, 'b> {
    network: &'b mut Network<'a>,
    /// For each task, the earliest start at which it was last postponed.
    postponed_at: Vec<Option<Time>>,
    earlier_postponements: Vec<(usize, Option<Time>)>,
}

impl<'a, 'b> Postponing<'a, 'b> {
    pub fn new(network: &'b mut Network<'a>) -> Self {
        Self { postponed_at: vec![None; network.project.len()], network, earlier_postponements: Vec::new() }
    }
}

impl Tree for Postponing<'_, '_> {
    type Branch = Choice;
    type Mark = (Mark, usize);

    fn mark(&self) -> Self::Mark {
        (self.network.mark(), self.earlier_postponements.len())
    }

    fn undo(&mut self, (mark, postponements): Self::Mark) {
        self.network.undo(mark);
        self.earlier_postponements.drain(postponements..).rev().for_each(|(task, at)| self.postponed_at[task] = at);
    }

    fn take(&mut self, choice: Choice) -> Result<(), Halt> {
        match choice {
            Choice::Schedule(task) => self.network.start_by(task, self.network.earliest(task)),
            Choice::Postpone(task) => {
                self.earlier_postponements.push((task, self.postponed_at[task].replace(self.network.earliest(task))));
                Ok(())
            }
        }
    }

    fn expand(&mut self) -> Result<Vec<Choice>, Halt> {
        self.network.propagate()?;
        self.network.ticks += 4 * self.postponed_at.len() as u64;
        let network = &*self.network;
        let tasks = 0..self.postponed_at.len();
        let is_postponed = |task: usize| self.postponed_at[task] == Some(network.earliest(task));
        let is_open = |task: usize| network.earliest(task) < network.latest(task);
        let selectable = tasks.clone().filter(|&task| is_open(task) && !is_postponed(task));
        let next = selectable.min_by_key(|&task| (network.earliest(task), network.latest(task)));
        // A postponed task can only be held back by one that starts before it does.
        let frontier = next.map_or(Time::MAX, |task| network.earliest(task));
        if tasks.clone().any(|task| is_postponed(task) && (!is_open(task) || network.latest(task) < frontier)) {
            return Err(Halt::Infeasible);
        }
        Ok(next.into_iter().flat_map(|task| [Choice::Schedule(task), Choice::Postpone(task)]).collect())
    }

    fn accept(&mut self) -> bool {
        false
    }

    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.network.ticks)
    }
}
