//! Task sheets as text.

use gantline_formats::{Sheet, read_capacities};
use gantline_model::{LinkType, Model};

use super::*;

pub const HOUSE: &str = include_str!("../../../../examples/house.csv");

fn durations(model: &Model) -> Vec<i64> {
    model.tasks.iter().map(|task| task.modes[0].duration.least()).collect()
}

fn links(sheet: &str) -> Vec<(usize, usize, LinkType, i64, Option<i64>)> {
    load(sheet).model.links.iter().map(|it| (it.from.index(), it.to.index(), it.kind, it.min, it.max)).collect()
}

fn capacities(model: &Model) -> Vec<(&str, i64)> {
    model.resources.iter().map(|it| (it.name.as_str(), it.as_renewable().unwrap().capacity)).collect()
}

#[track_caller]
pub fn assert_noted(loaded: &Loaded, words: &str) {
    assert_eq!(loaded.notes.iter().filter(|note| note.contains(words)).count(), 1, "{words}: {:#?}", loaded.notes);
}

#[test]
fn a_sheet_survives_the_ways_in_which_people_save_it() {
    let plain = load(HOUSE);
    assert_eq!((plain.format, durations(&plain.model)), (Format::Csv, vec![3, 2, 2, 5, 4, 3, 4, 3, 2, 0]));
    for variant in [
        format!("2027 plan\n\n[draft], \"second\" try\n{HOUSE},,,,,\n,Total,28 days,,,\n"),
        format!("sep=;\r\n{}", HOUSE.replace(',', ";").replace('\n', ";\r\n\r\n")),
        HOUSE.replace(',', "\t").replace("2\t3\"", "2,3\"").replace("Plumber\tCrew", "Plumber,Crew"),
        HOUSE.replace(',', ", "),
        HOUSE.replace("Resource Names", "RESOURCE_NAMES ").replace("days", "Days").replace("FS", "fs"),
        HOUSE.replace(",Crew\"", ",crew\"").replace('ç', "c\u{327}").replace("\n2,", "\n2.0,"),
    ] {
        assert_eq!(load(&variant).model, plain.model, "{variant}");
    }
}

#[test]
fn lengths_are_read_in_any_unit_and_language() {
    for (heading, text, minutes) in [
        ("Duration", "180 hrs", 180 * 60),
        ("Duration", "1 mon", 20 * 480),
        ("Duration", "2d 4h 30m", 1230),
        ("Duration", "1,5 days?", 720),
        ("Duration", "2", 960),
        ("Duration (hours)", "2.5", 150),
        ("Dauer", "3 t", 1440),
        ("Durée", "2 s", 4800),
    ] {
        let model = load(format!("Name;{heading}\na;{text}\n")).model;
        assert_eq!(durations(&model)[0] * model.clock.unwrap().unit_minutes(), minutes, "{text}");
    }
    assert_eq!(load("Name,Duration\na,3 edays\n").model, load("Name,Duration\na,e3d\n").model);
    assert_ne!(load("Name,Duration\na,7 edays\n").model, load("Name,Duration\na,7 days\n").model);
}

#[test]
fn links_have_types_lags_and_maximums() {
    use LinkType::*;
    let sheet =
        |cells: &str| format!("ID\tName\tDuration\tPredecessors\tMax Lag\n1\tdig\t4\nA-2\tfill\t2\n3\tc\t1\t{cells}\n");
    assert_eq!(links(&sheet("1FS+50%, a-2SS-1 day")), [(0, 2, FinishToStart, 2, None), (1, 2, StartToStart, -1, None)]);
    assert_eq!(links(&sheet("1EE +1 Woche; Fill")), [(0, 2, FinishToFinish, 5, None), (1, 2, FinishToStart, 0, None)]);
    assert_eq!(links(&sheet("1SF+1,5 days,A-2")), [(0, 2, StartToFinish, 3, None), (1, 2, FinishToStart, 0, None)]);
    assert_eq!(links(&sheet("1\t3 days")), [(0, 2, FinishToStart, 0, Some(3))]);
    assert_eq!(links(&sheet("1, A-2\tA-2: 0"))[1], (1, 2, FinishToStart, 0, Some(0)));
    assert_eq!(links("Task,Days,Predecessors,Successors\na,1,,2\nb,1,1,3\nc,1\n").len(), 2);
}

