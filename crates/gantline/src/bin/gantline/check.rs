//! `gantline check`

use std::path::PathBuf;

use crate::exit::{Exit, Failure};
use crate::input::{self, ModelArgs, is_standard_stream};
use crate::objective::ObjectiveArgs;
use crate::output;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// The JSON result's file, or - for standard input
    result: PathBuf,

    #[command(flatten)]
    objective: ObjectiveArgs,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    if is_standard_stream(&args.model.path) && is_standard_stream(&args.result) {
        return Err(Failure::bad_input("only one of the model and the result can come from standard input"));
    }
    let model = args.model.load()?;
    args.objective.apply(model)?;
    let outcome = input::load_result(&args.result, model)?;
    let violations = gantline::check(model, &outcome)?;
    if violations.is_empty() {
        output::print(&match &outcome.objective {
            Some(objective) => format!("valid: the schedule keeps every rule, and its objective is {objective}"),
            None => format!("nothing to check: the status is {}, so there is no schedule", outcome.status),
        })?;
        return Ok(Exit::Success);
    }
    let list: String = violations.iter().map(|violation| format!("{violation}\n")).collect();
    let plural = if violations.len() == 1 { "" } else { "s" };
    output::print(&format!("{list}invalid: {} violation{plural}", violations.len()))?;
    Ok(Exit::Fault)
}
