use std::{fmt, io};

use gantline_model::plan::DispatchError;
use gantline_model::{ModelError, printable};

/// Why a call gave no answer. A model without a schedule is no error: see [`Status`](crate::Status).
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The model is not well formed.
    Model(ModelError),
    /// A file's content is not understood. The text names the file, the place and the cause.
    Input(String),
    /// A file could not be read or written.
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The model is well formed, but beyond the solver's stated limits.
    Unsupported(String),
    /// A scenario, a result, an output format or a report to a dispatcher does not fit the model.
    Request(String),
    /// Gantline caught itself in a mistake, and withheld the answer.
    Internal(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Model(error) => error.fmt(f),
            Self::Input(message) | Self::Unsupported(message) | Self::Request(message) => f.write_str(message),
            Self::Io { file, cause } => write!(f, "{}: {cause}", printable(file)),
            Self::Internal(cause) => write!(f, "internal fault: {cause}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<DispatchError> for Error {
    fn from(error: DispatchError) -> Self {
        Self::Request(error.to_string())
    }
}

impl From<ModelError> for Error {
    fn from(error: ModelError) -> Self {
        Self::Model(error)
    }
}
