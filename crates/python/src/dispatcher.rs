//! A dispatcher that keeps its model alive. Tasks go by position.

use std::sync::Arc;

use gantline::{Dispatcher as Borrowing, TaskId, Time};
use pyo3::prelude::*;

use crate::error::{RequestError, exception};
use crate::outcome::Outcome;

self_cell::self_cell!(
    struct Owning {
        owner: Arc<gantline::Model>,
        #[covariant]
        dependent: Borrowing,
    }
);

#[pyclass(module = "gantline._native")]
pub struct Dispatcher(Owning);

#[pymethods]
impl Dispatcher {
    #[new]
    fn new(py: Python<'_>, planned: &Outcome) -> PyResult<Self> {
        let Outcome { model, outcome, .. } = planned;
        let Some((schedule, order)) = outcome.schedule.as_ref().and_then(|it| Some((it, it.order.as_ref()?))) else {
            return Err(RequestError::new_err(
                "the result has no plan to dispatch; that takes a schedule, with uncertain durations or plan=True",
            ));
        };
        // With uncertain durations the objective is the guarantee; any other may not be a makespan at all.
        let guarantee = outcome.objective.as_ref().filter(|_| model.is_uncertain());
        let makespan = guarantee.map_or_else(|| schedule.makespan(), gantline::Score::value);
        let made = py.detach(|| Owning::try_new(model.clone(), |model| Borrowing::new(model, order, makespan)));
        made.map(Self).map_err(exception)
    }

    fn ready(&self, now: Time) -> PyResult<Vec<(usize, Time)>> {
        let ready = self.0.borrow_dependent().ready(now).map_err(exception)?;
        Ok(ready.iter().map(|ready| (ready.task.index(), ready.latest)).collect())
    }

    fn next_start(&self) -> Option<Time> {
        self.0.borrow_dependent().next_start()
    }

    fn is_finished(&self) -> bool {
        self.0.borrow_dependent().is_finished()
    }

    fn started(&mut self, task: usize, time: Time) -> PyResult<()> {
        self.0.with_dependent_mut(|_, dispatcher| dispatcher.started(TaskId::new(task), time)).map_err(exception)
    }

    fn ended(&mut self, task: usize, time: Time) -> PyResult<()> {
        self.0.with_dependent_mut(|_, dispatcher| dispatcher.ended(TaskId::new(task), time)).map_err(exception)
    }
}
