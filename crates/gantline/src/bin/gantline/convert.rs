//! `gantline convert`

use std::path::PathBuf;

use crate::exit::{Exit, Failure};
use crate::input::ModelArgs;
use crate::output;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// Write the JSON model to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    match &args.output {
        Some(path) => {
            output::check_destination(path, &args.model.path)?;
            gantline::write_model(path, args.model.load()?)?;
        }
        None => output::print(&gantline::model_to_json(args.model.load()?)?)?,
    }
    Ok(Exit::Success)
}
