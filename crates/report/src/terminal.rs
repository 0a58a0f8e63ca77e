//! Plain text for a terminal.

use std::fmt;
use std::time::Duration;

use gantline_model::{Miss, Model, Score, Status, printable};

use crate::Page;
use crate::gap::gap;
use crate::listings::{self, Listing};
use crate::objective::{objective_name, terms_text};
use crate::plan::order_table;
use crate::schedule::schedule_table;
use crate::shown::without_helpers;
use crate::sketch::sketch;
use crate::table::{Align, Table};
use crate::times::Times;
use crate::verdict::{hint, reasons, shortfall, unmet_meaning};

/// The schedule as a table and a chart, or why there is none. The verdict comes last, so that it stays on the screen.
pub fn terminal_report(page: &Page<'_>, time_limit: Option<Duration>) -> String {
    without_helpers(page, |page| findings(page) + &verdict(page, time_limit))
}

fn findings(page: &Page<'_>) -> String {
    let Page { model, outcome, .. } = *page;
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
    text.extend(listings::all(page).iter().map(listing_text));
    if outcome.unmet.is_some() {
        text += &format!("Missed:\n{}\n", outcome.misses().iter().map(miss_text).collect::<String>());
    }
    let reasons = reasons(outcome);
    if !reasons.is_empty() {
        text += &(reasons.join("\n") + "\n\n");
    }
    text.extend(hint(outcome).map(|hint| format!("{hint}\n\n")));
    text
}

/// Its rows are indented, so that no program takes one for a row of the schedule or a line of the verdict.
fn listing_text(Listing { title, summary, headings, rows }: &Listing) -> String {
    let mut text = format!("{title}: {summary}\n");
    if !rows.is_empty() {
        let mut table = Table::new(&headings.map(|heading| (heading, Align::Left)));
        rows.iter().flat_map(|(_, cells)| cells).for_each(|cell| table.push(cell));
        text.extend(table.render(0..rows.len()).lines().map(|line| format!("  {line}\n")));
    }
    text + "\n"
}

fn miss_text(miss: &Miss) -> String {
    let margins = std::iter::once("  ").chain(std::iter::repeat("    "));
    margins.zip(&miss.sentences).map(|(margin, sentence)| format!("{margin}{}\n", printable(sentence))).collect()
}

fn verdict(page: &Page<'_>, time_limit: Option<Duration>) -> String {
    let Page { model, outcome, .. } = *page;
    let times = Times::of(model);
    let mut text = String::new();
    let mut line = |label: &str, value: &dyn fmt::Display| text.push_str(&format!("{label:<11}{value}\n"));
    let meaning = if outcome.unmet.is_some() { unmet_meaning(outcome) } else { meaning(outcome.status) };
    line("status", &format_args!("{} ({meaning})", outcome.status_name()));
    if let Some(unmet) = &outcome.unmet {
        line("missed", &shortfall(model, unmet));
    }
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
