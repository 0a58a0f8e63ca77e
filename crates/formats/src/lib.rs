//! Gantline's file readers and writers.
//!
//! Bytes become text in `text`, `detect` picks a reader by content, and each reader builds a model or points at
//! an offset in the text. Only here does that offset become a file name, a line and an excerpt.

mod atomic;
mod benchmark;
mod detect;
mod error;
mod format;
mod fresh;
mod json;
pub mod limits;
mod mspdi;
mod objective;
mod overrides;
mod planner;
mod sheet;
mod source;
mod suggest;
mod summaries;
mod task_time;
mod text;
mod write_back;
mod xer;

use gantline_model::{Model, Outcome, Schedule};

pub use atomic::write_atomically;
pub use error::ReadError;
pub use format::{Format, UnknownFormat};
pub use json::explanation_to_json;
pub use json::{front_to_json, model_schema, model_to_json, result_to_json, simulation_to_json};
pub use mspdi::{check_mspdi, result_to_mspdi, result_to_mspdi_with_notes};
pub use objective::parse_objective;
pub use planner::Dates;
pub use sheet::{Capacities, ColumnRoles, Sheet, csv_text};
pub use source::Source;
pub use task_time::parse_task_time;
pub use write_back::write_back;
pub use xer::{check_xer, result_to_xer};

use error::Fault;
use source::{Lowered, Record};

/// How to read a model. The default recognises the format and takes a file's first instance.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, in place of the one that the content suggests.
    pub format: Option<Format>,
    /// Which of the file's instances to read, counting from 1.
    pub instance: Option<usize>,
    /// The encoding of a text file that is not Unicode, such as `windows-1251`.
    pub encoding: Option<String>,
    /// A start date, a working week and holidays.
    pub dates: Dates,
    /// Capacities, in place of the file's own.
    pub capacities: Capacities,
    /// What the columns of a sheet hold, in place of what their headings say.
    pub columns: ColumnRoles,
    /// The status date, in place of the file's own: a date, or a number of the model's units. No work that is left
    /// starts before it.
    pub now: Option<String>,
    /// Whether to lift every limit that resources set but their calendars, which leaves the critical-path schedule.
    pub ignore_resources: bool,
}

/// A valid model, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The model.
    pub model: Model,
    /// The format that it was read as.
    pub format: Format,
    /// Assumptions made in reading, for the user to see.
    pub notes: Vec<String>,
    /// The file itself, if it is a planner's, so that it can be written back with new dates.
    pub source: Option<Source>,
}

/// A model as one reader gives it.
struct Reading {
    model: Model,
    format: Format,
    notes: Vec<String>,
    /// For a planner's file.
    plan: Option<(planner::Project, Vec<Record>)>,
}

impl Reading {
    fn of_plan(Lowered { model, project, records }: Lowered, format: Format, notes: Vec<String>) -> Self {
        Self { model, format, notes, plan: Some((project, records)) }
    }

    fn into_loaded(self, bytes: &[u8], options: &ReadOptions) -> Loaded {
        let Self { model, format, notes, plan } = self;
        let source = plan.map(|(project, records)| Source {
            format,
            bytes: bytes.into(),
            options: options.clone(),
            project: project.into(),
            records: records.into(),
        });
        Loaded { model, format, notes, source }
    }
}

/// Reads a model in any [`Format`]. `source_name` names the input in error messages.
///
/// ```
/// use gantline_formats::{Format, ReadOptions, read_model};
///
/// let loaded = read_model(b"2 2\n0 3 1 2\n1 4 0 6\n", "shop.txt", &ReadOptions::default())?;
/// assert_eq!((loaded.format, loaded.model.tasks.len()), (Format::JobShop, 4));
/// # Ok::<(), gantline_formats::ReadError>(())
/// ```
pub fn read_model(bytes: &[u8], source_name: &str, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let in_file = |fault| ReadError::new(source_name, "", fault);
    if options.format.map_or_else(|| sheet::is_workbook(bytes), |format| format == Format::Xlsx) {
        let mut notes = Vec::new();
        let lowered = sheet::read_workbook(bytes, options, &mut notes).map_err(in_file)?;
        let loaded = adjust(Reading::of_plan(lowered, Format::Xlsx, notes), options).map_err(in_file)?;
        return Ok(loaded.into_loaded(bytes, options));
    }
    let cleaned = xer::without_zeros(bytes);
    let decoded = text::decode_as(&cleaned, options.encoding.as_deref()).map_err(in_file)?;
    let mut loaded = match options.format {
        Some(format) => read_as(format, &decoded.text, options),
        None => detect::read_any(&decoded.text, options),
    }
    .and_then(|loaded| check_instance_choice(loaded, options))
    .and_then(|loaded| adjust(loaded, options))
    .map_err(|fault| ReadError::new(source_name, &decoded.text, fault))?;
    if loaded.format != Format::Csv && options.columns.is_for_task_sheet() {
        loaded.notes.push(format!("--column is for sheets, and changes nothing in a {} file", loaded.format));
    }
    loaded.notes.extend(decoded.note);
    Ok(loaded.into_loaded(bytes, options))
}

