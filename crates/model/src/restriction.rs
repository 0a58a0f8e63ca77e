//! A model cut down to some of its tasks. Neighbourhoods, clashes and replanning all start from here.

use crate::{Link, Model, Objective, Placement, Resource, Schedule, Sum, TaskId, Term};

/// How much freedom a copied task keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// All of it.
    Whole,
    /// It is present, in this mode, which becomes its first and only one.
    Mode(usize),
}

/// Some tasks of a model, with all its resources and whatever rules bind those tasks alone.
///
/// A link to a task that is left out lapses. So does any other rule that names one, unless a schedule says what
/// those tasks do. They hold no resource.
pub struct Restriction {
    /// The smaller model.
    pub model: Model,
    /// For each of its tasks, the original and how it was kept.
    pub tasks: Vec<(TaskId, Keep)>,
    /// For each of its links, the position of the original.
    pub links: Vec<usize>,
    /// For each of its `one_of` lists, the position of the original; `None` if it only makes a kept task present.
    pub one_of: Vec<Option<usize>>,
    copies: Vec<Option<TaskId>>,
}

impl Restriction {
    /// Copies `kept`, in that order. `outside` is a valid schedule of `whole`, by which the others stay as they are.
    pub fn new(whole: &Model, kept: Vec<(TaskId, Keep)>, outside: Option<&Schedule>) -> Self {
        Self::among(whole, kept, outside, whole.resources.clone(), 0..whole.links.len(), 0..whole.one_of.len())
    }

    /// As [`new`](Self::new), but reads only the links and lists at these positions, so that a small part of a large
    /// model is cheap. If `resources` are not in the model's order, the caller renumbers them in the copied modes.
    pub fn among(
        whole: &Model,
        kept: Vec<(TaskId, Keep)>,
        outside: Option<&Schedule>,
        resources: Vec<Resource>,
        link_positions: impl Iterator<Item = usize>,
        list_positions: impl Iterator<Item = usize>,
    ) -> Self {
        let Model { resources: _, tasks, links, horizon, one_of, objective, clock } = whole;
        let mut copies = vec![None; tasks.len()];
        let mut model = Model { resources, horizon: *horizon, clock: clock.clone(), ..Model::new() };
        for &(original, keep) in &kept {
            let mut task = whole[original].clone();
            if let Keep::Mode(mode) = keep {
                task.modes = vec![task.modes.swap_remove(mode)];
                task.optional = false;
            }
            copies[original.index()] = Some(model.add_task(task));
        }
        let mut restriction = Self { model, tasks: kept, links: Vec::new(), one_of: Vec::new(), copies };
        restriction.copy_links(link_positions.map(|position| (position, &links[position])));
        restriction.copy_choices(list_positions.map(|position| (position, &one_of[position][..])), outside);
        let ranks = objective.ranks.iter().map(|sum| restriction.sum(sum)).collect();
        restriction.model.objective = Objective { ranks, is_list: objective.is_list };
        restriction
    }

    /// The copy of a task, if it has one.
    pub fn copy_of(&self, original: TaskId) -> Option<TaskId> {
        self.copies[original.index()]
    }

    fn copy_links<'a>(&mut self, links: impl Iterator<Item = (usize, &'a Link)>) {
        for (position, &Link { from, to, kind, min, max }) in links {
            if let Some((from, to)) = self.copy_of(from).zip(self.copy_of(to)) {
                self.model.add_link(Link { from, to, kind, min, max });
                self.links.push(position);
            }
        }
    }

    fn copy_choices<'a>(&mut self, groups: impl Iterator<Item = (usize, &'a [TaskId])>, outside: Option<&Schedule>) {
        let mut settled = Vec::new();
        for (position, group) in groups {
            let copied: Vec<TaskId> = group.iter().filter_map(|&task| self.copy_of(task)).collect();
            let is_met_outside = match outside {
                Some(schedule) => {
                    group.iter().any(|&task| self.copy_of(task).is_none() && schedule.get(task).is_some())
                }
                None if copied.len() < group.len() => continue,
                None => false,
            };
            let is_settled = |copy: &TaskId| self.tasks[copy.index()].1 != Keep::Whole;
            if is_met_outside {
                // No task can meet this deadline.
                copied.into_iter().for_each(|copy| self.model[copy].deadline = Some(-1));
            } else if outside.is_none() || !matches!(&copied[..], [only] if is_settled(only)) {
                settled.extend(copied.iter().copied().filter(is_settled));
                self.model.one_of.push(copied);
                self.one_of.push(Some(position));
            }
        }
        // Only an optional task may stand in a list, so a list of its own makes it present.
        for copy in settled {
            if !std::mem::replace(&mut self.model[copy].optional, true) {
                self.model.one_of.push(vec![copy]);
                self.one_of.push(None);
            }
        }
    }

    /// A sum of the whole model's terms, for this one. It differs by what the tasks that are left out add.
    pub fn sum(&self, sum: &Sum) -> Sum {
        let restated = |&(term, weight): &(Term, i64)| match term.task() {
            Some(task) => self.copy_of(task).map(|copy| (Term::End(copy), weight)),
            None => Some((term, weight)),
        };
        Sum::new(sum.terms.iter().filter_map(restated))
    }

    /// The rows of the copied tasks in a schedule of the whole model. It must have each kept mode.
    pub fn narrow(&self, whole: &Schedule) -> Schedule {
        let row = |&(original, keep): &(TaskId, Keep)| {
            let placement = whole.get(original)?.clone();
            Some(if keep == Keep::Whole { placement } else { Placement { mode: 0, ..placement } })
        };
        Schedule::new(self.tasks.iter().map(row).collect())
    }

    /// A placement of a copy, in the modes of its original.
    pub fn widen(&self, copy: TaskId, placement: Placement) -> Placement {
        match self.tasks[copy.index()].1 {
            Keep::Whole => placement,
            Keep::Mode(mode) => Placement { mode, ..placement },
        }
    }
}
