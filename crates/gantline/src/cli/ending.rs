//! How the process ends, after a subcommand or a panic.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::exit::{Exit, Failure};
use super::output;
use crate::Error;

pub fn finish(result: Result<Exit, Failure>) -> ! {
    match result {
        Ok(exit) => exit.now(),
        Err(Failure { exit, message }) => {
            output::tell(format_args!("error: {message}"));
            exit.now()
        }
    }
}

static WORKERS_MAY_UNWIND: AtomicBool = AtomicBool::new(false);

/// What a panic is reported as.
pub fn bug() -> Error {
    Error::Internal("this is a bug in Gantline, not in the input".to_owned())
}

/// A panic on any thread ends the process at once, so that no other thread waits for the dead one.
pub fn treat_panics_as_faults() {
    let describe = panic::take_hook();
    let main = thread::current().id();
    panic::set_hook(Box::new(move |panic| {
        describe(panic);
        if thread::current().id() == main || !WORKERS_MAY_UNWIND.load(Ordering::Relaxed) {
            finish(Err(bug().into()))
        }
    }));
}

/// From now on only a panic of the main thread ends the process. The others must work within [`catching_panics`].
pub fn outlive_panics_of_workers() {
    WORKERS_MAY_UNWIND.store(true, Ordering::Relaxed);
}

pub fn catching_panics(work: impl FnOnce() -> Result<(), Failure>) -> Result<(), Failure> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(bug().into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_outlives_a_panic_of_a_worker() {
        let usual = panic::take_hook();
        outlive_panics_of_workers();
        treat_panics_as_faults();
        let ending = thread::spawn(|| catching_panics(|| panic!("on purpose"))).join();
        panic::set_hook(usual);
        assert!(matches!(ending, Ok(Err(Failure { exit: Exit::Fault, .. }))));
    }
}
