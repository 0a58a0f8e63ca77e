//! A planner's own file comes back with new dates, and with nothing else changed.

use gantline::{DateTime, Export, Loaded, Options, Outcome, OutputFormat, ReadOptions, Task};

const ROUNDTRIP: &str = include_str!("faults/roundtrip.xml");
const FITOUT: &str = include_str!("faults/fitout.xml");

/// A file that has been solved.
struct Solved {
    loaded: Loaded,
    outcome: Outcome,
}

impl Solved {
    fn new(bytes: impl AsRef<[u8]>) -> Self {
        Self::reading(bytes, &ReadOptions::default())
    }

    fn from_march(bytes: impl AsRef<[u8]>) -> Self {
        let mut options = ReadOptions::default();
        options.dates.set_start("2027-03-01").unwrap();
        Self::reading(bytes, &options)
    }

    fn reading(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Self {
        let loaded = gantline::read_model_from(bytes.as_ref(), "plan", options).unwrap();
        let outcome = gantline::solve(&loaded.model, &Options::new().threads(1).work_limit(100_000)).unwrap();
        Self { loaded, outcome }
    }

    fn export(&self) -> Export<'_> {
        Export::result(&self.loaded.model, &self.outcome)
    }

    fn bytes(&self, format: OutputFormat) -> Vec<u8> {
        self.export().source(self.loaded.source.as_ref()).render(format).unwrap().bytes
    }

    fn text(&self, format: OutputFormat) -> String {
        String::from_utf8(self.bytes(format)).unwrap()
    }

    fn dates(&self) -> Vec<(String, (DateTime, DateTime))> {
        let (model, schedule) = (&self.loaded.model, self.outcome.schedule.as_ref().unwrap());
        let rows = model.tasks.iter().zip(schedule.tasks.iter().flatten()).filter(|(task, _)| !task.helper);
        let clock = model.clock.as_ref().unwrap();
        rows.map(|(task, at)| (task.name.clone(), clock.task_moments(task, at))).collect()
    }
}

/// The XML without the elements of these names.
fn without(xml: &str, names: &[&str]) -> String {
    names.iter().fold(xml.to_owned(), |xml, name| {
        let (open, close) = (format!("<{name}>"), format!("</{name}>"));
        xml.split(&open).map(|part| part.split_once(&close).map_or(part, |(_, rest)| rest)).collect()
    })
}

fn task_line<'a>(xml: &'a str, uid: &str) -> &'a str {
    xml.lines().find(|line| line.starts_with(&format!("<Task><UID>{uid}<"))).unwrap()
}

fn project(tasks: &str, assignments: &str) -> String {
    let resources = "<Resources><Resource><UID>1</UID><Name>Ann</Name><MaxUnits>1</MaxUnits></Resource></Resources>";
    let head = "<Project><StartDate>2027-03-01T08:00:00</StartDate>";
    format!("{head}<Tasks>\n{tasks}</Tasks>{resources}<Assignments>{assignments}</Assignments></Project>")
}

#[test]
fn a_project_gets_dates_and_keeps_all_else() {
    let first = Solved::new(ROUNDTRIP);
    let written = first.text(OutputFormat::Mspdi);
    assert_eq!(without(&written, &["Start", "Finish"]), without(ROUNDTRIP, &["Start", "Finish"]));
    for untouched in ["41", "61"] {
        assert_eq!(task_line(&written, untouched), task_line(ROUNDTRIP, untouched));
    }
    assert!(task_line(&written, "57").contains("<Finish>2027-03-08T17:00:00</Finish><Duration>"), "{written}");
    assert_eq!(Solved::new(&written).text(OutputFormat::Mspdi), written);
}

#[test]
fn a_levelled_plan_is_held_by_delays() {
    let first = Solved::new(FITOUT);
    let written = first.text(OutputFormat::Mspdi);
    let fields = ["Start", "Finish", "Stop", "Resume", "LevelingDelay", "LevelingDelayFormat"];
    assert_eq!(without(&written, &fields), without(FITOUT, &fields));
    assert!(written.contains("<LevelingDelay>"));
    let again = Solved::new(&written);
    assert!(again.outcome.objective < first.outcome.objective || again.dates() == first.dates());
}

