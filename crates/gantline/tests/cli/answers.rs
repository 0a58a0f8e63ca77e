//! `solve` on models whose answers are known.

use std::fs;

use serde_json::{Value, json};

use crate::support::{project_root, run, run_with_input};

/// Each model with its least makespan, or `None` if it has no schedule.
const KNOWN: [(&str, Option<i64>); 7] = [
    ("examples/bakery.json", Some(165)),
    ("examples/bridge.json", Some(104)),
    ("crates/gantline/tests/cases/five-tasks.json", Some(8)),
    // Two rigid pairs on one machine, which fit only when both move together.
    ("crates/gantline/tests/cases/interlocked-pairs.json", Some(10)),
    // A task of no length occupies nothing.
    ("crates/gantline/tests/cases/zero-length.json", Some(6)),
    // Bounds that crept round the cycle would take 10^9 steps to reach the horizon.
    ("crates/gantline/tests/cases/creeping-cycle.json", None),
    // 122 units of work in room for 120, which clauses alone cannot count.
    ("crates/gantline/tests/cases/pigeonhole.json", None),
];

#[test]
fn known_answers_hold_and_pass_the_check() {
    for (path, makespan) in KNOWN {
        let (code, status) = if makespan.is_some() { (0, "optimal") } else { (3, "infeasible") };
        let solved = run(&["solve", path, "--json"]).exits(code);
        let result = solved.json();
        assert_eq!((&result["status"], &result["objective"]), (&json!(status), &json!(makespan)), "{path}");
        assert_eq!(solved.stderr, "", "{path}");
        run_with_input(&["check", path, "-"], &solved.stdout).exits(0);
    }
}

#[test]
fn every_example_has_a_known_answer() {
    for entry in fs::read_dir(project_root().join("examples")).unwrap() {
        let path = format!("examples/{}", entry.unwrap().file_name().display());
        assert!(KNOWN.iter().any(|(known, _)| *known == path), "{path} is not tested");
    }
}

#[test]
fn every_search_and_propagation_reaches_the_optimum() {
    let searches = ["auto", "mslf", "vsids", "restart", "hot-start", "hot-restart"].map(|name| ["--search", name]);
    let propagations = ["auto", "basic", "edge-finding", "energetic"].map(|name| ["--propagation", name]);
    for [flag, name] in searches.into_iter().chain(propagations) {
        let result = run(&["solve", "examples/bridge.json", "--json", flag, name]).exits(0).json();
        assert_eq!((&result["objective"], &result["bound"]), (&json!(104), &json!(104)), "{flag} {name}");
    }
}

#[test]
fn the_json_result_lists_tasks_in_the_models_order() {
    let model = r#"{"tasks": [{"name": "pour", "duration": 2}, {"name": "dig", "duration": 4}],
                    "links": [{"from": "dig", "to": "pour"}]}"#;
    let result = run_with_input(&["solve", "-", "--json"], model).exits(0).json();
    assert_eq!(result["tasks"], json!([{"name": "pour", "start": 4, "end": 6}, {"name": "dig", "start": 0, "end": 4}]));
    assert_eq!(result["version"], 1);
    assert!(result["seconds"].is_number());
}

#[test]
fn the_report_gives_the_verdict_and_the_default_limit() {
    let report = run(&["solve", "examples/bakery.json"]).exits(0).stdout;
    for part in
        ["shape loaves", "status     optimal", "objective  165", "bound      165", "gap        0%", "limit 60 s"]
    {
        assert!(report.contains(part), "{part} is not in:\n{report}");
    }
}

#[test]
fn a_model_that_cannot_be_met_is_infeasible_and_no_input_error() {
    let model = r#"{"resources": [{"name": "m"}], "tasks": [{"name": "a", "duration": 1, "uses": {"m": 2}}]}"#;
    assert_eq!(run_with_input(&["solve", "-", "--json"], model).exits(3).json()["tasks"], Value::Null);
    assert!(run_with_input(&["solve", "-"], model).exits(3).stdout.contains("no schedule exists"));
}

#[test]
fn a_model_without_tasks_is_optimal_at_zero() {
    assert_eq!(run_with_input(&["solve", "-", "--json"], r#"{"tasks": []}"#).exits(0).json()["objective"], 0);
}
