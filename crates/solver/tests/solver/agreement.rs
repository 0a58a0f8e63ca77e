//! Every setting gives the true optimum, with each explanation and each nogood audited.

use fastrand::Rng;
use gantline_engine::Tally;
use gantline_model::{Duration, Model, Objective, Status, Task, Term};
use gantline_solver::{Options, Propagation, Search};

use crate::features::{self, Feature};
use crate::{brute_force, random, richer, solve, solve_unaudited};

const SEARCHES: [Search; 6] =
    [Search::Auto, Search::Mslf, Search::Vsids, Search::Restart, Search::HotStart, Search::HotRestart];
const PROPAGATIONS: [Propagation; 4] =
    [Propagation::Auto, Propagation::Basic, Propagation::EdgeFinding, Propagation::Energetic];

/// The defaults, and then a propagation level, a strategy and a number of threads that change with the seed.
fn settings(seed: u64, others: u64) -> impl Iterator<Item = Options> {
    let other = move |turn: u64| {
        let (search, propagation) =
            (SEARCHES[turn as usize % SEARCHES.len()], PROPAGATIONS[(turn + turn / 12) as usize % PROPAGATIONS.len()]);
        Options::new()
            .seed(seed)
            .search(search)
            .propagation(propagation)
            .threads(1 + usize::from(turn.is_multiple_of(5)))
    };
    [Options::new().seed(seed).threads(1)].into_iter().chain((seed..seed + others).map(other))
}

pub fn random_model(seed: u64, tasks: usize, features: &[Feature]) -> (Model, Rng) {
    let mut rng = Rng::with_seed(seed);
    let mut model = random::project(&mut rng, tasks, 1);
    features.iter().for_each(|feature| feature(&mut model, &mut rng));
    (model, rng)
}

/// An audit that runs out of steps shows nothing, so few may. Counts this thread's since the last call.
fn assert_audits_were_decided() {
    let Tally { valid, undecided } = Tally::take();
    println!("{valid} explanations valid, {undecided} undecided");
    assert!(100 * undecided <= valid + undecided, "{undecided} audits are undecided, and {valid} valid");
}

/// Half of the models have a horizon. For the others, brute force looks as far as `reach`.
fn agree_with_brute_force(features: &[Feature], count: u64, most_tasks: usize, reach: i64) {
    let mut feasible = 0;
    for seed in 0..count {
        let (mut model, mut rng) = random_model(seed, 2 + seed as usize % (most_tasks - 1), features);
        for task in model.tasks.iter_mut().filter(|task| task.split.limits().is_some()) {
            task.modes
                .iter_mut()
                .filter(|mode| mode.duration.most() > 3)
                .for_each(|mode| mode.duration = Duration::Fixed(3));
        }
        model.horizon = rng.bool().then(|| rng.i64(reach / 2..=reach));
        let truth = brute_force::optimum(&model, model.horizon.unwrap_or(reach));
        feasible += u64::from(truth.is_some());
        for mut options in settings(seed, 2) {
            options.audit.witness = truth.clone().map(|truth| truth.1);
            let (outcome, truth) = (solve(&model, &options), truth.clone().map(|truth| truth.0));
            assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible), "seed {seed}: {model:?}");
            if outcome.schedule.as_ref().is_some_and(|schedule| schedule.makespan() > reach) {
                assert!(truth.is_none() || outcome.objective <= truth, "seed {seed}: {model:?}");
            } else {
                assert_eq!(outcome.objective, truth, "seed {seed}: {model:?}");
            }
        }
    }
    assert!((count / 4..count).contains(&feasible), "both answers are tested: {feasible} of {count} are feasible");
    assert_audits_were_decided();
}

/// Holds every setting to the answer of the plainest, and returns the conflicts that were audited.
fn compare_settings(model: &Model, seed: u64) -> u64 {
    let plainest = Options::new().threads(1).search(Search::Restart).propagation(Propagation::Basic).work_limit(20_000);
    let plain = solve_unaudited(model, &plainest);
    if !matches!(plain.status, Status::Optimal | Status::Infeasible) {
        return 0;
    }
    let audit = |mut options: Options| {
        options.audit.witness = plain.schedule.clone();
        let outcome = solve(model, &options);
        assert_eq!((outcome.status, &outcome.objective), (plain.status, &plain.objective), "seed {seed}: {model:?}");
        outcome.statistics.conflicts
    };
    settings(seed, 2).map(audit).sum()
}

/// A long task that nobody needs stretches the derived horizon, and must change nothing.
fn need_no_longer_horizon(features: &[Feature], seed: u64) {
    let (mut model, _) = random_model(seed, 2 + seed as usize % 2, features);
    model.tasks.iter_mut().for_each(|task| task.deadline = None);
    let options = Options::new().threads(1);
    let derived = solve_unaudited(&model, &options);
    let idle = model.add_task(Task::new("idle", 60));
    (model[idle].optional, model[idle].weight) = (true, 0);
    let stretched = solve_unaudited(&model, &options);
    assert_eq!((derived.status, derived.objective), (stretched.status, stretched.objective), "seed {seed}: {model:?}");
}

