//! The workers that a guide leads, each alone, on random models with the features that they take.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;
use gantline_model::{
    Link, LinkType, Mode, Model, Resource, Schedule, Setup, Split, Sum, Task, TaskId, Term, check_schedule,
};

use crate::base::limits::Limits;
use crate::base::options::Options;
use crate::local::{breakout, genetic, shop};
use crate::problem::Problem;
use crate::problem::goal::{Goal, Measure};
use crate::worker::{Context, Incumbent, NONE};

const FAMILIES: [&str; 3] = ["x", "y", "z"];
const LINK_TYPES: [LinkType; 4] =
    [LinkType::FinishToStart, LinkType::StartToStart, LinkType::FinishToFinish, LinkType::StartToFinish];

/// Jobs of five tasks on resources of this capacity, with each further feature half of the time.
fn random_model(rng: &mut Rng, jobs: usize, capacity: i64, may_have_modes: bool) -> (Model, Sum) {
    let [breaks, setups, ties, modes, optional, stock, windows, dues] = [(); 8].map(|()| rng.bool());
    let unit = if rng.u8(..4) == 0 { 60 } else { 1 };
    let mut model = Model::new();
    let resources = [0, 1, 2, 3].map(|at| {
        let has_setups = setups && (capacity == 1 || at == 0);
        let mut resource = Resource::renewable(format!("r{at}"), if has_setups { 1 } else { capacity });
        let starts: Vec<i64> = (0..rng.usize(..4)).filter(|_| breaks).map(|_| unit * rng.i64(0..60)).collect();
        resource = resource.breaks(starts.into_iter().map(|start| (start, start + unit)));
        for (from, to) in FAMILIES.iter().flat_map(|from| FAMILIES.map(|to| (*from, to))).filter(|_| has_setups) {
            resource = resource.changeover(Setup::new(from, to, rng.i64(0..5)));
        }
        (model.add_resource(resource), if has_setups { 1 } else { capacity })
    });
    let parts = stock.then(|| model.add_resource(Resource::stock("parts", 0, None)));
    let count = 5 * jobs;
    for index in 0..count {
        let mode = |_| {
            let (resource, most) = resources[rng.usize(..4)];
            Mode::new(unit * rng.i64(0..9) + i64::from(index == 3)).uses(resource, rng.i64(1..=most))
        };
        let choices = (0..if modes && may_have_modes { 2 } else { 1 }).map(mode).collect();
        let mut task = Task::with_modes(format!("t{index}"), choices).family(FAMILIES[rng.usize(..3)]);
        task.split = if rng.bool() { Split::OverBreaks } else { Split::Never };
        task.release = if windows { rng.i64(0..9) } else { 0 };
        task.deadline = (windows && index == 1).then_some(70 * unit);
        task.due = (dues && index % (count / 2) == 4).then_some(20 * unit);
        task.optional = optional && index == 7;
        task = match (parts, index) {
            (Some(parts), 0) => task.produces(parts, 1),
            (Some(parts), 14) => task.consumes(parts, 1),
            _ => task,
        };
        let task = model.add_task(task);
        if index % 5 > 0 {
            let mut link = Link::new(TaskId::new(index - 1), task);
            link.max = (windows && index == 12).then_some(30 * unit);
            model.add_link(link);
        }
        if ties && index > 0 && rng.u8(..5) == 0 {
            let link = Link::new(TaskId::new(rng.usize(..index)), task);
            model.add_link(if jobs.is_multiple_of(2) {
                link.kind(LINK_TYPES[rng.usize(..4)]).min(rng.i64(-3..4))
            } else {
                link
            });
        }
    }
    model.validate().unwrap();
    let mut sum = Sum::from(Term::Makespan);
    sum.terms.extend(dues.then_some((Term::Tardiness, 1)));
    (model, sum)
}

/// The best objective after some turns of the workers for shops or for lists, whose every gain is checked, and how many
/// of those workers took the model.
fn search(model: &Model, sum: Sum, is_shop: bool, turns: usize) -> (i64, usize) {
    let problem = Problem::new(model, Goal { measure: Measure::Sum(sum), caps: Vec::new() }).unwrap();
    let options = Options::new();
    let limits = Limits::new(&options);
    let checked = AtomicUsize::new(0);
    let check = |schedule: Option<&Schedule>, _| {
        assert_eq!(check_schedule(model, schedule.unwrap()), [], "{model:?}");
        checked.fetch_add(1, Relaxed);
    };
    let incumbent = Incumbent::new(&problem, &limits, &check, None);
    let Ok(context) = Context::new(&problem, &options, &incumbent) else { return (NONE, 0) };
    let (elite, rng) = (Mutex::default(), Rng::with_seed(1));
    let workers = match is_shop {
        true => [shop::worker(&context, &elite, rng.clone()), shop::decomposition_worker(&context, rng)],
        false => [genetic::worker(&context, rng.clone()), breakout::worker(&context, rng)],
    };
    let mut workers: Vec<_> = workers.into_iter().flatten().collect();
    for _ in 0..turns {
        for worker in &mut workers {
            worker.take_turn();
        }
    }
    assert_eq!(checked.load(Relaxed) > 0, incumbent.objective() != NONE);
    (incumbent.objective(), workers.len())
}

#[test]
fn tabu_search_schedules_shops_with_any_mix_of_features() {
    let solved = (0..40).filter(|&seed| {
        let (model, sum) = random_model(&mut Rng::with_seed(seed), 4 + seed as usize % 2, 1, true);
        let (objective, workers) = search(&model, sum, true, 6);
        assert_eq!(workers, 1, "seed {seed}");
        objective != NONE
    });
    // Without a first schedule to follow, a stock is kept only by luck.
    assert!(solved.count() >= 30);
}

#[test]
fn decomposition_takes_large_shops_with_any_mix_of_features() {
    for seed in 0..8 {
        let (model, sum) = random_model(&mut Rng::with_seed(seed), 60 + seed as usize % 2, 1, false);
        assert_eq!(search(&model, sum, true, 25).1, 2, "seed {seed}");
    }
}

#[test]
fn lists_schedule_projects_with_any_mix_of_features() {
    let solved = (0..40).filter(|&seed| {
        let (model, sum) = random_model(&mut Rng::with_seed(seed), 4 + seed as usize % 2, 4, seed % 4 == 0);
        let (objective, workers) = search(&model, sum, false, 2);
        assert!(workers > 0, "seed {seed}");
        objective != NONE
    });
    assert!(solved.count() >= 30);
}

#[test]
fn tabu_search_orders_a_machine_by_due_dates_for_the_greatest_lateness() {
    let mut model = Model::new();
    let machine = model.add_resource(Resource::machine("m"));
    for index in 0..20 {
        model.add_task(Task::new(format!("t{index}"), 3).uses(machine, 1).due(3 * (index * 7 % 20) + 1));
    }
    assert_eq!(search(&model, Term::MaxLateness.into(), true, 8), (2, 1));
}
