//! Explanations of seeded random models, held against the solver and the checker.

mod clashes;
mod effort;
mod gains;
mod limits;
mod slack;
mod waits;
mod wording;

#[allow(dead_code, reason = "the solver's tests use the rest")]
#[path = "../../../solver/tests/solver/brute_force.rs"]
mod brute_force;
#[path = "../../../solver/tests/solver/features.rs"]
mod features;
#[path = "../../../solver/tests/solver/random.rs"]
mod random;
#[path = "../../../solver/tests/solver/richer.rs"]
mod richer;

use fastrand::Rng;
use gantline_model::{Duration, Model, Outcome};
use gantline_solver::Options;

use crate::features::Feature;

const FEATURES: [(&str, Feature); 25] = [
    ("plain", |_, _| {}),
    ("modes", features::modes),
    ("ranges", features::ranges),
    ("optional", features::optional),
    ("changes", features::changes),
    ("providers", features::providers),
    ("breaks", features::breaks),
    ("setups", features::setups),
    ("stocks", features::stocks),
    ("energy", features::energy),
    ("states", features::states),
    ("splits", features::splits),
    ("preemption", features::preemption),
    ("objectives", features::objectives),
    ("mixed", features::mixed),
    ("levels", features::levels),
    ("uncertain", uncertain),
    ("needs", richer::needs),
    ("needs with sequences", |model, rng| in_turn(&[features::setups_or_splits, richer::needs], model, rng)),
    ("spans", richer::spans),
    ("rules", |model, rng| in_turn(&[features::modes, features::optional, richer::rules], model, rng)),
    ("changeovers", |model, rng| in_turn(&[features::breaks, features::setups, richer::changeovers], model, rng)),
    ("batches", |model, rng| in_turn(&[richer::batches, richer::changeovers], model, rng)),
    ("timing", |model, rng| in_turn(&[features::breaks, features::stocks, richer::timing], model, rng)),
    ("richer", richer::mixed),
];

fn in_turn(features: &[Feature], model: &mut Model, rng: &mut Rng) {
    features.iter().for_each(|feature| feature(model, rng));
}

fn uncertain(model: &mut Model, rng: &mut Rng) {
    for mode in model.tasks.iter_mut().flat_map(|task| &mut task.modes) {
        let worst = mode.duration.most();
        if rng.bool() {
            mode.duration = Duration::Uncertain { best: rng.i64(0..=worst), worst };
        }
    }
}

/// `seeds` models for each feature, each with a label for failures.
fn models(seeds: u64, most_tasks: usize) -> impl Iterator<Item = (String, Model)> {
    let factor = std::env::var("GANTLINE_SEED_FACTOR").map_or(1, |text| text.parse().unwrap());
    FEATURES.into_iter().flat_map(move |(name, feature)| {
        (0..seeds * factor).map(move |seed| {
            let mut rng = Rng::with_seed(seed);
            let tasks = rng.usize(2..=most_tasks);
            let mut model = random::project(&mut rng, tasks, 1);
            feature(&mut model, &mut rng);
            model.horizon = random::chance(&mut rng, 30).then(|| rng.i64(3..=3 * tasks as i64));
            model.validate().unwrap();
            (format!("{name}, seed {seed}"), model)
        })
    })
}

/// Limited by work alone, so that a slow machine gets the same answers.
fn options() -> Options {
    let mut options = Options::new().threads(1).work_limit(2_000_000);
    options.time_limit = None;
    options
}

fn solve(model: &Model) -> Outcome {
    model.validate().unwrap();
    gantline_solver::solve(model, &options(), None).unwrap()
}
