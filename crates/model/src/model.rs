use std::ops::{Index, IndexMut};

use crate::{
    Clock, ConditionalLink, Constraint, DateTime, Duration, Fact, Link, Lists, Measure, Objective, Resource,
    ResourceId, Summand, Task, TaskId, Term, Time,
};

/// Tasks, the resources that they use and the links between them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// The resources, indexed by [`ResourceId`].
    pub resources: Vec<Resource>,
    /// The tasks, indexed by [`TaskId`].
    pub tasks: Vec<Task>,
    /// Time lags between tasks. They may form cycles.
    pub links: Vec<Link>,
    /// A deadline for every task.
    pub horizon: Option<Time>,
    /// Lists of optional tasks; of each, exactly one is present.
    pub one_of: Vec<Vec<TaskId>>,
    /// Links that lapse unless some facts hold.
    pub conditional_links: Vec<ConditionalLink>,
    /// Rules on presence, modes, resources and times.
    pub rules: Vec<Constraint>,
    /// Named sums, which [`Term::Measure`] refers to by position.
    pub measures: Vec<Measure>,
    /// What is minimised.
    pub objective: Objective,
    /// What its times mean in real dates, if that is known.
    pub clock: Option<Clock>,
    /// Whether, among equally good schedules, one with less tardiness is preferred.
    pub prefer_on_time: bool,
    /// The moment up to which progress is recorded. Only for output: releases keep the remaining work after it.
    pub status_date: Option<DateTime>,
}

impl Model {
    /// An empty model.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a resource.
    pub fn add_resource(&mut self, resource: Resource) -> ResourceId {
        self.resources.push(resource);
        ResourceId::new(self.resources.len() - 1)
    }

    /// Adds a task.
    pub fn add_task(&mut self, task: Task) -> TaskId {
        self.tasks.push(task);
        TaskId::new(self.tasks.len() - 1)
    }

    /// Adds a link.
    pub fn add_link(&mut self, link: Link) {
        self.links.push(link);
    }

    /// Adds a link that lapses unless all of the facts hold.
    pub fn add_link_if(&mut self, link: Link, when: impl IntoIterator<Item = Fact>) {
        let when = when.into_iter().collect();
        self.conditional_links.push(ConditionalLink { link, when, links_before: self.links.len() });
    }

    /// The links of both kinds in one list, as a file has them, each with its condition.
    #[doc(hidden)]
    pub fn links_as_listed(&self) -> impl Iterator<Item = (&Link, &[Fact])> {
        let mut plain = self.links.iter().enumerate().peekable();
        let mut conditional = self.conditional_links.iter().peekable();
        std::iter::from_fn(move || {
            let next_plain = plain.peek().map_or(usize::MAX, |&(index, _)| index);
            match conditional.next_if(|it| it.links_before <= next_plain) {
                Some(it) => Some((&it.link, &it.when[..])),
                None => plain.next().map(|(_, link)| (link, &[][..])),
            }
        })
    }

    /// Where the link at `index` of `links` stands in [`links_as_listed`](Self::links_as_listed).
    #[doc(hidden)]
    pub fn link_place(&self, index: usize) -> usize {
        index + self.conditional_links.iter().take_while(|it| it.links_before <= index).count()
    }

    /// Where the link at `index` of `conditional_links` stands in [`links_as_listed`](Self::links_as_listed).
    #[doc(hidden)]
    pub fn conditional_link_place(&self, index: usize) -> usize {
        let before = self.conditional_links.iter().take(index + 1).map(|it| it.links_before).max();
        index + before.unwrap_or(0).min(self.links.len())
    }

    /// Adds a rule.
    pub fn add_rule(&mut self, rule: Constraint) {
        self.rules.push(rule);
    }

    /// Names a sum, and gives it as a term for the objective.
    pub fn add_measure(&mut self, name: impl Into<String>, summands: impl IntoIterator<Item = Summand>) -> Term {
        self.measures.push(Measure { name: name.into(), summands: summands.into_iter().collect() });
        Term::Measure(self.measures.len() - 1)
    }

    /// The spans, each after those among its members. Spans in a circle, and those above them, are missing.
    #[doc(hidden)]
    pub fn spans_bottom_up(&self) -> Vec<TaskId> {
        let spans = || (0..self.tasks.len()).map(TaskId::new).filter(|&task| self[task].is_span());
        if spans().next().is_none() {
            return Vec::new();
        }
        let inner = |span: TaskId| self[span].spans.iter().filter(|&&member| self[member].is_span());
        let above =
            Lists::new(self.tasks.len(), spans().flat_map(|span| inner(span).map(move |it| (it.index(), span))));
        let mut waiting: Vec<usize> = (0..self.tasks.len()).map(|task| inner(TaskId::new(task)).count()).collect();
        let mut order: Vec<TaskId> = spans().filter(|span| waiting[span.index()] == 0).collect();
        let mut next = 0;
        while let Some(&done) = order.get(next) {
            for &outer in &above[done.index()] {
                waiting[outer.index()] -= 1;
                order.extend((waiting[outer.index()] == 0).then_some(outer));
            }
            next += 1;
        }
        order
    }

    /// For each task, whether it can be absent: an optional one, or a span whose members all can be.
    #[doc(hidden)]
    pub fn may_be_absent(&self) -> Vec<bool> {
        let mut flags: Vec<bool> = self.tasks.iter().map(|task| task.optional).collect();
        for span in self.spans_bottom_up() {
            flags[span.index()] = self[span].spans.iter().all(|member| flags[member.index()]);
        }
        flags
    }

    /// Whether any resource or task has a calendar of its own.
    pub fn has_calendars(&self) -> bool {
        self.resources.iter().filter_map(Resource::as_renewable).any(|rule| rule.calendar.is_some())
            || self.tasks.iter().any(|task| task.calendar.is_some())
    }

    /// Whether any duration is [`Duration::Uncertain`], so that the answer is a plan.
    pub fn is_uncertain(&self) -> bool {
        self.tasks.iter().flat_map(|task| &task.modes).any(|mode| matches!(mode.duration, Duration::Uncertain { .. }))
    }
}

impl Index<TaskId> for Model {
    type Output = Task;
    fn index(&self, id: TaskId) -> &Task {
        &self.tasks[id.index()]
    }
}

impl IndexMut<TaskId> for Model {
    fn index_mut(&mut self, id: TaskId) -> &mut Task {
        &mut self.tasks[id.index()]
    }
}

impl Index<ResourceId> for Model {
    type Output = Resource;
    fn index(&self, id: ResourceId) -> &Resource {
        &self.resources[id.index()]
    }
}

impl IndexMut<ResourceId> for Model {
    fn index_mut(&mut self, id: ResourceId) -> &mut Resource {
        &mut self.resources[id.index()]
    }
}
