//! What tasks are said to wait for.

use gantline_explain::Waits;
use gantline_model::{Link, LinkType, Model, Resource, Split, Task, TaskId};

use crate::{models, solve};

fn texts(model: &Model) -> Vec<String> {
    let schedule = solve(model).schedule.unwrap();
    let waits = Waits::of(model, &schedule);
    (0..model.tasks.len()).map(|task| waits.text(TaskId::new(task)).unwrap_or_default()).collect()
}

#[test]
fn links_resources_dates_and_time_off_are_told_apart() {
    let mut model = Model::new();
    let ann = model.add_resource(Resource::machine("Ann").breaks([(9, 12)]));
    let dig = model.add_task(Task::new("dig", 4).uses(ann, 1).deadline(4));
    let fence = model.add_task(Task::new("fence", 1).uses(ann, 1).deadline(5));
    let pour = model.add_task(Task::new("pour", 3));
    let sign = model.add_task(Task::new("sign", 1).uses(ann, 1).split(Split::OverBreaks));
    let log = model.add_task(Task::new("log", 1));
    model.add_task(Task::new("order", 1).release(7));
    model.add_link(Link::new(dig, pour).min(2));
    model.add_link(Link::new(pour, sign));
    model.add_link(Link::new(fence, log).kind(LinkType::FinishToFinish));
    let expected = [
        "the start of the schedule",
        r#""Ann", busy with "dig""#,
        r#"the end of "dig" and a lag of 2"#,
        r#"the end of "pour", and then the time off of "Ann""#,
        r#"the end of "fence", to end"#,
        "its earliest start, 7",
    ];
    assert_eq!(texts(&model), expected);
    let schedule = solve(&model).schedule.unwrap();
    let (slack, waits) = gantline_explain::slack_and_waits(&model, &schedule);
    assert_eq!(
        (&slack.critical_chain[..], waits.lengthened(&slack.critical_chain)),
        (&[sign][..], vec![dig, pour, sign])
    );
}

#[test]
fn a_lag_with_a_helper_is_told_as_one_link() {
    let mut model = Model::new();
    let [dig, pour, lag] = ["dig", "pour", "lag"].map(|name| model.add_task(Task::new(name, 3)));
    model[lag].helper = true;
    model.links.extend([Link::new(dig, lag), Link::new(lag, pour)]);
    assert_eq!(texts(&model)[1], r#"the end of "dig" and a lag of 3"#);
    assert_eq!(gantline_explain::slack(&model, &solve(&model).schedule.unwrap()).critical_chain, [dig, pour]);

    model[pour].deadline = Some(8);
    let sentences = gantline_explain::why(&model, &crate::options()).sentences.join(" ");
    assert!(sentences.contains(r#"the lag from "dig" to "pour""#) && !sentences.contains("\"lag\""), "{sentences}");
}

#[test]
fn whatever_the_features_a_task_waits_for_another_that_is_present() {
    for (label, model) in models(4, 6) {
        let Some(schedule) = solve(&model).schedule else { continue };
        let waits = Waits::of(&model, &schedule);
        for task in (0..model.tasks.len()).map(TaskId::new) {
            let Some(awaited) = waits.awaited(task) else { continue };
            assert!(awaited != task && schedule.get(awaited).is_some(), "{label}");
            assert!(waits.text(task).unwrap().contains(&model[awaited].name), "{label}");
        }
    }
}
