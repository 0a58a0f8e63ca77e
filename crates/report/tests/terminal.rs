//! The text that a terminal gets.

use std::time::Duration;

use gantline_model::{Model, Outcome, Placement, Resource, Schedule, Status, Task};
use gantline_report::{progress_line, terminal_report};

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
    terminal_report(&model, &outcome, Some(Duration::from_secs(60)))
}

#[test]
fn shows_the_schedule_by_start_and_then_the_verdict() {
    let expected = "\
task  start  end  uses
dig       0    4
pour      4   10  crew (2), crane

status     feasible (stopped early; a better schedule may exist)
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
    assert_eq!(text.lines().filter(|line| line.len() > 80).count(), 1);
}

#[test]
fn without_a_schedule_there_is_only_the_verdict() {
    assert_eq!(
        terminal_report(&Model::new(), &Outcome::new(Status::Infeasible), None),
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
