//! What goes in and what comes out: bad input, `-o`, pipes, `convert` and `schema`.

use std::fs;

use serde_json::json;

use crate::support::{Run, run, run_with_input, start, start_with_input, wordy_model};

const BAKERY: &str = "examples/bakery.json";

/// Two jobs on two machines, in the OR-Library layout.
const SHOP: &str = "2 2\n0 3 1 2\n1 4 0 1\n";

#[test]
fn bad_usage_is_refused_with_its_cause() {
    run(&[]).is_refused_for("Usage");
    run(&["solve"]).is_refused_for("<MODEL>");
    for (flag, value, cause) in [
        ("--time-limit", "-1", "number of seconds"),
        ("--time-limit", "NaN", "number of seconds"),
        ("--threads", "99999", "1024"),
        ("--search", "vsid", "vsids"),
        ("--format", "jsno", "json"),
        ("--instance", "0", "--instance"),
    ] {
        run(&["solve", BAKERY, flag, value]).is_refused_for(cause);
    }
}

#[test]
fn bad_input_is_refused_with_its_source() {
    run(&["solve", "absent.json"]).is_refused_for("absent.json");
    run(&["convert", "examples"]).is_refused_for("examples");
    run_with_input(&["solve", "-"], "").is_refused_for("standard input");
    run_with_input(&["solve", "-", "--json"], r#"{"tasks": [{"name": "a", "duraton": 1}]}"#).is_refused_for("duration");
    run_with_input(&["solve", "-", "--format", "json"], SHOP).is_refused_for("standard input");
}

#[test]
fn the_output_file_replaces_an_old_one_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result.json");
    fs::write(&path, "old").unwrap();
    let path = path.to_str().unwrap();
    assert!(run(&["solve", BAKERY, "-o", path]).exits(0).stdout.contains("status     optimal"));
    assert!(run(&["check", BAKERY, path]).exits(0).stdout.starts_with("valid"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_bad_output_path_is_found_before_the_model_is_read() {
    let folder = tempfile::tempdir().unwrap();
    for (name, cause) in [
        ("absent/result.json", "its folder does not exist"),
        ("", "it is a folder"),
        ("absent/", "does not name a file"),
        ("result.txt", "must end in .json"),
    ] {
        // Standard input stays open and empty, so a run that began to read would not end this way.
        let mut child = start(&["solve", "-", "-o", folder.path().join(name).to_str().unwrap()]);
        let _open = child.stdin.take();
        Run::of(child).is_refused_for(cause);
    }
}

#[test]
fn the_model_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.json");
    fs::write(&path, r#"{"tasks": []}"#).unwrap();
    let path = path.to_str().unwrap();
    run(&["solve", path, "-o", path]).is_refused_for("the model's own file");
    assert_eq!(fs::read_to_string(path).unwrap(), r#"{"tasks": []}"#);
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    for subcommand in ["solve", "convert"] {
        let mut child = start_with_input(&[subcommand, "-"], &wordy_model());
        drop(child.stdout.take());
        assert_eq!(Run::of(child).exits(0).stderr, "");
    }
}

#[test]
fn a_converted_file_has_the_same_answer() {
    let converted = run_with_input(&["convert", "-"], SHOP).exits(0).stdout;
    for model in [SHOP, &converted] {
        assert_eq!(run_with_input(&["solve", "-", "--json"], model).exits(0).json()["objective"], 6);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shop.json");
    assert_eq!(run_with_input(&["convert", "-", "-o", path.to_str().unwrap()], SHOP).exits(0).stdout, "");
    assert_eq!(fs::read_to_string(path).unwrap(), converted);
}

#[test]
fn the_schema_requires_only_tasks() {
    assert_eq!(run(&["schema"]).exits(0).json()["required"], json!(["tasks"]));
}
