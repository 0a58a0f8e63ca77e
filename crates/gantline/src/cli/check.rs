//! `gantline check`

use std::path::PathBuf;

use super::exit::{Exit, Failure};
use super::input::{self, ModelArgs};
use super::objective::ObjectiveArgs;
use super::output;
use super::output::is_standard_stream;
use crate::{Model, Outcome, Violation};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// The JSON result's file, or - for standard input
    result: PathBuf,

    #[command(flatten)]
    objective: ObjectiveArgs,
}

impl Args {
    pub fn load(&self) -> Result<(&'static Model, Outcome), Failure> {
        if is_standard_stream(&self.model.path) && is_standard_stream(&self.result) {
            return Err(Failure::bad_input("only one of the model and the result can come from standard input"));
        }
        let model = self.model.load()?;
        self.objective.apply(model)?;
        let outcome = input::load_result(&self.result, model)?;
        Ok((model, outcome))
    }
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let (model, outcome) = args.load()?;
    let violations = crate::check(model, &outcome)?;
    if !violations.is_empty() {
        output::print(&verdict(&violations))?;
        return Ok(Exit::Fault);
    }
    output::print(&match &outcome.objective {
        Some(makespan) if model.is_uncertain() => {
            format!("valid: the plan keeps every rule whatever the durations, and guarantees a makespan of {makespan}")
        }
        Some(objective) => format!("valid: the schedule keeps every rule, and its objective is {objective}"),
        None => format!("nothing to check: the status is {}, so there is no schedule", outcome.status),
    })?;
    Ok(Exit::Success)
}

/// A line for each violation, and one that counts them.
pub fn verdict(violations: &[Violation]) -> String {
    let list: String = violations.iter().map(|violation| format!("{violation}\n")).collect();
    let plural = if violations.len() == 1 { "" } else { "s" };
    format!("{list}invalid: {} violation{plural}", violations.len())
}