#[test]
fn a_delay_is_elapsed_time_and_the_work_of_an_assignment_moves_along() {
    let week = "<Start>2027-03-01T08:00:00</Start><Finish>2027-03-05T17:00:00</Finish>";
    let task = |uid, rest| format!("<Task><UID>{uid}</UID>{week}<Duration>PT40H0M0S</Duration>{rest}</Task>\n");
    let link =
        "<LevelingDelay>4800</LevelingDelay><PredecessorLink><PredecessorUID>1</PredecessorUID></PredecessorLink>";
    let tasks = task(1, "") + &task(2, "") + &task(3, link);
    let tuesday = "<Start>2027-03-02T08:00:00</Start><Finish>2027-03-02T17:00:00</Finish>";
    let spread = |kind| format!("<TimephasedData><Type>{kind}</Type>{tuesday}</TimephasedData>");
    let assignment = |uid| {
        let names = format!("<TaskUID>{uid}</TaskUID><ResourceUID>1</ResourceUID>");
        format!("<Assignment>{names}{week}{}{}</Assignment>", spread(1), spread(4))
    };
    let written = Solved::new(project(&tasks, &(assignment(1) + &assignment(2)))).text(OutputFormat::Mspdi);
    let next_week = "<Start>2027-03-08T08:00:00</Start><Finish>2027-03-12T17:00:00</Finish>";
    let delay = "<LevelingDelay>100800</LevelingDelay><LevelingDelayFormat>8</LevelingDelayFormat>";
    assert_eq!(task_line(&written, "1"), task(1, "").trim_end());
    assert_eq!(task_line(&written, "2"), task(2, delay).replace(week, next_week).trim_end());
    assert!(task_line(&written, "3").contains("<LevelingDelay>0<"), "{written}");
    let moved = assignment(2).replace(week, next_week).replacen("03-02", "03-09", 2);
    assert!(written.contains(&(assignment(1) + &moved)), "{written}");
}

#[test]
fn a_changed_model_is_not_written_back() {
    let mut solved = Solved::new(ROUNDTRIP);
    solved.loaded.model.add_task(Task::new("more", 1));
    solved.outcome = gantline::solve(&solved.loaded.model, &Options::new()).unwrap();
    let error = solved.export().source(solved.loaded.source.as_ref()).render(OutputFormat::Mspdi).unwrap_err();
    assert!(error.to_string().contains("no longer has the tasks"), "{error}");
}

#[test]
fn no_new_file_shows_a_lag_as_a_task() {
    let first = Solved::new(ROUNDTRIP);
    assert!(first.loaded.model.tasks.iter().any(|task| task.helper));
    let finishes = |solved: &Solved| solved.dates().iter().map(|(_, dates)| dates.1).collect::<Vec<_>>();
    for format in [OutputFormat::Mspdi, OutputFormat::Xer, OutputFormat::Csv] {
        let bytes = first.export().render(format).unwrap().bytes;
        let text = String::from_utf8_lossy(&bytes).into_owned();
        assert!(!text.contains("lag:"), "{format:?}");
        let again = Solved::new(bytes);
        assert!(again.loaded.model.tasks[0].is_finished() && again.loaded.model.tasks[0].due.is_none(), "{format:?}");
        assert!(format != OutputFormat::Csv || text.contains("Dig,5 days,"), "{text}");
        // A sheet has no place for Ann's leave.
        assert!(format == OutputFormat::Csv || finishes(&again) == finishes(&first), "{format:?}");
    }
}

#[test]
fn a_new_xer_file_reads_back_with_the_same_dates() {
    let first = Solved::new(FITOUT);
    let mut dates = [first.dates(), Solved::new(first.bytes(OutputFormat::Xer)).dates()];
    dates.iter_mut().for_each(|dates| dates.sort());
    assert_eq!(dates[0], dates[1]);
}

