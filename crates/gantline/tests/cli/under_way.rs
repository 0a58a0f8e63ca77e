//! Plans with progress, soft dates and preferences, in Project XML and in sheets.

use std::fs;

use serde_json::{Value, json};

use crate::support::{run, run_with_input};

const STARTED_FF: &str = include_str!("../faults/started-ff.xml");
const LATE_FNLT: &str = include_str!("../faults/late-fnlt.xml");
const DEADLINE_FREE: &str = include_str!("../faults/deadline-free.xml");
const OVER_MAX: &str = include_str!("../faults/over-max.xml");
const LEAVE_HOLDS: &str = include_str!("../faults/leave-holds.xml");
const PROGRESS: &str = include_str!("../faults/progress.csv");

#[track_caller]
pub fn solve(text: &str, flags: &[&str]) -> Value {
    run_with_input(&[&["solve", "-", "--json", "--time-limit", "20", "--threads", "1"], flags].concat(), text)
        .exits(0)
        .json()
}

#[track_caller]
pub fn row<'a>(result: &'a Value, name: &str) -> &'a Value {
    result["tasks"].as_array().unwrap().iter().find(|row| row["name"] == name).unwrap()
}

/// A task's first and last day, such as `03-01 03-05`.
#[track_caller]
pub fn days(result: &Value, name: &str) -> String {
    ["start_date", "end_date"].map(|key| &row(result, name)[key].as_str().unwrap()[5..10]).join(" ")
}

#[track_caller]
pub fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1)
}

#[track_caller]
fn with(text: &str, anchor: &str, extra: &str) -> String {
    edited(text, anchor, &format!("{anchor}{extra}"))
}

#[test]
fn unstarted_work_follows_the_status_date() {
    let text = include_str!("../faults/status-date.xml");
    let result = solve(text, &[]);
    assert_eq!([days(&result, "Survey"), days(&result, "Report")], ["03-01 03-05", "04-05 04-09"]);
    assert_eq!(row(&result, "Report")["id"], "2");
    assert_eq!(days(&solve(text, &["--now", "2027-03-15"]), "Report"), "03-15 03-19");
}

#[test]
fn a_sheet_goes_on_from_now() {
    let result = solve(PROGRESS, &["--now", "2027-03-22"]);
    assert_eq!([days(&result, "Dig"), days(&result, "Pour")], ["03-01 03-05", "03-08 03-26"]);
    assert_eq!(row(&result, "Pour")["resume_date"], "2027-03-22");
    assert_eq!(days(&solve(PROGRESS, &[]), "Pour"), "03-08 03-19");
    let columns =
        "Name,Duration,Predecessors,% Complete,Remaining Duration,Status Date\na,5,,1,,2027-03-15\nb,4,1FS+1,0.5,3,\n";
    let result = solve(columns, &["--start", "2027-03-01"]);
    assert_eq!([days(&result, "a"), days(&result, "b")], ["03-01 03-05", "03-09 03-17"]);
}

#[test]
fn without_a_status_date_past_work_still_takes_its_person() {
    assert_eq!(
        days(&solve(&format!("{PROGRESS}3,Sweep,1 day,,Ann,,\n"), &["--objective", "completion"]), "Sweep"),
        "03-15 03-15"
    );
}

#[test]
fn the_order_of_a_files_own_dates_stays_unless_something_is_gained() {
    let sheet = "Name,Duration,Resources,Start,Finish\n\
        a,1,Ann,2027-03-04,2027-03-04\nb,2,Ann,2027-03-01,2027-03-02\nc,1,Ann,2027-03-05,2027-03-05\nd,1,Ann,2027-03-03,2027-03-03\n";
    for (flags, first) in [(&[][..], 0), (&["--now", "2027-03-02"], 1)] {
        let result = solve(sheet, flags);
        assert_eq!(
            ["b", "d", "a", "c"].map(|name| row(&result, name)["start"].as_i64().unwrap() - first),
            [0, 2, 3, 4]
        );
    }
}

