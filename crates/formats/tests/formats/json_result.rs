use gantline_formats::{read_result, result_to_json};
use gantline_model::{Outcome, Placement, Schedule, Score, Status};

use super::*;

pub const RESULT: &str = r#"{
  "version": 1,
  "status": "feasible",
  "objective": 6,
  "bound": [5, 2],
  "terms": {"makespan": 6},
  "seconds": 0.25,
  "statistics": {"conflicts": 3, "work": 70},
  "tasks": [
    {"name": "dig", "start": 0, "end": 4},
    {"name": "pour \"B\"", "start": 4, "end": 6},
    {"name": "done", "absent": true}
  ]
}
"#;

fn read(text: &str) -> Result<Outcome, ReadError> {
    read_result(text.as_bytes(), "result", &load(JSON).model)
}

#[test]
fn an_outcome_is_written_and_read_back() {
    let mut outcome = Outcome::new(Status::Feasible);
    outcome.schedule = Some(Schedule::new(vec![Some(Placement::new(0, 4)), Some(Placement::new(4, 6)), None]));
    (outcome.objective, outcome.bound, outcome.seconds) = (Some(6.into()), Some(Score::ranked(vec![5, 2])), 0.25);
    (outcome.statistics.conflicts, outcome.statistics.work) = (3, 70);
    assert_eq!(result_to_json(&load(JSON).model, &outcome), RESULT);
    assert_eq!(read(RESULT), Ok(outcome));
}

#[test]
fn what_is_missing_is_null() {
    let outcome = Outcome::new(Status::Infeasible);
    let text = result_to_json(&load(JSON).model, &outcome);
    for key in ["objective", "bound", "tasks"] {
        assert!(text.contains(&format!("\"{key}\": null")), "{text}");
    }
    assert_eq!(read(&text), Ok(outcome));
}

#[test]
fn rows_match_by_name_and_unknown_keys_are_ignored() {
    let text = r#"{"later": {"a": [1]}, "tasks": [
        {"name": "done", "start": 9, "end": 9, "slack": 2}, {"name": "dig", "start": -1, "end": 3}]}"#;
    let outcome = read(text).unwrap();
    assert_eq!((outcome.status, outcome.objective), (Status::Feasible, Some(9.into())));
    assert_eq!(outcome.schedule.unwrap().tasks, [Some(Placement::new(-1, 3)), None, Some(Placement::new(9, 9))]);
}

#[test]
fn faults_point_at_their_line() {
    let cases = [
        ("\"dig\"", "\"digg\"", 10, "did you mean \"dig\""),
        ("\"done\"", "\"dig\"", 12, "two rows"),
        ("\"start\": 0, ", "", 10, "needs \"start\""),
        ("\"end\": 4", "\"end\": 9223372036854775807", 10, "must be from"),
        ("feasible", "optimum", 3, "did you mean \"optimal\""),
        ("\"version\": 1", "\"version\": 2", 2, "newer"),
    ];
    for (old, new, line, cause) in cases {
        let error = read(&RESULT.replace(old, new)).unwrap_err();
        assert!(error.message().contains(cause) && error.line() == Some(line), "{error}");
    }
    assert!(read("{}").is_err());
}
