//! A key to what a chart holds, and to nothing else.

use gantline_model::{ResourceId, ResourceKind};

use super::canvas::Canvas;
use super::shapes::draw_shape;
use crate::chart::Chart;
use crate::chart::arrows::Cause;
use crate::chart::load::Load;
use crate::chart::marks::{Kind, Look, Mark, Shape};

pub(crate) const SWATCH_WIDTH: f64 = 22.0;
pub(crate) const SWATCH_HEIGHT: f64 = 20.0;

pub(crate) struct Entry {
    /// SVG elements within the size of a swatch.
    pub(crate) swatch: String,
    pub(crate) label: &'static str,
    pub(crate) only_in: Option<View>,
}

/// What the rows of the page's schedule are.
pub(crate) enum View {
    ByTask,
    ByResource,
    /// By task, with these ghosts.
    Ghosts(Kind),
}

fn entry(shape: Shape, class: &str, label: &'static str) -> Entry {
    let mut canvas = Canvas::default();
    let left = if matches!(shape, Shape::Diamond | Shape::Opening | Shape::Closing) { 11.0 } else { 1.0 };
    draw_shape(&mut canvas, shape, class, [left, SWATCH_WIDTH], [5.0, 15.0]);
    Entry { swatch: canvas.finish(), label, only_in: None }
}

/// For the marks and arrows that occur in `chart` and pass these filters.
pub(crate) fn of_schedule(chart: &Chart<'_>, shows_mark: impl Fn(&Mark) -> bool, causes: &[Cause]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for kind in Kind::ALL {
        if chart.rows.iter().flat_map(|row| &row.marks).any(|mark| mark.kind == kind && shows_mark(mark)) {
            let Look { class, shape, legend } = kind.look();
            let is_in_lanes = kind == Kind::Setup || (kind.is_body() && !matches!(kind, Kind::Pause | Kind::Summary));
            let view = if kind.shows_with(None) { View::ByTask } else { View::Ghosts(kind) };
            entries.push(Entry { only_in: (!is_in_lanes).then_some(view), ..entry(shape, class, legend) });
        }
        if kind == Kind::Work && chart.rows.iter().any(|row| row.is_critical) {
            entries.push(entry(Shape::Bar, "work critical", "Critical chain"));
        }
    }
    if chart.now.is_some() {
        entries.push(entry(Shape::Line, "now", "Status date"));
    }
    if !chart.breaks.calendars.is_empty() {
        entries.push(entry(Shape::Bar, "break", "Break"));
    }
    for cause in causes.iter().filter(|&&cause| chart.arrows.iter().any(|arrow| arrow.cause == cause)) {
        let (class, legend) = cause.class_and_legend();
        entries.push(Entry { only_in: Some(View::ByTask), ..entry(Shape::Line, class, legend) });
    }
    entries
}

pub(crate) fn of_batches(chart: &Chart<'_>) -> Option<Entry> {
    (!chart.batches.is_empty())
        .then(|| Entry { only_in: Some(View::ByResource), ..entry(Shape::Bar, "together", "Batch") })
}

pub(crate) fn of_loads(chart: &Chart<'_>) -> Vec<Entry> {
    let has = |is_there: fn(&Load) -> bool| chart.loads.iter().any(is_there);
    let has_stock = chart.page.model.resources.iter().any(|it| matches!(it.kind, ResourceKind::Stock(_)));
    let has_setups = (0..chart.loads.len()).any(|index| !chart.setups.on(ResourceId::new(index)).is_empty());
    let entries = [
        has(|load| !load.used.is_empty())
            .then(|| entry(Shape::Bar, "load", if has_stock { "In use or in stock" } else { "In use" })),
        has(|load| !load.capacity.is_empty()).then(|| entry(Shape::Line, "capacity", "Capacity")),
        has(|load| load.peak.is_some()).then(|| entry(Shape::Line, "peak", "Peak")),
        (!chart.batches.is_empty()).then(|| entry(Shape::Bar, "batch", "Batch")),
        has_setups.then(|| entry(Shape::Bar, "setup", "Setup")),
        has(|load| !load.states.is_empty()).then(|| entry(Shape::Bar, "state", "State")),
    ];
    entries.into_iter().flatten().collect()
}

/// For the page, which shows each entry only in its view.
pub(crate) fn markup(entries: &[Entry]) -> String {
    let size = format!(r#"width="{SWATCH_WIDTH}" height="{SWATCH_HEIGHT}""#);
    let entries = entries.iter().map(|Entry { swatch, label, only_in }| {
        let view = match only_in {
            None => String::new(),
            Some(View::ByTask) => r#" class="by-task""#.to_owned(),
            Some(View::ByResource) => r#" class="by-resource""#.to_owned(),
            Some(View::Ghosts(kind)) => format!(r#" class="by-task" data-ghost="{}""#, kind.look().class),
        };
        format!(r#"<span{view}><svg class="chart" {size} aria-hidden="true">{swatch}</svg>{label}</span>"#)
    });
    entries.collect()
}

pub(crate) fn of_history() -> Vec<Entry> {
    vec![entry(Shape::Line, "objective", "Best schedule found"), entry(Shape::Line, "bound", "Proved bound")]
}
