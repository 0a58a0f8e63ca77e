//! Runs provers and improvers side by side on one goal.
//!
//! Each thread gives turns to its workers by counted work, never by the clock, so one thread with a
//! work limit always does the same.

mod board;
mod context;
mod exchange;
mod feasibility;
pub mod iterative;
mod outlook;
mod prober;
mod prover;
mod roles;
mod roster;
mod sequencer;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use gantline_engine::MAX_VALUE;
use gantline_model::Schedule;

use self::board::Board;
pub use self::board::{Listener, NONE};
pub use self::context::Context;
use crate::heuristic::first_schedule;
use crate::limits::Limits;
use crate::presolve::Halt;
use crate::presolve::objective::least_objective;
use crate::problem::Problem;
use crate::{Method, Options, SolveError, methods};

/// What a worker did in about a millisecond.
#[derive(Clone, Copy, Default)]
pub struct Turn {
    pub ticks: u64,
    /// It found a better schedule.
    pub improved: bool,
    /// It has nothing more to give.
    pub is_done: bool,
}

pub trait Worker {
    fn take_turn(&mut self) -> Turn;
}

/// What a search starts from.
#[derive(Default)]
pub struct Known {
    pub schedule: Option<Arc<Schedule>>,
    pub bound: Option<i64>,
}

/// Minimises the problem's goal. Returns the best schedule and a bound, which is `NONE` if there is no schedule.
pub fn minimise(
    problem: &Problem,
    options: &Options,
    limits: &Limits,
    known: Known,
    listener: Listener,
) -> Result<(Option<Arc<Schedule>>, i64), SolveError> {
    let board = Board::new(problem, limits, listener, known.schedule);
    known.bound.into_iter().for_each(|bound| board.raise_root_bound(bound.min(problem.range.1)));
    match search(problem, options, &board) {
        Err(Halt::Infeasible) => board.raise_root_bound(NONE),
        Ok(Err(error)) => return Err(error),
        Ok(Ok(())) | Err(Halt::Interrupted) => {}
    }
    if board.objective() == NONE && (MAX_VALUE + 1..NONE).contains(&board.bound()) {
        let cause =
            format!("no schedule has an objective of {MAX_VALUE} or less, which is as far as the search can reach");
        return Err(SolveError::Unsupported(cause));
    }
    Ok((board.best().map(|best| best.0), board.bound()))
}

/// The inner error is a method's refusal or a worker's panic.
fn search(problem: &Problem, options: &Options, board: &Board) -> Result<Result<(), SolveError>, Halt> {
    let context = Context::new(problem, options, board)?;
    if methods::is_second_opinion(options.method) {
        return methods::run(&context);
    }
    let root_bound = least_objective(problem, &context.windows)?;
    // A first schedule may lie beyond the engine's reach, so a bound there must not end the search before it.
    board.raise_root_bound(root_bound.min(MAX_VALUE));
    if let Method::Irs { variant, budget_ratio } = options.method {
        return iterative::run_alone(&context, variant, budget_ratio).map(Ok);
    }
    if board.bound() < board.objective() {
        first_schedule(&context);
    }
    board.raise_root_bound(root_bound);
    let threads = match options.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        count => count.min(roster::MOST_THREADS),
    };
    let work = |thread: usize| {
        catch_unwind(AssertUnwindSafe(|| roster::run(&context, thread, threads))).map_err(|panic| {
            board.limits.finish();
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            SolveError::Internal(text.unwrap_or("a worker panicked").to_owned())
        })
    };
    Ok(std::thread::scope(|scope| {
        let count = if board.limits.is_reached() { 1 } else { threads };
        let others: Vec<_> = (1..count).map(|thread| scope.spawn(move || work(thread))).collect();
        others.into_iter().fold(work(0), |result, other| result.and(other.join().expect("panics are caught")))
    }))
}
