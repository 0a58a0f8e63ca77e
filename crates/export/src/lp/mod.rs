//! An integer program in LP format.

mod machines;
mod objective;
mod program;
mod time_indexed;

use gantline_model::{Model, Point};

use crate::coverage::{FOR_SOLVERS, ON_MACHINES, accept};
use crate::windows::Windows;
use crate::{Written, ranks, text};
use program::{Linear, Program};

/// Solvers take a number within about 10^-6 of a whole one as whole. From here on, that nears a unit of a row.
const STEEP: i128 = 100_000;

/// What both formulations know of a task. An absent one starts and ends at 0.
struct Placed {
    start: Linear,
    finish: Linear,
    /// 1 or 0.
    present: Linear,
    /// That of the picked mode.
    cost: Linear,
}

impl Placed {
    fn point(&self, point: Point) -> Linear {
        if point == Point::Start { self.start.clone() } else { self.finish.clone() }
    }
}

/// The big-M program if all resources are plain machines, and otherwise the time-indexed one.
pub fn lp(model: &Model) -> Result<Written, String> {
    accept(model, FOR_SOLVERS)?;
    let windows = Windows::new(model)?;
    let ranks = ranks::ranks(model, windows.horizon)?;

    let mut text = String::new();
    let mut program = Program::default();
    let tasks = if model.features().are_among(ON_MACHINES) {
        put!(text, "\\ Written by Gantline: the big-M model, to the horizon {}.", windows.horizon);
        put!(
            text,
            "\\ pick_I_M_D: task I is in mode M and works for D or, in a range, longer. before_I_J: I precedes J."
        );
        machines::formulate(model, &windows, &mut program)?
    } else {
        put!(text, "\\ Written by Gantline: the time-indexed model, to the horizon {}.", windows.horizon);
        put!(text, "\\ x_I_M_D_T: task I is in mode M, works for D and starts at T. y_I_M_D_T: the same, by T.");
        time_indexed::formulate(model, &windows, &mut program)?
    };
    put!(text, "\\ start_I and finish_I are 0 for an absent task. rank_K is the value of the objective's rank K.");
    put!(text, "\\ Tasks and ranks count from 1, and modes from 0.");
    text::list_tasks(&mut text, "\\", model);

    let objective = objective::formulate(model, &tasks, &ranks, windows.horizon, &mut program)?;
    program.check_size()?;
    program.append_to(&mut text, objective);
    let note = (program.steepest > STEEP).then(|| {
        let steepest = program.steepest;
        format!("coefficients reach {steepest}, so a solver's tolerances may let a wrong answer pass; tighten them")
    });
    Ok(Written { text, notes: Vec::from_iter(note) })
}
