use std::ops::RangeInclusive;

use foldhash::{HashMap, HashMapExt};
use gantline_model::{Link, MAX_NUMBER, Model, Resource, ResourceId, Subject, Task, TaskId};

use super::document::Document;
use super::node::{Node, Shape};
use super::{LINK_TYPES, link_type_name};
use crate::error::Fault;
use crate::limits::{MAX_LINKS, MAX_RESOURCES, MAX_TASKS};
use crate::suggest;
use crate::text::quote;

static MODEL: Shape<7> =
    Shape::closed("the model", ["$schema", "version", "resources", "tasks", "links", "horizon", "objective"]);
static RESOURCE: Shape<3> = Shape::closed("a resource", ["name", "kind", "capacity"]);
static TASK: Shape<5> = Shape::closed("a task", ["name", "duration", "uses", "release", "deadline"]);
static LINK: Shape<5> = Shape::closed("a link", ["from", "to", "type", "min", "max"]);

const RESOURCE_KINDS: [&str; 1] = ["renewable"];
const OBJECTIVES: [&str; 1] = ["makespan"];

const AMOUNTS: RangeInclusive<i64> = 0..=MAX_NUMBER;
const LAGS: RangeInclusive<i64> = -MAX_NUMBER..=MAX_NUMBER;

pub(crate) fn read_model(text: &str) -> Result<Model, Fault> {
    let document = Document::parse(text)?;
    let root = Node::root(&document);
    super::check_version(root, MODEL.what)?;
    let fields = MODEL.read(root)?;
    let tasks = fields.require("tasks")?.list("\"tasks\"", MAX_TASKS)?;
    let resources = fields.list("resources", MAX_RESOURCES)?;
    let links = fields.list("links", MAX_LINKS)?;

    let length = |key| fields.get(key).map_or(0, Node::length);
    let mut reader = ModelReader::new(length("resources"), length("tasks"));
    resources.into_iter().try_for_each(|node| reader.read_resource(node))?;
    tasks.into_iter().try_for_each(|node| reader.read_task(node))?;
    links.into_iter().try_for_each(|node| reader.read_link(node))?;

    let mut model = reader.model;
    model.horizon = fields.number("horizon", AMOUNTS)?;
    if let Some(objective) = fields.get("objective") {
        objective.choice("objective", &OBJECTIVES, |name| name)?;
    }
    model.validate().map_err(|error| {
        let element = |key, index| fields.list(key, usize::MAX).ok()?.nth(index);
        let node = match error.subject() {
            Subject::Resource(index) => element("resources", index),
            Subject::Task(index) => element("tasks", index),
            Subject::Link(index) => element("links", index),
            _ => None,
        };
        node.unwrap_or(root).fault(error.to_string())
    })?;
    Ok(model)
}

/// The names of one kind of thing, in order of declaration.
struct Names<'a> {
    what: &'static str,
    positions: HashMap<&'a str, usize>,
    in_order: Vec<&'a str>,
}

impl<'a> Names<'a> {
    fn new(what: &'static str, count: usize) -> Self {
        Self { what, positions: HashMap::with_capacity(count), in_order: Vec::with_capacity(count) }
    }

    fn declare(&mut self, node: Node<'a>) -> Result<&'a str, Fault> {
        let name = node.text("\"name\"")?;
        if self.positions.insert(name, self.in_order.len()).is_some() {
            return Err(node.fault(format!("two {}s are named {}", self.what, quote(name))));
        }
        self.in_order.push(name);
        Ok(name)
    }

    /// Tries `guess` and the position after it first, which spares a cache miss in a large table.
    fn find_near(&self, node: Node, guess: usize) -> Result<usize, Fault> {
        let name = node.as_text();
        let near = (guess..self.in_order.len()).take(2).find(|&position| Some(self.in_order[position]) == name);
        near.map_or_else(|| self.find(node), Ok)
    }

    fn find(&self, node: Node) -> Result<usize, Fault> {
        let name = node.text(format_args!("a {}'s name", self.what))?;
        let unknown = || node.fault(suggest::unknown_name(self.what, name, self.in_order.iter().copied()));
        self.positions.get(name).copied().ok_or_else(unknown)
    }
}

struct ModelReader<'a> {
    model: Model,
    resources: Names<'a>,
    tasks: Names<'a>,
    /// A flag for each resource; all are clear between calls of `read_amounts`.
    is_listed: Vec<bool>,
}

impl<'a> ModelReader<'a> {
    fn new(resources: usize, tasks: usize) -> Self {
        let mut model = Model::new();
        model.tasks.reserve(tasks);
        Self {
            model,
            resources: Names::new("resource", resources),
            tasks: Names::new("task", tasks),
            is_listed: vec![false; resources],
        }
    }

