//! `gantline explain`

use std::path::PathBuf;
use std::time::Instant;

use gantline_formats::explanation_to_json;
use gantline_model::printable;
use gantline_report::score_text;

use super::exit::{Exit, Failure};
use super::input::{self, ModelArgs};
use super::limits::LimitArgs;
use super::objective::ObjectiveArgs;
use super::output::is_standard_stream;
use super::reserve::Reserve;
use super::{check, output};
use crate::{Explanation, Gain, Model, Outcome, Placement, Schedule, Score, Slack, Status, TaskId, Time};

#[derive(clap::Args)]
#[command(mut_arg("threads", |flag| {
    flag.help("The number of threads for solving the model itself; 0 takes one for each core")
}))]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// A JSON result whose schedule is explained, or - for standard input [default: solve the model]
    result: Option<PathBuf>,

    #[command(flatten)]
    objective: ObjectiveArgs,

    /// Print JSON instead of the report
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: &Args, began: Instant) -> Result<Exit, Failure> {
    if is_standard_stream(&args.model.path) && args.result.as_deref().is_some_and(is_standard_stream) {
        return Err(Failure::bad_input("only one of the model and the result can come from standard input"));
    }
    let read = || -> Result<_, Failure> {
        let model = args.model.load()?;
        args.objective.apply(model)?;
        let given = args.result.as_deref().map(|path| input::load_result(path, model)).transpose()?;
        Ok((model, given))
    };
    let give_up = || {
        let nothing =
            Explanation { outcome: Outcome::new(Status::Unknown), slack: Slack::default(), gains: Vec::new() };
        deliver(args, &Model::new(), nothing, began)
    };
    let (model, given) = args.limits.time_limit.watch_reading(began, read, give_up)?;
    let violations = given.as_ref().map(|outcome| crate::check(model, outcome)).transpose()?.unwrap_or_default();
    if !violations.is_empty() {
        output::tell(check::verdict(&violations));
        return Ok(Exit::Fault);
    }
    let options = args.limits.options(model, began, Reserve::EXPLANATION);
    deliver(args, model, crate::explain(model, given.as_ref(), &options)?, began)
}

fn deliver(args: &Args, model: &Model, mut explanation: Explanation, began: Instant) -> Result<Exit, Failure> {
    explanation.outcome.seconds = began.elapsed().as_secs_f64();
    let Explanation { outcome, slack, gains, .. } = &explanation;
    output::print(&if args.json {
        explanation_to_json(model, outcome, &slack.slack, &slack.critical_chain, gains)
    } else {
        report(model, &explanation)
    })?;
    Ok(outcome.status.into())
}

/// What the command prints without `--json`.
pub fn report(model: &Model, Explanation { outcome, slack, gains, .. }: &Explanation) -> String {
    if let Some(why) = &outcome.why {
        let lines: String = why.sentences.iter().map(|sentence| format!("  {sentence}\n")).collect();
        let hint = "gantline solve --best-effort gives a schedule that misses the fewest hard dates, by the least.\n";
        return format!("No schedule exists:\n{lines}{}", if why.suggests_best_effort { hint } else { "" });
    }
    let Some((schedule, objective)) = outcome.schedule.as_ref().zip(outcome.objective.as_ref()) else {
        return "Nothing to explain: the search stopped with neither a schedule nor a proof that there is none.".into();
    };
    let mut text = slack_table(model, schedule, slack);
    if !slack.critical_chain.is_empty() {
        let names: Vec<_> = slack.critical_chain.iter().map(|&task| printable(&model[task].name)).collect();
        text += &format!("\nCritical chain: {}\n", names.join(" -> "));
    }
    let standing = if outcome.status == Status::Optimal { "the best possible" } else { "not proved to be the best" };
    text += &format!("\nThe objective is {}, which is {standing}.\n", score_text(model, objective));
    text.extend(gains.iter().map(|gain| gain_line(model, objective, gain)));
    text
}

/// The names come last, where their width does not matter.
fn slack_table(model: &Model, schedule: &Schedule, slack: &Slack) -> String {
    let dated = model.clock.as_ref().filter(|clock| clock.has_dates());
    let start = |at: &Placement| dated.map_or_else(|| at.start.to_string(), |it| it.texts(at.start, at.end).0);
    let span = |length: Time| model.clock.as_ref().map_or_else(|| length.to_string(), |clock| clock.span_text(length));
    let mut tasks: Vec<_> = (0..model.tasks.len()).map(TaskId::new).collect();
    tasks.retain(|&task| !model[task].helper && !model[task].is_finished());
    tasks.sort_by_key(|&task| schedule.get(task).map(|at| at.start));
    let row = |task: TaskId| {
        let (early, late) = (start(schedule.get(task)?), start(slack.latest.get(task)?));
        Some([early, late, span(slack.slack[task.index()]?), printable(&model[task].name).into_owned()])
    };
    let heading = ["start", "latest", "slack", "task"].map(String::from);
    let rows: Vec<_> = [heading].into_iter().chain(tasks.into_iter().filter_map(row)).collect();
    let [first, second, third] = [0, 1, 2].map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let line = |[early, late, slack, name]: &[String; 4]| {
        format!("{early:>first$}  {late:>second$}  {slack:>third$}  {name}\n")
    };
    rows.iter().map(line).collect()
}

fn gain_line(model: &Model, objective: &Score, gain: &Gain) -> String {
    let gained = score_text(model, &gain.objective);
    let verdict = match (gain.objective < *objective, gain.is_proved) {
        (true, true) => format!("would bring it to {gained} (proved)"),
        (true, false) => format!("would bring it to {gained} or less (the gain is not proved)"),
        (false, true) => "would gain nothing (proved)".to_owned(),
        (false, false) => "gained nothing within the limits (not proved)".to_owned(),
    };
    format!("One more unit of \"{}\" {verdict}.\n", printable(&model[gain.resource].name))
}
