use gantline_formats::{model_to_json, read_result, result_to_json};
use gantline_model::{Duration, TaskId};

use super::*;

fn with_duration(duration: &str) -> String {
    format!("{{\"tasks\": [\n{{\"name\": \"a\", \"duration\": {duration}}},\n{{\"name\": \"b\", \"duration\": 1}}]}}")
}

#[test]
fn levels_and_uncertain_durations_are_read_and_written() {
    for (text, duration) in [
        (r#"{"levels": [2, 4, 4]}"#, Duration::Levels(vec![2, 4, 4])),
        (r#"{"best": 0, "worst": 5}"#, Duration::Uncertain { best: 0, worst: 5 }),
    ] {
        let model = load(with_duration(text)).model;
        assert_eq!(model.tasks[0].modes[0].duration, duration);
        assert!(model_to_json(&model).contains(text));
    }
}

#[test]
fn a_malformed_duration_is_refused_at_its_line() {
    for (text, cause) in [
        ("{}", "takes either"),
        (r#"{"best": 1, "max": 2}"#, "takes either"),
        (r#"{"best": 1}"#, "an uncertain duration needs \"worst\""),
        (r#"{"best": 3, "worst": 2}"#, "above its worst"),
        (r#"{"level": [1]}"#, "did you mean \"levels\""),
        (r#"{"levels": 1}"#, "must be a list"),
        (r#"{"levels": []}"#, "no levels"),
        (r#"{"levels": [2, 1]}"#, "may not decrease"),
        (r#"{"levels": [1.5]}"#, "whole number"),
    ] {
        assert_refused(with_duration(text), 2, cause);
    }
}

#[test]
fn a_plan_is_read_and_written() {
    let model = load(with_duration(r#"{"best": 1, "worst": 2}"#)).model;
    let read = |text: &str| read_result(text.as_bytes(), "result", &model);
    let with_order = |order: &str| read(&format!(r#"{{"best_case": 2, "tasks": [], "order": {order}}}"#));
    let outcome = with_order(r#"[["b", "a"]]"#).unwrap();
    assert_eq!(outcome.schedule.as_ref().unwrap().order, Some(vec![(TaskId::new(1), TaskId::new(0))]));
    assert_eq!(outcome.best_case, Some(2));
    for outcome in [outcome, with_order("[]").unwrap()] {
        assert_eq!(read(&result_to_json(&model, &outcome)).unwrap(), outcome);
    }
    for (order, cause) in [
        (r#"[["a"]]"#, "two task names"),
        (r#"[["a", "b", "a"]]"#, "two task names"),
        (r#"["a", "b"]"#, "two task names"),
        (r#"[["a", 1]]"#, "must be text"),
        (r#"[["a", "c"]]"#, "no task is named \"c\""),
    ] {
        assert!(with_order(order).unwrap_err().message().contains(cause), "{order}");
    }
    assert!(read(r#"{"status": "unknown", "order": []}"#).unwrap_err().message().contains("needs \"tasks\""));
}
