//! Long work runs on a thread of its own, while the caller's thread sees to signals and the callback.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use gantline::{Error, Outcome, StopHandle};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::error::exception;

/// How long a signal or a request to stop may go unseen.
const POLL: Duration = Duration::from_millis(10);
/// That of a main thread, on which the command does the same work.
const STACK_BYTES: usize = 8 << 20;

/// The work's value, unless it was abandoned, and the exception that cut it short, if any did.
pub type Ending<T> = (Option<T>, Option<Py<PyBaseException>>);

/// Is shown each improvement, and says whether to stop.
pub type Callback<'a> = &'a dyn Fn(Outcome) -> PyResult<bool>;

/// The work's side of the callback.
pub struct Reporter {
    improvements: Sender<Outcome>,
    seen: Receiver<()>,
}

impl Reporter {
    /// Returns once the callback has, so that a stop from there takes effect at this very improvement.
    pub fn report(&mut self, so_far: &Outcome) {
        if self.improvements.send(so_far.clone()).is_ok() {
            // Fails at once if nobody listens any more.
            let _ = self.seen.recv();
        }
    }
}

#[derive(Default)]
pub struct Supervisor<'a, 'py> {
    /// Without it the work cannot be stopped, and is abandoned at the first exception instead of the second.
    pub stop: Option<StopHandle>,
    /// Has `is_set()`.
    pub event: Option<&'a Bound<'py, PyAny>>,
    pub callback: Option<Callback<'a>>,
}

impl Supervisor<'_, '_> {
    pub fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&mut Reporter) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<Ending<T>> {
        let ((improvements, mut inbox), (acknowledge, seen)) = (mpsc::channel(), mpsc::channel());
        let builder = thread::Builder::new().name("gantline".to_owned()).stack_size(STACK_BYTES);
        let worker = builder.spawn(move || work(&mut Reporter { improvements, seen }))?;
        let mut acknowledge = Some(acknowledge);
        let mut raised = None;
        loop {
            let inbox = &mut inbox;
            let improvement = match py.detach(move || inbox.recv_timeout(POLL)) {
                Err(RecvTimeoutError::Disconnected) => break,
                received => received.ok(),
            };
            let was_reported = improvement.is_some();
            let wanted =
                if acknowledge.is_some() { self.attend(py, improvement) } else { py.check_signals().map(|()| true) };
            if !matches!(wanted, Ok(false)) {
                self.stop.iter().for_each(StopHandle::stop);
                acknowledge = None;
            }
            if let Some(acknowledge) = acknowledge.as_ref().filter(|_| was_reported) {
                let _ = acknowledge.send(());
            }
            match wanted {
                Err(error) if raised.is_some() || self.stop.is_none() => return Ok((None, Some(error.into_value(py)))),
                Err(error) => raised = Some(error.into_value(py)),
                Ok(_) => {}
            }
        }
        let panicked = |_| Err(Error::Internal("this is a bug in Gantline, not in the input".to_owned()));
        match worker.join().unwrap_or_else(panicked) {
            Err(error) if raised.is_none() => Err(exception(error)),
            finished => Ok((finished.ok(), raised)),
        }
    }

    /// Whether the work is to stop.
    fn attend(&self, py: Python<'_>, improvement: Option<Outcome>) -> PyResult<bool> {
        py.check_signals()?;
        let is_enough = self.callback.zip(improvement).map_or(Ok(false), |(callback, so_far)| callback(so_far))?;
        Ok(is_enough || self.event.map_or(Ok(false), |event| event.call_method0("is_set")?.is_truthy())?)
    }
}
