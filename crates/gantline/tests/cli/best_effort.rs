//! `--best-effort`

use serde_json::{Value, json};

use crate::support::{run, run_with_input};

fn site(deadline: &str) -> Value {
    json!({
        "calendar": {"start": "2027-03-01"},
        "resources": [{"name": "crane"}],
        "tasks": [
            {"name": "dig", "duration": 4, "uses": {"crane": 1}},
            {"name": "lift", "duration": 3, "uses": {"crane": 1}, "deadline": deadline},
        ],
        "links": [{"from": "dig", "to": "lift"}],
    })
}

#[test]
fn an_infeasible_report_points_to_the_flag_which_gives_a_schedule_and_the_cause() {
    let model = site("2027-03-05").to_string();
    assert!(run_with_input(&["solve", "-"], &model).exits(3).stdout.contains("With --best-effort"));
    let report = run_with_input(&["solve", "-", "--best-effort"], &model).exits(5).stdout;
    let expected = r#"Missed:
  "lift" must end by 2027-03-05, but does so on 2027-03-09: 2 working days late.
    "dig" takes 4 working days and waits for the start of the schedule.
    "lift" takes 3 working days and waits for the end of "dig".

status     unmet (the model as given has no schedule; this is a best effort)
missed     1 hard date by 2 working days (the fewest and the least possible; no such schedule is better)
objective  7 working days (makespan)
"#;
    assert!(report.contains(expected) && !report.contains("--best-effort"), "{report}");
}

#[test]
fn a_model_that_can_be_met_gets_the_same_result() {
    let model = site("2027-03-09").to_string();
    let [mut plain, flagged] =
        [&["solve", "-", "--json", "--threads=1"][..], &["solve", "-", "--json", "--threads=1", "--best-effort"]]
            .map(|args| run_with_input(args, &model).exits(0).json());
    plain["seconds"] = flagged["seconds"].clone();
    assert_eq!(plain, flagged);
}

#[test]
fn the_result_fails_the_check_but_can_be_written_and_replanned_from() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let (model, result) = (path("site.json"), path("result.json"));
    std::fs::write(&model, site("2027-03-05").to_string()).unwrap();
    let written = run(&["solve", &model, "--best-effort", "--json", "-o", &result]).exits(5).json();
    assert_eq!((&written["status"], &written["bound"]), (&json!("unmet"), &Value::Null));
    let miss = &written["unmet"]["misses"][0];
    assert_eq!(json!([miss["rule"], miss["task"], miss["limit"], miss["by"]]), json!(["deadline", "lift", 5, 2]));
    assert!(run(&["check", &model, &result]).exits(1).stdout.contains("after its deadline"));
    for name in ["out.html", "out.svg", "out.csv", "out.xlsx", "out.xml"] {
        run(&["solve", &model, "--best-effort", "-o", &path(name)]).exits(5);
        assert!(folder.path().join(name).is_file());
    }

    // "dig" has begun and keeps its start, though a deadline of its own has passed; only that may give.
    let mut changed = site("2027-03-12");
    changed["tasks"][0]["duration"] = json!(6);
    changed["tasks"][0]["deadline"] = json!("2027-03-05");
    std::fs::write(&model, changed.to_string()).unwrap();
    let report = run(&["solve", &model, "--best-effort", "--from", &result, "--now", "2027-03-03"]).exits(5).stdout;
    assert!(report.contains(r#""dig" must end by 2027-03-05, but does so on 2027-03-08"#), "{report}");
    assert!(report.contains("Moved: 2 of 2 tasks against the earlier result"), "{report}");

    let batch = run(&["solve", &model, "--best-effort", "--csv", "-"]).exits(5);
    assert!(batch.stdout.contains(",unmet,"));
}
