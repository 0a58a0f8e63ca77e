//! The text that a terminal gets.

use std::time::Duration;

use gantline_model::{
    Calendar, Clock, DateTime, Duration as Length, Interval, Mode, Model, Objective, Outcome, Placement, Resource,
    Schedule, Score, Status, Sum, Task, Term, Time, Why,
};
use gantline_report::{Page, front_report, progress_line, terminal_report};

/// A report on tasks of these names, the first of which runs last.
fn report(names: [&str; 2], resource: &str) -> String {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable(resource, 4));
    let crane = model.add_resource(Resource::machine("crane"));
    model.add_task(Task::new(names[0], 6).uses(crew, 2).uses(crane, 1));
    model.add_task(Task::new(names[1], 4).uses(crane, 0));
    let mut outcome = Outcome::new(Status::Feasible);
    outcome.schedule = Some(Schedule::new(vec![Some(Placement::new(4, 10)), Some(Placement::new(0, 4))]));
    (outcome.objective, outcome.bound, outcome.seconds) = (Some(10.into()), Some(8.into()), 0.25);
    terminal_report(&Page::new(&model, &outcome), Some(Duration::from_secs(60)))
}

#[test]
fn shows_the_schedule_by_start_and_then_the_verdict() {
    let expected = "\
task  start  end  uses
dig       0    4
pour      4   10  crew (2), crane

     0                                       10
dig  │████████████████                        │
pour │                ████████████████████████│

status     feasible (not proved best; a better schedule may exist)
objective  10 (makespan)
bound      8
gap        20.0%
time       0.250 s (limit 60 s)
";
    assert_eq!(report(["pour", "dig"], "crew"), expected);
}

