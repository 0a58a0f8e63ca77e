//! A task's duration: from its own column, or else the working time between its dates.

use gantline_model::{Calendar, DateTime, Hours};

use super::dates::DateStyle;
use super::lengths::Lengths;
use super::outline::Outline;
use super::truth::truth;
use crate::error::Fault;
use crate::planner::Span;
use crate::sheet::columns::{Columns, failure};
use crate::sheet::table::Row;
use crate::sheet::vocabulary::Role;
use crate::sheet::words::note_names;
use crate::text::quote;

/// One for each active row.
pub(super) fn read(
    columns: &Columns,
    outline: &Outline,
    style: DateStyle,
    calendar: &Calendar,
    lengths: &mut Lengths,
    notes: &mut Vec<String>,
) -> Result<Vec<Span>, Fault> {
    // Asana and Jira have no finish but the due date.
    let end = if columns.has(Role::Finish) || columns.has(Role::Timeline) { Role::Finish } else { Role::Due };
    let dates = Dates { columns, style, calendar, end };
    let mut spans = Vec::new();
    let mut dated = Vec::new();
    let mut only_due = Vec::new();
    for entry in &outline.active {
        let row = entry.row;
        let name = columns.text(row, Role::Name);
        let text = columns.text(row, Role::Duration);
        let has = |role| columns.value(row, role).is_some();
        spans.push(if entry.is_summary {
            Span::default()
        } else if !text.is_empty() {
            lengths.duration(text).map_err(|cause| columns.fault(row, Role::Duration, cause))?
        } else if truth(columns, row, Role::Milestone)? == Some(true) {
            Span::default()
        } else if has(Role::Start) && has(end) {
            dated.push(name);
            dates.between(row)?
        } else if end == Role::Due && has(Role::Due) && !columns.has(Role::Duration) {
            only_due.push(name);
            Span::working(Hours::office().minutes())
        } else {
            let cause = format!(
                "{} has no duration, nor a start and a finish; write 0 for a milestone, or give the rows of a summary \
                 a deeper Outline Level",
                quote(name)
            );
            return Err(columns.fault(row, Role::Duration, cause));
        });
    }
    let (start, end) = (quote(columns.title(Role::Start)), quote(columns.title(end)));
    let source = if start == end { format!("in {start}") } else { format!("from {start} to {end}") };
    note_names(notes, &format!("durations are the working time {source}, both days included"), &dated);
    note_names(notes, "tasks with only a due date are taken to last one day", &only_due);
    Ok(spans)
}

struct Dates<'a> {
    columns: &'a Columns<'a>,
    style: DateStyle,
    calendar: &'a Calendar,
    end: Role,
}

impl Dates<'_> {
    fn date(&self, row: &Row, role: Role) -> Result<DateTime, Fault> {
        let text = self.columns.text(row, role);
        let no_date = || failure(text).unwrap_or_else(|| format!("{} is not a date such as 2027-03-01", quote(text)));
        let date = self.style.read(text, role == self.end).unwrap_or_else(|| Err(no_date()));
        date.map_err(|cause| self.columns.fault(row, role, cause))
    }

    fn between(&self, row: &Row) -> Result<Span, Fault> {
        let start = self.date(row, Role::Start)?;
        let finish = self.date(row, self.end)?;
        let minutes = self.calendar.work_between(start, finish);
        let cause = if finish < start || (finish == start && finish.minute_of_day() == 0) {
            "the task finishes before it starts"
        } else if minutes == 0 && finish > start {
            "no working time lies between the task's dates; give it a Duration, or give the working days with --week"
        } else {
            return Ok(Span::working(minutes));
        };
        Err(self.columns.fault(row, self.end, cause))
    }
}
