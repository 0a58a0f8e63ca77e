//! What there is to say about one task.

use gantline_model::exhaustive::DurationCase;
use gantline_model::{TaskId, Time, printable};

use super::{Chart, slack};
use crate::placed::Placed;
use crate::text::{amounts, first_few, listed};
use crate::times::Times;

/// Labels and values, without those that do not apply.
pub(crate) fn of_task(chart: &Chart<'_>, id: TaskId) -> Vec<(&'static str, String)> {
    let (model, times) = (chart.page.model, Times::of(chart.page.model));
    let Some(placed) = Placed::get(model, chart.schedule, id) else {
        return vec![("Left out", format!("at a cost of {}", model[id].skip_cost))];
    };
    let Placed { task, mode, at, .. } = placed;
    let [start, end] = times.start_and_end(at.start, at.end);
    let mode_name = mode.name.as_deref().map(|name| printable(name).into_owned());
    let date =
        |time: Time| if time < 0 { format!("{} before the start", times.length(-time)) } else { times.end(time) };
    let due = task.due.map(|due| match at.end - due {
        late @ 1.. => format!("{}, missed by {}", date(due), times.length(late)),
        _ => date(due),
    });
    let due_from = task.due_from.map(|from| match from - at.end {
        early @ 1.. => format!("{}, early by {}", date(from), times.length(early)),
        _ => date(from),
    });
    let states = mode.states.iter().map(|(resource, accepted)| {
        printable(&format!("{}: {}", model[*resource].name, accepted.join(" or "))).into_owned()
    });
    let pieces = placed.pieces().map(|piece| times.stretch(piece.start, piece.end));
    let facts = [
        ("Start", Some(start)),
        ("End", Some(end)),
        ("Length", Some(length(placed, times))),
        ("Pieces", (at.pieces.len() > 1).then(|| first_few(pieces)).flatten()),
        ("Blocks", placed.blocked().map(|held| times.stretch(held.start, held.end))),
        ("Spans", placed.members(model, chart.schedule)),
        ("Criticality", (chart.levels > 1).then(|| placed.criticality().to_string())),
        ("Slack", slack(chart.page, id).map(|slack| if slack == 0 { "none".to_owned() } else { times.length(slack) })),
        ("Critical chain", chart.rows[id.index()].is_critical.then(|| "yes".to_owned())),
        ("Mode", mode_name.or_else(|| (task.modes.len() > 1).then(|| at.mode.to_string()))),
        ("Uses", amounts(model, mode.uses.iter().copied())),
        ("Assigned", placed.assigned(model)),
        ("Batch", chart.batches.text(model, placed)),
        ("Provides", amounts(model, mode.provides.iter().copied())),
        ("Consumes", amounts(model, mode.consumes.iter().copied())),
        ("Produces", amounts(model, mode.produces.iter().copied())),
        ("States", listed(states)),
        ("Family", task.family.as_deref().map(|family| printable(family).into_owned())),
        ("Setup", chart.setups.text(id)),
        ("Cost", (mode.cost != 0).then(|| mode.cost.to_string())),
        ("Release", (task.release > 0).then(|| times.start(task.release))),
        ("Latest start", task.latest_start.map(|time| times.start(time))),
        ("Earliest end", task.earliest_end.map(|time| times.end(time))),
        ("Due from", due_from),
        ("Due", due),
        ("Deadline", task.deadline.map(|deadline| times.end(deadline))),
    ];
    facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
}

fn length(placed: Placed<'_>, times: Times<'_>) -> String {
    match placed.mode.duration.case() {
        DurationCase::Uncertain { best, worst } => {
            format!("{} at best, {} at worst", times.length(best), times.length(worst))
        }
        DurationCase::Levels(lengths) if lengths.len() > 1 => {
            format!("{} by level", listed(lengths.iter().map(|&it| times.length(it))).unwrap_or_default())
        }
        DurationCase::Fixed(_) | DurationCase::Range { .. } | DurationCase::AtLeast(_) | DurationCase::Levels(_) => {
            times.length(placed.worked())
        }
    }
}
