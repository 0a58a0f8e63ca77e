//! Skills, alternatives and rates in sheets.

use gantline_formats::{Sheet, result_to_mspdi_with_notes};
use gantline_model::{Model, Need, Outcome, Placement, ResourceId, Schedule, Status};

use super::sheets::assert_noted;
use super::*;

const YARD: &str = include_str!("../../../../examples/yard.csv");

fn ids<const N: usize>(positions: [usize; N]) -> [ResourceId; N] {
    positions.map(ResourceId::new)
}

fn needs(heading: &str, cell: &str) -> Vec<Need> {
    let sheet = format!("Name\tDuration\t{heading}\na\t1\t{cell}\n\nName\tSkills\nAnn\tweld, rig\nBob\tWeld\n");
    load(sheet).model.tasks.remove(0).modes.remove(0).needs
}

#[test]
fn alternatives_stand_in_their_own_column_or_among_the_resources() {
    for cell in ["any of Ann, Bob", "One of Ann or Bob", "any of: Ann; Bob", "1\u{a0}of\u{a0}Ann, or Bob"] {
        assert_eq!(needs("Resources", cell), [Need::any_of(ids([0, 1]))], "{cell}");
    }
    assert_eq!(needs("Alternatives", "Ann, Bob"), [Need::any_of(ids([0, 1]))]);
    let two = [Need::any_of(ids([1, 2, 3])).count(2), Need::any_of(ids([4, 5]))];
    assert_eq!(needs("Resources", "Crane, 2 of Ann, Bob, Cy, any of Bay 1, Bay 2"), two);
    assert_eq!(needs("Resources", "2 of Ann, Bob, Cy; any of Bay 1, Bay 2; Crane"), two);
    assert_eq!(needs("Resources", "any of Ann[50%], Bob[50%]"), [Need::any_of(ids([0, 1])).amount(50)]);
    assert_eq!(needs("Resources", "1 of a kind"), []);
}

#[test]
fn skills_have_counts_and_units() {
    assert_eq!(needs("Skills", "WELD[2], rig"), [Need::skill("weld").count(2), Need::skill("rig")]);
    assert_eq!(
        needs("Skills", "weld[2 x 50%], rig"),
        [Need::skill("weld").count(2).amount(50), Need::skill("rig").amount(100)]
    );
    assert_noted(&load("Name,Duration,Skills\na,1,weld\n"), "who has which Skills");
}

#[test]
fn a_need_that_makes_no_sense_is_refused_at_its_line() {
    for (cells, cause) in [
        ("wled", "did you mean \"weld\""),
        ("weld[1.5]", "no number of resources"),
        ("\t3 of Ann, Bob", "cannot be picked"),
        ("\tAnn, ann", "stands twice"),
        ("\tAnn[50%], Bob", "the same units"),
    ] {
        assert_refused(
            format!("Name\tDuration\tSkills\tAlternatives\na\t1\t{cells}\n\nName\tSkills\nAnn\tweld\n"),
            2,
            cause,
        );
    }
}

#[test]
fn rates_become_whole_costs_for_a_unit_of_time() {
    let read = |rate: &str| load(format!("Name;Duration;Resources\na;1;Ann\n\nName;Max Units;Rate\nAnn;1;{rate}\n"));
    for (text, rate) in [("$50.00/hr", 400), ("50", 400), ("1.200,50 € per day", 120_050), ("2000/wk", 400), ("ask", 0)]
    {
        assert_eq!(read(text).model.resources[0].as_renewable().unwrap().rate, rate, "{text}");
    }
    assert_noted(&read("0.5/day"), "counted in 1/100");
    assert_noted(&read("1,500/day"), "are not read");
}

/// Resources may come back in another order.
fn by_name(model: &Model) -> Vec<String> {
    let mut lines: Vec<_> = model.resources.iter().map(|it| format!("{it:?}")).collect();
    lines.sort();
    lines.push(Sheet::new(model, None).to_csv());
    lines
}

#[test]
fn written_sheets_read_back_with_their_needs() {
    let model = load(YARD).model;
    let sheet = Sheet::new(&model, None);
    assert_eq!(sheet.notes(), [""; 0]);
    assert_eq!(by_name(&load(sheet.to_csv()).model), by_name(&model));
    assert_eq!(by_name(&load(sheet.to_xlsx().unwrap()).model), by_name(&model));
    assert!(sheet.to_csv().contains("weld[2]") && sheet.to_csv().contains("any of Bay 1, Bay 2"));
}

#[test]
fn sheets_and_xml_name_who_was_chosen() {
    let model = load("Name;Duration;Project Start;Alternatives\na;1;2027-03-01;Ann, Bob\n").model;
    let mut at = Placement::new(0, 1);
    at.assigned = vec![ids([1]).into()];
    let mut outcome = Outcome::new(Status::Feasible);
    outcome.schedule = Some(Schedule::new(vec![Some(at)]));
    let csv = Sheet::new(&model, outcome.schedule.as_ref()).to_csv();
    assert!(csv.contains("Alternatives,Chosen Resources") && csv.contains("\"any of Ann, Bob\",Bob,"), "{csv}");
    assert_eq!(load(csv).model, model);
    let (xml, notes) = result_to_mspdi_with_notes(&model, &outcome).unwrap();
    let back = load(xml).model;
    assert_eq!(back[back.tasks[0].modes[0].uses[0].0].name, "Bob");
    assert!(notes.concat().contains("needs"), "{notes:?}");
}

#[test]
fn a_due_date_before_the_start_is_overdue() {
    let model = load("Name,Duration,Project Start,Due\na,1,2027-03-01,2027-02-24\n").model;
    assert_eq!(model.tasks[0].due, Some(-2));
    assert_eq!(load(Sheet::new(&model, None).to_csv()).model, model);
}
