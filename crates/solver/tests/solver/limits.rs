//! Each method at about the largest size that it takes: it stops when told, and claims nothing that it has not proved.

use std::time::Duration;

use fastrand::Rng;
use gantline_model::{Model, Resource, Status, Task};
use gantline_solver::{IrsVariant, Method, Options};

use crate::{random, solve_unaudited};

const IRS: Method = Method::Irs { variant: IrsVariant::Bulldozing, budget_ratio: 2 };
const METHODS: [Method; 6] = [Method::Sat, Method::Disjunctive, Method::Conflict, Method::Ranking, Method::Pcp, IRS];

fn shop(jobs: usize, machines: usize) -> Model {
    random::job_shop(&mut Rng::with_seed(1), jobs, machines)
}

#[test]
fn a_stop_or_a_zero_limit_ends_each_method_without_a_claim() {
    let model = shop(30, 30);
    for method in METHODS {
        let mut stopped = Options::new().method(method);
        stopped.time_limit = None;
        stopped.stop.stop();
        for options in [stopped, Options::new().method(method).time_limit(Duration::ZERO)] {
            let status = solve_unaudited(&model, &options).status;
            assert!(matches!(status, Status::Unknown | Status::Feasible), "{method:?}: {status}");
        }
    }
}

#[test]
fn a_large_model_gets_a_schedule_from_each_method_for_little_work() {
    let model = shop(15, 15);
    for method in METHODS {
        let mut options = Options::new().method(method).work_limit(5_000);
        options.time_limit = None;
        assert_eq!(solve_unaudited(&model, &options).status, Status::Feasible, "{method:?}");
    }
}

#[test]
fn a_very_large_uncertain_model_gets_a_plan_for_little_work() {
    let mut model = shop(1001, 10);
    model.tasks[0].modes[0].duration = gantline_model::Duration::Uncertain { best: 1, worst: 9 };
    let mut options = Options::new().threads(1).work_limit(2_000_000);
    options.time_limit = None;
    let outcome = solve_unaudited(&model, &options);
    assert!(outcome.schedule.is_some_and(|schedule| schedule.order.is_some()));
    assert!(outcome.statistics.work > 0);
}

#[test]
fn a_formula_that_is_too_large_leaves_the_first_schedule() {
    let mut model = Model::new();
    let crane = model.add_resource(Resource::machine("crane"));
    for name in ["a", "b"] {
        model.add_task(Task::new(name, 1_000_000_000).uses(crane, 1));
    }
    let outcome = solve_unaudited(&model, &Options::new().method(Method::Sat));
    assert_eq!((outcome.status, outcome.objective), (Status::Feasible, Some(2_000_000_000.into())));
}
