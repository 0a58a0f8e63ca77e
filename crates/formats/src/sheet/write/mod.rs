//! A model, and perhaps its schedule, as a task sheet that reads back.

mod bars;
mod csv;
mod elapsed;
mod fit;
mod losses;
mod resources;
mod rows;
mod times;
mod xlsx;

pub use csv::csv_text;
pub(super) use csv::field;
pub(super) use rows::{HEADINGS, Layout, SLACK_IN_DAYS, STATUS_DATE, lay_out};
pub(super) use xlsx::{DAY_FORMAT, MINUTE_FORMAT, serial};

use gantline_model::{DateTime, Model, Schedule, Time};

use crate::fresh::Visible;
use crate::summaries;

/// A heading, and a value for each row.
pub(super) type Column = (&'static str, Vec<Value>);

/// The cells of a task sheet, ready to be written in either form.
pub struct Sheet {
    /// By heading. Those that would be empty are left out.
    pub(super) columns: Vec<Column>,
    rows: Vec<RowFacts>,
    /// The same for the renewable resources that tasks use or may be assigned. Empty if there are none.
    pub(super) resources: Vec<Column>,
    /// Their capacities for a file of one table: each task's cell lists the resources that it is the first to use.
    pub(super) capacities: Vec<Value>,
    notes: Vec<String>,
}

/// What a workbook draws of a row.
struct RowFacts {
    /// From 1.
    level: usize,
    is_summary: bool,
    extent: Option<(i64, i64)>,
    slack: Option<Time>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Value {
    Empty,
    Text(String),
    Number(i64),
    Decimal(f64),
    /// A day, or a minute of it if it has one that is not midnight.
    Date(DateTime),
}

impl Sheet {
    /// The model must be valid, and the schedule one of it.
    pub fn new(model: &Model, schedule: Option<&Schedule>) -> Self {
        Self::showing(model, schedule, false, &[])
    }

    /// As [`new`](Self::new), with the dates of summaries and the `slack` of each task.
    pub fn for_workbook(model: &Model, schedule: Option<&Schedule>, slack: &[Option<Time>]) -> Self {
        Self::showing(model, schedule, true, slack)
    }

    fn showing(model: &Model, schedule: Option<&Schedule>, has_summary_dates: bool, slack: &[Option<Time>]) -> Self {
        let visible = Visible::new(model, schedule);
        let rows = summaries::rows(&visible.model);
        let ids = (1..=rows.len()).map(|id| id.to_string()).collect();
        let mut sheet = lay_out(&visible, &Layout { rows: &rows, ids, has_summary_dates, slack });
        sheet.notes.extend(losses::note(&visible.model, schedule));
        sheet
    }

    /// A row's start and finish in minutes, or as times if the model has no dates.
    pub(super) fn extent(&self, row: usize) -> Option<(i64, i64)> {
        self.rows[row].extent
    }

    pub(super) fn column(&self, heading: &str) -> Option<&[Value]> {
        self.columns.iter().find(|(known, _)| *known == heading).map(|(_, values)| &values[..])
    }

    /// What the model has and the sheet cannot hold.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// UTF-8 with a byte-order mark, without which Excel guesses another encoding.
    pub fn to_csv(&self) -> String {
        csv::write(self)
    }

    /// A workbook with a sheet of tasks, in an outline and with bars, and one of resources. Fails if it is beyond a spreadsheet's limits.
    pub fn to_xlsx(&self) -> Result<Vec<u8>, String> {
        xlsx::write(self).map_err(|cause| format!("the schedule does not fit a workbook: {cause}"))
    }
}
