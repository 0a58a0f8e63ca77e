//! Facts, rules and measures.

use gantline_model::{Constraint, Fact, ResourceId, Summand, TaskId};

use super::{ModelReader, SIGNED};
use crate::error::Fault;
use crate::json::node::{Fields, Node, Shape};
use crate::limits::{MAX_LINKS, MAX_MODES};

pub(super) static FACT: Shape<4> = Shape::closed("a fact", ["task", "mode", "on", "not"]);
pub(super) static SUMMAND: Shape<7> =
    Shape::closed("a summand", ["start", "end", "task", "mode", "on", "not", "times"]);
pub(super) static RULE: Shape<13> = Shape::closed(
    "a rule",
    [
        "name",
        "any_of",
        "sum",
        "all_or_none",
        "same",
        "different",
        "consecutive",
        "same_order",
        "if",
        "min",
        "max",
        "among",
        "on",
    ],
);

#[derive(Clone, Copy)]
pub(super) enum RuleKind {
    AnyOf,
    Sum,
    AllOrNone,
    Same,
    Different,
    Consecutive,
    SameOrder,
}

impl RuleKind {
    pub const ALL: [Self; 7] =
        [Self::AnyOf, Self::Sum, Self::AllOrNone, Self::Same, Self::Different, Self::Consecutive, Self::SameOrder];

    /// The first tells it from the other kinds.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::AnyOf => &["any_of", "if", "name"],
            Self::Sum => &["sum", "min", "max", "if", "name"],
            Self::AllOrNone => &["all_or_none", "name"],
            Self::Same => &["same", "among", "name"],
            Self::Different => &["different", "among", "name"],
            Self::Consecutive => &["consecutive", "on", "name"],
            Self::SameOrder => &["same_order", "name"],
        }
    }

    fn key(self) -> &'static str {
        self.keys()[0]
    }
}

/// The entries of `measures` in the order of their names, since the order of keys must not steer the search.
pub(super) fn measures_by_name(measures: Node<'_>) -> Result<Vec<(Node<'_>, Node<'_>)>, Fault> {
    let mut entries: Vec<_> = measures.entries("\"measures\"")?.collect();
    entries.sort_by_key(|(name, _)| name.as_text());
    Ok(entries)
}

