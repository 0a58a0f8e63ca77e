use gantline_model::{Duration, MAX_NUMBER, Mode, Need, ResourceId, Split, SplitLimits, Task};

use super::calendar::TimeRole;
use super::{AMOUNTS, ModelReader, SIGNED};
use crate::error::Fault;
use crate::json::node::{Fields, Node, Shape};
use crate::json::tracking::{self, FLOATS, float_name};
use crate::limits::{MAX_LEVELS, MAX_MODES, MAX_OUTLINE_DEPTH, MAX_RESOURCES};
use crate::text::quote;

pub(super) static TASK: Shape<37> = Shape::closed(
    "a task",
    [
        "name",
        "duration",
        "uses",
        "needs",
        "provides",
        "consumes",
        "produces",
        "states",
        "cost",
        "modes",
        "release",
        "deadline",
        "latest_start",
        "earliest_end",
        "due",
        "weight",
        "due_from",
        "early_weight",
        "optional",
        "skip_cost",
        "family",
        "breaks",
        "calendar",
        "split",
        "blocking",
        "spans",
        "outline",
        "priority",
        "as_late_as_possible",
        "start_milestone",
        "helper",
        "id",
        "percent_complete",
        "actual_start",
        "actual_finish",
        "stored",
        "baseline",
    ],
);
pub(super) static MODE: Shape<9> = Shape::closed(
    "a mode",
    ["name", "duration", "uses", "needs", "provides", "consumes", "produces", "states", "cost"],
);
pub(super) static NEED: Shape<4> = Shape::closed("a need", ["any_of", "skill", "count", "amount"]);
pub(super) static RANGE: Shape<2> = Shape::closed("a range of durations", ["min", "max"]);
pub(super) static UNCERTAIN: Shape<2> = Shape::closed("an uncertain duration", ["best", "worst"]);
pub(super) static LEVELS: Shape<1> = Shape::closed("a duration with levels", ["levels"]);
/// The keys of all three, so that a slip in any is recognised.
static DURATION: Shape<5> = Shape::closed("\"duration\"", ["min", "max", "best", "worst", "levels"]);
pub(super) static SPLIT: Shape<8> = Shape::closed(
    "\"split\"",
    ["min_piece", "max_piece", "min_pause", "max_pause", "min_pauses", "max_pauses", "required", "holds"],
);

impl<'a> ModelReader<'a> {
    pub(super) fn read_task(&mut self, node: Node<'a>) -> Result<(), Fault> {
        let fields = TASK.read(node)?;
        let name = self.tasks.declare(fields.require("name")?)?;
        self.modes += fields.get("modes").map_or(1, Node::length);
        if self.modes > MAX_MODES {
            return Err(node.fault(format!("there are more modes than the limit of {MAX_MODES}")));
        }
        let modes = if fields.get("spans").is_some() {
            if let Some((key, value)) = ["duration", "modes"].into_iter().find_map(|key| Some((key, fields.get(key)?)))
            {
                return Err(value.fault(format!("a span has no \"{key}\"; it lasts as long as its members")));
            }
            vec![self.read_mode(&fields, Duration::AtLeast(0))?]
        } else if fields.get("modes").is_some() {
            self.read_modes(&fields)?
        } else {
            vec![self.read_mode(&fields, read_duration(fields.require("duration")?)?)?]
        };
        let mut task = Task::with_modes(name, modes);
        task.release = self.time(&fields, "release", TimeRole::EarliestStart)?.unwrap_or(0);
        task.deadline = self.time(&fields, "deadline", TimeRole::LatestEnd)?;
        task.latest_start = self.time(&fields, "latest_start", TimeRole::LatestStart)?;
        task.earliest_end = self.time(&fields, "earliest_end", TimeRole::EarliestEnd)?;
        task.due = self.time(&fields, "due", TimeRole::Due)?;
        task.due_from = self.time(&fields, "due_from", TimeRole::DueFrom)?;
        task.early_weight = fields.number("early_weight", AMOUNTS)?;
        task.weight = fields.number("weight", AMOUNTS)?.unwrap_or(1);
        task.optional = fields.flag("optional")?;
        task.skip_cost = fields.number("skip_cost", SIGNED)?.unwrap_or(0);
        task.family = fields.text("family")?.map(str::to_owned);
        task.breaks = fields.intervals("breaks", AMOUNTS)?;
        task.calendar =
            fields.get("calendar").map(|own| self.calendars.read(own, self.model.clock.as_ref())).transpose()?;
        task.split = fields.get("split").map_or(Ok(Split::Never), read_split)?;
        task.blocking = fields.flag("blocking")?;
        let summaries =
            fields.list("outline", MAX_OUTLINE_DEPTH)?.map(|name| name.text("a summary").map(str::to_owned));
        task.outline = summaries.collect::<Result<_, _>>()?;
        task.priority = fields.number("priority", SIGNED)?.unwrap_or(0);
        task.as_late_as_possible =
            fields.get("as_late_as_possible").map(|float| float.choice("float", &FLOATS, float_name)).transpose()?;
        task.start_milestone = fields.flag("start_milestone")?;
        task.helper = fields.flag("helper")?;
        task.tracking = tracking::read(&fields)?;
        let id = self.model.add_task(task);
        self.spans.extend(fields.get("spans").map(|members| (id, members)));
        Ok(())
    }

