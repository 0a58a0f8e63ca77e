//! The workers that matter only on larger models. The incumbent checks each schedule that they offer.

use fastrand::Rng;
use gantline_model::{Link, Mode, Model, Need, Resource, ResourceId, Split, Status, Task, TaskId, Term};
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
        let [first, later] = [1, 200_000].map(|work| solve_unaudited(&model, &within(work)));
        assert!(solve(&model, &within(4_000)).bound <= later.objective, "seed {seed}");
        assert!(later.objective < first.objective && later.bound >= first.bound, "seed {seed}");
    }
}

#[test]
fn a_large_shop_improves_stretch_by_stretch() {
    let model = random::job_shop(&mut Rng::with_seed(1), 52, 52);
    let (dispatched, later) = (solve_unaudited(&model, &within(100_000)), solve_unaudited(&model, &within(250_000)));
    assert!(later.objective < dispatched.objective);
}

/// The incumbent checks each schedule, and the solver each objective.
#[test]
fn shops_with_setups_breaks_crews_and_due_dates_improve() {
    let mut improved = 0;
    for seed in 0..crate::seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let mut model = random::job_shop(rng, 10, 4);
        let crew = model.add_resource(Resource::renewable("crew", 3).breaks([(40, 55), (200, 230)]));
        let spare = model.add_resource(Resource::machine("spare").setup("x", "y", 9).setup("y", "x", 2));
        for task in &mut model.tasks {
            let other = Mode::new(rng.i64(0..30)).needs(Need::any_of([spare, ResourceId::new(0)]));
            task.modes[0].uses.push((crew, rng.i64(0..=2)));
            task.modes.extend(chance(rng, 40).then_some(other));
            task.family = Some(["x", "y"][rng.usize(..2)].to_owned());
            task.split = if rng.bool() { Split::OverBreaks } else { Split::Never };
            task.due = chance(rng, 40).then(|| rng.i64(0..100));
        }
        model.links[0].kind = LINK_TYPES[rng.usize(..4)];
        model.objective =
            [Term::Tardiness, Term::Makespan, Term::MaxLateness, Term::Completion][seed as usize % 4].into();
        let [first, later] = [1, 40_000].map(|work| solve_unaudited(&model, &within(work)));
        assert!(later.schedule.is_some(), "seed {seed}");
        improved += u64::from(first.objective.is_none() || later.objective < first.objective);
    }
    assert!(2 * improved > crate::seeds(12));
}
