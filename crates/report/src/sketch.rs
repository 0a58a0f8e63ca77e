//! A schedule as a Gantt chart of characters, which fits a terminal of 80 columns.

use gantline_model::{Interval, Model, Schedule, Time, printable};
use unicode_width::UnicodeWidthStr;

use crate::chart::load::{self, Load, area};
use crate::chart::marks::{self, Kind, Mark};
use crate::chart::setups::Setups;
use crate::placed::Placed;
use crate::text::shortened;
use crate::times::Times;

/// With more tasks, the rows are the resources.
const MOST_TASKS: usize = 32;
const MOST_RESOURCES: usize = 20;
const LABEL_COLUMNS: usize = 20;
const MOST_COLUMNS: Time = 56;
const MOST_COLUMNS_PER_UNIT: Time = 4;
const HEIGHTS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// Columns over time. Each unit gets the same number of columns, or each column about the same time.
struct Columns {
    count: Time,
    span: Time,
}

impl Columns {
    fn over(span: Time) -> Self {
        let count =
            if span > MOST_COLUMNS { MOST_COLUMNS } else { span * (MOST_COLUMNS / span).min(MOST_COLUMNS_PER_UNIT) };
        Self { count, span }
    }

    /// The columns from `start` to `end`, rounded, and at least one.
    fn covering(&self, start: Time, end: Time) -> std::ops::Range<usize> {
        let [first, last] = [start, end].map(|time| ((2 * time * self.count + self.span) / (2 * self.span)) as usize);
        let first = first.min(self.count as usize - 1);
        first..last.max(first + 1)
    }

    fn times(&self) -> impl Iterator<Item = Interval> {
        (0..self.count).map(|column| {
            let [start, end] = [column, column + 1].map(|edge| edge * self.span / self.count);
            Interval::new(start, end.max(start + 1))
        })
    }
}

/// Nothing if no time passes.
pub(crate) fn sketch(model: &Model, schedule: &Schedule) -> Option<String> {
    let span = Some(schedule.makespan()).filter(|&span| span > 0)?;
    let placed = Placed::by_start(model, schedule);
    let columns = Columns::over(span);
    let (heading, rows) = if placed.len() <= MOST_TASKS {
        let setups = Setups::of(model, &placed);
        let row = |&it: &Placed<'_>| {
            (printable(&it.task.name).into_owned(), task_row(model, it, setups.before(it), &columns))
        };
        ("", placed.iter().map(row).collect())
    } else {
        ("load", load_rows(model, &placed, &columns))
    };
    let labels = rows.iter().map(|(label, _)| label.width().min(LABEL_COLUMNS));
    let width = labels.fold(heading.len(), usize::max);
    let [first, last] = Times::of(model).start_and_end(0, span);
    let gap = (columns.count as usize + 2).saturating_sub(first.len() + last.len()).max(1);
    let mut text = format!("{heading:width$} {first}{:gap$}{last}\n", "");
    for (label, cells) in &rows {
        let label = shortened(label, LABEL_COLUMNS);
        text += &format!("{label}{:padding$} │{cells}│\n", "", padding = width.saturating_sub(label.width()));
    }
    let unseen = if heading.is_empty() { 0 } else { model.resources.len().saturating_sub(MOST_RESOURCES) };
    if unseen > 0 {
        text += &format!("and {unseen} more\n");
    }
    Some(text)
}

fn task_row(model: &Model, placed: Placed<'_>, setup: Option<Interval>, columns: &Columns) -> String {
    let mut cells = vec![' '; columns.count as usize];
    let mut marks = Vec::from_iter(setup.map(|setup| Mark::new(Kind::Setup, setup.start, setup.end)));
    marks.extend(marks::body(placed, Times::of(model)));
    marks.iter_mut().for_each(|mark| mark.end = mark.end.min(columns.span));
    // Work is drawn last, over whatever shares a column with it.
    marks.sort_by_key(|mark| mark.kind == Kind::Work);
    for mark in marks {
        cells[columns.covering(mark.start, mark.end)].fill(match mark.kind {
            Kind::Work => '█',
            Kind::Done => '▓',
            Kind::Milestone | Kind::Reached => '◆',
            Kind::Held | Kind::Pause => '·',
            Kind::Span | Kind::Summary => '═',
            Kind::Setup => '/',
            Kind::Blocked => '▒',
            Kind::Reserve | Kind::Uncertain => '░',
            Kind::Slack
            | Kind::Release
            | Kind::LatestStart
            | Kind::EarliestEnd
            | Kind::DueFrom
            | Kind::Due
            | Kind::Overdue
            | Kind::Deadline
            | Kind::Missed
            | Kind::Earlier
            | Kind::Baseline => continue,
        });
    }
    cells.into_iter().collect()
}

/// A row for each resource, or one for the tasks at work if there is none.
fn load_rows(model: &Model, placed: &[Placed<'_>], columns: &Columns) -> Vec<(String, String)> {
    let mut loads = load::of_first_resources(model, placed, columns.span, MOST_RESOURCES);
    if loads.is_empty() {
        loads.push(load::of_tasks_at_work(placed));
    }
    loads.iter().map(|load| (load.name.clone(), load_row(load, columns))).collect()
}

/// Each column is as high as the mean load in it.
fn load_row(load: &Load, columns: &Columns) -> String {
    let top = load.top() as f64;
    let cells = columns.times().map(|during| {
        let is_held = load.states.iter().any(|(held, _)| held.start < during.end && during.start < held.end);
        let share = if is_held { 1.0 } else { area(&load.used, during) / (top * (during.end - during.start) as f64) };
        if share > 0.0 { HEIGHTS[((8.0 * share).round() as usize).clamp(1, 8) - 1] } else { ' ' }
    });
    cells.collect()
}
