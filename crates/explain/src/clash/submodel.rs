//! A part as a model of its own, for the solver.

use std::collections::{BTreeMap, HashSet};

use gantline_model::exhaustive::KindCase;
use gantline_model::{
    ConditionalLink, Constraint, Delivery, Demand, Detail, Duration, Eligible, Fact, Keep, Link, LinkType, Mode, Model,
    Quantity, Renewable, Resource, ResourceId, ResourceKind, Restriction, Rule, Split, SplitLimits, Sum, Task, TaskId,
};

use super::helpers::{Helpers, held};
use super::part::{Easing, Part, rests};

/// The breaks that a task pauses over.
pub fn pauses_over<'a>(model: &'a Model, helpers: &'a Helpers<'a>, id: TaskId) -> impl Iterator<Item = Rule> {
    let task = Some(&model[id]).filter(|task| task.split == Split::OverBreaks);
    let resources = task.into_iter().flat_map(|task| &task.modes).flat_map(|mode| held(mode, &helpers.candidates));
    let resting =
        resources.filter(|&resource| model[resource].as_renewable().is_some_and(|it| rests(&it.breaks, &it.calendar)));
    resting
        .map(Rule::ResourceBreaks)
        .chain(task.filter(|task| rests(&task.breaks, &task.calendar)).map(|_| Rule::TaskBreaks(id)))
}

/// The breaks that any task of a part, or any of its helpers, pauses over; sorted.
pub fn paused_over(model: &Model, part: &Part, helpers: &Helpers) -> Vec<Rule> {
    let tasks = part.tasks.iter().copied().chain(helpers.outside(part));
    let mut rules: Vec<_> = tasks.flat_map(|task| pauses_over(model, helpers, task)).collect();
    rules.sort_unstable();
    rules.dedup();
    rules
}

/// A model that has a schedule if and only if `part` has one.
pub fn build(model: &Model, part: &Part, helpers: &Helpers, easing: Option<Easing>) -> Model {
    let tasks: Vec<_> = part.tasks.iter().copied().chain(helpers.outside(part)).collect();
    let paused_over = paused_over(model, part, helpers);
    let mut builder =
        Builder { model, helpers, part, easing, paused_over, resources: BTreeMap::new(), machines: HashSet::new() };
    let resources = builder.pick_resources(&tasks);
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
    let conditional = std::mem::take(&mut sub.conditional_links).into_iter().zip(restriction.conditional_links);
    sub.conditional_links =
        conditional.filter_map(|(link, position)| builder.ease_conditional(position, link)).collect();
    let rules = std::mem::take(&mut sub.rules).into_iter().zip(restriction.rules);
    sub.rules = rules.filter_map(|(rule, position)| builder.ease_rule(position, rule)).collect();
    sub.measures.clear();
    builder.tie_spans(&mut sub, &tasks);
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
    helpers: &'a Helpers<'a>,
    part: &'a Part,
    easing: Option<Easing>,
    paused_over: Vec<Rule>,
    /// The new id of each resource that has a rule in force, or that a need or a rule in force names.
    resources: BTreeMap<ResourceId, ResourceId>,
    /// Those that take one task at a time even without their capacity, since a rule speaks of their sequence.
    machines: HashSet<ResourceId>,
}

