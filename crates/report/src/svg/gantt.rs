//! The rows of the SVG file: tasks, then loads.

use gantline_model::{Interval, Point, ResourceId, TaskId};

use super::axis::Axis;
use super::canvas::{Canvas, text_width};
use super::legend::{self, Entry};
use super::shapes::{Anchor, draw_shape, route};
use super::{PADDING, WIDTH};
use crate::chart::arrows::Cause;
use crate::chart::lanes;
use crate::chart::load::{Load, Steps, stretches};
use crate::chart::marks::{Look, Mark};
use crate::chart::{Chart, Row};
use crate::moves::Reference;
use crate::text::escaped;

/// With more tasks the chart is an overview without names, in which tasks share rows.
const MOST_NAMED_ROWS: usize = 300;
const MOST_OVERVIEW_HEIGHT: f64 = 700.0;
const LOAD_HEIGHT: f64 = 56.0;
/// For each level of the outline.
const INDENT: f64 = 12.0;
/// Between a bar and the names beside it, which leaves room for an arrow.
const BESIDE: f64 = 12.0;

pub(super) struct Gantt<'a> {
    chart: &'a Chart<'a>,
    axis: Axis,
    is_overview: bool,
    /// The chart's rows in each of the picture's.
    lanes: Vec<Vec<usize>>,
    /// Whose ghosts are drawn.
    reference: Option<Reference>,
    row_height: f64,
    name_width: f64,
}

impl<'a> Gantt<'a> {
    pub(super) fn new(chart: &'a Chart<'a>) -> Self {
        let is_overview = chart.page.model.tasks.len() > MOST_NAMED_ROWS;
        let lanes: Vec<Vec<_>> = if is_overview {
            lanes::of_all(&chart.placed)
                .iter()
                .map(|lane| lane.iter().map(|&(task, _)| task.index()).collect())
                .collect()
        } else if chart.outline.is_empty() {
            chart.by_start().map(|task| vec![task.index()]).collect()
        } else {
            chart.outline.iter().map(|&row| vec![row]).collect()
        };
        let row_height = if is_overview {
            (MOST_OVERVIEW_HEIGHT / lanes.len() as f64).min(18.0)
        } else {
            (12.0 + 13.0 * chart.levels as f64).clamp(28.0, 64.0)
        };
        let named = if is_overview { &[] } else { &chart.rows[..] };
        let name_width = named.iter().map(|row| indent(row) + text_width(&row.name)).fold(0.0, f64::max).min(260.0);
        let task_labels = name_width + 16.0 + widest(named.iter().map(|row| &row.when));
        let load_labels = widest(chart.loads.iter().flat_map(|load| [&load.name, &load.summary])).min(260.0);
        let axis = Axis::new(chart, PADDING + task_labels.max(load_labels).max(100.0));
        Self { chart, axis, is_overview, lanes, reference: chart.references().next(), row_height, name_width }
    }

    pub(super) fn legend(&self) -> Vec<Entry> {
        legend::of_schedule(self.chart, |mark| self.shows(mark), self.causes())
    }

    fn shows(&self, mark: &Mark) -> bool {
        if self.is_overview { mark.kind.is_body() } else { mark.kind.shows_with(self.reference) }
    }

