//! Runs provers and improvers side by side.
//!
//! Each thread gives turns to its workers by counted work, never by the clock, so one thread with a
//! work limit always does the same.

mod board;
mod context;
mod exchange;
mod feasibility;
mod iterative;
mod outlook;
mod prober;
mod prover;
mod roster;
mod tidy;

use std::panic::{AssertUnwindSafe, catch_unwind};

use gantline_engine::MAX_VALUE;
use gantline_model::{Model, Outcome, Status};

use self::board::{Board, NONE};
pub use self::context::Context;
use crate::heuristic::first_schedule;
use crate::limits::Limits;
use crate::presolve::{Halt, bounds};
use self::iterative::MOST_TASKS_FOR_ALL_PAIRS;
use crate::{IrsVariant, Method, Options, Progress, SolveError};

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

pub fn solve(model: &Model, options: &Options, on_progress: Option<Progress>) -> Result<Outcome, SolveError> {
    if matches!(options.method, Method::Irs { variant: IrsVariant::AllPairs, .. }) && model.tasks.len() > MOST_TASKS_FOR_ALL_PAIRS {
        return Err(SolveError::Unsupported(format!("the all-pairs variant of method irs takes at most {MOST_TASKS_FOR_ALL_PAIRS} tasks")));
    }
    let limits = Limits::new(options);
    let board = Board::new(model, &limits, on_progress);
    match search(model, options, &board) {
        Err(Halt::Infeasible) => drop(board.raise_bound(NONE)),
        Ok(Err(fault)) => return Err(SolveError::Internal(fault)),
        Ok(Ok(())) | Err(Halt::Interrupted) => {}
    }
    let outcome = board.outcome();
    if outcome.status == Status::Unknown && board.bound() > MAX_VALUE {
        return Err(SolveError::Unsupported(format!("no schedule ends by {MAX_VALUE}, the latest time that the search can reach")));
    }
    Ok(outcome)
}

/// The inner error is the message of a worker's panic.
fn search(model: &Model, options: &Options, board: &Board) -> Result<Result<(), String>, Halt> {
    let context = Context::new(model, options, board)?;
    board.raise_bound(bounds::least_makespan(&context.project, &context.windows)?);
    if let Method::Irs { variant, budget_ratio } = options.method {
        iterative::run_alone(&context, variant, budget_ratio)?;
        return Ok(Ok(()));
    }
    if let Some(starts) = first_schedule(&context.project, &context.windows, board.limits) {
        board.offer(context.project.schedule(&starts));
    }
    let threads = match options.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        count => count.min(roster::MOST_THREADS),
    };
    let work = |thread: usize| {
        catch_unwind(AssertUnwindSafe(|| roster::run(&context, thread, threads))).map_err(|panic| {
            board.limits.finish();
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            text.unwrap_or("a worker panicked").to_owned()
        })
    };
    let result = std::thread::scope(|scope| {
        let count = if board.limits.is_reached() { 1 } else { threads };
        let others: Vec<_> = (1..count).map(|thread| scope.spawn(move || work(thread))).collect();
        others.into_iter().fold(work(0), |result, other| result.and(other.join().expect("panics are caught")))
    });
    tidy::start_early(&context);
    Ok(result)
}
