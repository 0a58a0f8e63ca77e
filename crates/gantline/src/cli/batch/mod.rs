//! `gantline solve` on several files. `sources` lists them, `job` solves one, `tally` takes each answer as it
//! comes, and `summary` sums them up.

mod job;
mod sources;
mod summary;
mod tally;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use gantline_report::batch_report;

use super::exit::{Exit, Failure};
use super::output::is_standard_stream;
use super::solve_args::Args;
use super::{ending, interrupt, output};
use crate::StopHandle;
use job::{Answer, Job};
use sources::Source;
use tally::Tally;

pub fn run(args: &Args, began: Instant) -> Result<Exit, Failure> {
    refuse_clashing_flags(args)?;
    let method = args.search.method.method()?;
    let reading = args.reading.options()?;
    let sources = sources::gather(args)?;

    let cores = thread::available_parallelism().map_or(1, usize::from);
    let jobs = match args.batch.jobs.unwrap_or(1) {
        0 => cores,
        count => count.into(),
    };
    let jobs = jobs.min(sources.len()).max(1);
    let job = Job { args, method, reading, share_of_cores: (cores / jobs).max(1), stop: StopHandle::new() };
    interrupt::stop_on_ctrl_c(&job.stop);
    ending::outlive_panics_of_workers();
    let (answers, streamed) = solve_all(&job, &sources, jobs);

    let saved = args.batch.csv_file().map_or(Ok(()), |path| summary::write_csv(path, &answers));
    let printed = if args.run.json {
        streamed
    } else if args.batch.prints_csv() {
        output::print(&summary::csv(&answers))
    } else {
        let rows: Vec<_> = answers.iter().map(|answer| &answer.row).collect();
        output::print(&batch_report(&rows, began.elapsed().as_secs_f64(), args.run.limits.time_limit.0))
    };
    saved.and(printed).map(|()| summary::exit(&answers))
}

fn refuse_clashing_flags(args: &Args) -> Result<(), Failure> {
    let cause = if args.run.output.is_some() {
        "-o writes the result of one file; for a batch, --output-dir takes the results and --csv the summary"
    } else if args.models.iter().any(|path| is_standard_stream(path)) {
        "a batch reads files and folders, not standard input"
    } else if args.run.json && args.batch.prints_csv() {
        "--json and --csv - both ask for standard output; give --csv a file"
    } else {
        return Ok(());
    };
    Err(Failure::bad_input(cause))
}

/// An answer for each source, in their order, and whether the JSON lines could be printed.
fn solve_all(job: &Job, sources: &[Source], jobs: usize) -> (Vec<Answer>, Result<(), Failure>) {
    let next = AtomicUsize::new(0);
    let mut tally = Tally::new(sources.len(), job.args.run.json);
    thread::scope(|scope| {
        // A slow reader of standard output holds up the workers between files, and never during one.
        let (sender, answers) = mpsc::sync_channel(0);
        for _ in 0..jobs {
            let (sender, next) = (sender.clone(), &next);
            scope.spawn(move || {
                loop {
                    let position = next.fetch_add(1, Ordering::Relaxed);
                    let Some(source) = sources.get(position) else { break };
                    let _ = sender.send((position, job.answer(source)));
                }
            });
        }
        drop(sender);
        answers.iter().for_each(|(position, answer)| tally.add(position, answer));
    });
    tally.finish()
}
