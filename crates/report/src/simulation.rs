//! A simulation: one run in full, or the sum of many.

use gantline_model::{Model, TaskId, printable};
use gantline_simulate::{Run, Simulation, Spread};

use crate::table::{Align, Table};

/// The tables, then the verdict.
pub fn simulation_report(model: &Model, simulation: &Simulation) -> String {
    let Simulation { runs, planned, failed_runs, sample, .. } = simulation;
    let mut parts = Vec::new();
    if *runs == 1 {
        parts.push(run_table(model, sample));
        parts.extend((!sample.switches.is_empty()).then(|| event_table(model, sample)));
    } else if let Some(drops) = &simulation.drops {
        parts.push(drop_table(model, drops, *runs));
    }
    if *failed_runs > 0 {
        let heading = if *runs == 1 { "" } else { "In the first run that failed:\n" };
        let lines: String = sample.violations.iter().map(|violation| format!("{violation}\n")).collect();
        parts.push(format!("{heading}{lines}"));
    }
    let mut verdict = String::new();
    let mut line = |label: &str, value: String| verdict.push_str(&format!("{label:<11}{value}\n"));
    let Spread { min, median, mean, p95, max, .. } = simulation.makespans;
    line("runs", runs.to_string());
    line(if model.is_uncertain() { "guaranteed" } else { "planned" }, planned.to_string());
    if *runs == 1 {
        line("makespan", max.to_string());
    } else {
        line("makespan", format!("min {min}, median {median}, mean {mean:.1}, 95% within {p95}, max {max}"));
    }
    if simulation.drops.is_none() {
        line("violations", if *failed_runs == 0 { "none".to_owned() } else { format!("in {failed_runs} of {runs}") });
    }
    parts.push(verdict);
    parts.join("\n")
}

/// The tasks that ran, in order of start, and then those that were dropped before they did.
fn run_table(model: &Model, run: &Run) -> String {
    let mut table =
        Table::new(&[("task", Align::Left), ("start", Align::Right), ("end", Align::Right), ("", Align::Left)]);
    let mut is_dropped = vec![false; model.tasks.len()];
    run.dropped.iter().for_each(|dropped| is_dropped[dropped.task.index()] = true);
    let mut rows = Vec::new();
    for ((task, at), is_dropped) in model.tasks.iter().zip(&run.schedule.tasks).zip(is_dropped) {
        table.push(printable(&task.name));
        match at {
            Some(at) => [at.start, at.end].into_iter().for_each(|time| table.push(time)),
            None => ["", ""].into_iter().for_each(|blank| table.push(blank)),
        }
        table.push(match (at, is_dropped) {
            (Some(_), false) => "",
            (Some(_), true) => "cut short",
            (None, true) => "dropped",
            (None, false) => "absent",
        });
        rows.push((at.is_none(), at.as_ref().map(|at| (at.start, at.end)), rows.len()));
    }
    rows.sort_unstable();
    table.render(rows.into_iter().map(|(_, _, row)| row))
}

fn event_table(model: &Model, run: &Run) -> String {
    let name = |task: TaskId| printable(&model[task].name);
    let switches = run.switches.iter().map(|switch| match switch.level {
        1 => (switch.time, format!("{} ends its overrun", name(switch.task))),
        level => (switch.time, format!("{} switches to level {level}", name(switch.task))),
    });
    let drops = run.dropped.iter().map(|it| (it.time, format!("{} is dropped for {}", name(it.task), name(it.cause))));
    let mut events: Vec<_> = switches.chain(drops).collect();
    events.sort_by_key(|&(time, _)| time);
    let mut table = Table::new(&[("time", Align::Right), ("event", Align::Left)]);
    for (time, event) in &events {
        table.push(time);
        table.push(event);
    }
    table.render(0..events.len())
}

fn drop_table(model: &Model, drops: &[usize], runs: usize) -> String {
    let mut table = Table::new(&[("task", Align::Left), ("dropped", Align::Right), ("of runs", Align::Right)]);
    for (task, &count) in model.tasks.iter().zip(drops) {
        // Rounded up, so that only a task that was never dropped shows 0.
        let tenths = (1000 * count).div_ceil(runs);
        table.push(printable(&task.name));
        table.push(count);
        table.push(format_args!("{}.{}%", tenths / 10, tenths % 10));
    }
    table.render(0..drops.len())
}
