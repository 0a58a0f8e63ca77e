//! PSPLIB `.sm` and `.mm`, and MMLIB: a preamble of `label : value` lines, then three tables under headings.

use gantline_model::{MAX_NUMBER, Model};

use super::project::Project;
use crate::error::Fault;
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::text::Scanner;

const PRECEDENCES: &str = "PRECEDENCE RELATIONS";
const REQUESTS: &str = "REQUESTS/DURATIONS";
const AVAILABILITIES: &str = "RESOURCE AVAILABILITIES";

/// The preamble is about 16 lines long.
const LINES_SEARCHED: usize = 40;

/// Whether the text opens as a PSPLIB file does.
pub(crate) fn has_heading(text: &str) -> bool {
    let mut file = Scanner::new(text);
    let marks = [PRECEDENCES, "jobs (incl", "file with basedata"];
    let is_mark = |line: Scanner| marks.iter().any(|mark| line.opens_with(mark));
    std::iter::from_fn(|| file.next_line()).take(LINES_SEARCHED).any(is_mark)
}

pub(crate) fn read(text: &str, notes: &mut Vec<String>) -> Result<Model, Fault> {
    let mut file = Scanner::new(text);
    let opens_with_rule = skip_rules(&mut file);
    let (activities, renewables, stocks) = read_preamble(&mut file, notes)?;
    let mut project = Project::new(1, activities, renewables, stocks);

    skip_column_titles(&mut file);
    for activity in 0..activities {
        let mut row = file.line(format_args!("the successors of activity {}", activity + 1))?;
        project.read_row_number(&mut row, activity)?;
        project.read_mode_count(&mut row)?;
        project.read_successors(&mut row, activity)?;
        row.finish(format_args!("the successors of activity {}", activity + 1))?;
    }
    read_heading(&mut file, REQUESTS)?;
    project.read_activity_table(&mut file)?;
    read_heading(&mut file, AVAILABILITIES)?;
    project.read_capacity_line(&mut file)?;

    let closes_with_rule = skip_rules(&mut file);
    file.finish("the capacities")?;
    if opens_with_rule && !closes_with_rule && renewables + stocks > 0 {
        return Err(file.fault("the file ends where the closing line of asterisks should be"));
    }
    super::note_open_end(text, notes);
    project.finish()
}

/// Reads through the first heading, and returns the numbers of activities, renewable and non-renewable resources.
fn read_preamble(file: &mut Scanner, notes: &mut Vec<String>) -> Result<(usize, usize, usize), Fault> {
    let mut activities = None;
    let mut resources = None;
    let mut stocks = 0;
    loop {
        let mut line = file.line(format_args!("the heading {PRECEDENCES}"))?;
        if line.opens_with(PRECEDENCES) {
            let missing = |label| line.fault(format!("the line \"{label} : N\" is missing above this heading"));
            let activities = activities.ok_or_else(|| missing("jobs (incl. supersource/sink )"))?;
            let renewables = resources.ok_or_else(|| missing("- renewable"))?;
            if renewables + stocks > MAX_RESOURCES {
                return Err(line.fault(format!("more resources are declared than the limit of {MAX_RESOURCES}")));
            }
            return Ok((activities, renewables, stocks));
        } else if line.opens_with("jobs") {
            activities = Some(line.after(':').size("the number of jobs", 1..=MAX_TASKS)?);
        } else if line.opens_with("- renewable") {
            resources = Some(line.after(':').size("the number of renewable resources", 0..=MAX_RESOURCES)?);
        } else if line.opens_with("- nonrenewable") {
            stocks = line.after(':').size("the number of non-renewable resources", 0..=MAX_RESOURCES)?;
        } else if line.opens_with("- doubly constrained") {
            refuse_above(0, line.after(':'), "doubly constrained resources")?;
        } else if line.opens_with("projects") {
            refuse_above(1, line.after(':'), "files of several projects")?;
        } else if line.peek().is_some_and(|word| word.is_number()) {
            // The row under PROJECT INFORMATION: project, jobs, release date, and figures that bind nothing.
            if let Some(Ok(release)) = line.nth(2).map(|word| word.number("the release date", 1..=MAX_NUMBER)) {
                notes.push(format!("the project's release date of {release} is ignored; the schedule starts at 0"));
            }
        }
    }
}

fn refuse_above(most: i64, mut value: Scanner, feature: &str) -> Result<(), Fault> {
    let word = value.word("a count")?;
    if word.number("a count", 0..=MAX_NUMBER)? > most {
        return Err(word.fault(format!("{feature} are not supported")));
    }
    Ok(())
}

fn read_heading(file: &mut Scanner, heading: &str) -> Result<(), Fault> {
    skip_rules(file);
    let line = file.line(format_args!("the heading {heading}"))?;
    if !line.opens_with(heading) {
        return Err(line.fault(format!("expected the heading {heading}; is the declared number of jobs too low?")));
    }
    skip_column_titles(file);
    Ok(())
}

fn skip_column_titles(file: &mut Scanner) {
    if file.peek().is_some_and(|word| word.text.starts_with(char::is_alphabetic)) {
        file.next_line();
    }
    skip_rules(file);
}

/// Skips lines of asterisks or dashes, and says whether there were any.
fn skip_rules(file: &mut Scanner) -> bool {
    file.skip_lines_made_of(&['*', '-'])
}
