//! `gantline pareto`

use std::time::Instant;

use crate::{Model, Outcome, OutputFormat, Sum};
use gantline_formats::front_to_json;
use gantline_model::slips;
use gantline_report::front_report;

use super::exit::{Exit, Failure};
use super::input::ModelArgs;
use super::objective;
use super::run::RunArgs;

/// About the most points that a large model yields. A small one has more, but each takes far longer to find than to write.
const POINTS_IN_RESERVE: u64 = 8;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// The two objectives, such as makespan,cost or end:A,end:B [default: the model's two ranks]
    ///
    /// Each is a term or a sum, as for "solve --objective".
    #[arg(long, value_name = "A,B")]
    objectives: Option<String>,

    #[command(flatten)]
    run: RunArgs,
}

pub fn run(args: &Args, began: Instant) -> Result<Exit, Failure> {
    let give_up = || deliver(args, &Model::new(), [&Sum::default(); 2], &[], false, began);
    let model = args.run.load(&args.model, &[OutputFormat::Json], began, give_up)?;
    objective::replace(model, "--objectives", args.objectives.as_deref())?;
    let [first, second] = &model.objective.ranks[..] else {
        let count = model.objective.ranks.len();
        let source = if args.objectives.is_some() { "--objectives names" } else { "the model has" };
        return Err(Failure::bad_input(format!(
            "pareto needs two objectives, but {source} {count}; name two, as in --objectives makespan,cost"
        )));
    };
    super::output::tell_notes(&slips::idle_terms(model));
    let options = args.run.limits.options(model, began, args.run.reserve() * POINTS_IN_RESERVE);
    let front = crate::pareto(model, [first, second], &options)?;
    deliver(args, model, [first, second], &front.points, front.is_complete, began)
}

fn deliver(
    args: &Args,
    model: &Model,
    objectives: [&Sum; 2],
    points: &[Outcome],
    is_complete: bool,
    began: Instant,
) -> Result<Exit, Failure> {
    let seconds = began.elapsed().as_secs_f64();
    args.run.deliver(
        || front_to_json(model, objectives, points, is_complete, seconds),
        None,
        || front_report(model, objectives, points, is_complete, seconds, args.run.limits.time_limit.0),
    )?;
    Ok(match (points.is_empty(), is_complete) {
        (false, _) => Exit::Success,
        (true, true) => Exit::Infeasible,
        (true, false) => Exit::NoAnswer,
    })
}
