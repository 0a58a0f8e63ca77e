//! The solver between its two guards: validation before, and the checker after.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use gantline_explain::Softened;
use gantline_model::{check_outcome, check_schedule};
use gantline_solver::SolveError;

use crate::{Error, Method, Model, Options, Outcome, Schedule, Status, Term, Violation};

/// Checking a schedule takes up to about this many times as long as validating its model.
const CHECK_TO_VALIDATION_RATIO: u32 = 3;
/// A plan also takes a flow for each resource and a test of controllability.
const PLAN_CHECK_TO_VALIDATION_RATIO: u32 = 60;
/// With maximum lags, that test may have to propagate between many pairs of tasks.
const LAGGED_PLAN_CHECK_TO_VALIDATION_RATIO: u32 = 300;
/// The reserve for a plan is only an estimate, so it takes no more than one in so many parts of the time limit.
const PLAN_RESERVE_PARTS: u32 = 3;

/// A longer time limit counts as none, since a clock may not be able to add it.
const LONGEST_TIME_LIMIT: Duration = Duration::from_secs(u32::MAX as u64);

pub(crate) type OnProgress<'a> = Option<&'a (dyn Fn(&Outcome) + Sync)>;

/// Finds the best schedule for `model`, or the best answer within the limits of `options`.
///
/// The time limit covers the whole call. A model that cannot be met is no error, and the outcome says why:
///
/// ```
/// use gantline::{Model, Options, Status, Task};
///
/// let mut model = Model::new();
/// model.add_task(Task::new("dig", 4).deadline(3));
/// let outcome = gantline::solve(&model, &Options::new())?;
/// assert_eq!(outcome.status, Status::Infeasible);
/// assert_eq!(outcome.why.unwrap().sentences, [r#""dig" takes 4."#, r#"But "dig" must end by 3."#]);
/// # Ok::<(), gantline::Error>(())
/// ```
///
/// With [`Options::best_effort`], it gets a schedule that misses the fewest hard dates, by the least:
///
/// ```
/// use gantline::{Model, Options, Rule, Status, Task};
///
/// let mut model = Model::new();
/// let dig = model.add_task(Task::new("dig", 4).deadline(3));
/// let outcome = gantline::solve(&model, &Options::new().best_effort(true))?;
/// assert_eq!((outcome.status, outcome.schedule.is_some()), (Status::Infeasible, true));
/// assert_eq!((outcome.misses()[0].rule, outcome.misses()[0].by), (Rule::Deadline(dig), 1));
/// # Ok::<(), gantline::Error>(())
/// ```
pub fn solve(model: &Model, options: &Options) -> Result<Outcome, Error> {
    guarded(model, options, None, search)
}

/// Like [`solve`], and calls `on_improvement` on each better schedule and each better bound.
///
/// Its argument is the best answer so far, already checked. The calls come from the solver's
/// threads, one at a time, and the solver waits for each.
///
/// ```
/// use gantline::{Model, Options, Task};
///
/// let mut model = Model::new();
/// model.add_task(Task::new("dig", 4));
/// let mut best = None;
/// let outcome = gantline::solve_with(&model, &Options::new(), |so_far| best = so_far.objective.clone())?;
/// assert_eq!(best, outcome.objective);
/// # Ok::<(), gantline::Error>(())
/// ```
pub fn solve_with(
    model: &Model,
    options: &Options,
    on_improvement: impl FnMut(&Outcome) + Send,
) -> Result<Outcome, Error> {
    guarded(model, options, Some(&shared(on_improvement)), search)
}

/// A callback that the solver's threads can share. One that has panicked is not called again.
pub(crate) fn shared(callback: impl FnMut(&Outcome) + Send) -> impl Fn(&Outcome) + Sync {
    let callback = Mutex::new(callback);
    move |outcome| {
        if let Ok(mut callback) = callback.lock() {
            callback(outcome);
        }
    }
}

fn search(model: &Model, options: &Options, on_progress: OnProgress<'_>) -> Result<Outcome, SolveError> {
    match options.best_effort {
        true => gantline_explain::best_effort(model, &Softened::of(model), options, on_progress),
        false => gantline_solver::solve(model, options, on_progress),
    }
}

