//! `gantline schema`

use crate::exit::{Exit, Failure};
use crate::output;

pub fn run() -> Result<Exit, Failure> {
    output::print(gantline_formats::model_schema())?;
    Ok(Exit::Success)
}
