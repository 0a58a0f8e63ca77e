//! Whole solves: ranks, Pareto fronts, replanning, plans and second opinions.

mod methods;
mod pareto;
mod planned;
mod plans;
mod refusals;
mod replanning;
mod stage;
mod stages;

use std::sync::Arc;

use gantline_model::{Model, Outcome, Sum};

pub use self::pareto::Front;
use self::planned::hammocks::Hammocks;
pub use self::replanning::Replanning;
use self::stages::Run;
use crate::base::error::SolveError;
use crate::base::limits::Limits;
use crate::base::options::{Method, Options};
use crate::problem::normal::normalised;

/// The search leaves the rest of the time to the plan that was asked for.
const SHARE_BEFORE_PLAN: f64 = 0.9;
/// [`solve_or_give_up`] looks for a first schedule for this share of the limits, and at most this much work.
const PATIENCE: (f64, u64) = (0.3, 3_000_000);

/// Told of each better schedule and each better bound, one call at a time.
pub type Progress<'a> = &'a (dyn Fn(&Outcome) + Sync);

/// Solves a model that has passed [`Model::validate`].
pub fn solve(model: &Model, options: &Options, on_progress: Option<Progress>) -> Result<Outcome, SolveError> {
    solve_within(&Limits::new(options), model, options, on_progress)
}

/// As [`solve`], but without a schedule it ends early, so that the caller has time to try something else.
pub fn solve_or_give_up(
    model: &Model,
    options: &Options,
    on_progress: Option<Progress>,
) -> Result<Outcome, SolveError> {
    solve_within(&Limits::new(options).giving_up_after(PATIENCE.0, PATIENCE.1), model, options, on_progress)
}

fn solve_within(
    limits: &Limits,
    model: &Model,
    options: &Options,
    on_progress: Option<Progress>,
) -> Result<Outcome, SolveError> {
    let model = &*normalised(model);
    refusals::check(model, &model.objective.ranks, options)?;
    let Some(hammocks) = Hammocks::of(model) else { return run(model, options, limits, on_progress) };
    let mut options = options.clone();
    let resumed = options.resumed.iter_mut().filter_map(|resumed| Arc::make_mut(resumed).schedule.as_mut());
    options.earlier.iter_mut().map(Arc::make_mut).chain(resumed).for_each(|schedule| hammocks.clear(schedule));
    let pass_on = |so_far: &Outcome| on_progress.into_iter().for_each(|it| it(&hammocks.filled(so_far.clone())));
    let outcome = run(&hammocks.model, &options, limits, on_progress.map(|_| &pass_on as Progress))?;
    Ok(hammocks.filled(outcome))
}

fn run(
    model: &Model,
    options: &Options,
    limits: &Limits,
    on_progress: Option<Progress>,
) -> Result<Outcome, SolveError> {
    let run = Run { model, options, limits, on_progress, resumed: options.resumed.as_deref() };
    if model.is_uncertain() || options.method == Method::Pcp {
        return plans::solve(&run);
    }
    let mut outcome =
        run.minimise(&model.objective.ranks, Vec::new(), if options.plan { SHARE_BEFORE_PLAN } else { 1.0 })?;
    if let Some(schedule) = outcome.schedule.as_mut().filter(|_| options.plan) {
        schedule.order = Some(plans::of_schedule(model, schedule, &limits.for_tidying()));
    }
    Ok(outcome)
}

/// The non-dominated schedules of a valid model for two objectives, in place of its own.
pub fn pareto(model: &Model, objectives: [&Sum; 2], options: &Options) -> Result<Front, SolveError> {
    let limits = Limits::new(options);
    let model = &*normalised(model);
    refusals::check(model, &objectives.map(Sum::clone), options)?;
    if model.is_uncertain() || options.method == Method::Pcp {
        return Err(SolveError::Unsupported("trade-offs do not cover uncertain durations or method pcp".to_owned()));
    }
    if options.resumed.is_some() {
        return Err(SolveError::Unsupported("trade-offs cannot resume from an earlier result".to_owned()));
    }
    pareto::trace(&Run { model, options, limits: &limits, on_progress: None, resumed: None }, objectives)
}
