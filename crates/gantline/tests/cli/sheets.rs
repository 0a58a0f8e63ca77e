//! Task sheets, the flags for dates and capacities, and `-o` in each format.

use std::fs;

use serde_json::json;

use crate::support::{run, run_with_input};

pub const HOUSE: [&str; 3] = ["examples/house.csv", "--resources", "examples/house-resources.csv"];
const HOSTILE: &str = "</script><b>=1+1";

fn on_house<'a>(subcommand: &'a str, flags: &[&'a str]) -> Vec<&'a str> {
    [&[subcommand][..], &HOUSE, flags].concat()
}

#[test]
fn the_house_takes_26_working_days() {
    assert!(run(&on_house("solve", &[])).exits(0).stdout.contains("26 working days"));
    let roomy = run(&on_house("solve", &["--capacity", "crew=4", "--json"])).exits(0);
    assert!(roomy.json()["objective"].as_i64().unwrap() < 26);
    assert!(run(&["solve", HOUSE[0]]).exits(0).stderr.contains("largest single demand"));
}

#[test]
fn every_subcommand_takes_dates_and_capacities() {
    let dates = ["--start", "2027-03-01", "--week", "mon-sat", "--holidays", "2027-03-26"];
    assert!(run(&on_house("solve", &dates)).exits(0).stdout.contains("2027-03-31"));
    assert!(run(&on_house("convert", &dates)).exits(0).stdout.contains("2027-03-26"));
    let result = run(&on_house("solve", &[&dates[..], &["--json"]].concat())).exits(0).stdout;
    run_with_input(&on_house("check", &[&dates[..], &["-"]].concat()), &result).exits(0);
    run_with_input(&on_house("check", &["-", "--capacity", "Crew=2"]), &result).exits(1);
    run(&on_house("pareto", &[&dates[..], &["--objectives", "makespan,completion"]].concat())).exits(0);
}

#[test]
fn bad_flags_and_outputs_are_refused_with_their_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name).to_str().unwrap().to_owned();
    for (flag, value, cause) in [
        ("--start", "1/3/2027", "--start"),
        ("--week", "mon-fry", "--week"),
        ("--holidays", "2027-03-26", "need a start date"),
        ("--capacity", "Crew", "NAME=UNITS"),
        ("--capacity", "Crow=3", "did you mean \"Crew\""),
        ("--encoding", "klingon", "unknown encoding"),
        ("-o", &path("plan.xml"), "--start"),
    ] {
        run(&on_house("solve", &[flag, value])).is_refused_for(cause);
    }
    run(&on_house("convert", &["-o", &path("plan.html")])).is_refused_for(".xlsx, .mzn, .lp, .cnf, .sm, .mm, .rcp");
    run(&on_house("pareto", &["-o", &path("plan.csv")])).is_refused_for("must end in .json or");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    let crews = path("crews.csv");
    fs::write(&crews, "Name,Capacity\nCrew,3\n").unwrap();
    run(&["solve", HOUSE[0], "--resources", &crews, "-o", &crews]).is_refused_for("own file");
}

#[test]
fn a_written_sheet_reads_back_as_the_same_model() {
    let folder = tempfile::tempdir().unwrap();
    for dates in [&[][..], &["--start", "2027-03-01"]] {
        let model = run(&on_house("convert", dates)).exits(0).json();
        for (subcommand, name) in [("solve", "a.csv"), ("solve", "a.XLSX"), ("convert", "b.csv"), ("convert", "b.xlsx")]
        {
            let path = folder.path().join(name);
            let path = path.to_str().unwrap();
            run(&on_house(subcommand, &[dates, &["-o", path]].concat())).exits(0);
            assert_eq!(run(&["convert", path]).exits(0).json(), model, "{name}");
        }
    }
    let dated = fs::read_to_string(folder.path().join("a.csv")).unwrap();
    assert!(dated.contains("2,Excavate,3 days,2027-03-01,2027-03-03,"), "{dated}");
}

#[test]
fn without_a_schedule_the_exit_code_stays() {
    let folder = tempfile::tempdir().unwrap();
    for (name, is_written) in [("a.csv", true), ("a.html", true), ("a.svg", true), ("a.xml", false)] {
        let path = folder.path().join(name);
        run(&on_house("solve", &["--capacity", "Crew=2", "--start", "2027-03-01", "-o", path.to_str().unwrap()]))
            .exits(3);
        assert_eq!(path.exists(), is_written, "{name}");
    }
}

#[test]
fn a_name_stays_text_in_every_output() {
    let names = [HOSTILE, "=1+1", "@SUM(A1)", "'+2"];
    let tasks = names.map(|name| json!({"name": name, "duration": 2, "uses": {"=2+2": 1}}));
    let model = json!({"resources": [{"name": "=2+2"}], "tasks": tasks}).to_string();
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str| {
        let path = folder.path().join(name).to_str().unwrap().to_owned();
        let solved = run_with_input(&["solve", "-", "--start", "2027-03-01", "-o", &path], &model).exits(0);
        assert!(solved.stdout.contains(HOSTILE));
        path
    };
    let text = |name: &str| fs::read_to_string(write(name)).unwrap();

    let result: serde_json::Value = serde_json::from_str(&text("a.json")).unwrap();
    assert_eq!(result["tasks"][0]["name"], HOSTILE);
    assert!(text("a.csv").split([',', '\n']).all(|cell| !cell.trim_start_matches('"').starts_with(['=', '+', '@'])));
    for name in ["a.xml", "a.svg", "a.html"] {
        let markup = text(name);
        assert!(markup.contains("=1+1") && !markup.contains("</script><b>") && !markup.contains("<b>=1+1"), "{name}");
    }
    // A formula would read back as its value.
    for name in ["a.csv", "a.xlsx", "a.xml"] {
        let read = run(&["convert", &write(name)]).exits(0).json();
        assert_eq!([0, 1, 2, 3].map(|task| read["tasks"][task]["name"].as_str().unwrap()), names, "{name}");
        assert_eq!(read["resources"][0]["name"], "=2+2", "{name}");
    }
}

#[test]
fn a_sheet_comes_back_unless_a_fresh_one_is_asked_for() {
    let sheet = "crates/gantline/tests/faults/keep-columns.csv";
    for (flags, has_own_columns) in [(&[][..], true), (&["--fresh"], false)] {
        let folder = tempfile::tempdir().unwrap();
        let one = folder.path().join("one.csv");
        run(&[&["solve", sheet, "-o", one.to_str().unwrap()], flags].concat()).exits(0);
        let batch = ["solve", sheet, "--output-format", "csv", "--output-dir", folder.path().to_str().unwrap()];
        run(&[&batch, flags].concat()).exits(0);
        let texts: Vec<_> =
            fs::read_dir(&folder).unwrap().map(|file| fs::read_to_string(file.unwrap().path())).collect();
        assert_eq!(texts.len(), 2);
        assert!(texts.iter().all(|text| text.as_ref().unwrap().contains("permit 7") == has_own_columns), "{texts:?}");
    }
}
