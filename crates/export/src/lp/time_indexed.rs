//! Horbach's program: a binary variable for each task and start. Its sums over starts are kept as running totals,
//! so that a link or an instant of a task costs two terms, and the size is linear in the horizon.

use gantline_model::{Model, Time};

use super::{Linear, Placed, Program};
use crate::periods::{Periods, Term};
use crate::windows::Windows;

pub fn formulate(model: &Model, windows: &Windows, program: &mut Program) -> Result<Vec<Placed>, String> {
    let periods = Periods::new(model, windows)?;
    let name = |letter: char, choice: usize, option: usize| match periods.variants.get(choice) {
        Some(it) => format!("{letter}_{}_{}_{}_{}", it.task + 1, it.mode_index, it.length, it.starts[option]),
        None => format!("{letter}_state_{}_{option}", choice - periods.variants.len()),
    };
    let among_first =
        |choice, count: usize| count.checked_sub(1).map_or(0.into(), |it| Linear::of(name('y', choice, it)));
    let picked = |choice: usize| among_first(choice, periods.choices[choice].options);

    for (index, choice) in periods.choices.iter().enumerate() {
        for option in 0..choice.options {
            let taken = program.binary(name('x', index, option));
            let total = program.real(name('y', index, option), 0, 1);
            program.equal("total", total, among_first(index, option) + taken);
        }
        if choice.is_sure {
            program.equal("once", picked(index), 1);
        }
        program.check_size()?;
    }
    for rule in &periods.constraints {
        let terms = rule.terms.iter().map(|&Term { weight, choice, ref options }| match options.len() {
            1 => Linear::of(name('x', choice, options.start)) * weight,
            _ => (among_first(choice, options.end) - among_first(choice, options.start)) * weight,
        });
        program.at_most(rule.name, Linear::sum(terms), rule.bound);
        program.check_size()?;
    }

    let mut tasks = Vec::new();
    for ((number, task), variants) in (1..).zip(&model.tasks).zip(&periods.of_task) {
        let [start, finish] = [("start", false), ("finish", true)].map(|(point, is_end)| {
            let weighted = variants.clone().flat_map(|choice| {
                let variant = &periods.variants[choice];
                let times: &[Time] = if is_end { &variant.ends } else { &variant.starts };
                times.iter().enumerate().map(move |(option, &time)| Linear::of(name('x', choice, option)) * time)
            });
            let variable = program.real(format!("{point}_{number}"), 0, windows.horizon);
            program.equal("time", variable.clone(), Linear::sum(weighted));
            variable
        });
        let costs = variants.clone().map(|it| picked(it) * task.modes[periods.variants[it].mode_index].cost);
        let present = if task.optional { program.binary(format!("present_{number}")) } else { 1.into() };
        if task.optional {
            program.equal("presence", present.clone(), Linear::sum(variants.clone().map(picked)));
        }
        tasks.push(Placed { start, finish, present, cost: Linear::sum(costs) });
    }
    Ok(tasks)
}
