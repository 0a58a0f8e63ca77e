//! Microsoft Project XML (MSPDI), which a ProjectLibre `.pod` file holds too.

mod assignments;
mod calendars;
mod delays;
mod limits;
mod progress;
mod recurrence;
mod resources;
mod tasks;
mod write;
mod write_back;
mod write_calendars;
pub(crate) mod xml;

use gantline_model::{Clock, LinkType, Model};

pub use limits::check_mspdi;
pub use write::{result_to_mspdi, result_to_mspdi_with_notes};
pub(crate) use write_back::write_back;

use crate::ReadOptions;
use crate::error::Fault;
use crate::planner::notes::Notes;
use crate::planner::{self, Project};
use crate::source::Lowered;
use calendars::CalendarTable;
use xml::{Element, Tree};

/// By their codes.
const LINK_TYPES: [LinkType; 4] =
    [LinkType::FinishToFinish, LinkType::FinishToStart, LinkType::StartToFinish, LinkType::StartToStart];

/// Whether the text is XML. It is the only XML format, so its reader is the one to say what else a file may be.
pub(crate) fn is_xml(text: &str) -> bool {
    let mut characters = text.trim_start().chars();
    let opens_element = |first: char| first.is_alphabetic() && text.trim_end().ends_with('>');
    characters.next() == Some('<')
        && (characters.next().is_some_and(|first| "?!".contains(first) || opens_element(first))
            || text.trim_start().starts_with("<Project"))
}

pub(crate) fn read(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Lowered, Fault> {
    let tree = Tree::parse(text)?;
    let root = tree.root();
    if root.name() == "APIBusinessObjects" {
        return Err(
            root.fault("this is Primavera's XML; export the project as XER, or read it in Python with gantline[mpxj]")
        );
    }
    if root.name() != "Project" {
        let cause = format!("this XML is not a Microsoft Project file: its root is <{}>, not <Project>", root.name());
        return Err(root.fault(cause));
    }
    let mut named = Notes::default();
    let calendars = CalendarTable::of(root, &mut named);
    let mut reader = Reader { project: Project::default(), calendars, notes: named, honours_constraints: true };
    reader.read_settings(root, notes)?;
    reader.project.status_date = options.status_date().map_err(Fault::in_file)?.or(reader.project.status_date);
    reader.project.ignores_resources = options.ignore_resources;
    let mut outline = reader.read_tasks(root)?;
    let resources = reader.read_resources(root)?;
    options.capacities.apply_to_project(&mut reader.project, notes).map_err(Fault::in_file)?;
    let assignments = reader.read_assignments(root, &outline, &resources)?;
    reader.read_links(&outline)?;
    reader.fit_to_assignments(&mut outline, assignments);

    let Reader { mut project, notes: named, .. } = reader;
    options.apply_to_project(&mut project).map_err(Fault::in_file)?;
    if project.start.is_none() {
        project.start = project.tasks.iter().filter_map(|task| task.stored).map(|(start, _)| start).min();
        notes.extend(
            project.start.map(|start| format!("there is no StartDate, so the earliest Start is taken: {start}")),
        );
    }
    tasks::make_room_before_start(&mut project, &outline);
    named.write(notes);
    planner::lower(project, notes).map_err(|refusal| match refusal.task {
        Some(task) => outline.rows[task].element.fault(refusal.cause),
        None => Fault::in_file(refusal.cause),
    })
}

struct Reader<'a> {
    project: Project,
    calendars: CalendarTable<'a>,
    notes: Notes,
    /// Whether a constraint's date counts before the links, as it does by default.
    honours_constraints: bool,
}

impl<'a> Reader<'a> {
    fn read_settings(&mut self, root: Element<'a>, notes: &mut Vec<String>) -> Result<(), Fault> {
        self.project.start = root.moment("StartDate")?;
        let name = root.text("Name").unwrap_or_else(|| "the project".to_owned());
        // Lengths are given in hours, so the length of a day only serves to tell them.
        let day = root.lenient("MinutesPerDay", |it, field| it.integer_in(field, 1..=24 * 60), &name, &mut self.notes);
        self.project.day_minutes = day.unwrap_or(self.project.day_minutes);
        match self.calendars.of_project(root, &mut self.notes)? {
            Some(calendar) => self.project.calendar = calendar,
            None => {
                notes.push("the project has no calendar: it is taken as Monday to Friday, 8 to 12 and 13 to 17".into())
            }
        }
        self.project.status_date = root.optional_moment("StatusDate")?;
        let mut is_off = |field| root.lenient(field, Element::flag, &name, &mut self.notes) == Some(false);
        self.honours_constraints = !is_off("HonorConstraints");
        self.project.overrides_links = is_off("SplitsInProgressTasks");
        if root.lenient("ScheduleFromStart", Element::flag, &name, &mut self.notes) == Some(false) {
            notes.push("scheduling from the finish date is not honoured: tasks go forward from the start date".into());
        }
        Ok(())
    }
}

/// The clock of a model that can be written.
fn dated_clock(model: &Model) -> Result<&Clock, String> {
    let clock = model.clock.as_ref().filter(|clock| clock.has_dates());
    clock.ok_or_else(|| "Microsoft Project XML needs real dates: give a start date with --start".to_owned())
}
