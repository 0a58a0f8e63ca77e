use std::ops::RangeInclusive;

use foldhash::HashMap;
use gantline_model::{
    Conditional, Interval, Model, Outcome, Placement, ResourceId, Schedule, Score, Statistics, Status, TaskId, score,
};

use super::document::Document;
use super::node::{Node, Shape};
use super::{status_name, unmet};
use crate::error::Fault;
use crate::limits::{MAX_JSON_ITEMS, MAX_RESOURCES, MAX_TASKS};
use crate::suggest;
use crate::text::quote;

static RESULT: Shape<12> = Shape::open(
    "the result",
    [
        "version",
        "status",
        "objective",
        "bound",
        "conditional",
        "best_case",
        "seconds",
        "statistics",
        "tasks",
        "helpers",
        "unmet",
        "order",
    ],
);
static ROW: Shape<7> = Shape::open("a task's row", ["name", "start", "end", "mode", "pieces", "assigned", "absent"]);
static STATISTICS: Shape<2> = Shape::open("\"statistics\"", ["conflicts", "work"]);

const STATUSES: [Status; 4] = [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown];

/// Wider than a model's numbers, which add up, yet a difference of two cannot overflow. A negative time is for the
/// checker to report.
const TIMES: RangeInclusive<i64> = -1_000_000_000_000_000_000..=1_000_000_000_000_000_000;

pub(crate) fn read_result(text: &str, model: &Model) -> Result<Outcome, Fault> {
    let document = Document::parse(text)?;
    let root = Node::root(&document);
    super::check_version(root, RESULT.what)?;
    let fields = RESULT.read(root)?;

    let has_schedule = fields.get("tasks").is_some();
    let is_unmet = fields.get("status").and_then(Node::as_text) == Some(unmet::STATUS);
    let mut outcome = Outcome::new(match fields.get("status") {
        Some(_) if is_unmet => Status::Unknown,
        Some(status) => status.choice("status", &STATUSES, status_name)?,
        None if has_schedule => Status::Feasible,
        None => return Err(root.fault("the result needs \"status\" or \"tasks\"")),
    });
    if has_schedule {
        let names = Names::of(model);
        let mut schedule =
            read_schedule(fields.list("tasks", MAX_TASKS)?.chain(fields.list("helpers", MAX_TASKS)?), &names)?;
        schedule.order = fields.get("order").map(|order| read_order(order, &names)).transpose()?;
        outcome.schedule = Some(schedule);
    } else if let Some(order) = fields.get("order") {
        return Err(order.fault("a result with an \"order\" needs \"tasks\" too"));
    }
    if is_unmet {
        unmet::read(fields.require("unmet")?, &Names::of(model), &mut outcome)?;
    }
    outcome.best_case = fields.number("best_case", TIMES)?;
    outcome.objective = fields.get("objective").map(|node| read_score(node, "\"objective\"")).transpose()?;
    if outcome.objective.is_none() && fields.get("status").is_none() {
        // A bare schedule claims nothing, so it cannot be wrong about its objective.
        outcome.objective = outcome.schedule.as_ref().map(|schedule| score(model, schedule));
    }
    outcome.bound = fields.get("bound").map(|node| read_score(node, "\"bound\"")).transpose()?;
    outcome.conditional = Conditional(fields.flag("conditional")?);
    outcome.seconds = fields.get("seconds").map_or(Ok(0.0), |node| node.decimal("\"seconds\""))?;
    outcome.statistics = fields.get("statistics").map(read_statistics).transpose()?.unwrap_or_default();
    Ok(outcome)
}

pub(super) struct Names<'a> {
    model: &'a Model,
    index_of: HashMap<&'a str, usize>,
    resources: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn of(model: &'a Model) -> Self {
        Self {
            model,
            index_of: model.tasks.iter().map(|task| task.name.as_str()).zip(0..).collect(),
            resources: model.resources.iter().map(|resource| resource.name.as_str()).zip(0..).collect(),
        }
    }

    pub(super) fn find_resource(&self, node: Node) -> Result<ResourceId, Fault> {
        let name = node.text("a resource in \"assigned\"")?;
        let known = self.model.resources.iter().map(|resource| resource.name.as_str());
        let unknown = || node.fault(suggest::unknown_name("resource", name, known));
        self.resources.get(name).copied().map(ResourceId::new).ok_or_else(unknown)
    }

    pub(super) fn find(&self, node: Node, what: &str) -> Result<usize, Fault> {
        let name = node.text(what)?;
        let known = self.model.tasks.iter().map(|task| task.name.as_str());
        self.index_of.get(name).copied().ok_or_else(|| node.fault(suggest::unknown_name("task", name, known)))
    }
}

