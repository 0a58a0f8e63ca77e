//! `check` on results that are wrong.

use serde_json::json;

use crate::support::{run, run_with_input};

const MODEL: &str = "crates/gantline/tests/cases/zero-length.json";

#[test]
fn names_each_violation() {
    let result = json!({"version": 1, "status": "feasible", "objective": 5, "bound": null, "tasks": [
        {"name": "long", "start": 0, "end": 6}, {"name": "marker", "start": 4, "end": 4},
    ]});
    let expected = "\
\"marker\" ends at 4, after its deadline at 3
the objective is given as 5, but the schedule's is 6
invalid: 2 violations
";
    assert_eq!(run_with_input(&["check", MODEL, "-"], &result.to_string()).exits(1).stdout, expected);
}

#[test]
fn a_result_that_cannot_be_read_is_bad_input() {
    run_with_input(&["check", MODEL, "-"], "{\"status\": ").is_refused_for("standard input");
    run(&["check", MODEL, "absent.json"]).is_refused_for("absent.json");
    run(&["check", "-", "-"]).is_refused_for("only one");
}
