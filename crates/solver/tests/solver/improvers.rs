//! The workers that only come into their own on larger models. The board checks each schedule that they offer.

use fastrand::Rng;
use gantline_model::{Model, Resource, Status, Task};
use gantline_solver::Options;

use crate::{random, solve, solve_unaudited};

fn within(work: u64) -> Options {
    Options::new().threads(1).work_limit(work)
}

#[test]
fn implied_weights_prove_what_energy_and_cliques_cannot() {
    // Any two fit side by side and no three do, though they leave up to a quarter of the crew idle.
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 11));
    let lengths = (0..40).map(|index| 1 + index * 7 % 10);
    for (index, length) in lengths.clone().enumerate() {
        model.add_task(Task::new(format!("t{index}"), length).uses(crew, 4 + index as i64 % 2));
    }
    let outcome = solve_unaudited(&model, &within(200_000));
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some((lengths.sum::<i64>() / 2).into())));
}

#[test]
fn crowded_projects_get_better_schedules_and_bounds_that_hold() {
    for seed in 0..crate::seeds(3) {
        let model = random::crowded(&mut Rng::with_seed(seed), 40);
        let (first, later) = (solve_unaudited(&model, &within(1)), solve(&model, &within(60_000)));
        assert!(later.objective < first.objective && later.bound >= first.bound, "seed {seed}");
    }
}

#[test]
fn a_large_shop_improves_stretch_by_stretch() {
    let model = random::job_shop(&mut Rng::with_seed(1), 52, 52);
    let (dispatched, later) = (solve_unaudited(&model, &within(100_000)), solve_unaudited(&model, &within(250_000)));
    assert!(later.objective < dispatched.objective);
}
