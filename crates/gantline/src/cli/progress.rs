//! A line on standard error that is redrawn while the solver runs.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::{Error, Outcome};
use gantline_report::progress_line;

/// Also the wait for the first line, so that a quick solve shows none.
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// Told of each improvement.
pub type Listener<'a> = Box<dyn FnMut(&Outcome) + Send + 'a>;

/// Runs `solve`, showing the time since `began` against the user's `limit`, and the best figures so far.
///
/// A thread of its own draws, so the clock keeps running and a slow terminal never holds up the solver.
pub fn show<'a>(
    solve: impl FnOnce(Listener<'a>) -> Result<Outcome, Error>,
    began: Instant,
    limit: Option<Duration>,
    mut on_improvement: Listener<'a>,
) -> Result<Outcome, Error> {
    let (sender, improvements) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(move || {
            let (mut objective, mut bound) = (None, None);
            let mut width = 0;
            let mut next_draw = Instant::now() + REDRAW_INTERVAL;
            loop {
                match improvements.recv_timeout(next_draw.saturating_duration_since(Instant::now())) {
                    Ok(latest) => (objective, bound) = latest,
                    Err(RecvTimeoutError::Timeout) => {
                        let line = progress_line(objective.as_ref(), bound.as_ref(), began.elapsed(), limit);
                        width = width.max(line.len());
                        draw(&format!("\r{line:width$}"));
                        next_draw = Instant::now() + REDRAW_INTERVAL;
                    }
                    Err(RecvTimeoutError::Disconnected) => break,
                }
            }
            if width > 0 {
                // Two more for the "^C" that a terminal may have echoed.
                draw(&format!("\r{}\r", " ".repeat(width + 2)));
            }
        });
        // The callback owns the sender, so the drawing ends when the solve does.
        solve(Box::new(move |so_far| {
            on_improvement(so_far);
            let _ = sender.send((so_far.objective.clone(), so_far.bound.clone()));
        }))
    })
}

/// Progress is not worth failing for.
fn draw(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
