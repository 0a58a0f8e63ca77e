//! A solve that goes on from an earlier outcome.

use fastrand::Rng;
use gantline_model::Status;
use gantline_solver::{Options, SolveError};

use crate::agreement::random_model;
use crate::{features, random, solve_unaudited};

#[test]
fn resuming_loses_nothing_and_ends_at_the_optimum() {
    let mut unfinished = 0;
    for seed in 0..crate::seeds(30) {
        let model = match seed % 2 {
            0 => random::job_shop(&mut Rng::with_seed(seed), 9, 8),
            _ => random_model(seed, 7, &[features::modes, features::objectives]).0,
        };
        let options = Options::new().threads(1);
        let (early, whole) =
            (solve_unaudited(&model, &options.clone().work_limit(1)), solve_unaudited(&model, &options));
        unfinished += u64::from(early.status == Status::Feasible);

        let brief = solve_unaudited(&model, &options.clone().work_limit(1).resume(&early));
        if early.schedule.is_some() {
            assert!(brief.schedule.is_some() && brief.objective <= early.objective, "seed {seed}");
            assert!(brief.bound >= early.bound, "seed {seed}");
        }
        let resumed = solve_unaudited(&model, &options.clone().resume(&early));
        assert_eq!((resumed.status, &resumed.objective), (whole.status, &whole.objective), "seed {seed}");
    }
    assert!(unfinished > 3);
}

#[test]
fn the_result_of_another_model_is_refused() {
    let [one, other] = [1, 2].map(|seed| random::job_shop(&mut Rng::with_seed(seed), 3, 3));
    let options = Options::new().resume(&solve_unaudited(&one, &Options::new()));
    let result = gantline_solver::solve(&other, &options, None);
    assert!(matches!(result, Err(SolveError::Unsupported(cause)) if cause.contains("not one of this model")));
}
