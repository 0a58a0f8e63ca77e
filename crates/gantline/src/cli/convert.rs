//! `gantline convert`

use std::path::PathBuf;

use crate::{Export, OutputFormat};

use super::exit::{Exit, Failure};
use super::input::ModelArgs;
use super::output;

/// Those that hold a model without a schedule.
const FORMATS: &[OutputFormat] = &[OutputFormat::Json, OutputFormat::Csv, OutputFormat::Xlsx];

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// Write the model to this .json, .csv or .xlsx file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    match &args.output {
        Some(path) => {
            output::check_destination(path, &args.model.paths(), FORMATS)?;
            output::tell_notes(&Export::model(args.model.load()?).write(path)?);
        }
        None => output::print(&crate::model_to_json(args.model.load()?)?)?,
    }
    Ok(Exit::Success)
}
