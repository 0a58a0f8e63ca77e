//! A result of an earlier version of a model, carried over to the present one.

use foldhash::HashSet;
use gantline_model::{Clock, Interval, Model, Placement, Resource, Schedule, Task, Time};

use super::document::Document;
use super::identities::{Identity, match_rows};
use super::node::{Node, Shape};
use super::read_result;
use crate::error::Fault;
use crate::limits::MAX_TASKS;
use crate::text::quote;

static RESULT: Shape<3> = Shape::open("the result", ["tasks", "helpers", "unit_minutes"]);
static ROW: Shape<6> = Shape::open("a task's row", ["name", "id", "start_date", "resume_date", "end_date", "assigned"]);

/// A note names no more tasks than this.
const MOST_NAMED: usize = 5;

/// Rows go to the tasks of the same id or name. The model's time axis may have changed since, with its unit,
/// its start or its holidays, so dates count before numbers.
pub(crate) fn read_earlier(text: &str, model: &Model, notes: &mut Vec<String>) -> Result<Schedule, Fault> {
    let document = Document::parse(text)?;
    let root = Node::root(&document);
    let fields = RESULT.read(root)?;
    if fields.get("tasks").is_none() {
        return Err(root.fault("the result holds no schedule to start from"));
    }
    let rows: Vec<Node> = fields.list("tasks", MAX_TASKS)?.chain(fields.list("helpers", MAX_TASKS)?).collect();
    let shown = fields.get("tasks").map_or(0, Node::length);
    let tasks: Vec<_> =
        model.tasks.iter().map(|it| Identity { name: &it.name, id: it.tracked().id.as_deref() }).collect();
    let matches = match_rows(&rows.iter().copied().map(identity).collect::<Result<Vec<_>, _>>()?, &tasks);
    let as_it_was = model_of(&rows, model, &matches)?;
    let placements = read_result(text, &as_it_was)?.schedule.unwrap_or_default().tasks;
    let unit = fields.number("unit_minutes", 1..=i64::from(i32::MAX))?;

    let (mut earlier, mut gone) = (vec![None; model.tasks.len()], Vec::new());
    for (position, (row, placement)) in rows.into_iter().zip(placements).enumerate() {
        let Some(index) = matches[position] else {
            gone.extend((position < shown).then(|| quote(&as_it_was.tasks[position].name)));
            continue;
        };
        earlier[index] = match (placement, &model.clock) {
            (Some(at), Some(clock)) => Some(on_axis(at, row, unit, &model.tasks[index], clock)?),
            (placement, _) => placement,
        };
        for team in earlier[index].iter_mut().flat_map(|at| &mut at.assigned) {
            team.retain(|resource| resource.index() < model.resources.len());
        }
    }
    if gone.len() == shown && !gone.is_empty() {
        return Err(root.fault("no task of the result is in the model"));
    }
    if !gone.is_empty() {
        let more =
            if gone.len() > MOST_NAMED { format!(" and {} more", gone.len() - MOST_NAMED) } else { String::new() };
        gone.truncate(MOST_NAMED);
        notes.push(format!("the earlier result has tasks that the model has not: {}{more}", gone.join(", ")));
    }
    Ok(Schedule::new(earlier))
}

fn identity(row: Node<'_>) -> Result<Identity<'_>, Fault> {
    let fields = ROW.read(row)?;
    Ok(Identity { name: fields.require("name")?.text("\"name\"")?, id: fields.get("id").and_then(Node::as_text) })
}

/// A model that has all that the rows name. Resources that are gone come after those of `model`.
fn model_of(rows: &[Node], model: &Model, matches: &[Option<usize>]) -> Result<Model, Fault> {
    let mut as_it_was = Model::new();
    as_it_was.resources.extend(model.resources.iter().map(|resource| Resource::machine(&resource.name)));
    let mut known: HashSet<&str> = model.resources.iter().map(|resource| resource.name.as_str()).collect();
    for (&row, matched) in rows.iter().zip(matches) {
        let fields = ROW.read(row)?;
        let mut task = Task::new(fields.require("name")?.text("\"name\"")?, 0);
        task.blocking = matched.is_some_and(|index| model.tasks[index].blocking);
        as_it_was.add_task(task);
        for team in fields.list("assigned", usize::MAX)? {
            let names = team.list("each entry of \"assigned\"", usize::MAX)?.filter_map(Node::as_text);
            as_it_was.resources.extend(names.filter(|name| known.insert(name)).map(Resource::machine));
        }
    }
    Ok(as_it_was)
}

/// The placement in the times of `clock`, from those of a result whose unit was `unit` minutes.
fn on_axis(mut at: Placement, row: Node, unit: Option<i64>, task: &Task, clock: &Clock) -> Result<Placement, Fault> {
    let fields = ROW.read(row)?;
    // The times of a task under way are those of its remaining work.
    let dates = fields
        .text("resume_date")?
        .or(fields.text("start_date")?)
        .zip(fields.text("end_date")?)
        .filter(|_| clock.has_dates());
    let (before, now) = (unit.unwrap_or(clock.unit_minutes()), clock.unit_minutes());
    let rescaled =
        |time: Time| time.checked_mul(before).filter(|minutes| minutes % now == 0).map(|minutes| minutes / now);
    let piece = |piece: &Interval| Some(Interval::new(rescaled(piece.start)?, rescaled(piece.end)?));
    let is_whole = (|| {
        at.start = rescaled(at.start)?;
        at.end = rescaled(at.end)?;
        at.pieces = at.pieces.iter().map(piece).collect::<Option<_>>()?;
        Some(())
    })()
    .is_some();

    let Some((start, end)) = dates else {
        let cause =
            format!("these times, in units of {before} minutes, are not whole in the model's unit of {now} minutes");
        return if is_whole { Ok(at) } else { Err(row.fault(cause)) };
    };
    let is_in_range = (0..=gantline_model::MAX_NUMBER).contains(&at.start)
        && (at.start..=gantline_model::MAX_NUMBER).contains(&at.end);
    let texts = || if task.has_started() { clock.texts(at.start, at.end) } else { clock.task_texts(task, &at) };
    if is_whole && is_in_range && texts() == (start.to_owned(), end.to_owned()) {
        return Ok(at);
    }
    if task.split.limits().is_some() && !at.pieces.is_empty() {
        return Err(row.fault("the model's calendar has changed, and the pieces of this task have no dates to go by"));
    }
    let is_instant = at.start == at.end;
    let end = clock.parse_end_time(end).map_err(|cause| row.fault(cause))?.max(0);
    let start =
        if is_instant && at.start > 0 { end } else { clock.parse_time(start).map_err(|cause| row.fault(cause))? };
    let work = at.pieces.iter().fold(0, |sum: Time, piece| sum.saturating_add(piece.end - piece.start));
    (at.start, at.end, at.pieces) = (start, if is_instant { start } else { end.max(start) }, Vec::new());
    // A blocking task's dates do not say when its work ends, so that keeps its length.
    let work_end = at.end.min(start.saturating_add(work));
    at.pieces.extend((task.blocking && start < work_end).then(|| Interval::new(start, work_end)));
    Ok(at)
}
