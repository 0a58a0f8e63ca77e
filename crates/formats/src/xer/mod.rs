//! Primavera P6's XER files.

mod activities;
mod calendars;
mod linked_starts;
mod links;
mod projects;
mod records;
mod resources;
pub(crate) mod tables;
mod wbs;
mod write;
mod write_back;
mod write_calendar;
mod write_limits;
mod write_tables;

use std::borrow::Cow;

pub use write::result_to_xer;
pub(crate) use write_back::write_back;
pub use write_limits::check_xer;

use crate::ReadOptions;
use crate::error::Fault;
use crate::planner::notes::Notes;
use crate::planner::{self, Project};
use crate::source::Lowered;
use calendars::Calendars;
use projects::Projects;
use records::File;

const HEADER: &str = "ERMHDR";

/// Whether it opens with the header, or has a table near its top.
pub(crate) fn is_xer(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with(HEADER) || text.lines().take(10).any(|line| line.starts_with("%T\t"))
}

/// P6 leaves zero bytes in some notes and calendars. They become spaces, so that nothing else moves.
pub(crate) fn without_zeros(bytes: &[u8]) -> Cow<'_, [u8]> {
    if !bytes.starts_with(HEADER.as_bytes()) || !bytes.contains(&0) {
        return Cow::Borrowed(bytes);
    }
    bytes.iter().map(|&byte| if byte == 0 { b' ' } else { byte }).collect()
}

struct Reader<'a> {
    file: &'a File<'a>,
    project: Project,
    projects: Projects<'a>,
    calendars: Calendars<'a>,
    notes: Notes,
}

pub(crate) fn read(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Lowered, Fault> {
    if !is_xer(text) {
        return Err(Fault::at(0, format!("this is not an XER file, which opens with {HEADER}")));
    }
    let file = &File::parse(text);
    if !text.rsplit(['\n', '\r']).any(|line| line.split('\t').next().map(str::trim) == Some("%E")) {
        notes.push("the file does not end with %E; if it was cut short, activities or links are missing".to_owned());
    }
    let mut named = Notes::default();
    let projects = Projects::read(file, options.status_date().map_err(Fault::in_file)?, &mut named)?;
    let mut reader =
        Reader { file, project: Project::default(), projects, calendars: Calendars::of(file), notes: named };
    reader.read_settings()?;
    let activities = reader.read_activities()?;
    reader.read_resources(&activities, options, notes)?;
    reader.read_constraints(&activities)?;
    reader.read_links(&activities)?;

    let Reader { mut project, notes: named, .. } = reader;
    options.apply_to_project(&mut project).map_err(Fault::in_file)?;
    named.write(notes);
    planner::lower(project, notes).map_err(|refusal| {
        match activities.all.iter().find(|activity| Some(activity.task) == refusal.task) {
            Some(activity) => activity.record.fault(refusal.cause),
            None => Fault::in_file(refusal.cause),
        }
    })
}
