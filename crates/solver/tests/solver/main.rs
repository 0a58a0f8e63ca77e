//! The solver against brute force, against its own audits, and on models built to trap it.

mod agreement;
mod brute_force;
mod features;
mod improvers;
mod limits;
mod methods;
mod plans;
mod random;
mod replanning;
mod resuming;
mod richer;
mod traps;

use gantline_model::{Model, Outcome, check_outcome};
use gantline_solver::Options;

/// Solves with explanations audited, and checks the outcome.
fn solve(model: &Model, options: &Options) -> Outcome {
    let mut options = options.clone();
    options.audit.explanations = true;
    solve_unaudited(model, &options)
}

fn solve_unaudited(model: &Model, options: &Options) -> Outcome {
    model.validate().unwrap();
    let outcome = gantline_solver::solve(model, options, None).unwrap_or_else(|error| panic!("{error}: {model:?}"));
    assert_eq!(check_outcome(model, &outcome), [], "{model:?}");
    outcome
}

/// The number of seeds to try: `usual`, times `GANTLINE_SEED_FACTOR` for a longer hunt.
fn seeds(usual: u64) -> u64 {
    usual * std::env::var("GANTLINE_SEED_FACTOR").map_or(1, |factor| factor.parse().expect("a whole number"))
}
