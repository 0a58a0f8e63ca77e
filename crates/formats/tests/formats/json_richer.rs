//! Needs, spans, rules, changeovers and batches in the JSON model and the JSON result.

use gantline_formats::{ReadOptions, model_to_json, parse_objective, result_to_json};
use gantline_model::{Duration, Interval, Model, Outcome, Placement, ResourceId, Schedule, Status, TaskId, Term};
use serde_json::{Value, json};

/// A model of the tasks `dig` and `pour` and the machines `ann` and `bob`, with these keys on top.
fn text_with(keys: Value) -> String {
    let mut root = json!({
        "resources": [{"name": "ann"}, {"name": "bob"}],
        "tasks": [{"name": "dig", "duration": 1}, {"name": "pour", "duration": 1}],
    });
    root.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    root.to_string()
}

fn read(text: &str) -> Result<(Model, Vec<String>), String> {
    let loaded = gantline_formats::read_model(text.as_bytes(), "m.json", &ReadOptions::default());
    loaded.map(|loaded| (loaded.model, loaded.notes)).map_err(|error| error.to_string())
}

fn model_with(keys: Value) -> Model {
    read(&text_with(keys)).unwrap().0
}

#[test]
fn faults_name_their_cause() {
    let task = |task: Value| json!({"tasks": [task]});
    let rule = |rule: Value| json!({"rules": [rule]});
    for (keys, cause) in [
        (task(json!({"name": "a", "duration": 1, "needs": [{"any_of": ["anne"]}]})), r#"did you mean "ann"?"#),
        (task(json!({"name": "a", "duration": 1, "needs": [{"skil": "x"}]})), r#"did you mean "skill"?"#),
        (task(json!({"name": "a", "duration": 1, "needs": [{"count": 2}]})), r#"either "any_of" or "skill""#),
        (task(json!({"name": "a", "spans": []})), "at least one member"),
        (task(json!({"name": "a", "spans": ["a"]})), "lead back"),
        (task(json!({"name": "a", "spans": ["a"], "duration": 2})), r#"a span has no "duration""#),
        (task(json!({"name": "a", "duration": {"max": 2}})), r#"needs "min""#),
        (json!({"resources": [{"name": "a", "kind": "batch", "changes": []}]}), r#"has no "changes""#),
        (rule(json!({"name": "x"})), "one of these keys"),
        (rule(json!({"any_of": ["dig"]})), "must be a fact"),
        (rule(json!({"any_of": [{"task": "puor"}]})), r#"did you mean "pour"?"#),
        (rule(json!({"any_of": [{"task": "dig", "mode": 0, "on": "ann"}]})), "not both"),
        (rule(json!({"any_of": [{"task": "dig", "mode": 1}]})), "mode 1"),
        (rule(json!({"any_of": [], "max": 1})), r#"has no "max""#),
        (rule(json!({"all_or_none": [], "if": []})), r#"has no "if""#),
        (rule(json!({"same": ["dig"]})), r#"needs "among""#),
        (rule(json!({"consecutive": ["dig"], "on": "ann"})), "two tasks"),
        (rule(json!({"sum": [{"start": "dig", "not": true}], "min": 0})), r#"has no "not""#),
        (json!({"measures": {"wait": []}, "objective": "wiat"}), r#"did you mean "wait"?"#),
    ] {
        let error = read(&text_with(keys)).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn faults_of_the_model_are_placed_at_their_link_or_measure() {
    let opening = r#"{"tasks": [{"name": "a", "duration": 1}], "links": [{"from": "a", "to": "a"},"#;
    let link = "\n{\"from\": \"a\", \"to\": \"a\", \"if\": [{\"task\": \"a\", \"mode\": 3}]}]}";
    let measure = "{\"from\": \"a\", \"to\": \"a\"}], \"measures\": {\"z\": [],\n\"cost\": []}}";
    for rest in [link, measure] {
        let error = read(&format!("{opening}{rest}")).unwrap_err();
        assert!(error.contains("line 2") || error.contains(":2:"), "{error}");
    }
}

#[test]
fn links_keep_their_places_among_conditional_ones() {
    let when = json!([{"task": "dig"}]);
    let links = json!([
        {"from": "dig", "to": "pour", "if": when}, {"from": "dig", "to": "pour", "min": 1},
        {"from": "dig", "to": "pour", "min": 2, "if": when}, {"from": "dig", "to": "pour", "min": 3},
    ]);
    let model = model_with(json!({"links": links}));
    assert_eq!([0, 1].map(|index| model.link_place(index)), [1, 3]);
    assert_eq!([0, 1].map(|index| model.conditional_link_place(index)), [0, 2]);
    assert_eq!(serde_json::from_str::<Value>(&model_to_json(&model)).unwrap()["links"], links);
}

#[test]
fn a_date_allows_its_whole_day_and_a_due_date_may_be_past() {
    let task = json!({"name": "a", "duration": {"min": 2}, "latest_start": "2027-03-03", "earliest_end": "2027-03-03",
        "due_from": "2027-03-06", "due": "2027-02-24"});
    let deliveries = json!([{"time": "2027-03-03", "amount": 1}, {"time": "2027-03-03", "amount": -1}]);
    let stock = json!({"name": "s", "kind": "stock", "deliveries": deliveries});
    let text = text_with(json!({"calendar": {"start": "2027-03-01"}, "tasks": [task], "resources": [stock]}));
    let (model, notes) = read(&text).unwrap();
    let task = &model.tasks[0];
    assert_eq!((task.latest_start, task.earliest_end, task.due_from, task.due), (Some(2), Some(3), Some(6), Some(-2)));
    assert_eq!((&task.modes[0].duration, notes), (&Duration::AtLeast(2), vec![]));
    assert!(model_to_json(&model).contains(r#"[{"time": 2, "amount": 1}, {"time": 3, "amount": -1}]"#));
}

#[test]
fn an_objective_on_one_line_knows_measures() {
    let model = model_with(json!({"measures": {"a+b": [], "2*c": []}}));
    let objective = parse_objective("3*a+b + peak + 2*c, setup_time", &model).unwrap();
    assert_eq!(objective.ranks[0].terms, [(Term::Peak, 1), (Term::Measure(0), 1), (Term::Measure(1), 3)]);
    assert_eq!(objective.ranks[1].terms, [(Term::SetupTime, 1)]);
}

#[test]
fn results_keep_who_is_assigned_and_the_work_of_blocking_tasks() {
    let tasks = json!([
        {"name": "dig", "duration": 2, "blocking": true, "needs": [{"any_of": ["ann", "bob"]}]},
        {"name": "pour", "duration": 0, "blocking": true},
    ]);
    let model = model_with(json!({"tasks": tasks, "objective": {"makespan": 2, "completion": 1}}));
    let mut dig = Placement::new(0, 2);
    dig.pieces = vec![Interval::new(0, 2)];
    dig.assigned = vec![vec![ResourceId::new(1)]];
    let mut outcome = Outcome::new(Status::Feasible);
    outcome.schedule = Some(Schedule::new(vec![Some(dig), Some(Placement::new(1, 3))]));
    let text = result_to_json(&model, &outcome);
    let written: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(written["terms"], json!({"makespan": 3, "completion": 5}));
    assert_eq!(written["tasks"][0]["assigned"], json!([["bob"]]));
    assert_eq!([0, 1].map(|row| &written["tasks"][row]["pieces"]), [&json!([[0, 2]]), &json!([])]);
    assert_eq!(gantline_formats::read_result(text.as_bytes(), "r", &model).unwrap(), outcome);

    for (resources, team) in [(json!([{"name": "bob"}]), vec![ResourceId::new(0)]), (json!([]), vec![])] {
        let later = model_with(json!({"resources": resources}));
        let earlier = gantline_formats::read_earlier(text.as_bytes(), "r", &later).unwrap().0;
        assert_eq!(earlier.get(TaskId::new(0)).unwrap().assigned, [team]);
    }
}

#[test]
fn a_bare_schedule_with_an_unknown_mode_is_left_to_the_checker() {
    let model = model_with(json!({"measures": {"m": [{"task": "dig", "on": "ann"}]}, "objective": "m"}));
    let text = r#"{"tasks": [{"name": "dig", "start": 0, "end": 1, "mode": 7}]}"#;
    let outcome = gantline_formats::read_result(text.as_bytes(), "r", &model).unwrap();
    assert!(!gantline_model::check_outcome(&model, &outcome).is_empty());
}

#[test]
fn a_skill_that_nobody_has_gets_a_note_and_sound_setups_get_none() {
    let notes = |skill: &str| {
        let setups = json!([{"to": "red", "time": 1}]);
        let resources = json!([{"name": "ann", "kind": "batch", "skills": ["weld"], "setups": setups}]);
        let tasks = json!([{"name": "hull", "duration": 1, "family": "red", "needs": [{"skill": skill}]}]);
        read(&text_with(json!({"resources": resources, "tasks": tasks}))).unwrap().1
    };
    assert_eq!(notes("weld"), [""; 0]);
    let note = r#"no resource has the skill "wled", which "hull" needs; is it "weld" misspelt?"#;
    assert!(notes("wled").iter().any(|it| it == note));
}