/// Three activities of a day on one crane, in this order of urgency, and one that follows the first.
const CRANE: &[u8] = b"ERMHDR\t8.2\r
%T\tPROJECT\r
%F\tproj_id\tclndr_id\tlast_recalc_date\tplan_start_date\tscd_end_date\r
%R\t1\t1\t2027-03-01 08:00\t2027-03-01 08:00\t2027-03-04 16:00\r
%T\tCALENDAR\r
%F\tclndr_id\tclndr_name\tday_hr_cnt\tclndr_data\r
%R\t1\tMon-Thu\t8\t(0||CalendarData()((0||DaysOfWeek()((0||1()())(0||2()((0||0(s|08:00|f|16:00)())))\
(0||3()((0||0(s|08:00|f|16:00)())))(0||4()((0||0(s|08:00|f|16:00)())))(0||5()((0||0(s|08:00|f|16:00)())))\
(0||6()())(0||7()())))))\r
%T\tRSRC\r
%F\trsrc_id\trsrc_name\trsrc_type\r
%R\t7\tKr\xe4ne\tRT_Equip\r
%T\tRSRCRATE\r
%F\trsrc_id\tmax_qty_per_hr\tstart_date\r
%R\t7\t1\t2027-01-01 00:00\r
%T\tTASK\r
%F\ttask_id\tproj_id\tclndr_id\ttask_type\tstatus_code\ttask_code\ttask_name\tremain_drtn_hr_cnt\tearly_start_date\t\
early_end_date\tcstr_type\tcstr_date\r
%R\t1\t1\t1\tTT_Task\tTK_NotStart\tA\tTr\xe4ger\t8\t2027-03-01 08:00\t2027-03-01 16:00\r
%R\t2\t1\t1\tTT_Task\tTK_NotStart\tB\tRoof\t8\t2027-03-01 08:00\t2027-03-01 16:00\tCS_MEOB\t2027-03-02 16:00\r
%R\t3\t1\t1\tTT_Task\tTK_NotStart\tC\tStairs\t8\t2027-03-01 08:00\t2027-03-01 16:00\r
%R\t4\t1\t1\tTT_Task\tTK_NotStart\tD\tBolts\t24\t2027-03-02 08:00\t2027-03-04 16:00\r
%R\t5\t1\t1\tTT_Task\tTK_NotStart\tE\tRails\t8\t2027-03-02 08:00\t2027-03-02 16:00\r
%T\tTASKPRED\r
%F\ttask_id\tpred_task_id\tpred_type\tlag_hr_cnt\r
%R\t4\t1\tPR_FS\t0\r
%R\t5\t3\tPR_FS\t0\r
%T\tTASKRSRC\r
%F\ttask_id\trsrc_id\tremain_qty\tremain_qty_per_hr\trestart_date\treend_date\r
%R\t1\t7\t8\t1\t2027-03-01 08:00\t2027-03-01 16:00\r
%R\t2\t7\t8\t1\t2027-03-01 08:00\t2027-03-01 16:00\r
%R\t3\t7\t8\t1\t2027-03-01 08:00\t2027-03-01 12:00\r
%E\r
";

#[test]
fn an_xer_file_pins_only_the_activities_that_wait() {
    let written = Solved::new(CRANE).bytes(OutputFormat::Xer);
    let lines = |bytes: &[u8]| bytes.split(|&byte| byte == b'\n').map(<[u8]>::to_vec).collect::<Vec<_>>();
    let changed = lines(&written).into_iter().zip(lines(CRANE)).filter(|(new, old)| new != old);
    let changed: Vec<_> = changed.map(|(new, _)| String::from_utf8(new).unwrap().replace("2027-03-", "")).collect();
    let endings = [
        "\tcstr_date\tcstr_date2\tcstr_type2\r",
        "Roof\t8\t02 08:00\t02 16:00\tCS_MEOB\t02 16:00\t02 08:00\tCS_MSOA\r",
        "Stairs\t8\t03 08:00\t03 16:00\tCS_MSOA\t03 08:00\r",
        "Rails\t8\t04 08:00\t04 16:00\r",
        "%R\t2\t7\t8\t1\t02 08:00\t02 16:00\r",
        "%R\t3\t7\t8\t1\t03 08:00\t03 12:00\r",
    ];
    assert!(
        changed.len() == endings.len() && changed.iter().zip(endings).all(|(line, end)| line.ends_with(end)),
        "{changed:#?}"
    );
    assert_eq!(Solved::new(&written).bytes(OutputFormat::Xer), written);
}

#[test]
fn a_sheet_keeps_its_columns_and_gets_the_usual_ones() {
    let written = Solved::from_march(include_str!("faults/keep-columns.csv")).text(OutputFormat::Csv);
    let expected = "ID,Name,Duration,Predecessors,Notes,Cost,Start,Finish,Outline Level,Project Start\n\
        A10,Dig,5,,permit 7,500,2027-03-01,2027-03-05,1,2027-03-01\n\
        A20,Pour,2,A10,C30 mix,900,2027-03-08,2027-03-09,1,\n";
    assert_eq!(written, expected);
    assert_eq!(Solved::new(&written).text(OutputFormat::Csv), expected);
}

