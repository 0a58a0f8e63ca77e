//! Reading Microsoft Project XML.

use gantline_model::{CapacityChange, Interval, Model};

use super::*;

/// The sample, with `extra` added to the element in which `anchor` stands.
fn with(anchor: &str, extra: &str) -> String {
    assert!(PROJECT_XML.contains(anchor));
    PROJECT_XML.replacen(anchor, &format!("{anchor}{extra}"), 1)
}

#[track_caller]
fn noted(text: String, note: &str) -> Model {
    let loaded = load(text);
    assert_eq!(loaded.notes.iter().filter(|it| it.contains(note)).count(), 1, "{:#?}", loaded.notes);
    loaded.model
}

const DIG: &str = "<Name>Dig</Name>";

#[test]
fn whole_days_are_counted_in_working_days() {
    let model = load(PROJECT_XML).model;
    let tasks: Vec<_> = model.tasks.iter().map(|task| (task.name.as_str(), task.modes[0].duration.most())).collect();
    assert_eq!(tasks, [("Dig", 4), ("Pour", 2), ("Façade", 3)]);
    let links: Vec<_> = model.links.iter().map(|link| (link.from.index(), link.to.index(), link.min)).collect();
    assert_eq!(links, [(0, 1, 0), (1, 2, 1)]);
    let crew = model.resources[0].as_renewable().unwrap();
    assert_eq!((crew.capacity, crew.whole, &crew.breaks[..]), (150, 100, &[Interval::new(5, 7)][..]));
    assert_eq!((model.tasks[2].due, model.horizon), (Some(14), None));
    assert_eq!(model.tasks[1].outline, ["Groundwork"]);
}

#[test]
fn the_unit_is_the_longest_that_is_exact() {
    let model = noted(PROJECT_XML.replace("PT16H", "PT14H"), "units of 2 working hours");
    assert_eq!(model.tasks[1].modes[0].duration.most(), 7);
}

#[test]
fn a_percentage_lag_goes_by_the_predecessor() {
    let text = with("<PredecessorUID>2</PredecessorUID>", "<LinkLag>-25</LinkLag><LagFormat>19</LagFormat>");
    assert_eq!(load(text).model.links[0].min, -1);
}

#[test]
fn constraints_become_windows() {
    let windows = [(2, 2, Some(6)), (3, 0, Some(2)), (4, 2, None), (5, 0, Some(6)), (6, 0, None), (7, 0, Some(2))];
    for (kind, release, deadline) in windows {
        let constraint =
            format!("<ConstraintType>{kind}</ConstraintType><ConstraintDate>2027-03-03T08:00:00</ConstraintDate>");
        let dig = &load(with(DIG, &constraint)).model.tasks[0];
        // A finish that is fixed so early moves the project's start two days back.
        let shift = if kind == 3 { 2 } else { 0 };
        assert_eq!((dig.release, dig.deadline), (release, deadline.map(|end| end + shift)), "type {kind}");
    }
}

#[test]
fn availability_is_capacity_over_time() {
    let period = "<AvailabilityPeriods><AvailabilityPeriod><AvailableFrom>2027-03-03T00:00:00</AvailableFrom>\
        <AvailableTo>2027-03-12T23:59:00</AvailableTo><AvailableUnits>2</AvailableUnits>\
        </AvailabilityPeriod></AvailabilityPeriods>";
    let model = load(with("<Name>Crew</Name>", period)).model;
    let crew = model.resources[0].as_renewable().unwrap();
    assert_eq!((crew.capacity, &crew.changes[..]), (0, &[CapacityChange::new(2, 9, 200)][..]));
}

#[test]
fn exceptions_recur() {
    let rules = [
        ("<Type>2</Type><Month>4</Month><MonthDay>3</MonthDay>", "05-03"),
        ("<Type>3</Type><Month>4</Month><MonthItem>4</MonthItem><MonthPosition>4</MonthPosition>", "05-31"),
        ("<Type>4</Type><Period>2</Period><MonthDay>31</MonthDay>", "03-31 05-31"),
        ("<Type>5</Type><MonthItem>8</MonthItem><MonthPosition>1</MonthPosition>", "03-12 04-09 05-14"),
        ("<Type>6</Type><Period>6</Period><DaysOfWeek>34</DaysOfWeek>", "03-05 04-12 04-16 05-24 05-28"),
        ("<Type>7</Type><Period>40</Period>", "03-05 04-14 05-24"),
        (
            "<Type>7</Type><Period>7</Period><EnteredByOccurrences>1</EnteredByOccurrences><Occurrences>2</Occurrences>",
            "03-05 03-12",
        ),
    ];
    for (rule, expected) in rules {
        let text = PROJECT_XML.replace("03-05T23", "05-31T23").replacen("<Type>1</Type>", rule, 1);
        let clock = load(text).model.clock.unwrap();
        let days: Vec<_> =
            clock.calendar().exceptions().iter().map(|(date, _)| date.to_string()[5..].to_owned()).collect();
        assert_eq!(days.join(" "), expected, "{rule}");
    }
}

