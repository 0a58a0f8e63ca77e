//! The flags that start a solve from an earlier result.

use std::path::PathBuf;

use crate::{Model, Schedule, Time};
use gantline_model::printable;

use super::exit::Failure;

#[derive(clap::Args)]
pub struct ReplanArgs {
    /// Start from this JSON result, matched by id or name, and move few tasks
    #[arg(long, value_name = "RESULT")]
    pub from: Option<PathBuf>,

    /// The flag `--now`, if there is an earlier result.
    #[arg(skip)]
    pub now: Option<String>,
}

impl ReplanArgs {
    /// The earlier schedule and the present time, if a replan is asked for. Adds the reader's `notes`.
    pub fn load(&self, model: &Model, notes: &mut Vec<String>) -> Result<Option<(Schedule, Time)>, Failure> {
        let Some(path) = &self.from else { return Ok(None) };
        let now = self.now.as_deref().map_or(Ok(0), |text| {
            let time = match (text.parse(), &model.clock) {
                (Ok(time), _) => Ok(time),
                (Err(_), Some(clock)) => clock.parse_time(text),
                (Err(_), None) => Err("expected a whole number, since the model has no dates".to_owned()),
            };
            time.map_err(|cause| Failure::bad_input(format!("--now {}: {cause}", printable(text))))
        })?;
        let (earlier, remarks) = crate::read_earlier(path, model)?;
        notes.extend(remarks);
        Ok(Some((earlier, now)))
    }
}