#[test]
fn summaries_come_from_levels_numbering_or_indents() {
    let by_level = load("Name,Duration,Predecessors,Outline Level\nA,9,,1\nb,1,,2\nc,2,,2\nd,3,1,1\n").model;
    assert_eq!((durations(&by_level), by_level.links.len()), (vec![1, 2, 3], 2));
    assert_eq!(load("WBS,Name,Duration,Predecessors\n1,A,9\n1.1,b,1\n1.2,c,2\n2,d,3,A\n").model, by_level);
    assert_eq!(load("Name,Duration,Predecessors\nA,9\n   b,1\n   c,2\n d,3,1\n").model, by_level);
}

#[test]
fn dates_take_their_order_from_the_whole_sheet() {
    for (start, release, deadline, due) in [
        ("2027-03-01", "2027-03-03", "2027-03-12 00:00:00", "3 wks"),
        ("01/03/2027", "03/03/27", "12/03/2027", "19/03/2027"),
        ("Mon 3/1/27", "2", "Fri 3/12/27 5:00 PM", "March 19, 2027"),
        ("01.03.2027 08:00", "3. März 2027", "12-Mar-27", "15"),
    ] {
        let model =
            load(format!("Name;Duration;Start;Release;Deadline;Due\na;1;{start};{release};{deadline};{due}\n")).model;
        let task = &model.tasks[0];
        assert_eq!((task.release, task.deadline, task.due), (2, Some(10), Some(15)), "{start}");
        assert_eq!(model.clock.unwrap().start_text(0), "2027-03-01");
    }
    let pinned =
        load("Name,Duration,Project Start,Constraint Type,Constraint Date\na,2,2027-03-01,Must Start On,2027-03-08\n");
    assert_eq!((pinned.model.tasks[0].release, pinned.model.tasks[0].deadline), (5, Some(7)));
}

