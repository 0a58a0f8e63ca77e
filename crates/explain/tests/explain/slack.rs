//! Slack can really be used.

use fastrand::Rng;
use gantline_explain::slack;
use gantline_model::{Link, Model, Placement, Resource, Schedule, Split, Task, TaskId, Time, check_schedule, score};

use crate::{models, options, random, solve};

fn starting_at(model: &Model, starts: &[Time]) -> Schedule {
    let placed = |(task, &start): (&Task, _)| Some(Placement::new(start, start + task.modes[0].duration.most()));
    Schedule::new(model.tasks.iter().zip(starts).map(placed).collect())
}

#[test]
fn using_all_slack_breaks_no_rule_and_harms_no_rank() {
    let mut with_slack = 0;
    for (label, model) in models(120, 12) {
        let outcome = gantline_solver::solve(&model, &options().work_limit(3000), None).unwrap();
        let Some(schedule) = outcome.schedule else { continue };
        let found = slack(&model, &schedule);
        assert_eq!(check_schedule(&model, &found.latest), [], "{label}");
        let (before, after) = (score(&model, &schedule), score(&model, &found.latest));
        assert!(after.values().iter().zip(before.values()).all(|(after, before)| after <= before), "{label}");
        assert_eq!(found.latest.makespan(), schedule.makespan(), "{label}");
        for ((early, late), &slack) in schedule.tasks.iter().zip(&found.latest.tasks).zip(&found.slack) {
            assert_eq!(early.as_ref().zip(late.as_ref()).map(|(early, late)| late.start - early.start), slack);
            assert!(slack.is_none_or(|slack| slack >= 0), "{label}");
            with_slack += usize::from(slack > Some(0));
        }
        assert!(found.critical_chain.iter().all(|task| found.slack[task.index()] == Some(0)), "{label}");
        let last_end = found.critical_chain.last().map_or(0, |&task| schedule.get(task).unwrap().end);
        assert_eq!(last_end, schedule.makespan(), "{label}");
    }
    assert!(with_slack > 1000, "{with_slack}");
}

#[test]
fn without_resources_no_more_slack_is_possible() {
    let mut checked = 0;
    for seed in 0..150 {
        let mut model = random::project(&mut Rng::with_seed(seed), 6, 1);
        model.tasks.iter_mut().for_each(|task| task.modes[0].uses.clear());
        let Some(schedule) = solve(&model).schedule else { continue };
        model.horizon = Some(schedule.makespan());
        for (task, slack) in slack(&model, &schedule).slack.into_iter().enumerate() {
            let mut late = model.clone();
            late.tasks[task].release = schedule.tasks[task].as_ref().unwrap().start + slack.unwrap() + 1;
            assert_eq!(solve(&late).schedule, None, "seed {seed}, task {task}");
            checked += 1;
        }
    }
    assert!(checked > 300, "{checked}");
}

#[test]
fn the_chain_of_a_job_shop_fills_its_makespan() {
    for seed in 0..20 {
        let model = random::job_shop(&mut Rng::with_seed(seed), 4, 4);
        let schedule = solve(&model).schedule.unwrap();
        let mut time = 0;
        for task in slack(&model, &schedule).critical_chain {
            let at = schedule.get(task).unwrap();
            assert_eq!(std::mem::replace(&mut time, at.end), at.start, "seed {seed}");
        }
        assert_eq!(time, schedule.makespan());
    }
}

#[test]
fn a_shared_resource_takes_slack_that_links_alone_would_leave() {
    let mut model = Model::new();
    let crane = model.add_resource(Resource::machine("crane"));
    let lift = model.add_task(Task::new("lift", 3).uses(crane, 1));
    let pour = model.add_task(Task::new("pour", 2).uses(crane, 1));
    let cure = model.add_task(Task::new("cure", 4));
    model.add_task(Task::new("fence", 2));
    model.add_link(Link::new(pour, cure));
    let found = slack(&model, &starting_at(&model, &[0, 3, 5, 0]));
    assert_eq!(found.slack, [0, 0, 0, 7].map(Some));
    assert_eq!(found.critical_chain, [lift, pour, cure]);
}

#[test]
fn slack_reaches_past_a_break() {
    let mut model = Model::new();
    model.add_task(Task::new("whole", 3).breaks([(3, 5), (8, 9)]));
    model.add_task(Task::new("pausing", 3).breaks([(3, 5), (8, 9)]).split(Split::OverBreaks));
    model.add_task(Task::new("long", 10));
    assert_eq!(slack(&model, &starting_at(&model, &[0, 0, 0])).slack, [5, 6, 0].map(Some));
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::machine("crew"));
    model.tasks = (0..50_000).map(|index| Task::new(index.to_string(), 1).uses(crew, 1)).collect();
    let found = slack(&model, &starting_at(&model, &Vec::from_iter(0..50_000)));
    assert!(found.critical_chain.into_iter().eq((0..50_000).map(TaskId::new)));
}

#[test]
fn the_chain_passes_through_spans_and_leaves_their_other_members_free() {
    let mut model = Model::new();
    let [short, long, next] =
        [("short", 1), ("long", 4), ("next", 2)].map(|(name, it)| model.add_task(Task::new(name, it)));
    let first = model.add_task(Task::span("first", [short, long]));
    let second = model.add_task(Task::span("second", [next]));
    model.add_link(Link::new(first, second));
    let rows = [(0, 1), (0, 4), (4, 6), (0, 4), (4, 6)].map(|(start, end)| Some(Placement::new(start, end)));
    let found = slack(&model, &Schedule::new(rows.into()));
    assert_eq!(found.slack, [3, 0, 0, 0, 0].map(Some));
    assert_eq!(found.critical_chain, [long, next]);
}
