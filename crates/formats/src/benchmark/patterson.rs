//! Patterson's `.rcp`: a stream of numbers in which line ends mean nothing.

use gantline_model::Model;

use super::project::Project;
use crate::error::Fault;
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::text::Scanner;

pub(crate) fn read(text: &str, notes: &mut Vec<String>) -> Result<Model, Fault> {
    let mut file = Scanner::new(text);
    let activities = file.size("the number of activities", 1..=MAX_TASKS)?;
    let resources = file.size("the number of resources", 0..=MAX_RESOURCES)?;
    let mut project = Project::new(1, activities, resources, 0);
    project.read_capacities(&mut file)?;
    for activity in 0..activities {
        project.read_activity(&mut file)?;
        project.read_successors(&mut file, activity)?;
    }
    file.finish(format_args!("the last of the {activities} activities"))?;
    super::note_open_end(text, notes);
    project.finish()
}
