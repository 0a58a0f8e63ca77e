//! A search on a thread of its own, so that the command can answer on time whatever the search is doing.
//!
//! On a large model some steps cannot be interrupted, such as an allocation or freeing an encoding. If one of them
//! runs past the time limit or past Ctrl-C, the best answer so far is given and the thread is left behind.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::ending;
use super::progress::Listener;
use super::reserve::{Reserve, left_for_search};
use crate::{Error, Model, Options, Outcome, Status, StopHandle};

/// How long Ctrl-C may go unseen.
const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// How long a search may overstay: so long, and one in so many parts of its time.
const GRACE: (Duration, u32) = (Duration::from_millis(20), 100);
/// How long a search may take to heed Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(250);
/// That of a main thread.
const STACK_BYTES: usize = 8 << 20;

enum News {
    Improved(Outcome),
    Ended(Result<Outcome, Error>),
}

/// Runs `search`, which reports each improvement. The answer has passed the checker; what `listener` is told may not have.
///
/// The time limit of `options` leaves `reserve` for the model. The search is stopped sooner if its schedule has
/// pieces, since their number is not known before.
pub fn run(
    model: &Model,
    options: &Options,
    reserve: Reserve,
    mut listener: Option<Listener>,
    search: impl FnOnce(&Options, &(dyn Fn(&Outcome) + Sync)) -> Result<Outcome, Error> + Send + 'static,
) -> Result<Outcome, Error> {
    let began = Instant::now();
    // The caller's handle may be that of a whole batch.
    let stop = StopHandle::new();
    if options.stop.is_stopped() {
        stop.stop();
    }
    let own_options = options.clone().stop_with(&stop);
    let (sender, news) = mpsc::channel();
    let work = move || {
        let ending = search(&own_options, &|so_far| drop(sender.send(News::Improved(so_far.clone()))));
        drop(sender.send(News::Ended(ending)));
    };
    let started = thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    started.map_err(|cause| Error::Internal(format!("cannot start the search: {cause}")))?;

    let time = options.time_limit.unwrap_or(Duration::MAX);
    let grace = GRACE.0 + time / GRACE.1;
    let mut best = Outcome::new(Status::Unknown);
    let mut end = time;
    let mut interrupted_at = None;
    loop {
        match news.recv_timeout(POLL_INTERVAL) {
            Ok(News::Ended(ending)) => return ending,
            Ok(News::Improved(so_far)) => {
                listener.iter_mut().for_each(|listener| listener(&so_far));
                if let Some(schedule) = &so_far.schedule {
                    end = left_for_search(time, reserve.for_pieces(schedule));
                }
                best = so_far;
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(ending::bug()),
        }
        let now = began.elapsed();
        if options.stop.is_stopped() {
            interrupted_at.get_or_insert(now);
        }
        if interrupted_at.is_some() || now >= end {
            stop.stop();
        }
        if now >= end.saturating_add(grace) || interrupted_at.is_some_and(|then| now >= then + PATIENCE) {
            break;
        }
    }
    for item in news.try_iter() {
        match item {
            News::Ended(ending) => return ending,
            News::Improved(so_far) => best = so_far,
        }
    }
    if best.schedule.is_some() {
        crate::solve::verify(model, &best)?;
    }
    if options.best_effort {
        gantline_explain::conclude_early(model, &mut best);
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Placement, Schedule, Task};

    /// The answer of a search that reports a schedule with this start, sees Ctrl-C come, and then never returns.
    fn of_stuck_search(start: i64) -> Result<Outcome, Error> {
        let mut model = Model::new();
        model.add_task(Task::new("dig", 4).release(2));
        let options = Options::new();
        let ctrl_c = options.stop.clone();
        let (_held, never) = mpsc::channel::<()>();
        run(&model, &options, Reserve::TEXT, None, move |_, report| {
            let mut so_far = Outcome::new(Status::Feasible);
            so_far.schedule = Some(Schedule::new(vec![Some(Placement::new(start, start + 4))]));
            so_far.objective = Some((start + 4).into());
            report(&so_far);
            ctrl_c.stop();
            let _ = never.recv();
            Ok(Outcome::new(Status::Unknown))
        })
    }

    #[test]
    fn a_stuck_search_gives_its_best_so_far_if_that_passes_the_checker() {
        assert_eq!(of_stuck_search(3).unwrap().objective, Some(7.into()));
        assert!(matches!(of_stuck_search(1), Err(Error::Internal(_))));
    }

    #[test]
    fn a_search_that_is_stuck_without_a_schedule_claims_nothing() {
        let (_held, never) = mpsc::channel::<()>();
        let outcome =
            run(&Model::new(), &Options::new().time_limit(Duration::ZERO), Reserve::TEXT, None, move |_, _| {
                let _ = never.recv();
                Ok(Outcome::new(Status::Infeasible))
            });
        assert_eq!(outcome.unwrap().status, Status::Unknown);
    }
}
