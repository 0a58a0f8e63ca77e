//! How a search went, and how it stands.

use std::ops::Deref;
use std::time::Duration;

use gantline::Score;
use pyo3::prelude::*;

use crate::outcome::Outcome;

/// The seconds, and the objective and the bound in the first rank.
pub type Step = (f64, Option<i64>, Option<i64>);

/// The library's history, which only a page can read, with the same steps for Python.
#[derive(Default)]
pub struct History {
    for_page: gantline::History,
    pub steps: Vec<Step>,
}

impl History {
    pub fn record(&mut self, so_far: &gantline::Outcome) {
        self.for_page.record(so_far);
        let [objective, bound] = [&so_far.objective, &so_far.bound].map(|score| score.as_ref().map(Score::value));
        self.steps.push((so_far.seconds, objective, bound));
    }
}

impl Deref for History {
    type Target = gantline::History;

    fn deref(&self) -> &Self::Target {
        &self.for_page
    }
}

/// The line that the command shows while it solves.
#[pyfunction]
pub fn progress_line(so_far: Option<&Outcome>, seconds: f64, time_limit: Option<f64>) -> String {
    let duration = |seconds| Duration::try_from_secs_f64(seconds).ok();
    let (objective, bound) =
        so_far.map_or((None, None), |it| (it.outcome.objective.as_ref(), it.outcome.bound.as_ref()));
    let elapsed = duration(seconds).unwrap_or_default();
    gantline_report::progress_line(objective, bound, elapsed, time_limit.and_then(duration))
}
