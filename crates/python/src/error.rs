//! The library's errors as the exceptions of `gantline._errors`.

use std::io::ErrorKind;

use gantline::Error;
use pyo3::{PyErr, import_exception};

import_exception!(gantline._errors, FileError);
import_exception!(gantline._errors, InputError);
import_exception!(gantline._errors, InternalError);
import_exception!(gantline._errors, MissingFileError);
import_exception!(gantline._errors, ModelError);
import_exception!(gantline._errors, RequestError);
import_exception!(gantline._errors, UnsupportedError);

pub fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let message = error.to_string();
    match error {
        Error::Model(_) => ModelError::new_err(message),
        Error::Input(_) => InputError::new_err(message),
        Error::Io { cause, .. } if cause.kind() == ErrorKind::NotFound => MissingFileError::new_err(message),
        Error::Io { .. } => FileError::new_err(message),
        Error::Unsupported(_) => UnsupportedError::new_err(message),
        Error::Request(_) => RequestError::new_err(message),
        _ => InternalError::new_err(message),
    }
}

/// Blames a cause on the keyword argument that it came from.
pub fn in_argument(keyword: &'static str) -> impl Fn(String) -> PyErr {
    move |cause| RequestError::new_err(format!("{keyword}: {cause}"))
}
