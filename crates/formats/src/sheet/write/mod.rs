//! A model, and perhaps its schedule, as a task sheet that reads back.

mod csv;
mod elapsed;
mod fit;
mod losses;
mod resources;
mod rows;
mod xlsx;

pub use csv::csv_text;

use gantline_model::{DateTime, Model, Schedule};

/// The cells of a task sheet, ready to be written in either form.
pub struct Sheet {
    /// By heading. Those that would be empty are left out.
    columns: Vec<(&'static str, Vec<Value>)>,
    /// The same for the renewable resources that tasks use or may be assigned. Empty if there are none.
    resources: Vec<(&'static str, Vec<Value>)>,
    /// Their capacities for a file of one table: each task's cell lists the resources that it is the first to use.
    capacities: Vec<Value>,
    notes: Vec<String>,
}

#[derive(Clone, PartialEq)]
enum Value {
    Empty,
    Text(String),
    Number(i64),
    /// A day, or a minute of it if it has one that is not midnight.
    Date(DateTime),
}

impl Sheet {
    /// The model must be valid, and the schedule one of it.
    pub fn new(model: &Model, schedule: Option<&Schedule>) -> Self {
        let mut sheet = rows::lay_out(model, schedule);
        sheet.notes.extend(losses::note(model, schedule));
        sheet
    }

    /// What the model has and the sheet cannot hold.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// UTF-8 with a byte-order mark, without which Excel guesses another encoding.
    pub fn to_csv(&self) -> String {
        csv::write(self)
    }

    /// A workbook with a sheet of tasks and one of resources. Fails if it is beyond a spreadsheet's limits.
    pub fn to_xlsx(&self) -> Result<Vec<u8>, String> {
        xlsx::write(self).map_err(|cause| format!("the schedule does not fit a workbook: {cause}"))
    }
}
