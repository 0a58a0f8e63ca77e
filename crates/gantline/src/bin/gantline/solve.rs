//! `gantline solve`

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Instant;

use gantline::{Model, Options, Outcome, Propagation, Search, Status};
use gantline_report::terminal_report;

use crate::exit::{self, Exit, Failure};
use crate::input::{ModelArgs, one_of};
use crate::method::MethodArgs;
use crate::time_limit::TimeLimit;
use crate::{interrupt, output, progress};

const SEARCHES: [(&str, Search); 6] = [
    ("auto", Search::Auto),
    ("mslf", Search::Mslf),
    ("vsids", Search::Vsids),
    ("restart", Search::Restart),
    ("hot-start", Search::HotStart),
    ("hot-restart", Search::HotRestart),
];

const PROPAGATIONS: [(&str, Propagation); 4] = [
    ("auto", Propagation::Auto),
    ("basic", Propagation::Basic),
    ("edge-finding", Propagation::EdgeFinding),
    ("energetic", Propagation::Energetic),
];

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// Print the JSON result instead of the report
    #[arg(long)]
    json: bool,

    /// Also write the JSON result to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The most seconds for the whole run, or "none"
    #[arg(long, value_name = "SECONDS", default_value = "60", allow_negative_numbers = true)]
    time_limit: TimeLimit,

    /// The most counted work, at roughly a microsecond a unit; repeatable with --threads 1
    #[arg(long, value_name = "UNITS")]
    work_limit: Option<u64>,

    /// The number of threads; 0 takes one for each core
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: u16,

    /// Seeds every random choice
    #[arg(long, value_name = "K", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    method: MethodArgs,

    /// How the exact search branches and restarts
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(SEARCHES))]
    search: Search,

    /// How much the exact search infers at each node
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(PROPAGATIONS))]
    propagation: Propagation,
}

pub fn run(args: &Args, began: Instant) -> Result<Exit, Failure> {
    if let Some(path) = &args.output {
        output::check_destination(path, &args.model.path)?;
    }
    let method = args.method.method()?;
    let give_up = || {
        output::tell("note: the time limit passed while the model was being read");
        exit::finish(deliver(args, &Model::new(), Outcome::new(Status::Unknown), began))
    };
    let model = args.time_limit.watch_reading(began, || args.model.load(), give_up)?;

    let mut options =
        Options::new().threads(args.threads.into()).seed(args.seed).search(args.search).propagation(args.propagation);
    interrupt::stop_on_ctrl_c(&options.stop);
    options.method = method;
    options.work_limit = args.work_limit;
    options.time_limit = args.time_limit.left_for_solver(began, model, 1 + u32::from(args.output.is_some()));
    let outcome = if io::stderr().is_terminal() {
        progress::solve(model, &options, began, args.time_limit.0)?
    } else {
        gantline::solve(model, &options)?
    };
    deliver(args, model, outcome, began)
}

/// The file comes first, since a pager may hold up standard output; if either fails, the other is still written.
fn deliver(args: &Args, model: &Model, mut outcome: Outcome, began: Instant) -> Result<Exit, Failure> {
    outcome.seconds = began.elapsed().as_secs_f64();
    let saved = args.output.as_ref().map_or(Ok(()), |path| gantline::write_result(path, model, &outcome));
    let printed = output::print(&if args.json {
        gantline::result_to_json(model, &outcome)
    } else {
        terminal_report(model, &outcome, args.time_limit.0)
    });
    saved?;
    printed?;
    Ok(outcome.status.into())
}
