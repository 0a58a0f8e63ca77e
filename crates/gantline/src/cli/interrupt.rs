//! Ctrl-C: the first asks for the best so far, the second ends the process.

use std::time::{Duration, Instant};

use crate::StopHandle;

use super::exit::Exit;
use super::output;

/// A wrapper such as `timeout` may pass one interrupt on twice; no hand presses twice this fast.
const ECHO: Duration = Duration::from_millis(50);

pub fn stop_on_ctrl_c(stop: &StopHandle) {
    let stop = stop.clone();
    let mut first: Option<Instant> = None;
    let installed = ctrlc::set_handler(move || {
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO && stop.is_stopped() {
            Exit::Interrupted.now();
        }
        stop.stop();
    });
    if let Err(cause) = installed {
        output::tell(format_args!("note: Ctrl-C will not print the best schedule so far: {cause}"));
    }
}
