//! A clash in the model's own names and dates.

use std::mem::discriminant;

use gantline_model::exhaustive::KindCase;
use gantline_model::{
    Eligible, Link, Mode, Model, Need, Point, Renewable, ResourceId, Rule, Split, Stock, TaskId, Time, Why, quoted,
};

use super::helpers::{Helpers, held, used};
use super::part::Part;
use super::submodel::pauses_over;
use crate::graph::Graph;
use crate::phrases::{MOST_DETAILS, Phrases, changeover, counted, list};

const NOT_MINIMAL: &str = "These clash, but time ran out before the set was minimal: some of them may play no part.";
const UNCERTAIN: &str = "All this must hold however long the uncertain tasks turn out to take.";

/// What pushes the tasks later, then what they take, then what holds them back: at most `most` of each kind.
pub fn of_clash(model: &Model, why: &Why, helpers: &Helpers, part: &Part, most: usize) -> Vec<String> {
    let rules: Vec<_> = why.members.iter().map(|member| member.rule).collect();
    let teller = Teller { model, helpers, say: Phrases(model), tasks: &why.tasks, rules: &rules, most };
    let pushes = |it: &Rule| matches!(it, Rule::Release(_) | Rule::MinLag(_) | Rule::EarliestEnd(_) | Rule::Span(_));
    let (pushing, others): (Vec<_>, Vec<_>) = rules.iter().copied().partition(pushes);
    let (needs, holding): (Vec<_>, Vec<_>) = others.into_iter().partition(|it| matches!(it, Rule::Need(..)));
    let mut clauses = teller.rules(&pushing);
    clauses.extend(teller.tasks());
    clauses.extend(teller.rules(&needs));
    clauses.extend(teller.rules(&holding));
    if why.is_minimal
        && !holding.is_empty()
        && let [_, .., last] = &mut clauses[..]
    {
        last.insert_str(0, "but ");
    }
    let outside = helpers.outside(part);
    let suppliers: Vec<_> = outside.iter().filter(|&&task| teller.supplies(task)).collect();
    let described = suppliers.iter().take(most.min(MOST_DETAILS));
    clauses.extend(described.map(|&&task| format!("it is not enough that {}", teller.task(task))));
    if suppliers.len() > MOST_DETAILS {
        clauses.push(format!("nor is the help of {}", counted((suppliers.len() - MOST_DETAILS) as i64, "more task")));
    }
    // Among rules that may play no part, a cycle may be a harmless one.
    clauses.extend((why.is_minimal || holding.is_empty()).then(|| teller.cycle()).flatten());
    let mut sentences: Vec<_> = clauses.into_iter().map(sentence).collect();
    let is_uncertain = |&task: &TaskId| model[task].modes.iter().any(|it| it.duration.best() < it.duration.least());
    sentences.extend(why.tasks.iter().any(is_uncertain).then(|| UNCERTAIN.to_owned()));
    sentences.extend((!why.is_minimal).then(|| NOT_MINIMAL.to_owned()));
    sentences
}

/// A clause opens with a quoted name or with a word of ours.
fn sentence(mut clause: String) -> String {
    if let Some(initial) = clause.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    clause + "."
}

struct Teller<'a> {
    model: &'a Model,
    helpers: &'a Helpers<'a>,
    say: Phrases<'a>,
    tasks: &'a [TaskId],
    /// Sorted.
    rules: &'a [Rule],
    most: usize,
}

