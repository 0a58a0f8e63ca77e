//! The second opinions against brute force and against the default.

use fastrand::Rng;
use gantline_model::{Duration, Link, LinkType, Model, Objective, Resource, Status, Task, Term};
use gantline_solver::{Method, Options, Propagation, SolveError};

use crate::agreement::random_model;
use crate::features::{self, Feature};
use crate::{brute_force, random, solve, solve_unaudited};

const LEVELS: [Propagation; 3] = [Propagation::Basic, Propagation::EdgeFinding, Propagation::Energetic];
const REACH: i64 = 14;

fn machines(model: &mut Model, rng: &mut Rng) {
    model.resources.iter_mut().for_each(|resource| resource.as_renewable_mut().unwrap().capacity = 1);
    for mode in model.tasks.iter_mut().flat_map(|task| &mut task.modes) {
        mode.uses.retain(|_| random::chance(rng, 70));
        mode.uses.iter_mut().for_each(|entry| entry.1 = 1);
    }
}

fn only_waits(model: &mut Model, _: &mut Rng) {
    model.links.retain(|link| link.from < link.to);
    for link in &mut model.links {
        let kind = if link.kind == LinkType::FinishToStart { link.kind } else { LinkType::StartToStart };
        *link = Link::new(link.from, link.to).kind(kind).min(link.min.max(0));
    }
}

fn budget(model: &mut Model, rng: &mut Rng) {
    let money = model.add_resource(Resource::stock("money", 3 * model.tasks.len() as i64 / 2, None));
    model.tasks.iter_mut().flat_map(|task| &mut task.modes).for_each(|mode| mode.consumes.push((money, rng.i64(0..4))));
}

fn makespan(model: &mut Model, _: &mut Rng) {
    model.objective = Objective::default();
}

fn options(method: Method, seed: u64) -> Options {
    let mut options = Options::new().method(method).propagation(LEVELS[seed as usize % LEVELS.len()]);
    options.audit.without_heuristics = !seed.is_multiple_of(7);
    options
}

/// Tiny models against brute force, and then models of `tasks` tasks against the default.
fn agree(method: Method, features: &[Feature], tasks: usize) {
    let (count, mut feasible, mut backtracks) = (crate::seeds(90), 0, 0);
    for seed in 0..count {
        let (mut model, _) = random_model(seed, 2 + seed as usize / 3 % 3, features);
        model.horizon = Some(REACH);
        let (outcome, truth) = (solve(&model, &options(method, seed)), brute_force::optimum(&model, REACH));
        assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible), "seed {seed}: {model:?}");
        assert_eq!(outcome.objective, truth.map(|truth| truth.0), "seed {seed}: {model:?}");

        let (model, _) = random_model(seed, tasks, features);
        let outcome = solve_unaudited(&model, &options(method, seed));
        let default = solve_unaudited(&model, &Options::new().threads(1));
        assert_eq!(
            (outcome.status, &outcome.objective),
            (default.status, &default.objective),
            "seed {seed}: {model:?}"
        );
        feasible += u64::from(outcome.status == Status::Optimal);
        backtracks += outcome.statistics.conflicts;
    }
    assert!(feasible > count / 5 && backtracks > count / 5, "{feasible} feasible, {backtracks} backtracks");
}

#[test]
fn sat_agrees() {
    agree(Method::Sat, &[], 8);
}

#[test]
fn sat_agrees_with_its_extensions() {
    let features = [features::modes, features::ranges, features::optional, features::changes, budget, makespan];
    agree(Method::Sat, &features, 7);
}

#[test]
fn disjunctive_agrees() {
    agree(Method::Disjunctive, &[machines], 8);
    agree(Method::Disjunctive, &[machines, features::levels], 8);
}

#[test]
fn conflict_agrees() {
    agree(Method::Conflict, &[machines], 8);
    agree(Method::Conflict, &[machines, features::levels], 8);
}

#[test]
fn ranking_agrees_on_machines() {
    agree(Method::Ranking, &[machines], 8);
    agree(Method::Ranking, &[machines, features::levels], 8);
}

#[test]
fn ranking_agrees_where_it_postpones() {
    agree(Method::Ranking, &[only_waits], 8);
    agree(Method::Ranking, &[only_waits, features::levels], 7);
}

#[test]
fn all_agree_on_job_shops() {
    for seed in 0..crate::seeds(12) {
        let model = random::job_shop(&mut Rng::with_seed(seed), 5, 4);
        let default = solve_unaudited(&model, &Options::new().threads(1));
        for method in [Method::Sat, Method::Disjunctive, Method::Conflict, Method::Ranking] {
            let outcome = solve_unaudited(&model, &options(method, seed));
            assert_eq!((outcome.status, &outcome.objective), (Status::Optimal, &default.objective), "seed {seed}");
        }
    }
}

#[test]
fn what_a_method_does_not_cover_is_refused_by_name() {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable("crew", 2));
    let tasks = ["a", "b", "c"].map(|name| model.add_task(Task::new(name, 3).uses(crew, 1)));
    model.add_link(Link::new(tasks[0], tasks[1]).max(1));
    let assert_refused = |model: &Model, method: Method, words: &str| {
        let mut options = Options::new().method(method);
        options.audit.without_heuristics = true;
        let result = gantline_solver::solve(model, &options, None);
        assert!(matches!(&result, Err(SolveError::Unsupported(cause)) if cause.contains(words)), "{result:?}");
    };
    assert_refused(&model, Method::Disjunctive, "method disjunctive does not cover resources that hold several");
    assert_refused(&model, Method::Conflict, "method conflict does not cover resources that hold several");
    assert_refused(&model, Method::Ranking, "method ranking does not cover maximum lags");

    model[tasks[2]].modes[0].duration = Duration::Range { min: 1_000_000_000, max: 2_000_000_000 };
    assert_refused(&model, Method::Sat, "method sat does not cover a horizon of");
    assert_refused(&model, Method::Ranking, "duration ranges");
    model.objective = Term::Completion.into();
    assert_refused(&model, Method::Sat, "objectives other than the makespan");
}
