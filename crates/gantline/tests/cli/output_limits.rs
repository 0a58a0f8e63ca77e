//! What the formats of `-o` cannot hold.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Run, run, run_with_input};

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    fn solve(&self, model: &str, name: &str) -> Run {
        run_with_input(&["solve", "-", "--json", "--threads", "1", "-o", &self.path(name)], model)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }
}

/// The content of each element with this name.
fn contents<'a>(xml: &'a str, name: &str) -> Vec<&'a str> {
    let (open, close) = (format!("<{name}>"), format!("</{name}>"));
    xml.split(&open).skip(1).map(|rest| rest.split_once(&close).unwrap().0).collect()
}

#[track_caller]
fn assert_within_schema(xml: &str) {
    assert!(contents(xml, "WorkingTimes").iter().all(|day| contents(day, "WorkingTime").len() <= 5), "{xml}");
    for field in ["Start", "Finish", "Deadline", "FromDate", "ToDate", "AvailableFrom", "AvailableTo"] {
        assert!(contents(xml, field).iter().all(|date| ("1984".."2050").contains(date)), "{field}: {xml}");
    }
    assert_eq!(contents(xml, "CurrencyCode").len(), 1);
}

fn dates(result: &Value) -> Vec<[Value; 2]> {
    let rows = result["tasks"].as_array().unwrap();
    rows.iter().map(|row| [row["start_date"].clone(), row["end_date"].clone()]).collect()
}

#[test]
fn more_than_five_working_times_a_day_keep_their_dates() {
    let hours =
        ["08:00-08:30", "09:00-09:30", "10:00-10:30", "11:00-11:30", "13:00-13:30", "14:00-14:30", "15:00-15:30"];
    let tasks = json!([
        {"name": "a", "duration": 10, "split": "breaks", "uses": {"r": 1}},
        {"name": "b", "duration": 9, "split": "breaks", "uses": {"r": 1}},
    ]);
    let links = json!([{"from": "a", "to": "b"}]);
    let of_project = json!({
        "calendar": {"start": "2027-03-01", "unit": 30, "hours": hours},
        "resources": [{"name": "r"}], "tasks": tasks, "links": links,
    });
    let of_resource = json!({
        "calendar": {"start": "2027-03-01", "unit": 30},
        "resources": [{"name": "r", "calendar": {"hours": hours}}], "tasks": tasks, "links": links,
    });
    for model in [include_str!("../faults/six-shifts.json").to_owned(), of_project.to_string(), of_resource.to_string()]
    {
        let folder = Folder::new();
        let first = folder.solve(&model, "a.xml").exits(0);
        assert!(first.stderr.contains("keep their start, finish and duration: \"a\""), "{first:?}");
        assert_within_schema(&folder.read("a.xml"));
        let again = run(&["solve", &folder.path("a.xml"), "--json", "--threads", "1"]).exits(0);
        assert_eq!(dates(&again.json()), dates(&first.json()), "{model}");
    }
}

#[test]
fn what_xml_cannot_hold_is_refused_before_the_search() {
    let (folder, old_long) = (Folder::new(), include_str!("../faults/old-long.json"));
    let from = |start: &str, mut model: Value| {
        model["calendar"] = json!({"start": start});
        model.to_string()
    };
    let pair =
        json!([{"name": "a", "duration": 15, "uses": {"r": 1}}, {"name": "b", "duration": 15, "uses": {"r": 1}}]);
    let queue = json!({"resources": [{"name": "r"}], "tasks": pair});
    let chain =
        json!({"resources": [{"name": "r", "capacity": 2}], "tasks": pair, "links": [{"from": "a", "to": "b"}]});
    let cases = [
        (old_long.to_owned(), "the name of the task \"nnn"),
        (from("1970-03-02", queue.clone()), "starts on 1970-03-02, with the task \"a\""),
        (from("2049-12-01", chain), "the task \"b\" cannot end before 2050-01-11"),
        (from("2049-12-01", queue), "the work on the resource \"r\""),
        (from("2027-03-01", json!({"resources": [{"name": "r".repeat(513)}], "tasks": []})), "the resource \"rrr"),
    ];
    for (model, cause) in cases {
        folder.solve(&model, "a.xml").is_refused_for(cause);
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 0);
}

