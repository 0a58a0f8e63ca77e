//! Runs provers and improvers side by side on one goal.
//!
//! Each thread gives turns to its workers by counted work, never by the clock, so one thread with a
//! work limit always does the same.

pub mod feasibility;
mod outlook;
mod shares;
mod team;
mod turns;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, OnceLock};

use self::outlook::Outlook;
use crate::base::error::SolveError;
use crate::exact::exchange::Exchange;
use crate::local::shop::Elite;
use crate::problem::families::Families;
use crate::worker::Context;

const MOST_THREADS: usize = 256;

/// What the workers of one kind share between threads.
struct Shared {
    threads: usize,
    exchange: Exchange,
    elite: Mutex<Elite>,
    families: OnceLock<Families>,
    outlook: Outlook,
}

/// Searches until the limits are reached or no worker has more to give. The error is a worker's panic.
pub fn run(context: &Context) -> Result<(), SolveError> {
    let limits = context.incumbent.limits;
    let threads = match context.options.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        count => count.min(MOST_THREADS),
    };
    let outlook = Outlook::new(context);
    let shared =
        Shared { threads, exchange: Exchange::default(), elite: Mutex::default(), families: OnceLock::new(), outlook };
    let work = |thread: usize| {
        catch_unwind(AssertUnwindSafe(|| turns::run(context, &shared, thread))).map_err(|panic| {
            limits.finish();
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            SolveError::Internal(text.unwrap_or("a worker panicked").to_owned())
        })
    };
    std::thread::scope(|scope| {
        let count = if limits.is_reached() { 1 } else { threads };
        let others: Vec<_> = (1..count).map(|thread| scope.spawn(move || work(thread))).collect();
        others.into_iter().fold(work(0), |result, other| result.and(other.join().expect("panics are caught")))
    })
}