#[test]
fn now_holds_back_any_model() {
    let result = solve(
        r#"{"tasks": [{"name": "a", "duration": 2}, {"name": "source", "duration": 0, "deadline": 0}]}"#,
        &["--now", "3"],
    );
    assert_eq!((&row(&result, "a")["start"], &result["objective"]), (&json!(3), &json!(5)));
    run(&["solve", "examples/bridge.json", "--now", "2027-03-01"]).is_refused_for("has no dates");
}

#[test]
fn work_that_was_done_on_a_weekend_keeps_its_dates() {
    let result = solve(include_str!("../faults/started-weekend.xml"), &[]);
    assert_eq!(days(&result, "Shutdown"), "03-06 03-07");
    assert_eq!(result["end_date"], "2027-03-07");
}

#[test]
fn links_bind_remaining_work_unless_the_file_overrides_them() {
    assert_eq!(days(&solve(STARTED_FF, &[]), "Inspect"), "03-01 03-26");
    let after = edited(STARTED_FF, "<Type>0</Type>", "<Type>1</Type>");
    assert_eq!(days(&solve(&after, &[]), "Inspect"), "03-01 04-08");
    let overridden = with(&after, "</StartDate>", "<SplitsInProgressTasks>0</SplitsInProgressTasks>");
    assert_eq!(days(&solve(&overridden, &[]), "Inspect"), "03-01 03-12");
}

#[test]
fn a_constraint_is_soft_if_the_links_count_first() {
    assert_eq!(days(&solve(LATE_FNLT, &[]), "Handover"), "03-12 03-12");
    assert_eq!(solve(LATE_FNLT, &["--objective", "tardiness"])["objective"], 2);
    run_with_input(&["solve", "-"], &edited(LATE_FNLT, "<HonorConstraints>0", "<HonorConstraints>1")).exits(3);
}

#[test]
fn a_sheet_keeps_the_softness_of_p6s_constraints() {
    let sheet = |kind: &str| format!("Name,Duration,Constraint Type,Constraint Date\na,5,{kind},3\n");
    assert_eq!(solve(&sheet("Finish On or Before"), &["--objective", "tardiness"])["objective"], 2);
    run_with_input(&["solve", "-"], &sheet("Finish No Later Than")).exits(3);
}

#[test]
fn a_deadline_is_met_where_that_is_free_and_counts_before_priorities() {
    let result = solve(DEADLINE_FREE, &[]);
    assert_eq!((days(&result, "Tender"), &result["objective"]), ("03-01 03-02".to_owned(), &json!(20)));
    let urgent = with(DEADLINE_FREE, "<Name>Tidy files</Name>", "<Priority>900</Priority>");
    assert_eq!(days(&solve(&urgent, &[]), "Tender"), "03-01 03-02");
}

#[test]
fn higher_priorities_go_first_however_long_they_take() {
    let result = solve("Name,Duration,Resources,Priority\nc,1,Ann,100\nb,2,Ann,600\na,9,Ann,700\nd,1,Ann,\n", &[]);
    assert_eq!(["a", "b", "d", "c"].map(|name| row(&result, name)["start"].as_i64().unwrap()), [0, 9, 11, 12]);
}

#[test]
fn a_late_task_puts_off_its_successors_and_minds_its_resources() {
    let sheet = "Name,Duration,Predecessors,Resources,Constraint Type\n\
        order,2,,Ann,As Late As Possible\nunpack,1,1,,\nbuild,7,,,\ntest,3,3,Ann,\nspare,1,,,As Late As Possible\n";
    let result = solve(sheet, &[]);
    assert_eq!(
        ["order", "unpack", "test", "spare"].map(|name| row(&result, name)["start"].as_i64().unwrap()),
        [5, 7, 7, 9]
    );
    let late = with(DEADLINE_FREE, "<Name>Tidy files</Name>", "<ConstraintType>1</ConstraintType>");
    assert_eq!(days(&solve(&late, &[]), "Tidy files"), "03-22 03-26");
}

