//! Solving again from an earlier schedule.

use gantline_explain::Softened;
use gantline_model::{Why, check_outcome, printable};
use gantline_solver::Replanning;

use crate::solve::{OnProgress, guarded, shared};
use crate::{Error, Model, Options, Outcome, Schedule, Time};

/// Finds the best schedule for `model` that keeps what began before `now` in `earlier` and starts
/// nothing else before `now`. Among equally good schedules it prefers one that moves few tasks.
///
/// `earlier` goes by the model's order of tasks; [`read_earlier`](crate::read_earlier) matches a stored result
/// by name. It may lack rows and break rules, as it will if the model has changed. The status and the
/// bound speak of the schedules that keep the past.
///
/// ```
/// use gantline::{Model, Options, Resource, Task};
///
/// let mut model = Model::new();
/// let crane = model.add_resource(Resource::machine("crane"));
/// let lift = model.add_task(Task::new("lift", 4).uses(crane, 1));
/// let earlier = gantline::solve(&model, &Options::new())?.schedule.unwrap();
///
/// let urgent = model.add_task(Task::new("urgent", 2).uses(crane, 1));
/// let later = gantline::replan(&model, &earlier, 1, &Options::new())?.schedule.unwrap();
/// assert_eq!((later.get(lift).unwrap().start, later.get(urgent).unwrap().start), (0, 4));
/// # Ok::<(), gantline::Error>(())
/// ```
pub fn replan(model: &Model, earlier: &Schedule, now: Time, options: &Options) -> Result<Outcome, Error> {
    let (replanning, options) = prepare(model, earlier, now, options)?;
    restored(model, &replanning, now, search(model, (earlier, now), &replanning, &options, None)?)
}

/// Like [`replan()`], and calls `on_improvement` as [`solve_with`](crate::solve_with) does.
pub fn replan_with(
    model: &Model,
    earlier: &Schedule,
    now: Time,
    options: &Options,
    mut on_improvement: impl FnMut(&Outcome) + Send,
) -> Result<Outcome, Error> {
    let (replanning, options) = prepare(model, earlier, now, options)?;
    // An improvement that fails the check is withheld; the answer is checked in the same way.
    let pass_on =
        |so_far: &Outcome| restored(model, &replanning, now, so_far.clone()).iter().for_each(&mut on_improvement);
    let outcome = search(model, (earlier, now), &replanning, &options, Some(&shared(pass_on)))?;
    restored(model, &replanning, now, outcome)
}

fn search(
    model: &Model,
    (earlier, now): (&Schedule, Time),
    replanning: &Replanning,
    options: &Options,
    on_progress: OnProgress<'_>,
) -> Result<Outcome, Error> {
    guarded(&replanning.model, options, on_progress, |pinned, options, on_progress| {
        if !options.best_effort {
            return gantline_solver::solve(pinned, options, on_progress);
        }
        // Only the user's own dates may be missed, and not those that keep the past.
        let mut softened = Softened::of(model);
        softened.base = Replanning::new(&softened.base, earlier, now)?.model;
        gantline_explain::best_effort(pinned, &softened, options, on_progress)
    })
}

fn prepare(model: &Model, earlier: &Schedule, now: Time, options: &Options) -> Result<(Replanning, Options), Error> {
    model.validate()?;
    if !(0..=crate::MAX_NUMBER).contains(&now) {
        return Err(Error::Request(format!("now is {now}, outside 0 to {}", crate::MAX_NUMBER)));
    }
    let replanning = Replanning::new(model, earlier, now).map_err(|cause| Error::Request(cause.to_string()))?;
    let mut options = options.clone();
    options.earlier = Some(replanning.earlier.clone().into());
    Ok((replanning, options))
}

/// The outcome in the terms of the caller's own model, and checked against that.
fn restored(model: &Model, replanning: &Replanning, now: Time, mut outcome: Outcome) -> Result<Outcome, Error> {
    outcome.conditional = gantline_model::Conditional(true);
    outcome.schedule.iter_mut().for_each(|schedule| replanning.restore(schedule));
    outcome.why.iter_mut().for_each(|why| name_the_past(why, model, &replanning.earlier, now));
    match check_outcome(model, &outcome).first() {
        None => Ok(outcome),
        Some(violation) => Err(Error::Internal(format!("the checker rejected the replanned schedule: {violation}"))),
    }
}

/// The past enters a clash as releases and deadlines that the user never wrote, so say where they come from.
fn name_the_past(why: &mut Why, model: &Model, earlier: &Schedule, now: Time) {
    const MOST_NAMED: usize = 10;
    why.suggests_best_effort &= why.blames_a_date(model);
    let dates = model.clock.as_ref().filter(|clock| clock.has_dates());
    let when = |time: Time| dates.map_or_else(|| time.to_string(), |clock| clock.start_text(time));
    let mut begun = Vec::new();
    let mut waiting = false;
    for &id in &why.tasks {
        let task = &model.tasks[id.index()];
        match earlier.get(id).filter(|at| at.start < now) {
            Some(at) => begun.push(format!("\"{}\" ({})", printable(&task.name), when(at.start))),
            None => waiting |= task.release < now,
        }
    }
    if !begun.is_empty() {
        let more = if begun.len() > MOST_NAMED { ", and others" } else { "" };
        let names = begun[..begun.len().min(MOST_NAMED)].join(", ");
        why.sentences.push(format!(
            "What began before now ({}) keeps its start, which acts as a release and a deadline: {names}{more}.",
            when(now)
        ));
    }
    if waiting {
        why.sentences.push(format!("What has not begun cannot start before now ({}).", when(now)));
    }
}
