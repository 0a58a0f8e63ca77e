//! `--objective` and `pareto`.

use std::fs;

use serde_json::{Value, json};

use crate::support::{run, run_with_input};

const PRINT_SHOP: &str = "examples/print-shop.json";
const KITCHEN: &str = "examples/kitchen-refit.json";
const TWO_SITES: &str = "examples/two-sites.json";

fn values(front: &Value) -> Value {
    front["points"].as_array().unwrap().iter().map(|point| point["objective"].clone()).collect()
}

#[test]
fn the_flag_replaces_the_models_objective() {
    for (objective, optimum) in [
        ("tardiness", json!(11)),
        ("completion", json!(59)),
        ("2*makespan+max_lateness", json!(31)),
        ("late_tasks,completion", json!([3, 64])),
        ("end:ballots", json!(4)),
    ] {
        let solved = run(&["solve", PRINT_SHOP, "--json", "--objective", objective]).exits(0);
        assert_eq!(solved.json()["objective"], optimum, "{objective}");
        run_with_input(&["check", PRINT_SHOP, "-", "--objective", objective], &solved.stdout).exits(0);
        run_with_input(&["check", PRINT_SHOP, "-"], &solved.stdout).exits(1);
    }
    assert!(run(&["solve", PRINT_SHOP]).exits(0).stdout.contains("objective  124 (makespan + 10*tardiness)"));
}

#[test]
fn bad_objectives_are_refused_with_their_cause() {
    run(&["solve", PRINT_SHOP, "--objective", "tardyness"]).is_refused_for(r#"did you mean "tardiness"?"#);
    run(&["pareto", PRINT_SHOP, "--objectives", "cost,end:menu"]).is_refused_for(r#"did you mean "menus"?"#);
    run(&["pareto", PRINT_SHOP, "--objectives", "cost,cost,cost"]).is_refused_for("--objectives names 3");
    run(&["pareto", PRINT_SHOP]).is_refused_for("the model has 1");
}

#[test]
fn pareto_takes_the_models_ranks_and_each_point_passes_the_check() {
    for (path, expected) in
        [(KITCHEN, json!([[8, 15], [9, 9], [10, 6], [11, 0]])), (TWO_SITES, json!([[9, 12], [13, 10], [18, 9]]))]
    {
        let front = run(&["pareto", path, "--json"]).exits(0).json();
        assert_eq!((values(&front), &front["complete"]), (expected, &json!(true)), "{path}");
        for point in front["points"].as_array().unwrap() {
            assert_eq!(point["proved"], true);
            run_with_input(&["check", path, "-"], &point.to_string()).exits(0);
        }
    }
}

#[test]
fn pareto_prints_a_table_and_writes_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("front.json");
    let report =
        run(&["pareto", KITCHEN, "--objectives", "cost,makespan", "-o", path.to_str().unwrap()]).exits(0).stdout;
    assert!(report.starts_with("point  cost  makespan  proved\n    0     0        11  yes\n"), "{report}");
    let front = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    assert_eq!(values(&front), json!([[0, 11], [6, 10], [9, 9], [15, 8]]));
}

#[test]
fn a_model_without_a_schedule_has_a_complete_and_empty_front() {
    let model = r#"{"tasks": [{"name": "a", "duration": 2, "deadline": 1}], "objective": ["makespan", "cost"]}"#;
    let front = run_with_input(&["pareto", "-", "--json"], model).exits(3).json();
    assert_eq!((values(&front), &front["complete"]), (json!([]), &json!(true)));
}
