//! `solve` on models whose answers are known.

use std::fs;

use serde_json::{Value, json};

use crate::support::{project_root, run, run_with_input};

/// Each model with its optimum as JSON, which is `null` if it has no schedule.
const KNOWN: [(&str, &str); 41] = [
    ("examples/bakery.json", "165"),
    ("examples/bridge.json", "104"),
    ("examples/bicycle-parts.json", "10"),
    ("examples/boatyard.json", "[7, 78]"),
    ("examples/caterer.json", "6"),
    ("examples/crew-size.json", "6"),
    ("examples/hardening-oven.json", "[16, 9]"),
    ("examples/ice-cream.json", "[10, 4, 13]"),
    ("examples/pallet-orders.json", "[3, 20]"),
    ("examples/pipe-repair.json", "10"),
    ("examples/plating-line.json", "11"),
    ("examples/brake-bus.json", "13"),
    ("examples/deliveries.json", "35"),
    ("examples/kiln.json", "11"),
    ("examples/kitchen-refit.json", "[8, 15]"),
    ("examples/lab-assay.json", "100"),
    ("examples/night-jobs.json", "11"),
    ("examples/paint-booth.json", "18"),
    ("examples/shop-fitting.json", "12"),
    ("examples/print-shop.json", "124"),
    ("examples/road-closure.json", "11"),
    ("examples/two-sites.json", "[9, 12]"),
    ("examples/warehouse-shifts.json", "10"),
    ("examples/weekly-hours.json", "11"),
    ("examples/working-week.json", "22"),
    ("crates/gantline/tests/cases/five-tasks.json", "8"),
    // Two rigid pairs on one machine, which fit only when both move together.
    ("crates/gantline/tests/cases/interlocked-pairs.json", "10"),
    // A task of no length occupies nothing.
    ("crates/gantline/tests/cases/zero-length.json", "6"),
    // Bounds that crept round the cycle would take 10^9 steps to reach the horizon.
    ("crates/gantline/tests/cases/creeping-cycle.json", "null"),
    // 122 units of work in room for 120, which clauses alone cannot count.
    ("crates/gantline/tests/cases/pigeonhole.json", "null"),
    // The links of an absent task lapse.
    ("crates/gantline/tests/cases/absent-breaks-chain.json", "3"),
    // Setups bind direct successors only.
    ("crates/gantline/tests/cases/setup-shortcut.json", "5"),
    // One task pauses over a break, and one may not.
    ("crates/gantline/tests/cases/weekend.json", "18"),
    // The derived horizon must reach the due date.
    ("crates/gantline/tests/cases/late-due-date.json", "500"),
    // McNaughton's rule.
    ("crates/gantline/tests/cases/split-three-machines.json", "14"),
    // 8 without splitting.
    ("crates/gantline/tests/cases/split-pays.json", "6"),
    // Shortest remaining time first.
    ("crates/gantline/tests/cases/split-completion.json", "96"),
    // That rule gives 20 on two machines.
    ("crates/gantline/tests/cases/split-greedy-trap.json", "19"),
    // 9 without criticality.
    ("crates/gantline/tests/cases/three-messages.json", "6"),
    // No fixed start time works; waiting to see the end does.
    ("crates/gantline/tests/cases/uncertain-wait.json", "7"),
    // Feasible for each known outcome, but no dispatcher can guarantee it.
    ("crates/gantline/tests/cases/uncertain-uncontrollable.json", "null"),
];

#[test]
fn known_answers_hold_and_pass_the_check() {
    for (path, optimum) in KNOWN {
        let optimum: Value = serde_json::from_str(optimum).unwrap();
        let (code, status) = if optimum.is_null() { (3, "infeasible") } else { (0, "optimal") };
        let solved = run(&["solve", path, "--json"]).exits(code);
        let result = solved.json();
        assert_eq!((&result["status"], &result["objective"]), (&json!(status), &optimum), "{path}");
        assert_eq!(solved.stderr, "", "{path}");
        run_with_input(&["check", path, "-"], &solved.stdout).exits(0);
    }
}

/// A sheet, whose reader has notes.
const YARD: &str = "examples/yard.csv";

#[test]
fn the_yard_takes_eight_days() {
    let result = run(&["solve", YARD, "--json"]).exits(0).json();
    assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(8)));
}

#[test]
fn every_example_has_a_known_answer() {
    for entry in fs::read_dir(project_root().join("examples")).unwrap() {
        let path = format!("examples/{}", entry.unwrap().file_name().display());
        assert!(
            crate::sheets::HOUSE.contains(&path.as_str())
                || path == YARD
                // The Python tests run the notebooks.
                || path.contains(".ipynb")
                || path == crate::fitout::FITOUT
                || KNOWN.iter().any(|(known, _)| *known == path),
            "{path} is not tested"
        );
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
