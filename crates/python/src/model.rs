//! A valid model that no longer changes.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::clock::Clock;
use crate::error::{ModelError, in_argument};

/// With the planner's file that it was read from, if any.
#[pyclass(frozen, module = "gantline._native")]
pub struct Model(pub Arc<gantline::Model>, pub Option<gantline::Source>);

impl Model {
    pub fn of(loaded: gantline::Loaded) -> (Self, Vec<String>) {
        (Self(Arc::new(loaded.model), loaded.source), loaded.notes)
    }
}

#[pymethods]
impl Model {
    fn task_count(&self) -> usize {
        self.0.tasks.len()
    }

    fn clock(&self) -> Option<Clock> {
        self.0.clock.clone().map(Clock)
    }

    fn to_json(&self, py: Python<'_>) -> String {
        py.detach(|| gantline_formats::model_to_json(&self.0))
    }

    /// A model that has been through a file may differ in memory, so the JSON form has the last word.
    fn is_same(&self, py: Python<'_>, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.to_json(py) == other.to_json(py)
    }

    /// A copy with an objective that is spelled as for `--objective`.
    fn with_objective(&self, text: &str) -> PyResult<Self> {
        let mut model = (*self.0).clone();
        model.objective = gantline_formats::parse_objective(text, &model)
            .map_err(|cause| ModelError::new_err(format!("the objective: {cause}")))?;
        Ok(Self(Arc::new(model), self.1.clone()))
    }

    /// Notes on the objective. Whoever has replaced it knows that data may then go unread.
    fn objective_slips(&self, is_replaced: bool) -> Vec<String> {
        let mut notes = gantline_model::slips::idle_terms(&self.0);
        if !is_replaced {
            notes.extend(gantline_model::slips::unread_data(&self.0));
        }
        notes
    }

    /// The time at which work starts on a date.
    fn time_of(&self, now: &str) -> PyResult<i64> {
        let clock = self.0.clock.as_ref().ok_or_else(|| "expected a whole number, since the model has no dates".into());
        clock.and_then(|clock| clock.parse_time(now)).map_err(in_argument("now"))
    }
}
