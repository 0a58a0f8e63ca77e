//! What the project formats share: numbered activities with a demand for each resource.

use gantline_model::{Link, LinkType, Mode, Model, Resource, ResourceId, Task, TaskId};

use crate::error::Fault;
use crate::limits::{MAX_LINKS, MAX_MODES};
use crate::text::Scanner;

pub(super) struct Project {
    model: Model,
    /// The number that the file gives to its first activity.
    first_number: usize,
    activities: usize,
    renewables: usize,
    /// Non-renewable resources, whose columns follow those of the renewable ones.
    stocks: usize,
    /// As declared so far, for each activity.
    mode_counts: Vec<usize>,
    modes: usize,
}

impl Project {
    pub fn new(first_number: usize, activities: usize, renewables: usize, stocks: usize) -> Self {
        Self { model: Model::new(), first_number, activities, renewables, stocks, mode_counts: Vec::new(), modes: 0 }
    }

    /// Reads the activity number that opens a row. Rows come in order.
    pub fn read_row_number(&self, row: &mut Scanner, activity: usize) -> Result<(), Fault> {
        let word = row.word("an activity number")?;
        let expected = (self.first_number + activity) as i64;
        match word.number(format_args!("the number of activity {expected}"), 0..=i64::MAX)? {
            found if found == expected => Ok(()),
            found => Err(word.fault(format!("expected the row of activity {expected}, found that of {found}"))),
        }
    }

    /// Reads the next activity's count of modes, and returns it.
    pub fn read_mode_count(&mut self, row: &mut Scanner) -> Result<usize, Fault> {
        let number = self.first_number + self.mode_counts.len();
        let count = row.size(format_args!("the mode count of activity {number}"), 1..=MAX_MODES)?;
        self.mode_counts.push(count);
        self.modes += count;
        if self.modes > MAX_MODES {
            return Err(row.fault(format!("there are more modes than the limit of {MAX_MODES}")));
        }
        Ok(count)
    }

    /// Reads a count and that many successors, links `activity` to each, and returns those links.
    pub fn read_successors(&mut self, row: &mut Scanner, activity: usize) -> Result<&mut [Link], Fault> {
        let number = self.first_number + activity;
        let count = row.size(format_args!("the successor count of activity {number}"), 0..=self.activities)?;
        let earlier_links = self.model.links.len();
        if earlier_links + count > MAX_LINKS {
            return Err(row.fault(format!("there are more links than the limit of {MAX_LINKS}")));
        }
        let numbers = self.first_number as i64..=(self.first_number + self.activities - 1) as i64;
        for _ in 0..count {
            let word = row.word(format_args!("a successor of activity {number}"))?;
            let successor = word.number(format_args!("a successor of activity {number}"), numbers.clone())? as usize;
            if successor == number {
                return Err(word.fault(format!("activity {number} is its own successor")));
            }
            self.model.add_link(Link::new(TaskId::new(activity), TaskId::new(successor - self.first_number)));
        }
        Ok(&mut self.model.links[earlier_links..])
    }

    /// Reads the duration and demands of the next activity, which has one mode.
    pub fn read_activity(&mut self, row: &mut Scanner) -> Result<(), Fault> {
        let number = self.first_number + self.model.tasks.len();
        let mode = self.read_mode(row, number)?;
        self.model.add_task(Task::with_modes(number.to_string(), vec![mode]));
        Ok(())
    }

    /// Reads one line for each declared mode: its number, its duration and its demands. An activity's first line
    /// opens with the activity's number.
    pub fn read_activity_table(&mut self, file: &mut Scanner) -> Result<(), Fault> {
        for (activity, &count) in self.mode_counts.iter().enumerate() {
            let number = self.first_number + activity;
            let mut modes = Vec::with_capacity(1);
            for expected in 1..=count as i64 {
                let mut row = file.line(format_args!("the duration and demands of activity {number}"))?;
                if expected == 1 {
                    self.read_row_number(&mut row, activity)?;
                }
                let word = row.word("a mode number")?;
                let found = word.number(format_args!("mode {expected} of activity {number}"), 0..=i64::MAX)?;
                if found != expected {
                    return Err(word.fault(format!("expected mode {expected} of activity {number}, found {found}")));
                }
                modes.push(self.read_mode(&mut row, number)?);
                row.finish(format_args!("the demands of activity {number} in mode {expected}"))?;
            }
            self.model.add_task(Task::with_modes(number.to_string(), modes));
        }
        Ok(())
    }

    fn read_mode(&self, row: &mut Scanner, number: usize) -> Result<Mode, Fault> {
        let mut mode = Mode::new(row.amount(format_args!("the duration of activity {number}"))?);
        let kinds =
            [('R', 0, self.renewables, &mut mode.uses), ('N', self.renewables, self.stocks, &mut mode.consumes)];
        for (letter, first, count, demands) in kinds {
            for column in 0..count {
                let demand = row.amount(format_args!("the demand of activity {number} for {letter}{}", column + 1))?;
                if demand > 0 {
                    demands.push((ResourceId::new(first + column), demand));
                }
            }
        }
        Ok(mode)
    }

    pub fn read_capacities(&mut self, row: &mut Scanner) -> Result<(), Fault> {
        for number in 1..=self.renewables {
            let capacity = row.amount(format_args!("the capacity of R{number}"))?;
            self.model.add_resource(Resource::renewable(format!("R{number}"), capacity));
        }
        for number in 1..=self.stocks {
            let available = row.amount(format_args!("the capacity of N{number}"))?;
            self.model.add_resource(Resource::stock(format!("N{number}"), available, None));
        }
        Ok(())
    }

    /// Reads a line of capacities, which a project without resources does not have.
    pub fn read_capacity_line(&mut self, file: &mut Scanner) -> Result<(), Fault> {
        if self.renewables + self.stocks == 0 {
            return Ok(());
        }
        let mut row = file.line("the capacities")?;
        self.read_capacities(&mut row)?;
        row.finish("the capacities")
    }

    /// Fixes the first activity at time 0 if it is a dummy source: it takes no time, and nothing makes it wait.
    /// Negative lags into the source then act as deadlines.
    pub fn finish(mut self) -> Result<Model, Fault> {
        let source = TaskId::new(0);
        let waits = self.model.links.iter().any(|link| link.to == source && link.kind == LinkType::FinishToStart);
        if !waits && self.model[source].modes.iter().all(|mode| mode.duration.most() == 0) {
            self.model[source].deadline = Some(0);
        }
        super::validated(self.model)
    }
}
