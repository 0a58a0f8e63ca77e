//! An outcome with the model that it answers.

use std::sync::Arc;

use gantline::{Export, Schedule, Source, Time, Why};
use pyo3::prelude::*;

use crate::error::exception;
use crate::model::Model;
use crate::progress::{History, Step};

#[pyclass(frozen, module = "gantline._native")]
pub struct Outcome {
    pub model: Arc<gantline::Model>,
    pub outcome: gantline::Outcome,
    pub history: History,
    /// What a replan started from.
    pub earlier: Option<(Schedule, Time)>,
    /// The file to write back.
    pub source: Option<Source>,
}

/// A mode's name, and the amounts that the task uses in it, with what is assigned.
type Picked<'a> = (Option<&'a str>, Vec<(&'a str, i64)>);

impl Outcome {
    pub fn new(model: &Arc<gantline::Model>, source: &Option<Source>, outcome: gantline::Outcome) -> Self {
        Self { model: model.clone(), outcome, history: History::default(), source: source.clone(), earlier: None }
    }

    pub fn export(&self) -> Export<'_> {
        let export = Export::result(&self.model, &self.outcome).history(&self.history);
        self.earlier.as_ref().map_or(export, |(schedule, now)| export.earlier(schedule, *now))
    }
}

#[pymethods]
impl Outcome {
    /// Reads a JSON result as it stands. The reader passes over `why`, so its sentences come beside it.
    #[staticmethod]
    fn read(py: Python<'_>, model: &Model, json: &[u8], name: &str, why: Option<Vec<String>>) -> PyResult<Self> {
        let mut outcome = py.detach(|| gantline::read_result_from(json, name, &model.0)).map_err(exception)?;
        if let Some(sentences) = why {
            outcome.why.insert(Why::default()).sentences = sentences;
        }
        Ok(Self::new(&model.0, &model.1, outcome))
    }

    fn model(&self) -> Model {
        Model(self.model.clone(), self.source.clone())
    }

    /// The JSON result without its tasks and its plan, which is quick however large the model.
    fn summary_json(&self) -> String {
        let mut summary = gantline::Outcome::new(self.outcome.status);
        let full = &self.outcome;
        (summary.objective, summary.bound) = (full.objective.clone(), full.bound.clone());
        summary.conditional = full.conditional;
        summary.unmet = full.unmet.clone();
        summary.best_case = full.best_case;
        summary.seconds = full.seconds;
        summary.statistics = full.statistics;
        gantline::result_to_json(&self.model, &summary)
    }

    fn to_json(&self, py: Python<'_>) -> String {
        py.detach(|| gantline::result_to_json(&self.model, &self.outcome))
    }

    fn makespan(&self) -> Option<i64> {
        self.outcome.schedule.as_ref().map(gantline::Schedule::makespan)
    }

    fn task_names(&self) -> Vec<&str> {
        self.model.tasks.iter().filter(|task| !task.helper).map(|task| task.name.as_str()).collect()
    }

    /// For each task of the schedule that is no helper; nothing for an absent one.
    fn picked_modes(&self) -> Vec<Picked<'_>> {
        let placements = self.outcome.schedule.iter().flat_map(|schedule| &schedule.tasks);
        let picked = self.model.tasks.iter().zip(placements).filter(|(task, _)| !task.helper).map(|(task, at)| {
            let at = at.as_ref()?;
            let mode = task.modes.get(at.mode)?;
            let shown = at.uses(task).filter(|&(id, _)| self.model[id].as_renewable().is_none_or(|rule| !rule.helper));
            let uses = shown.map(|(resource, amount)| (self.model[resource].name.as_str(), amount));
            Some((mode.name.as_deref(), uses.collect()))
        });
        picked.map(Option::unwrap_or_default).collect()
    }

    fn dues_and_families(&self) -> Vec<(Option<i64>, Option<&str>)> {
        self.model.tasks.iter().filter(|task| !task.helper).map(|task| (task.due, task.family.as_deref())).collect()
    }

    fn history(&self) -> Vec<Step> {
        self.history.steps.clone()
    }

    fn has_needs(&self) -> bool {
        self.model.tasks.iter().flat_map(|task| &task.modes).any(|mode| !mode.needs.is_empty())
    }

    /// The terms of the objective by name; none without a schedule.
    fn term_values(&self, py: Python<'_>) -> PyResult<Vec<(String, i64)>> {
        let Some(schedule) = &self.outcome.schedule else { return Ok(Vec::new()) };
        let values = py
            .detach(|| gantline::term_values(&self.outcome.model_as_met(&self.model), schedule))
            .map_err(exception)?;
        Ok(values.into_iter().map(|(term, value)| (gantline::term_name(&self.model, term).into(), value)).collect())
    }

    fn violations(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        let violations = py.detach(|| gantline::check(&self.model, &self.outcome)).map_err(exception)?;
        Ok(violations.iter().map(ToString::to_string).collect())
    }

    fn report(&self, py: Python<'_>) -> String {
        py.detach(|| self.export().report(None))
    }
}