#[test]
fn a_work_week_yields_to_exceptions() {
    let week = "<WorkWeeks><WorkWeek><TimePeriod><FromDate>2027-03-01</FromDate><ToDate>2027-03-14</ToDate></TimePeriod>\
        <WeekDays><WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime>\
        <FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay></WeekDays>\
        </WorkWeek></WorkWeeks>";
    let clock = load(with("<Name>Site</Name>", week)).model.clock.unwrap();
    let minutes = |day: &str| clock.calendar().hours_on(day.parse().unwrap()).minutes();
    assert_eq!(["2027-03-05", "2027-03-12", "2027-03-19"].map(minutes), [0, 240, 480]);
}

#[test]
fn what_is_not_honoured_is_named_once() {
    noted(with("<Name>Groundwork</Name>", "<ConstraintType>1</ConstraintType>"), "on summaries: \"Groundwork\"");
    noted(with(DIG, "<LevelingDelay>4800</LevelingDelay>"), "levelled afresh: \"Dig\"");
    noted(with("<Units>0.5</Units>", "<WorkContour>3</WorkContour>"), "full units: \"Pour\"");
    assert_eq!(noted(with(DIG, "<Active>0</Active>"), "inactive tasks").tasks.len(), 2);
    assert_eq!(noted(PROJECT_XML.replace("Pour", "Dig"), "share a name").tasks[1].name, "Dig (3)");
}

#[test]
fn a_task_under_way_stands_for_its_remaining_work() {
    let progress = "<ActualStart>2027-02-25T08:00:00</ActualStart><RemainingDuration>PT8H0M0S</RemainingDuration>\
        <Baseline><Number>0</Number><Start>2027-02-22T08:00:00</Start><Finish>2027-02-23T17:00:00</Finish></Baseline>";
    let model = load(with("<Name>Pour</Name>", progress)).model;
    let pour = &model.tasks[1];
    assert_eq!((model.tasks[0].release, pour.release, pour.modes[0].duration.least()), (2, 1, 1));
    assert_eq!(pour.tracked().percent_complete, 50);
    assert_eq!(pour.tracked().baseline.unwrap().1.to_string(), "2027-02-23T17:00");
    assert!(model.links.iter().any(|link| link.to.index() == 1));
    assert_eq!(load(gantline_formats::model_to_json(&model)).model, model);
}

#[test]
fn a_projectlibre_file_and_a_declared_encoding_are_read() {
    let model = load(PROJECT_XML).model;
    let pod = [b"\xac\xed\0\x05t\0@@@@@@@@@@ProjectLibreSeparator_MSXML@@@@@@@@@@", PROJECT_XML.as_bytes()].concat();
    assert_eq!(load(pod).model, model);
    let text = PROJECT_XML.replace("UTF-8", "windows-1251").replace("Façade", "Фасад");
    assert_eq!(load(encoding_rs::WINDOWS_1251.encode(&text).0).model.tasks[2].name, "Фасад");
}

#[test]
fn faults_are_placed_and_named() {
    assert_refused(PROJECT_XML.replace("PT32H0M0S", "P4DT0H"), 17, "<Duration> must be hours");
    assert_refused(PROJECT_XML.replace("PredecessorUID>2", "PredecessorUID>9"), 19, "UID 9, which no task has");
    assert_refused(PROJECT_XML.replace("PredecessorUID>2", "PredecessorUID>1"), 18, "a summary to a task under it");
    assert_refused(with("<Name>Site</Name>", "<BaseCalendarUID>2</BaseCalendarUID>"), 6, "based on itself");
    assert_refused(PROJECT_XML.replace("</Project>", ""), 31, "cut short");
    assert_refused("<?xml version=\"1.0\"?><Workbook/>", 1, "not a Microsoft Project file");
    assert_refused("<Project>".repeat(100_000), 1, "nested more than");
}

#[test]
fn overlapping_exceptions_go_by_their_kind_in_any_order() {
    // Each falls on Friday 2027-04-02, and on other days too.
    let rules = [
        "<Type>6</Type><DaysOfWeek>32</DaysOfWeek>",
        "<Type>4</Type><MonthDay>2</MonthDay>",
        "<Type>2</Type><Month>3</Month><MonthDay>2</MonthDay>",
        "<Type>7</Type><Period>3</Period>",
        "<Type>6</Type><DaysOfWeek>32</DaysOfWeek><EnteredByOccurrences>1</EnteredByOccurrences><Occurrences>1</Occurrences>",
    ];
    let exception = |rank: usize| {
        format!(
            "<Exception><TimePeriod><FromDate>2027-04-02</FromDate><ToDate>2029-01-01</ToDate></TimePeriod>{}\
            <WorkingTimes><WorkingTime><FromTime>01:00</FromTime><ToTime>0{}:00</ToTime></WorkingTime></WorkingTimes>\
            </Exception>",
            rules[rank],
            rank + 2,
        )
    };
    for (low, high) in (0..rules.len()).flat_map(|high| (0..high).map(move |low| (low, high))) {
        for pair in [[low, high], [high, low]] {
            let clock = load(with("<Exceptions>", &pair.map(exception).concat())).model.clock.unwrap();
            let minutes = clock.calendar().hours_on("2027-04-02".parse().unwrap()).minutes();
            assert_eq!(minutes, 60 * (high as i64 + 1), "{pair:?}");
        }
    }
}

