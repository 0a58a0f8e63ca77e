//! The summary of many solves, as plain text.

use std::time::Duration;

use gantline_model::{Score, printable};

use crate::gap::gap;
use crate::table::{Align, Table};
use crate::terminal::limit_remark;

/// What became of one file.
#[derive(Clone, Debug, Default)]
pub struct BatchRow {
    /// As the user named it.
    pub file: String,
    /// A status, or why there is none.
    pub status: String,
    /// The size of the model, if it was read.
    pub tasks: Option<usize>,
    /// The best schedule's objective.
    pub objective: Option<Score>,
    /// The bound on it.
    pub bound: Option<Score>,
    /// The time taken, if there is an outcome.
    pub seconds: Option<f64>,
}

impl BatchRow {
    /// As a percentage, with its sign.
    pub fn gap(&self) -> Option<String> {
        Some(gap(self.objective.as_ref()?, self.bound.as_ref()?))
    }
}

/// One row for each file, and then how many have each status.
pub fn batch_report(rows: &[&BatchRow], seconds: f64, time_limit: Option<Duration>) -> String {
    let mut table = Table::new(&[
        ("file", Align::Left),
        ("status", Align::Left),
        ("tasks", Align::Right),
        ("objective", Align::Right),
        ("bound", Align::Right),
        ("gap", Align::Right),
        ("seconds", Align::Right),
    ]);
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for row in rows {
        table.push(printable(&row.file));
        table.push(&row.status);
        let [objective, bound] = [&row.objective, &row.bound].map(|score| score.as_ref().map(Score::to_string));
        let seconds = row.seconds.map(|seconds| format!("{seconds:.3}"));
        for cell in [row.tasks.map(|count| count.to_string()), objective, bound, row.gap(), seconds] {
            table.push(cell.unwrap_or_default());
        }
        match counts.iter_mut().find(|(status, _)| *status == row.status) {
            Some((_, count)) => *count += 1,
            None => counts.push((&row.status, 1)),
        }
    }
    counts.sort_by_key(|&(status, count)| (std::cmp::Reverse(count), status));
    let counts: Vec<_> = counts.iter().map(|(status, count)| format!("{count} {status}")).collect();
    format!(
        "{}\nfiles      {} ({})\ntime       {seconds:.3} s{}\n",
        table.render(0..rows.len()),
        rows.len(),
        counts.join(", "),
        limit_remark(time_limit).replace(')', " a file)"),
    )
}
