//! `gantline schema`

use super::exit::{Exit, Failure};
use super::output;

pub fn run() -> Result<Exit, Failure> {
    output::print(gantline_formats::model_schema())?;
    Ok(Exit::Success)
}
