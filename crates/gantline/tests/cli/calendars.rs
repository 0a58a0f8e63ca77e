//! Calendars are shared, and no cap or rounding in a reader becomes a claim.

use serde_json::{Value, json};

use crate::support::{run, run_with_input};

fn solved(args: &[&str], input: &str) -> Value {
    run_with_input(&[&["solve", "-", "--json"], args].concat(), input).exits(0).json()
}

fn long_chain(tasks: usize) -> String {
    let rows = (1..=tasks).map(|id| format!("{id},t{id},2 days,{},\n", if id <= 550 { id - 1 } else { 0 }));
    format!("ID,Name,Duration,Predecessors,Project Start\n0,cure,90 emins,,2027-03-01\n{}", rows.collect::<String>())
}

#[test]
fn a_long_chain_beside_elapsed_time_is_not_infeasible() {
    let result = solved(&["--format", "csv"], &long_chain(2000));
    assert_eq!((&result["status"], &result["end_date"]), (&json!("optimal"), &json!("2031-05-19T09:30")));
}

#[test]
fn a_converted_plan_names_one_calendar_and_keeps_its_answer() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let undated = "ID,Name,Duration,Predecessors\n1,cure,30 ehrs,\n2,dig,7 days,1\n3,fill,2 days,2FS+1 day\n";
    for sheet in [&long_chain(600), undated] {
        std::fs::write(path("plan.csv"), sheet).unwrap();
        run(&["convert", &path("plan.csv"), "-o", &path("plan.json")]).exits(0);
        let model: Value = serde_json::from_str(&std::fs::read_to_string(path("plan.json")).unwrap()).unwrap();
        assert_eq!((model["calendars"].as_object().unwrap().len(), &model["horizon"]), (1, &Value::Null));
        let [before, after] =
            ["plan.csv", "plan.json"].map(|name| run(&["solve", &path(name), "--json"]).exits(0).json());
        assert_eq!(before["objective"], after["objective"]);
    }
}

#[test]
fn work_centuries_ahead_keeps_its_calendar() {
    let model = json!({
        "calendar": {"start": "2027-03-01"},
        "resources": [{"name": "ann", "calendar": {"week": "wed"}}],
        "tasks": [{"name": "a", "duration": 2, "uses": {"ann": 1}, "split": "breaks", "release": "2500-01-01"}]
    });
    let result = solved(&[], &model.to_string());
    assert_eq!((&result["status"], &result["end_date"]), (&json!("optimal"), &json!("2500-01-13")));
}

#[test]
fn calendars_that_never_meet_or_leave_no_room_are_infeasible() {
    for (other, task) in [("thu-fri", json!({"duration": 1, "split": "breaks"})), ("mon-fri", json!({"duration": 3}))] {
        let mut task = task;
        (task["name"], task["uses"]) = (json!("a"), json!({"ann": 1, "bob": 1}));
        let resources =
            json!([{"name": "ann", "calendar": {"week": "mon-tue"}}, {"name": "bob", "calendar": {"week": other}}]);
        let model = json!({"calendar": {"start": "2027-03-01"}, "resources": resources, "tasks": [task]});
        let result = run_with_input(&["solve", "-", "--json"], &model.to_string()).json();
        assert_eq!(result["status"], "infeasible");
        assert!(result["why"].to_string().contains("by its calendar"), "{result}");
    }
}

#[test]
fn six_sixths_fit_one_unit() {
    let rows: String = (1..=6).map(|id| format!("{id},t{id},1,Ann[16.66666667%]\n")).collect();
    let sheet = format!("ID,Name,Duration,Resources\n{rows}7,all,1,Ann\n");
    assert_eq!(solved(&["--format", "csv"], &sheet)["objective"], 2);
}

#[test]
fn a_model_too_large_to_encode_gets_the_heuristics_schedule() {
    let modes =
        |task: usize| (0..200).map(move |at| json!({"duration": 1 + (task + at) % 50, "uses": {format!("r{at}"): 1}}));
    let tasks: Vec<Value> =
        (0..300).map(|task| json!({"name": task.to_string(), "modes": modes(task).collect::<Vec<_>>()})).collect();
    let resources: Vec<Value> = (0..200).map(|at| json!({"name": format!("r{at}")})).collect();
    let model = json!({"resources": resources, "tasks": tasks}).to_string();
    let result = solved(&["--work-limit", "20000", "--threads", "1"], &model);
    assert!(result["tasks"].is_array() && result["statistics"]["conflicts"] == 0, "{}", result["statistics"]);
}