    /// Gives the spans their members, once all tasks are known.
    pub(super) fn read_members(&mut self) -> Result<(), Fault> {
        for (span, list) in std::mem::take(&mut self.spans) {
            let members = self.read_tasks(list, "spans")?;
            if members.is_empty() {
                return Err(list.fault(format!("the span {} needs at least one member", quote(&self.model[span].name))));
            }
            self.model[span].spans = members;
        }
        Ok(())
    }

    fn read_modes<const N: usize>(&mut self, task: &Fields<N>) -> Result<Vec<Mode>, Fault> {
        for key in MODE.keys.into_iter().filter(|&key| key != "name") {
            if let Some(value) = task.get(key) {
                return Err(
                    value.fault(format!("a task with \"modes\" has no \"{key}\" of its own; give it in each mode"))
                );
            }
        }
        let read_named = |node| {
            let fields = MODE.read(node)?;
            let mut mode = self.read_mode(&fields, read_duration(fields.require("duration")?)?)?;
            mode.name = fields.text("name")?.map(str::to_owned);
            Ok(mode)
        };
        task.list("modes", MAX_MODES)?.map(read_named).collect()
    }

    /// Reads the keys that a task and a mode share.
    fn read_mode<const N: usize>(&mut self, fields: &Fields<N>, duration: Duration) -> Result<Mode, Fault> {
        let mut mode = Mode::new(duration);
        mode.needs = fields.list("needs", MAX_RESOURCES)?.map(|need| self.read_need(need)).collect::<Result<_, _>>()?;
        for (key, amounts) in [
            ("uses", &mut mode.uses),
            ("provides", &mut mode.provides),
            ("consumes", &mut mode.consumes),
            ("produces", &mut mode.produces),
        ] {
            if let Some(node) = fields.get(key) {
                *amounts =
                    self.read_by_resource(node, key, |it| it.number(format_args!("an amount in \"{key}\""), AMOUNTS))?;
            }
        }
        if let Some(node) = fields.get("states") {
            mode.states = self.read_by_resource(node, "states", |accepted| {
                let states = accepted.list("the accepted states", usize::MAX)?;
                states.map(|state| state.text("a state").map(str::to_owned)).collect()
            })?;
        }
        mode.cost = fields.number("cost", SIGNED)?.unwrap_or(0);
        Ok(mode)
    }

    fn read_need(&self, node: Node) -> Result<Need, Fault> {
        let fields = NEED.read(node)?;
        let need = match (fields.get("any_of"), fields.text("skill")?) {
            (Some(list), None) => Need::any_of(self.read_resources(list, "any_of")?),
            (None, Some(skill)) => Need::skill(skill),
            _ => return Err(node.fault("a need takes either \"any_of\" or \"skill\"")),
        };
        let count = fields.number("count", AMOUNTS)?.unwrap_or(1);
        Ok(need.count(count).amount(fields.number("amount", 1..=MAX_NUMBER)?.unwrap_or(1)))
    }