/// Reads a sheet of resources, in CSV, TSV or xlsx, for [`ReadOptions::capacities`].
pub fn read_capacities(bytes: &[u8], source_name: &str, options: &ReadOptions) -> Result<Capacities, ReadError> {
    Capacities::read(bytes, source_name, options)
}

/// Reads a JSON result for `model`. Rows are matched to tasks by name, and a task without a row is left out of
/// the schedule. Unknown keys are ignored, since later versions may add some.
pub fn read_result(bytes: &[u8], source_name: &str, model: &Model) -> Result<Outcome, ReadError> {
    let decoded = decode_result(bytes, source_name)?;
    json::read_result(&decoded.text, model).map_err(|fault| ReadError::new(source_name, &decoded.text, fault))
}

/// Reads the schedule of a JSON result for an earlier version of `model`, and notes the tasks that have gone since.
pub fn read_earlier(bytes: &[u8], source_name: &str, model: &Model) -> Result<(Schedule, Vec<String>), ReadError> {
    let decoded = decode_result(bytes, source_name)?;
    let mut notes = Vec::new();
    let schedule = json::read_earlier(&decoded.text, model, &mut notes);
    Ok((schedule.map_err(|fault| ReadError::new(source_name, &decoded.text, fault))?, notes))
}

/// Schedules are also written as sheets, XML and pictures, and a JSON syntax error would not help with one of those.
fn decode_result<'a>(bytes: &'a [u8], source_name: &str) -> Result<text::Decoded<'a>, ReadError> {
    let fault = match text::decode(bytes) {
        Ok(decoded) if decoded.text.trim_start().starts_with(['{', '[', '/']) => return Ok(decoded),
        // The brace may follow a byte-order mark.
        Err(fault) if bytes.trim_ascii_start().iter().take(4).any(|&byte| byte == b'{') => fault,
        _ => {
            Fault::in_file("this is not JSON; a JSON result is needed, as `gantline solve MODEL -o result.json` writes")
        }
    };
    Err(ReadError::new(source_name, "", fault))
}

fn read_as(format: Format, text: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let mut notes = Vec::new();
    let model = match format {
        Format::Json => json::read_model(text, &options.dates, &mut notes),
        Format::Psplib => benchmark::psplib::read(text, &mut notes),
        Format::Patterson => benchmark::patterson::read(text, &mut notes),
        Format::ProgenMax => benchmark::progen_max::read(text, &mut notes),
        Format::JobShop => benchmark::job_shop::read(text, &mut notes),
        Format::Taillard => benchmark::taillard::read(text, options.instance, &mut notes),
        Format::FlexibleJobShop => benchmark::flexible_job_shop::read(text, &mut notes),
        Format::Csv => return Ok(Reading::of_plan(sheet::read_text(text, options, &mut notes)?, format, notes)),
        Format::Mspdi => return Ok(Reading::of_plan(mspdi::read(text, options, &mut notes)?, format, notes)),
        Format::Xer => return Ok(Reading::of_plan(xer::read(text, options, &mut notes)?, format, notes)),
        Format::Xlsx => Err(Fault::in_file("this is a text file, not a workbook")),
    }?;
    Ok(Reading { model, format, notes, plan: None })
}

/// Planners' files take dates and capacities before they become models, and all others here.
fn adjust(mut loaded: Reading, options: &ReadOptions) -> Result<Reading, Fault> {
    if loaded.plan.is_none() {
        options.dates.apply_to_model(&mut loaded.model, &mut loaded.notes).map_err(Fault::in_file)?;
        options.capacities.apply_to_model(&mut loaded.model, &mut loaded.notes).map_err(Fault::in_file)?;
    }
    options.override_model(&mut loaded.model, loaded.plan.is_some()).map_err(Fault::in_file)?;
    Ok(loaded)
}

fn check_instance_choice(loaded: Reading, options: &ReadOptions) -> Result<Reading, Fault> {
    match options.instance {
        Some(wanted) if wanted != 1 && loaded.format != Format::Taillard => {
            Err(Fault::in_file(format!("there is no instance {wanted}: a {} file holds one", loaded.format)))
        }
        _ => Ok(loaded),
    }
}
