//! What there is to say about one task.

use gantline_model::exhaustive::DurationCase;
use gantline_model::{Interval, TaskId, Time, printable};

use super::marks::own_release;
use super::{Chart, Row, slack};
use crate::moves::{Reference, move_text};
use crate::placed::Placed;
use crate::text::{amounts, first_few, listed};
use crate::times::{Times, stretch_text};

type Facts = Vec<(&'static str, String)>;

/// Labels and values, without those that do not apply.
pub(crate) fn of_row(chart: &Chart<'_>, row: usize) -> Facts {
    let mut facts = of_summary(chart, &chart.rows[row]).unwrap_or_else(|| of_task(chart, TaskId::new(row)));
    let is_task = row < chart.page.model.tasks.len();
    let placed = is_task.then(|| Placed::get(chart.page.model, chart.schedule, TaskId::new(row))).flatten();
    facts.extend(placed.filter(|it| !it.task.is_finished()).map(|it| limits(chart, it)).unwrap_or_default());
    facts
}

fn applying<const N: usize>(facts: [(&'static str, Option<String>); N]) -> Facts {
    facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
}

fn of_summary(chart: &Chart<'_>, row: &Row) -> Option<Facts> {
    let (tally, times) = (row.summary.as_ref()?, Times::of(chart.page.model));
    let [start, end] = tally.texts.clone().map(|text| row.during.map(|_| text));
    let [moved, off_baseline] = row.before.map(|before| move_text(times, before?, row.during?));
    Some(applying([
        ("Start", start),
        ("End", end),
        ("Length", row.during.map(|Interval { start, end }| times.length(end - start))),
        ("Tasks", Some(tally.tasks.to_string())),
        ("Finished", (tally.finished > 0).then(|| tally.finished.to_string())),
        ("Moved", moved),
        ("Against the baseline", off_baseline),
    ]))
}

fn of_task(chart: &Chart<'_>, id: TaskId) -> Facts {
    let (model, times) = (chart.page.model, Times::of(chart.page.model));
    let Some(placed) = Placed::get(model, chart.schedule, id) else {
        return vec![("Left out", format!("at a cost of {}", model[id].skip_cost))];
    };
    let Placed { task, mode, at, .. } = placed;
    let [start, end] = times.of_task(placed);
    let mode_name = mode.name.as_deref().map(|name| printable(name).into_owned());
    let [earlier, baseline] = Reference::ALL.map(|reference| reference.of_task(chart.page, placed));
    let [moved, off_baseline] =
        chart.rows[id.index()].before.map(|before| move_text(times, before?, times.extent(placed)));
    let slack = slack(chart.page, id).filter(|_| !task.is_finished());
    let states = mode.states.iter().map(|(resource, accepted)| {
        printable(&format!("{}: {}", model[*resource].name, accepted.join(" or "))).into_owned()
    });
    let runs = placed.runs(times);
    let pieces = runs.iter().map(|piece| times.stretch(piece.start, piece.end));
    applying([
        ("ID", task.tracked().id.as_deref().map(|id| printable(id).into_owned())),
        ("Start", Some(start)),
        ("End", Some(end)),
        ("Length", Some(length(placed, times))),
        ("Progress", placed.progress()),
        ("Waits for", chart.page.waits.get(id.index()).cloned().flatten()),
        ("Was", earlier.filter(|_| moved.is_some()).map(|before| stretch_text(before.texts))),
        ("Moved", moved),
        ("Baseline", baseline.map(|before| stretch_text(before.texts))),
        ("Against the baseline", off_baseline),
        ("Pieces", (runs.len() > 1).then(|| first_few(pieces)).flatten()),
        ("Blocks", placed.blocked().map(|held| times.stretch(held.start, held.end))),
        ("Spans", placed.members(model, chart.schedule)),
        ("Criticality", (chart.levels > 1).then(|| placed.criticality().to_string())),
        ("Slack", slack.map(|slack| if slack == 0 { "none".to_owned() } else { times.length(slack) })),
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
    ])
}

fn limits(chart: &Chart<'_>, placed: Placed<'_>) -> Facts {
    let (Placed { task, at, .. }, times) = (placed, Times::of(chart.page.model));
    let with_miss = |date: String, how: &str, by: Time| match by {
        1.. => format!("{date}, {how} by {}", times.length(by)),
        _ => date,
    };
    applying([
        ("Release", own_release(placed, chart.page.status_time()).map(|time| times.start(time))),
        ("Latest start", task.latest_start.map(|time| with_miss(times.start(time), "missed", at.start - time))),
        ("Earliest end", task.earliest_end.map(|time| times.end(time))),
        ("Due from", task.due_from.map(|time| with_miss(times.due(time), "early", time - at.end))),
        ("Due", task.due.map(|time| with_miss(times.due(time), "missed", at.end - time))),
        ("Deadline", task.deadline.map(|time| with_miss(times.end(time), "missed", at.end - time))),
    ])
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
            placed.length(times)
        }
    }
}