#[test]
fn what_is_assumed_or_not_honoured_is_named_once() {
    let loaded = load(
        "ID,Active,Task Mode,Name,Duration,Start,Dedlin,Resource Names,% Complete,Priority,Colour\n\
         1,Yes,Manually Scheduled,a,1 wk?,1/2/27,,\"Ann,Cement[5 tons]\",soon,500,red\n\
         2,No,Auto Scheduled,b,2 hrs,,1,,0%,500,\n",
    );
    assert_eq!((durations(&loaded.model), capacities(&loaded.model)), (vec![5], vec![("Ann", 1)]));
    for words in [
        "\"Task Mode\" can affect timing",
        "not understood and not honoured: \"soon\"",
        "did you mean \"deadline\"",
        "not read: \"Colour\"",
        "a week counts as 5 working days",
        "estimated",
        "Cement",
        "inactive",
        "no start date",
        "largest single demand",
    ] {
        assert_noted(&loaded, words);
    }
    assert!(loaded.notes.iter().all(|note| !note.contains("Priority")));
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused_at_its_line() {
    for (cells, cause) in [
        ("3 m", "different languages"),
        ("1,500 hrs", "may mean 1500 or 1.5"),
        ("", "has no duration"),
        ("-2", "negative"),
        ("soon", "not a length"),
        ("1;9", "refers to no task"),
        ("1;3", "itself"),
        ("1;1FS+1,2", "decimal comma"),
        ("1;1-2", "range"),
        ("1;#REF!", "holds the error"),
        ("1;1,2;3 days", "several predecessors"),
        ("1;;;01/02/2027", "may be 2027-02-01 or 2027-01-02"),
        ("1;;;2027-02-01", "--start"),
        ("1;;;;Crew[2", "not a list of resources"),
        ("1;;;;2", "not a resource"),
        ("1;;;;;x", "more cells than the header"),
        ("\"1", "never closed"),
    ] {
        assert_refused(
            format!("ID;Name;Duration;Predecessors;Max Lag;Deadline;Resources\n1;a;1\n2;b;1\n3;c;{cells}\n"),
            4,
            cause,
        );
    }
    assert_refused("ID,Name,Duration\n1,a,1\n1,b,1\n", 3, "earlier row");
    assert_refused("Name,Duration,duration\na,1,2\n", 1, "two columns");
    assert_refused("Name,Start\n", 1, "no Duration column");
    assert_refused("Name,Duration\n", 1, "no tasks");
    assert_refused("Name,Duration,Predecessors\na,1\n,,\nb,1\nc,1\nd,1,3\n", 6, "add an ID column");
}

#[test]
fn given_capacities_replace_a_files_own() {
    let read = |model: &str, sheet: &str, single: &str| {
        let mut options = ReadOptions::default();
        options.capacities = read_capacities(sheet.as_bytes(), "resources", &options)?;
        options.capacities.set(single).unwrap();
        read_model(model.as_bytes(), "input", &options)
    };
    let house = read(HOUSE, "Staff\nRESOURCE NAME;Max. Units\ncrew;500%\nPlumber;7\nRoofer;1\n", "Plumber=2").unwrap();
    assert_eq!(capacities(&house.model), [("Crew", 5), ("Plumber", 2)]);
    assert_noted(&house, "Roofer");
    assert_eq!(capacities(&read(PATTERSON, "Name,Capacity\n", "R1=120").unwrap().model)[0], ("R1", 120));
    assert!(read(PATTERSON, "Name,Capacity\n", "R1=50%").unwrap_err().message().contains("whole number"));
    let error = read(HOUSE, "Name,Max Units\nCrew,300\n", "Crew=3").unwrap_err().to_string();
    assert!(error.starts_with("resources:2:6") && error.contains("units or percent"), "{error}");
}

#[test]
fn a_named_code_page_keeps_the_names() {
    let mut options = ReadOptions::default();
    options.encoding = Some("windows-1251".into());
    assert_eq!(read_model(b"Name;Duration\n\xc4\xee\xec;1\n", "input", &options).unwrap().model.tasks[0].name, "Дом");
}

#[test]
fn a_written_sheet_keeps_limits_and_odd_names_or_says_what_it_lacks() {
    let model = load(
        "Name\tDuration\tPredecessors\tResources\tMax Lag\tRelease\tDeadline\tProject Start\n\
         \"say \"\"a,\nb\"\"\"\t4 hrs\t\tSmith, Ann[50%]; 7[2]\t\t1 day\t\t2027-03-01\n\
         -b\t2 days\t1SS-1 hr, 1FF\t\t1FF: 3 days\t\t2027-03-12\n",
    )
    .model;
    let sheet = Sheet::new(&model, None);
    assert_eq!(load(sheet.to_csv()).model, model);
    assert_eq!(load(sheet.to_xlsx().unwrap()).model, model);
    assert!(sheet.notes().is_empty());
    assert!(Sheet::new(&load(MULTI_MODE).model, None).notes()[0].contains("the choice of modes; stocks"));
}

#[test]
fn a_count_after_a_name_is_units_where_the_sheet_points_that_way() {
    let sheet =
        |first: &str, second: &str| load(format!("Name,Duration,Resources,Capacities\na,1,{first}\nb,1,{second}\n"));
    for (written, meant) in [
        (["Crew (2)", "crew"], ["Crew[2]", "crew"]),
        (["Crew (2)", "Crew(3)"], ["Crew[2]", "Crew[3]"]),
        (["Bob x2", ",Bob[3]"], ["Bob[2]", ",Bob[3]"]),
        (["Ann (50%)", "Ann × 2"], ["Ann[50%]", "Ann[2]"]),
    ] {
        let loaded = sheet(written[0], written[1]);
        assert_eq!(loaded.model, sheet(meant[0], meant[1]).model, "{written:?}");
        assert_noted(&loaded, "is read as units");
    }
    let alone = sheet("Crew (2)", "Crew (2)");
    assert_eq!(capacities(&alone.model), [("Crew (2)", 1)]);
    assert_noted(&alone, r#"for units write "Crew[2]": "Crew (2)""#);
    let listed = sheet("Crew (2),Crew (2)", "Crew,Crew[4]");
    assert_eq!(capacities(&listed.model), [("Crew (2)", 1), ("Crew", 4)]);
    assert!(!listed.notes.concat().contains("the number in"), "{:?}", listed.notes);
    assert_noted(&sheet("Ann & Bob", "Ann"), r#"separate several by commas: "Ann & Bob""#);
}

#[test]
fn a_misspelt_timing_heading_is_refused() {
    for (written, known) in [
        ("Predecesors", "Predecessors"),
        ("Predessesors", "Predecessors"),
        ("Sucessors", "Successors"),
        ("Resorces", "resources"),
        ("Dedline", "Deadline"),
        ("Max Lg", "Max Lag"),
    ] {
        let sheet = format!("Task,Days,Owner,{written}\na,1,Ann,\nb,1,Ann,1\n");
        assert_refused(sheet, 1, &format!("unknown heading {written:?}; did you mean {known:?}?"));
    }
    assert_refused("ID,Name,Duraton\n1,a,1\n", 1, r#"did you mean "Duration"?"#);
    for other in ["Headline", "Baseline", "Resource Rate", "Project State", "Release Note", "Source"] {
        assert_noted(&load(format!("Task,Days,{other}\na,1,x\n")), other);
    }
    assert_eq!(links("Task,Days,Predecessors,Predecesors\na,1,,b\nb,1,a,\n").len(), 1);
    assert_eq!(links("Task,Days,Predecesors\na,1,\n"), []);
}

#[test]
fn people_are_the_resources_if_no_other_column_gives_any() {
    for heading in ["Owner", "Who", "Assignee"] {
        let loaded = load(format!("Task,Duration,{heading}\na,1,Ann\n"));
        assert_eq!(capacities(&loaded.model), [("Ann", 1)]);
        assert_noted(&loaded, &format!("column {heading:?} is read as the tasks' resources"));
        assert_noted(&loaded, "in this sheet, numbers without a unit are working days");
        assert_eq!(capacities(&load(format!("Task,Days,{heading},Resources\na,1,Ann,Crew\n")).model), [("Crew", 1)]);
    }
}

#[test]
fn names_that_look_like_counts_are_read_back() {
    let model = load("Name,Duration,Resources\na,1,Crew (2)[1]\nb,1,Crew (3)[1]\nc,1,Crew\n").model;
    assert_eq!(capacities(&model), [("Crew (2)", 1), ("Crew (3)", 1), ("Crew", 1)]);
    let sheet = Sheet::new(&model, None);
    assert_eq!(load(sheet.to_csv()).model, model);
    assert_eq!(load(sheet.to_xlsx().unwrap()).model, model);
}

#[test]
fn the_note_on_a_lost_kind_of_duration_says_what_is_written() {
    for (duration, words, written) in [
        (r#"{"levels": [2, 4]}"#, "criticality levels (the top level is written)", 4),
        (r#"{"min": 2, "max": 4}"#, "ranges of durations (the least is written)", 2),
        (r#"{"best": 2, "worst": 4}"#, "uncertain durations (the worst case is written)", 4),
    ] {
        let sheet = Sheet::new(&load(format!(r#"{{"tasks": [{{"name": "a", "duration": {duration}}}]}}"#)).model, None);
        assert_eq!(sheet.notes(), [format!("the sheet does not hold these parts of the model: {words}")]);
        assert_eq!(durations(&load(sheet.to_csv()).model), [written]);
    }
}
