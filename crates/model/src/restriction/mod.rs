//! A model cut down to some of its tasks. Neighbourhoods, clashes and replanning all start from here.

mod logic;

use self::logic::Restater;
use crate::{Duration, Link, Model, Objective, Placement, Resource, ResourceId, Schedule, Sum, TaskId, Term};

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
/// those tasks do. They hold no resource. A span that loses a member which may be present becomes a blocking task
/// without work: it holds its resources for any length of time.
pub struct Restriction {
    /// The smaller model.
    pub model: Model,
    /// For each of its tasks, the original and how it was kept.
    pub tasks: Vec<(TaskId, Keep)>,
    /// For each of its links, the position of the original.
    pub links: Vec<usize>,
    /// For each of its `one_of` lists, the position of the original; `None` if it only makes a kept task present.
    pub one_of: Vec<Option<usize>>,
    /// For each of its conditional links, the position of the original.
    pub conditional_links: Vec<usize>,
    /// For each of its rules, the position of the original.
    pub rules: Vec<usize>,
    copies: Vec<Option<TaskId>>,
    /// For each of its tasks, what was assigned to it if that is now among its `uses`.
    assigned: Vec<Vec<Vec<ResourceId>>>,
}

impl Restriction {
    /// Copies `kept`, in that order. `outside` is a valid schedule of `whole`, by which the others stay as they are,
    /// and a task that keeps its mode keeps what is assigned to it.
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
        let Model {
            resources: _,
            tasks,
            links,
            horizon,
            one_of,
            conditional_links,
            rules,
            measures,
            objective,
            clock,
            prefer_on_time,
            status_date,
        } = whole;
        let mut assigned = Vec::new();
        let mut copies = vec![None; tasks.len()];
        let mut model = Model {
            resources,
            horizon: *horizon,
            clock: clock.clone(),
            prefer_on_time: *prefer_on_time,
            status_date: *status_date,
            ..Model::new()
        };
        for &(original, keep) in &kept {
            let mut task = whole[original].clone();
            if let Keep::Mode(mode) = keep {
                task.modes = vec![task.modes.swap_remove(mode)];
                task.optional = false;
            }
            let settled = outside.and_then(|schedule| schedule.get(original)).filter(|_| keep != Keep::Whole);
            assigned.push(settled.map_or_else(Vec::new, |at| at.assigned.clone()));
            if let Some(at) = settled.filter(|at| !at.assigned.is_empty()) {
                task.modes[0].uses = at.uses(&whole[original]).collect();
                task.modes[0].needs.clear();
            }
            copies[original.index()] = Some(model.add_task(task));
        }
        let mut restriction = Self {
            model,
            tasks: kept,
            links: Vec::new(),
            one_of: Vec::new(),
            conditional_links: Vec::new(),
            rules: Vec::new(),
            copies,
            assigned,
        };
        restriction.copy_spans(whole, outside);
        restriction.copy_links(link_positions.map(|position| (position, &links[position])));
        restriction.copy_choices(list_positions.map(|position| (position, &one_of[position][..])), outside);
        let restater = Restater { restriction: &restriction, whole, outside };
        let links =
            conditional_links.iter().enumerate().filter_map(|(at, link)| Some((at, restater.link(link)?))).unzip();
        let rules = rules.iter().enumerate().filter_map(|(at, rule)| Some((at, restater.rule(rule)?))).unzip();
        restriction.model.measures = measures.iter().map(|measure| restater.measure(measure)).collect();
        (restriction.conditional_links, restriction.model.conditional_links) = links;
        (restriction.rules, restriction.model.rules) = rules;
        let ranks = objective.ranks.iter().map(|sum| restriction.sum(sum)).collect();
        restriction.model.objective = Objective { ranks, is_list: objective.is_list };
        restriction
    }

    /// The copy of a task, if it has one.
    pub fn copy_of(&self, original: TaskId) -> Option<TaskId> {
        self.copies[original.index()]
    }

    fn link(&self, &Link { from, to, kind, min, max }: &Link) -> Option<Link> {
        Some(Link { from: self.copy_of(from)?, to: self.copy_of(to)?, kind, min, max })
    }

    fn copy_links<'a>(&mut self, links: impl Iterator<Item = (usize, &'a Link)>) {
        let copied = links.filter_map(|(position, link)| Some((position, self.link(link)?)));
        (self.links, self.model.links) = copied.unzip();
    }

    fn copy_spans(&mut self, whole: &Model, outside: Option<&Schedule>) {
        let may_be_absent = std::cell::LazyCell::new(|| whole.may_be_absent());
        for (copy, &(original, keep)) in self.tasks.iter().enumerate().filter(|(_, it)| whole[it.0].is_span()) {
            let members = &whole[original].spans;
            let is_lost = |&member: &TaskId| {
                self.copies[member.index()].is_none() && outside.is_none_or(|schedule| schedule.get(member).is_some())
            };
            let task = &mut self.model.tasks[copy];
            task.spans = members.iter().filter_map(|member| self.copies[member.index()]).collect();
            if members.iter().any(is_lost) || task.spans.is_empty() {
                task.spans.clear();
                task.modes[0].duration = Duration::Fixed(0);
                task.blocking = true;
                task.optional = keep == Keep::Whole && may_be_absent[original.index()];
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
            let mut placement = whole.get(original)?.clone();
            placement.mode = if keep == Keep::Whole { placement.mode } else { 0 };
            if !self.assigned[self.copy_of(original)?.index()].is_empty() {
                placement.assigned.clear();
            }
            Some(placement)
        };
        Schedule::new(self.tasks.iter().map(row).collect())
    }

    /// A placement of a copy, in the modes of its original.
    pub fn widen(&self, copy: TaskId, placement: Placement) -> Placement {
        match self.tasks[copy.index()].1 {
            Keep::Whole => placement,
            Keep::Mode(mode) if self.assigned[copy.index()].is_empty() => Placement { mode, ..placement },
            Keep::Mode(mode) => Placement { mode, assigned: self.assigned[copy.index()].clone(), ..placement },
        }
    }
}
