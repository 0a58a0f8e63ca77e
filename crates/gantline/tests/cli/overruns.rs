//! Mixed criticality, plans, and `simulate`.

use serde_json::json;

use crate::support::{Run, run, run_with_input};

const BUS: &str = "examples/brake-bus.json";
const LAB: &str = "examples/lab-assay.json";
const MESSAGES: &str = "crates/gantline/tests/cases/three-messages.json";
const MESSAGES_RESULT: &str = r#"{"tasks": [{"name": "flight control", "start": 0, "end": 6},
    {"name": "mission", "start": 4, "end": 6}, {"name": "temperature", "start": 2, "end": 3}]}"#;

fn solved(model: &str, flags: &[&str]) -> String {
    run(&[&["solve", model, "--json"], flags].concat()).exits(0).stdout
}

fn simulate(model: &str, result: &str, flags: &[&str]) -> Run {
    run_with_input(&[&["simulate", model, "-"], flags].concat(), result)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "{part} is not in:\n{text}"));
}

#[test]
fn the_report_shows_criticality_and_plans() {
    assert_has(&run(&["solve", BUS]).exits(0).stdout, &["criticality  levels", "3  2, 4, 6"]);
    let plan = ["plan: first  then\n", "grow B       grow A\n", "100 (guaranteed makespan)", "best case  70"];
    assert_has(&run(&["solve", LAB]).exits(0).stdout, &plan);
}

#[test]
fn pcp_finds_the_same_guarantee() {
    let result = run(&["solve", LAB, "--json", "--method", "pcp"]).exits(0).json();
    assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(100)));
    run(&["solve", BUS, "--method", "pcp"]).is_refused_for("criticality levels");
}

#[test]
fn a_given_overrun_shows_its_switches_and_drops() {
    let expected = "\
task            start  end
flight control      0    5
mission                     dropped
temperature                 dropped

time  event
   2  flight control switches to level 2
   2  temperature is dropped for flight control
   4  flight control switches to level 3
   4  mission is dropped for flight control
   5  flight control ends its overrun

runs       1
planned    6
makespan   5
";
    assert_eq!(simulate(MESSAGES, MESSAGES_RESULT, &["--overrun", "flight control=3"]).exits(0).stdout, expected);
    let json = simulate(MESSAGES, MESSAGES_RESULT, &["--duration", "flight control=4", "--json"]).exits(0).json();
    assert_eq!(json["sample"]["dropped"], json!([{"time": 2, "name": "temperature", "for": "flight control"}]));
    assert_eq!(json["sample"]["switches"][0], json!({"time": 2, "name": "flight control", "level": 2}));
}

#[test]
fn many_runs_never_drop_the_most_critical_tasks() {
    let (result, flags) = (solved(BUS, &[]), ["--runs", "200", "--overrun-probability", "1", "--json"]);
    let json = simulate(BUS, &result, &flags).exits(0).json();
    let drops: Vec<_> = json["drops"].as_array().unwrap().iter().map(|row| &row["runs"]).collect();
    assert_eq!(drops, [0, 0, 200, 200, 200]);
    assert_has(&simulate(BUS, &result, &flags[..4]).exits(0).stdout, &["trip log            200   100.0%"]);
}

#[test]
fn a_plan_keeps_its_guarantee_and_a_broken_one_is_not_played() {
    let result = solved(LAB, &[]);
    let json = simulate(LAB, &result, &["--json"]).exits(0).json();
    assert_eq!((&json["runs"], &json["failed_runs"], &json["planned"]), (&json!(1000), &json!(0), &json!(100)));
    assert!(["min", "max"].iter().all(|key| (70..=100).contains(&json["makespan"][key].as_i64().unwrap())));

    let mut broken: serde_json::Value = serde_json::from_str(&result).unwrap();
    broken["order"] = json!([]);
    assert_has(&simulate(LAB, &broken.to_string(), &[]).exits(1).stderr, &["the plan lets"]);
    assert_has(&run_with_input(&["check", LAB, "-"], &broken.to_string()).exits(1).stdout, &["the plan lets"]);
}

#[test]
fn the_plan_of_an_ordinary_model_absorbs_a_delay_or_says_what_breaks() {
    const BRIDGE: &str = "examples/bridge.json";
    let result = solved(BRIDGE, &["--plan"]);
    let calm = simulate(BRIDGE, &result, &["--overrun-probability", "0", "--runs", "2", "--json"]).exits(0).json();
    assert_eq!(calm["makespan"]["max"], 104);
    let rough = simulate(BRIDGE, &result, &["--overrun-probability", "1", "--runs", "20"]).exits(1).stdout;
    assert_has(&rough, &["In the first run that failed:", "their link asks for"]);
    assert!(!rough.contains("overloaded"), "{rough}");
    simulate(BRIDGE, &solved(BRIDGE, &[]), &[]).is_refused_for("--plan");
}

#[test]
fn bad_flags_are_refused() {
    for (flag, value, cause) in [
        ("--overrun", "mision=1", "--overrun: no task is named \"mision\"; did you mean \"mission\"?"),
        ("--overrun", "mission", "expected NAME=TIME"),
        ("--duration", "mission=-1", "--duration: the time must be a whole number"),
        ("--duration", "mission=3", "\"mission\" may take from 0 to 2, not 3"),
        ("--overrun-probability", "-0.5", "from 0 to 1"),
        ("--runs", "0", "from 1 to"),
    ] {
        simulate(MESSAGES, MESSAGES_RESULT, &[flag, value]).is_refused_for(cause);
    }
    simulate(MESSAGES, r#"{"status": "unknown"}"#, &[]).is_refused_for("there is no schedule");
}
