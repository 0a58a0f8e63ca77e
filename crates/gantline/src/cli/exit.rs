//! The exit codes, and the failures that lead to them.

use crate::{Error, Outcome, Status};

pub const HELP: &str = "\
Exit codes:
  0  a schedule was found, or the command succeeded
  1  a failed check or simulation, or an internal fault
  2  bad usage or input
  3  the model is infeasible
  4  no answer in time
  5  --best-effort gave a schedule that misses hard dates";

/// The exit codes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    Fault = 1,
    BadInput = 2,
    Infeasible = 3,
    NoAnswer = 4,
    Unmet = 5,
    /// What a shell reports for a process that Ctrl-C ended.
    Interrupted = 130,
}

impl Exit {
    pub fn now(self) -> ! {
        std::process::exit(self as i32)
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal | Status::Feasible => Self::Success,
            Status::Infeasible => Self::Infeasible,
            Status::Unknown => Self::NoAnswer,
        }
    }
}

impl From<&Outcome> for Exit {
    fn from(outcome: &Outcome) -> Self {
        if outcome.unmet.is_some() { Self::Unmet } else { outcome.status.into() }
    }
}

/// Why a subcommand gave up.
pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    pub fn bad_input(message: impl Into<String>) -> Self {
        Self { exit: Exit::BadInput, message: message.into() }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let exit = if matches!(error, Error::Internal(_)) { Exit::Fault } else { Exit::BadInput };
        Self { exit, message: error.to_string() }
    }
}
