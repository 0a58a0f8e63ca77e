//! `gantline solve`

use std::io::{self, IsTerminal};
use std::time::Instant;

use super::exit::{Exit, Failure};
use super::input::ModelArgs;
use super::output::is_standard_stream;
use super::progress::{self, Listener};
use super::solve_args::Args;
use super::{batch, output, search};
use crate::{Export, History, Model, Outcome, OutputFormat, Schedule, Status, Time};

pub fn run(args: &Args, began: Instant) -> Result<Exit, Failure> {
    match &args.models[..] {
        [path] if !args.batch.is_given() && (is_standard_stream(path) || !path.is_dir()) => {
            run_one(args, &ModelArgs::new(path.clone(), args.reading.clone(), args.fresh), began)
        }
        _ => batch::run(args, began),
    }
}

fn run_one(args: &Args, source: &ModelArgs, began: Instant) -> Result<Exit, Failure> {
    let method = args.search.method.method()?;
    let give_up =
        || deliver(args, source, &Model::new(), Outcome::new(Status::Unknown), &History::default(), None, began);
    let model = args.run.load(source, OutputFormat::ALL, began, give_up)?;
    args.objective.apply(model)?;
    let mut notes = args.objective.slips(model);
    let model = &*model;
    let earlier = match args.search.replan.from {
        Some(_) => {
            args.run.limits.time_limit.watch_reading(began, || args.search.replan.load(model, &mut notes), give_up)?
        }
        None => None,
    };
    output::tell_notes(&notes);
    let options = args.search.configure(args.run.limits.options(model, began, args.run.reserve()), method);
    // Each improvement that is reported is checked first, so they are asked for only where they are shown.
    let is_charted = args.run.format() == Some(OutputFormat::Html);
    let mut history = History::default();
    let record = |so_far: &Outcome| {
        if is_charted {
            history.record(so_far);
        }
    };
    let solve =
        |listener: Option<Listener>| search::run(model, earlier.clone(), &options, args.run.reserve(), listener);
    let outcome = if io::stderr().is_terminal() {
        progress::show(|listener| solve(Some(listener)), began, args.run.limits.time_limit.0, Box::new(record))?
    } else {
        solve(is_charted.then(|| Box::new(record) as Listener))?
    };
    deliver(args, source, model, outcome, &history, earlier.as_ref(), began)
}

fn deliver(
    args: &Args,
    source: &ModelArgs,
    model: &Model,
    mut outcome: Outcome,
    history: &History,
    earlier: Option<&(Schedule, Time)>,
    began: Instant,
) -> Result<Exit, Failure> {
    outcome.seconds = began.elapsed().as_secs_f64();
    let title = source.title();
    let export = Export::result(model, &outcome).title(&title).notes(source.notes()).history(history);
    let export = export.source(source.original());
    let export = earlier.map_or(export, |(schedule, now)| export.earlier(schedule, *now));
    let report = || export.report(args.run.limits.time_limit.0);
    let is_writable = outcome.schedule.is_some() || !args.run.format().is_some_and(OutputFormat::needs_schedule);
    args.run.deliver(|| crate::result_to_json(model, &outcome), is_writable.then_some(export), report)?;
    Ok(Exit::from(&outcome))
}