#[test]
fn a_sheet_keeps_its_encoding_separator_quotes_and_dates() {
    let sheet = |finish: &str, added: [&str; 3]| {
        format!(
            "Bauplan\r\nID;Name;Duration;Start;Finish;Predecessors{}\r\n\
            1;\"Träger; roh\";2;01.03.27;\"{finish}\";{}\r\n\r\n2;'=Dach;1;03.03.27;03.03.27;1{}",
            added[0], added[1], added[2]
        )
    };
    let given = sheet("09.03.27", [""; 3]);
    let expected = sheet("02.03.27", [";Outline Level;Project Start", ";1;2027-03-01", ";1;"]);
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}\u{1a}").into(),
        |text| text.chars().map(|letter| letter as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        assert_eq!(Solved::new(encode(&given)).bytes(OutputFormat::Csv), encode(&expected));
    }
}

#[test]
fn copies_of_columns_never_override_an_edit() {
    let sheet = "WBS,Activity,Days,Depends On,Pieces\n1,Shell,,,\n1.1,=Dig,2,,40\n1.2,Pour,1,=Dig,7\n";
    let written = Solved::from_march(sheet).text(OutputFormat::Csv);
    let lines: Vec<_> = written.lines().collect();
    let copies = "Copies by Gantline (not read),ID,Name,Duration,Predecessors,Outline Level";
    assert_eq!(lines[0], format!("WBS,Activity,Days,Depends On,Pieces,Start,Finish,Project Start,{copies}"));
    assert_eq!(lines[1], "1,Shell,,,,2027-03-01,2027-03-03,2027-03-01,,1,Shell,,,1");
    assert_eq!(lines[2], "1.1,=Dig,2,,40,2027-03-01,2027-03-02,,,2,'=Dig,2 days,,2");
    let edited = Solved::new(written.replace("=Dig,2,", "=Dig,4,")).text(OutputFormat::Csv);
    assert_eq!(edited.lines().next(), Some(lines[0]));
    assert_eq!(edited.lines().nth(2), Some("1.1,=Dig,4,,40,2027-03-01,2027-03-04,,,2,'=Dig,4 days,,2"));
}

#[test]
fn a_column_that_cannot_take_the_dates_gets_a_second() {
    let solved = Solved::from_march("ID,Name,Duration,Finish,Cost\n1,Dig,2,=TODAY(),5\n");
    let file = solved.export().source(solved.loaded.source.as_ref()).render(OutputFormat::Csv).unwrap();
    let text = String::from_utf8(file.bytes).unwrap();
    assert!(
        text.contains("(not read),Finish,Outline Level\n1,Dig,2,=TODAY(),5,2027-03-01,2027-03-01,,2027-03-02,1"),
        "{text}"
    );
    assert!(file.notes[0].contains("column \"Finish\" cannot take"), "{:?}", file.notes);
}

#[test]
fn new_dates_that_fit_either_order_read_back() {
    let written = Solved::new("ID,Name,Start,Finish,Predecessors\nA,Dig,3/1/27,3/2/27,\nB,Pour,3/22/27,3/22/27,A\n");
    let written = written.text(OutputFormat::Csv);
    assert!(written.contains("B,Pour,3/3/27,3/3/27,A,"), "{written}");
    assert_eq!(Solved::new(&written).text(OutputFormat::Csv), written);
}

#[test]
fn the_pieces_of_an_earlier_schedule_go() {
    let written = Solved::new("ID,Name,Duration,Start,Finish,Pieces\n1,Dig,2,0,3,\"0 to 1, 2 to 3\"\n");
    assert_eq!(written.text(OutputFormat::Csv).lines().nth(1), Some("1,Dig,2,0,2,\"\",1"));
}

#[test]
fn a_timeline_is_renewed_under_each_header() {
    let sheet = "Shell\nName,Timeline,Dependent On\nDig,3/15/2027 - 3/16/2027,\n\n\
        Roof\nName,Timeline,Dependent On\nTiles,3/15/2027 - 3/15/2027,Dig\n";
    let written = Solved::new(sheet).text(OutputFormat::Csv);
    assert!(written.contains("Tiles,3/17/2027 - 3/17/2027,Dig,"), "{written}");
    assert_eq!(Solved::new(&written).text(OutputFormat::Csv), written);
}

#[test]
fn a_stretched_task_whose_dates_gave_its_length_is_stretched_once() {
    let first = Solved::new("Name,Start,Finish,Resource Names,Capacities\nA,2027-03-01,2027-03-05,Ann,Ann[50%]\n");
    assert_eq!(Solved::new(first.bytes(OutputFormat::Csv)).dates(), first.dates());
}

#[test]
fn numbers_do_not_replace_remarks_in_a_column_of_dates() {
    let text = Solved::new("Name,Duration,Start,Finish\nA,3 days,TBD,ask Jo\n").text(OutputFormat::Csv);
    assert!(text.contains("A,3 days,TBD,ask Jo"), "{text}");
}
