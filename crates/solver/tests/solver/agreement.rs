//! Every setting gives the true optimum, with each explanation and each nogood audited.

use fastrand::Rng;
use gantline_model::{Model, Status};
use gantline_solver::{Options, Propagation, Search};

use crate::{brute_force, random, solve, solve_unaudited};

const SEARCHES: [Search; 6] =
    [Search::Auto, Search::Mslf, Search::Vsids, Search::Restart, Search::HotStart, Search::HotRestart];
const PROPAGATIONS: [Propagation; 4] =
    [Propagation::Auto, Propagation::Basic, Propagation::EdgeFinding, Propagation::Energetic];

/// Each propagation level, under a strategy and a number of threads that change with the seed.
fn settings(seed: u64) -> impl Iterator<Item = Options> {
    PROPAGATIONS.into_iter().zip(seed..).map(move |(propagation, turn)| {
        let search = SEARCHES[turn as usize % SEARCHES.len()];
        Options::new().seed(seed).search(search).propagation(propagation).threads(1 + usize::from(turn % 5 == 0))
    })
}

#[test]
fn tiny_models_agree_with_brute_force() {
    let mut infeasible = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = random::project(rng, 2 + seed as usize % 4, 1);
        model.horizon = random::chance(rng, 50).then(|| rng.i64(6..=16));
        let truth = brute_force::optimum(&model, model.horizon.unwrap_or(32));
        infeasible += usize::from(truth.is_none());
        for mut options in settings(seed) {
            options.audit.witness = truth.clone().map(|truth| truth.1);
            let outcome = solve(&model, &options);
            let status = if truth.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!((outcome.status, outcome.objective), (status, truth.clone().map(|truth| truth.0)), "seed {seed}");
        }
    }
    assert!((20..200).contains(&infeasible), "both answers are tested: {infeasible}");
}

/// Holds every setting to the answer of the plainest, and returns the conflicts that were audited.
fn compare_settings(model: &Model, seed: u64) -> u64 {
    let plain = solve_unaudited(model, &Options::new().threads(1).search(Search::Restart).propagation(Propagation::Basic));
    assert!(matches!(plain.status, Status::Optimal | Status::Infeasible));
    let audit = |mut options: Options| {
        options.audit.witness = plain.schedule.clone();
        let outcome = solve(model, &options);
        assert_eq!((outcome.status, &outcome.objective), (plain.status, &plain.objective), "seed {seed}");
        outcome.statistics.conflicts
    };
    settings(seed).map(audit).sum()
}

#[test]
fn projects_pass_the_audits() {
    let compare = |seed| compare_settings(&random::project(&mut Rng::with_seed(seed), 10, 1), seed);
    assert!((0..150).map(compare).sum::<u64>() > 2000);
}

#[test]
fn projects_in_a_fine_time_unit_pass_the_audits() {
    let compare = |seed| compare_settings(&random::project(&mut Rng::with_seed(seed), 8, 60), seed);
    assert!((0..60).map(compare).sum::<u64>() > 300);
}

#[test]
fn job_shops_pass_the_audits() {
    let compare = |seed| compare_settings(&random::job_shop(&mut Rng::with_seed(seed), 6, 5), seed);
    assert!((0..20).map(compare).sum::<u64>() > 500);
}