    fn causes(&self) -> &'static [Cause] {
        match (self.is_overview, self.chart.shows_links()) {
            (true, _) => &[],
            (false, true) => &Cause::ALL,
            (false, false) => &[Cause::Chain, Cause::Wait],
        }
    }

    /// Draws from `top`, and returns the bottom.
    pub(super) fn draw_tasks(&self, canvas: &mut Canvas, top: f64) -> f64 {
        let rows = &self.chart.rows;
        let height = (self.lanes.len() as f64 * self.row_height).round().max(28.0);
        let top = self.axis.draw(canvas, top, height);
        let mut tops = vec![0.0; rows.len()];
        for (position, lane) in self.lanes.iter().enumerate() {
            lane.iter().for_each(|&row| tops[row] = top + position as f64 * self.row_height);
        }
        if self.is_overview {
            canvas.text("strong", PADDING, top + 14.0, &format!("{} tasks", self.chart.page.model.tasks.len()));
        } else {
            for (row, &y) in rows.iter().zip(&tops) {
                let (middle, bottom) = (y + self.row_height / 2.0, y + self.row_height);
                canvas.path("grid", &format!("M{PADDING} {}H{}", bottom - 0.5, WIDTH - PADDING));
                let class = if row.summary.is_some() { "strong" } else { "name" };
                canvas.fitted(class, PADDING + indent(row), middle, &row.name, self.name_width - indent(row));
                canvas.text("quiet flush-right", self.axis.left, middle, &row.when);
                self.draw_breaks(canvas, &row.calendars, [y, bottom]);
            }
        }
        self.draw_arrows(canvas, &tops);
        // The critical chain comes last, so that in an overview no neighbour hides it.
        let drawn = self.lanes.iter().flatten();
        let (critical, others): (Vec<_>, Vec<_>) =
            drawn.map(|&row| (&rows[row], tops[row])).partition(|(row, _)| row.is_critical);
        for (row, y) in others.into_iter().chain(critical) {
            let team = row.team.as_ref().map_or_else(String::new, |(_, names)| format!(", by {}", escaped(names)));
            canvas.markup(&format!("<g><title>{}: {}{team}</title>", escaped(&row.name), row.when));
            for mark in row.marks.iter().filter(|mark| self.shows(mark)) {
                let Look { class, shape, .. } = mark.kind.look();
                let class = format!("{class}{}", if row.is_critical { " critical" } else { "" });
                let sides = [mark.start, mark.end].map(|time| self.axis.x(time));
                draw_shape(canvas, shape, &class, sides, self.band(y, mark.level));
            }
            self.draw_team(canvas, row, y + self.row_height / 2.0);
            canvas.markup("</g>");
        }
        if let Some(now) = self.chart.now {
            canvas.path("now", &format!("M{} {top}v{height}", self.axis.x(now)));
        }
        top + height
    }

    /// On the bar if the names fit there, and otherwise after it or before it.
    fn draw_team(&self, canvas: &mut Canvas, row: &Row, middle: f64) {
        let Some(((place, names), during)) = row.team.as_ref().zip(row.during).filter(|_| !self.is_overview) else {
            return;
        };
        let [left, right, start, end] =
            [place.start, place.end, during.start, during.end].map(|time| self.axis.x(time));
        if text_width(names) <= right - left - 10.0 {
            canvas.text("on-bar", left + 5.0, middle, names);
        } else if end + BESIDE + text_width(names) <= WIDTH {
            canvas.text("quiet beside", end + BESIDE, middle, names);
        } else {
            canvas.fitted("quiet beside flush-right", start - BESIDE, middle, names, start - BESIDE - self.axis.left);
        }
    }

    /// The top and bottom of a mark. Criticality levels share the bar's height, the lowest at the bottom.
    fn band(&self, y: f64, level: usize) -> [f64; 2] {
        if self.is_overview {
            return [y, y + (0.8 * self.row_height).max(1.0)];
        }
        let (top, bottom) = (y + 6.0, y + self.row_height - 6.0);
        let height = (bottom - top) / self.chart.levels as f64;
        match level {
            0 => [top, bottom],
            _ => [level, level - 1].map(|level| bottom - level as f64 * height),
        }
    }

    fn draw_arrows(&self, canvas: &mut Canvas, tops: &[f64]) {
        let anchor = |task: TaskId, point| {
            let at = self.chart.rows[task.index()].during?;
            let (time, side) = if point == Point::Finish { (at.end.max(0), 1.0) } else { (at.start.max(0), -1.0) };
            // Links go by a task's top level.
            let level = self.chart.rows[task.index()].marks.iter().map(|mark| mark.level).max()?;
            let row_top = tops[task.index()];
            let [top, bottom] = self.band(row_top, level);
            let y = ((top + bottom) / 2.0).round() + 0.5;
            Some(Anchor { x: self.axis.x(time) + 0.5, y, top, row_top, side, is_milestone: at.start == at.end })
        };
        for cause in self.causes() {
            let (class, _) = cause.class_and_legend();
            for arrow in self.chart.arrows.iter().filter(|arrow| arrow.cause == *cause && arrow.from != arrow.to) {
                if let Some((from, to)) = anchor(arrow.from, arrow.points.0).zip(anchor(arrow.to, arrow.points.1)) {
                    let [line, head] = route(&from, &to, self.row_height);
                    canvas.path(class, &line);
                    canvas.path(&format!("{class}-head"), &head);
                }
            }
        }
    }

    /// One path, so that where calendars overlap the shade is no darker.
    fn draw_breaks(&self, canvas: &mut Canvas, calendars: &[usize], [top, bottom]: [f64; 2]) {
        let breaks = calendars.iter().flat_map(|&calendar| &self.chart.breaks.calendars[calendar]);
        let visible = breaks.filter(|off| (off.end - off.start) as f64 * self.axis.scale >= 1.5);
        let sides = visible.map(|off| [off.start, off.end].map(|time| self.axis.x(time)));
        let commands: String = sides.map(|[left, right]| format!("M{left} {top}H{right}V{bottom}H{left}z")).collect();
        if !commands.is_empty() {
            canvas.path("break", &commands);
        }
    }

    /// Draws from `top`, and returns the bottom.
    pub(super) fn draw_loads(&self, canvas: &mut Canvas, top: f64) -> f64 {
        let height = self.chart.loads.len() as f64 * LOAD_HEIGHT;
        let top = self.axis.draw(canvas, top, height);
        for (index, load) in self.chart.loads.iter().enumerate() {
            let y = top + index as f64 * LOAD_HEIGHT;
            let calendar = self.chart.breaks.of_resource(ResourceId::new(index));
            self.draw_breaks(canvas, calendar.as_slice(), [y, y + LOAD_HEIGHT]);
            self.draw_load(canvas, load, y);
            self.draw_runs(canvas, ResourceId::new(index), y);
        }
        top + height
    }

    fn draw_load(&self, canvas: &mut Canvas, load: &Load, y: f64) {
        let floor = y + LOAD_HEIGHT - 6.0;
        let room = self.axis.left - PADDING;
        let most = load.top() as f64;
        canvas.path("grid", &format!("M{PADDING} {}H{}", y + LOAD_HEIGHT - 0.5, WIDTH - PADDING));
        canvas.fitted("strong", PADDING, y + 20.0, &load.name, room);
        canvas.fitted("quiet", PADDING, y + 37.0, &load.summary, room);
        let height = |value: i128| (floor - value as f64 / most * (LOAD_HEIGHT - 16.0)).round();
        if !load.used.is_empty() {
            canvas.path("load", &format!("{}V{floor}H{}z", self.staircase(&load.used, height), self.axis.x(0)));
        }
        if !load.capacity.is_empty() {
            canvas.path("capacity", &self.staircase(&load.capacity, height));
        }
        if let Some(peak) = load.peak {
            canvas.path("peak", &format!("M{} {}H{}", self.axis.x(0), height(peak), self.axis.x(self.chart.span)));
        }
        for (during, states) in &load.states {
            let [left, right] = [during.start, during.end].map(|time| self.axis.x(time));
            canvas.rectangle("state", [left, (right - 1.0).max(left + 1.0)], [y + 14.0, y + LOAD_HEIGHT - 14.0], 3.0);
            canvas.fitted("name", left + 6.0, y + LOAD_HEIGHT / 2.0, states, right - left - 12.0);
        }
    }

    /// The setups and the batches of a resource, over its load. Those too narrow to see are left out.
    fn draw_runs(&self, canvas: &mut Canvas, resource: ResourceId, y: f64) {
        let floor = y + LOAD_HEIGHT - 6.0;
        let sides = |during: &Interval| {
            let [left, right] = [during.start, during.end].map(|time| self.axis.x(time));
            (right - left >= 3.0).then_some([left + 0.5, right - 0.5])
        };
        for setup in self.chart.setups.on(resource).iter().filter_map(sides) {
            canvas.rectangle("setup", setup, [floor - 14.0, floor], 0.0);
        }
        for batch in self.chart.batches.on(resource) {
            let Some([left, right]) = sides(&batch.during) else { continue };
            canvas.rectangle("batch", [left, right], [y + 10.0, floor], 0.0);
            canvas.fitted("name", left + 5.0, floor - 10.0, &batch.names(self.chart.page.model), right - left - 10.0);
        }
    }

    /// A path along `steps`. Where several fall on one pixel, the highest shows.
    fn staircase(&self, steps: &Steps, height: impl Fn(i128) -> f64) -> String {
        let mut path = String::new();
        let mut column = self.axis.x(0);
        let mut peak = 0;
        for (during, value) in stretches(steps, Interval::new(0, self.chart.span)) {
            let right = self.axis.x(during.end);
            peak = peak.max(value);
            if right > column {
                path += &if path.is_empty() { format!("M{column} ") } else { "V".to_owned() };
                path += &height(peak).to_string();
                if peak > value {
                    path += &format!("h1V{}", height(value));
                }
                path += &format!("H{right}");
                (column, peak) = (right, 0);
            }
        }
        path
    }
}

fn indent(row: &Row) -> f64 {
    INDENT * row.depth.min(8) as f64
}

fn widest<'a>(texts: impl Iterator<Item = &'a String>) -> f64 {
    texts.map(|text| text_width(text)).fold(0.0, f64::max)
}