fn read_order(order: Node, names: &Names) -> Result<Vec<(TaskId, TaskId)>, Fault> {
    let task = |node: Node| names.find(node, "a task in \"order\"").map(TaskId::new);
    let read_pair = |pair: Node| match pair.list("a pair", 2).map(|mut tasks| (tasks.next(), tasks.next())) {
        Ok((Some(first), Some(second))) => Ok((task(first)?, task(second)?)),
        _ => Err(pair.fault("each entry of \"order\" must be a list of two task names, as in [\"dig\", \"pour\"]")),
    };
    order.list("\"order\"", MAX_JSON_ITEMS)?.map(read_pair).collect()
}

fn read_schedule<'a>(rows: impl Iterator<Item = Node<'a>>, names: &Names) -> Result<Schedule, Fault> {
    let tasks = &names.model.tasks;
    let mut placements = vec![None; tasks.len()];
    let mut has_row = vec![false; tasks.len()];
    for row in rows {
        let fields = ROW.read(row)?;
        let name_node = fields.require("name")?;
        let index = names.find(name_node, "\"name\"")?;
        if std::mem::replace(&mut has_row[index], true) {
            return Err(name_node.fault(format!("the task {} has two rows", quote(&tasks[index].name))));
        }
        if !fields.flag("absent")? {
            let mut placement =
                Placement::new(fields.required_number("start", TIMES)?, fields.required_number("end", TIMES)?);
            placement.mode = fields.number("mode", 0..=i64::from(u32::MAX))?.unwrap_or(0) as usize;
            placement.pieces = joined(fields.intervals("pieces", TIMES)?);
            let whole = Interval::new(placement.start, placement.end);
            // A task that never pauses lists no pieces, unless it is blocking.
            if !tasks[index].blocking && placement.pieces == [whole] {
                placement.pieces.clear();
            } else if tasks[index].blocking && fields.get("pieces").is_none() && whole.start < whole.end {
                placement.pieces.push(whole);
            }
            let teams = fields.list("assigned", MAX_RESOURCES)?.map(|team| read_team(team, names));
            placement.assigned = teams.collect::<Result<_, _>>()?;
            placements[index] = Some(placement);
        }
    }
    Ok(Schedule::new(placements))
}

fn read_team(team: Node, names: &Names) -> Result<Vec<ResourceId>, Fault> {
    team.list("each entry of \"assigned\"", MAX_RESOURCES)?.map(|name| names.find_resource(name)).collect()
}

/// Pieces that touch are one piece. Any other oddity is for the checker.
fn joined(mut pieces: Vec<Interval>) -> Vec<Interval> {
    pieces.dedup_by(|later, earlier| {
        let touches = later.start == earlier.end;
        if touches {
            earlier.end = later.end;
        }
        touches
    });
    pieces
}

fn read_score(node: Node, what: &str) -> Result<Score, Fault> {
    let value = |node: Node| node.number(what, i64::MIN..=i64::MAX);
    if node.is_list() {
        Ok(Score::ranked(node.list(what, MAX_JSON_ITEMS)?.map(value).collect::<Result<_, _>>()?))
    } else {
        value(node).map(Score::from)
    }
}

fn read_statistics(node: Node) -> Result<Statistics, Fault> {
    let fields = STATISTICS.read(node)?;
    let mut statistics = Statistics::default();
    statistics.conflicts = fields.number("conflicts", 0..=i64::MAX)?.unwrap_or(0) as u64;
    statistics.work = fields.number("work", 0..=i64::MAX)?.unwrap_or(0) as u64;
    Ok(statistics)
}
