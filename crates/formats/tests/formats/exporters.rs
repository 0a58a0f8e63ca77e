//! Sheets as other programs export them, each held against a plain sheet that says the same.

use gantline_formats::{Sheet, read_capacities};
use gantline_model::Model;

use super::sheets::assert_noted;
use super::*;

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/formats/fixtures/sheets/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The rows hold the name, duration, predecessors, resources, start and due date.
#[track_caller]
pub fn assert_same(sheet: impl AsRef<[u8]>, rows: &str) -> Loaded {
    let loaded = load(sheet);
    let mut twin = load(format!("Name;Duration;Predecessors;Resources;Start;Due\n{rows}\n")).model;
    let mut model = loaded.model.clone();
    for model in [&mut model, &mut twin] {
        model.links.sort_by_key(|link| (link.from.index(), link.to.index()));
    }
    assert_eq!(model, twin);
    loaded
}

fn mapped(sheet: &str, mappings: &[&str]) -> Result<Model, ReadError> {
    let mut options = ReadOptions::default();
    mappings.iter().for_each(|mapping| options.columns.set(mapping).unwrap());
    read_model(sheet.as_bytes(), "input", &options).map(|loaded| loaded.model)
}

#[test]
fn p6_has_details_marks_bands_and_two_header_rows() {
    assert_same(fixture("p6-details.csv"), "Mobilise;5\nDig;10;1FS+2");
    let marked = load(fixture("p6-layout.csv"));
    let [mobilise, dig] = &marked.model.tasks[..] else { panic!("{marked:?}") };
    assert_eq!((mobilise.is_finished(), mobilise.release, dig.has_started(), dig.release), (true, 0, false, 5));
    assert_noted(&marked, "marked as constrained");
    let rows = "Survey;3;;Ann;2027-03-15\nCafé walls;5;1FS+2;Bob\nDrains;2;1SS+1;Ann\nRoof;4;2FS-1, 3;Bob";
    assert_same(fixture("p6-export.csv"), rows);
    assert_same("task_code,task_name,target_drtn_hr_cnt\nA10,a,16\n", "a;2");
    assert_same("task_code,task_name,target_drtn_hr_cnt\nVorgangs-ID,Bezeichnung,Geplant(d)\nA10,a,16\n", "a;16");
    assert_same("Activity ID,Activity Name,Original Duration\nGround works,,9\n  A10,a,4\n  A20,b,5\n", "a;4\nb;5");
}

#[test]
fn asana_links_by_name_and_has_only_dates() {
    assert_same(fixture("asana.csv"), "Design;5;;Ann;2027-03-01;2027-03-05\nBuild;5;1;Bob;;2027-03-12");
    let rows = "Plan, then agree;3;;Ann;2027-03-15;2027-03-17\nSite\n  Café page;5;1;Bob;;2027-03-24\n  \
                Copy;2;1;Ann;;2027-03-19\nGo live;1;1, 2;Ann;;2027-03-25";
    assert_noted(&assert_same(fixture("asana-export.csv"), rows), "only a due date");
}

#[test]
fn monday_has_groups_subitems_and_timelines() {
    let rows = "Brief;3;;Ann;2027-03-15\nCafé sketch;5;1;Bob\nFit out;2;1, 2;Ann, Bob";
    assert_noted(&assert_same(fixture("monday-export.csv"), rows), "Subitems (row 5)");
    assert_same("Name,Timeline\na,2027-03-05 - 2027-03-08\n", "a;2;;;2027-03-05");
}

#[test]
fn jira_repeats_its_link_columns_and_counts_seconds() {
    let rows = "Release;1;3, 4;Ann;2027-03-15\nShop\n  Café API;3;;Ann\n  Screens;2;;Bob";
    assert_noted(&assert_same(fixture("jira-export.csv"), rows), "left out: \"OPS-9\"");
    assert_refused("ID,Title,Original Estimate\n1,a,8\n", 2, "seconds, hours or days");
    assert_refused("ID,Name,Duration,Parent\n1,a,1,2\n2,b,1,1\n3,c,1,\n", 2, "circle");
}

#[test]
fn smartsheet_and_ganttproject_spell_lags_their_own_way() {
    let rows = "Survey;3;;Ann;2027-03-15\nCafé walls;5;1FS+2;Bob\nDrains;2;1SS+1;Ann\nHandover;0;2, 3";
    assert_same(fixture("smartsheet-export.csv"), rows);
    let halves = load("Name,Duration,Resources,Assignments\na,2,Ann,0:50.00\n").model;
    assert_eq!(halves, load("Name,Duration,Resources,Capacities\na,2,Ann[50%],Ann\n").model);
    assert_same(fixture("ganttproject.csv"), "Shell\n  Walls;5;;Ann;2027-03-01\n  Roof;5;2FS+2;Ann");
    let rows = "Shell\n  Survey;3;;Ann;2027-03-15\n  Café walls;5;2FS+2;Ann, Bob[2]\nRoof;4;2SS, 3FS-1;Bob";
    assert_noted(&assert_same(fixture("ganttproject-export.csv"), rows), "other tables");
}

#[test]
fn exports_survive_another_locale_and_small_edits() {
    let monday = String::from_utf8(fixture("monday-export.csv")).unwrap();
    for variant in
        [monday.replacen("Dependent On", "dependent_on", 1), monday.replacen("Café sketch", "Café\u{a0}sketch", 1)]
    {
        assert_eq!(load(variant).model.links, load(&monday).model.links);
    }
    assert_same("Outline number;Name;Duration\n1;A;3\n1,1;b;3\n", "A\n  b;3");
    assert_noted(&load("Outline number;Name;Duration\n;A;3\n1.1;b;3\n"), "no summaries: \"A\"");
    assert_same("Name,Duration,Resources\na,1,Ann\nb,1,Ａｎｎ\n", "a;1;;Ann\nb;1;;Ann");
}

