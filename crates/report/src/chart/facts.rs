//! What there is to say about one task.

use gantline_model::exhaustive::DurationCase;
use gantline_model::{Model, ResourceId, TaskId, printable};

use super::{Chart, slack};
use crate::placed::Placed;
use crate::times::Times;

const NAMED_PIECES: usize = 6;

/// Labels and values, without those that do not apply.
pub(crate) fn of_task(chart: &Chart<'_>, id: TaskId) -> Vec<(&'static str, String)> {
    let (model, times) = (chart.page.model, Times::of(chart.page.model));
    let Some(placed) = Placed::get(model, chart.schedule, id) else {
        return vec![("Left out", format!("at a cost of {}", model[id].skip_cost))];
    };
    let Placed { task, mode, at, .. } = placed;
    let [start, end] = times.start_and_end(at.start, at.end);
    let mode_name = mode.name.as_deref().map(|name| printable(name).into_owned());
    let due = task.due.map(|due| match at.end - due {
        late @ 1.. => format!("{}, missed by {}", times.end(due), times.length(late)),
        _ => times.end(due),
    });
    let states = mode.states.iter().map(|(resource, accepted)| {
        printable(&format!("{}: {}", model[*resource].name, accepted.join(" or "))).into_owned()
    });
    let facts = [
        ("Start", Some(start)),
        ("End", Some(end)),
        ("Length", Some(length(placed, times))),
        ("Pieces", (at.pieces.len() > 1).then(|| pieces(placed, times))),
        ("Criticality", (chart.levels > 1).then(|| placed.criticality().to_string())),
        ("Slack", slack(chart.page, id).map(|slack| if slack == 0 { "none".to_owned() } else { times.length(slack) })),
        ("Critical chain", chart.rows[id.index()].is_critical.then(|| "yes".to_owned())),
        ("Mode", mode_name.or_else(|| (task.modes.len() > 1).then(|| at.mode.to_string()))),
        ("Uses", amounts(model, &mode.uses)),
        ("Provides", amounts(model, &mode.provides)),
        ("Consumes", amounts(model, &mode.consumes)),
        ("Produces", amounts(model, &mode.produces)),
        ("States", listed(states)),
        ("Family", task.family.as_deref().map(|family| printable(family).into_owned())),
        ("Setup", chart.setups.before(id).map(|setup| times.length(setup.end - setup.start))),
        ("Cost", (mode.cost != 0).then(|| mode.cost.to_string())),
        ("Release", (task.release > 0).then(|| times.start(task.release))),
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

fn pieces(placed: Placed<'_>, times: Times<'_>) -> String {
    let named = placed.pieces().take(NAMED_PIECES).map(|piece| times.stretch(piece.start, piece.end));
    let others = placed.at.pieces.len().saturating_sub(NAMED_PIECES);
    listed(named.chain((others > 0).then(|| format!("and {others} more")))).unwrap_or_default()
}

fn amounts(model: &Model, amounts: &[(ResourceId, i64)]) -> Option<String> {
    listed(amounts.iter().filter(|(_, amount)| *amount > 0).map(|&(resource, amount)| {
        let name = printable(&model[resource].name);
        if amount == 1 { name.into_owned() } else { format!("{name} ({amount})") }
    }))
}

fn listed(items: impl Iterator<Item = String>) -> Option<String> {
    items.reduce(|list, item| list + ", " + &item)
}
