//! The library, as another program uses it.

use std::sync::mpsc;
use std::thread;

use gantline::{Error, Model, Options, ReadOptions, Resource, Status, StopHandle, Subject, Task};

/// Schedules are easy to find, and the optimum is far too hard to prove.
fn hard_project() -> Model {
    let mut random = fastrand::Rng::with_seed(7);
    let mut model = Model::new();
    let resources = ["a", "b", "c", "d"].map(|name| model.add_resource(Resource::renewable(name, 23)));
    for index in 0..150 {
        let task = Task::new(format!("t{index}"), random.i64(1..=50));
        model.add_task(resources.into_iter().fold(task, |task, resource| task.uses(resource, random.i64(1..=10))));
    }
    model
}

#[test]
fn an_ill_formed_model_is_refused() {
    let mut model = Model::new();
    model.add_task(Task::new("dig", -4));
    let refused = gantline::solve(&model, &Options::new());
    assert!(matches!(refused, Err(Error::Model(error)) if error.subject() == Subject::Task(0)));
    assert!(matches!(gantline::model_to_json(&model), Err(Error::Model(_))));
}

#[test]
fn each_call_of_the_callback_improves_and_the_last_is_the_answer() {
    let mut seen = Vec::new();
    let options = Options::new().threads(2).work_limit(200_000);
    let outcome = gantline::solve_with(&hard_project(), &options, |so_far| {
        let objective = so_far.objective.as_ref().map_or(i64::MAX, |score| score.value());
        seen.push((objective, so_far.bound.as_ref().map_or(i64::MIN, |score| score.value())));
    });
    assert!(seen.is_sorted_by(|a, b| b.0 <= a.0 && b.1 >= a.1 && a != b), "{seen:?}");
    assert_eq!(seen.last().unwrap().0, outcome.unwrap().objective.unwrap().value());
}

#[test]
fn another_thread_stops_a_solve() {
    let stop = StopHandle::new();
    let options = Options::new().stop_with(&stop);
    let (sender, has_schedule) = mpsc::channel();
    let solving = thread::spawn(move || {
        gantline::solve_with(&hard_project(), &options, |so_far| sender.send(so_far.schedule.is_some()).unwrap())
    });
    assert!(has_schedule.iter().any(|found| found));
    stop.stop();
    let outcome = solving.join().unwrap().unwrap();
    assert_eq!(outcome.status, Status::Feasible);
    assert!(outcome.seconds < 30.0, "it ran on towards the time limit");
}

#[test]
fn models_and_results_come_back_from_their_files() {
    let folder = tempfile::tempdir().unwrap();
    let (model_path, result_path) = (folder.path().join("model.json"), folder.path().join("result.json"));
    let model = hard_project();
    let outcome = gantline::solve(&model, &Options::new().work_limit(50_000)).unwrap();
    gantline::write_model(&model_path, &model).unwrap();
    gantline::write_result(&result_path, &model, &outcome).unwrap();
    assert_eq!(gantline::read_model(&model_path, &ReadOptions::default()).unwrap().model, model);
    assert_eq!(gantline::read_result(&result_path, &model).unwrap().schedule, outcome.schedule);
    assert!(matches!(gantline::read_result(folder.path().join("absent.json"), &model), Err(Error::Io { .. })));
}
