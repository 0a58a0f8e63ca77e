use std::ops::RangeInclusive;

use foldhash::HashMap;
use gantline_model::{Interval, Model, Outcome, Placement, Schedule, Score, Statistics, Status, score};

use super::document::Document;
use super::node::{Children, Node, Shape};
use super::status_name;
use crate::error::Fault;
use crate::limits::{MAX_JSON_ITEMS, MAX_TASKS};
use crate::suggest;
use crate::text::quote;

static RESULT: Shape<7> =
    Shape::open("the result", ["version", "status", "objective", "bound", "seconds", "statistics", "tasks"]);
static ROW: Shape<6> = Shape::open("a task's row", ["name", "start", "end", "mode", "pieces", "absent"]);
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
    let mut outcome = Outcome::new(match fields.get("status") {
        Some(status) => status.choice("status", &STATUSES, status_name)?,
        None if has_schedule => Status::Feasible,
        None => return Err(root.fault("the result needs \"status\" or \"tasks\"")),
    });
    if has_schedule {
        outcome.schedule = Some(read_schedule(fields.list("tasks", MAX_TASKS)?, model)?);
    }
    outcome.objective = fields.get("objective").map(|node| read_score(node, "\"objective\"")).transpose()?;
    if outcome.objective.is_none() && fields.get("status").is_none() {
        // A bare schedule claims nothing, so it cannot be wrong about its objective.
        outcome.objective = outcome.schedule.as_ref().map(|schedule| score(model, schedule));
    }
    outcome.bound = fields.get("bound").map(|node| read_score(node, "\"bound\"")).transpose()?;
    outcome.seconds = fields.get("seconds").map_or(Ok(0.0), |node| node.decimal("\"seconds\""))?;
    outcome.statistics = fields.get("statistics").map(read_statistics).transpose()?.unwrap_or_default();
    Ok(outcome)
}

fn read_schedule(rows: Children, model: &Model) -> Result<Schedule, Fault> {
    let names = || model.tasks.iter().map(|task| task.name.as_str());
    let index_of: HashMap<&str, usize> = names().zip(0..).collect();
    let mut placements = vec![None; model.tasks.len()];
    let mut has_row = vec![false; model.tasks.len()];
    for row in rows {
        let fields = ROW.read(row)?;
        let name_node = fields.require("name")?;
        let name = name_node.text("\"name\"")?;
        let &index = index_of.get(name).ok_or_else(|| name_node.fault(suggest::unknown_name("task", name, names())))?;
        if std::mem::replace(&mut has_row[index], true) {
            return Err(name_node.fault(format!("the task {} has two rows", quote(name))));
        }
        if !fields.flag("absent")? {
            let mut placement =
                Placement::new(fields.required_number("start", TIMES)?, fields.required_number("end", TIMES)?);
            placement.mode = fields.number("mode", 0..=i64::from(u32::MAX))?.unwrap_or(0) as usize;
            placement.pieces = joined(fields.intervals("pieces", TIMES)?, &placement);
            placements[index] = Some(placement);
        }
    }
    Ok(Schedule::new(placements))
}

/// Pieces that touch are one piece, and a task that never pauses lists none. Any other oddity is for the checker.
fn joined(mut pieces: Vec<Interval>, placement: &Placement) -> Vec<Interval> {
    pieces.dedup_by(|later, earlier| {
        let touches = later.start == earlier.end;
        if touches {
            earlier.end = later.end;
        }
        touches
    });
    if pieces == [Interval::new(placement.start, placement.end)] { Vec::new() } else { pieces }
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
