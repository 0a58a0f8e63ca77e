//! The verbs that take time. Each gives its JSON form and its report, as the command prints them.

use std::time::Instant;

use gantline::{Explanation, Method, Options, Scenario, Status, TaskId, Time};
use pyo3::prelude::*;

use crate::error::{InputError, RequestError};
use crate::model::Model;
use crate::options::Settings;
use crate::outcome::Outcome;
use crate::progress::History;
use crate::supervise::{Callback, Ending, Supervisor};

/// Each improvement is checked before it is recorded, which would slow the search on a large model. For a plan, a
/// report even counts as work, and so would change what a work limit gives.
fn is_history_free(model: &gantline::Model, options: &Options) -> bool {
    const MOST_TASKS: usize = 2_000;
    model.tasks.len() <= MOST_TASKS && !model.is_uncertain() && !options.plan && options.method != Method::Pcp
}

fn supervisor<'a, 'py>(settings: &'a Settings<'py>, options: &Options) -> Supervisor<'a, 'py> {
    Supervisor { stop: Some(options.stop.clone()), event: settings.stop.as_ref(), callback: None }
}

/// Solves, or replans from `earlier`: a JSON result, its name and the present time. Also gives the notes on that result.
#[pyfunction]
pub fn solve<'py>(
    py: Python<'py>,
    model: &Model,
    settings: Settings<'py>,
    resume: Option<&Outcome>,
    earlier: Option<(&[u8], String, Time)>,
    callback: Option<Bound<'py, PyAny>>,
) -> PyResult<(Ending<Outcome>, Vec<String>)> {
    let mut options = settings.options()?;
    if let Some(resume) = resume {
        options = options.resume(&resume.outcome);
    }
    let mut past = None;
    let mut notes = Vec::new();
    if let Some((json, name, now)) = earlier {
        let read = gantline_formats::read_earlier(json, &name, &model.0);
        let schedule;
        (schedule, notes) = read.map_err(|error| InputError::new_err(error.to_string()))?;
        past = Some((schedule, now));
    }
    let call =
        callback.map(|callback| move |so_far| callback.call1((Outcome::new(&model.0, &model.1, so_far),))?.is_truthy());
    let supervisor =
        Supervisor { callback: call.as_ref().map(|call| call as Callback), ..supervisor(&settings, &options) };
    let (model, source) = (model.0.clone(), model.1.clone());
    let is_followed = call.is_some();
    let ending = supervisor.run(py, move |reporter| {
        let mut history = History::default();
        let listener = |so_far: &gantline::Outcome| {
            history.record(so_far);
            if is_followed {
                reporter.report(so_far);
            }
        };
        let outcome = match (&past, is_followed || is_history_free(&model, &options)) {
            (None, false) => gantline::solve(&model, &options),
            (None, true) => gantline::solve_with(&model, &options, listener),
            (Some((earlier, now)), false) => gantline::replan(&model, earlier, *now, &options),
            (Some((earlier, now)), true) => gantline::replan_with(&model, earlier, *now, &options, listener),
        }?;
        Ok(Outcome { model, outcome, history, source, earlier: past })
    })?;
    Ok((ending, notes))
}

#[pyfunction]
pub fn explain<'py>(
    py: Python<'py>,
    model: &Model,
    settings: Settings<'py>,
    given: Option<&Outcome>,
) -> PyResult<Ending<(Outcome, String, String)>> {
    let (model, source) = (model.0.clone(), model.1.clone());
    let mut options = settings.options()?;
    let given = given.map(|given| given.outcome.clone());
    options.time_limit = options.time_limit.map(|time| gantline::cli::left_for_explaining(time, &model));
    supervisor(&settings, &options).run(py, move |_| {
        let explanation = gantline::explain(&model, given.as_ref(), &options)?;
        let report = gantline::cli::explanation_report(&model, &explanation);
        let Explanation { outcome, slack, gains, .. } = explanation;
        let json = gantline_formats::explanation_to_json(&model, &outcome, &slack.slack, &slack.critical_chain, &gains);
        Ok((Outcome::new(&model, &source, outcome), json, report))
    })
}

/// The trade-offs between the two ranks of the model's objective.
#[pyfunction]
pub fn pareto<'py>(
    py: Python<'py>,
    model: &Model,
    settings: Settings<'py>,
) -> PyResult<Ending<(Vec<Outcome>, String, String)>> {
    let (model, source) = (model.0.clone(), model.1.clone());
    let options = settings.options()?;
    let began = Instant::now();
    let count = model.objective.ranks.len();
    if count != 2 {
        let cause =
            format!("pareto needs two objectives, not {count}; name two, as in pareto([\"makespan\", \"cost\"])");
        return Err(RequestError::new_err(cause));
    }
    supervisor(&settings, &options).run(py, move |_| {
        let objectives = [&model.objective.ranks[0], &model.objective.ranks[1]];
        let front = gantline::pareto(&model, objectives, &options)?;
        let seconds = began.elapsed().as_secs_f64();
        let json = gantline_formats::front_to_json(&model, objectives, &front.points, front.is_complete, seconds);
        let report = gantline_report::front_report(&model, objectives, &front.points, front.is_complete, seconds, None);
        // That nothing dominates a point does not make it the model's optimum, so as a result it claims no proof.
        let points = front.points.into_iter().map(|mut point| {
            point.status = Status::Feasible;
            point.bound = None;
            Outcome::new(&model, &source, point)
        });
        Ok((points.collect(), json, report))
    })
}

/// The choices of `gantline simulate`, with tasks by position.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Choices {
    overruns: Vec<(usize, Time)>,
    durations: Vec<(usize, Time)>,
    runs: Option<usize>,
    overrun_probability: Option<f64>,
    seed: u64,
}

#[pyfunction]
pub fn simulate(py: Python<'_>, played: Py<Outcome>, choices: Choices) -> PyResult<Ending<(String, String)>> {
    let Choices { overruns, durations, runs, overrun_probability, seed } = choices;
    let mut scenario = Scenario::new().seed(seed);
    scenario = overruns.into_iter().fold(scenario, |it, (task, extra)| it.overrun(TaskId::new(task), extra));
    scenario = durations.into_iter().fold(scenario, |it, (task, length)| it.duration(TaskId::new(task), length));
    scenario = runs.into_iter().fold(scenario, Scenario::runs);
    scenario = overrun_probability.into_iter().fold(scenario, Scenario::overrun_probability);
    Supervisor::default().run(py, move |_| {
        let Outcome { model, outcome, .. } = played.get();
        let simulation = gantline::simulate(model, outcome, &scenario)?;
        let json = gantline_formats::simulation_to_json(model, &simulation);
        Ok((json, gantline_report::simulation_report(model, &simulation)))
    })
}