#[test]
fn dates_and_characters_that_xml_can_do_without_are_noted_once() {
    let model = json!({
        "calendar": {"start": "2049-06-01", "holidays": ["1980-01-01", "2060-01-01"]},
        "resources": [{"name": "r", "breaks": [[3, 900]], "changes": [{"start": 2, "end": 4, "capacity": 2}]}],
        "tasks": [{"name": format!("\u{1}{}", "é".repeat(511)), "duration": 1, "due": 5000, "uses": {"r": 1}}],
    });
    let folder = Folder::new();
    let run = folder.solve(&model.to_string(), "a.xml").exits(0);
    assert_eq!(["U+FFFD", "due dates are left out"].map(|part| run.stderr.matches(part).count()), [1, 1], "{run:?}");
    assert_within_schema(&folder.read("a.xml"));
    assert!(!folder.read("a.xml").contains('\u{1}'));
}

#[test]
fn a_result_that_ends_too_late_for_xml_is_saved_as_json() {
    let model = json!({
        "calendar": {"start": "2049-12-01"},
        "resources": [{"name": "r", "breaks": [[0, 40]]}],
        "tasks": [{"name": "late", "duration": 1, "uses": {"r": 1}}],
    });
    let folder = Folder::new();
    fs::write(folder.path("a.result.json"), "mine").unwrap();
    let run = folder.solve(&model.to_string(), "a.xml").exits(2);
    assert!(run.stderr.contains("\"late\" ends on 2050") && run.stderr.contains("a.result-2.json"), "{run:?}");
    assert_eq!(run.json()["objective"], 41);
    assert_eq!(serde_json::from_str::<Value>(&folder.read("a.result-2.json")).unwrap(), run.json());
    assert_eq!(folder.read("a.result.json"), "mine");
}

#[test]
fn what_a_workbook_cannot_hold_is_refused_before_the_search() {
    let long = "x".repeat(32_768);
    let mut tasks: Vec<_> = (0..7000).map(|index| json!({"name": format!("t{index}"), "duration": 1})).collect();
    tasks.push(json!({"name": "end", "duration": 0}));
    let links: Vec<_> = (0..7000).map(|index| json!({"from": format!("t{index}"), "to": "end"})).collect();
    let modes = json!([{"duration": 2}, {"duration": 1, "name": long}]);
    let split = json!({"max_piece": 1, "min_pause": 1});
    let cases = [
        (json!({"tasks": [{"name": long, "duration": 1}]}), "Name cell of the task \"xxx"),
        (json!({"tasks": tasks, "links": links}), "Predecessors cell of the task \"end\""),
        (json!({"tasks": [{"name": "a", "modes": modes}]}), "Mode cell of the task \"a\""),
        (json!({"tasks": [{"name": "a", "duration": 5000, "split": split}]}), "Pieces cell of the task \"a\""),
    ];
    for (model, cause) in cases {
        Folder::new().solve(&model.to_string(), "a.xlsx").is_refused_for(cause);
    }
}

#[test]
fn the_other_formats_hold_any_name_and_date() {
    let task = json!({"name": format!("\0\u{ffff}{}", "x".repeat(600)), "duration": 4_000_000});
    let model = json!({"calendar": {"start": "1850-03-04"}, "tasks": [task]}).to_string();
    for name in ["a.json", "a.csv", "a.xlsx", "a.html", "a.svg"] {
        let run = Folder::new().solve(&model, name).exits(0);
        assert_eq!(run.stderr.contains("U+0000"), name == "a.csv", "{run:?}");
    }
}
