//! The `gantline` command. Each subcommand has a file; the others hold what they share.

mod allocator;
mod batch;
mod check;
mod completions;
mod convert;
mod ending;
mod exit;
mod explain;
mod generate;
mod input;
mod interrupt;
mod limits;
mod method;
mod objective;
mod output;
mod pareto;
mod progress;
mod replan;
mod reserve;
mod run;
mod schema;
mod search;
mod simulate;
mod solve;
mod solve_args;
mod supervise;
mod time_limit;

use std::ffi::OsString;
use std::time::Instant;

use clap::{CommandFactory, Parser};

pub use convert::FORMATS as MODEL_FORMATS;
pub use explain::report as explanation_report;
pub use method::{IRS_VARIANTS, METHODS};
pub use reserve::left_for_explaining;
pub use search::{PROPAGATIONS, SEARCHES};

/// Finds the best schedule for tasks that share resources, and proves it.
#[derive(Parser)]
#[command(name = "gantline", version, after_help = exit::HELP)]
enum Command {
    /// Find the best schedule for a model, or for each of several
    #[command(after_help = exit::HELP)]
    Solve(solve_args::Args),
    /// Say why a model has no schedule, or what holds its schedule back
    #[command(after_help = exit::HELP)]
    Explain(explain::Args),
    /// List the best trade-offs between two objectives
    #[command(after_help = exit::HELP)]
    Pareto(pareto::Args),
    /// Hold a JSON result against its model, and name each violation
    Check(check::Args),
    /// Play a mixed-criticality schedule or a plan under given or random overruns
    Simulate(simulate::Args),
    /// Turn a file of any known format into the JSON model, a task sheet, a benchmark file or another solver's input
    Convert(convert::Args),
    /// Make a random model from a seed
    Generate(generate::Args),
    /// Print the JSON Schema of the JSON model
    Schema,
    /// Print a script with which a shell completes subcommands and flags
    Completions(completions::Args),
}

/// Runs the command and ends the process. The first of `args` is the program's name.
pub fn main(args: impl IntoIterator<Item = OsString>) -> ! {
    let began = Instant::now();
    allocator::spare_address_space();
    ending::treat_panics_as_faults();
    ending::finish(match Command::parse_from(args) {
        Command::Solve(args) => solve::run(&args.with_now_settled(), began),
        Command::Explain(args) => explain::run(&args, began),
        Command::Pareto(args) => pareto::run(&args, began),
        Command::Check(args) => check::run(&args),
        Command::Simulate(args) => simulate::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Schema => schema::run(),
        Command::Completions(args) => completions::run(&args, Command::command()),
    })
}
