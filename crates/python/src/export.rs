//! Models and results as files.

use std::path::PathBuf;

use gantline::{Export, OutputFormat};
use pyo3::prelude::*;

use crate::error::exception;
use crate::model::Model;
use crate::options::choose;
use crate::outcome::Outcome;

#[derive(FromPyObject)]
pub enum Content<'py> {
    Model(Bound<'py, Model>),
    /// With the title and the notes of a page.
    Result(Bound<'py, Outcome>, String, Vec<String>),
}

impl Content<'_> {
    fn export(&self, is_fresh: bool) -> Export<'_> {
        match self {
            Self::Model(model) => Export::model(&model.get().0),
            Self::Result(result, title, notes) => {
                let result = result.get();
                result.export().title(title).notes(notes).source(result.source.as_ref().filter(|_| !is_fresh))
            }
        }
    }
}

/// Gives the notes on what the format cannot hold.
#[pyfunction]
#[pyo3(signature = (content, path, fresh = false))]
pub fn write(py: Python<'_>, content: Content<'_>, path: PathBuf, fresh: bool) -> PyResult<Vec<String>> {
    let export = content.export(fresh);
    py.detach(|| export.write(path)).map_err(exception)
}

/// The content of a file in a format that is named as for `--to` or by its extension, and the notes on what it cannot hold.
#[pyfunction]
#[pyo3(signature = (content, name, fresh = false))]
pub fn render(py: Python<'_>, content: Content<'_>, name: &str, fresh: bool) -> PyResult<(Vec<u8>, Vec<String>)> {
    let mut formats = gantline::cli::MODEL_FORMATS.to_vec();
    for &format in OutputFormat::ALL.iter().chain(OutputFormat::MODEL_ONLY) {
        if formats.iter().all(|&(name, _)| name != format.extension()) {
            formats.push((format.extension(), format));
        }
    }
    let export = content.export(fresh);
    let format = choose("format", name, &formats)?;
    py.detach(|| export.render(format)).map(|rendered| (rendered.bytes, rendered.notes)).map_err(exception)
}
