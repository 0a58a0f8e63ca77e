//! The chart as JSON, for the page's scripts.

use gantline_model::{Interval, Point, ResourceId, Time};
use serde_json::{Value, json};

use crate::chart::arrows::{Arrow, Cause};
use crate::chart::lanes::{self, Lane};
use crate::chart::load::{Load, Steps};
use crate::chart::marks::{Kind, Mark, Shape};
use crate::chart::{Chart, facts, scales};
use crate::moves::Reference;
use crate::svg::legend;
use crate::times::Times;

/// It holds no `<`, so nothing in it can end the element that it stands in.
pub(super) fn chart_json(chart: &Chart<'_>) -> String {
    let model = chart.page.model;
    let scales = Times::of(model).dates().map_or_else(Vec::new, |clock| scales::of(clock, chart.span));
    let scale =
        |it: &scales::Scale| json!({"headings": it.headings, "ticks": it.ticks, "step": it.step, "room": it.room});
    let groups = lanes::of_resources(model, &chart.placed);
    let mut key = legend::of_schedule(chart, |_| true, &Cause::ALL);
    key.extend(legend::of_batches(chart));
    let legends = json!({"schedule": legend::markup(&key), "load": legend::markup(&legend::of_loads(chart))});
    let ghost = |it: Reference| json!({"kind": Kind::ghost(it).look().class, "name": it.name(chart.page)});
    let members = [
        ("span", chart.span.to_string()),
        ("now", json!(chart.now).to_string()),
        ("ghosts", list(chart.references().map(ghost))),
        ("legends", legends.to_string()),
        ("outline", list(chart.outline.iter().map(|&row| row.into()))),
        ("levels", chart.levels.to_string()),
        ("showsLinks", chart.shows_links().to_string()),
        ("kinds", list(Kind::ALL.into_iter().map(kind))),
        ("scales", list(scales.iter().map(scale))),
        ("calendars", list(chart.breaks.calendars.iter().map(|breaks| breaks.iter().map(interval).collect()))),
        ("tasks", list((0..chart.rows.len()).map(|index| row(chart, index)))),
        ("byStart", list(chart.by_start().map(|task| task.index().into()))),
        ("links", list(chart.arrows.iter().map(arrow))),
        ("groups", list(groups.iter().enumerate().map(|(index, lanes)| group(chart, index, lanes)))),
        ("loads", list(chart.loads.iter().enumerate().map(|(index, it)| load(chart, ResourceId::new(index), it)))),
    ];
    format!("{{{}}}", members.map(|(key, value)| format!("\"{key}\":{value}")).join(",")).replace('<', "\\u003c")
}

/// Each item turns to text at once, as the whole chart would take far more memory as one `Value`.
fn list(items: impl Iterator<Item = Value>) -> String {
    format!("[{}]", items.map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

fn interval(interval: &Interval) -> Value {
    json!([interval.start, interval.end])
}

fn kind(kind: Kind) -> Value {
    let shape = match kind.look().shape {
        Shape::Bar => "bar",
        Shape::Diamond => "diamond",
        Shape::Bracket => "bracket",
        Shape::Line => "line",
        Shape::Whisker => "whisker",
        Shape::Opening => "opening",
        Shape::Closing => "closing",
        Shape::Ghost => "ghost",
        Shape::Overrun => "overrun",
    };
    json!({"name": kind.look().class, "shape": shape, "isBody": kind.is_body()})
}

fn mark(mark: &Mark) -> Value {
    json!([mark.kind as usize, mark.start, mark.end, mark.level])
}

fn row(chart: &Chart<'_>, index: usize) -> Value {
    let row = &chart.rows[index];
    json!({
        "name": row.name,
        "when": row.when,
        "start": row.during.map(|during| during.start.max(0)),
        "end": row.during.map(|during| during.end.max(0)),
        "parent": row.parent,
        "depth": row.depth,
        "isSummary": row.summary.is_some(),
        "team": row.team.as_ref().map(|(during, names)| json!([during.start, during.end, names])),
        "critical": row.is_critical,
        "marks": row.marks.iter().map(mark).collect::<Value>(),
        "calendars": row.calendars,
        "facts": facts::of_row(chart, index),
    })
}

fn arrow(arrow: &Arrow) -> Value {
    json!({
        "from": arrow.from.index(),
        "to": arrow.to.index(),
        "fromEnd": arrow.points.0 == Point::Finish,
        "toEnd": arrow.points.1 == Point::Finish,
        "kind": arrow.cause.class_and_legend().0,
        "remark": arrow.remark,
    })
}

/// The group after the last resource's is that of the tasks that hold none.
fn group(chart: &Chart<'_>, index: usize, lanes: &[Lane]) -> Value {
    let resource = (index < chart.loads.len()).then_some(ResourceId::new(index));
    let setups = resource.map_or(&[][..], |id| chart.setups.on(id));
    let lane = |lane: &Lane| lane.iter().map(|(task, held)| json!([task.index(), held.start, held.end])).collect();
    json!({
        "name": chart.loads.get(index).map_or("No resource", |load| &load.name),
        "isResource": resource.is_some(),
        "hasBatches": resource.is_some_and(|id| !chart.batches.on(id).is_empty()),
        "calendars": resource.and_then(|id| chart.breaks.of_resource(id)).as_slice(),
        "setups": setups.iter().map(|it| mark(&Mark::new(Kind::Setup, it.start, it.end))).collect::<Value>(),
        "lanes": lanes.iter().map(lane).collect::<Vec<Value>>(),
    })
}

fn load(chart: &Chart<'_>, id: ResourceId, load: &Load) -> Value {
    // No value exceeds a capacity or a sum of amounts, so each fits 64 bits.
    let steps = |steps: &Steps| -> Vec<(Time, i64)> {
        steps.iter().filter(|step| step.0 < chart.span).map(|&(time, value)| (time, value as i64)).collect()
    };
    let states = load.states.iter().map(|(during, states)| json!([during.start, during.end, states]));
    let batches = chart.batches.on(id).iter();
    let batches = batches.map(|it| json!([it.during.start, it.during.end, it.names(chart.page.model)]));
    json!({
        "name": load.name,
        "peak": load.peak.map(|peak| peak as i64),
        "batches": batches.collect::<Value>(),
        "setups": chart.setups.on(id).iter().map(interval).collect::<Value>(),
        "measure": load.measure,
        "summary": load.summary,
        "top": load.top() as i64,
        "used": steps(&load.used),
        "capacity": steps(&load.capacity),
        "states": states.collect::<Value>(),
        "calendars": chart.breaks.of_resource(id).as_slice(),
    })
}