impl ModelReader<'_> {
    pub(super) fn read_rule(&mut self, node: Node) -> Result<(), Fault> {
        let fields = RULE.read(node)?;
        let Some(kind) = RuleKind::ALL.into_iter().find(|kind| fields.get(kind.key()).is_some()) else {
            let keys = RuleKind::ALL.map(RuleKind::key).join(", ");
            return Err(node.fault(format!("a rule needs one of these keys: {keys}")));
        };
        let key = kind.key();
        fields.allow_only(kind.keys(), format_args!("a rule with \"{key}\""))?;
        let subject = fields.require(key)?;
        let needed =
            |other| fields.get(other).ok_or_else(|| node.fault(format!("a rule with \"{key}\" needs \"{other}\"")));
        let tasks = || self.read_tasks(subject, key);
        let among = || self.read_resources(needed("among")?, "among");
        let mut rule = match kind {
            RuleKind::AnyOf => Constraint::any_of(self.read_facts(&fields, key)?),
            RuleKind::Sum => {
                let summands = self.read_summands(subject, "\"sum\"")?;
                Constraint::sum(summands, fields.number("min", SIGNED)?, fields.number("max", SIGNED)?)
            }
            RuleKind::AllOrNone => Constraint::all_or_none(tasks()?),
            RuleKind::Same => Constraint::same(tasks()?, among()?),
            RuleKind::Different => Constraint::different(tasks()?, among()?),
            RuleKind::Consecutive => {
                let [first, second] = tasks()?[..] else {
                    return Err(subject.fault("\"consecutive\" must list two tasks; give a rule for each pair"));
                };
                Constraint::consecutive(first, second, ResourceId::new(self.resources.find(needed("on")?)?))
            }
            RuleKind::SameOrder => {
                let read_list = |list: Node| {
                    let names = list.list("each entry of \"same_order\"", MAX_LINKS)?;
                    names.map(|name| self.find_task(name)).collect()
                };
                let lists = fields.list(key, MAX_LINKS)?.map(read_list);
                Constraint::same_order(lists.collect::<Result<Vec<_>, Fault>>()?)
            }
        };
        rule.when = self.read_facts(&fields, "if")?;
        rule.name = fields.text("name")?.map(str::to_owned);
        self.model.add_rule(rule);
        Ok(())
    }

    pub(super) fn read_measures(&mut self, measures: Node) -> Result<(), Fault> {
        for (name, summands) in measures_by_name(measures)? {
            let summands = self.read_summands(summands, "a measure")?;
            self.model.add_measure(name.text("a measure's name")?, summands);
        }
        Ok(())
    }

    /// The facts under `key`; none if it is absent.
    pub(super) fn read_facts<const N: usize>(&self, fields: &Fields<N>, key: &str) -> Result<Vec<Fact>, Fault> {
        let read = |node: Node| {
            if !node.is_object() {
                return Err(node.fault(format!("each entry of \"{key}\" must be a fact, as in {{\"task\": \"dig\"}}")));
            }
            self.read_fact(&FACT.read(node)?)
        };
        fields.list(key, MAX_LINKS)?.map(read).collect()
    }

    /// Reads the keys that a fact and a summand share.
    fn read_fact<const N: usize>(&self, fields: &Fields<N>) -> Result<Fact, Fault> {
        let task = self.find_task(fields.require("task")?)?;
        let fact = match (fields.number("mode", 0..=MAX_MODES as i64)?, fields.get("on")) {
            (None, None) => Fact::present(task),
            (Some(mode), None) => Fact::mode(task, mode as usize),
            (None, Some(resource)) => Fact::on(task, ResourceId::new(self.resources.find(resource)?)),
            (Some(_), Some(resource)) => return Err(resource.fault("a fact takes \"mode\" or \"on\", not both")),
        };
        Ok(if fields.flag("not")? { !fact } else { fact })
    }

    fn read_summands(&self, list: Node, what: &str) -> Result<Vec<Summand>, Fault> {
        list.list(what, MAX_LINKS)?.map(|node| self.read_summand(node)).collect()
    }

    fn read_summand(&self, node: Node) -> Result<Summand, Fault> {
        let fields = SUMMAND.read(node)?;
        let summand = if let Some(task) = fields.get("start") {
            fields.allow_only(&["start", "times"], "a summand with \"start\"")?;
            Summand::start(self.find_task(task)?)
        } else if let Some(task) = fields.get("end") {
            fields.allow_only(&["end", "times"], "a summand with \"end\"")?;
            Summand::end(self.find_task(task)?)
        } else if fields.get("task").is_some() {
            self.read_fact(&fields)?.into()
        } else {
            return Err(node.fault("a summand needs \"start\", \"end\" or \"task\""));
        };
        Ok(summand.times(fields.number("times", SIGNED)?.unwrap_or(1)))
    }

    fn find_task(&self, name: Node) -> Result<TaskId, Fault> {
        self.tasks.find(name).map(TaskId::new)
    }

    /// The tasks that the list under `key` names.
    pub(super) fn read_tasks(&self, list: Node, key: &str) -> Result<Vec<TaskId>, Fault> {
        list.list(format_args!("\"{key}\""), MAX_LINKS)?.map(|name| self.find_task(name)).collect()
    }

    /// The resources that the list under `key` names.
    pub(super) fn read_resources(&self, list: Node, key: &str) -> Result<Vec<ResourceId>, Fault> {
        let names = list.list(format_args!("\"{key}\""), MAX_LINKS)?;
        names.map(|name| self.resources.find(name).map(ResourceId::new)).collect()
    }
}
