//! Project XML that is easy to misread.

use crate::support::{Run, run_with_input};

const ELAPSED_PERCENT: &str = include_str!("../faults/elapsed-percent.xml");

fn solve(text: &str) -> Run {
    run_with_input(&["solve", "-", "--json"], text).exits(0)
}

/// The dates of the task at `position`.
fn dates(run: &Run, position: usize) -> [String; 2] {
    ["start_date", "end_date"].map(|key| run.json()["tasks"][position][key].as_str().unwrap().to_owned())
}

#[test]
fn a_percentage_of_an_elapsed_duration_is_elapsed() {
    assert!(dates(&solve(ELAPSED_PERCENT), 1)[0].starts_with("2027-03-08"));
    let lead = ELAPSED_PERCENT.replace("PT72H", "PT336H").replace("<LinkLag>100", "<LinkLag>-50");
    assert!(dates(&solve(&lead), 1)[0].starts_with("2027-03-08"));
}

#[test]
fn a_yearly_exception_beats_a_weekly_one() {
    assert_eq!(dates(&solve(include_str!("../faults/recur-priority.xml")), 0)[1], "2027-03-08T12:00");
}

#[test]
fn a_link_from_another_project_binds_only_its_stand_in() {
    let text = include_str!("../faults/cross-project.xml");
    let run = solve(text);
    assert_eq!(run.json()["objective"], 10);
    assert!(run.stderr.contains("links from other projects are not honoured: \"b\""), "{run:?}");
    let run = solve(&text.replace("<Name>local</Name>", "<ExternalTask>1</ExternalTask>"));
    assert_eq!(run.json()["objective"], 11);
}

#[test]
fn an_exception_without_dates_is_passed_over() {
    let run = solve(include_str!("../faults/exc-no-period.xml"));
    assert_eq!(dates(&run, 0)[0], "2027-03-01");
    assert!(run.stderr.contains("without dates are passed over"), "{run:?}");
}

#[test]
fn work_may_hold_money() {
    let run = solve(include_str!("../faults/cost-loaded.xml"));
    assert_eq!(run.json()["objective"], 400);
    assert!(run.stderr.contains("above a resource's maximum units"), "{run:?}");
}

#[test]
fn a_resource_without_units_is_said_to_let_tasks_overlap() {
    let run = solve(include_str!("../faults/maxunits-zero.xml"));
    assert_eq!(run.json()["objective"], 1);
    assert_eq!(
        run.stderr,
        "note: resources with no units do not limit the schedule, so their tasks may overlap: \"R\"\n"
    );
}
