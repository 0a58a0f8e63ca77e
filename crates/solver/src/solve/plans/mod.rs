//! Plans: added precedences under which no resource can overload, however long the tasks take.
//!
//! The all-worst run of a valid plan is a schedule of the worst durations, so their optimum is a
//! lower bound. Chaining turns such a schedule into an order; if a dispatcher can keep that order's
//! makespan, as it always can with only minimum finish-to-start lags, the bound is met.

mod flow;
mod learning;
mod orders;
mod pcp;

use std::sync::Mutex;
use std::time::Duration;

use gantline_model::{LinkType, Model, Outcome, Schedule, Status, TaskId, Time, plan};

pub use self::orders::of_schedule;
use self::orders::{Order, Resources};
use crate::base::error::SolveError;
use crate::base::limits::Limits;
use crate::base::options::Method;
use crate::solve::stages::Run;

/// Where chaining may fail, the search for schedules of the worst durations gets this share.
const SHARE_OF_WORST_CASE: f64 = 0.4;

/// With more tasks, one turn of a worker may take much of the time that is kept for chaining and judging.
const MOST_TASKS_FOR_SHORT_TURNS: usize = 10_000;

const LEAST_TIME_TO_JUDGE: Duration = Duration::from_millis(10);

/// A valid order, and its runs with the earliest starts. Those never fall as durations grow, so the
/// all-worst run ends at the least makespan that can be guaranteed.
struct Plan {
    order: Order,
    worst_run: Schedule,
    guarantee: Time,
    best_case: Time,
}

/// Why an order was not taken.
enum Refusal {
    /// No dispatcher can keep these of its pairs within the makespan.
    Uncontrollable(Order),
    /// Finding out would take too long.
    NoVerdict,
}

/// The best plan so far and the bound.
struct Standing<'a> {
    run: &'a Run<'a>,
    /// The model with each uncertain duration at its worst.
    worst: &'a Model,
    best: Option<Plan>,
    /// No plan guarantees less; above the horizon if there is no plan.
    bound: Time,
    /// If there is a plan, a best one guarantees this or less.
    horizon: Time,
}

/// Whether every link is a finish-to-start lag that is neither negative nor limited.
fn only_waits(model: &Model) -> bool {
    model.links.iter().all(|link| link.kind == LinkType::FinishToStart && link.min >= 0 && link.max.is_none())
}

fn named(order: &[(usize, usize)]) -> Vec<(TaskId, TaskId)> {
    order.iter().map(|&(before, after)| (TaskId::new(before), TaskId::new(after))).collect()
}

pub fn solve(run: &Run) -> Result<Outcome, SolveError> {
    let mut worst = run.model.clone();
    worst.tasks.iter_mut().for_each(|task| task.modes[0].duration = task.modes[0].duration.most().into());
    let standing = Mutex::new(Standing { run, worst: &worst, best: None, bound: 0, horizon: horizon(run.model) });
    let lock = || standing.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    run.resumed.inspect(|resumed| lock().resume(resumed));
    if run.options.method == Method::Pcp {
        pcp::search(&mut lock())?;
    } else {
        let take_in = |outcome: &Outcome| lock().take_in(outcome);
        let relaxed = Run { model: &worst, on_progress: run.on_progress.map(|_| &take_in as _), resumed: None, ..*run };
        // Chaining and checking a large plan take their time too.
        let share = if only_waits(run.model) {
            1.0 - (worst.tasks.len() as f64 / 5000.0).min(0.5)
        } else {
            SHARE_OF_WORST_CASE
        };
        let outcome = minimise_worst_case(&relaxed, share)?;
        take_in(&outcome);
        if !only_waits(run.model) {
            run.limits.begin_stage(run.limits.mark(1.0));
            learning::search(&mut lock(), outcome.schedule.as_ref())?;
        }
    }
    let mut standing = lock();
    standing.drop_spare_pairs(&run.limits.for_tidying());
    Ok(standing.outcome())
}

/// A search gives up its share only between turns, but heeds its limits within them. So on a large model the share
/// is made a limit, and the rest of the time is used only if that gives no answer.
fn minimise_worst_case(run: &Run, share: f64) -> Result<Outcome, SolveError> {
    let ranks = &run.model.objective.ranks;
    if run.model.tasks.len() > MOST_TASKS_FOR_SHORT_TURNS {
        let mut options = run.options.clone();
        options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(run.limits.elapsed()).mul_f64(share));
        options.work_limit = options.work_limit.map(|limit| (limit as f64 * share) as u64);
        let limits = Limits::new(&options);
        let outcome = Run { limits: &limits, ..*run }.minimise(ranks, Vec::new(), 1.0)?;
        run.limits.take_over(&limits);
        if outcome.status != Status::Unknown {
            return Ok(outcome);
        }
    }
    run.minimise(ranks, Vec::new(), share)
}

