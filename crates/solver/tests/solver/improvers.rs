//! The workers that matter only on larger models. The incumbent checks each schedule that they offer.

use fastrand::Rng;
use gantline_model::{Link, Model, Resource, Status, Task, TaskId};
use gantline_solver::Options;

use crate::random::{self, LINK_TYPES, chance};
use crate::{solve, solve_unaudited};

/// Tasks that each need much of two crews, with few links, so that energy decides the makespan.
pub fn crowded(rng: &mut Rng, tasks: usize) -> Model {
    let mut model = Model::new();
    let crews = ["a", "b"].map(|name| model.add_resource(Resource::renewable(name, rng.i64(9..=14))));
    for index in 0..tasks {
        let task = Task::new(format!("t{index}"), rng.i64(0..=8));
        let task = model.add_task(crews.iter().fold(task, |task, &crew| task.uses(crew, rng.i64(1..=7))));
        if index > 0 && chance(rng, 40) {
            let link = Link::new(TaskId::new(rng.usize(..index)), task);
            model.add_link(if chance(rng, 30) {
                link.kind(LINK_TYPES[rng.usize(..4)]).min(rng.i64(-2..=3))
            } else {
                link
            });
        }
        model[task].release = if chance(rng, 10) { rng.i64(1..9) } else { 0 };
    }
    model
}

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
        let model = crowded(&mut Rng::with_seed(seed), 40);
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
