//! `gantline convert`

use std::path::PathBuf;

use gantline::{Export, OutputFormat};

use crate::exit::{Exit, Failure};
use crate::input::ModelArgs;
use crate::output;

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
        None => output::print(&gantline::model_to_json(args.model.load()?)?)?,
    }
    Ok(Exit::Success)
}
