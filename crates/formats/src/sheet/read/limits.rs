//! The columns that hold times: the project's start, releases, deadlines, due dates and constraints.

use std::ops::Range;

use gantline_model::{DateTime, Float};

use super::dates::{DateStyle, is_actual, without_marks};
use super::lengths::Lengths;
use super::outline::Outline;
use crate::error::Fault;
use crate::planner::{Lag, Limit, Moment, Project, Task};
use crate::sheet::columns::Columns;
use crate::sheet::numbers::number;
use crate::sheet::table::Row;
use crate::sheet::vocabulary::Role;
use crate::sheet::words::{heading, is_among, list, note_names};
use crate::text::quote;

const DATED: [Role; 12] = [
    Role::ProjectStart,
    Role::Start,
    Role::Finish,
    Role::Release,
    Role::Deadline,
    Role::Due,
    Role::ConstraintDate,
    Role::ActualStart,
    Role::ActualFinish,
    Role::StatusDate,
    Role::BaselineStart,
    Role::BaselineFinish,
];

/// A spreadsheet's numbers for the days from 1982 to 2119.
const SERIAL_DATES: Range<f64> = 30_000.0..80_000.0;

/// Constraints whose late side only makes P6's float negative.
const SOFT_IN_P6: &str = "starton|finishon|startonorbefore|finishonorbefore|csmso|csmeo|csmsob|csmeob";

type LimitKind = fn(Moment) -> Limit;

pub(in crate::sheet) fn date_style(columns: &Columns) -> DateStyle {
    let texts = |role| columns.rows.iter().filter_map(move |row| columns.value(row, role));
    let style = DateStyle::of(DATED.into_iter().flat_map(texts));
    // New dates may no longer tell the order of day and month, but then the first of them is the project's start.
    let first =
        |style: DateStyle, role| texts(role).filter_map(|text| style.read(text, false)?.ok()).map(DateTime::date).min();
    style.narrowed(|order| {
        first(style, Role::ProjectStart).is_some_and(|start| first(order, Role::Start) == Some(start))
    })
}

/// The project starts at `fallback` if no column says when.
pub(super) fn read(
    columns: &Columns,
    outline: &Outline,
    style: DateStyle,
    fallback: Option<DateTime>,
    lengths: &mut Lengths,
    project: &mut Project,
    notes: &mut Vec<String>,
) -> Result<(), Fault> {
    if project.start.is_none() {
        project.start = project_start(columns, outline, style, notes)?.or(fallback);
    }
    let mut times = Times { columns, style, lengths, has_start: project.start.is_some(), has_offsets: false };
    let mut marked = Vec::new();
    for (task, entry) in project.tasks.iter_mut().zip(&outline.active) {
        let row = entry.row;
        task.limits.extend(times.moment(row, Role::Release, false)?.map(Limit::StartNoEarlier));
        task.limits.extend(times.moment(row, Role::Deadline, true)?.map(Limit::FinishNoLater));
        task.due = times.moment(row, Role::Due, true)?;
        times.constraint(row, task)?;
        let is_marked =
            |text: &str| without_marks(text) != text && !is_actual(text) && style.read(text, false).is_some();
        if [Role::Start, Role::Finish].iter().any(|&role| is_marked(columns.text(row, role))) {
            marked.push(columns.text(row, Role::Name));
        }
        let stored = |role, is_finish| style.read(columns.value(row, role)?, is_finish)?.ok();
        task.stored = stored(Role::Start, false).zip(stored(Role::Finish, true));
    }

    let is_used = |role: &Role| outline.active.iter().any(|entry| columns.value(entry.row, *role).is_some());
    let mut recomputed: Vec<_> =
        [Role::Start, Role::Finish].into_iter().filter(is_used).map(|role| columns.title(role)).collect();
    recomputed.dedup();
    if !recomputed.is_empty() {
        notes.push(format!(
            "tasks are scheduled afresh, not held to {}; a Release or Deadline holds one",
            list(&recomputed)
        ));
    }
    if is_used(&Role::Deadline) {
        notes.push(format!(
            "column {} is a hard limit; head it Due for a soft one",
            quote(columns.title(Role::Deadline))
        ));
    }
    if is_used(&Role::ConstraintDate) && !columns.has(Role::ConstraintType) {
        notes.push(format!(
            "column {} is not honoured without a Constraint Type",
            quote(columns.title(Role::ConstraintDate))
        ));
    }
    if times.has_offsets {
        notes.push("a release, deadline or due date that is no date is working time after the project's start".into());
    }
    note_names(notes, "dates marked as constrained (*) do not hold their tasks", &marked);
    Ok(())
}

