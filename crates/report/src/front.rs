//! The trade-off between two objectives, as plain text.

use std::time::Duration;

use gantline_model::{Model, Outcome, Status, Sum};

use crate::objective::sum_name;
use crate::table::{Align, Table};
use crate::terminal::{limit_remark, meaning};

/// One row for each point, numbered from 0 as in the JSON form, and then the verdict.
pub fn front_report(
    model: &Model,
    objectives: [&Sum; 2],
    points: &[Outcome],
    is_complete: bool,
    seconds: f64,
    time_limit: Option<Duration>,
) -> String {
    let table = if points.is_empty() { String::new() } else { point_table(model, objectives, points) + "\n" };
    let (status, meaning) = match (points.is_empty(), is_complete) {
        (false, true) => ("complete", "no other trade-off exists"),
        (false, false) => ("partial", "not proved complete; other or better trade-offs may exist"),
        (true, true) => ("infeasible", meaning(Status::Infeasible)),
        (true, false) => ("unknown", meaning(Status::Unknown)),
    };
    format!("{table}status     {status} ({meaning})\ntime       {seconds:.3} s{}\n", limit_remark(time_limit))
}

fn point_table(model: &Model, objectives: [&Sum; 2], points: &[Outcome]) -> String {
    let [first, second] = objectives.map(|sum| sum_name(model, sum));
    let mut table = Table::new(&[
        ("point", Align::Right),
        (&first, Align::Right),
        (&second, Align::Right),
        ("proved", Align::Left),
    ]);
    for (position, point) in points.iter().enumerate() {
        table.push(position);
        for rank in 0..objectives.len() {
            table.push(point.objective.as_ref().map_or_else(String::new, |score| score.values()[rank].to_string()));
        }
        table.push(if point.status == Status::Optimal { "yes" } else { "no" });
    }
    table.render(0..points.len())
}
