//! Models and results, to and from files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use gantline_formats::limits::MAX_FILE_BYTES;

use crate::{Capacities, Error, Loaded, Model, Outcome, ReadOptions, Schedule};

/// Reads a model from a file in any [`Format`](crate::Format), recognised by its content.
pub fn read_model(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, Error> {
    let (file, name) = open(path.as_ref())?;
    read_model_from(file, &name, options)
}

/// Reads a model from any source. `name` stands for the source in error messages.
///
/// ```
/// let text = r#"{"tasks": [{"name": "dig", "duration": 4}]}"#;
/// let loaded = gantline::read_model_from(text.as_bytes(), "site", &Default::default())?;
/// assert_eq!(loaded.model.tasks[0].name, "dig");
/// # Ok::<(), gantline::Error>(())
/// ```
pub fn read_model_from(source: impl Read, name: &str, options: &ReadOptions) -> Result<Loaded, Error> {
    gantline_formats::read_model(&read_all(source, name)?, name, options)
        .map_err(|error| Error::Input(error.to_string()))
}

/// Reads a sheet of resources, in CSV, TSV or xlsx, for [`ReadOptions::capacities`].
pub fn read_capacities(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Capacities, Error> {
    let (file, name) = open(path.as_ref())?;
    gantline_formats::read_capacities(&read_all(file, &name)?, &name, options)
        .map_err(|error| Error::Input(error.to_string()))
}

/// Reads a JSON result for `model` from a file. It is taken as it stands: see [`check`](crate::check).
pub fn read_result(path: impl AsRef<Path>, model: &Model) -> Result<Outcome, Error> {
    let (file, name) = open(path.as_ref())?;
    read_result_from(file, &name, model)
}

/// Reads a JSON result for `model` from any source. `name` stands for the source in error messages.
pub fn read_result_from(source: impl Read, name: &str, model: &Model) -> Result<Outcome, Error> {
    gantline_formats::read_result(&read_all(source, name)?, name, model)
        .map_err(|error| Error::Input(error.to_string()))
}

/// Reads the JSON result of an earlier version of `model`, for [`replan`](crate::replan()). Rows are matched by id or
/// name, and carried over to the model's present dates and unit. The notes name the rows that match no task.
pub fn read_earlier(path: impl AsRef<Path>, model: &Model) -> Result<(Schedule, Vec<String>), Error> {
    let (file, name) = open(path.as_ref())?;
    gantline_formats::read_earlier(&read_all(file, &name)?, &name, model)
        .map_err(|error| Error::Input(error.to_string()))
}

/// The JSON form of a model. Fails if the model is not well formed.
pub fn model_to_json(model: &Model) -> Result<String, Error> {
    model.validate()?;
    Ok(gantline_formats::model_to_json(model))
}

/// The JSON form of an outcome of `model`, as `gantline solve --json` prints it.
pub fn result_to_json(model: &Model, outcome: &Outcome) -> String {
    gantline_formats::result_to_json(model, outcome)
}

/// Writes [`model_to_json`] to a file, which is replaced whole or not at all.
pub fn write_model(path: impl AsRef<Path>, model: &Model) -> Result<(), Error> {
    write(path.as_ref(), model_to_json(model)?.as_bytes())
}

/// Writes [`result_to_json`] to a file, which is replaced whole or not at all.
pub fn write_result(path: impl AsRef<Path>, model: &Model, outcome: &Outcome) -> Result<(), Error> {
    write(path.as_ref(), result_to_json(model, outcome).as_bytes())
}

fn open(path: &Path) -> Result<(File, String), Error> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(io_error(&name))?;
    Ok((file, name))
}

/// Stops one byte past the readers' limit, so that they refuse an endless source before it fills the memory.
fn read_all(source: impl Read, name: &str) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(1 << 16);
    source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(io_error(name))?;
    Ok(bytes)
}

pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    gantline_formats::write_atomically(path, bytes).map_err(io_error(&path.display().to_string()))
}

fn io_error(file: &str) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::Io { file: file.to_owned(), cause }
}