/// From its own column, or else the earliest start.
fn project_start(
    columns: &Columns,
    outline: &Outline,
    style: DateStyle,
    notes: &mut Vec<String>,
) -> Result<Option<DateTime>, Fault> {
    let mut stated = None;
    for row in columns.rows {
        let is_no_heading = |text: &&str| *text != columns.title(Role::ProjectStart);
        let Some(text) = columns.value(row, Role::ProjectStart).filter(is_no_heading) else { continue };
        let date = style.read(text, false).unwrap_or_else(|| Err(format!("{} is not a date", quote(text))));
        let date = date.map_err(|cause| columns.fault(row, Role::ProjectStart, cause))?;
        if stated.replace(date).is_some_and(|earlier| earlier != date) {
            return Err(columns.fault(row, Role::ProjectStart, "an earlier row gives another start"));
        }
    }
    if stated.is_some() {
        return Ok(stated);
    }
    let texts = outline.active.iter().filter_map(|entry| columns.value(entry.row, Role::Start));
    let starts = texts.clone().filter_map(|text| style.read(text, false));
    let title = quote(columns.title(Role::Start));
    if starts.clone().next().is_some() {
        let others: Vec<_> = texts.filter(|text| style.read(text, false).is_none()).collect();
        note_names(
            notes,
            &format!("in column {title}, these are no dates and do not set the project's start"),
            &others,
        );
    }
    Ok(match starts.collect::<Result<Vec<_>, _>>().map(|starts| starts.into_iter().min()) {
        Ok(earliest) => earliest.inspect(|start| {
            notes.push(format!(
                "the project starts on {}, the earliest in column {title}; --start gives another",
                start.date()
            ));
        }),
        Err(cause) => {
            notes.push(format!("column {title} gives the project no start date: {cause}, or give --start"));
            None
        }
    })
}

struct Times<'a> {
    columns: &'a Columns<'a>,
    style: DateStyle,
    lengths: &'a mut Lengths,
    has_start: bool,
    has_offsets: bool,
}

impl Times<'_> {
    fn moment(&mut self, row: &Row, role: Role, is_finish: bool) -> Result<Option<Moment>, Fault> {
        let parsed = self.columns.value(row, role).map(|text| self.parse(text, is_finish));
        parsed.transpose().map_err(|cause| self.columns.fault(row, role, cause))
    }

    fn parse(&mut self, text: &str, is_finish: bool) -> Result<Moment, String> {
        if let Some(date) = self.style.read(text, is_finish).transpose()? {
            let no_start = || format!("the date {} needs the project's start; give it with --start", quote(text));
            return self.has_start.then_some(Moment::At(date)).ok_or_else(no_start);
        }
        if self.has_start && number(text).is_ok_and(|number| SERIAL_DATES.contains(&number)) {
            return Err(format!("{text} may be a spreadsheet's number for a date; write the date, or add a unit"));
        }
        self.has_offsets = true;
        match self.lengths.lag(text) {
            Ok(Lag::Span(span)) if !span.is_elapsed => Ok(Moment::After(span.minutes)),
            _ => Err(format!("{} is neither a date such as 2027-03-01 nor working time such as 12 days", quote(text))),
        }
    }

    fn constraint(&mut self, row: &Row, task: &mut Task) -> Result<(), Fault> {
        let text = self.columns.value(row, Role::ConstraintType).unwrap_or_default();
        let (limits, is_finish): (&[LimitKind], _) = match heading(text).as_str() {
            "" | "assoonaspossible" | "asap" => return Ok(()),
            "aslateaspossible" | "alap" | "csalap" => {
                task.as_late_as_possible = Some(Float::Total);
                return Ok(());
            }
            "muststarton" | "mso" | "starton" | "mandatorystart" | "csmso" | "csmandstart" => {
                (&[Limit::StartNoEarlier, Limit::StartNoLater], false)
            }
            "mustfinishon" | "mfo" | "finishon" | "mandatoryfinish" | "csmeo" | "csmandfin" => {
                (&[Limit::FinishNoEarlier, Limit::FinishNoLater], true)
            }
            "startnoearlierthan" | "snet" | "startonorafter" | "csmsoa" => (&[Limit::StartNoEarlier], false),
            "startnolaterthan" | "snlt" | "startonorbefore" | "csmsob" => (&[Limit::StartNoLater], false),
            "finishnoearlierthan" | "fnet" | "finishonorafter" | "csmeoa" => (&[Limit::FinishNoEarlier], true),
            "finishnolaterthan" | "fnlt" | "finishonorbefore" | "csmeob" => (&[Limit::FinishNoLater], true),
            _ => {
                let cause = format!("{} is not a constraint such as Start No Earlier Than", quote(text));
                return Err(self.columns.fault(row, Role::ConstraintType, cause));
            }
        };
        let Some(moment) = self.moment(row, Role::ConstraintDate, is_finish)? else {
            return Err(self.columns.fault(row, Role::ConstraintType, "this constraint needs a Constraint Date"));
        };
        for limit in limits.iter().map(|limit| limit(moment)) {
            let is_late_side = matches!(limit, Limit::StartNoLater(_) | Limit::FinishNoLater(_));
            let is_soft = is_late_side && is_among(SOFT_IN_P6, &heading(text));
            if is_soft { &mut task.soft_limits } else { &mut task.limits }.push(limit);
        }
        Ok(())
    }
}
