//! Plain text for a terminal.

use std::borrow::Cow;
use std::fmt;
use std::time::Duration;

use gantline_model::{Mode, Model, Outcome, Schedule, Score, Status, printable};

use crate::gap::gap;
use crate::table::{Align, Table};

/// The schedule in order of start, then the verdict, which comes last so that it stays on the screen.
pub fn terminal_report(model: &Model, outcome: &Outcome, time_limit: Option<Duration>) -> String {
    let mut text = match &outcome.schedule {
        Some(schedule) if !schedule.tasks.is_empty() => schedule_table(model, schedule) + "\n",
        _ => String::new(),
    };
    let mut line = |label: &str, value: &dyn fmt::Display| text.push_str(&format!("{label:<11}{value}\n"));
    line("status", &format_args!("{} ({})", outcome.status, meaning(outcome.status)));
    if let Some(objective) = &outcome.objective {
        line("objective", &format_args!("{objective} (makespan)"));
    }
    if let Some(bound) = &outcome.bound {
        line("bound", bound);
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

fn limit_remark(time_limit: Option<Duration>) -> String {
    time_limit.map_or_else(String::new, |limit| format!(" (limit {} s)", limit.as_secs_f64()))
}

fn meaning(status: Status) -> &'static str {
    match status {
        Status::Optimal => "no better schedule exists",
        Status::Feasible => "stopped early; a better schedule may exist",
        Status::Infeasible => "no schedule exists",
        Status::Unknown => "stopped with neither a schedule nor a proof that there is none",
    }
}

fn schedule_table(model: &Model, schedule: &Schedule) -> String {
    let resource_names: Vec<_> = model.resources.iter().map(|resource| printable(&resource.name)).collect();
    let uses_heading = if model.resources.is_empty() { "" } else { "uses" };
    let mut table = Table::new(&[
        ("task", Align::Left),
        ("start", Align::Right),
        ("end", Align::Right),
        (uses_heading, Align::Left),
    ]);
    // Rows are formatted in the model's order and sorted afterwards, which reads memory in sequence.
    let mut order = Vec::with_capacity(model.tasks.len());
    for (task, at) in model.tasks.iter().zip(&schedule.tasks).filter_map(|(task, at)| Some((task, at.as_ref()?))) {
        order.push((at.start, at.end, order.len()));
        table.push(printable(&task.name));
        table.push(at.start);
        table.push(at.end);
        table.push(Uses { mode: &task.modes[at.mode], resource_names: &resource_names });
    }
    order.sort_unstable();
    table.render(order.into_iter().map(|(_, _, row)| row))
}

/// What a mode holds, such as `crane, crew (2)`.
struct Uses<'a> {
    mode: &'a Mode,
    resource_names: &'a [Cow<'a, str>],
}

impl fmt::Display for Uses<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, (resource, amount)) in self.mode.uses.iter().filter(|(_, amount)| *amount > 0).enumerate() {
            if position > 0 {
                f.write_str(", ")?;
            }
            f.write_str(&self.resource_names[resource.index()])?;
            if *amount > 1 {
                write!(f, " ({amount})")?;
            }
        }
        Ok(())
    }
}
