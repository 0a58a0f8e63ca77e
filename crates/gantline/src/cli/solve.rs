//! `gantline solve`

use std::io::{self, IsTerminal};
use std::time::Instant;

use crate::{Export, History, Model, Outcome, OutputFormat, Propagation, Search, Status};
use gantline_report::terminal_report;

use super::exit::{Exit, Failure};
use super::input::{ModelArgs, one_of};
use super::method::MethodArgs;
use super::objective::ObjectiveArgs;
use super::progress::{self, Listener};
use super::replan::ReplanArgs;
use super::run::RunArgs;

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

    #[command(flatten)]
    objective: ObjectiveArgs,

    #[command(flatten)]
    run: RunArgs,

    #[command(flatten)]
    method: MethodArgs,

    #[command(flatten)]
    replan: ReplanArgs,

    /// Also give an ordinary model a plan: added precedences under which its schedule can absorb delays
    #[arg(long)]
    plan: bool,

    /// Do not look for the reason when there is no schedule
    #[arg(long)]
    no_why: bool,

    /// How the exact search branches and restarts
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(SEARCHES))]
    search: Search,

    /// How much the exact search infers at each node
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(PROPAGATIONS))]
    propagation: Propagation,
}

pub fn run(args: &Args, began: Instant) -> Result<Exit, Failure> {
    let method = args.method.method()?;
    let model = args.run.load(&args.model, OutputFormat::ALL, began, || {
        deliver(args, &Model::new(), Outcome::new(Status::Unknown), &History::default(), began)
    })?;
    args.objective.apply(model)?;
    let earlier = args.replan.load(model)?;
    let options =
        args.run.options(model, began).method(method).search(args.search).propagation(args.propagation).plan(args.plan);
    let options = options.why(!args.no_why);
    // Each improvement that is reported is checked first, so they are asked for only where they are shown.
    let is_charted = args.run.format() == Some(OutputFormat::Html);
    let mut history = History::default();
    let record = |so_far: &Outcome| {
        if is_charted {
            history.record(so_far);
        }
    };
    let solve = |listener: Option<Listener>| match (&earlier, listener) {
        (None, None) => crate::solve(model, &options),
        (None, Some(listener)) => crate::solve_with(model, &options, listener),
        (Some((earlier, now)), None) => crate::replan(model, earlier, *now, &options),
        (Some((earlier, now)), Some(listener)) => crate::replan_with(model, earlier, *now, &options, listener),
    };
    let outcome = if io::stderr().is_terminal() {
        progress::show(|listener| solve(Some(listener)), began, args.run.limits.time_limit.0, Box::new(record))?
    } else {
        solve(is_charted.then(|| Box::new(record) as Listener))?
    };
    deliver(args, model, outcome, &history, began)
}

fn deliver(
    args: &Args,
    model: &Model,
    mut outcome: Outcome,
    history: &History,
    began: Instant,
) -> Result<Exit, Failure> {
    outcome.seconds = began.elapsed().as_secs_f64();
    let report = || terminal_report(model, &outcome, args.run.limits.time_limit.0);
    let title = args.model.title();
    let export = Export::result(model, &outcome).title(&title).notes(args.model.notes()).history(history);
    let is_writable = outcome.schedule.is_some() || args.run.format() != Some(OutputFormat::Mspdi);
    args.run.deliver(|| crate::result_to_json(model, &outcome), is_writable.then_some(export), report)?;
    Ok(outcome.status.into())
}
