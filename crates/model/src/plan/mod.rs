//! Plans: whether an order can be kept whatever the durations turn out to be, and how to keep it.
//!
//! The functions here see only time: links, releases, deadlines and durations. They trust the model
//! to be valid and the order to name its tasks, and take every task as present, in its first mode.
//! Whether an order protects the resources is the checker's question.

mod dispatcher;
mod fault;
mod network;
mod precedences;
mod propagation;
mod rules;

pub use dispatcher::{DispatchError, Dispatcher, Ready};
pub use fault::Uncontrollable;

use crate::{Model, Schedule, TaskId, Time};
use fault::Cause;
use network::Network;
use precedences::Precedences;

/// Later than anything in a valid model, yet sums of two such times do not overflow.
const END_OF_TIME: Time = Time::MAX / 4;

/// Whether a dispatcher that sees each task end, and may react in that same instant, can keep
/// `order` and every link, release and deadline, and end by `makespan`, whatever the durations.
pub fn controllable(model: &Model, order: &[(TaskId, TaskId)], makespan: Option<Time>) -> Result<(), Uncontrollable> {
    match Precedences::of(model, order) {
        Some(precedences) => precedences.check(model, makespan),
        None => propagation::close(&mut Network::new(model, order, makespan), &|| false, |_| {}),
    }
    .map_err(|causes| Uncontrollable::new(model, order, causes))
}

/// The run in which each task takes its `duration` and starts as early as the dispatcher allows.
/// A duration outside a task's best and worst counts as the nearer of the two.
pub fn run(
    model: &Model,
    order: &[(TaskId, TaskId)],
    makespan: Time,
    duration: impl Fn(TaskId) -> Time,
) -> Result<Schedule, Uncontrollable> {
    let mut schedule = play(Dispatcher::for_valid(model, order, makespan, &|| false)?, duration);
    schedule.order = Some(order.to_vec());
    Ok(schedule)
}

/// Asked now and then during a long computation, which gives up if it says so.
type Stop<'a> = &'a dyn Fn() -> bool;

/// The dispatcher of a plan, which takes up to cubic time to make; `None` if `stop` cut that short.
pub fn dispatcher_unless<'a>(
    model: &'a Model,
    order: &[(TaskId, TaskId)],
    makespan: Time,
    stop: impl Fn() -> bool,
) -> Option<Result<Dispatcher<'a>, Uncontrollable>> {
    let is_stopped = std::cell::Cell::new(false);
    let made = Dispatcher::for_valid(model, order, makespan, &|| {
        is_stopped.set(stop());
        is_stopped.get()
    });
    (!is_stopped.get()).then_some(made)
}

/// As [`run`], with an unused dispatcher that may be a clone, and without the order in the result.
pub fn play(dispatcher: Dispatcher<'_>, duration: impl Fn(TaskId) -> Time) -> Schedule {
    dispatcher.play(duration)
}

/// The best and the worst duration of a task.
fn span(model: &Model, task: usize) -> (Time, Time) {
    let duration = &model.tasks[task].modes[0].duration;
    (duration.best(), duration.least())
}

/// The tightest limit on a task's end.
fn latest_end(model: &Model, task: usize, makespan: Option<Time>) -> Option<(Time, Cause)> {
    let limits = [
        model.tasks[task].deadline.map(|time| (time, Cause::Deadline(task, time))),
        model.horizon.map(|time| (time, Cause::Horizon(task, time))),
        makespan.map(|time| (time.clamp(-1, END_OF_TIME), Cause::Makespan(task, time))),
    ];
    limits.into_iter().flatten().min_by_key(|&(time, _)| time)
}

/// Events are numbered: time 0, and then the start and the end of each task.
const ORIGIN: usize = 0;

fn start_of(task: usize) -> usize {
    2 * task + 1
}

fn end_of(task: usize) -> usize {
    2 * task + 2
}

fn event_count(model: &Model) -> usize {
    start_of(model.tasks.len())
}

/// The task that an event starts, if it is a start.
fn task_started_by(event: usize) -> Option<usize> {
    (event % 2 == 1).then_some(event / 2)
}
