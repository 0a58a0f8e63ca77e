//! A MiniZinc model that holds its own data.

mod calendars;
mod magnitude;
mod objective;
mod resources;
mod rules;
mod sequences;
mod tasks;
mod variant;

use std::collections::{BTreeSet, HashMap};

use gantline_model::{Candidates, Model, ResourceId, Time, printable};

use self::calendars::Calendars;
use self::variant::Variant;
use crate::coverage::{FOR_MINIZINC, accept};
use crate::text::{check_size, joined};
use crate::windows::Windows;
use crate::{Written, ranks};

/// Many solvers behind MiniZinc count in 32 bits.
const SMALL: i64 = i32::MAX as i64 - 1;

struct Writer<'a> {
    model: &'a Model,
    horizon: Time,
    may_be_absent: Vec<bool>,
    candidates: Candidates<'a>,
    calendars: Calendars<'a>,
    /// Each mode of each task.
    variants: Vec<Variant<'a>>,
    /// For each resource, what may use it and how much, in the order of the tasks.
    users: Vec<Vec<(Variant<'a>, i64)>>,
    /// For each task, from 1, and resource, the conditions under any of which it is used.
    uses: HashMap<(usize, ResourceId), Vec<String>>,
    /// What each entry of `assigned` means.
    assignments: Vec<String>,
    /// The variables that are still open once the times are fixed. Each is tried from below.
    last_choices: Vec<String>,
    charges: Charges,
    /// The includes and predicates that the constraints call.
    library: BTreeSet<&'static str>,
    text: String,
}

/// What the resources add to terms of the objective.
#[derive(Default)]
struct Charges {
    cost: Vec<String>,
    setup_time: Vec<String>,
    peak: Vec<String>,
}

/// A model with global constraints, which prints the objective and the schedule.
pub fn minizinc(model: &Model) -> Result<Written, String> {
    accept(model, FOR_MINIZINC)?;
    let Windows { horizon, tasks: windows } = Windows::new(model)?;
    let ranks = ranks::ranks(model, horizon)?;
    let mut writer = Writer {
        model,
        horizon,
        may_be_absent: model.may_be_absent(),
        candidates: Candidates::new(model),
        calendars: Calendars::new(model),
        variants: Vec::new(),
        users: vec![Vec::new(); model.resources.len()],
        uses: HashMap::new(),
        assignments: Vec::new(),
        last_choices: Vec::new(),
        charges: Charges::default(),
        library: BTreeSet::new(),
        text: String::new(),
    };
    for (task, window) in windows.into_iter().enumerate() {
        writer.add_task(task, window)?;
        check_size(writer.text.len())?;
    }
    writer.add_links()?;
    writer.add_resources()?;
    writer.add_rules()?;
    writer.add_objective(&ranks);
    check_size(writer.text.len())?;

    let mut text = String::new();
    put!(text, "% Written by Gantline. An absent task has the mode -1, and starts and ends at 0.");
    put!(text, "int: horizon = {horizon};\nset of int: Task = 1..{};", model.tasks.len());
    put!(text, "array[Task] of string: name = [{}];", joined(model.tasks.iter().map(|task| string(&task.name)), ", "));
    put!(text, "array[Task] of var 0..horizon: start;\narray[Task] of var 0..horizon: finish;");
    put!(
        text,
        "array[Task] of var -1..{}: mode;",
        model.tasks.iter().map(|task| task.modes.len()).max().unwrap_or(1) - 1
    );
    if !writer.assignments.is_empty() {
        put!(text, "array[int] of string: assignment = {};", list(writer.assignments.iter().map(|it| string(it))));
        put!(text, "array[index_set(assignment)] of var bool: assigned;");
    }
    for part in &writer.library {
        put!(text, "\n{}", part.trim_end());
    }
    text += &writer.text;

    let largest = ranks::magnitude(&ranks).max(horizon).max(magnitude::of_data(model, horizon));
    let note =
        (largest > SMALL).then(|| format!("values may reach {largest}, too large for 32-bit solvers like Gecode"));
    Ok(Written { text, notes: Vec::from_iter(note) })
}

impl Writer<'_> {
    fn require(&mut self, conditions: impl IntoIterator<Item = String>, rule: &str) {
        match joined(conditions, " /\\ ").as_str() {
            "" => put!(self.text, "constraint {rule};"),
            condition => put!(self.text, "constraint {condition} -> {rule};"),
        }
    }
}

fn string(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('\\', "\\\\").replace('"', "\\\""))
}

/// Of a task, counted from 0.
fn present(task: usize) -> String {
    format!("mode[{}] >= 0", task + 1)
}

fn any(conditions: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    match joined(conditions, " \\/ ").as_str() {
        "" => "false".to_owned(),
        conditions => format!("({conditions})"),
    }
}

fn list(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    format!("[{}]", joined(items, ", "))
}

fn sum(terms: impl IntoIterator<Item = String>) -> String {
    match joined(terms, ", ").as_str() {
        "" => "0".to_owned(),
        terms => format!("sum([{terms}])"),
    }
}
