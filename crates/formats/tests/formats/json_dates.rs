//! Calendars and dates in the JSON model and result.

use gantline_formats::{model_to_json, read_result, result_to_json};
use gantline_model::{Interval, ResourceId, WorkingTimes};

use super::*;

#[test]
fn dates_become_working_days() {
    let model = load(DATED).model;
    assert_eq!((model.tasks[2].release, model.tasks[4].deadline), (6, Some(18)));
    let time = WorkingTimes::new(&model).of_resource(ResourceId::new(1));
    assert_eq!(time.breaks_within(0, 13).collect::<Vec<_>>(), [Interval::new(7, 10), Interval::new(12, 13)]);
    assert_eq!(model.horizon, None);
}

#[test]
fn holidays_alone_become_breaks() {
    let model = load(DATED.replace(r#""week": "mon-thu", "#, "")).model;
    let rule = model.resources[1].as_renewable().unwrap();
    assert_eq!((&rule.breaks[..], &rule.calendar), (&[Interval::new(8, 10)][..], &None));
}

#[test]
fn every_key_of_a_calendar_round_trips() {
    let model = load(
        r#"{"calendar": {"start": "2027-03-01T10:00", "unit": 30, "day_minutes": 450,
            "week": {"mon-thu": ["06:00-14:00"], "sun": ["22:00-24:00"]},
            "holidays": ["2027-03-03..2027-03-04"], "exceptions": {"2027-03-06": ["06:00-09:00"]}},
            "tasks": [{"name": "a", "duration": 1, "due": "2027-03-06"}]}"#,
    )
    .model;
    assert_eq!(model.tasks[0].due, Some(2 * (4 + 8 + 3)));
    assert_eq!(load(model_to_json(&model)).model, model);
}

#[test]
fn flags_move_the_calendar_under_the_dates() {
    let mut options = ReadOptions::default();
    options.dates.set_start("2027-03-15").unwrap();
    options.dates.set_week("mon-sat").unwrap();
    options.dates.add_holidays("2027-03-16,2027-03-17").unwrap();
    assert_eq!(read_model(DATED.as_bytes(), "input", &options).unwrap().model.tasks[2].release, 11);
}

#[test]
fn the_result_has_dates_and_is_still_read() {
    let model = load(DATED).model;
    let outcome =
        read_result(br#"{"tasks": [{"name": "strip out", "start": 1, "end": 4}]}"#, "result", &model).unwrap();
    let text = result_to_json(&model, &outcome);
    assert!(text.contains(r#""end": 4, "start_date": "2027-03-23", "end_date": "2027-03-25"}"#), "{text}");
    assert_eq!(read_result(text.as_bytes(), "result", &model).unwrap().schedule, outcome.schedule);
}

#[test]
fn what_is_unclear_is_refused() {
    assert_refused(r#"{"tasks": [{"name": "a", "duration": 1, "due": "2027-03-01"}]}"#, 1, "needs a start date");
    assert_refused(DATED.replace("2027-04-01", "01/04/2027"), 10, "is not a date such as 2027-03-01");
    assert_refused(DATED.replace("mon-thu", "mon-sat"), 5, "on saturday it works outside");
    assert_refused(DATED.replace(r#""week": "mon-thu""#, r#""hours": ["08:00-12:00"]"#), 5, "a shorter \"unit\"");
}
