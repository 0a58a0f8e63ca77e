//! Summaries that become spans.

use gantline_formats::{Sheet, result_to_mspdi};
use gantline_model::{Model, Outcome, Placement, Schedule, Status};

use super::sheets::assert_noted;
use super::*;

fn spans(model: &Model) -> Vec<(&str, usize)> {
    model.tasks.iter().filter(|task| task.is_span()).map(|task| (task.name.as_str(), task.spans.len())).collect()
}

fn phases(size: usize, link: &str) -> Model {
    let tasks = |phase: &str| (0..size).map(|it| format!("{phase}{it},1,,2,\n")).collect::<String>();
    let head = "Name,Duration,Predecessors,Outline Level,Project Start";
    load(format!("{head}\nFirst,,,1,2027-03-01\n{}Second,,{link},1,\n{}", tasks("a"), tasks("b"))).model
}

#[test]
fn a_link_between_large_summaries_is_one_link() {
    let small = phases(3, "1");
    assert_eq!((spans(&small), small.links.len()), (vec![], 9));
    let large = phases(500, "1");
    assert_eq!((spans(&large), large.links.len()), (vec![("First", 500), ("Second", 500)], 1));
    assert!(large.tasks[1000..].iter().all(|span| span.is_span() && span.weight == 0));
    assert_eq!(large.tasks[0].outline, ["First"]);
}

#[test]
fn the_task_that_opens_or_closes_a_summary_is_not_guessed() {
    assert_eq!(spans(&phases(2, "1SS+1")), [("First", 2)]);
    assert_eq!(spans(&phases(2, "1FF")), [("Second", 2)]);
    assert_eq!(spans(&phases(1, "1SF")), []);
    let model = load("Name,Duration,Level,Constraint Type,Constraint Date\nx,,1,FNET,5\nx,1,2\ny,1,2\n").model;
    assert_eq!((spans(&model), model.tasks[2].earliest_end), (vec![("x (1)", 2)], Some(5)));
    assert_eq!(load(Sheet::new(&model, None).to_csv()).model, model);
}

#[test]
fn a_summary_holds_what_its_tasks_leave_room_for() {
    let loaded = load("Name;Duration;Level;Resources\nA;;1;Hall, Ann\nB;;2;Hall\nc;1;3;Ann\nd;1;2\n");
    assert_eq!(spans(&loaded.model), [("A", 2)]);
    assert_eq!(loaded.model.tasks[2].modes[0].uses.len(), 1);
    assert_noted(&loaded, "too little for the tasks under them: \"A\", \"B\"");
}

#[test]
fn a_span_is_written_as_its_summary() {
    let model = phases(2, "1FF");
    let sheet = Sheet::new(&model, None);
    assert_eq!((sheet.to_csv().lines().count(), sheet.notes().len()), (7, 0));
    assert_eq!(load(sheet.to_csv()).model, model);
    let mut outcome = Outcome::new(Status::Feasible);
    outcome.schedule = Some(Schedule::new(vec![Some(Placement::new(0, 1)); 5]));
    let xml = result_to_mspdi(&model, &outcome).unwrap();
    assert_eq!(xml.matches("<Task>").count(), 6);
    assert_eq!(spans(&load(xml).model), [("Second", 2)]);
}
