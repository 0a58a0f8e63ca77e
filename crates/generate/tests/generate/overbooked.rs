use std::collections::BTreeSet;

use gantline_generate::Overbooked;
use gantline_model::{Schedule, Term, Time, check_schedule};

use crate::options;

#[test]
fn each_request_fits_its_window_on_a_few_stations_and_may_be_left_out() {
    let model = options::<Overbooked>(|it| (it.stations, it.max_slack) = (5, 2)).generate(1).unwrap();
    model.validate().unwrap();
    assert_eq!(model.objective, Term::Cost.into());
    assert!(check_schedule(&model, &Schedule::new(vec![None; 120])).is_empty());
    let mut counts = BTreeSet::new();
    let mut slacks = BTreeSet::new();
    for task in &model.tasks {
        let stations: BTreeSet<_> = task.modes.iter().map(|mode| mode.uses[0].0).collect();
        assert_eq!(stations.len(), task.modes.len());
        assert!((1..=20).contains(&task.skip_cost));
        counts.insert(stations.len());
        slacks.insert(task.deadline.unwrap() - task.release - task.modes[0].duration.most());
    }
    assert_eq!(counts, [1, 2, 3].into());
    assert_eq!(slacks, [0, 1, 2].into());
}

#[test]
fn the_requests_have_the_load_asked_for() {
    let model = options::<Overbooked>(|it| (it.requests, it.load) = (2000, 3.0)).generate(2).unwrap();
    let work: Time = model.tasks.iter().map(|task| task.modes[0].duration.most()).sum();
    let last_release = model.tasks.iter().map(|task| task.release).max().unwrap();
    assert!((work as f64 / (2 * last_release) as f64 - 3.0).abs() < 0.05);
}
