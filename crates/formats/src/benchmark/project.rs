//! What the project formats share: numbered activities with a demand for each resource.

use gantline_model::{Link, LinkType, Model, Resource, ResourceId, Task, TaskId};

use crate::error::Fault;
use crate::limits::MAX_LINKS;
use crate::text::Scanner;

pub(super) struct Project {
    model: Model,
    /// The number that the file gives to its first activity.
    first_number: usize,
    activities: usize,
    resources: usize,
}

impl Project {
    pub fn new(first_number: usize, activities: usize, resources: usize) -> Self {
        Self { model: Model::new(), first_number, activities, resources }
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

    /// Reads a count of modes or the number of a mode, either of which must be 1.
    pub fn read_single_mode(row: &mut Scanner) -> Result<(), Fault> {
        let word = row.word("the mode column")?;
        match word.number("the mode column", 1..=i64::from(u16::MAX))? {
            1 => Ok(()),
            _ => Err(word.fault("activities with several modes are not supported")),
        }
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

    /// Reads the next activity's duration and demands.
    pub fn read_activity(&mut self, row: &mut Scanner) -> Result<(), Fault> {
        let number = self.first_number + self.model.tasks.len();
        let mut task = Task::new(number.to_string(), row.amount(format_args!("the duration of activity {number}"))?);
        for resource in 0..self.resources {
            let demand = row.amount(format_args!("the demand of activity {number} for R{}", resource + 1))?;
            if demand > 0 {
                task = task.uses(ResourceId::new(resource), demand);
            }
        }
        self.model.add_task(task);
        Ok(())
    }

    /// Reads one line for each activity: its number, its mode, its duration and its demands.
    pub fn read_activity_table(&mut self, file: &mut Scanner) -> Result<(), Fault> {
        for activity in 0..self.activities {
            let number = self.first_number + activity;
            let mut row = file.line(format_args!("the duration and demands of activity {number}"))?;
            self.read_row_number(&mut row, activity)?;
            Self::read_single_mode(&mut row)?;
            self.read_activity(&mut row)?;
            row.finish(format_args!("the demands of activity {number}"))?;
        }
        Ok(())
    }

    pub fn read_capacities(&mut self, row: &mut Scanner) -> Result<(), Fault> {
        for number in 1..=self.resources {
            let capacity = row.amount(format_args!("the capacity of R{number}"))?;
            self.model.add_resource(Resource::renewable(format!("R{number}"), capacity));
        }
        Ok(())
    }

    /// Reads a line of capacities, which a project without resources does not have.
    pub fn read_capacity_line(&mut self, file: &mut Scanner) -> Result<(), Fault> {
        if self.resources == 0 {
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
