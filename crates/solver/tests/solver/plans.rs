//! Plans for uncertain durations: both searches against a trial of every order.

use fastrand::Rng;
use gantline_model::{Duration, Model, Status, TaskId, Time, check_outcome, plan};
use gantline_solver::{Method, Options};

use crate::{features, random, solve};

type Order = Vec<(TaskId, TaskId)>;

fn uncertain_model(seed: u64, tasks: usize) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let mut model = random::project(rng, tasks, 1);
    for (at, task) in model.tasks.iter_mut().enumerate() {
        let best = task.modes[0].duration.least();
        if at == 0 || rng.bool() {
            task.modes[0].duration = Duration::Uncertain { best, worst: best + rng.i64(1..=2) };
        }
    }
    model
}

/// Whether no set of tasks, of which none leads to another, overloads a resource.
fn settles(model: &Model, order: &Order) -> bool {
    let count = model.tasks.len();
    let plain = model
        .links
        .iter()
        .filter(|link| link.kind == Default::default() && link.min >= 0)
        .map(|link| (link.from, link.to));
    let pairs: Order = plain.chain(order.iter().copied()).collect();
    let mut later = vec![0usize; count];
    for (before, after) in pairs.iter().cycle().take(count * pairs.len()) {
        later[before.index()] |= 1 << after.index() | later[after.index()];
    }
    (0..1usize << count).all(|set| {
        let members = || (0..count).filter(move |task| set >> task & 1 == 1);
        let modes = || members().map(|task| &model.tasks[task].modes[0]).filter(|mode| mode.duration.most() > 0);
        let load = |resource: usize| {
            modes()
                .flat_map(|mode| &mode.uses)
                .filter(|entry| entry.0.index() == resource)
                .map(|entry| entry.1)
                .sum::<i64>()
        };
        members().any(|task| later[task] & set & !(1 << task) != 0)
            || model
                .resources
                .iter()
                .enumerate()
                .all(|(at, resource)| load(at) <= resource.as_renewable().unwrap().capacity)
    })
}

fn least_guarantee(model: &Model) -> Option<Time> {
    let mut orders = vec![Order::new()];
    for (a, b) in (0..model.tasks.len()).flat_map(|a| (0..a).map(move |b| (TaskId::new(a), TaskId::new(b)))) {
        orders = orders
            .iter()
            .flat_map(|order| [vec![], vec![(a, b)], vec![(b, a)]].map(|more| [order.clone(), more].concat()))
            .collect();
    }
    let mut least = None;
    for order in orders.iter().filter(|order| settles(model, order)) {
        while plan::controllable(model, order, Some(least.map_or(80, |least| least - 1))).is_ok() {
            least = Some(least.map_or(80, |least| least - 1));
        }
    }
    least
}

#[test]
fn both_searches_find_the_least_guarantee() {
    let mut feasible = 0;
    for seed in 0..crate::seeds(200) {
        let model = uncertain_model(seed, 2 + seed as usize % 3);
        let truth = least_guarantee(&model);
        feasible += usize::from(truth.is_some());
        for method in [Method::Auto, Method::Pcp] {
            let outcome = solve(&model, &Options::new().threads(1).method(method));
            let status = if truth.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!((outcome.status, outcome.objective), (status, truth.map(Into::into)), "seed {seed}, {method:?}");
        }
    }
    assert!(feasible > 80);
}

#[test]
fn the_searches_agree_and_leave_no_spare_pair() {
    let mut pairs = 0;
    for seed in 0..crate::seeds(80) {
        let model = uncertain_model(seed, 7);
        let [learnt, posted] =
            [Method::Auto, Method::Pcp].map(|method| solve(&model, &Options::new().threads(1).method(method)));
        assert_eq!((learnt.status, &learnt.objective), (posted.status, &posted.objective), "seed {seed}");
        for order in [learnt, posted].into_iter().filter_map(|outcome| outcome.schedule?.order) {
            pairs += order.len();
            (0..order.len())
                .for_each(|at| assert!(!settles(&model, &[&order[..at], &order[at + 1..]].concat()), "seed {seed}"));
        }
    }
    assert!(pairs > 100);
}

#[test]
fn an_ordinary_schedule_gets_a_plan_on_request() {
    let mut pairs = 0;
    for seed in 0..crate::seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let mut model = random::project(rng, 7, 1);
        [features::modes, features::optional, features::breaks]
            .into_iter()
            .for_each(|feature| feature(&mut model, rng));
        let outcome = solve(&model, &Options::new().threads(1).plan(true));
        assert_eq!(check_outcome(&model, &outcome), []);
        pairs += outcome.schedule.map_or(0, |schedule| schedule.order.expect("a plan was asked for").len());
    }
    assert!(pairs > 10);
}