/// Like [`solve_with`], but only the final answer is checked. The caller must [`verify`] any other that it passes on.
#[cfg(feature = "cli")]
pub(crate) fn solve_reporting_unchecked(
    model: &Model,
    options: &Options,
    report: &(dyn Fn(&Outcome) + Sync),
) -> Result<Outcome, Error> {
    guarded(model, options, None, |model, options, _| search(model, options, Some(report)))
}

/// Everything wrong with `outcome` that shows without solving: each rule of `model` that its
/// schedule breaks, and a status, objective or bound that does not fit that schedule. A date that a best effort
/// misses is such a rule.
///
/// ```
/// use gantline::{Model, Options, Task};
///
/// let mut model = Model::new();
/// let dig = model.add_task(Task::new("dig", 4));
/// let outcome = gantline::solve(&model, &Options::new())?;
/// model[dig].deadline = Some(3);
/// let violations = gantline::check(&model, &outcome)?;
/// assert_eq!(violations[0].to_string(), r#""dig" ends at 4, after its deadline at 3"#);
/// # Ok::<(), gantline::Error>(())
/// ```
pub fn check(model: &Model, outcome: &Outcome) -> Result<Vec<Violation>, Error> {
    model.validate()?;
    let mut violations = check_outcome(model, outcome);
    if let Some(schedule) = outcome.schedule.as_ref().filter(|_| violations.is_empty() && outcome.unmet.is_some()) {
        violations = check_schedule(model, schedule);
    }
    Ok(violations)
}

/// As [`check`], but the misses that the outcome owns up to are no fault.
pub(crate) fn check_as_claimed(model: &Model, outcome: &Outcome) -> Result<Vec<Violation>, Error> {
    model.validate()?;
    Ok(check_outcome(model, outcome))
}

/// Each term of the model's objective once, with its value in `schedule` before any weight. A schedule that breaks a
/// rule of the model is an error.
///
/// ```
/// use gantline::{Model, Options, Sum, Task, Term};
///
/// let mut model = Model::new();
/// model.add_task(Task::new("dig", 4).due(3));
/// model.objective = Sum::new([(Term::Makespan, 1), (Term::Tardiness, 10)]).into();
/// let schedule = gantline::solve(&model, &Options::new())?.schedule.unwrap();
/// assert_eq!(gantline::term_values(&model, &schedule)?, [(Term::Makespan, 4), (Term::Tardiness, 1)]);
/// # Ok::<(), gantline::Error>(())
/// ```
pub fn term_values(model: &Model, schedule: &Schedule) -> Result<Vec<(Term, i64)>, Error> {
    model.validate()?;
    match check_schedule(model, schedule).first() {
        None => Ok(gantline_model::term_values(model, schedule)),
        Some(violation) => Err(Error::Request(format!("the schedule does not fit the model: {violation}"))),
    }
}

