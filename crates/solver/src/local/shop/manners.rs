//! What a mode needs beside a machine and a length: setups, and working time.

use std::collections::HashMap;

use gantline_model::{Lists, Model, Time, WorkingTimes};

use super::choices::Choice;
use crate::local::shifts::Shifts;

/// The tables of setups hold no more entries than this in all.
const MOST_ENTRIES: usize = 1 << 22;

/// A mode's place in its machine's table of setups. Row and column 0 are for any family that has none.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    row: u32,
    column: u32,
    /// The row for the beginning of the machine's sequence.
    first_row: u32,
    /// Its position among the shifts; 0 if it has no breaks.
    shifts: u32,
}

#[derive(Clone)]
pub struct Manners {
    pub of_modes: Lists<Manner>,
    setups: Vec<Time>,
    shifts: Vec<Option<Shifts>>,
}

impl Manners {
    /// `None` if the tables would be too large.
    pub fn new(model: &Model, choices: &Lists<Choice>) -> Option<Self> {
        // A forbidden setup counts as one that is too long to be of use.
        let prohibitive = choices.iter().flatten().map(|choice| choice.length).sum::<Time>().min(1 << 36);
        let mut setups = vec![0];
        let mut tables = Vec::new();
        for resource in &model.resources {
            let listed = resource.as_renewable().map_or(&[][..], |rule| &rule.setups);
            let mut numbers: HashMap<&str, usize> = HashMap::new();
            for name in listed.iter().flat_map(|setup| setup.after().into_iter().chain([setup.to.as_str()])) {
                let next = numbers.len() + 1;
                numbers.entry(name).or_insert(next);
            }
            let (offset, width) = (setups.len(), numbers.len() + 1);
            if !listed.is_empty() {
                setups.resize(Some(offset + (width + 1) * width).filter(|&size| size <= MOST_ENTRIES)?, 0);
            }
            for setup in listed {
                let row = setup.after().map_or(width, |name| numbers[name]);
                let time = if setup.forbidden { prohibitive } else { setup.time };
                setups[offset + row * width + numbers[setup.to.as_str()]] = time;
            }
            tables.push((offset, numbers));
        }
        let mut calendars = WorkingTimes::new(model);
        let mut shifts = vec![None];
        let mut manners = Vec::with_capacity(choices.total());
        for (at, task) in model.tasks.iter().enumerate() {
            for (mode, choice) in task.modes.iter().zip(&choices[at]) {
                let mut manner = Manner::default();
                if let Some((offset, numbers)) = choice.machine.map(|it| &tables[it]).filter(|it| !it.1.is_empty()) {
                    let width = numbers.len() + 1;
                    let number = *task.family.as_deref().and_then(|name| numbers.get(name)).unwrap_or(&0);
                    manner.row = (offset + number * width) as u32;
                    manner.column = number as u32;
                    manner.first_row = (offset + width * width) as u32;
                }
                let calendar = calendars.of_mode(task, mode);
                if choice.length > 0 && !calendar.is_unbroken() {
                    manner.shifts = shifts.len() as u32;
                    shifts.push(Some(Shifts::new(task, calendar)));
                }
                manners.push((at, manner));
            }
        }
        Some(Self { of_modes: Lists::new(model.tasks.len(), manners.into_iter()), setups, shifts })
    }

    pub fn has_setups(&self) -> bool {
        self.setups.len() > 1
    }

    pub fn has_breaks(&self) -> bool {
        self.shifts.len() > 1
    }

    /// The setup between two modes on one machine. The default manner stands for either end of the sequence.
    #[inline]
    pub fn setup(&self, before: Manner, after: Manner) -> Time {
        let row = if before.row == 0 { after.first_row } else { before.row };
        self.setups[(row + after.column) as usize]
    }

    #[inline]
    pub fn shifts(&self, manner: Manner) -> Option<&Shifts> {
        self.shifts[manner.shifts as usize].as_ref()
    }
}
