//! A schedule as a table, with only the columns that it needs.

use std::borrow::Cow;
use std::fmt;

use gantline_model::{Interval, Mode, Model, Schedule, TaskId, printable};

use crate::chart::batches::Batches;
use crate::chart::setups::Setups;
use crate::placed::Placed;
use crate::table::{Align, Table};
use crate::times::Times;

/// A column's heading, whether it is shown, and what it says of a task.
type Remark<'a> = (&'static str, bool, &'a dyn Fn(Placed<'_>) -> Option<String>);

/// The tasks in order of start, and then the absent ones.
pub(crate) fn schedule_table(model: &Model, schedule: &Schedule) -> String {
    let resource_names: Vec<_> = model.resources.iter().map(|resource| printable(&resource.name)).collect();
    let shows_modes = model.tasks.iter().any(|task| task.modes.len() > 1);
    let shows_uses = model.tasks.iter().flat_map(|task| &task.modes).any(|mode| !mode.uses.is_empty());
    let shows_pieces = schedule.tasks.iter().flatten().any(|at| at.pieces.len() > 1);
    let mut headings = vec![("task", Align::Left), ("start", Align::Right), ("end", Align::Right)];
    let times = Times::of(model);
    headings.extend(model.clock.is_some().then_some(("length", Align::Left)));
    let shows_levels = model.tasks.iter().flat_map(|task| &task.modes).any(|mode| !mode.duration.levels().is_empty());
    if shows_levels {
        headings.extend([("criticality", Align::Right), ("levels", Align::Left)]);
    }
    for (heading, is_shown) in [("mode", shows_modes), ("uses", shows_uses), ("pieces", shows_pieces)] {
        headings.extend(is_shown.then_some((heading, Align::Left)));
    }
    let has_runs =
        model.resources.iter().filter_map(|it| it.as_renewable()).any(|it| it.batch || !it.setups.is_empty());
    let by_start = if has_runs { Placed::by_start(model, schedule) } else { Vec::new() };
    let (batches, setups) = (Batches::of(model, &by_start), Setups::of(model, &by_start));
    let blocks = |it: Placed<'_>| it.blocked().map(|held| Pieces(&[held], times).to_string());
    let remarks: [Remark<'_>; 6] = [
        ("assigned", schedule.tasks.iter().flatten().any(|at| !at.assigned.is_empty()), &|it| it.assigned(model)),
        ("batch", !batches.is_empty(), &|it| batches.text(model, it)),
        ("setup", !setups.is_empty(), &|it| setups.text(it.id)),
        ("blocks", model.tasks.iter().any(|task| task.blocking), &blocks),
        ("spans", model.tasks.iter().any(|task| task.is_span()), &|it| it.members(model, schedule)),
        ("progress", model.tasks.iter().any(|task| task.has_started()), &|it| it.progress()),
    ];
    let remarks: Vec<_> = remarks.into_iter().filter(|&(_, is_shown, _)| is_shown).collect();
    headings.extend(remarks.iter().map(|&(heading, ..)| (heading, Align::Left)));
    let mut table = Table::new(&headings);
    // Rows are formatted in the model's order and sorted afterwards, which reads memory in sequence.
    let mut present = Vec::with_capacity(model.tasks.len());
    let mut absent = Vec::new();
    for (row, task) in model.tasks.iter().enumerate() {
        table.push(printable(&task.name));
        let Some(placed @ Placed { mode, at, .. }) = Placed::get(model, schedule, TaskId::new(row)) else {
            absent.push(row);
            table.push("absent");
            (2..headings.len()).for_each(|_| table.push(""));
            continue;
        };
        present.push((times.extent(placed).start, placed.rank(), row));
        times.of_task(placed).iter().for_each(|time| table.push(time));
        if model.clock.is_some() {
            table.push(placed.length(times));
        }
        if shows_levels {
            let levels = mode.duration.levels();
            table.push(levels.len().max(1));
            table.push(levels.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "));
        }
        if shows_modes {
            match &mode.name {
                Some(name) => table.push(printable(name)),
                None if task.modes.len() > 1 => table.push(at.mode),
                None => table.push(""),
            }
        }
        if shows_uses {
            table.push(Uses { mode, resource_names: &resource_names });
        }
        if shows_pieces {
            // Nights are no pauses to a planner, and would run to thousands.
            let is_in_days = model.clock.as_ref().is_none_or(|clock| clock.is_in_days());
            let pieces = if is_in_days { placed.pieces().collect() } else { placed.runs(times) };
            table.push(Pieces(if pieces.len() > 1 { &pieces } else { &[] }, times));
        }
        remarks.iter().for_each(|(_, _, remark)| table.push(remark(placed).unwrap_or_default()));
    }
    present.sort_unstable();
    table.render(present.into_iter().map(|(.., row)| row).chain(absent))
}

/// When a task works, such as `0-5, 7-9`.
struct Pieces<'a>(&'a [Interval], Times<'a>);

impl fmt::Display for Pieces<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dash = if self.1.dates().is_some() { " to " } else { "-" };
        for (position, piece) in self.0.iter().enumerate() {
            let [start, end] = self.1.start_and_end(piece.start, piece.end);
            write!(f, "{}{start}{dash}{end}", if position > 0 { ", " } else { "" })?;
        }
        Ok(())
    }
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
