//! Notes on models that do not say what was meant.

use std::fs;

use serde_json::{Value, json};

use crate::support::{project_root, run_with_input};

fn slips(model: &Value) -> Vec<String> {
    let text = model.to_string();
    gantline::read_model_from(text.as_bytes(), "model", &Default::default()).unwrap().model.likely_slips()
}

#[track_caller]
fn assert_one_note(model: &Value, part: &str) {
    let notes = slips(model);
    assert!(matches!(&notes[..], [only] if only.contains(part)), "{notes:#?}");
}

/// With one task of this family and length for each entry.
fn booth(setups: &[(&str, &str)], tasks: &[(Option<&str>, i64)]) -> Value {
    let setups: Vec<_> = setups.iter().map(|(from, to)| json!({"from": from, "to": to, "time": 2})).collect();
    let task = |(index, (family, length))| json!({"name": format!("t{index}"), "duration": length, "family": family, "uses": {"booth": 1}});
    let tasks: Vec<_> = tasks.iter().copied().enumerate().map(task).collect();
    json!({"resources": [{"name": "booth", "setups": setups}], "tasks": tasks})
}

#[test]
fn setups_that_name_tasks_are_noted_by_the_command() {
    let run =
        run_with_input(&["solve", "-", "--json"], include_str!("../faults/setups-without-families.json")).exits(0);
    assert_eq!(run.json()["objective"], 5);
    assert!(run.stderr.starts_with("note: the setups of \"k\" name tasks, not families"), "{run:?}");
    assert_eq!(run.stderr.lines().count(), 1);
}

#[test]
fn setups_that_cannot_apply_are_noted() {
    let both = [("white", "black"), ("black", "white")];
    let (white, black) = ((Some("white"), 1), (Some("black"), 1));
    assert_one_note(&booth(&both, &[(None, 1), (None, 1)]), "never apply");
    assert_one_note(&booth(&both, &[(Some("oak"), 1), (Some("ash"), 1)]), "never apply");
    assert_one_note(&booth(&[("red", "white")], &[(Some("rd"), 1), white]), "is one misspelt");
    assert_one_note(&booth(&both, &[]), "no task uses");
    assert_one_note(&booth(&both, &[white, black, (Some("rinse"), 0)]), "length 0");
    assert_one_note(&booth(&both, &[white, black, (Some("whte"), 1)]), "\"whte\"; is it \"white\" misspelt");
    assert_one_note(&booth(&[both[0], ("balck", "white")], &[white, black]), "\"balck\"");
}

#[test]
fn a_table_may_list_other_families_than_the_tasks_have() {
    let model = booth(&[("F1", "F2"), ("F2", "F3")], &[(Some("F1"), 1), (Some("F4"), 1), (None, 1), (None, 0)]);
    assert_eq!(slips(&model), [""; 0]);
}

#[test]
fn a_state_that_looks_misspelt_is_noted() {
    let kiln = |states: [&[&str]; 2]| {
        let task =
            |index: usize| json!({"name": format!("t{index}"), "duration": 1, "states": {"kiln": states[index]}});
        json!({"resources": [{"name": "kiln", "kind": "state"}], "tasks": [task(0), task(1)]})
    };
    assert_one_note(&kiln([&["warm"], &["wram"]]), "is one misspelt");
    assert_eq!(slips(&kiln([&["warm", "wram"], &["cold"]])), [""; 0]);
    assert_eq!(slips(&kiln([&["900 C"], &["950 C"]])), [""; 0]);
}

#[test]
fn an_objective_and_its_data_are_noted_where_one_is_missing() {
    let cases = [
        (json!("tardiness"), json!({"deadline": 9}), "no task has a due date"),
        (json!({"makespan": 1, "late_tasks": 5}), json!({}), "late_tasks is 0"),
        (json!(["makespan", "cost"]), json!({}), "no task has a cost"),
        (json!("earliness"), json!({"due": 3, "weight": 0}), "weight 0"),
        (json!("makespan"), json!({"weight": 3}), "weights count only"),
        (json!("makespan"), json!({"optional": true, "skip_cost": 3}), "left out for free"),
        (json!("cost"), json!({"cost": 1, "skip_cost": 3}), "not optional"),
    ];
    for (objective, mut task, part) in cases {
        (task["name"], task["duration"]) = (json!("a"), json!(1));
        assert_one_note(&json!({"objective": objective, "tasks": [task]}), part);
    }
}

#[test]
fn notes_go_by_the_objective_in_force() {
    let model = json!({"tasks": [{"name": "a", "duration": 1, "weight": 2}]}).to_string();
    let notes = |flags: &[&str]| run_with_input(&[&["solve", "-"], flags].concat(), &model).exits(0).stderr;
    assert!(notes(&[]).contains("weights count only"));
    assert!(notes(&["--objective", "tardiness"]).contains("no task has a due date"));
    assert_eq!(notes(&["--objective", "completion"]) + &notes(&["--objective", "makespan"]), "");
}

#[test]
fn the_examples_and_cases_have_no_slips() {
    for folder in ["examples", "crates/gantline/tests/cases"] {
        let paths = fs::read_dir(project_root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "json")) {
            let model = gantline::read_model(&path, &Default::default()).unwrap().model;
            assert_eq!(model.likely_slips(), [""; 0], "{path:?}");
        }
    }
}