/// The reasons for a dispatcher to wait add up along a path that meets each task and link once.
fn horizon(model: &Model) -> Time {
    let lags = model.links.iter().map(|link| link.min.max(0) + link.max.map_or(0, |max| (-max).max(0)));
    let work = model.tasks.iter().map(|task| task.modes[0].duration.most());
    let last_release = model.tasks.iter().map(|task| task.release).fold(0, Time::max);
    (last_release + lags.chain(work).sum::<Time>()).min(model.horizon.unwrap_or(Time::MAX))
}

impl Standing<'_> {
    /// The most that a better plan may take.
    fn ceiling(&self) -> Time {
        self.best.as_ref().map_or(self.horizon, |best| best.guarantee - 1)
    }

    fn is_settled(&self) -> bool {
        self.bound > self.ceiling()
    }

    fn raise_bound(&mut self, bound: Time) {
        if bound > self.bound {
            self.bound = bound;
            self.announce();
        }
    }

    fn resume(&mut self, resumed: &Outcome) {
        if let Some(schedule) = &resumed.schedule {
            _ = self.offer(match &schedule.order {
                Some(order) => order.iter().map(|(before, after)| (before.index(), after.index())).collect(),
                None => orders::chained(self.worst, schedule),
            });
        }
        resumed.bound.as_ref().inspect(|bound| self.raise_bound(bound.value()));
    }

    /// Takes the bound of a search over the worst durations, and tries its schedule as a plan.
    fn take_in(&mut self, outcome: &Outcome) {
        self.raise_bound(outcome.bound.as_ref().map_or(Time::MAX, |bound| bound.value()));
        if let Some(schedule) = outcome.schedule.as_ref().filter(|schedule| schedule.makespan() <= self.ceiling()) {
            _ = self.offer(orders::chained(self.worst, schedule));
        }
    }

    /// Keeps an order that settles the resources, if it guarantees less than the best.
    fn offer(&mut self, order: Order) -> Result<(), Refusal> {
        self.best = Some(self.judge(order, self.ceiling())?);
        self.announce();
        Ok(())
    }

    fn judge(&self, order: Order, ceiling: Time) -> Result<Plan, Refusal> {
        let Run { model, limits, options, .. } = *self.run;
        let pairs = named(&order);
        let began = self.run.limits.elapsed();
        limits.spend((10 * model.tasks.len().min(1000) * (model.tasks.len() + model.links.len() + order.len())) as u64);
        // The checker must repeat this work, within the time that is kept back for it.
        let grace = limits.for_tidying();
        let most = options.time_limit.map(|limit| limit / 5 + LEAST_TIME_TO_JUDGE);
        let stop = || grace.is_reached() || most.is_some_and(|most| limits.elapsed() - began > most);
        let dispatcher = plan::dispatcher_unless(model, &pairs, ceiling, stop).ok_or(Refusal::NoVerdict)?;
        let dispatcher =
            dispatcher.map_err(|fault| Refusal::Uncontrollable(fault.pairs.iter().map(|&at| order[at]).collect()))?;
        let best_case = plan::play(dispatcher.clone(), |task| model[task].modes[0].duration.best()).makespan();
        let mut worst_run = plan::play(dispatcher, |task| model[task].modes[0].duration.most());
        worst_run.order = Some(pairs);
        Ok(Plan { order, guarantee: worst_run.makespan(), worst_run, best_case })
    }

    fn drop_spare_pairs(&mut self, limits: &Limits) {
        let Some(best) = &self.best else { return };
        let order = Resources::new(self.worst).needed(best.order.clone(), limits);
        let before = best.guarantee;
        if order.len() < best.order.len()
            && let Ok(thinner) = self.judge(order, before)
        {
            let is_better = thinner.guarantee < before;
            self.best = Some(thinner);
            if is_better {
                self.announce();
            }
        }
    }

    fn announce(&self) {
        self.run.on_progress.inspect(|on_progress| on_progress(&self.outcome()));
    }

    fn outcome(&self) -> Outcome {
        let limits = self.run.limits;
        let mut outcome = Outcome::new(match (&self.best, self.is_settled()) {
            (Some(_), true) => Status::Optimal,
            (Some(_), false) => Status::Feasible,
            (None, true) => Status::Infeasible,
            (None, false) => Status::Unknown,
        });
        if let Some(Plan { worst_run, guarantee, best_case, .. }) = &self.best {
            outcome.schedule = Some(worst_run.clone());
            outcome.objective = Some((*guarantee).into());
            outcome.best_case = Some(*best_case);
        }
        outcome.bound = (outcome.status != Status::Infeasible).then(|| self.bound.min(self.ceiling() + 1).into());
        outcome.seconds = limits.elapsed().as_secs_f64();
        outcome.statistics = limits.statistics();
        outcome
    }
}
