use gantline_formats::model_to_json;
use gantline_model::{Link, LinkType, Model, Resource, Task};

use super::*;

#[test]
fn reads_every_key() {
    let mut model = Model::new();
    let crane = model.add_resource(Resource::machine("crane"));
    let crew = model.add_resource(Resource::renewable("équipe", 4));
    let dig = model.add_task(Task::new("dig", 4).uses(crew, 3));
    let pour = model.add_task(Task::new("pour \"B\"", 2).uses(crane, 1).uses(crew, 2).release(1).deadline(12));
    let done = model.add_task(Task::new("done", 0));
    model.links = vec![Link::new(dig, pour).max(3), Link::new(done, dig).kind(LinkType::StartToFinish).min(-9)];
    model.horizon = Some(40);
    assert_eq!(load(JSON).model, model);
}

#[test]
fn writes_one_row_a_line_without_defaults() {
    assert_eq!(model_to_json(&load(JSON).model), JSON);
    assert_eq!(model_to_json(&Model::new()), "{\n  \"version\": 1,\n  \"tasks\": []\n}\n");
}

#[test]
fn key_order_spelled_out_defaults_and_nulls_change_nothing() {
    let spelled_out = r#"{
        "links": [{"to": "\u0061", "from": "a", "type": "FS", "min": 0, "max": null}],
        "tasks": [{"uses": {"m": 1e0}, "duration": 5.0, "name": "a", "release": -0.0, "deadline": null}],
        "resources": [{"name": "m", "kind": "renewable", "capacity": 1}],
        "objective": "makespan", "horizon": null, "version": 1.0, "$schema": "model.schema.json"}"#;
    let terse = r#"{"resources": [{"name": "m"}], "tasks": [{"name": "a", "duration": 5, "uses": {"m": 1}}],
        "links": [{"from": "a", "to": "a"}]}"#;
    assert_eq!(load(spelled_out).model, load(terse).model);
    let swapped = JSON.replace(r#""crane": 1, "équipe": 2"#, r#""équipe": 2, "crane": 1"#);
    assert_eq!(load(swapped).model, load(JSON).model);
}

#[test]
fn an_error_shows_file_line_column_text_and_cause() {
    let error = read_with("{\"tasks\": [\n  {\"name\": \"é\\\"\", \"duraton\": 4}\n]}", None, None).unwrap_err();
    let expected = [
        r#"input:2:19: unknown key "duraton"; did you mean "duration"?"#,
        r#"  2 |   {"name": "é\"", "duraton": 4}"#,
        r#"    |                   ^"#,
    ];
    assert_eq!(error.to_string(), expected.join("\n"));
}

#[test]
fn faults_point_at_their_line() {
    let cases = [
        (r#""duration": 4"#, r#""duration": 5.5"#, 9, r#""duration" must be a whole number, not 5.5"#),
        (r#""duration": 4"#, r#""duration": "4""#, 9, r#"not the text "4""#),
        (r#""duration": 4"#, r#""duration": -4"#, 9, "from 0 to 10000000000, not -4"),
        (r#""duration": 4"#, r#""duration": 1e30"#, 9, "from 0 to 10000000000, not 1e30"),
        (r#""duration": 4"#, r#""duration": 4, "duration": 4"#, 9, "appears twice in a task"),
        (r#""duration": 4"#, r#""colour": 4"#, 9, "expected one of: name, duration"),
        (r#", "duration": 0"#, "", 11, r#"a task needs "duration""#),
        (r#""crane": 1"#, r#""crane": 1, "crane": 0"#, 10, r#""crane" appears twice in "uses""#),
        (r#""crane": 1"#, r#""Crane": 1"#, 10, r#"no resource is named "Crane"; did you mean "crane"?"#),
        (r#""name": "done""#, r#""name": "dig""#, 11, r#"two tasks are named "dig""#),
        (r#""name": "équipe""#, r#""name": "crane""#, 6, r#"two resources are named "crane""#),
        (r#"{"name": "crane"}"#, r#"["crane"]"#, 5, "a resource must be an object, not a list"),
        (r#""from": "done""#, r#""from": "doen""#, 15, r#"did you mean "done"?"#),
        (r#""SF""#, r#""sf""#, 15, r#"unknown link type "sf"; did you mean "SF"?"#),
        (r#""horizon": 40"#, r#""objective": "speed""#, 3, "unknown objective"),
        (r#""version": 1"#, r#""novelty": 1, "version": 2"#, 2, "needs a newer Gantline"),
        (r#""horizon": 40,"#, "// soon", 3, "JSON has no comments"),
        (r#""horizon""#, "“horizon”", 3, "straight double quotes"),
        ("-9}", "-9},", 16, "trailing comma"),
    ];
    for (old, new, line, cause) in cases {
        assert_refused(JSON.replace(old, new), line, cause);
    }
    assert_refused("{}", 1, r#"the model needs "tasks""#);
    assert_refused("[]", 1, "the model must be an object");
}

#[test]
fn deep_nesting_is_refused_with_a_short_message() {
    let error = read_with("[".repeat(1_000_000), None, None).unwrap_err();
    assert!(error.message().contains("limit of 32 levels"));
    assert!(error.to_string().len() < 300);
}

#[test]
fn too_many_tasks_are_refused() {
    assert_refused(format!("{{\"tasks\": [{}0]}}", "0,".repeat(1_000_000)), 1, "limit of 1000000");
}

#[test]
fn a_file_of_the_wrong_kind_is_called_what_it_is() {
    for result in [r#"{"status": "optimal", "tasks": []}"#, r#"{"complete": true, "points": []}"#] {
        assert_refused(result, 1, "this is a result, not a model");
    }
    assert_refused(r#"{"status": "draft", "tasks": []}"#, 1, r#"unknown key "status""#);
    for bytes in [&b"PK\x03\x04\0\0\xff"[..], b"Name,Duration\na,1\n", b"<Project/>"] {
        let earlier = gantline_formats::read_earlier(bytes, "input", &Model::new()).unwrap_err();
        assert!(earlier.message().contains("a JSON result is needed"), "{earlier}");
        assert_eq!(gantline_formats::read_result(bytes, "input", &Model::new()).unwrap_err(), earlier);
    }
}

#[test]
fn a_list_as_a_duration_is_shown_the_three_forms() {
    for form in [r#"{"levels": [2, 4]}"#, r#"{"min": 2, "max": 4}"#, r#"{"best": 2, "worst": 4}"#] {
        assert_refused(r#"{"tasks": [{"name": "a", "duration": [2, 4]}]}"#, 1, form);
    }
}
