//! Clashes read as a planner would put them.

use gantline_explain::{why, why_in_full};
use gantline_model::{Calendar, Clock, Constraint, DateTime, Fact, Link, Model, Need, Resource, Setup, Task};

use crate::options;

#[test]
fn a_busy_crane_between_two_tasks() {
    let mut model = Model::new();
    let crane = model.add_resource(Resource::machine("crane"));
    let dig = model.add_task(Task::new("dig", 4));
    let lift = model.add_task(Task::new("lift", 5).uses(crane, 1));
    let pour = model.add_task(Task::new("pour", 2).uses(crane, 1));
    model.add_task(Task::new("fence", 9).uses(crane, 1));
    model.add_link(Link::new(dig, pour).max(3));
    model.add_link(Link::new(dig, lift).max(1));
    assert_eq!(
        why(&model, &options()).sentences,
        [
            r#""pour" cannot start before the end of "dig"."#,
            r#""lift" cannot start before the end of "dig"."#,
            r#""dig" takes 4."#,
            r#""lift" takes 5 and needs "crane"."#,
            r#""pour" takes 2 and needs "crane"."#,
            r#""pour" must start within 3 of the end of "dig"."#,
            r#""lift" must start within 1 of the end of "dig"."#,
            r#"But there is only one "crane"."#,
        ]
    );
}

#[test]
fn a_missed_deadline_in_dates() {
    let mut model = Model::new();
    let monday = DateTime::parse_start("2027-03-01").unwrap();
    model.clock = Some(Clock::new(Calendar::standard(), Some(monday), 480, 480).unwrap());
    model.add_task(Task::new("dig\n", 4).release(2).deadline(5));
    assert_eq!(
        why_in_full(&model, &options()).sentences,
        [
            r#""dig\n" cannot start before 2027-03-03."#,
            r#""dig\n" takes 4 working days."#,
            r#"But "dig\n" must end by 2027-03-05."#,
            r#"There is a schedule if the release of "dig\n" is 1 working day earlier."#,
            r#"There is a schedule if the deadline of "dig\n" is 1 working day later."#,
        ]
    );
}

#[test]
fn a_supplier_that_falls_short_is_named() {
    let mut model = Model::new();
    let cement = model.add_resource(Resource::stock("cement", 1, None));
    model.add_task(Task::new("mix", 2).produces(cement, 3));
    model.add_task(Task::new("pour", 1).consumes(cement, 5));
    assert_eq!(
        why(&model, &options()).sentences,
        [
            r#""pour" takes 1 and consumes 5 of "cement"."#,
            r#"But "cement" starts at 1 and cannot fall below 0."#,
            r#"It is not enough that "mix" takes 2 and produces 3 of "cement"."#,
        ]
    );
}

#[test]
fn a_cycle_of_links_is_called_one() {
    let closing = |length: usize| {
        let mut model = Model::new();
        let tasks: Vec<_> = (0..length).map(|index| model.add_task(Task::new(format!("t{index}"), 1))).collect();
        for index in (0..length).rev() {
            model.add_link(Link::new(tasks[index], tasks[(index + 1) % length]));
        }
        why(&model, &options()).sentences.pop().unwrap()
    };
    assert_eq!(closing(3), r#"The links form a cycle: "t0" -> "t1" -> "t2" -> "t0"."#);
    assert!(closing(15).ends_with(r#""t11" -> 3 more tasks -> "t0"."#), "{}", closing(15));
}

#[test]
fn too_few_welders() {
    let mut model = Model::new();
    model.add_resource(Resource::machine("ann").skills(["weld"]));
    model.add_task(Task::new("hull", 5).needs(Need::skill("weld").count(3)));
    assert_eq!(
        why_in_full(&model, &options()).sentences,
        [
            r#""hull" takes 5."#,
            r#""hull" needs 3 with the skill "weld", which only "ann" has."#,
            r#"There is a schedule if the need of "hull" for 3 with the skill "weld" is 2 lower."#,
        ]
    );
}

#[test]
fn a_rule_goes_by_its_name() {
    let mut model = Model::new();
    let paint = model.add_task(Task::new("paint", 5).deadline(4).optional());
    let coat = model.add_task(Task::new("coat", 1));
    model.add_rule(Constraint::any_of([Fact::present(paint)]).when([Fact::present(coat)]).name("no bare coat"));
    let sentences = why_in_full(&model, &options()).sentences;
    assert_eq!(sentences[2], r#"But by the rule "no bare coat", if "coat" is done, "paint" is done."#);
    assert_eq!(sentences[4], r#"There is a schedule if the rule "no bare coat" is lifted."#);
}

#[test]
fn a_span_names_only_the_members_that_matter() {
    let mut model = Model::new();
    let members: Vec<_> = (1..=4).map(|length| model.add_task(Task::new(format!("t{length}"), length))).collect();
    model.add_task(Task::span("order", members).deadline(3));
    assert_eq!(
        why(&model, &options()).sentences,
        [r#""order" spans "t4", among others."#, r#""t4" takes 4."#, r#"But "order" must end by 3."#]
    );
}

#[test]
fn a_detour_around_a_forbidden_changeover_is_no_clash() {
    let mut model = Model::new();
    let line = model.add_resource(Resource::machine("line").changeover(Setup::new("nuts", "plain", 0).forbidden()));
    let nuts = model.add_task(Task::new("nuts", 1).family("nuts").uses(line, 1));
    let plain = model.add_task(Task::new("plain", 1).family("plain").uses(line, 1).deadline(4));
    model.add_task(Task::new("wash", 5).family("wash").uses(line, 1).optional());
    model.add_link(Link::new(nuts, plain));
    let sentences = why_in_full(&model, &options()).sentences.join(" ");
    assert!(sentences.contains(r#"may not change from "nuts" to "plain""#), "{sentences}");
    assert!(sentences.contains(r#"the deadline of "plain" is 3 later"#), "{sentences}");
}

#[test]
fn a_late_delivery() {
    let mut model = Model::new();
    let cement = model.add_resource(Resource::stock("cement", 0, None).delivery(9, 5));
    model.add_task(Task::new("pour", 1).consumes(cement, 5).latest_start(6));
    let sentences = why_in_full(&model, &options()).sentences;
    assert!(sentences.contains(&r#""pour" must start by 6."#.to_owned()), "{sentences:?}");
    assert_eq!(sentences.last().unwrap(), r#"There is a schedule if the delivery of "cement" at 9 is 3 earlier."#);
}
