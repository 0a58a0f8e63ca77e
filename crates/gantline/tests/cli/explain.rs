//! Why there is no schedule, and what holds one back.

use serde_json::{Value, json};

use crate::support::{run, run_with_input};

const NAME: &str = "</script><b>=1+1";

/// The crane can serve both tasks in time only if `pour` may wait for 5.
fn site(longest_wait: i64) -> String {
    json!({
        "resources": [{"name": "crane"}],
        "tasks": [
            {"name": "dig", "duration": 4},
            {"name": NAME, "duration": 5, "uses": {"crane": 1}},
            {"name": "pour", "duration": 2, "uses": {"crane": 1}},
            {"name": "fence", "duration": 3},
        ],
        "links": [{"from": "dig", "to": NAME, "max": 1}, {"from": "dig", "to": "pour", "max": longest_wait}],
    })
    .to_string()
}

/// Runs `command` on a model and a result.
fn with_result(command: &[&str], model: &str, result: &str) -> crate::support::Run {
    let folder = tempfile::tempdir().unwrap();
    let paths = [("model.json", model), ("result.json", result)].map(|(name, text)| {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path.to_str().unwrap().to_owned()
    });
    run(&[command, &[&paths[0], &paths[1]]].concat())
}

#[test]
fn solve_says_why_unless_told_not_to() {
    let report = run_with_input(&["solve", "-"], &site(3)).exits(3).stdout;
    assert!(report.contains(r#""pour" must start within 3 of the end of "dig"."#), "{report}");
    let result = run_with_input(&["solve", "-", "--json"], &site(3)).exits(3);
    let why = &result.json()["why"];
    assert_eq!((&why["minimal"], &why["tasks"]), (&json!(true), &json!(["dig", NAME, "pour"])));
    assert_eq!(why["members"][3], json!({"rule": "max_lag", "link": 1, "from": "dig", "to": "pour"}));
    assert!(why["sentences"].as_array().unwrap().iter().all(|line| report.contains(line.as_str().unwrap())));
    assert!(with_result(&["check"], &site(3), &result.stdout).exits(0).stdout.contains("infeasible"));

    let silent = run_with_input(&["solve", "-", "--json", "--no-why"], &site(3)).exits(3).json();
    assert_eq!(silent.get("why"), None);
}

#[test]
fn explain_says_how_far_each_member_must_give() {
    let report = run_with_input(&["explain", "-"], &site(3)).exits(3).stdout;
    assert!(report.contains(r#"There is a schedule if the greatest lag from "dig" to "pour" is 2 more."#), "{report}");
    let result = run_with_input(&["explain", "-", "--json"], &site(3)).exits(3).json();
    let members = result["why"]["members"].as_array().unwrap();
    assert_eq!(
        members.iter().map(|member| member["to_get_schedule"].clone()).collect::<Value>(),
        json!([2, 1, 1, 2, 1])
    );
}

#[test]
fn explain_gives_slack_chain_and_gains() {
    let explained = run_with_input(&["explain", "-", "--json"], &site(5)).exits(0);
    let result = explained.json();
    assert_eq!(result["slack"][3], json!({"name": "fence", "slack": 8}));
    assert_eq!(result["critical_chain"], json!(["dig", NAME, "pour"]));
    assert_eq!(result["gains"], json!([{"resource": "crane", "objective": 9, "proved": true}]));
    let report = with_result(&["explain"], &site(5), &explained.stdout).exits(0).stdout;
    assert!(report.contains("    0       8      8  fence\n"), "{report}");
    assert!(report.contains(r#"One more unit of "crane" would bring it to 9 (proved)."#), "{report}");
}

#[test]
fn explain_takes_no_result_on_trust() {
    let schedule = run_with_input(&["solve", "-", "--json"], &site(5)).stdout;
    assert!(with_result(&["explain"], &site(3), &schedule).exits(1).stderr.contains("1 violation"));
    let claim = with_result(&["explain", "--json"], &site(5), r#"{"status": "infeasible"}"#);
    assert_eq!(claim.exits(0).json()["status"], "optimal");
    run(&["explain", "-", "-"]).is_refused_for("only one of the model and the result");
}

#[test]
fn explain_gives_a_makespan_in_working_days() {
    let report = run_with_input(&["explain", "-"], "Name,Duration,Resources\na,3,Crew\nb,2,Crew\n").exits(0).stdout;
    assert!(report.contains("The objective is 5 working days, which is the best possible."), "{report}");
    assert!(report.contains("would bring it to 3 working days (proved)."), "{report}");
}
