//! The flag that replaces a model's objective.

use gantline_model::slips;

use crate::Model;

use super::exit::Failure;

#[derive(clap::Args)]
pub struct ObjectiveArgs {
    /// In place of the model's objective: a term, a sum such as makespan+10*tardiness, or ranks such as makespan,cost
    ///
    /// The terms are makespan, completion, tardiness, earliness, late_tasks, max_lateness, cost, setup_time, peak,
    /// end:NAME for the end of one task, and the name of each of the model's measures.
    #[arg(long, value_name = "TERMS")]
    objective: Option<String>,
}

impl ObjectiveArgs {
    pub fn apply(&self, model: &mut Model) -> Result<(), Failure> {
        replace(model, "--objective", self.objective.as_deref())
    }

    /// Notes on the objective that is now in force. Whoever replaces it knows that data may then go unread.
    pub fn slips(&self, model: &Model) -> Vec<String> {
        let mut notes = slips::idle_terms(model);
        if self.objective.is_none() {
            notes.extend(slips::unread_data(model));
        }
        notes
    }
}

/// Gives `model` the objective that is the value of `flag`, if it has one.
pub fn replace(model: &mut Model, flag: &str, value: Option<&str>) -> Result<(), Failure> {
    if let Some(text) = value {
        let parsed = gantline_formats::parse_objective(text, model);
        model.objective = parsed.map_err(|cause| Failure::bad_input(format!("{flag}: {cause}")))?;
    }
    Ok(())
}
