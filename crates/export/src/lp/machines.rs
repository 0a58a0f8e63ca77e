//! Cincibus's program: a binary variable orders each pair of tasks that share a machine, and a large constant
//! switches off the order that is not taken. The same constant switches off modes and tasks that are not picked.

use std::collections::{BTreeMap, HashMap};

use gantline_model::{Mode, Model, Time};

use super::{Linear, Placed, Program};
use crate::windows::{Lag, Windows, lags};

const MAX_PAIRS: usize = 1_000_000;

/// A task in a mode in which it takes time.
#[derive(Clone)]
struct User<'a> {
    task: usize,
    mode: &'a Mode,
    picked: Linear,
}

pub fn formulate(model: &Model, windows: &Windows, program: &mut Program) -> Result<Vec<Placed>, String> {
    check_pairs(model)?;
    let mut users = BTreeMap::new();
    let mut tasks = Vec::new();
    for task in 0..model.tasks.len() {
        tasks.push(place(model, task, windows, program, &mut users));
        program.check_size()?;
    }
    for group in &model.one_of {
        program.equal("one_of", Linear::sum(group.iter().map(|task| tasks[task.index()].present.clone())), 1);
    }
    for Lag { from, to, lag } in lags(model) {
        let absent = Linear::from(2) - tasks[from.0].present.clone() - tasks[to.0].present.clone();
        let leeway = absent * (windows.horizon + lag).max(0);
        program.at_most("link", tasks[from.0].point(from.1) + lag, tasks[to.0].point(to.1) + leeway);
        program.check_size()?;
    }
    let mut orders = HashMap::new();
    for users in users.values() {
        for (position, first) in users.iter().enumerate() {
            for second in users[position + 1..].iter().filter(|second| second.task != first.task) {
                let level = [first, second].map(|user| user.mode.duration.levels().len().max(1) - 1);
                let level = level[0].min(level[1]);
                let (Some(first_end), Some(second_end)) = (end(first, level, &tasks), end(second, level, &tasks))
                else {
                    continue;
                };
                let name = || format!("before_{}_{}", first.task + 1, second.task + 1);
                let before = orders.entry((first.task, second.task)).or_insert_with(|| program.binary(name())).clone();
                let unpicked = Linear::from(2) - first.picked.clone() - second.picked.clone();
                let sides =
                    [(first, first_end, second, Linear::from(1) - before.clone()), (second, second_end, first, before)];
                for (earlier, end, later, is_reversed) in sides {
                    // No task ends after the horizon, but a level of a mode that is not picked might.
                    let overhang = earlier.mode.duration.levels().get(level).copied().unwrap_or(0);
                    let leeway = is_reversed * windows.horizon + unpicked.clone() * (windows.horizon + overhang);
                    program.at_most("machine", end, tasks[later.task].start.clone() + leeway);
                }
            }
            program.check_size()?;
        }
    }
    Ok(tasks)
}

fn check_pairs(model: &Model) -> Result<(), String> {
    let (mut users, mut pairs) = (vec![0; model.resources.len()], 0);
    let modes = model.tasks.iter().flat_map(|task| &task.modes);
    for (machine, _) in modes.flat_map(|mode| &mode.uses).filter(|&&(_, amount)| amount > 0) {
        pairs += users[machine.index()];
        users[machine.index()] += 1;
        if pairs > MAX_PAIRS {
            return Err(format!("more pairs of tasks share a machine than the limit of {MAX_PAIRS}"));
        }
    }
    Ok(())
}

/// Where the task ends at a criticality level, counted from 0, unless it takes no time there.
fn end(user: &User, level: usize, tasks: &[Placed]) -> Option<Linear> {
    match user.mode.duration.levels().get(level) {
        Some(0) => None,
        Some(&length) => Some(tasks[user.task].start.clone() + length),
        None => Some(tasks[user.task].finish.clone()),
    }
}

fn place<'a>(
    model: &'a Model,
    index: usize,
    windows: &Windows,
    program: &mut Program,
    users: &mut BTreeMap<usize, Vec<User<'a>>>,
) -> Placed {
    let task = &model.tasks[index];
    let number = index + 1;
    // A task of duration 0 needs no machine, so that end of a range is a variant of its own.
    let mut variants: Vec<(usize, Time, Time)> = Vec::new();
    for (mode, duration) in task.modes.iter().map(|mode| &mode.duration).enumerate() {
        variants.extend((duration.least() == 0).then_some((mode, 0, 0)));
        variants.extend((duration.most() > 0).then_some((mode, duration.least().max(1), duration.most())));
    }
    let [mut picks, mut shortest, mut longest, mut cost] = <[Linear; 4]>::default();
    for &(mode_index, least, most) in &variants {
        let is_sure = variants.len() == 1 && !task.optional;
        let picked = if is_sure { 1.into() } else { program.binary(format!("pick_{number}_{mode_index}_{least}")) };
        let mode = &task.modes[mode_index];
        for &(machine, amount) in mode.uses.iter().filter(|&&(_, amount)| amount > 0 && most > 0) {
            if amount > 1 {
                program.at_most("demand", picked.clone(), 0);
            }
            users.entry(machine.index()).or_default().push(User { task: index, mode, picked: picked.clone() });
        }
        shortest = shortest + picked.clone() * least;
        longest = longest + picked.clone() * most;
        cost = cost + picked.clone() * mode.cost;
        picks = picks + picked;
    }
    let present = if task.optional { program.binary(format!("present_{number}")) } else { 1.into() };
    if task.optional || variants.len() > 1 {
        program.equal("mode", picks, present.clone());
    }
    let [start, finish] = ["start", "finish"].map(|it| program.integer(format!("{it}_{number}"), 0, windows.horizon));
    let length = finish.clone() - start.clone();
    if variants.iter().all(|(_, least, most)| least == most) {
        program.equal("duration", length, shortest);
    } else {
        program.at_most("duration", shortest, length.clone());
        program.at_most("duration", length, longest);
    }
    let (earliest, latest) = windows.tasks[index];
    program.at_most("window", present.clone() * earliest, start.clone());
    program.at_most("window", finish.clone(), present.clone() * latest);
    Placed { start, finish, present, cost }
}