#[test]
fn durations_follow_from_dates_and_the_calendar() {
    assert_same(fixture("no-duration.csv"), "Dig;5;;;2027-03-01\nPour;2;1");
    let mut options = ReadOptions::default();
    options.dates.add_holidays("2027-03-03").unwrap();
    let model = read_model(&fixture("no-duration.csv"), "input", &options).unwrap().model;
    assert_eq!(model.tasks[0].modes[0].duration.least(), 4);
    for (dates, cause) in [
        ("2027-03-02,2027-03-01", "finishes before it starts"),
        ("2027-03-06,2027-03-07", "no working time"),
        ("2027-03-01,soon", "not a date"),
        ("2027-03-01,#REF!", "holds the error"),
        ("2027-03-01,", "has no duration"),
        ("1/3/27,2/3/27", "may be"),
    ] {
        assert_refused(format!("Name,Start,Finish\na,{dates}\n"), 2, cause);
    }
}

#[test]
fn a_table_below_the_tasks_is_read_or_named() {
    let tasks = "Name,Duration,Resources\na,1,Crew\nb,2,Crew\n\n";
    let twin = load("Name,Duration,Resources,Capacities\na,1,Crew,Crew[3]\nb,2,Crew\n").model;
    assert_eq!(load(format!("{tasks}Staff\nResource,Capacity\nCrew,3\n")).model, twin);
    assert_same(format!("{tasks}Predecessor,Successor,Type,Lag\na,b,SS,2\n"), "a;1;;Crew\nb;2;1SS+2;Crew");
    assert_refused(format!("{tasks}Duration,Name\n4,c\n"), 5, "a second table of tasks");
    let numbered = "ID,Name,Duration\n1,a,2\n\n";
    for other in ["Holidays\nDate,Reason\n2027-03-26,Easter\n", "Material,Supplier,Tons\nSand,Acme,40\n"] {
        assert_noted(&assert_same(format!("{numbered}{other}"), "a;2"), "other tables");
    }
    assert_refused(format!("{numbered}X,b,soon\n3,c,1\n"), 4, "not a length");
}

#[test]
fn a_column_that_names_other_rows_is_refused_until_it_is_mapped() {
    let twin = load("ID,Name,Duration,Predecessors\n1,dig,1,\n2,pour,2,1\n").model;
    for (title, cell) in [("Comes behind", "dig"), ("Waits for", "1"), ("Logic", "1FS"), ("X", "1")] {
        let sheet = format!("ID,Name,Duration,{title}\n1,dig,1,\n2,pour,2,{cell}\n");
        assert_refused(&sheet, 3, &format!("--column \"{title}=Predecessors\""));
        assert_eq!(mapped(&sheet, &[&format!("{title}=predecessors")]).unwrap(), twin);
        assert_eq!(mapped(&sheet, &["D=ignore"]).unwrap().links, []);
    }
    for (title, cells) in [("Cost", ["", "1"]), ("Bay", ["2", "1"]), ("Trade", ["dig", "dig"])] {
        assert_same(
            format!("ID,Name,Duration,{title}\n1,dig,1,{}\n2,pour,2,{}\n", cells[0], cells[1]),
            "dig;1\npour;2",
        );
    }
}

#[test]
fn any_column_takes_any_role() {
    let sheet = "Taak;Uren;Owner;Duration\na;16;Ann;9\n";
    let model = mapped(sheet, &["taak=Name", "Uren=Duration (hours)", "Owner=ignore"]).unwrap();
    assert_eq!(model, load("Name,Duration\na,2\n").model);
    assert!(mapped(sheet, &["Taak=Name", "Urn=Duration"]).unwrap_err().message().contains("did you mean \"Uren\""));
    let mut options = ReadOptions::default();
    assert!(options.columns.set("Uren=Duraton").unwrap_err().contains("did you mean \"Duration\""));
    options.columns.set("Heads=Capacity").unwrap();
    options.capacities = read_capacities(b"Name,Heads\nAnn,4\n", "staff", &options).unwrap();
    let model = read_model(b"Name,Duration,Resources\na,1,Ann\n", "input", &options).unwrap().model;
    assert_eq!(model.resources[0].as_renewable().unwrap().capacity, 4);
}

#[test]
fn elapsed_time_survives_writing() {
    let mixed = "Name,Duration,Predecessors,Release\na,5 days,\nb,3 edays,1\nc,1 day,2SS-2 edays,7 days\n";
    let hours = "Name,Duration,Predecessors\na,12 hrs,\nb,36 ehrs,1FS+90 emins\n";
    for source in [fixture("elapsed-csv.csv"), mixed.into(), hours.into()] {
        for start in [None, Some("2027-03-01")] {
            let mut options = ReadOptions::default();
            start.iter().for_each(|start| options.dates.set_start(start).unwrap());
            let model = read_model(&source, "input", &options).unwrap().model;
            let sheet = Sheet::new(&model, None);
            assert_eq!(load(sheet.to_csv()).model, model, "{}", sheet.to_csv());
            assert_eq!(load(sheet.to_xlsx().unwrap()).model, model);
        }
    }
    assert!(Sheet::new(&load(fixture("elapsed-csv.csv")).model, None).to_csv().contains("1 day,1FS+7 edays"));
}