#[test]
fn a_recurrence_without_a_last_day_counts_its_occurrences() {
    let rule = "<Type>6</Type><DaysOfWeek>32</DaysOfWeek><Occurrences>3</Occurrences>";
    let text = PROJECT_XML.replace("<ToDate>2027-03-05T23:59:00</ToDate>", "").replacen("<Type>1</Type>", rule, 1);
    let clock = load(text).model.clock.unwrap();
    let days: Vec<_> = clock.calendar().exceptions().iter().map(|(date, _)| date.to_string()).collect();
    assert_eq!(days, ["2027-03-05", "2027-03-12", "2027-03-19"]);
}

#[test]
fn a_fault_that_leaves_the_schedule_alone_is_a_note() {
    let (units, period) =
        ("<Units>0.5</Units>", "<TimePeriod><FromDate>2027-03-01</FromDate><ToDate>2027-04-01</ToDate></TimePeriod>");
    let weekly = format!("<Exception>{period}<Type>6</Type><DayWorking>0</DayWorking></Exception>");
    let cases = [
        (DIG, "<Priority>high</Priority>", "<Priority>"),
        (DIG, "<ID>x</ID>", "<ID>"),
        (DIG, "<Start>NA</Start>", "<Start>"),
        (DIG, "<Deadline>NA</Deadline>", "<Deadline>"),
        (DIG, "<LevelingDelay>PT0H</LevelingDelay>", "<LevelingDelay>"),
        (DIG, "<PredecessorLink><Type>1</Type></PredecessorLink>", "no predecessor"),
        ("<Name>Groundwork</Name>", "<Duration>-</Duration>", "<Duration>"),
        ("<PredecessorUID>2</PredecessorUID>", "<LagFormat>d</LagFormat>", "<LagFormat>"),
        ("</StartDate>", "<MinutesPerDay>0</MinutesPerDay>", "<MinutesPerDay>"),
        (units, "<Work>-PT8H</Work>", "<Work>"),
        (units, "<Finish>NA</Finish>", "<Finish>"),
        (units, "<WorkContour>flat</WorkContour>", "<WorkContour>"),
        ("<Assignments>", "<Assignment><TaskUID>77</TaskUID></Assignment>", "no task of the file"),
        ("</Resource>", "<Resource><Name>Idle</Name></Resource>", "without a UID"),
        ("</Resource>", "<Resource><UID>2</UID><MaxUnits>all</MaxUnits></Resource>", "<MaxUnits>"),
        ("</Resource>", "<Resource><UID>2</UID><MaxUnits>-1</MaxUnits></Resource>", "no task uses"),
        ("<Calendars>", "<Calendar><Name>Spare</Name></Calendar>", "without a UID"),
        ("<Exceptions>", "<Exception><DayWorking>0</DayWorking></Exception>", "without dates"),
        ("<Exceptions>", &weekly, "on which days"),
        ("<Name>Site</Name>", "<WorkWeeks><WorkWeek/></WorkWeeks>", "without dates"),
        ("<Name>Site</Name>", "<WeekDays><WeekDay/></WeekDays>", "<DayType>"),
    ];
    let plain = load(PROJECT_XML).model;
    for (anchor, extra, note) in cases {
        let model = noted(with(anchor, extra), note);
        assert_eq!((&model.tasks, &model.links, &model.clock), (&plain.tasks, &plain.links, &plain.clock), "{extra}");
    }
}

#[test]
fn the_same_fault_is_refused_where_the_schedule_depends_on_it() {
    assert_refused(with(DIG, "<Manual>1</Manual><Start>NA</Start>"), 17, "<Start> must be a date");
    assert_refused(with("<LinkLag>4800</LinkLag>", "<LagFormat>d</LagFormat>"), 23, "<LagFormat> must be");
    assert_refused(PROJECT_XML.replace(">1.5<", ">all<"), 27, "<MaxUnits> must be");
}

#[test]
fn entities_and_hidden_nesting_are_refused() {
    let (text, uses) = ("x".repeat(200_000), "&a;".repeat(20_000));
    assert_refused(
        format!("<!DOCTYPE Project [<!ENTITY a \"{text}\">]><Project>{uses}</Project>"),
        1,
        "declares entities",
    );
    let deep = "<a>".repeat(100_000);
    assert_refused(format!("<!DOCTYPE Project SYSTEM \"<!--\"><Project>{deep}-->"), 1, "not closed");
    assert_refused(format!("<Project>{}", "<a><!--></a>-->".repeat(100_000)), 1, "nested more than");
    let declared = PROJECT_XML.replace("<Project ", "<!DOCTYPE Project><!-- <!ENTITY --><Project ");
    assert_eq!(load(declared).model, load(PROJECT_XML).model);
}