#[test]
fn work_above_a_persons_units_stretches_the_task() {
    assert_eq!(solve(OVER_MAX, &[])["objective"], 20);
    assert_eq!(solve(OVER_MAX, &["--ignore-resources"])["objective"], 10);
    assert_eq!(solve(&with(OVER_MAX, "<Name>Code</Name>", "<Type>1</Type>"), &[])["objective"], 10);
    assert_eq!(solve("Name,Duration,Resources\nCode,10,Ann\n", &["--capacity", "Ann=50%"])["objective"], 20);
}

#[test]
fn a_person_is_free_for_one_task_at_a_time_during_anothers_leave() {
    let result = solve(LEAVE_HOLDS, &[]);
    assert_eq!([days(&result, "Design"), days(&result, "Other")], ["03-01 03-15", "03-08 03-12"]);
    let third = with(
        LEAVE_HOLDS,
        "<Tasks>",
        "<Task><UID>3</UID><ID>3</ID><Name>Third</Name><Duration>PT40H0M0S</Duration></Task>",
    );
    let third =
        with(&third, "<Assignments>", "<Assignment><TaskUID>3</TaskUID><ResourceUID>2</ResourceUID></Assignment>");
    assert_eq!(solve(&third, &[])["end_date"], "2027-03-22");
}

#[test]
fn a_person_is_free_during_leave_of_part_days_and_need_not_be_there() {
    let result = solve(include_str!("../faults/leave-part-days.xml"), &[]);
    assert_eq!(result["end_date"], "2027-03-15T11:00");
    let result = solve(include_str!("../faults/leave-unavailable.xml"), &[]);
    assert_eq!(days(&result, "Design"), "03-01 03-15");
}

#[test]
fn a_hard_date_before_the_start_is_noted() {
    let sheet = "Name,Duration,Constraint Type,Constraint Date\nA,3 days,Finish No Later Than,2027-02-01\n";
    let run = run_with_input(&["solve", "-", "--start", "2027-03-01", "--best-effort"], sheet).exits(5);
    assert!(run.stderr.contains("a hard date lies before the project's start"), "{}", run.stderr);
}

#[test]
fn any_model_can_ignore_its_resources() {
    let model = json!({
        "resources": [{"name": "m", "breaks": [[0, 1]]}, {"name": "parts", "kind": "stock"}],
        "tasks": [
            {"name": "a", "duration": 2, "uses": {"m": 1}, "consumes": {"parts": 1}},
            {"name": "b", "duration": 3, "uses": {"m": 1}},
        ],
    });
    assert_eq!(solve(&model.to_string(), &["--ignore-resources"])["objective"], 4);
}

/// Solves `before`, and then `after` from that result.
fn replanned(before: &str, after: &str, now: &str) -> (Value, Value) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("first.json");
    let first = solve(before, &["--start", "2027-03-01"]);
    fs::write(&path, first.to_string()).unwrap();
    (first, solve(after, &["--start", "2027-03-01", "--from", path.to_str().unwrap(), "--now", now]))
}

#[test]
fn replanning_survives_an_inserted_row_and_a_new_name() {
    let before = include_str!("../faults/replan-1.csv");
    let (first, second) = replanned(before, include_str!("../faults/replan-2.csv"), "2027-03-12");
    for (old, new) in
        [("Build A", "Build A"), ("Test (2)", "Test (3)"), ("Build B", "Build B"), ("Test (4)", "Test (5)")]
    {
        assert_eq!(days(&first, old), days(&second, new));
    }
    let (_, renamed) = replanned(before, &edited(before, "Build A", "Frame"), "2027-03-12");
    assert_eq!(days(&renamed, "Frame"), "03-01 03-05");
}

#[test]
fn recorded_progress_counts_before_an_earlier_result() {
    let (_, second) = replanned("ID,Name,Duration,Predecessors\n1,Dig,3,\n2,Pour,10,1\n", PROGRESS, "2027-03-22");
    assert_eq!([days(&second, "Dig"), days(&second, "Pour")], ["03-01 03-05", "03-08 03-26"]);
}
