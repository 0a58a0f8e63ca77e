//! A part as a model of its own, for the solver.

use std::collections::{BTreeMap, HashMap};

use gantline_model::exhaustive::KindCase;
use gantline_model::{
    Keep, Link, LinkType, Mode, Model, Resource, ResourceId, ResourceKind, Restriction, Rule, Split, SplitLimits, Sum,
    Task, TaskId,
};

use super::part::{Easing, Part, rests};

/// For each rule, the tasks whose presence can make it easier to keep: those that provide capacity, fill or empty
/// a stock, or may stand between two others and so avoid their setup. Outside a part they stay on as optional.
pub struct Helpers(HashMap<Rule, Vec<TaskId>>);

impl Helpers {
    pub fn of(model: &Model) -> Self {
        let mut helpers: HashMap<_, Vec<_>> = HashMap::new();
        let has_setups = |id: ResourceId| model[id].as_renewable().is_some_and(|it| !it.setups.is_empty());
        for (index, task) in model.tasks.iter().enumerate() {
            for mode in &task.modes {
                let room = used(&mode.provides).chain(used(&mode.consumes)).map(Rule::Capacity);
                let detours = used(&mode.uses).filter(|&id| has_setups(id)).map(Rule::Setups);
                for rule in room.chain(used(&mode.produces).map(Rule::Supply)).chain(detours) {
                    helpers.entry(rule).or_default().push(TaskId::new(index));
                }
            }
        }
        Self(helpers)
    }

    /// The tasks outside `part` that can help with its rules, in order.
    pub fn outside(&self, part: &Part) -> Vec<TaskId> {
        let helping = self.0.iter().filter(|(rule, _)| part.has_rule(**rule)).flat_map(|(_, tasks)| tasks);
        let mut tasks: Vec<_> = helping.copied().filter(|&task| part.position(task).is_none()).collect();
        tasks.sort_unstable();
        tasks.dedup();
        tasks
    }
}

/// The resources with an amount above 0.
pub fn used(amounts: &[(ResourceId, i64)]) -> impl Iterator<Item = ResourceId> {
    amounts.iter().filter(|&&(_, amount)| amount > 0).map(|&(resource, _)| resource)
}

/// The breaks that a task pauses over.
pub fn pauses_over(model: &Model, id: TaskId) -> impl Iterator<Item = Rule> {
    let task = Some(&model[id]).filter(|task| task.split == Split::OverBreaks);
    let resources = task.into_iter().flat_map(|task| &task.modes).flat_map(|mode| used(&mode.uses));
    let resting =
        resources.filter(|&resource| model[resource].as_renewable().is_some_and(|it| rests(&it.breaks, &it.calendar)));
    resting
        .map(Rule::ResourceBreaks)
        .chain(task.filter(|task| rests(&task.breaks, &task.calendar)).map(|_| Rule::TaskBreaks(id)))
}

/// The breaks that any task of a part, or any of its helpers, pauses over; sorted.
pub fn paused_over(model: &Model, part: &Part, helpers: &Helpers) -> Vec<Rule> {
    let tasks = part.tasks.iter().copied().chain(helpers.outside(part));
    let mut rules: Vec<_> = tasks.flat_map(|task| pauses_over(model, task)).collect();
    rules.sort_unstable();
    rules.dedup();
    rules
}

/// A model that has a schedule if and only if `part` has one.
pub fn build(model: &Model, part: &Part, helpers: &Helpers, easing: Option<Easing>) -> Model {
    let tasks: Vec<_> = part.tasks.iter().copied().chain(helpers.outside(part)).collect();
    let paused_over = paused_over(model, part, helpers);
    let mut builder = Builder { model, part, easing, paused_over, resources: BTreeMap::new() };
    let mut resources = Vec::new();
    for &rule in part.rules.iter().chain(&builder.paused_over) {
        if let Rule::Capacity(id) | Rule::Supply(id) | Rule::States(id) | Rule::Setups(id) | Rule::ResourceBreaks(id) =
            rule
            && builder.give(rule).is_some()
            && !builder.resources.contains_key(&id)
        {
            builder.resources.insert(id, ResourceId::new(resources.len()));
            resources.push(builder.resource(id, &tasks));
        }
    }
    let in_force = || part.rules.iter().copied().filter(|&rule| builder.give(rule).is_some());
    let links = in_force().filter_map(|rule| match rule {
        Rule::MinLag(link) => Some(link),
        Rule::MaxLag(link) if builder.give(Rule::MinLag(link)).is_none() => Some(link),
        _ => None,
    });
    let lists = in_force().filter_map(|rule| if let Rule::OneOf(list) = rule { Some(list) } else { None });
    let kept = tasks.iter().map(|&task| (task, Keep::Whole)).collect();
    let restriction = Restriction::among(model, kept, None, resources, links, lists);
    let mut sub = restriction.model;
    sub.tasks.iter_mut().zip(&tasks).for_each(|(task, &id)| builder.ease_task(id, task));
    sub.links.iter_mut().zip(&restriction.links).for_each(|(link, &position)| builder.ease_link(position, link));
    sub.horizon = builder.raised(Rule::Horizon, sub.horizon);
    // With nothing to minimise, the solver stops at its first schedule. Plans take only the makespan.
    if !sub.is_uncertain() {
        sub.objective = Sum::default().into();
    }
    sub
}

fn reversed(kind: LinkType) -> LinkType {
    match kind {
        LinkType::FinishToStart => LinkType::StartToFinish,
        LinkType::StartToFinish => LinkType::FinishToStart,
        same_points => same_points,
    }
}

