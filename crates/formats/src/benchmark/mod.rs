//! The plain text formats of the published benchmark sets, one file each.
//!
//! Nothing is allocated from a declared size: lists grow as their items are read, so a false header costs nothing.

pub(crate) mod flexible_job_shop;
pub(crate) mod job_shop;
pub(crate) mod patterson;
pub(crate) mod progen_max;
mod project;
pub(crate) mod psplib;
mod shop;
pub(crate) mod taillard;

use gantline_model::Model;

use crate::error::Fault;

/// The readers check each number in its place; this holds them to the model's own rules as well.
fn validated(model: Model) -> Result<Model, Fault> {
    model.validate().map_err(|error| Fault::in_file(error.to_string()))?;
    Ok(model)
}

/// A file that is cut inside its last number still parses, and the missing line end is the only sign.
fn note_open_end(text: &str, notes: &mut Vec<String>) {
    if text.ends_with(|character: char| character.is_ascii_digit()) {
        notes.push("the file stops at a digit, with no line end; its last number was taken to be complete".into());
    }
}
