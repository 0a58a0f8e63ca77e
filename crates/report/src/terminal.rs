//! Plain text for a terminal.

use std::fmt;
use std::time::Duration;

use gantline_model::{Model, Outcome, Score, Status};

use crate::gap::gap;
use crate::objective::{objective_name, terms_text};
use crate::plan::order_table;
use crate::schedule::schedule_table;
use crate::sketch::sketch;
use crate::times::Times;
use crate::verdict::reasons;

/// The schedule as a table and a chart, or why there is none. The verdict comes last, so that it stays on the screen.
pub fn terminal_report(model: &Model, outcome: &Outcome, time_limit: Option<Duration>) -> String {
    let mut text = match &outcome.schedule {
        Some(schedule) if !schedule.tasks.is_empty() => schedule_table(model, schedule) + "\n",
        _ => String::new(),
    };
    if let Some(order) = outcome.schedule.as_ref().and_then(|schedule| schedule.order.as_ref()) {
        text += &(order_table(model, order) + "\n");
    }
    if let Some(sketch) = outcome.schedule.as_ref().and_then(|schedule| sketch(model, schedule)) {
        text += &(sketch + "\n");
    }
    let reasons = reasons(outcome);
    if !reasons.is_empty() {
        text += &(reasons.join("\n") + "\n\n");
    }
    let times = Times::of(model);
    let mut line = |label: &str, value: &dyn fmt::Display| text.push_str(&format!("{label:<11}{value}\n"));
    line("status", &format_args!("{} ({})", outcome.status, meaning(outcome.status)));
    if let Some(objective) = &outcome.objective {
        let guaranteed = if model.is_uncertain() { "guaranteed " } else { "" };
        line("objective", &format_args!("{} ({guaranteed}{})", times.score(objective), objective_name(model)));
    }
    if let Some(terms) = terms_text(model, outcome) {
        line("terms", &terms);
    }
    if let Some(schedule) = outcome.schedule.as_ref().filter(|_| times.dates().is_some()) {
        line("finish", &times.end(schedule.makespan()));
    }
    if let Some(best_case) = outcome.best_case {
        line("best case", &times.length(best_case));
    }
    if let Some(bound) = &outcome.bound {
        line("bound", &times.score(bound));
        if let Some(objective) = &outcome.objective {
            line("gap", &gap(objective, bound));
        }
    }
    line("time", &format_args!("{:.3} s{}", outcome.seconds, limit_remark(time_limit)));
    text
}

/// One line of ASCII, without its line end, on a solve that is still running.
pub fn progress_line(
    objective: Option<&Score>,
    bound: Option<&Score>,
    elapsed: Duration,
    time_limit: Option<Duration>,
) -> String {
    let standing = match (objective, bound) {
        (Some(objective), Some(bound)) => format!("best {objective}, bound {bound}, gap {}", gap(objective, bound)),
        (Some(objective), None) => format!("best {objective}"),
        (None, Some(bound)) => format!("no schedule yet, bound {bound}"),
        (None, None) => "no schedule yet".to_owned(),
    };
    format!("{:.1} s{}: {standing}", elapsed.as_secs_f64(), limit_remark(time_limit))
}

/// A value of the model's objective, in working days or the like where it is a length of time.
pub fn score_text(model: &Model, score: &Score) -> String {
    Times::of(model).score(score)
}

pub(crate) fn limit_remark(time_limit: Option<Duration>) -> String {
    time_limit.map_or_else(String::new, |limit| format!(" (limit {} s)", limit.as_secs_f64()))
}

pub(crate) fn meaning(status: Status) -> &'static str {
    match status {
        Status::Optimal => "no better schedule exists",
        Status::Feasible => "not proved best; a better schedule may exist",
        Status::Infeasible => "no schedule exists",
        Status::Unknown => "stopped with neither a schedule nor a proof that there is none",
    }
}
