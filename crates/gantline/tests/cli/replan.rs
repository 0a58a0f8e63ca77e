//! `--from` and `--now`.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Run, run, run_with_input};

/// Solves `model`, and then `changed` from that result.
fn solve_twice(folder: &Path, (model, flags): (&str, &[&str]), (changed, more_flags): (&str, &[&str])) -> (Value, Run) {
    let earlier = folder.join("earlier.json");
    let earlier = earlier.to_str().unwrap();
    let first = run_with_input(&[&["solve", "-", "--json", "-o", earlier], flags].concat(), model).exits(0).json();
    (first, run_with_input(&[&["solve", "-", "--json", "--from", earlier], more_flags].concat(), changed))
}

fn field<'a>(result: &'a Value, task: &str, key: &str) -> &'a Value {
    &result["tasks"].as_array().unwrap().iter().find(|row| row["name"] == task).unwrap()[key]
}

fn chain(tasks: &[(&str, i64)]) -> String {
    let links: Vec<Value> = tasks.windows(2).map(|pair| json!({"from": pair[0].0, "to": pair[1].0})).collect();
    let mut tasks: Vec<Value> = tasks.iter().map(|(name, length)| json!({"name": name, "duration": length})).collect();
    tasks.push(json!({"name": "aside", "duration": 1, "release": 2}));
    json!({"tasks": tasks, "links": links}).to_string()
}

#[test]
fn the_past_stays_and_rows_are_matched_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let (before, after) =
        (chain(&[("dig", 4), ("wait", 1), ("pour", 2)]), chain(&[("dig", 6), ("pour", 2), ("new", 1)]));
    let (_, again) = solve_twice(folder.path(), (&before, &[]), (&after, &["--now", "3"]));
    let again = again.exits(0);
    assert!(again.stderr.contains("\"wait\""), "{}", again.stderr);
    let starts = ["dig", "aside", "pour", "new"].map(|task| field(&again.json(), task, "start").as_i64().unwrap());
    assert_eq!(starts, [0, 2, 6, 8]);
}

#[test]
fn nothing_else_starts_before_now_and_a_past_that_breaks_the_model_is_infeasible() {
    let folder = tempfile::tempdir().unwrap();
    let before = chain(&[("dig", 1), ("pour", 9)]);
    let (_, again) =
        solve_twice(folder.path(), (&before, &[]), (&chain(&[("dig", 1), ("pour", 9), ("new", 1)]), &["--now", "40"]));
    assert_eq!(field(&again.exits(0).json(), "new", "start"), 40);
    let (_, broken) = solve_twice(folder.path(), (&before, &[]), (&chain(&[("dig", 5), ("pour", 9)]), &["--now", "2"]));
    let reason = broken.exits(3).stdout;
    assert!(reason.contains("began before now (2)") && reason.contains(r#"\"pour\" (1)"#), "{reason}");
}

#[test]
fn dates_carry_a_schedule_over_to_a_finer_unit_and_an_earlier_start() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = "ID,Name,Duration,Predecessors\n1,Dig,2 days,\n2,Pour,3 days,1\n";
    let finer = format!("{sheet}3,Sweep,4 hrs,2\n");
    let (first, again) = solve_twice(
        folder.path(),
        (sheet, &["--start", "2027-03-08"]),
        (&finer, &["--start", "2027-03-01", "--now", "2027-03-11"]),
    );
    let again = again.exits(0).json();
    assert_eq!(field(&first, "Pour", "start_date"), "2027-03-10");
    assert!(field(&again, "Pour", "start_date").as_str().unwrap().starts_with("2027-03-10"), "{again}");
    assert!(field(&again, "Sweep", "start_date").as_str().unwrap().starts_with("2027-03-15"), "{again}");

    let (_, undated) = solve_twice(folder.path(), (&finer.replace("2 days", "12 hrs"), &[]), (sheet, &[]));
    undated.is_refused_for("not whole");
}

#[test]
fn bad_requests_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let model = chain(&[("dig", 1)]);
    solve_twice(folder.path(), (&model, &[]), (&model, &["--now", "tomorrow"])).1.is_refused_for("whole number");
    let other = r#"{"tasks": [{"name": "other", "duration": 1}]}"#;
    solve_twice(folder.path(), (&model, &[]), (other, &[])).1.is_refused_for("no task of the result");
    run(&["solve", "examples/bridge.json", "--now=-3"]).is_refused_for("from 0 to");

    let empty = folder.path().join("empty.json");
    fs::write(&empty, r#"{"status": "unknown", "tasks": null}"#).unwrap();
    run_with_input(&["solve", "-", "--from", empty.to_str().unwrap()], &model).is_refused_for("no schedule");
}
