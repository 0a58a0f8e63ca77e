//! The columns that track a plan: progress, the status date, the baseline and priorities.
//!
//! People keep all sorts of text under such headings, so a cell that cannot be read gets a note and no refusal.

use gantline_model::DateTime;

use super::dates::{DateStyle, is_actual};
use super::lengths::Lengths;
use super::outline::Outline;
use crate::planner::notes::Notes;
use crate::planner::{Lag, Progress, Project};
use crate::sheet::columns::Columns;
use crate::sheet::numbers::number;
use crate::sheet::table::Row;
use crate::sheet::vocabulary::{REMAINING, Role};
use crate::sheet::words::{heading, is_among};
use crate::text::quote;

/// From the lowest; the third is the usual one.
const PRIORITIES: [&str; 5] =
    ["lowest|trivial", "low|minor", "normal|medium", "high|major", "highest|top|critical|urgent|blocker"];
/// On Microsoft Project's scale from 0 to 1000.
const USUAL_PRIORITY: i64 = 500;

struct Reader<'a> {
    columns: &'a Columns<'a>,
    style: DateStyle,
    /// Whether 1 stands for 100%.
    has_fractions: bool,
    /// Whether numbers are Microsoft Project's priorities. On other scales, 1 may be the highest.
    has_project_scale: bool,
    notes: Notes,
}

/// Gives the earliest actual date, and fills in the project.
pub(super) fn read(
    columns: &Columns,
    outline: &Outline,
    style: DateStyle,
    lengths: &mut Lengths,
    project: &mut Project,
    notes: &mut Vec<String>,
) -> Option<DateTime> {
    let numbers = |role| columns.rows.iter().filter_map(move |row| number(columns.value(row, role)?).ok());
    let has_fractions = numbers(Role::PercentComplete).reduce(f64::max).is_some_and(|most| most > 0.0 && most <= 1.0);
    if has_fractions {
        notes.push(format!("in column {}, 1 is taken as 100%", quote(columns.title(Role::PercentComplete))));
    }
    let has_project_scale = numbers(Role::Priority).any(|priority| priority >= 100.0);
    let mut reader = Reader { columns, style, has_fractions, has_project_scale, notes: Notes::default() };
    for (task, entry) in project.tasks.iter_mut().zip(&outline.active) {
        let row = entry.row;
        task.baseline = reader.date(row, Role::BaselineStart, false).zip(reader.date(row, Role::BaselineFinish, true));
        if !entry.is_summary {
            task.progress = reader.progress(row, task.duration.minutes, lengths);
            task.priority = reader.priority(row).unwrap_or(0);
        }
    }
    project.status_date = columns.rows.iter().filter_map(|row| reader.date(row, Role::StatusDate, false)).max();
    reader.notes.write(notes);
    project.tasks.iter().filter_map(|task| task.progress).filter_map(|it| it.start.or(it.finish)).min()
}

impl Reader<'_> {
    fn cell<T>(&mut self, row: &Row, role: Role, parse: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let text = self.columns.value(row, role)?;
        let value = parse(text);
        if value.is_none() {
            let title = quote(self.columns.title(role));
            self.notes.add(format!("in column {title}, these are not understood and not honoured"), text);
        }
        value
    }

    fn date(&mut self, row: &Row, role: Role, is_finish: bool) -> Option<DateTime> {
        let style = self.style;
        self.cell(row, role, |text| style.read(text, is_finish)?.ok())
    }

    /// From its own column, or else the one in which P6 marks it.
    fn actual(&mut self, row: &Row, own: Role, marked: Role) -> Option<DateTime> {
        let is_finish = marked == Role::Finish;
        let is_marked = is_actual(self.columns.text(row, marked));
        self.date(row, own, is_finish).or_else(|| is_marked.then(|| self.date(row, marked, is_finish))?)
    }

    fn progress(&mut self, row: &Row, duration: i64, lengths: &mut Lengths) -> Option<Progress> {
        let start = self.actual(row, Role::ActualStart, Role::Start);
        let finish = self.actual(row, Role::ActualFinish, Role::Finish);
        let has_fractions = self.has_fractions;
        let percent = self.cell(row, Role::PercentComplete, |text| percent(text, has_fractions)).unwrap_or(0.0);
        if start.or(finish).is_none() && percent == 0.0 {
            return None;
        }
        let title = self.columns.meaning(Role::Remaining);
        let remaining =
            self.cell(row, Role::Remaining, |text| match lengths.lag_under(text.trim_end_matches('?'), title) {
                Ok(Lag::Span(span)) if span.minutes >= 0 => Some(span.minutes),
                Ok(Lag::Span(_) | Lag::Percent { .. }) | Err(_) => None,
            });
        let is_all_left = is_among(REMAINING, &heading(self.columns.meaning(Role::Duration)));
        Some(Progress {
            start,
            finish,
            percent,
            remaining: remaining.or(is_all_left.then_some(duration)),
            resume: None,
        })
    }

    fn priority(&mut self, row: &Row) -> Option<i64> {
        let has_project_scale = self.has_project_scale;
        self.cell(row, Role::Priority, |text| match number(text) {
            Ok(priority) => has_project_scale.then_some(priority as i64 - USUAL_PRIORITY),
            Err(_) => PRIORITIES.iter().zip(-2..).find(|(words, _)| is_among(words, &heading(text))).map(|it| it.1),
        })
    }
}

fn percent(text: &str, has_fractions: bool) -> Option<f64> {
    let percent = match (text.strip_suffix(['%', '％']), heading(text)) {
        (Some(digits), _) => number(digits).ok()?,
        (None, word) if is_among("yes|true|done|complete|completed|finished", &word) => 100.0,
        (None, word) if is_among("no|false|notstarted|todo", &word) => 0.0,
        (None, _) => number(text).ok()? * if has_fractions { 100.0 } else { 1.0 },
    };
    (percent <= 100.0).then_some(percent)
}