macro_rules! feature_tests {
    ($($name:ident: [$($feature:path),*], $tiny:expr, $reach:expr, $small:expr;)*) => {$(
        mod $name {
            use super::*;
#[allow(unused_imports, reason = "some lists name none of these")]
use crate::features::*;
            const FEATURES: &[Feature] = &[$($feature),*];

            #[test]
            fn agree_with_brute_force() {
                super::agree_with_brute_force(FEATURES, crate::seeds(100), $tiny, $reach);
            }

            #[test]
            fn end_within_the_derived_horizon() {
                (0..crate::seeds(150)).for_each(|seed| need_no_longer_horizon(FEATURES, seed));
            }

            #[test]
            fn pass_the_audits() {
                let compare = |seed| compare_settings(&random_model(seed, $small, FEATURES).0, seed);
                assert!((0..crate::seeds(25)).map(compare).sum::<u64>() > 20);
                assert_audits_were_decided();
            }
        }
    )*};
}

// The features, the most tasks and the reach for brute force, and the tasks for the audits.
feature_tests! {
    plain_models: [], 5, 20, 10;
    modes_and_ranges: [modes, ranges], 4, 12, 8;
    optional_tasks: [modes, optional], 4, 12, 8;
    capacity_over_time: [changes, providers, ranges], 4, 12, 6;
    breaks: [modes, ranges, breaks], 4, 16, 7;
    calendars: [modes, ranges, breaks, calendars], 3, 24, 5;
    calendars_with_providers: [providers, calendars, objectives], 3, 20, 4;
    setups: [modes, optional, setups], 4, 14, 6;
    stocks: [modes, stocks], 4, 12, 7;
    energy: [ranges, breaks, energy], 3, 20, 6;
    energy_alone: [energy], 3, 24, 5;
    states: [modes, states], 4, 12, 8;
    splits: [splits], 3, 10, 5;
    preemption: [preemption, objectives], 3, 10, 5;
    objectives: [modes, optional, objectives], 3, 14, 6;
    criticality: [levels], 4, 16, 9;
    criticality_with_choices: [modes, ranges, optional, changes, levels], 4, 12, 7;
    mixtures: [mixed], 3, 10, 5;
    needs: [optional, breaks, richer::needs], 3, 9, 5;
    needs_by_calendars: [ranges, calendars, richer::needs], 2, 16, 4;
    needs_with_setups_or_splits: [setups_or_splits, richer::needs], 3, 7, 4;
    spans: [optional, objectives, richer::spans], 3, 10, 5;
    rules: [modes, optional, richer::rules], 3, 12, 6;
    changeovers: [optional, breaks, setups, richer::changeovers], 4, 14, 5;
    batches: [optional, richer::batches, richer::changeovers], 4, 10, 5;
    timing: [breaks, stocks, states, objectives, richer::timing], 3, 9, 4;
    richer_mixtures: [richer::mixed], 3, 8, 4;
}

#[test]
fn projects_in_a_fine_time_unit_pass_the_audits() {
    let compare = |seed| compare_settings(&random::project(&mut Rng::with_seed(seed), 9, 60), seed);
    assert!((0..crate::seeds(30)).map(compare).sum::<u64>() > 20);
    assert_audits_were_decided();
}

#[test]
fn crowded_projects_pass_the_audits() {
    let compare = |seed| compare_settings(&crate::improvers::crowded(&mut Rng::with_seed(seed), 11), seed);
    assert!((0..crate::seeds(25)).map(compare).sum::<u64>() > 200);
    assert_audits_were_decided();
}

#[test]
fn job_shops_pass_the_audits() {
    let compare = |seed| compare_settings(&random::job_shop(&mut Rng::with_seed(seed), 6, 5), seed);
    assert!((0..crate::seeds(20)).map(compare).sum::<u64>() > 200);
    assert_audits_were_decided();
}

#[test]
fn trade_offs_agree_with_brute_force() {
    let mut most_points = 0;
    for seed in 0..crate::seeds(60) {
        let (mut model, _) = random_model(seed, 3, &[features::modes, features::optional, features::objectives]);
        let ranks = [model.objective.ranks[0].clone(), Term::Cost.into()];
        (model.horizon, model.objective) = (Some(9), Objective::ranked(ranks.clone()));
        let front = gantline_solver::pareto(&model, [&ranks[0], &ranks[1]], &Options::new().threads(1)).unwrap();
        let scores: Vec<_> = front.points.into_iter().filter_map(|point| point.objective).collect();
        assert_eq!((&scores, front.is_complete), (&brute_force::front(&model, 9), true), "seed {seed}");
        most_points = most_points.max(scores.len());
    }
    assert!(most_points > 2);
}
