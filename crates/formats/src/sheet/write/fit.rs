//! The limits of a workbook, and the task or resource that passes them.

use gantline_model::{Model, Task};

use super::{Sheet, Value};
use crate::text::quote;

/// In UTF-16 units, as spreadsheets count.
const LONGEST_CELL: usize = 32_767;
/// Under the headings.
const MOST_ROWS: usize = 1_048_575;
/// No entry in a cell that lists links is longer, in characters.
const LONGEST_LINK: usize = 64;
/// No entry in a cell that lists pieces is shorter: `0 to 1, ` and `2027-03-01 to 2027-03-01, `.
const SHORTEST_PIECE: [i64; 2] = [8, 26];

impl Sheet {
    /// Fails, with the cause, if a valid `model` already tells that its schedule may not fit a workbook.
    pub fn check_model_fits_xlsx(model: &Model, will_be_solved: bool) -> Result<(), String> {
        let mut links = vec![0; model.tasks.len()];
        model.links.iter().for_each(|link| links[link.to.index()] += 1);
        let has_dates = model.clock.as_ref().is_some_and(|clock| clock.has_dates());
        let mut most_rows = 0;
        let mut is_near_limit = false;
        for (task, links) in model.tasks.iter().zip(links) {
            task.outline.iter().try_for_each(|name| check_cell("Name", "summary", name, width(name)))?;
            check_cell("Name", "task", &task.name, width(&task.name))?;
            most_rows += 1 + task.outline.len();
            is_near_limit |= links * LONGEST_LINK > LONGEST_CELL;
            // Without a schedule, only the first mode is written.
            for mode in task.modes.iter().take(if will_be_solved { usize::MAX } else { 1 }) {
                let pools = mode.uses.iter().map(|&(id, _)| &model[id]).filter(|it| it.as_renewable().is_some());
                let (mut count, mut names) = (0, 0);
                for resource in pools {
                    check_cell("Name", "resource", &resource.name, width(&resource.name))?;
                    count += 1;
                    names += width(&resource.name);
                }
                check_cell("Resource Names", "task", &task.name, names)?;
                is_near_limit |= 2 * names + count * LONGEST_LINK > LONGEST_CELL;
                is_near_limit |= !mode.needs.is_empty();
                if will_be_solved && task.modes.len() > 1 {
                    check_cell("Mode", "task", &task.name, mode.name.as_deref().map_or(0, width))?;
                }
            }
            if will_be_solved && !task.optional {
                let length = fewest_pieces(task) * SHORTEST_PIECE[usize::from(has_dates)] - 2;
                check_cell("Pieces", "task", &task.name, length.max(0) as usize)?;
            }
        }
        // Laying out the cells takes as long as writing them, so it is done only where the counts leave a doubt.
        if is_near_limit || most_rows > MOST_ROWS { Self::new(model, None).check_fits_xlsx() } else { Ok(()) }
    }

    /// Fails, with the cause, if these cells do not fit a workbook.
    pub fn check_fits_xlsx(&self) -> Result<(), String> {
        let names = self.column("Name").unwrap_or_default();
        let name = |row: usize| if let Some(Value::Text(name)) = names.get(row) { name.as_str() } else { "" };
        if names.len() > MOST_ROWS {
            let first = quote(name(MOST_ROWS));
            return Err(format!(
                "a workbook holds {MOST_ROWS} rows, and ends before the task {first}; write a .csv file"
            ));
        }
        for (heading, values) in &self.columns {
            for (row, value) in values.iter().enumerate() {
                if let Value::Text(text) = value {
                    check_cell(heading, "task", name(row), width(text))?;
                }
            }
        }
        Ok(())
    }
}

fn width(text: &str) -> usize {
    text.encode_utf16().count()
}

fn check_cell(heading: &str, kind: &str, name: &str, length: usize) -> Result<(), String> {
    if length <= LONGEST_CELL {
        return Ok(());
    }
    let limit = format!("a workbook's cell holds {LONGEST_CELL}; write a .csv file");
    Err(format!("the {heading} cell of the {kind} {} needs at least {length} characters, but {limit}", quote(name)))
}

fn fewest_pieces(task: &Task) -> i64 {
    let Some(limits) = task.split.limits() else { return 1 };
    let least = task.modes.iter().map(|mode| mode.duration.least()).min().unwrap_or(0);
    let by_length = limits.max_piece.map_or(1, |longest| (least + longest - 1) / longest.max(1));
    by_length.max(limits.min_pauses + 1).min(least)
}