#[test]
fn aligns_wide_and_combining_characters() {
    let text = report(["基礎工事", "cafe\u{301}"], "crew");
    let rows: Vec<_> = text.lines().skip(1).take(2).collect();
    assert_eq!(rows, ["cafe\u{301}          0    4", "基礎工事      4   10  crew (2), crane"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let text = report(["a\u{1b}[2J", "b\r\n"], "c\u{7}");
    assert!(text.chars().all(|character| character == '\n' || !character.is_control()), "{text:?}");
    assert!([r"a\u{1b}[2J", r"b\r\n", r"c\u{7}"].iter().all(|escaped| text.contains(escaped)), "{text}");
}

#[test]
fn one_very_long_name_does_not_widen_the_other_rows() {
    let long = "x".repeat(5000);
    let text = report([&long, "dig"], "crew");
    assert!(text.contains(&long));
    assert_eq!(text.lines().filter(|line| line.chars().count() > 80).count(), 1);
}

#[test]
fn without_a_schedule_there_is_only_the_verdict() {
    assert_eq!(
        terminal_report(&Page::new(&Model::new(), &Outcome::new(Status::Infeasible)), None),
        "status     infeasible (no schedule exists)\ntime       0.000 s\n"
    );
}

#[test]
fn progress_says_what_is_known_so_far() {
    let (elapsed, limit) = (Duration::from_millis(1500), Some(Duration::from_secs(60)));
    assert_eq!(progress_line(None, None, elapsed, None), "1.5 s: no schedule yet");
    assert_eq!(
        progress_line(Some(&50.into()), Some(&45.into()), elapsed, limit),
        "1.5 s (limit 60 s): best 50, bound 45, gap 10.0%"
    );
}

#[test]
fn shows_modes_pieces_absent_tasks_and_the_objectives_name() {
    let mut model = Model::new();
    let ann = model.add_resource(Resource::machine("ann"));
    model.add_task(Task::new("polish", 1).optional());
    let draft = model.add_task(Task::with_modes("draft", vec![Mode::new(7).name("alone").uses(ann, 1), Mode::new(3)]));
    model.add_task(Task::with_modes("print", vec![Mode::new(2), Mode::new(1)]));
    model.objective = Objective::ranked([Sum::new([(Term::Makespan, 1), (Term::Cost, 5)]), Term::End(draft).into()]);
    let (mut drafted, mut printed) = (Placement::new(0, 9), Placement::new(9, 10));
    (drafted.pieces, printed.mode) = (vec![Interval::new(0, 5), Interval::new(7, 9)], 1);
    let mut outcome = Outcome::new(Status::Feasible);
    outcome.schedule = Some(Schedule::new(vec![None, Some(drafted), Some(printed)]));
    outcome.objective = Some(Score::ranked(vec![10, 9]));
    let expected = "\
task     start  end  mode   uses  pieces
draft        0    9  alone  ann   0-5, 7-9
print        9   10  1
polish  absent

      0                                       10
draft │████████████████████········████████    │
print │                                    ████│

status     feasible (not proved best; a better schedule may exist)
objective  10, 9 (makespan + 5*cost, end:draft)
terms      makespan 10, cost 0, end:draft 9
time       0.000 s
";
    assert_eq!(terminal_report(&Page::new(&model, &outcome), None), expected);
}

#[test]
fn a_front_says_which_points_are_proved() {
    let points = [(Status::Optimal, [8, 120]), (Status::Feasible, [11, 90])].map(|(status, values)| {
        let mut point = Outcome::new(status);
        point.objective = Some(Score::ranked(values.into()));
        point
    });
    let report = |points, is_complete| {
        front_report(&Model::new(), [&Term::Makespan.into(), &Term::Cost.into()], points, is_complete, 0.5, None)
    };
    let expected = "\
point  makespan  cost  proved
    0         8   120  yes
    1        11    90  no

status     partial (not proved complete; other or better trade-offs may exist)
time       0.500 s
";
    assert_eq!(report(&points, false), expected);
    assert_eq!(report(&[], true), "status     infeasible (no schedule exists)\ntime       0.500 s\n");
}

fn report_on(model: &Model, times: &[(Time, Time)]) -> String {
    let schedule = Schedule::new(times.iter().map(|&(start, end)| Some(Placement::new(start, end))).collect());
    let mut outcome = Outcome::new(Status::Feasible);
    (outcome.objective, outcome.schedule) = (Some(schedule.makespan().into()), Some(schedule));
    terminal_report(&Page::new(model, &outcome), None)
}

#[test]
fn a_clock_gives_dates_and_working_days() {
    let mut model = Model::new();
    model.add_task(Task::new("dig", 5));
    model.add_task(Task::new("pour", 1));
    model.add_task(Task::new("done", 0));
    let mut report = |start: Option<&str>| {
        let start = start.map(|text| DateTime::parse_start(text).unwrap());
        model.clock = Some(Clock::new(Calendar::standard(), start, 480, 480).unwrap());
        report_on(&model, &[(0, 5), (5, 6), (6, 6)])
    };
    let expected = "\
task       start         end  length
dig   2027-03-01  2027-03-05  5 working days
pour  2027-03-08  2027-03-08  1 working day
done  2027-03-08  2027-03-08  0 working days

     2027-03-01      2027-03-08
dig  │████████████████████    │
pour │                    ████│
done │                       ◆│

status     feasible (not proved best; a better schedule may exist)
objective  6 working days (makespan)
finish     2027-03-08
time       0.000 s
";
    assert_eq!(report(Some("2027-03-01")), expected);
    let undated = report(None);
    assert!(undated.contains("dig       0    5  5 working days\n") && !undated.contains("finish"), "{undated}");
}

#[test]
fn the_chart_shades_what_a_task_may_not_need() {
    let mut model = Model::new();
    model.add_task(Task::new("brake", Length::Levels(vec![1, 3])));
    assert!(report_on(&model, &[(0, 3)]).contains("brake │████░░░░░░░░│"));
}

#[test]
fn many_tasks_are_charted_as_load() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 2));
    model.tasks.extend((0..56).map(|index| Task::new(format!("t{index}"), 10).uses(crew, 1 + index / 28)));
    let text = report_on(&model, &(0..56).map(|index| (10 * index, 10 * index + 10)).collect::<Vec<_>>());
    assert!(text.contains(&format!("crew │{}{}│", "▄".repeat(28), "█".repeat(28))), "{text}");
}

#[test]
fn says_why_there_is_no_schedule() {
    let (mut outcome, mut why) = (Outcome::new(Status::Infeasible), Why::default());
    why.sentences = vec!["a must end by 3.".to_owned(), "a takes 4.\u{7}".to_owned()];
    outcome.why = Some(why);
    let text = terminal_report(&Page::new(&Model::new(), &outcome), None);
    assert!(text.starts_with("a must end by 3.\na takes 4.\\u{7}\n\nstatus     infeasible"), "{text}");
}
