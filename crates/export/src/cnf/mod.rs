//! DIMACS CNF: is there a schedule within the model's horizon?

mod formula;

use std::collections::HashMap;
use std::ops::Range;

use gantline_model::{Model, Sum, Term};

use crate::coverage::{FOR_CLAUSES, accept};
use crate::periods::{Choice, Periods};
use crate::windows::Windows;
use crate::{Written, text};
use formula::{Formula, Literal, TRUE};

/// Clauses that are satisfiable just if the model has a schedule. It must have a horizon.
pub fn cnf(model: &Model) -> Result<Written, String> {
    accept(model, FOR_CLAUSES)?;
    let within = model.horizon.ok_or(
        "the format asks whether there is a schedule within a time T; give T as the model's horizon (--within T)",
    )?;
    let periods = Periods::new(model, &Windows::new(model)?)?;

    let mut text = String::new();
    put!(text, "c Written by Gantline. Satisfiable just if there is a schedule within {within}.");
    put!(text, "c Each true variable among those listed places a task; a task without one is absent.");
    put!(text, "c Tasks count from 1, and modes from 0.");
    text::list_tasks(&mut text, "c", model);

    let mut formula = Formula::default();
    let mut runs = Runs::default();
    // The starts take the first numbers, so that they open an assignment.
    let mut starts = Vec::new();
    for (choice, variant) in periods.variants.iter().enumerate() {
        let task = variant.task + 1;
        let mode = variant.mode_index;
        for (option, (start, end)) in variant.starts.iter().zip(&variant.ends).enumerate() {
            let variable = formula.variable();
            put!(text, "c variable {variable} task {task} mode {mode} start {start} end {end}");
            starts.push((variable, choice, option..option + 1));
        }
    }
    periods.choices.iter().for_each(|&choice| runs.add_choice(&mut formula, choice));
    for (variable, choice, option) in starts {
        runs.define(&mut formula, variable, choice, option);
    }
    for rule in &periods.constraints {
        let terms = rule.terms.iter().map(|it| (it.weight, runs.literal(&mut formula, it.choice, it.options.clone())));
        let terms = terms.collect();
        formula.at_most(terms, rule.bound)?;
        text::check_size(text.len() + formula.bytes())?;
    }
    formula.append_to(&mut text);

    let is_ignored = model.objective.ranks != [Sum::from(Term::Makespan)];
    let note =
        is_ignored.then(|| format!("the clauses ask only for a schedule within {within}, whatever its objective"));
    Ok(Written { text, notes: Vec::from_iter(note) })
}

/// Literals for runs of a choice's options.
#[derive(Default)]
struct Runs {
    /// For each choice and each `k`: one of the first `k` options is taken.
    ladders: Vec<Vec<Literal>>,
    defined: HashMap<(usize, Range<usize>), Literal>,
}

impl Runs {
    fn add_choice(&mut self, formula: &mut Formula, Choice { options, is_sure }: Choice) {
        let mut ladder = vec![-TRUE];
        for count in 1..=options {
            ladder.push(if is_sure && count == options { TRUE } else { formula.variable() });
            formula.clause(&[-ladder[count - 1], ladder[count]]);
        }
        self.ladders.push(ladder);
    }

    fn literal(&mut self, formula: &mut Formula, choice: usize, options: Range<usize>) -> Literal {
        match (self.ladders[choice][options.start], self.ladders[choice][options.end]) {
            (_, through) if options.start == 0 => through,
            (before, TRUE) => -before,
            _ => self.defined.get(&(choice, options.clone())).copied().unwrap_or_else(|| {
                let variable = formula.variable();
                self.define(formula, variable, choice, options);
                variable
            }),
        }
    }

    fn define(&mut self, formula: &mut Formula, variable: Literal, choice: usize, options: Range<usize>) {
        let (before, through) = (self.ladders[choice][options.start], self.ladders[choice][options.end]);
        formula.clause(&[-variable, through]);
        formula.clause(&[-variable, -before]);
        formula.clause(&[variable, before, -through]);
        self.defined.insert((choice, options), variable);
    }
}
