//! What the writers' texts share.

use std::fmt::Display;

use gantline_model::{Model, printable};

/// Readers of LP files limit the length of a line, comments included.
const LONGEST_NAME: usize = 120;

const MAX_BYTES: usize = 256 << 20;

/// A name in quotes, on one line and of bounded length, for a comment or a message.
pub fn short_name(name: &str) -> String {
    let safe = printable(name);
    match safe.char_indices().find(|&(offset, _)| offset >= LONGEST_NAME) {
        Some((offset, _)) => format!("\"{}\"...", &safe[..offset]),
        None => gantline_model::quoted(name),
    }
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// Comment lines that give each task's number.
pub fn list_tasks(text: &mut String, mark: &str, model: &Model) {
    for (number, task) in (1..).zip(&model.tasks) {
        put!(text, "{mark} task {number} is {}", short_name(&task.name));
    }
}

/// Refuses a file that has, or is sure to have, too many bytes.
pub fn check_size(bytes: usize) -> Result<(), String> {
    if bytes > MAX_BYTES {
        return Err(format!("the file would be larger than the limit of {} MiB", MAX_BYTES >> 20));
    }
    Ok(())
}
