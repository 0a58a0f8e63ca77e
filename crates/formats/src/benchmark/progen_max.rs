//! ProGen/max `.sch`: a table of successors with start-to-start lags, a table of activities, and the capacities.

use gantline_model::{LinkType, MAX_NUMBER, Model, Time};

use super::project::Project;
use crate::error::Fault;
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::text::{Scanner, Word, quote};

/// The header's count leaves out the source and the sink.
const DUMMIES: usize = 2;

pub(crate) fn read(text: &str, notes: &mut Vec<String>) -> Result<Model, Fault> {
    let mut file = Scanner::new(text);
    let (activities, resources) = read_header(file.line("the header")?)?;
    let mut project = Project::new(0, activities, resources, 0);
    for activity in 0..activities {
        let mut row = file.line(format_args!("the successors of activity {activity}"))?;
        project.read_row_number(&mut row, activity)?;
        if project.read_mode_count(&mut row)? > 1 {
            return Err(row.fault("activities with several modes are not supported in ProGen/max files"));
        }
        for link in project.read_successors(&mut row, activity)? {
            let word = row.word(format_args!("the lag from activity {activity} to {}", link.to.index()))?;
            *link = link.kind(LinkType::StartToStart).min(lag(word)?);
        }
        row.finish(format_args!("the lags of activity {activity}"))?;
    }
    project.read_activity_table(&mut file)?;
    project.read_capacity_line(&mut file)?;
    file.finish("the capacities")?;
    super::note_open_end(text, notes);
    project.finish()
}

/// The numbers of activities and of resources.
fn read_header(mut header: Scanner) -> Result<(usize, usize), Fault> {
    let activities = header.size("the number of activities", 0..=MAX_TASKS - DUMMIES)? + DUMMIES;
    let resources = header.size("the number of resources", 0..=MAX_RESOURCES)?;
    for kind in ["non-renewable", "doubly constrained"] {
        if let Some(word) = header.next()
            && word.number(format_args!("the number of {kind} resources"), 0..=MAX_NUMBER)? > 0
        {
            return Err(word.fault(format!("{kind} resources are not supported in ProGen/max files")));
        }
    }
    header.finish("the header")?;
    Ok((activities, resources))
}

fn lag(word: Word) -> Result<Time, Fault> {
    let Some(text) = word.text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else {
        return Err(word.fault(format!("expected a lag in brackets, such as [3], found {}", quote(word.text))));
    };
    Word { text, offset: word.offset + 1 }.number("a lag", -MAX_NUMBER..=MAX_NUMBER)
}
