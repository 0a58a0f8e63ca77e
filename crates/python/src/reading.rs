//! Models from files, and from the JSON that the builder writes.

use std::path::PathBuf;

use gantline::{Format, ReadOptions};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::error::{ModelError, exception, in_argument};
use crate::model::Model;

/// A file's content with its name, or its path.
#[derive(FromPyObject)]
pub enum Source {
    Content(PyBackedBytes, String),
    Path(PathBuf),
}

/// The flags with which the command reads a model.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    format: Option<String>,
    instance: Option<usize>,
    encoding: Option<String>,
    columns: Vec<String>,
    resources: Option<PathBuf>,
    capacities: Vec<String>,
    start: Option<String>,
    week: Option<String>,
    holidays: Vec<String>,
    now: Option<String>,
    ignore_resources: bool,
}

impl Reading {
    fn options(self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::default();
        let format = self.format.map(|name| name.parse::<Format>().map_err(|error| error.to_string()));
        options.format = format.transpose().map_err(in_argument("format"))?;
        (options.instance, options.encoding) = (self.instance, self.encoding);
        options.now = self.now;
        options.ignore_resources = self.ignore_resources;
        let dates = &mut options.dates;
        self.start.iter().try_for_each(|text| dates.set_start(text)).map_err(in_argument("start"))?;
        self.week.iter().try_for_each(|text| dates.set_week(text)).map_err(in_argument("week"))?;
        self.holidays.iter().try_for_each(|text| dates.add_holidays(text)).map_err(in_argument("holidays"))?;
        self.columns.iter().try_for_each(|text| options.columns.set(text)).map_err(in_argument("columns"))?;
        if let Some(path) = &self.resources {
            options.capacities = gantline::read_capacities(path, &options).map_err(exception)?;
        }
        self.capacities.iter().try_for_each(|text| options.capacities.set(text)).map_err(in_argument("capacities"))?;
        Ok(options)
    }
}

/// A model in any format, and the reader's notes.
#[pyfunction]
pub fn read(py: Python<'_>, source: Source, reading: Reading) -> PyResult<(Model, Vec<String>)> {
    let options = reading.options()?;
    let loaded = py.detach(|| match &source {
        Source::Content(bytes, name) => gantline::read_model_from(&bytes[..], name, &options),
        Source::Path(path) => gantline::read_model(path, &options),
    });
    loaded.map(Model::of).map_err(exception)
}

/// The user never sees the builder's JSON, so an error gives the cause without a place in it.
fn read_built(json: &str) -> PyResult<gantline::Loaded> {
    let mut options = ReadOptions::default();
    options.format = Some(Format::Json);
    gantline_formats::read_model(json.as_bytes(), "", &options)
        .map_err(|error| ModelError::new_err(error.message().to_owned()))
}

/// The model that the builder has written, and the reader's notes.
#[pyfunction]
pub fn compile_json(py: Python<'_>, json: &str) -> PyResult<(Model, Vec<String>)> {
    py.detach(|| read_built(json)).map(Model::of)
}

/// Tries a small part of a model. It is called for each task, and is too short to give up the GIL.
#[pyfunction]
pub fn check_json(json: &str) -> PyResult<()> {
    read_built(json).map(drop)
}