impl Teller<'_> {
    fn has(&self, rule: Rule) -> bool {
        self.rules.binary_search(&rule).is_ok()
    }

    fn matters(&self, resource: ResourceId) -> bool {
        let rules = [Rule::Capacity, Rule::Supply, Rule::States, Rule::Setups, Rule::ResourceBreaks];
        let is_named = |rule: &Rule| match *rule {
            Rule::Constraint(index) => self.model.rules[index].resources().contains(&resource),
            Rule::ConditionalLink(index) => {
                self.model.conditional_links[index].when.iter().any(|fact| fact.resource() == Some(resource))
            }
            _ => false,
        };
        let logic = &self.rules[self.rules.partition_point(|&rule| rule < Rule::ConditionalLink(0))..];
        rules.iter().any(|rule| self.has(rule(resource))) || self.minds_families(resource) || logic.iter().any(is_named)
    }

    fn minds_families(&self, resource: ResourceId) -> bool {
        let next = self.rules.get(self.rules.partition_point(|&rule| rule < Rule::Forbidden(resource, 0)));
        let has_ban = matches!(next, Some(&Rule::Forbidden(id, _)) if id == resource);
        has_ban || self.has(Rule::Setups(resource)) || self.has(Rule::Batch(resource))
    }

    /// With who has the skill.
    fn need(&self, need: &Need) -> String {
        let text = self.say.need(need);
        match (&need.eligible, self.helpers.candidates.of(need)) {
            (Eligible::AnyOf(_), _) => format!("needs {text}"),
            (Eligible::Skill(_), []) => format!("needs {text}, which no resource has"),
            (Eligible::Skill(_), &[only]) => format!("needs {text}, which only {} has", self.say.resource(only)),
            (Eligible::Skill(_), all) => format!("needs {text}, which {} have", self.say.resources(all)),
        }
    }

    fn supplies(&self, task: TaskId) -> bool {
        self.model[task].modes.iter().any(|mode| {
            used(&mode.provides).chain(used(&mode.consumes)).any(|id| self.has(Rule::Capacity(id)))
                || used(&mode.produces).any(|id| self.has(Rule::Supply(id)))
        })
    }

    /// No task of the clash starts earlier, so earlier breaks and changes are of no interest.
    fn first_time(&self) -> Time {
        let releases = self.rules.iter().map_while(|rule| match rule {
            Rule::Release(task) => Some(self.model[*task].release),
            _ => None,
        });
        releases.min().unwrap_or(0)
    }

    fn rules(&self, rules: &[Rule]) -> Vec<String> {
        let mut clauses = Vec::new();
        for kind in rules.chunk_by(|a, b| discriminant(a) == discriminant(b)) {
            clauses.extend(kind.iter().take(self.most).filter_map(|&rule| self.rule(rule)));
            if kind.len() > self.most {
                clauses
                    .push(format!("so it goes on for {}", counted((kind.len() - self.most) as i64, "more such rule")));
            }
        }
        clauses
    }

    /// One cycle among the links whose least lags are members.
    fn cycle(&self) -> Option<String> {
        let links = self.rules.iter().filter_map(|rule| match rule {
            Rule::MinLag(link) => Some((self.model.links[*link].from.index(), self.model.links[*link].to.index())),
            _ => None,
        });
        let graph = Graph::new(self.model.tasks.len(), links.clone());
        let component = graph.components();
        let mut task = links.filter(|&(from, to)| component[from] == component[to]).map(|(from, _)| from).min()?;
        let (mut path, mut positions) = (Vec::new(), vec![None; component.len()]);
        while positions[task].is_none() {
            positions[task] = Some(path.len());
            path.push(task);
            task = graph.leaving(task).iter().find(|&&(to, _)| component[to] == component[task])?.0;
        }
        let cycle = &path[positions[task]?..];
        let name = |&task: &usize| self.say.task(TaskId::new(task));
        let mut steps: Vec<_> = cycle.iter().take(self.most).map(name).collect();
        steps.extend((cycle.len() > self.most).then(|| counted((cycle.len() - self.most) as i64, "more task")));
        Some(format!("the links form a cycle: {} -> {}", steps.join(" -> "), name(&task)))
    }

    /// Tasks that only take time share a clause, and milestones that do nothing get none.
    fn tasks(&self) -> Vec<String> {
        let only_takes_time = |&id: &TaskId| {
            let task = &self.model[id];
            matches!(&task.modes[..], [only] if self.needs(id, only).is_empty()) && self.traits(id).is_empty()
        };
        let (mut plain, others): (Vec<_>, Vec<_>) = self.tasks.iter().copied().partition(only_takes_time);
        plain.retain(|&task| !self.model[task].is_span() && self.model[task].modes[0].duration.most() > 0);
        let mut clauses = Vec::new();
        if !plain.is_empty() {
            clauses.push(list(plain.iter().map(|&task| self.task(task)), self.most, "and"));
        }
        clauses.extend(others.iter().take(self.most).map(|&task| self.task(task)));
        if others.len() > self.most {
            clauses.push(format!("so it goes on for {}", counted((others.len() - self.most) as i64, "more task")));
        }
        clauses
    }

    fn task(&self, id: TaskId) -> String {
        let mode = |mode: &Mode| {
            let mut facts = match self.model[id].is_span() {
                true => vec!["lasts as long as its members".to_owned()],
                false => vec![format!("takes {}", self.say.duration(&mode.duration))],
            };
            facts.extend(self.needs(id, mode));
            list(facts.into_iter(), usize::MAX, "and")
        };
        let modes: Vec<_> = self.model[id].modes.iter().map(mode).collect();
        let traits: String = self.traits(id).iter().map(|fact| format!("; it {fact}")).collect();
        format!("{} {}{traits}", self.say.task(id), modes.join(", or "))
    }

    /// What a mode does with the resources of the clash.
    fn needs(&self, task: TaskId, mode: &Mode) -> Vec<String> {
        let mut facts = Vec::new();
        let lists = [
            ("needs", &mode.uses),
            ("provides", &mode.provides),
            ("consumes", &mode.consumes),
            ("produces", &mode.produces),
        ];
        for (verb, amounts) in lists {
            for &(id, amount) in amounts.iter().filter(|&&(id, amount)| amount > 0 && self.matters(id)) {
                let is_sole = verb == "needs" && amount == 1 && self.model[id].as_renewable().is_some_and(is_single);
                let amount = if is_sole { String::new() } else { format!("{amount} of ") };
                facts.push(format!("{verb} {amount}{}", self.say.resource(id)));
            }
        }
        facts.extend(mode.needs.iter().filter(|_| self.helpers.has_fixed_needs[task.index()]).map(|it| self.need(it)));
        for (id, accepted) in mode.states.iter().filter(|entry| self.matters(entry.0)) {
            let accepted = list(accepted.iter().map(|state| quoted(state)), MOST_DETAILS, "or");
            facts.push(format!("needs {} to be {accepted}", self.say.resource(*id)));
        }
        facts
    }

    fn traits(&self, id: TaskId) -> Vec<String> {
        let task = &self.model[id];
        let mut facts = Vec::new();
        let has_setups =
            task.modes.iter().flat_map(|mode| held(mode, &self.helpers.candidates)).any(|it| self.minds_families(it));
        facts.extend(task.family.as_ref().filter(|_| has_setups).map(|it| format!("is of family {}", quoted(it))));
        let mut calendars: Vec<_> = pauses_over(self.model, self.helpers, id).collect();
        calendars.sort_unstable();
        calendars.dedup();
        if !calendars.is_empty() {
            let owners = calendars.into_iter().map(|rule| match rule {
                Rule::ResourceBreaks(resource) => self.say.resource(resource),
                _ => self.say.task(id),
            });
            facts.push(format!("pauses over the breaks of {}", list(owners, MOST_DETAILS, "and")));
        }
        if let Split::Anywhere(limits) = &task.split {
            facts.push(if limits.holds { "may pause, but keeps its resources" } else { "may pause" }.to_owned());
        }
        facts
    }

    fn rule(&self, rule: Rule) -> Option<String> {
        let (model, say) = (self.model, self.say);
        let limits = |task: TaskId| model[task].split.limits();
        let must = |task: TaskId, what: String| format!("{} {what}", say.task(task));
        Some(match rule {
            Rule::Release(task) => must(task, format!("cannot start before {}", say.start(model[task].release))),
            Rule::MinLag(link) => self.lag(&model.links[link], None),
            Rule::MaxLag(link) => self.lag(&model.links[link], model.links[link].max),
            Rule::Deadline(task) => must(task, format!("must end by {}", say.end(model[task].deadline?))),
            Rule::Horizon => format!("every task must end by {}", say.end(model.horizon?)),
            Rule::OneOf(index) => format!("exactly one of {} must be done", say.choices(index)),
            Rule::Capacity(resource) | Rule::Supply(resource) => self.amount(resource, rule)?,
            Rule::States(resource) => format!("{} is in one state at a time", say.resource(resource)),
            Rule::Setups(resource) => self.setups(resource)?,
            Rule::ResourceBreaks(resource) => {
                let breaks = say.breaks(
                    &model[resource].as_renewable()?.breaks,
                    model[resource].as_renewable()?.calendar.as_deref(),
                    self.first_time(),
                );
                format!("{} does not work {breaks}", say.resource(resource))
            }
            Rule::TaskBreaks(task) => must(
                task,
                format!(
                    "does not work {}",
                    say.breaks(&model[task].breaks, model[task].calendar.as_deref(), self.first_time())
                ),
            ),
            Rule::MinPiece(task) => {
                must(task, format!("must work at least {} at a time", say.span(limits(task)?.min_piece)))
            }
            Rule::MaxPiece(task) => {
                must(task, format!("may work at most {} at a time", say.span(limits(task)?.max_piece?)))
            }
            Rule::MinPause(task) => {
                must(task, format!("may not pause for less than {}", say.span(limits(task)?.min_pause)))
            }
            Rule::MaxPause(task) => {
                must(task, format!("may not pause for more than {}", say.span(limits(task)?.max_pause?)))
            }
            Rule::MinPauses(task) => {
                must(task, format!("must have at least {}", counted(limits(task)?.min_pauses, "pause")))
            }
            Rule::MaxPauses(task) => {
                must(task, format!("may have at most {}", counted(limits(task)?.max_pauses?, "pause")))
            }
            Rule::Required(task) => {
                must(task, format!("must be at work {}", say.intervals(&limits(task)?.required, 0)))
            }
            Rule::EarliestEnd(task) => must(task, format!("cannot end before {}", say.end(model[task].earliest_end?))),
            Rule::LatestStart(task) => must(task, format!("must start by {}", say.start(model[task].latest_start?))),
            Rule::Span(task) => must(task, self.members(task)),
            Rule::Need(task, mode, index) => {
                format!(
                    "{}{} {}",
                    say.task(task),
                    say.in_mode(task, mode),
                    self.need(&model[task].modes[mode].needs[index])
                )
            }
            Rule::ConditionalLink(index) => {
                let it = &model.conditional_links[index];
                let greatest = it.link.max.map(|max| format!(", and {}", self.lag(&it.link, Some(max))));
                format!("{}{}{}", say.condition(&it.when), self.lag(&it.link, None), greatest.unwrap_or_default())
            }
            Rule::Constraint(index) => say.rule(index, self.tasks),
            Rule::Batch(resource) => {
                format!(
                    "tasks that overlap on {} start and end together, and are of one family",
                    say.resource(resource)
                )
            }
            Rule::Forbidden(resource, index) => {
                let change = changeover(&model[resource].as_renewable()?.setups[index], ["start", "change"]);
                format!("{} takes {} at a time, and may not {change}", say.resource(resource), self.load(resource))
            }
            Rule::Delivery(resource, index) => match (say.delivery(resource, index)?, say.resource(resource)) {
                (it, name) if it.amount < 0 => {
                    format!("{} of {name} must go out at {}", -it.amount, say.start(it.time))
                }
                (it, name) => format!("{} of {name} come only at {}", it.amount, say.start(it.time)),
            },
            _ => return None,
        })
    }

    /// Those of a span that are in the clash.
    fn members(&self, span: TaskId) -> String {
        let all = &self.model[span].spans;
        let named: Vec<_> = all.iter().copied().filter(|member| self.tasks.binary_search(member).is_ok()).collect();
        format!("spans {}{}", self.say.tasks(&named), if named.len() < all.len() { ", among others" } else { "" })
    }

    fn load(&self, resource: ResourceId) -> &'static str {
        if self.model[resource].as_renewable().is_some_and(|it| it.batch) { "one batch" } else { "one task" }
    }

    /// What a stock starts at, and gets from outside.
    fn income(&self, stock: &Stock) -> String {
        let initial = stock.initial;
        let delivered: i64 = stock.deliveries.iter().map(|it| it.amount.max(0)).sum();
        if stock.capacity.is_some() && !stock.deliveries.is_empty() {
            let events = stock.deliveries.iter().map(|it| format!("{:+} at {}", it.amount, self.say.start(it.time)));
            format!("starts at {initial}, changes by {},", list(events, MOST_DETAILS, "and"))
        } else if delivered > 0 {
            format!("starts at {initial}, gets {delivered} in all from deliveries,")
        } else {
            format!("starts at {initial}")
        }
    }

    /// A link's greatest lag if that is given, or else its least.
    fn lag(&self, link: &Link, max: Option<Time>) -> String {
        let say = self.say;
        let word = |point| if point == Point::Start { "start" } else { "end" };
        let (first, verb) = (word(link.kind.points().0), word(link.kind.points().1));
        let relation = match (max, link.min) {
            (None, 0) => format!("cannot {verb} before"),
            (None, min @ 1..) => format!("must {verb} at least {} after", say.span(min)),
            (None, min) => format!("may {verb} at most {} before", say.span(-min)),
            (Some(0), _) => format!("must {verb} by"),
            (Some(max @ 1..), min) if min >= -max => format!("must {verb} within {} of", say.span(max)),
            (Some(max @ 1..), _) => format!("may {verb} at most {} after", say.span(max)),
            (Some(max), _) => format!("must {verb} at least {} before", say.span(-max)),
        };
        format!("{} {relation} the {first} of {}", say.task(link.to), say.task(link.from))
    }

    fn amount(&self, id: ResourceId, rule: Rule) -> Option<String> {
        let name = self.say.resource(id);
        Some(match self.model[id].kind.case() {
            KindCase::Renewable(renewable) if is_single(renewable) => format!("there is only one {name}"),
            KindCase::Renewable(renewable) => {
                let mut changes: Vec<_> =
                    renewable.changes.iter().filter(|it| it.during.start < it.during.end).collect();
                let first_time = self.first_time();
                changes.sort_unstable_by_key(|change| (change.during.end <= first_time, change.during));
                let changes = changes.iter().map(|it| format!("{} {}", it.capacity, self.say.interval(it.during)));
                match list(changes, MOST_DETAILS, "and") {
                    changes if changes.is_empty() => format!("{name} has a capacity of only {}", renewable.capacity),
                    changes => format!("{name} has a capacity of {changes}, and otherwise of {}", renewable.capacity),
                }
            }
            KindCase::Stock(stock) if rule == Rule::Supply(id) => {
                format!("{name} {} and cannot fall below 0", self.income(stock))
            }
            KindCase::Stock(stock) => {
                format!("{name} {} and holds at most {}", self.income(stock), stock.capacity?)
            }
            KindCase::Energy(energy) => {
                format!("{name} gives only {} in each period of {}", energy.capacity, self.say.span(energy.period))
            }
            KindCase::State => return None,
        })
    }

    fn setups(&self, id: ResourceId) -> Option<String> {
        let mut families: Vec<_> = self.tasks.iter().filter_map(|&task| self.model[task].family.as_ref()).collect();
        families.sort_unstable();
        let is_met = |family: &String| families.binary_search(&family).is_ok();
        let setups = self.model[id].as_renewable()?.setups.iter();
        let setups: Vec<_> =
            setups.filter(|it| it.time > 0 && (it.is_first || is_met(&it.from)) && is_met(&it.to)).collect();
        let told = setups.iter().map(|it| match it.after() {
            Some(from) => format!("{} from {} to {}", self.say.span(it.time), quoted(from), quoted(&it.to)),
            None => format!("{} before a first {}", self.say.span(it.time), quoted(&it.to)),
        });
        let lengths =
            if setups.is_empty() { String::new() } else { format!(" of {}", list(told, MOST_DETAILS, "and")) };
        let is_attached = self.model[id].as_renewable()?.attached_setups;
        let when = if is_attached { ", each just before its task and outside the breaks" } else { "" };
        Some(format!("{} takes {} at a time, with setups{lengths}{when}", self.say.resource(id), self.load(id)))
    }
}

fn is_single(renewable: &Renewable) -> bool {
    renewable.capacity == 1 && renewable.changes.is_empty()
}
