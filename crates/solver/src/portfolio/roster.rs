//! Which workers a thread runs, and whose turn it is.

use super::Worker;
use super::context::Context;
use super::feasibility::Feasibility;
use super::prover::{Prover, Style};

pub const MOST_THREADS: usize = 256;

pub fn run(context: &Context, thread: usize, threads: usize) {
    let limits = context.board.limits;
    if limits.is_reached() {
        return;
    }
    let mut workers: Vec<(Box<dyn Worker>, u64)> = Vec::new();
    if thread == 0 && let Some(worker) = Feasibility::new(context) {
        workers.push((Box::new(worker), 0));
    }
    let style = if thread.is_multiple_of(2) == (gantline_engine::tune!("STYLE", 0) == 0.0) { Style::Guided } else { Style::Roaming };
    if let Some(prover) = Prover::new(context, style, thread, threads > 1) {
        workers.push((Box::new(prover), 0));
    }
    while !limits.is_reached() {
        let Some(next) = (0..workers.len()).min_by_key(|&at| workers[at].1) else { return };
        let turn = workers[next].0.take_turn();
        limits.spend(turn.ticks);
        workers[next].1 += turn.ticks + 1;
        if turn.is_done {
            workers.remove(next);
        }
    }
}
