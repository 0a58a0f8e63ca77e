//! A bound that holds only under conditions must not end in a proof without them.

use gantline::{Model, Objective, Options, Resource, Status, Sum, Task, Term};

fn two_tasks_on_a_crane() -> Model {
    let mut model = Model::new();
    let crane = model.add_resource(Resource::renewable("crane", 1));
    model.add_task(Task::new("long", 5).uses(crane, 1).due(5));
    model.add_task(Task::new("short", 1).uses(crane, 1).due(9));
    model
}

#[test]
fn the_bound_of_a_replanned_outcome_is_dropped() {
    let (model, options) = (two_tasks_on_a_crane(), Options::new().threads(1));
    let mut late = gantline::solve(&model, &options).unwrap().schedule.unwrap();
    late.tasks.iter_mut().flatten().for_each(|at| (at.start, at.end) = (at.start + 10, at.end + 10));
    let replanned = gantline::replan(&model, &late, 11, &options).unwrap();
    assert_eq!(replanned.bound.as_ref().unwrap().value(), 16);

    let resumed = gantline::solve(&model, &options.resume(&replanned)).unwrap();
    assert_eq!((resumed.status, resumed.objective.unwrap().value()), (Status::Optimal, 6));
}

#[test]
fn the_bound_of_a_point_of_a_trade_off_is_dropped() {
    let (mut model, options) = (two_tasks_on_a_crane(), Options::new().threads(1));
    let ranks = [Term::Completion, Term::Tardiness].map(Sum::from);
    model.objective = Objective::ranked(ranks.clone());
    let front = gantline::pareto(&model, [&ranks[0], &ranks[1]], &options).unwrap();
    assert_eq!(front.points[1].objective.as_ref().unwrap().values(), [11, 0]);

    let resumed = gantline::solve(&model, &options.resume(&front.points[1])).unwrap();
    assert_eq!((resumed.status, resumed.objective.unwrap().values()), (Status::Optimal, &[7, 1][..]));
}

#[test]
fn a_json_result_keeps_the_mark_of_a_conditional_bound() {
    let (model, options) = (two_tasks_on_a_crane(), Options::new().threads(1));
    let plain = gantline::solve(&model, &options).unwrap();
    assert!(!gantline::result_to_json(&model, &plain).contains("conditional"));
    let mut late = plain.schedule.unwrap();
    late.tasks.iter_mut().flatten().for_each(|at| (at.start, at.end) = (at.start + 10, at.end + 10));
    let text = gantline::result_to_json(&model, &gantline::replan(&model, &late, 11, &options).unwrap());
    let read = |text: &str| gantline::read_result_from(text.as_bytes(), "result", &model).unwrap();
    assert_ne!(read(&text), read(&text.replace("\"conditional\": true,", "")));

    let resumed = gantline::solve(&model, &options.resume(&read(&text))).unwrap();
    assert!(!gantline::result_to_json(&model, &resumed).contains("conditional"));
    assert_eq!((resumed.status, resumed.objective.unwrap().value()), (Status::Optimal, 6));
}