    fn read_resource(&mut self, node: Node<'a>) -> Result<(), Fault> {
        let fields = RESOURCE.read(node)?;
        let name = self.resources.declare(fields.require("name")?)?;
        if let Some(kind) = fields.get("kind") {
            kind.choice("resource kind", &RESOURCE_KINDS, |name| name)?;
        }
        self.model.add_resource(Resource::renewable(name, fields.number("capacity", AMOUNTS)?.unwrap_or(1)));
        Ok(())
    }

    fn read_task(&mut self, node: Node<'a>) -> Result<(), Fault> {
        let fields = TASK.read(node)?;
        let name = self.tasks.declare(fields.require("name")?)?;
        let mut task = Task::new(name, fields.required_number("duration", AMOUNTS)?);
        if let Some(uses) = fields.get("uses") {
            task.modes[0].uses = self.read_amounts(uses, "\"uses\"")?;
        }
        task.release = fields.number("release", AMOUNTS)?.unwrap_or(0);
        task.deadline = fields.number("deadline", AMOUNTS)?;
        self.model.add_task(task);
        Ok(())
    }

    /// Reads `{"resource": amount}`.
    fn read_amounts(&mut self, node: Node, what: &str) -> Result<Vec<(ResourceId, i64)>, Fault> {
        let mut amounts = Vec::with_capacity(node.entries(what)?.count());
        for (key, value) in node.entries(what)? {
            let resource = self.resources.find(key)?;
            if std::mem::replace(&mut self.is_listed[resource], true) {
                let name = quote(self.resources.in_order[resource]);
                return Err(key.fault(format!("the key {name} appears twice in {what}")));
            }
            amounts.push((ResourceId::new(resource), value.number(format_args!("an amount in {what}"), AMOUNTS)?));
        }
        amounts.iter().for_each(|(resource, _)| self.is_listed[resource.index()] = false);
        // The order of keys means nothing in JSON, so it must not steer the search.
        amounts.sort_unstable();
        Ok(amounts)
    }

    fn read_link(&mut self, node: Node) -> Result<(), Fault> {
        let fields = LINK.read(node)?;
        // Links mostly come in the order of their tasks.
        let previous = self.model.links.last().map_or(0, |link| link.from.index());
        let from = self.tasks.find_near(fields.require("from")?, previous)?;
        let to = self.tasks.find_near(fields.require("to")?, from + 1)?;
        let mut link = Link::new(TaskId::new(from), TaskId::new(to));
        if let Some(kind) = fields.get("type") {
            link.kind = kind.choice("link type", &LINK_TYPES, link_type_name)?;
        }
        link.min = fields.number("min", LAGS)?.unwrap_or(0);
        link.max = fields.number("max", LAGS)?;
        self.model.add_link(link);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn schema() -> Value {
        serde_json::from_str(crate::model_schema()).unwrap()
    }

    fn assert_same_keys<const N: usize>(described: &Value, shape: &Shape<N>) {
        let mut in_schema: Vec<_> = described["properties"].as_object().unwrap().keys().collect();
        let mut in_reader = shape.keys;
        in_schema.sort_unstable();
        in_reader.sort_unstable();
        assert_eq!(in_schema, in_reader, "the keys of {}", shape.what);
        assert_eq!(described["additionalProperties"], false);
    }

    #[test]
    fn the_schema_has_the_readers_keys() {
        let schema = schema();
        assert_same_keys(&schema, &MODEL);
        assert_same_keys(&schema["$defs"]["resource"], &RESOURCE);
        assert_same_keys(&schema["$defs"]["task"], &TASK);
        assert_same_keys(&schema["$defs"]["link"], &LINK);
    }

    #[test]
    fn the_schema_has_the_readers_choices_and_limits() {
        let schema = schema();
        let (properties, definitions) = (&schema["properties"], &schema["$defs"]);
        assert_eq!(properties["objective"]["enum"], json!(OBJECTIVES));
        assert_eq!(definitions["resource"]["properties"]["kind"]["enum"], json!(RESOURCE_KINDS));
        assert_eq!(definitions["link"]["properties"]["type"]["enum"], json!(LINK_TYPES.map(link_type_name)));
        for (name, range) in [("amount", AMOUNTS), ("lag", LAGS)] {
            assert_eq!(definitions[name]["minimum"], *range.start());
            assert_eq!(definitions[name]["maximum"], *range.end());
        }
        for (key, limit) in [("resources", MAX_RESOURCES), ("tasks", MAX_TASKS), ("links", MAX_LINKS)] {
            assert_eq!(properties[key]["maxItems"], limit);
        }
    }
}
