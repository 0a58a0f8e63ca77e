//! Reads the JSON model. Each value is checked in its place; the rules that relate values are the model's own.

mod calendar;
mod logic;
mod names;
mod objective;
mod resource;
#[cfg(test)]
mod schema_tests;
mod task;

use std::ops::RangeInclusive;

use gantline_model::{Link, MAX_NUMBER, Model, ResourceId, Status, Subject, TaskId, Time};

use super::document::Document;
use super::node::{Fields, Node, Shape};
use super::{LINK_TYPES, link_type_name, status_name};
use crate::error::Fault;
use crate::limits::{MAX_LINKS, MAX_RESOURCES, MAX_TASKS};
use crate::planner::Dates;
use crate::planner::calendars::spell_out_leave;
use calendar::{OwnCalendars, TimeRole};
use names::Names;

static MODEL: Shape<14> = Shape::closed(
    "the model",
    [
        "$schema",
        "version",
        "calendar",
        "calendars",
        "resources",
        "tasks",
        "links",
        "one_of",
        "rules",
        "measures",
        "horizon",
        "objective",
        "prefer_on_time",
        "status_date",
    ],
);
static LINK: Shape<6> = Shape::closed("a link", ["from", "to", "type", "min", "max", "if"]);

const AMOUNTS: RangeInclusive<i64> = 0..=MAX_NUMBER;
/// Lags and costs.
const SIGNED: RangeInclusive<i64> = -MAX_NUMBER..=MAX_NUMBER;

pub(crate) fn read_model(text: &str, dates: &Dates, notes: &mut Vec<String>) -> Result<Model, Fault> {
    let document = Document::parse(text)?;
    let root = Node::root(&document);
    super::check_version(root, MODEL.what)?;
    let fields = MODEL.read(root).map_err(|fault| as_result(root).unwrap_or(fault))?;
    let tasks = fields.require("tasks")?.list("\"tasks\"", MAX_TASKS)?;
    let resources = fields.list("resources", MAX_RESOURCES)?;
    let links = fields.list("links", MAX_LINKS)?;

    let length = |key| fields.get(key).map_or(0, Node::length);
    let mut reader = ModelReader::new(length("resources"), length("tasks"));
    reader.model.clock = fields.get("calendar").map(|node| calendar::read_clock(node, dates)).transpose()?;
    dates.apply_to_model(&mut reader.model, notes).map_err(Fault::in_file)?;
    if let Some(named) = fields.get("calendars") {
        reader.calendars.declare(named, reader.model.clock.as_ref())?;
    }
    resources.into_iter().try_for_each(|node| reader.read_resource(node))?;
    tasks.into_iter().try_for_each(|node| reader.read_task(node))?;
    reader.read_members()?;
    links.into_iter().try_for_each(|node| reader.read_link(node))?;
    fields.list("one_of", MAX_LINKS)?.try_for_each(|node| reader.read_one_of(node))?;
    fields.list("rules", MAX_LINKS)?.try_for_each(|node| reader.read_rule(node))?;
    fields.get("measures").map_or(Ok(()), |node| reader.read_measures(node))?;

    reader.model.horizon = reader.time(&fields, "horizon", TimeRole::LatestEnd)?;
    if let Some(first) = reader.early_dates.first() {
        notes.push(format!("deadlines before the start, such as {first}, are taken as time 0"));
    }
    let mut model = reader.model;
    model.prefer_on_time = fields.flag("prefer_on_time")?;
    model.status_date = fields.get("status_date").map(super::tracking::read_start).transpose()?;

    if let Some(objective) = fields.get("objective") {
        model.objective = objective::read(objective, &model, &reader.tasks)?;
    }
    model.validate().map_err(|error| {
        let element = |key, index| fields.list(key, usize::MAX).ok()?.nth(index);
        let node = match error.subject() {
            Subject::Resource(index) => element("resources", index),
            Subject::Task(index) => element("tasks", index),
            Subject::Link(index) => element("links", model.link_place(index)),
            Subject::ConditionalLink(index) => element("links", model.conditional_link_place(index)),
            Subject::Rule(index) => element("rules", index),
            Subject::Measure(index) => {
                fields.get("measures").and_then(|node| Some(logic::measures_by_name(node).ok()?.get(index)?.0))
            }
            Subject::OneOf(index) => element("one_of", index),
            Subject::Objective => fields.get("objective"),
            _ => None,
        };
        node.unwrap_or(root).fault(error.to_string())
    })?;
    reader.with_own_calendar.into_iter().for_each(|resource| spell_out_leave(&mut model, resource));
    notes.extend(gantline_model::slips::in_rules(&model));
    Ok(model)
}

/// The fault for a file that Gantline wrote as an answer, whose keys are no slips.
fn as_result(root: Node) -> Option<Fault> {
    let get = |name| root.entries(MODEL.what).ok()?.find(|(key, _)| key.as_text() == Some(name)).map(|entry| entry.1);
    let statuses = [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown].map(status_name);
    let is_result = get("status").and_then(Node::as_text).is_some_and(|status| statuses.contains(&status))
        || get("points").and(get("complete")).is_some()
        || get("runs").and(get("failed_runs")).is_some();
    is_result.then(|| root.fault("this is a result, not a model; give the model that it was made from"))
}

struct ModelReader<'a> {
    model: Model,
    resources: Names<'a>,
    tasks: Names<'a>,
    /// A flag for each resource; all are clear between calls of `read_by_resource`.
    is_listed: Vec<bool>,
    modes: usize,
    calendars: OwnCalendars<'a>,
    /// The resources whose calendar is given in full, not by name.
    with_own_calendar: Vec<ResourceId>,
    early_dates: Vec<String>,
    /// Each span with the list of its members, which may come later in the file.
    spans: Vec<(TaskId, Node<'a>)>,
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
            modes: 0,
            calendars: OwnCalendars::default(),
            with_own_calendar: Vec::new(),
            early_dates: Vec::new(),
            spans: Vec::new(),
        }
    }

    /// The number or date under `key`.
    fn time<const N: usize>(&mut self, fields: &Fields<N>, key: &str, role: TimeRole) -> Result<Option<Time>, Fault> {
        let clock = self.model.clock.as_ref();
        fields.get(key).map(|node| calendar::read_time(node, key, role, clock, &mut self.early_dates)).transpose()
    }

    fn read_one_of(&mut self, node: Node) -> Result<(), Fault> {
        let names = node.list("each entry of \"one_of\"", MAX_TASKS)?;
        self.model.one_of.push(names.map(|name| self.tasks.find(name).map(TaskId::new)).collect::<Result<_, _>>()?);
        Ok(())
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
        link.min = fields.number("min", SIGNED)?.unwrap_or(0);
        link.max = fields.number("max", SIGNED)?;
        let when = self.read_facts(&fields, "if")?;
        if when.is_empty() {
            self.model.add_link(link);
        } else {
            self.model.add_link_if(link, when);
        }
        Ok(())
    }
}
