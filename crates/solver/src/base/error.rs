use std::fmt;

/// Why the solver gave no outcome for a valid model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SolveError {
    /// The model is beyond the solver's stated limits, or beyond the method asked for.
    Unsupported(String),
    /// The solver caught itself in a mistake.
    Internal(String),
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsupported(cause) => f.write_str(cause),
            Self::Internal(cause) => write!(f, "internal fault: {cause}"),
        }
    }
}

impl std::error::Error for SolveError {}