struct Builder<'a> {
    model: &'a Model,
    part: &'a Part,
    easing: Option<Easing>,
    paused_over: Vec<Rule>,
    /// The new id of each resource that has a rule in force.
    resources: BTreeMap<ResourceId, ResourceId>,
}

impl Builder<'_> {
    /// How much looser a rule is than in the model; `None` if it is not in force.
    fn give(&self, rule: Rule) -> Option<i64> {
        match self.easing {
            Some(easing) if easing.rule == rule => easing.by,
            _ => (self.part.has_rule(rule) || self.paused_over.binary_search(&rule).is_ok()).then_some(0),
        }
    }

    fn resource(&self, id: ResourceId, tasks: &[TaskId]) -> Resource {
        let mut resource = self.model[id].clone();
        let more = self.give(Rule::Capacity(id));
        resource.kind = match self.model[id].kind.case() {
            KindCase::Renewable(renewable) => {
                let mut renewable = renewable.clone();
                renewable.setups.retain(|_| self.give(Rule::Setups(id)).is_some());
                if self.give(Rule::ResourceBreaks(id)).is_none() {
                    renewable.breaks.clear();
                    renewable.calendar = None;
                }
                if let Some(more) = more {
                    renewable.capacity += more;
                    renewable.changes.iter_mut().for_each(|change| change.capacity += more);
                } else {
                    // Each user then takes one unit.
                    renewable.capacity = if renewable.setups.is_empty() { tasks.len() as i64 } else { 1 };
                    renewable.changes.clear();
                }
                ResourceKind::Renewable(renewable)
            }
            KindCase::Stock(stock) => {
                let mut stock = stock.clone();
                let taken = |mode: &Mode| mode.consumes.iter().find(|entry| entry.0 == id).map(|entry| entry.1);
                let most_taken = |&task: &TaskId| self.model[task].modes.iter().filter_map(taken).max();
                let added = self.give(Rule::Supply(id)).unwrap_or_else(|| tasks.iter().filter_map(most_taken).sum());
                stock.initial += added;
                stock.capacity = stock.capacity.zip(more).map(|(capacity, more)| capacity + more + added);
                ResourceKind::Stock(stock)
            }
            KindCase::Energy(energy) => {
                let mut energy = energy.clone();
                energy.capacity += more.unwrap_or(0);
                ResourceKind::Energy(energy)
            }
            KindCase::State => ResourceKind::State,
        };
        resource
    }

    fn ease_link(&self, position: usize, link: &mut Link) {
        let max = self.raised(Rule::MaxLag(position), link.max);
        if let Some(by) = self.give(Rule::MinLag(position)) {
            link.min -= by;
            link.max = max;
        } else if let Some(max) = max {
            // A link always has a least lag, so a greatest lag alone is a least lag the other way.
            *link = Link::new(link.to, link.from).kind(reversed(link.kind)).min(-max);
        }
    }

    fn ease_task(&self, id: TaskId, task: &mut Task) {
        task.modes.iter_mut().for_each(|mode| self.ease_mode(mode));
        task.optional |= self.part.position(id).is_none();
        task.release = self.lowered(Rule::Release(id), task.release);
        task.deadline = self.raised(Rule::Deadline(id), task.deadline);
        if self.give(Rule::TaskBreaks(id)).is_none() {
            task.breaks.clear();
            task.calendar = None;
        }
        if let Some(limits) = task.split.limits() {
            task.split = self.limits(id, limits).into();
        }
        // What only an objective reads must not steer the search.
        task.due = None;
        task.weight = 1;
        task.skip_cost = 0;
    }

    fn ease_mode(&self, mode: &mut Mode) {
        let is_limited = |id: ResourceId| self.give(Rule::Capacity(id)).is_some();
        mode.uses.iter_mut().filter(|entry| !is_limited(entry.0)).for_each(|entry| entry.1 = entry.1.min(1));
        mode.provides.retain(|entry| is_limited(entry.0));
        for amounts in [&mut mode.uses, &mut mode.provides, &mut mode.consumes, &mut mode.produces] {
            self.renumber(amounts);
        }
        self.renumber(&mut mode.states);
        mode.cost = 0;
    }

    /// Drops the entries of resources that have no rule in force.
    fn renumber<T>(&self, entries: &mut Vec<(ResourceId, T)>) {
        entries.retain(|entry| self.resources.contains_key(&entry.0));
        entries.iter_mut().for_each(|entry| entry.0 = self.resources[&entry.0]);
    }

    fn limits(&self, id: TaskId, original: &SplitLimits) -> SplitLimits {
        let mut limits = original.clone();
        limits.min_piece = self.lowered(Rule::MinPiece(id), original.min_piece);
        limits.max_piece = self.raised(Rule::MaxPiece(id), original.max_piece);
        limits.min_pause = self.lowered(Rule::MinPause(id), original.min_pause);
        limits.max_pause = self.raised(Rule::MaxPause(id), original.max_pause);
        limits.min_pauses = self.lowered(Rule::MinPauses(id), original.min_pauses);
        limits.max_pauses = self.raised(Rule::MaxPauses(id), original.max_pauses);
        limits.required.retain(|_| self.give(Rule::Required(id)).is_some());
        limits
    }

    fn lowered(&self, rule: Rule, least: i64) -> i64 {
        self.give(rule).map_or(0, |by| (least - by).max(0))
    }

    fn raised(&self, rule: Rule, most: Option<i64>) -> Option<i64> {
        Some(most? + self.give(rule)?)
    }
}