    /// Reads the `{"resource": value}` under `key`.
    fn read_by_resource<T>(
        &mut self,
        node: Node,
        key: &str,
        read_value: impl Fn(Node) -> Result<T, Fault>,
    ) -> Result<Vec<(ResourceId, T)>, Fault> {
        let entries = || node.entries(format_args!("\"{key}\""));
        let mut values = Vec::with_capacity(entries()?.count());
        for (name, value) in entries()? {
            let resource = self.resources.find(name)?;
            if std::mem::replace(&mut self.is_listed[resource], true) {
                let repeated = quote(self.resources.in_order[resource]);
                return Err(name.fault(format!("the key {repeated} appears twice in \"{key}\"")));
            }
            values.push((ResourceId::new(resource), read_value(value)?));
        }
        values.iter().for_each(|(resource, _)| self.is_listed[resource.index()] = false);
        // The order of keys means nothing in JSON, so it must not steer the search.
        values.sort_unstable_by_key(|&(resource, _)| resource);
        Ok(values)
    }
}

fn read_duration(node: Node) -> Result<Duration, Fault> {
    if node.is_list() {
        return Err(node.fault(concat!(
            r#""duration" cannot be a list; write {"levels": [2, 4]} for criticality levels, "#,
            r#"{"min": 2, "max": 4} to let the solver pick, or {"best": 2, "worst": 4} if it is uncertain"#
        )));
    }
    if !node.is_object() {
        return node.number("\"duration\"", AMOUNTS).map(Duration::Fixed);
    }
    let fields = DURATION.read(node)?;
    let needed = |what: &str, key: &str| {
        fields.number(key, AMOUNTS)?.ok_or_else(|| node.fault(format!("{what} needs \"{key}\"")))
    };
    match [&RANGE.keys[..], &UNCERTAIN.keys, &LEVELS.keys].map(|keys| keys.iter().any(|key| fields.get(key).is_some()))
    {
        [true, false, false] => {
            let min = needed(RANGE.what, "min")?;
            Ok(fields.number("max", AMOUNTS)?.map_or(Duration::AtLeast(min), |max| Duration::Range { min, max }))
        }
        [false, true, false] => {
            Ok(Duration::Uncertain { best: needed(UNCERTAIN.what, "best")?, worst: needed(UNCERTAIN.what, "worst")? })
        }
        [false, false, true] => {
            let levels = fields.list("levels", MAX_LEVELS)?.map(|level| level.number("a time in \"levels\"", AMOUNTS));
            levels.collect::<Result<_, _>>().map(Duration::Levels)
        }
        _ => Err(node.fault("\"duration\" takes either \"min\" and \"max\", or \"best\" and \"worst\", or \"levels\"")),
    }
}

fn read_split(node: Node) -> Result<Split, Fault> {
    if node.as_text() == Some("breaks") {
        return Ok(Split::OverBreaks);
    }
    if !node.is_object() {
        return Err(node.fault("\"split\" must be \"breaks\", or an object of limits such as {} to pause at any time"));
    }
    let fields = SPLIT.read(node)?;
    let mut limits = SplitLimits::default();
    limits.min_piece = fields.number("min_piece", AMOUNTS)?.unwrap_or(0);
    limits.max_piece = fields.number("max_piece", AMOUNTS)?;
    limits.min_pause = fields.number("min_pause", AMOUNTS)?.unwrap_or(0);
    limits.max_pause = fields.number("max_pause", AMOUNTS)?;
    limits.min_pauses = fields.number("min_pauses", AMOUNTS)?.unwrap_or(0);
    limits.max_pauses = fields.number("max_pauses", AMOUNTS)?;
    limits.required = fields.intervals("required", AMOUNTS)?;
    limits.holds = fields.flag("holds")?;
    Ok(limits.into())
}
