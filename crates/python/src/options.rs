//! The keyword arguments of a search as the library's options. Python has checked their types and ranges.

use std::time::Duration;

use gantline::cli::{IRS_VARIANTS, METHODS, PROPAGATIONS, SEARCHES};
use gantline::{Method, Options};
use pyo3::prelude::*;

use crate::error::{RequestError, in_argument};

/// The attributes of `gantline._settings.Settings`.
#[derive(FromPyObject)]
pub struct Settings<'py> {
    time_left: Option<f64>,
    work_limit: Option<u64>,
    threads: usize,
    seed: u64,
    method: String,
    irs_variant: Option<u64>,
    budget_ratio: Option<u32>,
    search: String,
    propagation: String,
    plan: bool,
    why: bool,
    best_effort: bool,
    /// Has `is_set()`.
    pub stop: Option<Bound<'py, PyAny>>,
}

impl Settings<'_> {
    pub fn options(&self) -> PyResult<Options> {
        let mut options = Options::new().threads(self.threads).seed(self.seed).plan(self.plan).why(self.why);
        // A time too long to represent is as good as no limit.
        options.time_limit = self.time_left.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        options.work_limit = self.work_limit;
        options.best_effort = self.best_effort;
        options.method = self.method()?;
        options.search = choose("search", &self.search, &SEARCHES)?;
        options.propagation = choose("propagation", &self.propagation, &PROPAGATIONS)?;
        Ok(options)
    }

    fn method(&self) -> PyResult<Method> {
        let chosen = self.irs_variant.map(|number| choose("irs_variant", &number.to_string(), &IRS_VARIANTS));
        match (choose("method", &self.method, &METHODS)?, chosen.transpose()?, self.budget_ratio) {
            (Method::Irs { variant, budget_ratio }, chosen, ratio) => {
                Ok(Method::Irs { variant: chosen.unwrap_or(variant), budget_ratio: ratio.unwrap_or(budget_ratio) })
            }
            (method, None, None) => Ok(method),
            _ => Err(RequestError::new_err("irs_variant and budget_ratio need method=\"irs\"")),
        }
    }
}

pub fn choose<T: Copy>(keyword: &'static str, given: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        in_argument(keyword)(format!("{given:?} is not one of: {}", names.join(", ")))
    })
}