impl Builder<'_> {
    /// How much looser a rule is than in the model; `None` if it is not in force.
    fn give(&self, rule: Rule) -> Option<i64> {
        match self.easing {
            Some(easing) if easing.rule == rule => easing.by,
            _ => (self.part.has_rule(rule) || self.paused_over.binary_search(&rule).is_ok()).then_some(0),
        }
    }

    /// How many resources a need asks for in this part.
    fn count(&self, task: TaskId, mode: usize, need: usize) -> i64 {
        let count = self.model[task].modes[mode].needs[need].count;
        if self.helpers.has_fixed_needs[task.index()] {
            count
        } else {
            self.lowered(Rule::Need(task, mode, need), count)
        }
    }

    fn pick_resources(&mut self, tasks: &[TaskId]) -> Vec<Resource> {
        let model = self.model;
        let (mut wanted, mut machines, mut most_needed) = (Vec::new(), HashSet::new(), 1);
        for &rule in self.part.rules.iter().chain(&self.paused_over).filter(|&&rule| self.give(rule).is_some()) {
            match rule {
                Rule::Capacity(id)
                | Rule::Supply(id)
                | Rule::States(id)
                | Rule::ResourceBreaks(id)
                | Rule::Batch(id) => {
                    wanted.push(id);
                }
                Rule::Setups(id) | Rule::Forbidden(id, _) => {
                    wanted.push(id);
                    machines.extend(model[id].as_renewable().filter(|it| !it.batch).map(|_| id));
                }
                Rule::ConditionalLink(index) => {
                    wanted.extend(model.conditional_links[index].when.iter().filter_map(|fact| fact.resource()));
                }
                Rule::Constraint(index) => {
                    wanted.extend(model.rules[index].resources());
                    if let Demand::Consecutive(_, machine) = model.rules[index].demand {
                        machines.insert(machine);
                    }
                }
                _ => {}
            }
        }
        for &task in tasks {
            for (position, mode) in model[task].modes.iter().enumerate() {
                for (_, need) in mode.needs.iter().enumerate().filter(|&(at, _)| self.count(task, position, at) > 0) {
                    wanted.extend(self.helpers.candidates.of(need));
                    most_needed = most_needed.max(need.amount);
                }
            }
        }
        self.machines = machines;
        let mut resources = Vec::new();
        for id in wanted {
            if !self.resources.contains_key(&id) {
                self.resources.insert(id, ResourceId::new(resources.len()));
                resources.push(self.resource(id, tasks, most_needed.saturating_mul(tasks.len() as i64)));
            }
        }
        resources
    }

    /// `plenty` is a capacity that limits nothing.
    fn renewable(&self, id: ResourceId, original: &Renewable, plenty: i64) -> Renewable {
        let mut renewable = original.clone();
        let has_setups = self.give(Rule::Setups(id)).is_some();
        for (position, setup) in renewable.setups.iter_mut().enumerate() {
            setup.forbidden &= self.give(Rule::Forbidden(id, position)).is_some();
            setup.time = if has_setups { setup.time } else { 0 };
            setup.cost = 0;
        }
        renewable.setups.retain(|setup| has_setups || setup.forbidden);
        renewable.attached_setups &= has_setups;
        let is_sequenced = !renewable.setups.is_empty() || self.machines.contains(&id);
        renewable.batch &= is_sequenced || self.give(Rule::Batch(id)).is_some();
        renewable.rate = 0;
        renewable.peak_weight = 0;
        if self.give(Rule::ResourceBreaks(id)).is_none() {
            renewable.breaks.clear();
            renewable.calendar = None;
        }
        if let Some(more) = self.give(Rule::Capacity(id)) {
            renewable.capacity += more;
            renewable.changes.iter_mut().for_each(|change| change.capacity += more);
        } else {
            // Each direct user then takes one unit.
            renewable.capacity = if self.machines.contains(&id) { 1 } else { plenty };
            renewable.changes.clear();
        }
        renewable
    }

    /// A delivery comes earlier, and a demand later or never.
    fn delivery(&self, rule: Rule, Delivery { time, amount, .. }: Delivery) -> Option<Delivery> {
        let time = if amount < 0 { self.raised(rule, Some(time))? } else { self.lowered(rule, time) };
        Some(Delivery::new(time, amount))
    }

    fn resource(&self, id: ResourceId, tasks: &[TaskId], plenty: i64) -> Resource {
        let mut resource = self.model[id].clone();
        let more = self.give(Rule::Capacity(id));
        resource.kind = match self.model[id].kind.case() {
            KindCase::Renewable(renewable) => ResourceKind::Renewable(self.renewable(id, renewable, plenty)),
            KindCase::Stock(stock) => {
                let mut stock = stock.clone();
                let taken = |mode: &Mode| mode.consumes.iter().find(|entry| entry.0 == id).map(|entry| entry.1);
                let most_taken = |&task: &TaskId| self.model[task].modes.iter().filter_map(taken).max();
                let demands = stock.deliveries.iter().map(|delivery| (-delivery.amount).max(0));
                let all_taken = || tasks.iter().filter_map(most_taken).chain(demands).sum();
                let added = self.give(Rule::Supply(id)).unwrap_or_else(all_taken);
                if stock.capacity.is_none() {
                    let deliveries = stock.deliveries.iter().enumerate();
                    stock.deliveries =
                        deliveries.filter_map(|(at, &it)| self.delivery(Rule::Delivery(id, at), it)).collect();
                }
                stock.initial += added;
                stock.capacity = stock.capacity.zip(more).map(|(capacity, more)| capacity + more + added);
                ResourceKind::Stock(stock)
            }
            // Only a fact names it.
            KindCase::Energy(_) if more.is_none() => Resource::renewable("", plenty).kind,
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

    fn ease_conditional(&self, position: usize, mut it: ConditionalLink) -> Option<ConditionalLink> {
        let by = self.give(Rule::ConditionalLink(position))?;
        it.link.min -= by;
        it.link.max = it.link.max.map(|max| max + by);
        it.when.iter_mut().for_each(|fact| self.renumber_fact(fact));
        Some(it)
    }

    /// A list binds the part's own tasks, whose copies come first, and leaves the helpers free.
    fn ease_rule(&self, position: usize, mut rule: Constraint) -> Option<Constraint> {
        let by = self.give(Rule::Constraint(position))?;
        let is_own = |copy: &TaskId| copy.index() < self.part.tasks.len();
        rule.when.iter_mut().for_each(|fact| self.renumber_fact(fact));
        match &mut rule.demand {
            Demand::AnyOf(facts) => facts.iter_mut().for_each(|fact| self.renumber_fact(fact)),
            Demand::Sum { summands, min, max } => {
                for summand in summands {
                    if let Quantity::Fact(fact) = &mut summand.quantity {
                        self.renumber_fact(fact);
                    }
                }
                *min = min.map(|min| min - by);
                *max = max.map(|max| max + by);
            }
            Demand::AllOrNone(tasks) => tasks.retain(is_own),
            Demand::Same(tasks, among) | Demand::Different(tasks, among) => {
                tasks.retain(is_own);
                among.iter_mut().for_each(|id| *id = self.resources[id]);
            }
            Demand::Consecutive(_, machine) => *machine = self.resources[machine],
            Demand::SameOrder(lists) => {
                let is_whole = |&at: &usize| lists.iter().all(|list| is_own(&list[at]));
                let kept: Vec<_> = (0..lists.first()?.len()).filter(is_whole).collect();
                lists.iter_mut().for_each(|list| *list = kept.iter().map(|&at| list[at]).collect());
            }
        }
        Some(rule)
    }

    fn renumber_fact(&self, fact: &mut Fact) {
        if let Detail::On(id) = &mut fact.detail {
            *id = self.resources[id];
        }
    }

    /// One task of any length stands in for all the members of a span that are outside the part, or not tied to it.
    fn tie_spans(&self, sub: &mut Model, tasks: &[TaskId]) {
        let longest_name = sub.tasks.iter().map(|task| task.name.len()).max().unwrap_or(0);
        for (copy, &id) in tasks.iter().enumerate().filter(|&(_, &id)| self.model[id].is_span()) {
            let original = &self.model[id];
            let tied = original.spans.iter().filter(|_| self.give(Rule::Span(id)).is_some());
            let mut members: Vec<_> = tied.filter_map(|&member| self.part.position(member)).map(TaskId::new).collect();
            if members.len() < original.spans.len() {
                // No other name is as long.
                let mut rest = Task::new(format!("#{copy:0longest_name$}"), 0..);
                rest.optional = self.helpers.may_be_absent[id.index()] || self.part.position(id).is_none();
                members.push(sub.add_task(rest));
            }
            let span = &mut sub.tasks[copy];
            span.spans = members;
            span.modes[0].duration = Duration::AtLeast(0);
            span.blocking = false;
            span.optional = original.optional;
        }
    }

    fn ease_task(&self, id: TaskId, task: &mut Task) {
        for (position, mode) in task.modes.iter_mut().enumerate() {
            mode.needs.iter_mut().enumerate().for_each(|(at, need)| need.count = self.count(id, position, at));
            self.ease_mode(mode);
        }
        task.latest_start = self.raised(Rule::LatestStart(id), task.latest_start);
        task.earliest_end =
            task.earliest_end.map(|end| self.lowered(Rule::EarliestEnd(id), end)).filter(|&end| end > 0);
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
        task.due_from = None;
        task.early_weight = None;
        task.weight = 1;
        task.skip_cost = 0;
    }

    fn ease_mode(&self, mode: &mut Mode) {
        let is_limited = |id: ResourceId| self.give(Rule::Capacity(id)).is_some();
        mode.uses.iter_mut().filter(|entry| !is_limited(entry.0)).for_each(|entry| entry.1 = entry.1.min(1));
        mode.provides.retain(|entry| is_limited(entry.0) || self.machines.contains(&entry.0));
        mode.needs.retain(|need| need.count > 0);
        for need in &mut mode.needs {
            if let Eligible::AnyOf(resources) = &mut need.eligible {
                resources.iter_mut().for_each(|id| *id = self.resources[id]);
            }
        }
        for amounts in [&mut mode.uses, &mut mode.provides, &mut mode.consumes, &mut mode.produces] {
            self.renumber(amounts);
        }
        self.renumber(&mut mode.states);
        mode.cost = 0;
    }

    /// Drops the entries of resources that play no part.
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