/// Runs `solver` on a model only if it is valid, and lets no outcome out unchecked.
pub(crate) fn guarded(
    model: &Model,
    options: &Options,
    on_progress: OnProgress<'_>,
    solver: impl FnOnce(&Model, &Options, OnProgress<'_>) -> Result<Outcome, SolveError>,
) -> Result<Outcome, Error> {
    let began = Instant::now();
    let options = validated(model, options, began)?;

    // After one wrong outcome nothing more from this solve can be trusted, however well it checks.
    let standing = Mutex::new(Ok(()));
    let checked_progress = on_progress.map(|on_progress| {
        let standing = &standing;
        move |outcome: &Outcome| {
            let mut standing = standing.lock().unwrap_or_else(PoisonError::into_inner);
            if standing.is_ok() {
                *standing = verify(model, outcome).map(|()| on_progress(outcome));
            }
        }
    });
    let solver_began = Instant::now();
    let solved = solver(model, &options, checked_progress.as_ref().map(|callback| callback as _));
    standing.into_inner().unwrap_or_else(PoisonError::into_inner)?;
    let mut outcome = solved.map_err(solver_error)?;
    verify(model, &outcome)?;
    gantline_explain::explain_misses(model, &mut outcome);
    // A best effort has given its own reasons.
    if options.why && !options.best_effort && outcome.status == Status::Infeasible {
        outcome.why = Some(gantline_explain::why(model, &remaining(&options, solver_began, outcome.statistics.work)));
    }
    outcome.seconds = began.elapsed().as_secs_f64();
    Ok(outcome)
}

/// Validates `model`, and gives the solver's options: its time is what is left since `began`, less a check.
pub(crate) fn validated(model: &Model, options: &Options, began: Instant) -> Result<Options, Error> {
    let validation_began = Instant::now();
    model.validate()?;
    let overhead = began.elapsed() + check_reserve(model, options, validation_began.elapsed());
    let mut options = options.clone();
    options.time_limit =
        options.time_limit.filter(|&limit| limit <= LONGEST_TIME_LIMIT).map(|limit| limit.saturating_sub(overhead));
    Ok(options)
}

/// The time to keep back for checking the answer, judged by how long `validation` took on this machine.
fn check_reserve(model: &Model, options: &Options, validation: Duration) -> Duration {
    let for_schedule = validation * CHECK_TO_VALIDATION_RATIO;
    let ratio = match model.is_uncertain() {
        true if model.links.iter().any(|link| link.max.is_some()) => LAGGED_PLAN_CHECK_TO_VALIDATION_RATIO,
        false if !options.plan && options.method != Method::Pcp => return for_schedule,
        _ => PLAN_CHECK_TO_VALIDATION_RATIO,
    };
    let most = options.time_limit.unwrap_or(Duration::MAX) / PLAN_RESERVE_PARTS;
    (validation * ratio).min(most).max(for_schedule)
}

/// `options` with the time that is left since `began`, and the work that is left after `work`.
pub(crate) fn remaining(options: &Options, began: Instant, work: u64) -> Options {
    let mut options = options.clone();
    options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(began.elapsed()));
    options.work_limit = options.work_limit.map(|limit| limit.saturating_sub(work));
    options
}

pub(crate) fn solver_error(error: SolveError) -> Error {
    match error {
        SolveError::Unsupported(cause) => Error::Unsupported(cause),
        SolveError::Internal(cause) => Error::Internal(cause),
    }
}

pub(crate) fn verify(model: &Model, outcome: &Outcome) -> Result<(), Error> {
    match check_outcome(model, outcome).first() {
        None => Ok(()),
        Some(violation) => Err(Error::Internal(format!("the checker rejected the solver's answer: {violation}"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Placement, Task};

    fn model() -> Model {
        let mut model = Model::new();
        model.add_task(Task::new("dig", 4).release(2));
        model
    }

    fn starting_at(start: i64) -> Outcome {
        let mut outcome = Outcome::new(Status::Feasible);
        outcome.schedule = Some(Schedule::new(vec![Some(Placement::new(start, start + 4))]));
        outcome.objective = Some((start + 4).into());
        outcome
    }

    #[test]
    fn a_plan_gets_a_larger_reserve_that_leaves_time_to_search() {
        let mut model = model();
        let options = Options::new();
        let millisecond = Duration::from_millis(1);
        let for_schedule = check_reserve(&model, &options, millisecond);
        model.add_task(Task::new("pour", crate::Duration::Uncertain { best: 1, worst: 2 }));
        assert!(check_reserve(&model, &options, millisecond) > 10 * for_schedule);
        assert!(check_reserve(&model, &options.time_limit(30 * millisecond), millisecond) <= 10 * millisecond);
    }

    #[test]
    fn a_wrong_final_schedule_is_withheld() {
        let result = guarded(&model(), &Options::new(), None, |_, _, _| Ok(starting_at(0)));
        assert!(matches!(result, Err(Error::Internal(cause)) if cause.contains("before its release")));
    }

    #[test]
    fn a_wrong_improvement_is_withheld_with_all_that_follows() {
        let shown = Mutex::new(Vec::new());
        let show = |outcome: &Outcome| shown.lock().unwrap().push(outcome.clone());
        let result = guarded(&model(), &Options::new(), Some(&show), |_, _, on_progress| {
            [5, 1, 2].into_iter().for_each(|start| on_progress.unwrap()(&starting_at(start)));
            Ok(starting_at(2))
        });
        assert!(matches!(result, Err(Error::Internal(_))));
        assert_eq!(shown.into_inner().unwrap(), [starting_at(5)]);
    }
}
