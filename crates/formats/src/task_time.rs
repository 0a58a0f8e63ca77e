//! A task and a time on the command line, as in `dig=4`.

use gantline_model::{MAX_NUMBER, Model, TaskId, Time};

use crate::suggest;
use crate::text::quote;

/// Reads `NAME=TIME`. The name may hold `=` too. The error is a cause for the user.
pub fn parse_task_time(text: &str, model: &Model) -> Result<(TaskId, Time), String> {
    let (name, time) = text.rsplit_once('=').ok_or_else(|| format!("expected NAME=TIME, not {}", quote(text)))?;
    let names = || model.tasks.iter().map(|task| task.name.as_str());
    let task = names().position(|known| known == name).ok_or_else(|| suggest::unknown_name("task", name, names()))?;
    match time.parse() {
        Ok(time @ 0..=MAX_NUMBER) => Ok((TaskId::new(task), time)),
        _ => Err(format!("the time must be a whole number from 0 to {MAX_NUMBER}, not {}", quote(time))),
    }
}
