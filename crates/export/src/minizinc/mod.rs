//! A MiniZinc model that holds its own data.

mod magnitude;
mod objective;
mod resources;

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use gantline_model::{Interval, Mode, Model, Point, Split, Time, WorkingTime, WorkingTimes, printable};

use crate::calendar::breaks_before;
use crate::coverage::{FOR_SOLVERS, accept};
use crate::text::{check_size, joined, short_name};
use crate::windows::{Lag, Windows, lags};
use crate::{Written, ranks};

/// Many solvers behind MiniZinc count in 32 bits.
const SMALL: i64 = i32::MAX as i64 - 1;

const CALENDARS: &str = include_str!("calendars.mzn");

/// A task in one of its modes.
#[derive(Clone, Copy)]
struct Variant<'a> {
    /// From 1.
    task: usize,
    mode: &'a Mode,
    /// The mode's position, unless it is sure to be picked.
    choice: Option<usize>,
    /// The number of its calendar, if it pauses over breaks.
    pauses: Option<usize>,
}

impl Variant<'_> {
    fn picked(&self) -> String {
        self.choice.map_or_else(|| "true".to_owned(), |mode| format!("mode[{}] = {mode}", self.task))
    }

    /// `amount` if it is picked, and otherwise 0.
    fn if_picked(&self, amount: impl ToString) -> String {
        let amount = amount.to_string();
        if self.choice.is_some() { format!("{amount} * ({})", self.picked()) } else { amount }
    }

    /// Whether it is picked and takes time.
    fn busy(&self) -> String {
        match self.mode.duration.least() {
            0 => format!("{} /\\ start[{task}] < finish[{task}]", self.picked(), task = self.task),
            _ => self.picked(),
        }
    }
}

struct Writer<'a> {
    model: &'a Model,
    horizon: Time,
    variants: Vec<Variant<'a>>,
    /// The number of each distinct list of breaks.
    calendars: HashMap<Vec<Interval>, usize>,
    working_times: WorkingTimes<'a>,
    /// The same numbers, by the address of a working time.
    numbered: HashMap<*const WorkingTime, Option<usize>>,
    /// The includes and predicates that the constraints call.
    library: BTreeSet<&'static str>,
    text: String,
}

/// A model with global constraints, which prints the objective and the schedule.
pub fn minizinc(model: &Model) -> Result<Written, String> {
    accept(model, FOR_SOLVERS)?;
    let Windows { horizon, tasks: windows } = Windows::new(model)?;
    let ranks = ranks::ranks(model, horizon)?;
    let working_times = WorkingTimes::new(model);
    let (variants, calendars, numbered, library, text) = Default::default();
    let mut writer = Writer { model, horizon, variants, calendars, working_times, numbered, library, text };
    for (task, window) in windows.into_iter().enumerate() {
        writer.add_task(task, window)?;
        check_size(writer.text.len())?;
    }
    writer.add_links()?;
    writer.add_resources()?;
    objective::write(&mut writer.text, model, &ranks);
    check_size(writer.text.len())?;

    let string = |name: &str| format!("\"{}\"", printable(name).replace('\\', "\\\\").replace('"', "\\\""));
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
    for part in &writer.library {
        put!(text, "\n{}", part.trim_end());
    }
    text += &writer.text;

    let largest = ranks::magnitude(&ranks).max(horizon).max(magnitude::of_data(model));
    let note =
        (largest > SMALL).then(|| format!("values may reach {largest}, too large for 32-bit solvers like Gecode"));
    Ok(Written { text, notes: Vec::from_iter(note) })
}

impl Writer<'_> {
    fn add_task(&mut self, index: usize, (earliest, latest): (Time, Time)) -> Result<(), String> {
        let task = &self.model.tasks[index];
        let number = index + 1;
        let (start, finish) = (format!("start[{number}]"), format!("finish[{number}]"));
        put!(self.text, "\n% task {}", short_name(&task.name));
        put!(self.text, "constraint mode[{number}] in {}..{};", -i64::from(task.optional), task.modes.len() - 1);
        let window = format!("{earliest} <= {start} /\\ {finish} <= {latest}");
        if task.optional {
            put!(self.text, "constraint if mode[{number}] < 0 then {start} = 0 /\\ {finish} = 0 else {window} endif;");
        } else {
            put!(self.text, "constraint {window};");
        }
        for (position, mode) in task.modes.iter().enumerate() {
            let calendar = self.working_times.of_mode(task, mode);
            let calendar = self.number_of(&calendar)?;
            let pauses = calendar.filter(|_| task.split == Split::OverBreaks);
            let choice = (task.optional || task.modes.len() > 1).then_some(position);
            let variant = Variant { task: number, mode, choice, pauses };
            let (least, most) = (mode.duration.least(), mode.duration.most());
            let lasts = match least == most {
                true => format!("{finish} = {start} + {least}"),
                false => format!("{start} + {least} <= {finish} /\\ {finish} <= {start} + {most}"),
            };
            let rule = match (calendar, pauses) {
                (_, Some(it)) => format!("pauses_over({start}, {finish}, {least}..{most}, from_{it}, to_{it})"),
                (Some(it), _) => format!("{lasts} /\\ avoids({start}, {finish}, from_{it}, to_{it})"),
                _ => lasts,
            };
            self.require(choice.map(|_| variant.picked()), &rule);
            self.variants.push(variant);
        }
        Ok(())
    }

    fn number_of(&mut self, time: &Arc<WorkingTime>) -> Result<Option<usize>, String> {
        if let Some(&number) = self.numbered.get(&Arc::as_ptr(time)) {
            return Ok(number);
        }
        let number = self.calendar(breaks_before(time, self.horizon)?);
        check_size(self.text.len())?;
        self.numbered.insert(Arc::as_ptr(time), number);
        Ok(number)
    }

    /// The number of the calendar with these breaks, which is declared on first use.
    fn calendar(&mut self, breaks: Vec<Interval>) -> Option<usize> {
        if breaks.is_empty() {
            return None;
        }
        let number = self.calendars.len() + 1;
        Some(*self.calendars.entry(breaks).or_insert_with_key(|breaks| {
            self.library.insert(CALENDARS);
            let ends = breaks.iter().map(|off| off.end);
            put!(
                self.text,
                "array[int] of int: from_{number} = [{}];",
                joined(breaks.iter().map(|off| off.start), ", ")
            );
            put!(self.text, "array[int] of int: to_{number} = [{}];", joined(ends, ", "));
            number
        }))
    }

    fn add_links(&mut self) -> Result<(), String> {
        let model = self.model;
        let time = |(task, point): (usize, Point)| {
            format!("{}[{}]", if point == Point::Start { "start" } else { "finish" }, task + 1)
        };
        let present = |task: usize| format!("mode[{}] >= 0", task + 1);
        put!(self.text, "\n% links and choices");
        for Lag { from, to, lag } in lags(model) {
            let conditions = [from.0, to.0].into_iter().filter(|&task| model.tasks[task].optional).map(present);
            self.require(conditions, &format!("{} - {} >= {lag}", time(to), time(from)));
            check_size(self.text.len())?;
        }
        for group in &model.one_of {
            let counts = group.iter().map(|task| format!("bool2int({})", present(task.index())));
            put!(self.text, "constraint {} = 1;", sum(counts));
        }
        Ok(())
    }

    fn require(&mut self, conditions: impl IntoIterator<Item = String>, rule: &str) {
        match joined(conditions, " /\\ ").as_str() {
            "" => put!(self.text, "constraint {rule};"),
            condition => put!(self.text, "constraint {condition} -> {rule};"),
        }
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
