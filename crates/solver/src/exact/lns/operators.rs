//! Ways to choose the tasks that a neighbourhood frees.

use fastrand::Rng;
use gantline_model::{Lists, Model, ResourceId};

use super::scope::{Scope, Side};
use crate::base::random;

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    /// Tasks that start one after another.
    Window,
    /// Two such runs, between which tasks can trade places.
    TwoWindows,
    Random,
    /// The users of a few resources.
    Resources,
    /// Tasks that are close by their links: a job, or a component.
    Linked,
}

impl Operator {
    pub const ALL: [Self; 5] = [Self::Window, Self::TwoWindows, Self::Random, Self::Resources, Self::Linked];

    /// Marks about `size` tasks of the scope.
    pub fn free(self, model: &Model, scope: &Scope, size: usize, rng: &mut Rng) -> Vec<bool> {
        let tasks = &scope.tasks[..];
        let size = size.clamp(1, scope.tasks.len());
        let chosen: Vec<usize> = match self {
            Self::Window => window(tasks, size, rng).to_vec(),
            Self::TwoWindows => [window(tasks, size.div_ceil(2), rng), window(tasks, size.div_ceil(2), rng)].concat(),
            Self::Random => {
                let width = rng.usize(size..=tasks.len());
                let near = window(tasks, width, rng);
                rng.choose_multiple(near.iter().copied(), size)
            }
            Self::Resources => users(model, scope, size, rng),
            Self::Linked => linked(model, scope, size, rng),
        };
        let mut is_free = vec![false; model.tasks.len()];
        chosen.into_iter().for_each(|task| is_free[task] = true);
        is_free
    }
}

/// A run of tasks; those at the two ends are about as likely to be in it as the others.
fn window<'a>(tasks: &'a [usize], size: usize, rng: &mut Rng) -> &'a [usize] {
    &tasks[random::window(tasks.len(), size, rng)]
}

fn users(model: &Model, scope: &Scope, size: usize, rng: &mut Rng) -> Vec<usize> {
    let ranks: Vec<u32> = model.resources.iter().map(|_| rng.u32(..)).collect();
    let rank = |task: usize| {
        let own = &model.tasks[task];
        let rank = |(resource, _): (ResourceId, i64)| ranks[resource.index()];
        match &scope.schedule.tasks[task] {
            Some(at) => at.uses(own).map(rank).min(),
            None => own.modes[0].uses.iter().copied().map(rank).min(),
        }
        .unwrap_or(u32::MAX)
    };
    let middle = rng.usize(..scope.tasks.len());
    let mut ranked: Vec<_> =
        scope.tasks.iter().enumerate().map(|(at, &task)| (rank(task), at.abs_diff(middle), task)).collect();
    ranked.sort_unstable();
    ranked.into_iter().take(size).map(|(.., task)| task).collect()
}

fn linked(model: &Model, scope: &Scope, size: usize, rng: &mut Rng) -> Vec<usize> {
    let ends = model.links.iter().map(|link| (link.from.index(), link.to.index()));
    let inside = ends.filter(|&(a, b)| scope.sides[a] == Side::Inside && scope.sides[b] == Side::Inside);
    let neighbours = Lists::new(model.tasks.len(), inside.flat_map(|(a, b)| [(a, b), (b, a)]));
    let (mut chosen, mut frontier, mut is_chosen) = (Vec::new(), Vec::new(), vec![false; model.tasks.len()]);
    while chosen.len() < size {
        let task = match frontier.len() {
            0 => scope.tasks[rng.usize(..scope.tasks.len())],
            count => frontier.swap_remove(rng.usize(count.saturating_sub(8)..count)),
        };
        if !std::mem::replace(&mut is_chosen[task], true) {
            chosen.push(task);
            frontier.extend(neighbours[task].iter().filter(|&&other| !is_chosen[other]));
        }
    }
    chosen
}
